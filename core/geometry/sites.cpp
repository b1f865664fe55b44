#include "geometry/sites.h"

#include "geometry/hilbert.h"

#include <bit>
#include <numeric>
#include <tuple>

namespace voronoi {
namespace {

struct CurveEntry {
    std::uint64_t position;
    std::uint32_t input;
};

/// Sorts entries whose positions differ only in their last `bits` bits, by dealing them into buckets by the
/// first few of those. `scratch` is at least as long as `entries`.
template <class Less>
void sortAlongCurve(std::span<CurveEntry> entries, std::span<CurveEntry> scratch, unsigned bits,
                    Less isBefore, const Monitor& monitor) {
    if (entries.size() <= 24) {
        std::sort(entries.begin(), entries.end(), isBefore);
        return;
    }
    if (bits == 0) {
        cancellableSort(entries, isBefore, monitor);
        return;
    }
    monitor.checkpoint();
    // More than a thousand buckets are slow to fill.
    const unsigned digit = std::min({bits, 10U, static_cast<unsigned>(std::bit_width(entries.size()))});
    const auto bucketOf = [shift = bits - digit, mask = (1U << digit) - 1](const CurveEntry& entry) {
        return (entry.position >> shift) & mask;
    };
    std::vector<std::uint32_t> place((std::size_t{1} << digit) + 1);
    for (const CurveEntry& entry : entries)
        ++place[bucketOf(entry) + 1];
    std::partial_sum(place.begin(), place.end(), place.begin());
    for (const CurveEntry& entry : entries)
        scratch[place[bucketOf(entry)]++] = entry;
    std::copy_n(scratch.begin(), entries.size(), entries.begin());

    std::uint32_t first = 0;
    for (const std::uint32_t end : place) {
        if (end - first > 1)
            sortAlongCurve(entries.subspan(first, end - first), scratch, bits - digit, isBefore, monitor);
        first = end;
    }
}

} // namespace

Sites groupIntoSites(std::vector<WeightedPoint> points, const Monitor& monitor) {
    Box bounds;
    for (const WeightedPoint& point : points)
        if (isFinite(point.location))
            bounds.add(point.location);
    const HilbertCurve curve(bounds);

    std::vector<CurveEntry> order;
    order.reserve(points.size());
    for (std::uint32_t input = 0; input < points.size(); ++input) {
        monitor.checkpoint(input);
        if (isFinite(points[input].location))
            order.push_back({curve.position(points[input].location), input});
    }
    const auto isBefore = [&](const CurveEntry& a, const CurveEntry& b) {
        if (a.position != b.position)
            return a.position < b.position;
        const WeightedPoint& p = points[a.input];
        const WeightedPoint& q = points[b.input];
        return std::tie(p.location.x, p.location.y, p.weight) <
               std::tie(q.location.x, q.location.y, q.weight);
    };
    {
        std::vector<CurveEntry> scratch(order.size());
        sortAlongCurve(order, scratch, 64, isBefore, monitor);
    }

    Sites sites;
    sites.ofInput.assign(points.size(), noSite);
    sites.locations.reserve(order.size());
    sites.events.site.reserve(order.size());
    sites.events.weight.reserve(order.size());
    for (const CurveEntry& entry : order) {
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
