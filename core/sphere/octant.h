#pragma once

#include "sphere/chart.h"

namespace voronoi {

/// An eighth of the sphere. Its own frame makes all three coordinates positive, and its own chart starts at
/// 0, 0.
struct Octant {
    static constexpr Box chart{{0, 0}, {90, degreesPerRadian}};

    /// Quadrant 0 starts at longitude -180.
    int quadrant = 0;
    /// 1 for the north, -1 for the south.
    double hemisphere = 1;

    static Octant holding(const Vector3& v) {
        return {v.y < 0 ? (v.x < 0 ? 0 : 1) : (v.x < 0 ? 3 : 2), v.z < 0 ? -1.0 : 1.0};
    }
    bool operator==(const Octant&) const = default;

    double west() const { return 90.0 * quadrant - 180; }
    Box bounds() const { return Box::around({west(), 0}, {west() + 90, hemisphere * degreesPerRadian}); }

    Vector3 inFrame(const Vector3& v) const {
        const double sign = quadrant < 2 ? -1 : 1;
        if (quadrant % 2 == 0)
            return {sign * v.x, sign * v.y, hemisphere * v.z};
        return {sign * v.y, -sign * v.x, hemisphere * v.z};
    }
    /// Of a unit vector in the frame.
    static Point onOwnChart(const Vector3& direction) {
        return {std::min(std::atan2(direction.y, direction.x) * degreesPerRadian, 90.0),
                std::min(direction.z, 1.0) * degreesPerRadian};
    }
    Point toWholeChart(Point own) const {
        return {west() + std::clamp(own.x, 0.0, chart.high.x),
                hemisphere * std::clamp(own.y, 0.0, chart.high.y)};
    }
};

} // namespace voronoi
