#pragma once

#include "geometry/polygon.h"
#include "raster/edge_painter.h"

#include <optional>

namespace voronoi {

/// One thread's means of spreading cells' masses over a canvas, keeping each mass whatever the cell's size.
class CellPainter {
public:
    /// `concurrent` painters will work on `canvas` at once. A small canvas is copied for each, and a large
    /// one is shared; the sums are the same either way.
    CellPainter(Canvas& canvas, double quantaPerMass, unsigned concurrent);

    const PixelLayout& layout() const { return target_.layout(); }

    /// Paints a cell given relative to `origin`. One with no measurable area is put at `origin`.
    void paint(const Shape& cell, Point origin, double mass);

    /// Paints a cell that lies in one pixel, and says whether it did.
    bool paintIfInOnePixel(const Box& bounds, double mass);
    /// The density for painting a cell by its edges; nothing for one so thin that this would lose accuracy.
    std::optional<double> edgeDensity(const Box& bounds, double area, double mass) const;
    void paint(const CellBorder& border) { edges_.paint(border); }
    /// Paints a border of several steps, given on the map.
    void paintChain(std::span<const Point> points, double left, double right);
    /// Call after each thinning: some borders are held back until then.
    void flush() { edges_.flush(); }

    /// Adds the private copy, if there is one, to the canvas.
    void finish();

private:
    struct PixelRange {
        int firstColumn, lastColumn, firstRow, lastRow;

        bool isOnePixel() const { return firstColumn == lastColumn && firstRow == lastRow; }
    };
    struct Share {
        int column, row;
        double area;
    };

    PixelRange pixelsUnder(const Box& bounds) const;
    void paintThin(const Shape& cell, Point origin, double mass);
    void collectShares(const Shape& part, Point origin, PixelRange limits);

    Canvas& target_;
    std::unique_ptr<Canvas> private_;
    EdgePainter edges_;
    double quantaPerMass_;
    Ring ringInPixels_;
    std::vector<Share> shares_;
};

} // namespace voronoi
