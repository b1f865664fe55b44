#include "algorithms/algorithms.h"
#include "algorithms/smoother.h"
#include "input/event_source.h"
#include "output/raster_output.h"
#include "sphere/chart.h"
#include "sphere/sphere_surface.h"

namespace voronoi {
namespace {

void declareGlobe(Signature& signature) {
    EventSource::declareEvents(signature);
    EventSource::declareStudyAreaAndWeights(signature, Text::tr("Without one, the whole Earth is studied."));
    signature.number(
        {"PIXEL_SIZE", Text::tr("Pixel size (degrees)"),
         Text::tr(
             "Changes the resolution, never the smoothing. A quarter of a degree is 28 km at the equator.")},
        {.usual = 0.25, .excludesLowest = true});
    RasterOutput::declareUnits(signature);
    Smoother::declare(signature);
    Smoother::declareAdvanced(signature);
    RasterOutput::declareOutput(signature);
    EventSource::declareOutputs(signature);
    Smoother::declareOutputs(signature);
}

class GlobeJob : public Job {
public:
    explicit GlobeJob(const Arguments& arguments)
        : smoother_(arguments), pixelSize_(arguments.number("PIXEL_SIZE")), source_(arguments),
          output_(arguments, source_.storages()) {}

    QVariantMap run(QgsProcessingContext& context, const Log& log) override {
        const Locator locator(context, log);
        EventSource::Input input =
            source_.read(Origins::Drop, log, log.begin(Text::tr("Reading the layers"), 0, 0.08));
        assumeDegreesWithoutCrs(input, log);
        source_.locate(input, {}, {}, locator, log);
        const Region region = input.area ? input.area->onGlobe(locator) : Region{{wholeGlobe.corners()}};
        const Grid grid = gridOver(boundsOf(region), log);

        EventTable& events = input.events;
        events.convert(locator.conversion(events.crs, Crs::wgs84()), Skip::Impossible, log.monitor());
        const std::size_t offered = events.points.size();
        const SphereSpace space(std::move(events.points), region, log.monitor());
        events.skipped.add(Skip::Outside, offered - space.events().size());
        QVariantMap outputs = source_.account(space.events(), events.skipped, log);

        SphereSurface surface(space, grid, log.monitor());
        const std::uint32_t thinnings = smoother_.run(surface, outputs, log, 0.1, 0.92);
        outputs.insert(output_.write(
            {surface, smoother_.options(), thinnings, grid, Crs::wgs84(), source_.layer().name()}, context,
            log));
        return outputs;
    }

private:
    /// Metres without a CRS are nowhere on the globe, so degrees are the only reading; others fail as
    /// impossible.
    void assumeDegreesWithoutCrs(EventSource::Input& input, const Log& log) const {
        if (input.events.crs.isOnEarth() || (input.area && input.area->crs().isOnEarth()))
            return;
        settleUnknownCrs({{source_.layer().title(), &input.events.crs}}, {Crs::wgs84()}, log);
    }

    Grid gridOver(const Box& bounds, const Log& log) const {
        RasterOutput::checkSize(bounds, pixelSize_);
        const Grid grid = globeGrid(bounds, pixelSize_);
        if (std::abs(grid.pixelSize / pixelSize_ - 1) > 1e-9)
            log.info(Text::tr("The pixel size was adjusted, so that whole pixels fit between the poles."));
        log.info(Text::tr("Raster: %1 by %2 pixels of %3°.")
                     .arg(grid.columns)
                     .arg(grid.rows)
                     .arg(formatNumber(grid.pixelSize, 6)));
        return grid;
    }

    Smoother smoother_;
    double pixelSize_;
    EventSource source_;
    RasterOutput output_;
};

} // namespace

Algorithm globeAlgorithm() {
    return {"globe",
            Text::tr("Intensity on the globe"),
            Group::estimate(),
            Text::tr("Maps worldwide events per km² as a longitude/latitude raster."),
            {Text::tr("Turns points anywhere on Earth, such as earthquakes or species records, "
                      "into a map of events per km². Distances and areas are measured on the "
                      "sphere, so there is no seam at 180° and no distortion at the poles."),
             Smoother::help()},
            Text::tr("raster,world,global,sphere,earthquakes,species"),
            &declareGlobe,
            &prepareJob<GlobeJob>};
}

} // namespace voronoi
