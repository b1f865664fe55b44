#pragma once

#include "raster/canvas.h"

namespace voronoi {

/// The border between two cells, in pixel coordinates, with the density on each side as the map shows them
/// looking from `from` to `to`. Densities are quanta per square pixel width, below Canvas::capacity.
struct CellBorder {
    Point from;
    Point to;
    double left = 0;
    double right = 0;
};

/// Adds exact pixel coverage to a canvas, edge by edge, as a font rasteriser does. Once all the edges of a
/// cell are painted, its contributions cancel exactly to the right of it.
class EdgePainter {
public:
    /// `isShared` makes every addition atomic, for a canvas that other threads paint on too.
    EdgePainter(Canvas& canvas, bool isShared) : canvas_(canvas), isShared_(isShared) {}

    void paint(std::span<const CellBorder> borders);
    /// Paints the inside of a ring in pixel coordinates; the ring is anticlockwise on the map.
    void fill(std::span<const Point> ring, double density);
    void deposit(int column, int row, double quanta);

private:
    template <class Action>
    void withBrush(Action action);

    Canvas& canvas_;
    bool isShared_;
};

} // namespace voronoi
