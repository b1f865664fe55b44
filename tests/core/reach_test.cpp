#include "estimate/cross_validation.h"
#include "networks.h"
#include "oracles/sampled_space.h"
#include "plane/plane_surface.h"
#include "sphere/chart.h"
#include "sphere/sphere_surface.h"

namespace voronoi::test {
namespace {

SmoothingOptions limited(double retention, std::uint32_t thinnings = 12) {
    SmoothingOptions options = thinned(retention, thinnings, 2);
    options.reach.kind = Reach::Kind::Limited;
    return options;
}

template <class Place, class Distance>
std::vector<double> distancesFrom(Place from, const std::vector<Place>& sites, Distance distance) {
    std::vector<double> result(sites.size());
    std::transform(sites.begin(), sites.end(), result.begin(),
                   [&](Place site) { return distance(from, site); });
    return result;
}

template <class Visit>
void forEachThinning(const Space& space, const SmoothingOptions& options, Visit visit) {
    const Sampler sampler(space.events(), options);
    Thinning thinning;
    for (std::uint32_t step = 0; step < options.thinnings; ++step) {
        sampler.draw(step, options.retentions[0], thinning);
        visit(thinning);
    }
}

/// The share of the mass that lies in other bins than by brute force.
template <class Value>
double misplacedShare(const std::vector<Value>& actual, const Space& space, const SampledSpace& oracle,
                      const SmoothingOptions& options) {
    std::vector<double> expected(actual.size());
    forEachThinning(space, options, [&](const Thinning& thinning) { oracle.addLimited(thinning, expected); });
    double misplaced = 0;
    for (std::size_t bin = 0; bin < actual.size(); ++bin)
        misplaced += std::abs(std::max<double>(actual[bin], 0) - expected[bin] / options.thinnings) / 2;
    return misplaced / space.events().totalWeight();
}

void expectLeaveOneOutAgrees(const ScorableSpace& space, const SampledSpace& oracle, double tolerance) {
    for (const double retention : {0.5, 1.0}) {
        const SmoothingOptions options = limited(retention, 6);
        const std::vector<double> actual = estimateLeavingOneOut(space, retention, options).atSite;
        for (std::uint32_t site = 0; site < actual.size(); ++site) {
            double expected = 0;
            forEachThinning(space, options, [&](const Thinning& thinning) {
                expected += oracle.limitedWithout(thinning, site) / options.thinnings;
            });
            EXPECT_NEAR(actual[site], expected, tolerance * expected) << site << " at " << retention;
        }
    }
}

/// Every other site is kept, and the rest are located among them.
void expectCellsAgree(const Space& space, const SampledSpace& oracle, double firstReach, double tolerance) {
    Thinning kept;
    std::vector<std::uint32_t> all(space.events().siteCount());
    std::iota(all.begin(), all.end(), 0);
    std::copy_if(all.begin(), all.end(), std::back_inserter(kept.sites),
                 [](std::uint32_t site) { return site % 2 == 0; });
    const std::unique_ptr<Cells> cells = space.cells();
    cells->build(kept.sites, {});

    std::vector<Cells::Place> places(all.size());
    cells->locate(all, places, {});
    for (const std::uint32_t site : all) {
        double nearest = unlimited;
        for (const std::uint32_t other : kept.sites)
            nearest = std::min(nearest, oracle.distances[site][other]);
        EXPECT_NEAR(1 / (1 + places[site].distance), 1 / (1 + nearest), 1e-9) << site;
    }

    std::vector<Cells::Sizes> sizes(kept.sites.size());
    cells->measure(std::span(all).first(sizes.size()), std::vector(sizes.size(), firstReach), sizes, {});
    for (std::size_t cell = 0; cell < sizes.size(); ++cell) {
        for (const std::size_t level : {0U, 1U, 2U, 9U}) {
            const double expected =
                oracle.size(kept, cell, level == 9 ? unlimited : firstReach * (1U << level));
            EXPECT_NEAR(sizes[cell][level], expected, tolerance * expected) << cell << " at " << level;
        }
    }
}

/// A square with a notch cut from one corner.
class ReachInPlane : public testing::Test {
protected:
    ReachInPlane() {
        const auto distance = [](Point a, Point b) { return norm(a - b); };
        const std::vector<Point>& sites = space.sites().locations;
        for (const Point site : sites)
            oracle.distances.push_back(distancesFrom(site, sites, distance));
        for (std::size_t row = 0; row < 160; ++row)
            for (std::size_t column = 0; column < 160; ++column)
                if (const Point at{(column + 0.5) * 0.625, 100 - (row + 0.5) * 0.625}; at.x < 60 || at.y < 50)
                    oracle.samples.push_back(
                        {row / 16 * 10 + column / 16, 0.625 * 0.625, distancesFrom(at, sites, distance)});
    }

