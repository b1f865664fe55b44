#pragma once

// Exact geometric tests. Floating point answers when its error bound allows, and CGAL otherwise.

#include "geometry/point.h"

namespace voronoi {

bool turnsRightExactly(Point a, Point b, Point c);
bool isInCircleExactly(Point a, Point b, Point c, Point query);

/// Products smaller than this may have underflowed, which the relative bounds do not allow for.
constexpr double underflowGuard = 1e-280;

/// Whether `c` is strictly to the right of the line from `a` to `b`.
inline bool turnsRight(Point a, Point b, Point c) {
    const double left = (a.x - c.x) * (b.y - c.y);
    const double right = (a.y - c.y) * (b.x - c.x);
    // Shewchuk's bound for this determinant is 3.4e-16 times the sum of its terms' magnitudes.
    if (std::abs(left - right) > 4e-16 * (std::abs(left) + std::abs(right)) + underflowGuard) [[likely]]
        return left < right;
    return turnsRightExactly(a, b, c);
}

/// Whether `query` is strictly inside the circle through the anticlockwise triangle `a`, `b`, `c`.
inline bool isInCircle(Point a, Point b, Point c, Point query) {
    const Point u = a - query;
    const Point v = b - query;
    const Point w = c - query;
    const double uu = squaredNorm(u);
    const double vv = squaredNorm(v);
    const double ww = squaredNorm(w);
    const double determinant = uu * cross(v, w) + vv * cross(w, u) + ww * cross(u, v);
    // Shewchuk's bound is 1.2e-15 times the sum of the terms' magnitudes, which this sum never falls below.
    if (std::abs(determinant) > 2e-15 * (uu * (vv + ww) + vv * ww) + underflowGuard) [[likely]]
        return determinant > 0;
    return isInCircleExactly(a, b, c, query);
}

} // namespace voronoi
