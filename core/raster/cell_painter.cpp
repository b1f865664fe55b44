#include "raster/cell_painter.h"

#include "geometry/clip.h"

namespace voronoi {
namespace {

constexpr std::size_t privateCopiesBytes = std::size_t{256} << 20;

// Pixel coordinates are good to about 1e-12, so the area of a cell this wide is good to 1e-8.
constexpr double thinnestEdgeCell = 1e-4;

bool deservesCopy(const Canvas& canvas, unsigned concurrent) {
    return concurrent > 1 && canvas.size() * sizeof(std::uint64_t) * concurrent <= privateCopiesBytes;
}

} // namespace

CellPainter::CellPainter(Canvas& canvas, double quantaPerMass, unsigned concurrent)
    : target_(canvas),
      private_(deservesCopy(canvas, concurrent) ? std::make_unique<Canvas>(canvas.layout()) : nullptr),
      edges_(private_ ? *private_ : canvas, concurrent > 1 && !private_), quantaPerMass_(quantaPerMass) {}

void CellPainter::finish() {
    if (private_)
        target_.add(*private_);
}

CellPainter::PixelRange CellPainter::pixelsUnder(const Box& bounds) const {
    const Point low = layout().toPixels(bounds.low);
    const Point high = layout().toPixels(bounds.high);
    return {layout().columnAt(low.x), layout().columnAt(high.x), layout().rowAt(high.y),
            layout().rowAt(low.y)};
}

bool CellPainter::paintIfInOnePixel(const Box& bounds, double mass) {
    const PixelRange range = pixelsUnder(bounds);
    if (range.isOnePixel())
        edges_.deposit(range.firstColumn, range.firstRow, mass * quantaPerMass_);
    return range.isOnePixel();
}

std::optional<double> CellPainter::edgeDensity(const Box& bounds, double area, double mass) const {
    const double pixelSize = layout().grid.pixelSize;
    const double density = mass * quantaPerMass_ * pixelSize * pixelSize / area;
    if (area > thinnestEdgeCell * pixelSize * bounds.longerSide() && density < Canvas::capacity / 2)
        return density;
    return std::nullopt;
}

void CellPainter::paintChain(std::span<const Point> points, double left, double right) {
    ringInPixels_.resize(points.size());
    std::transform(points.begin(), points.end(), ringInPixels_.begin(),
                   [&](Point point) { return layout().toPixels(point); });
    edges_.paintChain(ringInPixels_.front(), std::span(ringInPixels_).subspan(1), left, right);
}

void CellPainter::paint(const Shape& cell, Point origin, double mass) {
    if (mass == 0)
        return;
    const auto density = edgeDensity(Box::around(cell.points()), cell.area(), mass);
    if (cell.ringCount() == 0 || !density) {
        paintThin(cell, origin, mass);
        return;
    }
    for (std::size_t index = 0; index < cell.ringCount(); ++index) {
        const auto ring = cell.ring(index);
        ringInPixels_.resize(ring.size());
        std::transform(ring.begin(), ring.end(), ringInPixels_.begin(),
                       [&](Point point) { return layout().toPixels(point + origin); });
        edges_.fill(ringInPixels_, *density);
    }
}

/// Cuts the cell into its pixels in its own coordinates, and divides the mass by their areas.
void CellPainter::paintThin(const Shape& cell, Point origin, double mass) {
    shares_.clear();
    collectShares(cell, origin, {0, layout().grid.columns - 1, 0, layout().grid.rows - 1});
    double area = 0;
    for (const Share& share : shares_)
        area += share.area;
    for (const Share& share : shares_)
        edges_.deposit(share.column, share.row, mass * quantaPerMass_ * (share.area / area));
    if (shares_.empty())
        paintIfInOnePixel({origin, origin}, mass);
}

void CellPainter::collectShares(const Shape& part, Point origin, PixelRange limits) {
    if (part.ringCount() == 0)
        return;
    const PixelRange under = pixelsUnder(Box::around(part.points()).moved(origin));
    const PixelRange range{std::clamp(under.firstColumn, limits.firstColumn, limits.lastColumn),
                           std::clamp(under.lastColumn, limits.firstColumn, limits.lastColumn),
                           std::clamp(under.firstRow, limits.firstRow, limits.lastRow),
                           std::clamp(under.lastRow, limits.firstRow, limits.lastRow)};
    if (range.isOnePixel()) {
        if (const double area = part.area(); area > 0)
            shares_.push_back({range.firstColumn, range.firstRow, area});
        return;
    }

    const Grid& grid = layout().grid;
    PixelRange before = range;
    PixelRange after = range;
    if (range.lastColumn - range.firstColumn > range.lastRow - range.firstRow) {
        before.lastColumn = (range.firstColumn + range.lastColumn) / 2;
        after.firstColumn = before.lastColumn + 1;
        const double x = grid.topLeft.x + after.firstColumn * grid.pixelSize - origin.x;
        collectShares(cutAlongAxis(part, HalfPlane::leftOf(x)), origin, before);
        collectShares(cutAlongAxis(part, HalfPlane::rightOf(x)), origin, after);
    } else {
        before.lastRow = (range.firstRow + range.lastRow) / 2;
        after.firstRow = before.lastRow + 1;
        const double y = grid.topLeft.y - layout().rowEdge(after.firstRow) * grid.pixelSize - origin.y;
        collectShares(cutAlongAxis(part, HalfPlane::above(y)), origin, before);
        collectShares(cutAlongAxis(part, HalfPlane::below(y)), origin, after);
    }
}

} // namespace voronoi
