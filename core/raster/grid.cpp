#include "raster/grid.h"

#include "support/round_number.h"

namespace voronoi {
namespace {

double pixelsAlong(double length, const Box& bounds, double pixelSize) {
    return std::max(1.0, std::ceil((length - bounds.rounding()) / pixelSize));
}

} // namespace

double Grid::pixelsToCover(const Box& bounds, double pixelSize) {
    return pixelsAlong(bounds.width(), bounds, pixelSize) * pixelsAlong(bounds.height(), bounds, pixelSize);
}

Grid Grid::covering(const Box& bounds, double pixelSize) {
    return {{bounds.low.x, bounds.high.y},
            pixelSize,
            static_cast<int>(pixelsAlong(bounds.width(), bounds, pixelSize)),
            static_cast<int>(pixelsAlong(bounds.height(), bounds, pixelSize))};
}

Box Grid::aligned(const Box& bounds, double pixelSize) {
    const double slack = bounds.rounding() / 2;
    return {{std::floor((bounds.low.x + slack) / pixelSize) * pixelSize, bounds.low.y},
            {bounds.high.x, std::ceil((bounds.high.y - slack) / pixelSize) * pixelSize}};
}

double Grid::automaticPixelSize(const Box& bounds) {
    return roundNumberNear(bounds.longerSide() / 1000);
}

} // namespace voronoi
