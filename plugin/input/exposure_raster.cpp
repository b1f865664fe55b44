#include "host/compat.h"
#include "input/layer_storage.h"
#include "input/plane_exposure.h"
#include "io/gdal_support.h"

#include <qgsrasterblock.h>
#include <qgsrasterdataprovider.h>
#include <qgsrasterlayer.h>

namespace voronoi {
namespace {

// Beyond this, pixels are summed in square blocks. That is still finer than the comparison can see.
constexpr double mostExposureBlocks = 2e6;
constexpr int pixelsReadAtOnce = 1 << 22;

/// The pixels from `first` up to, but not including, `end`, along one axis.
struct PixelSpan {
    int first = 0;
    int end = 0;

    PixelSpan(double from, double to, int count)
        : first(static_cast<int>(std::clamp(std::floor(from), 0.0, 1.0 * count))),
          end(static_cast<int>(std::clamp(std::ceil(to), 0.0, 1.0 * count))) {}

    int size() const { return end - first; }
};

/// QGIS shows such a raster resampled, which changes its counts.
bool isRotated(const QgsRasterLayer& layer) {
    const ErrorTrap ignored;
    const Dataset dataset = layer.providerType() == "gdal"
                                ? openDataset(layer.source().toStdString(), GDAL_OF_RASTER)
                                : Dataset();
    std::array<double, 6> placing{};
    if (dataset && GDALGetGeoTransform(dataset.get(), placing.data()) != CE_None)
        return GDALGetGCPCount(dataset.get()) > 0;
    return placing[2] != 0 || placing[4] != 0;
}

class ExposureRaster : public PlaneExposure {
public:
    ExposureRaster(const QgsRasterLayer& layer, const QString& title)
        : PlaneExposure(title, Crs(layer.crs())), provider_(layer.dataProvider()->clone()) {
        if (!provider_ || provider_->xSize() <= 0 || provider_->ySize() <= 0 || provider_->bandCount() < 1)
            throw UserError(
                Text::tr("%1 has no pixels of its own, as a web map has none. Choose a raster file "
                         "with a count in each pixel.")
                    .arg(title));
        if (isRotated(layer))
            throw UserError(
                Text::tr(
                    "The pixels of %1 are rotated, or placed by control points. Make a north-up copy that keeps the counts, with \"Warp (reproject)\" and the extra parameter -r sum.")
                    .arg(title));
        const QgsRectangle extent = provider_->extent();
        topLeft_ = {extent.xMinimum(), extent.yMaximum()};
        pixel_ = {extent.width() / provider_->xSize(), extent.height() / provider_->ySize()};
    }

private:
    struct Counts {
        std::size_t noData = 0;
        std::size_t zero = 0;
    };

    Point cornerAt(int column, int row) const { return topLeft_ + Point{column * pixel_.x, -row * pixel_.y}; }

    Patches readNear(const Box& nearby, const Conversion& toMap, const Log& log) const override {
        if (provider_->bandCount() > 1)
            log.warn(Text::tr("%1 has several bands, and only the first is read.").arg(title()));
        // Longitudes may run from 0 to 360.
        const bool isTurned = crs().isInDegrees() && nearby.low.x < 0 && provider_->extent().xMaximum() > 181;
        const double west = isTurned && nearby.high.x >= 0 ? 0 : nearby.low.x + (isTurned ? 360 : 0);
        const double east = isTurned ? std::min(nearby.high.x, 0.0) + 360 : nearby.high.x;
        const PixelSpan columns((west - topLeft_.x) / pixel_.x, (east - topLeft_.x) / pixel_.x,
                                provider_->xSize());
        const PixelSpan rows((topLeft_.y - nearby.high.y) / pixel_.y, (topLeft_.y - nearby.low.y) / pixel_.y,
                             provider_->ySize());
        Patches patches;
        if (columns.size() == 0 || rows.size() == 0)
            return patches;

        const auto side =
            static_cast<int>(std::ceil(std::sqrt(1.0 * columns.size() * rows.size() / mostExposureBlocks)));
        const auto cornersAlong = [&](int row) {
            std::vector<Point> corners;
            for (int column = columns.first; column < columns.end + side; column += side)
                corners.push_back(cornerAt(std::min(column, columns.end), row));
            return toMap(std::move(corners));
        };
        Counts counts;
        std::vector<Point> above = cornersAlong(rows.first);
        const int stripHeight = side * std::max(1, pixelsReadAtOnce / side / columns.size());
        for (int top = rows.first; top < rows.end; top += stripHeight) {
            const int height = std::min(stripHeight, rows.end - top);
            const std::unique_ptr<QgsRasterBlock> strip = readStrip(columns, top, height);
            for (int row = 0; row < height; row += side) {
                log.monitor().checkpoint();
                const int end = std::min(row + side, height);
                std::vector<double> sums(above.size() - 1);
                for (int inBlock = row; inBlock < end; ++inBlock)
                    for (int column = 0; column < columns.size(); ++column)
                        sums[static_cast<std::size_t>(column / side)] += countAt(
                            *strip, inBlock, column, cornerAt(columns.first + column, top + inBlock), counts);
                std::vector<Point> below = cornersAlong(top + end);
                addBlocks(sums, above, below, patches);
                above = std::move(below);
            }
        }
        if (counts.noData + counts.zero > 0)
            log.warn(
                Text::tr("Exposure pixels in and around the area studied that are left out: %1 with no data "
                         "(nodata), and %2 with a count of zero.")
                    .arg(formatCount(counts.noData), formatCount(counts.zero)));
        return patches;
    }

