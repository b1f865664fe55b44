#pragma once

#include "geometry/polygon.h"
#include "raster/grid.h"
#include "support/monitor.h"

namespace voronoi {

/// The area of each pixel that lies inside a window, in square pixel widths. It is run-length coded, so its
/// size follows the window's outline and not the raster.
class Coverage {
public:
    Coverage(const PixelLayout& layout, const Shape& window, const Monitor& monitor);

    void readRow(int row, std::span<double> areas) const;

private:
    struct Run {
        std::size_t length;
        double area;
    };

    std::vector<Run> runs_;
    std::vector<std::size_t> firstRun_;
};

} // namespace voronoi
