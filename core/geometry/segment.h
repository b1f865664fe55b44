#pragma once

#include "geometry/polygon.h"

#include <optional>
#include <utility>

namespace voronoi {

struct Segment {
    Point from;
    Point to;

    Point direction() const { return to - from; }
    Point at(double fraction) const { return between(from, to, fraction); }
    Box bounds() const { return Box::around(from, to); }

    /// How far along the segment its nearest point to `point` is, from 0 to 1.
    double nearestFraction(Point point) const {
        const double squaredLength = squaredNorm(direction());
        return squaredLength > 0 ? std::clamp(dot(point - from, direction()) / squaredLength, 0.0, 1.0) : 0.0;
    }
    Point nearestPoint(Point point) const { return at(nearestFraction(point)); }
};

/// The fractions along `a` and along `b` at which they meet; nothing if they do not, or are parallel.
inline std::optional<std::pair<double, double>> crossing(const Segment& a, const Segment& b) {
    const double turn = cross(a.direction(), b.direction());
    if (std::abs(turn) <= 1e-12 * norm(a.direction()) * norm(b.direction()))
        return std::nullopt;
    const double alongA = cross(b.from - a.from, b.direction()) / turn;
    const double alongB = cross(b.from - a.from, a.direction()) / turn;
    if (alongA < 0 || alongA > 1 || alongB < 0 || alongB > 1)
        return std::nullopt;
    return std::pair{alongA, alongB};
}

inline std::vector<Segment> sidesOf(const Shape& outline) {
    std::vector<Segment> sides;
    for (std::size_t index = 0; index < outline.ringCount(); ++index) {
        const auto ring = outline.ring(index);
        for (std::size_t i = 0; i < ring.size(); ++i)
            sides.push_back({ring[i], ring[(i + 1) % ring.size()]});
    }
    return sides;
}

} // namespace voronoi