    std::unique_ptr<QgsRasterBlock> readStrip(const PixelSpan& columns, int top, int height) const {
        const Point low = cornerAt(columns.first, top + height);
        const Point high = cornerAt(columns.end, top);
        const ErrorTrap errors;
        std::unique_ptr<QgsRasterBlock> strip(
            provider_->block(1, QgsRectangle(low.x, low.y, high.x, high.y), columns.size(), height));
        if (!strip || !strip->isValid() || !errors.firstError().empty())
            throw UserError(Text::tr("The raster %1 cannot be read (%2). Copy or export it again.")
                                .arg(title(), QString::fromStdString(errors.firstError())));
        return strip;
    }

    double countAt(const QgsRasterBlock& strip, int row, int column, Point corner, Counts& counts) const {
        bool isNoData = false;
        const double value = strip.valueAndNoData(row, column, isNoData);
        if (isNoData || std::isnan(value)) {
            ++counts.noData;
            return 0;
        }
        if (value < 0 || std::isinf(value))
            throw UserError(
                Text::tr("The raster %1 has a negative or infinite count, %2, at %3, %4. Exposure must "
                         "be 0 or more. If that value means \"no data\", declare it as such in the "
                         "layer's Transparency tab.")
                    .arg(title(), formatParameter(value), formatParameter(corner.x + pixel_.x / 2),
                         formatParameter(corner.y - pixel_.y / 2)));
        counts.zero += value == 0 ? 1 : 0;
        return value;
    }

    static void addBlocks(const std::vector<double>& sums, const std::vector<Point>& above,
                          const std::vector<Point>& below, Patches& patches) {
        Region block(1, Polygon(1));
        Ring& ring = block.front().front();
        for (std::size_t i = 0; i < sums.size(); ++i) {
            ring = {below[i], below[i + 1], above[i + 1], above[i]};
            if (sums[i] > 0 && std::all_of(ring.begin(), ring.end(), isUsable))
                patches.add(block, sums[i]);
        }
    }

    std::unique_ptr<QgsRasterDataProvider> provider_;
    Point topLeft_;
    Point pixel_;
};

} // namespace

std::unique_ptr<PlaneExposure> openExposureRaster(const Arguments& arguments) {
    const QString parameter = "EXPOSURE_RASTER";
    const QgsRasterLayer* layer = QgsProcessingParameters::parameterAsRasterLayer(
        &arguments.definition(parameter), arguments.raw(parameter), arguments.context());
    if (layer == nullptr || !layer->isValid())
        throw UserError(Text::tr("%1 could not be opened as a raster: \"%2\". Check the path and the format.")
                            .arg(arguments.title(parameter), arguments.raw(parameter).toString()));
    enterInput(*layer, arguments);
    return std::make_unique<ExposureRaster>(*layer, QString("\"%1\" (%2)").arg(layer->name(), parameter));
}

} // namespace voronoi
