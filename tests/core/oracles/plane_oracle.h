#pragma once

// The plain estimate in the plane by brute force: every cell is the window cut by the bisectors with all
// other sites, in extended precision. It shares no geometry code with the core.

#include "geometry/polygon.h"
#include "raster/grid.h"

namespace voronoi::test {

/// The area of the part of `window` nearer to `sites[own]` than to any other site.
double bruteCellArea(const Region& window, std::span<const Point> sites, std::size_t own);

/// The integral of the estimate over each pixel, row by row.
std::vector<double> brutePixelMasses(const Region& window, std::span<const Point> sites,
                                     std::span<const double> masses, const Grid& grid);

} // namespace voronoi::test
