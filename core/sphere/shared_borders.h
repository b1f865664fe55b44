#pragma once

#include "raster/cell_painter.h"
#include "sphere/sphere_cells.h"

namespace voronoi {

/// Paints the plain cells of a thinning by their borders, each followed and painted once for both sides.
///
/// A cell is plain if it is whole, well inside the window, clear of the 180th meridian, and at least a pixel
/// large in every octant that it enters. Its arcs are then drawn exactly as CellTracer draws them.
class SharedBorders {
public:
    /// Afterwards, `isPainted` tells which cells are left for the caller.
    void paint(SphereCells& cells, const Thinning& thinning, CellPainter& painter, const Monitor& monitor);
    bool isPainted(std::uint32_t cell) const { return densities_[cell] > 0; }

private:
    struct Corner {
        /// On the whole sphere.
        Vector3 direction;
        Octant octant;
        ArcEnd inOctant;
        bool isUsable = false;
    };
    /// Its points start at `first`, and it has `left` on its left.
    struct Chain {
        std::size_t first;
        std::uint32_t left;
        std::uint32_t right;
    };

    void findCorners(const SphereCells& cells);
    bool isPlain(SphereCells& cells, std::uint32_t cell, double reach, double pixelSize) const;
    void follow(const Corner& from, const Corner& to, double pixelSize);

    std::vector<Corner> corners_;
    std::vector<bool> isPlain_;
    std::vector<Chain> chains_;
    Ring points_;
    std::vector<double> areas_;
    std::vector<double> densities_;
};

} // namespace voronoi
