#pragma once

#include "geometry/window.h"
#include "sphere/vector3.h"

namespace voronoi {

/// Draws spherical cells on the equal-area chart.
///
/// A cell is cut out of each of the sphere's eight octants by its bisecting planes. No piece then crosses the
/// 180th meridian, surrounds a pole or exceeds a hemisphere, so none of those needs a case of its own.
class CellTracer {
public:
    /// `window` is on the chart. Arcs are followed closely enough for pixels of `pixelSize` degrees.
    CellTracer(const Window& window, double pixelSize) : window_(window), pixelSize_(pixelSize) {}

    /// Adds to `cell` the part of the window on the inner side of some planes through the sphere's centre,
    /// relative to `origin` on the chart.
    void trace(std::span<const Vector3> inwardNormals, Point origin, Shape& cell);

private:
    /// A point of the current octant, whose own frame makes all three coordinates positive.
    struct Corner {
        Vector3 direction;
        Point onChart;
    };

    bool cutOctant(int quadrant, double hemisphere);
    void clipPiece(const Vector3& inward);
    void drawPiece(const Box& octant, double hemisphere);
    void followArc(const Corner& from, const Corner& to, int depth);
    void addWithinWindow(Point origin, Shape& cell);

    const Window& window_;
    double pixelSize_;
    std::span<const Vector3> inwardNormals_;
    std::vector<Vector3> piece_;
    std::vector<Vector3> spare_;
    std::vector<Corner> corners_;
    double pieceArea_ = 0;
    /// The window's bounds in the octant's frame; detail outside them is wasted.
    Box wanted_;
    Ring outline_;
    ConvexArea strip_;
    ClippedRing scratch_;
};

} // namespace voronoi