    PlaneSpace space{
        eventsAt({{31, 22}, {38, 29}, {52, 47}, {57, 58}, {66, 41}, {20, 71}, {12, 77}, {91, 8}, {44, 20}}),
        {{{{0, 0}, {100, 0}, {100, 50}, {60, 50}, {60, 100}, {0, 100}}}}};
    SampledSpace oracle;
};

TEST_F(ReachInPlane, PixelsAgreeWithBruteForce) {
    PlaneSurface surface(space, Grid::covering(square, 10));
    for (const double retention : {0.5, 1.0}) {
        const std::vector<float> pixels = rasterOf(surface, limited(retention));
        EXPECT_NEAR(sumOf(pixels), 9, 1e-5);
        EXPECT_LT(misplacedShare(pixels, space, oracle, limited(retention)), 0.005);
    }
    EXPECT_GT(misplacedShare(rasterOf(surface, thinned(1)), space, oracle, limited(1)), 0.05);
}

TEST_F(ReachInPlane, LeavingOneOutAgreesWithBruteForce) {
    expectLeaveOneOutAgrees(space, oracle, 0.02);
}

TEST_F(ReachInPlane, CellsAgreeWithBruteForce) {
    expectCellsAgree(space, oracle, 9, 0.02);
}

class ReachOnNetwork : public testing::TestWithParam<std::uint64_t> {
protected:
    ReachOnNetwork() {
        Points points;
        for (const NetworkOracle::Place place : places)
            points.push_back({graph.locationOf(place)});
        space.emplace(points, graph.lines(), exactJoins());
        std::vector<NetworkOracle::Place> sites(places.size());
        for (std::size_t input = 0; input < places.size(); ++input)
            sites[space->snapped().siteOfInput[input]] = places[input];
        const auto distance = [&](NetworkOracle::Place a, NetworkOracle::Place b) {
            return graph.distance(a, b);
        };
        for (const NetworkOracle::Place site : sites)
            oracle.distances.push_back(distancesFrom(site, sites, distance));
        for (std::size_t edge = 0; edge < graph.edgeCount(); ++edge)
            for (int step = 0; step < 500; ++step)
                oracle.samples.push_back(
                    {edge, norm(graph.locationOf({edge, 1}) - graph.locationOf({edge, 0})) / 500,
                     distancesFrom(NetworkOracle::Place{edge, (step + 0.5) / 500}, sites, distance)});
    }

