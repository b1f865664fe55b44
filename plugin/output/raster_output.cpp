#include "output/raster_output.h"

#include "io/contents.h"
#include "io/raster_writer.h"
#include "output/presentation.h"
#include "output/side_files.h"
#include "output/style.h"
#include "raster/pixel_values.h"
#include "support/round_number.h"

#include <QFileInfo>

#include <array>

namespace voronoi {
namespace {

constexpr double mostPixels = 4e8;
constexpr double mostPixelsAlongASide = 2e5;
constexpr double sampledPixels = 2e5;

struct AreaUnit {
    QString option;
    QString inLegend;
    /// Not translated, since programs read it.
    const char* inMetadata;
    std::optional<double> squareMetres;
};

std::array<AreaUnit, 5> areaUnits() {
    return {{{Text::tr("Events per km²"), Text::tr("per km²"), "events per km2", 1e6},
             {Text::tr("Events per hectare"), Text::tr("per hectare"), "events per hectare", 1e4},
             {Text::tr("Events per m²"), Text::tr("per m²"), "events per m2", 1},
             {Text::tr("Events per square mile"), Text::tr("per square mile"), "events per square mile",
              1609.344 * 1609.344},
             {Text::tr("Expected events in the pixel"), Text::tr("per pixel"), "expected events per pixel",
              std::nullopt}}};
}

bool fits(const Box& bounds, double pixelSize) {
    return Grid::pixelsToCover(bounds, pixelSize) <= mostPixels &&
           bounds.longerSide() / pixelSize <= mostPixelsAlongASide;
}

std::map<std::string, std::string> metadataOf(const RasterOutput::Estimate& estimate, const AreaUnit& unit) {
    QStringList retentions;
    for (const double retention : estimate.options.retentions)
        retentions.push_back(formatParameter(retention));
    return {{"UNITS", unit.inMetadata},
            {"RETENTION", retentions.join(',').toStdString()},
            {"THINNINGS", std::to_string(estimate.thinnings)},
            {"SEED", std::to_string(estimate.options.seed)},
            {"SAMPLING", estimate.options.sampling == Sampling::Balanced ? "balanced" : "independent"},
            {"VERSION", "Voronoi Intensity " VORONOI_VERSION}};
}

} // namespace

void RasterOutput::declareUnits(Signature& signature) {
    QStringList options;
    for (const AreaUnit& unit : areaUnits())
        options.push_back(unit.option);
    signature.choice({"UNITS", Text::tr("Units"),
                      Text::tr("A rate is the mean over the pixel's part of the study area. "
                               "Expected events add up over pixels, so they suit zonal sums.")},
                     options);
}

void RasterOutput::declareOutput(Signature& signature) {
    signature.rasterOutput({"OUTPUT", Text::tr("Intensity"),
                            Text::tr("A GeoTIFF, or another format that holds decimals. "
                                     "Pixels outside the study area have no data.")});
}

void RasterOutput::checkSize(const Box& bounds, double pixelSize) {
    if (pixelSize > 1e6 * bounds.longerSide())
        throw UserError(Text::tr("PIXEL_SIZE is over a million times the size of the study area. Try %1.")
                            .arg(formatParameter(Grid::automaticPixelSize(bounds))));
    if (fits(bounds, pixelSize))
        return;
    double smallest = roundNumberAtLeast(bounds.longerSide() / mostPixelsAlongASide);
    while (!fits(bounds.grown(smallest), smallest))
        smallest = roundNumberAtLeast(1.01 * smallest);
    throw UserError(Text::tr("A pixel size of %1 would give %2 by %3 pixels. The limit is %4 pixels in all "
                             "and %5 along a side. Set PIXEL_SIZE to %6 or more, or study a smaller area.")
                        .arg(formatParameter(pixelSize), formatNumber(std::ceil(bounds.width() / pixelSize)),
                             formatNumber(std::ceil(bounds.height() / pixelSize)), formatNumber(mostPixels),
                             formatNumber(mostPixelsAlongASide), formatParameter(smallest)));
}

RasterOutput::RasterOutput(const Arguments& arguments, const std::vector<Storage>& inputs)
    : destination_(arguments, "OUTPUT", "tif", inputs), units_(arguments.choice("UNITS")) {
    if (!destination_.isWholeFile())
        throw UserError(
            Text::tr("%1 must be a file of its own, such as intensity.tif.").arg(destination_.title()));
    const std::string path = destination_.storage().path.toStdString();
    std::vector<std::string> layers = rastersIn(path);
    // That one is an earlier result.
    std::erase(layers, QFileInfo(destination_.storage().path).completeBaseName().toStdString());
    if (!layers.empty() || !tablesIn(path).empty())
        throw UserError(Text::tr("Writing the raster to \"%1\" would delete the other layers "
                                 "in it. Choose a file of its own, such as intensity.tif.")
                            .arg(destination_.target()));
    try {
        checkSideFiles(destination_, tryRasterFormat(path));
    } catch (const Error& error) {
        if (error.problem() != Problem::WriteFailure)
            throw;
        throw destination_.unsuitableFormat(error, "tif");
    }
}

QVariantMap RasterOutput::write(const Estimate& estimate, QgsProcessingContext& context,
                                const Log& log) const {
    const AreaUnit unit = areaUnits().at(units_);
    PixelValues values(estimate.surface, estimate.thinnings, unit.squareMetres);
    std::vector<IntensitySample> samples;
    // An odd stride over the pixels with data does not fall into step with the rows.
    const std::size_t stride = static_cast<std::size_t>(estimate.surface.windowPixels() / sampledPixels) | 1U;
    std::size_t untilSample = 0;
    const auto nextRow = [&](std::span<float> row) {
        values.nextRow(row);
        for (const float value : row) {
            if (value != noData && untilSample-- == 0) {
                samples.push_back({value, 1});
                untilSample = stride - 1;
            }
        }
    };
    const RasterLosses losses =
        writeRaster(destination_.storage().path.toStdString(),
                    {estimate.grid, estimate.crs.wkt(), unit.inMetadata, noData, metadataOf(estimate, unit)},
                    nextRow, log.begin(Text::tr("Writing the raster"), 0.92, 1));
    if (losses.crs)
        log.warn(Text::tr("This format could not store the CRS, %1. Assign it in QGIS, or write a .tif.")
                     .arg(estimate.crs.name()));
    if (losses.noData)
        log.warn(Text::tr("This format has no nodata value, so pixels outside the "
                          "study area hold %1. Leave them out of sums, or write a .tif.")
                     .arg(formatParameter(noData)));
    if (values.faintPixels() > 0)
        log.warn(Text::tr("Pixels that hold so small a share of the total weight that their values are only "
                          "rough, or 0: %1. Check the largest weights for mistakes, or use larger pixels.")
                     .arg(formatCount(values.faintPixels())));

    present(destination_, destination_.storage().path,
            Text::tr("Intensity of %1 (%2)").arg(estimate.eventsName, unit.inLegend),
            rasterStyle(std::move(samples), unit.inLegend), context, log);
    log.info(Text::tr("The estimate adds up to %1.").arg(formatNumber(values.total(), 7)));
    return {{"OUTPUT", destination_.storage().path}, {"TOTAL", values.total()}};
}

} // namespace voronoi
