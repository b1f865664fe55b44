#pragma once

#include "geometry/window.h"
#include "raster/grid.h"

namespace voronoi {

/// An exposure in the plane: areas, such as districts or a raster's pixels, that each hold a count above 0,
/// spread evenly over them. Where they overlap, the counts add up.
class Patches {
public:
    /// `region` is in metres. Returns false, and adds nothing, if it has no area.
    bool add(const Region& region, double count);

    double total() const { return total_; }
    const Box& bounds() const { return bounds_; }

    /// Which of the `points`, given relative to `origin`, lie in a patch or on its outline.
    std::vector<bool> cover(std::span<const Point> points, Point origin, const Monitor& monitor) const;

    /// The count in each pixel's part of the `window`, row by row. Both the grid and the window are relative
    /// to `origin`. It is exact, except in a pixel that the window's and the patches' outlines cross
    /// differently.
    std::vector<double> countsOn(const Grid& grid, const Window& window, Point origin,
                                 const Monitor& monitor) const;

private:
    struct Patch {
        std::uint32_t firstRing;
        std::uint32_t endRing;
        double density;
    };

    void copyShape(const Patch& patch, Point origin, Shape& shape) const;

    Shape rings_;
    std::vector<Patch> patches_;
    Box bounds_;
    double total_ = 0;
    double greatestArea_ = 0;
};

/// The area of each pixel's part of the `window`, row by row.
std::vector<double> areasOn(const Grid& grid, const Window& window, const Monitor& monitor);

} // namespace voronoi
