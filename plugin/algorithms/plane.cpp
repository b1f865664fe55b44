#include "algorithms/algorithms.h"
#include "algorithms/raster_estimator.h"
#include "input/plane_source.h"
#include "plane/plane_surface.h"

namespace voronoi {
namespace {

void declarePlane(Signature& signature) {
    PlaneSource::declare(signature);
    signature.number({"PIXEL_SIZE", Text::tr("Pixel size (metres)"),
                      Text::tr("Changes the resolution, never the smoothing. If not set, "
                               "a round size gives about 1,000 pixels on the longer side.")},
                     {.excludesLowest = true, .decimals = 3});
    RasterOutput::declareUnits(signature);
    Smoother::declare(signature);
    RasterEstimator::declareAdvanced(signature);
    PlaneSource::declareAdvanced(signature);
    Smoother::declareAdvanced(signature);
    RasterEstimator::declareOutputs(signature);
}

class PlaneJob : public Job {
public:
    explicit PlaneJob(const Arguments& arguments)
        : smoother_(arguments), pixelSize_(arguments.optionalNumber("PIXEL_SIZE")), source_(arguments),
          estimator_(arguments, source_.events()) {}

    QVariantMap run(QgsProcessingContext& context, const Log& log) override {
        QVariantMap outputs;
        PlaneSource::Input input = source_.read(Origins::Drop, context, log);
        const Grid grid = gridOver(input);
        const PlaneSpace space = source_.build(input, outputs, log);
        log.info(Text::tr("Raster: %1 by %2 pixels of %3.")
                     .arg(grid.columns)
                     .arg(grid.rows)
                     .arg(formatLength(grid.pixelSize)));

        if (input.extent && !pixelSize_ && space.window().bounds().longerSide() < 100 * grid.pixelSize)
            log.warn(
                Text::tr("The extent is far larger than the study area, which therefore "
                         "gets few pixels. Leave the extent empty, or set the pixel size."));

        const Groups groups(source_.events(), input.events, space.events(), space.sites().ofInput, log);
        PlaneSurface surface(space, grid, log.monitor());
        outputs.insert(estimator_.run(smoother_, surface, groups,
                                      {grid, input.window, space.sites().locations, space.origin()},
                                      input.map, context, log));
        return outputs;
    }

private:
    Grid gridOver(const PlaneSource::Input& input) const {
        const Box bounds = input.extent.value_or(boundsOf(input.window));
        const double pixelSize = pixelSize_.value_or(Grid::automaticPixelSize(bounds));
        RasterFile::checkSize(bounds, pixelSize);
        return Grid::covering(input.extent ? bounds : Grid::aligned(bounds, pixelSize), pixelSize);
    }

    Smoother smoother_;
    std::optional<double> pixelSize_;
    PlaneSource source_;
    RasterEstimator estimator_;
};

} // namespace

Algorithm planeAlgorithm() {
    return {"plane",
            Text::tr("Intensity across an area (raster)"),
            Group::estimate(),
            Text::tr("Maps events per km² as a raster, with no radius to choose."),
            {Text::tr("Turns points, such as crimes, trees or cases, into a map of events per km²."),
             Smoother::help(),
             Text::tr("Give a <b>study area</b> if you can. It tells empty land apart from "
                      "places where nothing could have been recorded, such as the sea.")},
            Text::tr("raster,surface,ranking,range,monthly,series,crime,cases,trees"),
            &declarePlane,
            &prepareJob<PlaneJob>};
}

} // namespace voronoi
