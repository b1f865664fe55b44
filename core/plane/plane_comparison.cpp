#include "plane/plane_comparison.h"

#include "plane/plane_places.h"
#include "plane/tile_blending.h"

namespace voronoi {
namespace {

// An exposure is cut into about this many squares for each tile, over the box around it.
constexpr double squaresPerTile = 64;

/// The pixel at `point`, or else the nearest within `reach` pixels that has something in `amounts`.
std::optional<std::size_t> filledPixelNear(Point point, const Grid& grid, const std::vector<double>& amounts,
                                           int reach = 1) {
    const auto step = [&](double offset, int count) {
        return static_cast<int>(std::clamp(offset / grid.pixelSize, 0.0, count - 1.0));
    };
    const int column = step(point.x - grid.topLeft.x, grid.columns);
    const int row = step(grid.topLeft.y - point.y, grid.rows);
    const auto index = [&](int r, int c) {
        return static_cast<std::size_t>(r) * static_cast<std::size_t>(grid.columns) +
               static_cast<std::size_t>(c);
    };
    if (amounts[index(row, column)] > 0)
        return index(row, column);
    std::optional<std::size_t> best;
    const auto distance = [&](std::size_t pixel) { return squaredNorm(grid.centreOf(pixel) - point); };
    for (int r = std::max(row - reach, 0); r <= std::min(row + reach, grid.rows - 1); ++r)
        for (int c = std::max(column - reach, 0); c <= std::min(column + reach, grid.columns - 1); ++c)
            if (amounts[index(r, c)] > 0 && (!best || distance(index(r, c)) < distance(*best)))
                best = index(r, c);
    return best;
}

/// Draws a comparison on the pixels that have something in `ground`.
class RiskPainter {
public:
    RiskPainter(const PlaneSpace& space, const Grid& grid) : space_(space), grid_(grid) {
        grid_.topLeft = grid.topLeft - space.origin();
    }

    /// Relative to the space's origin.
    const Grid& grid() const { return grid_; }

    RiskMap paint(Comparison comparison, const PlanePlaces& places, const std::vector<double>& ground,
                  const SamplingOptions& options, const Monitor& monitor) const {
        RiskMap map(std::move(comparison), ground.size());
        const Comparison& tiles = map.comparison;
        map.risk = blendTiles(places.locationsOf(tiles.centres), tiles.risk, grid_, options, monitor);
        NearestSeed nearest(places.locations(), tiles.centres, grid_.bounds(), monitor);
        const bool flagsAny = tiles.verdicts[tiles.strongest].sign != 0;
        for (std::size_t pixel = 0; pixel < ground.size(); ++pixel) {
            monitor.checkpoint(pixel);
            if (ground[pixel] == 0)
                map.risk[pixel] = std::numeric_limits<float>::quiet_NaN();
            else if (flagsAny)
                map.flag(pixel, nearest.to(grid_.centreOf(pixel)));
        }
        const Point strongest = places.locations()[tiles.centres[tiles.strongest]];
        std::optional<std::size_t> pixel;
        for (int reach = 1; !pixel && reach / 2 < std::max(grid_.columns, grid_.rows); reach *= 2)
            pixel = filledPixelNear(strongest, grid_, ground, reach);
        map.flagStrongest(pixel.value_or(0));
        return map;
    }

