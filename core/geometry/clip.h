#pragma once

// Sutherland-Hodgman clipping. It takes no topological decisions, so rounding can move a vertex slightly
// but can never lose or double a part of a shape.

#include "geometry/polygon.h"

namespace voronoi {

/// The points p with dot(normal, p) <= limit.
struct HalfPlane {
    Point normal;
    double limit = 0;

    /// The points nearer to `own` than to `other`.
    static HalfPlane nearerTo(Point own, Point other) {
        const Point normal = other - own;
        return {normal, dot(normal, (own + other) * 0.5)};
    }
    static HalfPlane leftOf(double x) { return {{1, 0}, x}; }
    static HalfPlane rightOf(double x) { return {{-1, 0}, -x}; }
    static HalfPlane below(double y) { return {{0, 1}, y}; }
    static HalfPlane above(double y) { return {{0, -1}, -y}; }

    double excess(Point point) const { return dot(normal, point) - limit; }
};

/// A ring that is cut down step by step, reusing its memory.
class ClippedRing {
public:
    void reset(std::span<const Point> ring, Point shift = {});
    void reset(const Box& box);
    void clip(const HalfPlane& side);
    void clip(const Box& box);

    std::span<const Point> points() const { return {points_.data(), size_}; }

private:
    // Only the first `size_` points count: the buffers never shrink, so clipping writes without checks.
    std::vector<Point> points_;
    std::vector<Point> spare_;
    std::size_t size_ = 0;
};

/// The signed area of the part of a ring on one side of a line, which is given relative to `origin`, near the
/// ring.
double areaOnSide(std::span<const Point> ring, Point origin, const HalfPlane& side);

/// The part of `shape` on one side of a horizontal or vertical line, without the vertices that merely lie
/// along such lines.
Shape cutAlongAxis(const Shape& shape, const HalfPlane& side);

} // namespace voronoi
