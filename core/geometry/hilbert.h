#pragma once

#include "geometry/point.h"

#include <cstdint>

namespace voronoi {

/// Positions along a Hilbert curve through a box: points close on the curve are close in space.
class HilbertCurve {
public:
    explicit HilbertCurve(const Box& bounds);

    /// `point` must lie in the box.
    std::uint64_t position(Point point) const;

private:
    Point origin_;
    double scale_;
};

} // namespace voronoi
