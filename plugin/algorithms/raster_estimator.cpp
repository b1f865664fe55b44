#include "algorithms/raster_estimator.h"

namespace voronoi {
namespace {

RasterMetadata metadataOf(const SmoothingOptions& options, std::uint32_t thinnings) {
    QStringList retentions;
    for (const double retention : options.retentions)
        retentions.push_back(formatParameter(retention));
    return {{"RETENTION", retentions.join(',').toStdString()},
            {"THINNINGS", std::to_string(thinnings)},
            {"SEED", std::to_string(options.seed)},
            {"SAMPLING", options.sampling == Sampling::Balanced ? "balanced" : "independent"}};
}

} // namespace

void RasterEstimator::declareAdvanced(Signature& signature) {
    Groups::declare(signature);
    HotspotOutput::declareShare(signature);
}

void RasterEstimator::declareOutputs(Signature& signature) {
    RasterOutput::declareOutput(signature);
    HotspotOutput::declareOutput(signature, LayerKind::Polygons);
    EventSource::declareOutputs(signature);
    Smoother::declareOutputs(signature);
}

RasterEstimator::RasterEstimator(const Arguments& arguments, const EventSource& source)
    : titles_(arguments, source),
      output_(arguments, source.expression() ? RasterFile::Bands::Several : RasterFile::Bands::One),
      hotspots_(arguments, LayerKind::Polygons) {}

QVariantMap RasterEstimator::run(const Smoother& smoother, RasterSurface& surface, const Groups& groups,
                                 const RasterPlace& place, const Crs& crs, QgsProcessingContext& context,
                                 const Log& log) const {
    const double unit = place.isInDegrees ? 1 : crs.metresPerUnit();
    const Grid& grid = place.grid;
    RasterOutput::Writing raster(
        output_, groups,
        {{grid.topLeft.x / unit, grid.topLeft.y / unit}, grid.pixelSize / unit, grid.columns, grid.rows},
        crs);

    QVariantMap outputs;
    std::vector<Hotspots<Region>> hotspots;
    std::uint32_t fewestThinnings = std::numeric_limits<std::uint32_t>::max();
    for (std::size_t group = 0; group < groups.size(); ++group) {
        const auto progress = [&](double shareDone) {
            return 0.1 + 0.87 * groups.progress(group, shareDone);
        };
        surface.mapOnly(groups.events()[group]);
        const std::uint32_t thinnings = smoother.run(surface, outputs, log, progress(0), progress(0.93));
        fewestThinnings = std::min(fewestThinnings, thinnings);
        const QString phase = groups.isSeries() ? Text::tr("Writing the band for %1").arg(groups.name(group))
                                                : Text::tr("Writing the raster");
        raster.add(surface, thinnings, log.begin(phase, progress(0.93), progress(1)));
        if (hotspots_.isWanted())
            hotspots.push_back(findHotspots(surface, thinnings, place, hotspots_.share(), log.monitor()));
    }

    outputs.insert("THINNINGS_DONE", static_cast<qlonglong>(fewestThinnings));
    outputs.insert(
        raster.finish(metadataOf(smoother.options(), fewestThinnings), titles_, context, log, log.monitor()));
    if (hotspots_.isWanted())
        outputs.insert(hotspots_.write(hotspots, crs, {titles_, groups, output_.rateArea()}, context, log));
    return outputs;
}

} // namespace voronoi
