#pragma once

#include "geometry/polygon.h"
#include "sphere/octant.h"

namespace voronoi {

/// A point in an octant's frame, and on its own chart.
struct ArcEnd {
    Vector3 direction;
    Point onChart;
};

/// Turns great-circle arcs within one octant into straight steps on its chart.
struct ArcFollower {
    /// In degrees.
    double pixelSize;
    /// The area of what is being drawn, which sets the detail if it is less than a pixel's.
    double shapeArea = Box::infinity;
    /// Detail outside this is wasted.
    Box wanted = Octant::chart;

    /// Appends the points between the two ends, neither of which is a pole.
    void follow(const ArcEnd& from, const ArcEnd& to, Ring& points, int depth = 0) const;
};

} // namespace voronoi
