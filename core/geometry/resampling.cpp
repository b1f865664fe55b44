#include "geometry/resampling.h"

namespace voronoi {
namespace {

constexpr double mostPartsPerSegment = 1e5;

bool isCanonical(Point from, Point to) {
    return std::tie(from.x, from.y) < std::tie(to.x, to.y);
}

/// The points of a coarse lattice that lie within the outer rings.
std::vector<Point> interiorLattice(const Region& region) {
    constexpr int steps = 16;
    const Box bounds = boundsOf(region);
    std::vector<Point> inside;
    std::vector<double> crossings;
    for (int row = 1; row < steps; ++row) {
        const double y = bounds.low.y + bounds.height() * row / steps;
        crossings.clear();
        for (const Polygon& polygon : region) {
            Point a = polygon.front().back();
            for (const Point b : polygon.front()) {
                if ((a.y > y) != (b.y > y))
                    crossings.push_back(between(a, b, (y - a.y) / (b.y - a.y)).x);
                a = b;
            }
        }
        for (int column = 1; column < steps; ++column) {
            const double x = bounds.low.x + bounds.width() * column / steps;
            if (std::count_if(crossings.begin(), crossings.end(),
                              [&](double crossing) { return crossing < x; }) %
                    2 ==
                1)
                inside.push_back({x, y});
        }
    }
    return inside;
}

template <class ForEach>
std::vector<Point> represent(ForEach forEach) {
    Box bounds;
    forEach([&](Point point) { bounds.add(point); });
    Representatives representatives(bounds);
    forEach([&](Point point) { representatives.add(point); });
    return representatives.points();
}

} // namespace

Representatives::Representatives(const Box& bounds)
    : origin_(bounds.low), scale_(bounds.longerSide() > 1e-200 ? side / bounds.longerSide() : 0),
      squares_(side * side, {Box().low, Box().high, Box().low, Box().high}) {}

std::vector<Point> Representatives::points() const {
    std::vector<Point> result;
    for (const std::array<Point, 4>& extremes : squares_)
        if (isFinite(extremes[0]))
            result.insert(result.end(), extremes.begin(), extremes.end());
    result.erase(std::unique(result.begin(), result.end()), result.end());
    return result;
}

std::vector<Point> representativesOf(std::span<const Point> points) {
    return represent([&](auto visit) { std::for_each(points.begin(), points.end(), visit); });
}

std::vector<Point> representativesOf(std::span<const WeightedPoint> points) {
    return represent([&](auto visit) {
        for (const WeightedPoint& point : points)
            visit(point.location);
    });
}

std::vector<Point> representativesOf(const Region& region) {
    const std::vector<Point> interior = interiorLattice(region);
    return represent([&](auto visit) {
        for (const Polygon& polygon : region)
            std::for_each(polygon.front().begin(), polygon.front().end(), visit);
        std::for_each(interior.begin(), interior.end(), visit);
    });
}

std::vector<double> densifyingFractions(Point from, Point to, double step) {
    const int parts = static_cast<int>(std::min(std::ceil(norm(to - from) / step), mostPartsPerSegment));
    const double shift = isCanonical(from, to) ? -0.2137 : 0.2137;
    std::vector<double> fractions;
    for (int part = 1; part < parts; ++part)
        fractions.push_back((part + shift) / parts);
    return fractions;
}

Region densified(const Region& region, double step) {
    Region result;
    for (const Polygon& polygon : region) {
        result.emplace_back();
        for (const Ring& ring : polygon) {
            Ring& dense = result.back().emplace_back();
            for (std::size_t i = 0; i < ring.size(); ++i) {
                // An edge that two rings share must get the very same vertices in both.
                Point from = ring[i];
                Point to = ring[(i + 1) % ring.size()];
                dense.push_back(from);
                const bool isSwapped = !isCanonical(from, to);
                if (isSwapped)
                    std::swap(from, to);
                const auto first = static_cast<std::ptrdiff_t>(dense.size());
                for (const double fraction : densifyingFractions(from, to, step))
                    dense.push_back(between(from, to, fraction));
                if (isSwapped)
                    std::reverse(dense.begin() + first, dense.end());
            }
        }
    }
    return result;
}

} // namespace voronoi
