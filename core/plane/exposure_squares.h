#pragma once

#include "plane/patches.h"
#include "plane/plane_space.h"

#include <optional>

namespace voronoi {

/// An exposure as the small squares that hold some of it, relative to the space's origin.
struct ExposureSquares {
    std::vector<Point> centres;
    std::vector<double> amounts;
    /// Within the window.
    std::vector<double> areas;
    /// `noSite` where there is no exposure.
    std::vector<std::uint32_t> squareOfSite;
    /// Of the window, in no square with exposure.
    double emptyShare = 0;

    /// The squares are some of the pixels of this grid.
    Grid grid;
    std::vector<double> amountOfPixel;
    std::vector<std::uint32_t> squareOfPixel;

    std::uint32_t nearestTo(Point point) const;
};

/// In these two, a null `exposure` stands for square metres of ground.
ExposureSquares cutIntoSquares(const PlaneSpace& space, const Patches* exposure, std::size_t tiles,
                               const Monitor& monitor);
std::vector<double> exposureOn(const Grid& grid, const PlaneSpace& space, const Patches* exposure,
                               const Monitor& monitor);

/// The pixel at `point`, or else the nearest within `reach` pixels that has something in `amounts`.
std::optional<std::size_t> filledPixelNear(Point point, const Grid& grid, const std::vector<double>& amounts,
                                           int reach = 1);
/// The same at any distance; 0 if all are empty.
std::size_t nearestFilledPixel(Point point, const Grid& grid, const std::vector<double>& amounts);

} // namespace voronoi
