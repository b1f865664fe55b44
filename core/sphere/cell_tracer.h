#pragma once

#include "geometry/window.h"
#include "sphere/arc_follower.h"

namespace voronoi {

/// Draws spherical cells on the equal-area chart.
///
/// A cell is cut out of each of the sphere's eight octants by its bisecting planes. No piece then crosses the
/// 180th meridian, surrounds a pole or exceeds a hemisphere, so none of those needs a case of its own.
class CellTracer {
public:
    /// `window` is on the chart. Arcs are followed closely enough for pixels of `pixelSize` degrees.
    CellTracer(const Window& window, double pixelSize) : window_(window), arcs_{pixelSize} {}

    /// Adds to `cell` the part of the window on the inner side of some planes through the sphere's centre,
    /// relative to `origin` on the chart.
    void trace(std::span<const Vector3> inwardNormals, Point origin, Shape& cell);
    /// About the least area on the chart that the inner side of the planes has in any octant that it enters.
    double smallestPiece(std::span<const Vector3> inwardNormals);

private:
    bool cutOctant(const Octant& octant, std::span<const Vector3> inwardNormals);
    void clipPiece(const Vector3& inward);
    double pieceArea() const;
    void drawPiece(const Octant& octant);
    void addWithinWindow(Point origin, Shape& cell);

    const Window& window_;
    ArcFollower arcs_;
    std::vector<Vector3> piece_;
    std::vector<Vector3> spare_;
    std::vector<ArcEnd> corners_;
    Ring outline_;
    ConvexArea strip_;
    ClippedRing scratch_;
};

} // namespace voronoi
