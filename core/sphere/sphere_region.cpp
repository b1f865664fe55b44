#include "sphere/sphere_region.h"

#include "geometry/window.h"
#include "sphere/chart.h"

namespace voronoi {
namespace {

// Degrees of latitude. An edge drawn in such steps strays from its curve by a few metres at most.
constexpr double longestSlantingStep = 0.02;

bool hasLongEdge(const Polygon& polygon) {
    for (const Ring& ring : polygon)
        for (std::size_t i = 0; i < ring.size(); ++i)
            if (std::abs(ring[i].x - ring[(i + 1) % ring.size()].x) > 180)
                return true;
    return false;
}

bool spansWholeTurn(const Polygon& polygon) {
    return boundsOf({polygon}).width() >= 360 - 1e-6;
}

bool isTakenAsDrawn(const Polygon& polygon, LongEdges longEdges) {
    if (longEdges == LongEdges::AsDrawn || !hasLongEdge(polygon))
        return true;
    return (longEdges == LongEdges::TrustIfValid ||
            (longEdges == LongEdges::TrustIfWorldwide && spansWholeTurn(polygon))) &&
           isValid(polygon);
}

/// The ring with every edge taken the short way, closed through a pole if it then fails to return.
Ring unwrapped(const Ring& ring, std::optional<double> knownPole) {
    Ring result{ring.front()};
    double turns = 0;
    double latitudeSum = 0;
    for (std::size_t i = 1; i <= ring.size(); ++i) {
        const Point point = ring[i % ring.size()];
        const double step = point.x - ring[i - 1].x;
        turns -= std::round((step - wrapLongitude(step)) / 360);
        latitudeSum += (point.y + ring[i - 1].y) * wrapLongitude(step);
        result.push_back({point.x + 360 * turns, point.y});
    }
    if (turns != 0) {
        const double pole = knownPole.value_or(latitudeSum * turns >= 0 ? 90 : -90);
        result.insert(result.end(), {{result.back().x, pole}, {result.front().x, pole}});
    }
    return result;
}

Region moved(Region region, double east) {
    for (Polygon& polygon : region)
        for (Ring& ring : polygon)
            for (Point& point : ring)
                point.x += east;
    return region;
}

/// Repairs a polygon, cuts it at every 180th meridian and stacks the parts on one map.
Region folded(Polygon polygon, std::size_t& repairs, const Monitor& monitor) {
    const UnitedRegion valid = repairAndUnite({std::move(polygon)}, monitor);
    repairs += valid.repairedPolygons;
    if (valid.region.empty())
        return {};
    const Box bounds = boundsOf(valid.region);
    std::vector<Polygon> parts;
    for (auto turn = static_cast<int>(std::floor((bounds.low.x + 180) / 360));
         360.0 * turn - 180 < bounds.high.x; ++turn)
        for (Polygon& part :
             intersection(moved(valid.region, -360.0 * turn), {{wholeGlobe.corners()}}, monitor))
            parts.push_back(std::move(part));
    return repairAndUnite(std::move(parts), monitor).region;
}

Region foldedTheShortWay(const Polygon& polygon, std::optional<double> pole, std::size_t& repairs,
                         const Monitor& monitor) {
    Region region = folded({unwrapped(polygon.front(), pole)}, repairs, monitor);
    for (const Ring& hole : std::span(polygon).subspan(1))
        if (!hole.empty())
            region =
                difference(std::move(region), folded({unwrapped(hole, pole)}, repairs, monitor), monitor);
    return region;
}

} // namespace

UnitedRegion uniteOnGlobe(const std::vector<Polygon>& polygons, const Reading& reading,
                          const Monitor& monitor) {
    std::vector<Polygon> parts;
    std::size_t repairs = 0;
    for (const Polygon& polygon : polygons) {
        const bool isAsDrawn = isTakenAsDrawn(polygon, reading.longEdges);
        if (isAsDrawn && wholeGlobe.contains(boundsOf({polygon}))) {
            parts.push_back(polygon);
            continue;
        }
        for (Polygon& part : isAsDrawn ? folded(polygon, repairs, monitor)
                                       : foldedTheShortWay(polygon, reading.pole, repairs, monitor))
            parts.push_back(std::move(part));
    }
    UnitedRegion united = repairAndUnite(std::move(parts), monitor);
    united.repairedPolygons += repairs;
    return united;
}

std::optional<LongEdges> likelierReading(const std::vector<Polygon>& polygons, std::span<const Point> events,
                                         const Monitor& monitor) {
    std::vector<Polygon> inDoubt;
    std::copy_if(polygons.begin(), polygons.end(), std::back_inserter(inDoubt), [](const Polygon& polygon) {
        return isTakenAsDrawn(polygon, LongEdges::TrustIfValid) &&
               !isTakenAsDrawn(polygon, LongEdges::TrustIfWorldwide);
    });
    if (inDoubt.empty())
        return std::nullopt;
    const auto eventsHeld = [&](LongEdges longEdges) -> std::ptrdiff_t {
        const Region region = uniteOnGlobe(inDoubt, {longEdges}, monitor).region;
        if (region.empty())
            return 0;
        const Window window(region, {}, monitor);
        return std::count_if(events.begin(), events.end(), [&](Point event) {
            monitor.checkpoint();
            return window.covers({wrapLongitude(event.x), event.y});
        });
    };
    return eventsHeld(LongEdges::TrustIfWorldwide) > eventsHeld(LongEdges::TrustIfValid)
               ? LongEdges::TrustIfWorldwide
               : LongEdges::TrustIfValid;
}

Region toChart(const Region& region) {
    Region result;
    for (const Polygon& polygon : region) {
        result.emplace_back();
        for (const Ring& ring : polygon) {
            Ring& drawn = result.back().emplace_back();
            for (std::size_t i = 0; i < ring.size(); ++i) {
                const Point from = ring[i];
                const Point to = ring[(i + 1) % ring.size()];
                const int steps =
                    from.x == to.x ? 1 : 1 + static_cast<int>(std::abs(to.y - from.y) / longestSlantingStep);
                for (int step = 0; step < steps; ++step)
                    drawn.push_back(toChart(between(from, to, 1.0 * step / steps)));
            }
        }
    }
    return result;
}

} // namespace voronoi
