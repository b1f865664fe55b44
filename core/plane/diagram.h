#pragma once

#include "geometry/window.h"
#include "plane/delaunay.h"

namespace voronoi {

/// The Voronoi cells of one thinning within a window. Cell v belongs to the v-th kept site.
///
/// Most cells are "plain": well inside the window, with corners that floating point finds accurately. Their
/// areas come from one pass over the triangles. Any cell can be cut out of the window by its bisectors,
/// which is slower but never ill-conditioned.
class Diagram {
public:
    explicit Diagram(const Window& window) : window_(window) {}

    void build(std::span<const Point> locations, std::span<const std::uint32_t> kept, const Monitor& monitor);

    const Delaunay& triangulation() const { return delaunay_; }
    std::uint32_t cellCount() const { return delaunay_.vertexCount(); }

    bool isPlain(std::uint32_t cell) const { return window_.surelyCovers(summaries_[cell].bounds); }
    /// These three are valid for plain cells only.
    const Box& plainBounds(std::uint32_t cell) const { return summaries_[cell].bounds; }
    double plainArea(std::uint32_t cell) const { return summaries_[cell].area; }
    Point corner(std::uint32_t triangle) const { return corners_[triangle]; }

    /// The cell's part of the window, relative to its site. Valid until the next call.
    const Shape& clipped(std::uint32_t cell);
    double area(std::uint32_t cell) { return isPlain(cell) ? plainArea(cell) : clipped(cell).area(); }
    /// The area of `cell` that would pass to its neighbour `heir` if its site were removed.
    double inheritedArea(std::uint32_t cell, std::uint32_t heir);

private:
    struct Summary {
        Box bounds;
        double area = 0;
    };

    void summarise(const Monitor& monitor);
    void outlineCell(std::uint32_t cell);
    const Shape& intersectWindow();

    const Window& window_;
    Delaunay delaunay_;
    std::vector<Point> corners_;
    std::vector<Summary> summaries_;

    ConvexArea convex_;
    Ring cellCorners_;
    ClippedRing outline_;
    ClippedRing scratch_;
    Shape clipped_;
};

} // namespace voronoi
