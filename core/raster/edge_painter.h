#pragma once

#include "raster/border_batch.h"

namespace voronoi {

/// Adds exact pixel coverage to a canvas, edge by edge, as a font rasteriser does. Once all the edges of a
/// cell are painted, its contributions cancel exactly to the right of it.
class EdgePainter {
public:
    /// `isShared` makes every addition atomic, for a canvas that other threads paint on too.
    EdgePainter(Canvas& canvas, bool isShared)
        : canvas_(canvas), isShared_(isShared), hasUnitRows_(canvas.layout().rowEdges.empty()) {}

    /// Borders may be held back until `flush`.
    void paint(const CellBorder& border) {
        if (!hasUnitRows_ || !BorderBatch::canHold(border))
            paintAlone(border.from, {&border.to, 1}, border.left, border.right);
        else if (batch_.add(border))
            flush();
    }
    /// Paints the borders from `start` to each of the points in turn.
    void paintChain(Point start, std::span<const Point> points, double left, double right);
    /// Paints the inside of a ring in pixel coordinates; the ring is anticlockwise on the map.
    void fill(std::span<const Point> ring, double density) { paintChain(ring.back(), ring, density, 0); }
    void deposit(int column, int row, double quanta);
    void flush() { batch_.paint(canvas_, isShared_); }

private:
    void paintAlone(Point start, std::span<const Point> points, double left, double right);

    Canvas& canvas_;
    bool isShared_;
    bool hasUnitRows_;
    BorderBatch batch_;
};

} // namespace voronoi
