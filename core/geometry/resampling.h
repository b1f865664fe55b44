#pragma once

// Fewer points or more points that stand for the same thing, for work across coordinate systems.

#include "geometry/polygon.h"

#include <array>
#include <tuple>

namespace voronoi {

/// Picks a few thousand points at most that reach everywhere the given ones do, whatever their order: the
/// extreme ones in each square of a coarse grid.
class Representatives {
public:
    explicit Representatives(const Box& bounds);

    /// `point` must lie in the bounds.
    void add(Point point) {
        std::array<Point, 4>& extremes =
            squares_[side * index(point.y - origin_.y) + index(point.x - origin_.x)];
        const auto byX = [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); };
        const auto byY = [](Point a, Point b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); };
        extremes = {std::min(extremes[0], point, byX), std::max(extremes[1], point, byX),
                    std::min(extremes[2], point, byY), std::max(extremes[3], point, byY)};
    }

    std::vector<Point> points() const;

private:
    static constexpr std::size_t side = 24;

    std::size_t index(double offset) const {
        return std::min(static_cast<std::size_t>(offset * scale_), side - 1);
    }

    Point origin_;
    double scale_;
    std::vector<std::array<Point, 4>> squares_;
};

std::vector<Point> representativesOf(std::span<const Point> points);
std::vector<Point> representativesOf(std::span<const WeightedPoint> points);
/// Of its inside too, where a map's scale can be furthest from true.
std::vector<Point> representativesOf(const Region& region);

/// Rising fractions that cut a segment into parts of about `step` at most. They give the same places in
/// either direction, and avoid round fractions, where two lines that cross could both gain a vertex and so be
/// joined.
std::vector<double> densifyingFractions(Point from, Point to, double step);

Region densified(const Region& region, double step);

} // namespace voronoi