    void count(const Events& events, const std::vector<double>& ground, std::vector<double>& counts) const {
        for (std::size_t event = 0; event < events.size(); ++event)
            if (const auto pixel =
                    filledPixelNear(space_.sites().locations[events.site[event]], grid_, ground))
                counts[*pixel] += events.weight[event];
    }

private:
    const PlaneSpace& space_;
    Grid grid_;
};

std::vector<double> exposureOn(const Grid& grid, const PlaneSpace& space, const Patches* exposure,
                               const Monitor& monitor) {
    return exposure != nullptr ? exposure->countsOn(grid, space.window(), space.origin(), monitor)
                               : areasOn(grid, space.window(), monitor);
}

/// An exposure as the small squares that hold some of it.
struct ExposureSquares {
    std::vector<Point> centres;
    std::vector<double> amounts;
    /// `noSite` where there is no exposure.
    std::vector<std::uint32_t> squareOfSite;
    /// Of the window, in no square with exposure.
    double emptyShare = 0;
};

ExposureSquares cutIntoSquares(const PlaneSpace& space, const Patches* exposure, std::size_t tiles,
                               const Monitor& monitor) {
    Box box = space.window().bounds();
    if (exposure != nullptr) {
        const Box own = exposure->bounds().moved(space.origin() * -1);
        box = {{std::max(box.low.x, own.low.x), std::max(box.low.y, own.low.y)},
               {std::min(box.high.x, own.high.x), std::min(box.high.y, own.high.y)}};
    }
    if (!(box.width() > 0 && box.height() > 0))
        throw Error(Problem::NothingToCompare);
    const double wanted = squaresPerTile * static_cast<double>(tiles);
    const Grid grid = Grid::covering(
        box, std::max(std::sqrt(box.width() * box.height() / wanted), box.longerSide() / wanted));
    const std::vector<double> amounts = exposureOn(grid, space, exposure, monitor);

    std::vector<WeightedPoint> squares(amounts.size());
    for (std::size_t square = 0; square < amounts.size(); ++square) {
        const Point centre = grid.centreOf(square);
        squares[square] = {{std::min(centre.x, box.high.x), std::max(centre.y, box.low.y)}, amounts[square]};
        if (amounts[square] == 0)
            leaveOut(squares[square]);
    }
    Sites ordered = groupIntoSites(std::move(squares), monitor);

    const std::vector<Point>& sites = space.sites().locations;
    const std::vector<bool> isCovered = exposure != nullptr ? exposure->cover(sites, space.origin(), monitor)
                                                            : std::vector(sites.size(), true);
    std::vector<std::uint32_t> squareOfSite(sites.size(), noSite);
    for (std::size_t site = 0; site < sites.size(); ++site)
        if (const auto square = filledPixelNear(sites[site], grid, amounts); square && isCovered[site])
            squareOfSite[site] = ordered.ofInput[*square];

    const std::vector<double> areas = areasOn(grid, space.window(), monitor);
    double emptyShare = 1;
    for (std::size_t square = 0; square < areas.size(); ++square)
        emptyShare -= amounts[square] > 0 ? areas[square] / space.window().area() : 0;
    return {std::move(ordered.locations), std::move(ordered.events.weight), std::move(squareOfSite),
            emptyShare > 1e-5 ? emptyShare : 0};
}

} // namespace

RiskMap compareInPlane(const PlaneSpace& space, const Events& events, const Events& controls,
                       const Grid& grid, const ComparisonOptions& options, const Monitor& monitor) {
    const PlanePlaces places(space.sites().locations, space.window().bounds());
    Comparison comparison = compareWithPoints(places, places.locations().size(), events, controls, options,
                                              monitor.stage(0, 0.8));
    const RiskPainter painter(space, grid);
    const std::vector<double> ground = areasOn(painter.grid(), space.window(), monitor);
    RiskMap map = painter.paint(std::move(comparison), places, ground, options, monitor.stage(0.8, 1));
    painter.count(events, ground, map.observed);
    painter.count(controls, ground, map.baseline);
    return map;
}

RiskMap compareInPlane(const PlaneSpace& space, const Patches* exposure, const Grid& grid,
                       const ComparisonOptions& options, const Monitor& monitor) {
    ExposureSquares squares =
        cutIntoSquares(space, exposure, options.tilesInExposure(space.events().size()), monitor);
    const PlanePlaces places(std::move(squares.centres), space.window().bounds());
    const Events events = eventsWithPlace(space.events(), squares.squareOfSite);
    Comparison comparison = compareWithExposure(places, squares.amounts, events, squares.squareOfSite,
                                                options, monitor.stage(0, 0.8));
    const RiskPainter painter(space, grid);
    std::vector<double> ground = exposureOn(painter.grid(), space, exposure, monitor);
    RiskMap map = painter.paint(std::move(comparison), places, ground, options, monitor.stage(0.8, 1));
    painter.count(events, ground, map.observed);
    if (exposure != nullptr)
        map.shareWithoutBaseline = squares.emptyShare;
    map.baseline = std::move(ground);
    map.eventsWithoutExposure = space.events().size() - events.size();
    return map;
}

} // namespace voronoi
