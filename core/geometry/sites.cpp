#include "geometry/sites.h"

#include "geometry/hilbert.h"

#include <tuple>

namespace voronoi {

Sites groupIntoSites(std::vector<WeightedPoint> points, const Monitor& monitor) {
    Box bounds;
    for (const WeightedPoint& point : points)
        if (isFinite(point.location))
            bounds.add(point.location);
    const HilbertCurve curve(bounds);

    struct Entry {
        std::uint64_t position;
        std::uint32_t input;
    };
    std::vector<Entry> order;
    order.reserve(points.size());
    for (std::uint32_t input = 0; input < points.size(); ++input) {
        monitor.checkpoint(input);
        if (isFinite(points[input].location))
            order.push_back({curve.position(points[input].location), input});
    }
    const auto isBefore = [&](const Entry& a, const Entry& b) {
        if (a.position != b.position)
            return a.position < b.position;
        const WeightedPoint& p = points[a.input];
        const WeightedPoint& q = points[b.input];
        return std::tie(p.location.x, p.location.y, p.weight) <
               std::tie(q.location.x, q.location.y, q.weight);
    };
    cancellableSort(order, isBefore, monitor);

    Sites sites;
    sites.ofInput.assign(points.size(), noSite);
    sites.locations.reserve(order.size());
    sites.events.site.reserve(order.size());
    sites.events.weight.reserve(order.size());
    for (const Entry& entry : order) {
        monitor.checkpoint(sites.events.size());
        const WeightedPoint& point = points[entry.input];
        if (sites.locations.empty() || sites.locations.back() != point.location)
            sites.locations.push_back(point.location);
        const auto site = static_cast<std::uint32_t>(sites.locations.size() - 1);
        sites.events.site.push_back(site);
        sites.events.weight.push_back(point.weight);
        sites.ofInput[entry.input] = site;
    }
    return sites;
}

} // namespace voronoi
