#include "input/plane_exposure.h"

#include "geometry/overlay.h"
#include "geometry/resampling.h"
#include "host/compat.h"
#include "input/polygons.h"
#include "input/weight_reader.h"

namespace voronoi {
namespace {

class ExposurePolygons : public PlaneExposure {
public:
    ExposurePolygons(Layer layer, QString field)
        : PlaneExposure(layer.title(), layer.crs()), layer_(std::move(layer)), field_(std::move(field)) {}

private:
    struct Counts {
        std::size_t empty = 0;
        std::size_t zero = 0;
        std::size_t withoutArea = 0;
        std::size_t repaired = 0;
        std::size_t unusableVertices = 0;
        double total = 0;
    };

    Patches readNear(const Box& nearby, const Conversion& toMap, const Log& log) const override {
        layer_.logGuesses(log);
        WeightReader reader(layer_, layer_.fields().names(), field_, WeightReader::Quantity::Exposure);
        Patches patches;
        Counts counts;
        bool hasPolygons = false;
        const auto take = [&](const QgsFeature& feature) {
            const std::optional<double> count = reader.weightOf(feature);
            Region region = polygonsOf(feature, counts.unusableVertices);
            hasPolygons = hasPolygons || !region.empty();
            counts.total += count.value_or(0);
            if (!region.empty() && !boundsOf(region).meets(nearby))
                return true;
            if (!count)
                ++counts.empty;
            else if (*count == 0)
                ++counts.zero;
            else if (!patches.add(onMap(std::move(region), toMap, counts), *count))
                ++counts.withoutArea;
            return true;
        };
        const std::size_t features = layer_.read(QList<int>{reader.column()}, take, log.monitor());
        if (!hasPolygons)
            throw layer_.lacks(Text::tr("polygons"), features,
                               Text::tr("Choose polygons as the exposure, or give points as the BASELINE."));
        describe(counts, log);
        return patches;
    }

    /// Empty if it encloses no area, or has no place on the map.
    Region onMap(Region region, const Conversion& toMap, Counts& counts) const {
        if (!toMap.onlyScales())
            region = densified(region, crs().straightStep());
        for (Polygon& polygon : region) {
            for (Ring& ring : polygon) {
                ring = toMap(std::move(ring));
                if (!std::all_of(ring.begin(), ring.end(), isUsable))
                    return {};
            }
        }
        if (region.empty())
            return region;
        UnitedRegion united = repairAndUnite(std::move(region));
        counts.repaired += united.repairedPolygons;
        return std::move(united.region);
    }

    void describe(const Counts& counts, const Log& log) const {
        const auto warn = [&](const QString& message, std::size_t count) {
            if (count > 0)
                log.warn(message.arg(formatCount(count)));
        };
        log.info(Text::tr("Exposure in the whole layer: %1.").arg(formatNumber(counts.total, 7)));
        warn(Text::tr("Exposure polygons left out because their count is empty (NULL): %1."), counts.empty);
        warn(Text::tr("Exposure polygons left out because their count is zero: %1."), counts.zero);
        warn(Text::tr(
                 "Exposure features left out, with their counts, because they have no area on the map: %1."),
             counts.withoutArea);
        warn(Text::tr("Invalid exposure polygons repaired: %1."), counts.repaired);
        warn(Text::tr("Exposure vertices dropped because they are not finite: %1."), counts.unusableVertices);
    }

    Layer layer_;
    QString field_;
};

} // namespace

Patches PlaneExposure::read(const Box& window, const Crs& map, const Locator& locator, const Log& log) const {
    constexpr int steps = 32;
    std::vector<Point> lattice;
    for (int row = 0; row <= steps; ++row)
        for (int column = 0; column <= steps; ++column)
            lattice.push_back(
                (window.low + Point{window.width() * column, window.height() * row} * (1.0 / steps)) *
                (1 / map.metresPerUnit()));
    Box nearby;
    for (const Point point : locator.conversion(map, crs_)(std::move(lattice)))
        if (isUsable(point))
            nearby.add(point);

    Patches patches;
    if (!nearby.isEmpty())
        patches =
            readNear(nearby.grown(nearby.longerSide() / steps), locator.conversionToMetres(crs_, map), log);
    if (!patches.bounds().meets(window))
        throw UserError(Text::tr("The exposure %1 has no count above 0 in the area studied. Check that the "
                                 "layers overlap on the map, and that each has the right CRS.")
                            .arg(title_));
    return patches;
}

std::unique_ptr<PlaneExposure> openExposurePolygons(const Arguments& arguments, const QString& field) {
    return std::make_unique<ExposurePolygons>(Layer(arguments, "EXPOSURE"), field);
}

} // namespace voronoi