    Random random{GetParam()};
    NetworkOracle graph = randomGraph(random, 12, 10 + 2 * GetParam());
    std::vector<NetworkOracle::Place> places = randomPlaces(random, graph, 9);
    std::optional<NetworkSpace> space;
    SampledSpace oracle;
};

TEST_P(ReachOnNetwork, AgreesWithBruteForce) {
    const Lines lines = graph.lines();
    NetworkSurface surface(*space, 7);
    const std::vector<double> expected = surface.expected(smooth(surface, limited(0.5)).thinnings);
    std::vector<double> perLine(graph.edgeCount());
    for (std::size_t i = 0; i < expected.size(); ++i)
        perLine[lines.lineOf(surface.segments()[i].start.vertex)] += expected[i];
    EXPECT_NEAR(std::accumulate(perLine.begin(), perLine.end(), 0.0), 9, 1e-9);
    EXPECT_LT(misplacedShare(perLine, *space, oracle, limited(0.5)), 0.002);
    expectLeaveOneOutAgrees(*space, oracle, 0.02);
    expectCellsAgree(*space, oracle, 15, 0.01);
}

INSTANTIATE_TEST_SUITE_P(Graphs, ReachOnNetwork, testing::Values(1, 2, 3));

/// The events straddle 180 degrees, and their reaches run from a few degrees to beyond a hemisphere.
TEST(ReachOnSphere, AgreesWithBruteForce) {
    for (const Box& window : {wholeGlobe, Box{{-180, -30}, {180, 90}}}) {
        const SphereSpace space(
            eventsAt({{170, 10}, {-172, 18}, {179, -9}, {-150, 40}, {100, 77}, {155, 25}}),
            rectangle(window));
        const auto distance = [](Point a, Point b) {
            const auto haversine = [](double degrees) {
                return std::pow(std::sin(degrees / degreesPerRadian / 2), 2);
            };
            const double cosines = std::cos(a.y / degreesPerRadian) * std::cos(b.y / degreesPerRadian);
            return 2 * earthRadius *
                   std::asin(std::sqrt(haversine(a.y - b.y) + cosines * haversine(a.x - b.x)));
        };
        SampledSpace oracle;
        const std::vector<Point>& sites = space.sites().locations;
        for (const Point site : sites)
            oracle.distances.push_back(distancesFrom(site, sites, distance));
        for (std::size_t row = 0; row < static_cast<std::size_t>(window.height() / 1.5); ++row) {
            for (std::size_t column = 0; column < 240; ++column) {
                const Point at{(column + 0.5) * 1.5 - 180, 90 - (row + 0.5) * 1.5};
                const double size =
                    std::pow(1.5 * earthRadius / degreesPerRadian, 2) * std::cos(at.y / degreesPerRadian);
                oracle.samples.push_back(
                    {row / 10 * 24 + column / 10, size, distancesFrom(at, sites, distance)});
            }
        }

        SphereSurface surface(space, globeGrid(window, 15));
        const std::vector<float> pixels = rasterOf(surface, limited(0.5));
        EXPECT_NEAR(sumOf(pixels), 6, 1e-5);
        EXPECT_LT(misplacedShare(pixels, space, oracle, limited(0.5)), 0.01);
        expectCellsAgree(space, oracle, 2.8e6, 0.02);
    }
}

TEST(Reach, EachThinningTakesItsOwnStratum) {
    const PlaneSpace space(eventsAt({{5, 5}}), rectangle(square));
    std::vector<double> drawn;
    forEachThinning(space, limited(0.5, 5), [&](const Thinning& thinning) { drawn.push_back(thinning.u); });
    std::sort(drawn.begin(), drawn.end());
    EXPECT_TRUE(areClose(drawn, {0.1, 0.3, 0.5, 0.7, 0.9}));
}

TEST(Reach, MassIsKeptInAJaggedWindowWithTinyClusters) {
    Random random(4);
    Points points = random.roughened(random.points(150, {{0, 0}, {130, 100}}));
    for (const double size : {1e-3, 1e-9})
        for (const WeightedPoint& point : random.points(5, {{50, 70}, {50 + size, 70 + size}}))
            points.push_back(point);
    const PlaneSpace space(points, random.jaggedWindow(300));
    PlaneSurface surface(space, Grid::covering({{0, 0}, {130, 100}}, 1));
    EXPECT_NEAR(sumOf(rasterOf(surface, limited(0.25, 20))), space.events().totalWeight(), 1e-4);
}

} // namespace
} // namespace voronoi::test
