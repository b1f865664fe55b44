#include "oracles/plane_oracle.h"
#include "patterns.h"
#include "plane/default_window.h"
#include "plane/diagram.h"
#include "plane/plane_surface.h"

#include <gtest/gtest.h>

namespace voronoi::test {
namespace {

std::vector<float> estimate(const Points& points, const Region& window, double pixelSize,
                            const SmoothingOptions& options, std::optional<double> perSquareMetres = {}) {
    const PlaneSpace space(points, window);
    PlaneSurface surface(space, Grid::covering(boundsOf(window), pixelSize));
    return rasterOf(surface, options, perSquareMetres);
}

Region moved(Region region, const std::function<Point(Point)>& move) {
    for (Polygon& polygon : region)
        for (Ring& ring : polygon)
            std::transform(ring.begin(), ring.end(), ring.begin(), move);
    return region;
}

Points moved(Points points, const std::function<Point(Point)>& move) {
    for (WeightedPoint& point : points)
        point.location = move(point.location);
    return points;
}

/// Compares the cells' areas and the pixels at p = 1 with brute force.
void expectBruteForce(const Points& points, const Region& window, double pixelSize = 7.3) {
    const PlaneSpace space(points, window);
    const std::vector<Point>& sites = space.sites().locations;
    ASSERT_FALSE(sites.empty());
    const Region local = moved(window, [&](Point p) { return p - space.origin(); });
    Thinning all;
    Sampler(space.events(), {}).draw(0, 1, all);

    Diagram diagram(space.window());
    diagram.build(sites, all.sites, {});
    for (std::uint32_t cell = 0; cell < sites.size(); ++cell)
        ASSERT_NEAR(diagram.area(cell) / bruteCellArea(local, sites, cell), 1, 1e-8) << "cell " << cell;

    const std::vector<float> pixels = estimate(points, window, pixelSize, thinned(1));
    const std::vector<double> expected =
        brutePixelMasses(local, sites, all.masses, Grid::covering(boundsOf(local), pixelSize));
    ASSERT_EQ(pixels.size(), expected.size());
    for (std::size_t i = 0; i < pixels.size(); ++i)
        ASSERT_NEAR(pixels[i] == noData ? 0 : pixels[i], expected[i], 1e-9 + 2e-7 * expected[i])
            << "pixel " << i;
}

Points lattice(double jitter) {
    Random random(1);
    Points points;
    for (int row = 0; row < 10; ++row)
        for (int column = 0; column < 10; ++column)
            points.push_back(
                {Point{5.0 + 10 * column, 5.0 + 10 * row} + random.in({{0, 0}, {1, 1}}) * jitter});
    return points;
}

TEST(PlaneCells, MatchBruteForceOnRandomWindows) {
    for (int seed = 0; seed < 12; ++seed) {
        Random random(static_cast<std::uint64_t>(seed));
        const Region window = random.jaggedWindow(8 + 25 * seed);
        expectBruteForce(
            random.roughened(random.points(20 + 15 * static_cast<std::size_t>(seed), boundsOf(window))),
            window);
    }
}

TEST(PlaneCells, OneEvent) {
    expectBruteForce(eventsAt({{30, 50}}), Random(1).jaggedWindow(40));
}

TEST(PlaneCells, TwoEvents) {
    expectBruteForce(eventsAt({{30, 50}, {117, 40}}), Random(1).jaggedWindow(40));
}

TEST(PlaneCells, AllCollinear) {
    for (const Point step : {Point{3, 0}, Point{0, 3}, Point{3.1, 1.7}}) {
        Points points;
        for (int i = 0; i < 30; ++i)
            points.push_back({Point{4, 5} + step * i});
        expectBruteForce(points, rectangle(square));
    }
}

TEST(PlaneCells, AllCoincident) {
    const Points points(50, {{20, 70}});
    EXPECT_EQ(estimate(points, rectangle(square), 50, thinned(0.2), 1), std::vector<float>(4, 0.005F));
}

TEST(PlaneCells, ExactLattice) {
    expectBruteForce(lattice(0), rectangle(square));
    EXPECT_EQ(estimate(lattice(0), rectangle(square), 5, thinned(1), 1), std::vector<float>(400, 0.01F));
}

TEST(PlaneCells, LatticeJitteredByANanometre) {
    expectBruteForce(lattice(1e-9), rectangle(square));
}

TEST(PlaneCells, HundredsOfEventsWithinAMicrometre) {
    Random random(4);
    for (const Point centre : {Point{41, 43}, Point{50, 50}}) {
        Points points = random.points(300, Box{centre, centre}.grown(5e-7));
        for (const WeightedPoint& point : random.points(20, square))
            points.push_back(point);
        expectBruteForce(points, rectangle(square), 10);
    }
}

TEST(PlaneCells, EventsOnTheBoundary) {
    const Region window = Random(5).jaggedWindow(20);
    Points points;
    for (const Polygon& polygon : window) {
        for (const Ring& ring : polygon) {
            for (std::size_t i = 0; i < ring.size(); ++i) {
                points.push_back({ring[i]});
                points.push_back({between(ring[i], ring[(i + 1) % ring.size()], 0.37)});
            }
        }
    }
    EXPECT_EQ(PlaneSpace(points, window).events().size(), points.size());
    expectBruteForce(points, window);
    expectBruteForce(eventsAt({{0, 0}, {100, 100}, {100, 0}, {0, 40}, {60, 100}}), rectangle(square));
}

TEST(PlaneCells, UtmSizedCoordinates) {
    Random random(6);
    const Region window = moved(random.jaggedWindow(60), [](Point p) {
        return p + Point{612345.678, 9876543.21};
    });
    expectBruteForce(random.points(150, boundsOf(window)), window);
}

TEST(PlaneWindow, EventsInAHoleOrOutsideAreLeftOut) {
    const Region frame{{square.corners(), Box{{40, 40}, {60, 60}}.corners()}};
    const PlaneSpace space(eventsAt({{10, 10}, {50, 50}, {100.001, 50}, {40, 50}}), frame);
    EXPECT_EQ(space.sites().ofInput, (std::vector<std::uint32_t>{0, noSite, noSite, 1}));
}

TEST(PlaneRaster, APixelHoldsTheMeanOverItsPartOfTheWindow) {
    const Region triangle{{{{0, 0}, {2, 0}, {0, 2}}}};
    EXPECT_EQ(estimate(eventsAt({{0.5, 0.5}}), triangle, 1, thinned(1), 1),
              (std::vector<float>{0.5, noData, 0.5, 0.5}));
    EXPECT_EQ(estimate(eventsAt({{0.5, 0.5}}), triangle, 1, thinned(1)),
              (std::vector<float>{0.25, noData, 0.5, 0.25}));
}

TEST(PlaneRaster, SliversOfPixelsHoldTheRightMean) {
    const Region window = rectangle({{0, 0}, {10 + 1e-7, 10 + 1e-7}});
    for (const float pixel : estimate(eventsAt({{3, 4}}), window, 1, thinned(0.5, 200), 1))
        EXPECT_TRUE(pixel == noData || std::abs(pixel - 0.01) < 1e-7) << pixel;
}

TEST(PlaneRaster, KeepsTheTotalWeightAtAnyPixelSize) {
    Random random(7);
    const Region window = random.jaggedWindow(200);
    const Points points = random.roughened(random.points(1500, boundsOf(window)));
    const double total = PlaneSpace(points, window).events().totalWeight();
    for (const double pixelSize : {0.3, 1.0, 17.0, 500.0, 1e6})
        EXPECT_NEAR(sumOf(estimate(points, window, pixelSize, thinned(0.2))) / total, 1, 1e-7) << pixelSize;
}

TEST(PlaneRaster, IsIdenticalForAnyThreadCountAndRowOrder) {
    Random random(8);
    const Region window = random.jaggedWindow(50);
    const Points points = random.roughened(random.points(800, boundsOf(window)));
    const std::vector<float> expected = estimate(points, window, 1, thinned(0.3));
    EXPECT_EQ(estimate(points, window, 1, thinned(0.3, 20, 2)), expected);
    EXPECT_EQ(estimate(random.shuffled(points), window, 1, thinned(0.3, 20, 5)), expected);
}

TEST(PlaneRaster, IsIdenticalWhenThreadsShareOneCanvas) {
    const Points points = Random(9).points(200, square);
    EXPECT_EQ(estimate(points, rectangle(square), 0.05, thinned(0.25, 12, 12)),
              estimate(points, rectangle(square), 0.05, thinned(0.25, 12, 1)));
}

TEST(PlaneRaster, FaintAndDenseCellsSideBySideLeaveNoResidue) {
    // The heavy cells are too dense for the batch painter, so they share borders with cells that it paints.
    Random random(14);
    Points points = random.points(400, square);
    for (WeightedPoint& point : points)
        point.weight = random.below(40) == 0 ? 1 : 1e-4;
    expectBruteForce(points, rectangle(square), 2.5);
}

TEST(PlaneRaster, MovesWithItsInput) {
    Random random(10);
    const Region window = random.jaggedWindow(30);
    const Points points = random.points(300, boundsOf(window));
    const auto shift = [](Point p) { return p + Point{500000, 5000000}; };
    const std::vector<float> here = estimate(points, window, 4, thinned(0.2));
    const std::vector<float> there = estimate(moved(points, shift), moved(window, shift), 4, thinned(0.2));
    ASSERT_EQ(here.size(), there.size());
    for (std::size_t i = 0; i < here.size(); ++i)
        ASSERT_NEAR(here[i], there[i], 1e-6);
}

TEST(PlaneRaster, TurnsWithItsInput) {
    const Points points = Random(11).points(200, square);
    const auto turn = [](Point p) { return Point{100 - p.y, p.x}; };
    const std::vector<float> upright = estimate(points, rectangle(square), 10, thinned(1));
    const std::vector<float> turned = estimate(moved(points, turn), rectangle(square), 10, thinned(1));
    for (std::size_t row = 0; row < 10; ++row)
        for (std::size_t column = 0; column < 10; ++column)
            ASSERT_NEAR(upright[10 * row + column], turned[10 * (9 - column) + row], 1e-6);
}

TEST(DefaultWindow, IsTheHullEnlargedByTheRipleyRassonFactor) {
    Points points = Random(12).points(12, square);
    for (const Point corner : square.corners())
        points.push_back({corner});
    const Region window = ripleyRassonWindow(points);
    EXPECT_NEAR(std::abs(signedArea(window[0][0])), 10000 / (1 - 4.0 / 16), 1e-8);
    EXPECT_NEAR(norm(boundsOf(window).centre() - square.centre()), 0, 1e-12);
}

TEST(DefaultWindow, IsEmptyIfTheEventsSpanNoArea) {
    EXPECT_TRUE(ripleyRassonWindow(eventsAt({{1, 2}})).empty());
    EXPECT_TRUE(ripleyRassonWindow(eventsAt({{1, 2}, {1, 2}, {3, 4}})).empty());
    EXPECT_TRUE(
        ripleyRassonWindow(eventsAt({{500000.1, 5e6 + 0.3}, {500000.2, 5e6 + 0.6}, {500000.7, 5e6 + 2.1}}))
            .empty());
}

TEST(DefaultWindow, AFewFarEventsAreNoticed) {
    Points points = Random(13).points(100, square);
    EXPECT_FALSE(findFarOutliers(points));
    points.push_back({{5000, 300}});
    EXPECT_EQ(findFarOutliers(points).value_or(FarOutliers{}).count, 1U);
    for (int copy = 1; copy < 30; ++copy)
        points.push_back({{5000 + 0.01 * copy, 300}});
    EXPECT_EQ(findFarOutliers(points).value_or(FarOutliers{}).count, 30U);
}

} // namespace
} // namespace voronoi::test
