#pragma once

#include "geometry/point.h"

#include <cstddef>
#include <vector>

namespace voronoi {

/// A north-up raster of square pixels.
struct Grid {
    Point topLeft;
    double pixelSize = 1;
    int columns = 1;
    int rows = 1;

    /// How many pixels `covering` would give; safe to call with any positive size.
    static double pixelsToCover(const Box& bounds, double pixelSize);
    /// The grid that starts at the top-left corner of `bounds` and just covers it.
    static Grid covering(const Box& bounds, double pixelSize);
    /// `bounds` with its top-left corner moved out to multiples of the pixel size, so that maps line up.
    static Box aligned(const Box& bounds, double pixelSize);
    /// A round size that gives about 1,000 pixels on the longer side.
    static double automaticPixelSize(const Box& bounds);

    /// Pixels are numbered row by row.
    Point centreOf(std::size_t pixel) const {
        const std::size_t row = pixel / static_cast<std::size_t>(columns);
        const std::size_t column = pixel % static_cast<std::size_t>(columns);
        return topLeft +
               Point{static_cast<double>(column) + 0.5, -static_cast<double>(row) - 0.5} * pixelSize;
    }

    Box bounds() const {
        return {{topLeft.x, topLeft.y - rows * pixelSize}, {topLeft.x + columns * pixelSize, topLeft.y}};
    }
};

/// A grid laid over the equal-area coordinates in which a space draws its cells.
struct PixelLayout {
    Grid grid;
    /// Depth of each row's top, and of the last row's bottom, below the grid's top, in pixel widths. Empty
    /// when all rows are one pixel width high.
    std::vector<double> rowEdges;
    /// Square metres in one square unit of the coordinates.
    double unitArea = 1;
    /// Overlaps thinner than this many pixel widths come from rounding the input, and are not real.
    double rounding = 0;

    double rowEdge(int row) const { return rowEdges.empty() ? row : rowEdges[static_cast<std::size_t>(row)]; }

    /// Pixel widths right of and below the top-left corner, clamped to the grid.
    Point toPixels(Point point) const {
        const double scale = 1 / grid.pixelSize;
        return {std::min(std::max((point.x - grid.topLeft.x) * scale, 0.0), 1.0 * grid.columns),
                std::min(std::max((grid.topLeft.y - point.y) * scale, 0.0), rowEdge(grid.rows))};
    }

    int columnAt(double right) const { return std::min(static_cast<int>(right), grid.columns - 1); }
    int rowAt(double depth) const {
        if (rowEdges.empty())
            return std::min(static_cast<int>(depth), grid.rows - 1);
        return static_cast<int>(std::upper_bound(rowEdges.begin(), rowEdges.end() - 1, depth) -
                                rowEdges.begin()) -
               1;
    }
};

} // namespace voronoi
