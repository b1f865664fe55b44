#include "algorithms/algorithms.h"
#include "algorithms/smoother.h"
#include "input/plane_source.h"
#include "output/raster_output.h"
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
    PlaneSource::declareAdvanced(signature);
    Smoother::declareAdvanced(signature);
    RasterOutput::declareOutput(signature);
    EventSource::declareOutputs(signature);
    Smoother::declareOutputs(signature);
}

class PlaneJob : public Job {
public:
    explicit PlaneJob(const Arguments& arguments)
        : smoother_(arguments), pixelSize_(arguments.optionalNumber("PIXEL_SIZE")), source_(arguments),
          output_(arguments, source_.storages()) {}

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

        PlaneSurface surface(space, grid, log.monitor());
        const std::uint32_t thinnings = smoother_.run(surface, outputs, log, 0.1, 0.92);
        const double unit = input.map.metresPerUnit();
        const Grid onMap{
            {grid.topLeft.x / unit, grid.topLeft.y / unit}, grid.pixelSize / unit, grid.columns, grid.rows};
        outputs.insert(output_.write(
            {surface, smoother_.options(), thinnings, onMap, input.map, source_.events().layer().name()},
            context, log));
        return outputs;
    }

private:
    Grid gridOver(const PlaneSource::Input& input) const {
        const Box bounds = input.extent.value_or(boundsOf(input.window));
        const double pixelSize = pixelSize_.value_or(Grid::automaticPixelSize(bounds));
        RasterOutput::checkSize(bounds, pixelSize);
        return Grid::covering(input.extent ? bounds : Grid::aligned(bounds, pixelSize), pixelSize);
    }

    Smoother smoother_;
    std::optional<double> pixelSize_;
    PlaneSource source_;
    RasterOutput output_;
};

} // namespace

Algorithm planeAlgorithm() {
    return {"plane",
            Text::tr("Intensity raster from points"),
            Group::estimate(),
            Text::tr("Maps events per km² as a raster, with no radius to choose."),
            {Text::tr("Turns points, such as crimes, trees or cases, into a map of events per km²."),
             Smoother::help(),
             Text::tr("Give a <b>study area</b> if you can. It tells empty land apart from "
                      "places where nothing could have been recorded, such as the sea.")},
            Text::tr("raster,surface,crime,cases,trees"),
            &declarePlane,
            &prepareJob<PlaneJob>};
}

} // namespace voronoi
