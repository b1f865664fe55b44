#include "plane/default_window.h"

#include "geometry/overlay.h"

namespace voronoi {
namespace {

Point centroidOf(const Ring& ring) {
    Point moment;
    for (std::size_t i = 2; i < ring.size(); ++i) {
        const Point a = ring[i - 1] - ring[0];
        const Point b = ring[i] - ring[0];
        moment = moment + (a + b) * (cross(a, b) / 6);
    }
    return ring[0] + moment * (1 / signedArea(ring));
}

template <class Measure>
double quantile(std::span<const WeightedPoint> points, std::size_t rank, Measure measure) {
    std::vector<double> values(points.size());
    std::transform(points.begin(), points.end(), values.begin(),
                   [&](const WeightedPoint& point) { return measure(point.location); });
    std::nth_element(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(rank), values.end());
    return values[rank];
}

} // namespace

bool spansArea(std::span<const WeightedPoint> points) {
    if (points.empty())
        return false;
    const Point first = points.front().location;
    Box bounds;
    Point longest;
    for (const WeightedPoint& point : points) {
        bounds.add(point.location);
        if (squaredNorm(point.location - first) > squaredNorm(longest))
            longest = point.location - first;
    }
    const double limit = 4 * bounds.rounding() * norm(longest);
    return std::any_of(points.begin(), points.end(), [&](const WeightedPoint& point) {
        return std::abs(cross(longest, point.location - first)) > limit;
    });
}

Region ripleyRassonWindow(std::span<const WeightedPoint> points, const Monitor& monitor) {
    if (!spansArea(points))
        return {};
    Ring hull = convexHull(points, monitor);
    const double cornerShare = static_cast<double>(hull.size()) / static_cast<double>(points.size());
    const double factor = cornerShare < 1 ? 1 / std::sqrt(1 - cornerShare) : 2;
    const Point centre = centroidOf(hull);
    for (Point& corner : hull)
        corner = centre + (corner - centre) * factor;
    return {{hull}};
}

std::optional<FarOutliers> findFarOutliers(std::span<const WeightedPoint> points, const Monitor& monitor) {
    if (points.size() < 10)
        return std::nullopt;
    const Point middle{quantile(points, points.size() / 2, [](Point p) { return p.x; }),
                       quantile(points, points.size() / 2, [](Point p) { return p.y; })};
    monitor.checkpoint();
    // "A few" is up to one in twenty, and "far" is three times as far out as any of the others.
    const auto distance = [&](Point p) { return squaredNorm(p - middle); };
    const std::size_t few = std::max<std::size_t>(1, points.size() / 20);
    const double limit = 9 * quantile(points, points.size() - 1 - few, distance);
    const auto isNear = [&](const WeightedPoint& point) { return distance(point.location) <= limit; };
    if (std::all_of(points.begin(), points.end(), isNear))
        return std::nullopt;

    std::vector<WeightedPoint> rest;
    std::copy_if(points.begin(), points.end(), std::back_inserter(rest), isNear);
    const double restArea = std::abs(signedArea(convexHull(rest, monitor)));
    const double allArea = std::abs(signedArea(convexHull(points, monitor)));
    if (restArea == 0 || allArea < 2 * restArea)
        return std::nullopt;
    return FarOutliers{points.size() - rest.size(), allArea / restArea};
}

} // namespace voronoi
