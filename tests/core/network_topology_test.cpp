#include "networks.h"

namespace voronoi::test {
namespace {

struct Topology {
    std::size_t components;
    double length;
};

testing::AssertionResult gives(const Polylines& polylines, Topology expected,
                               const NetworkOptions& options = {}) {
    const NetworkSpace space({}, linesOf(polylines), options);
    const Topology actual{space.graph().componentCount(), space.summary().length};
    if (actual.components == expected.components && std::abs(actual.length - expected.length) < 1e-6)
        return testing::AssertionSuccess();
    return testing::AssertionFailure() << actual.components << " components of length " << actual.length;
}

NetworkOptions tolerating(double tolerance) {
    NetworkOptions options;
    options.tolerance = tolerance;
    return options;
}

NetworkOptions within(const Region& window) {
    NetworkOptions options;
    options.window = window;
    return options;
}

TEST(Topology, LinesJoinAtASharedInteriorVertex) {
    EXPECT_TRUE(gives({{{-10, 0}, {0, 0}, {10, 0}}, {{0, -10}, {0, 0}, {0, 10}}}, {1, 40}));
}

TEST(Topology, InteriorVerticesWithinTheToleranceAreShared) {
    EXPECT_TRUE(gives({{{-10, 0}, {0.03, 0}, {10, 0}}, {{0, -10}, {0, 0.03}, {0, 10}}}, {1, 40}));
}

TEST(Topology, ALineEndingOnAnotherJoinsIt) {
    const Polylines tee{{{0, 0}, {100, 0}}, {{30, 0}, {30, 50}}};
    EXPECT_TRUE(gives(tee, {1, 150}, exactJoins()));
    // The cells meet 40 m from each event: at x = 50, so the first has 50 + 50 m and the second 50 m.
    EXPECT_TRUE(areClose(countsPerLine(linesOf(tee), eventsAt({{30, 20}, {90, 0}})), {1.5, 0.5}));
}

TEST(Topology, AGapJoinsOnlyWithinTheToleranceAndAddsNoLength) {
    EXPECT_TRUE(gives({{{0, 0}, {100, 0}}, {{30, 0.1}, {30, 50}}}, {1, 149.9}));
    EXPECT_TRUE(gives({{{0, 0}, {100, 0}}, {{30, 0.11}, {30, 50}}}, {2, 149.89}));
    EXPECT_TRUE(gives({{{0, 0}, {100, 0}}, {{102, 0}, {200, 0}}}, {1, 198}, tolerating(3)));
}

TEST(Topology, AWideToleranceKeepsTheJunctionsThatANarrowOneFinds) {
    const Lines crescent = linesOf({{{0, 0}, {100, 0}}, {{40, 0}, {40, 2}, {42, 2}, {42, 0}}});
    EXPECT_EQ(NetworkSpace({}, crescent, tolerating(5)).summary().joins, 2U);
}

TEST(Topology, AnOvershootJoinsAndKeepsItsLength) {
    EXPECT_TRUE(gives({{{0, 0}, {100, 0}}, {{30, -0.05}, {30, 50}}}, {1, 150.05}));
}

TEST(Topology, ALineEndingOnItselfClosesALoop) {
    const Lines lasso = linesOf({{{0, 0}, {20, 0}, {20, 10}, {10, 10}, {10, 0}}});
    const NetworkSpace space(eventsAt({{0, 0}}), lasso, {});
    EXPECT_EQ(space.summary().joins, 1U);
    EXPECT_EQ(space.graph().edges().size(), 2U);
}

TEST(Topology, ABridgeStaysABridgeUnlessCrossingsJoin) {
    NetworkOptions crossings;
    crossings.junctions = Junctions::WhereLinesCross;
    for (const Polylines& lines : {Polylines{{{-10, 0}, {10, 0}}, {{0, -10}, {0, 10}}},
                                   Polylines{{{-10, 0}, {0, 0}, {10, 0}}, {{0, -10}, {0, 10}}}}) {
        EXPECT_TRUE(gives(lines, {2, 40}));
        EXPECT_TRUE(gives(lines, {1, 40}, crossings));
    }
}

TEST(Topology, ADenselyDrawnBridgeStaysABridgeAtAnyTolerance) {
    for (const double step : {0.125, 1.0, 10.0}) {
        Polylines lines(2);
        for (int i = -20; i <= 20; ++i) {
            lines[0].push_back({step * (i + 0.3), 0});
            lines[1].push_back({0, step * (i - 0.2)});
        }
        EXPECT_TRUE(gives(lines, {2, 80 * step}, tolerating(step))) << step;
    }
}

TEST(Topology, ARingIsSharedBothWaysRound) {
    const Lines ring = linesOf({{{0, 0}, {10, 0}, {10, 10}, {0, 10}, {0, 0}}});
    EXPECT_TRUE(gives({ring.vertices}, {1, 40}));
    const NetworkSpace space({{{3, 0}, 1}, {{7, 0}, 3}}, ring, {});
    NetworkSurface surface(space, 10);
    // The cells meet at (5, 0) and (5, 10), and are 20 m each.
    EXPECT_TRUE(areClose(surface.expected(smooth(surface, thinned(1)).thinnings), {1, 1.5, 1, 0.5}));
}

TEST(Topology, ASelfLoopBelongsToTheEventNearestItsJunction) {
    const Polylines lines{{{-20, 0}, {0, 0}}, {{0, 0}, {10, 0}, {10, 10}, {0, 10}, {0, 0}}};
    EXPECT_TRUE(areClose(countsPerLine(linesOf(lines), eventsAt({{-5, 0}})), {20.0 / 60, 40.0 / 60}));
}

TEST(Topology, ParallelEdgesAreBothKept) {
    const Polylines lines{{{0, 0}, {8, 0}}, {{0, 0}, {4, 3}, {8, 0}}};
    EXPECT_TRUE(areClose(countsPerLine(linesOf(lines), eventsAt({{0, 0}, {8, 0}})), {8.0 / 9, 10.0 / 9}));
}

TEST(Topology, ZeroLengthLinesAndRepeatedVerticesAreDropped) {
    const Polylines lines{{{5, 5}, {5, 5}}, {{7, 7}}, {}, {{0, 0}, {0, 0}, {10, 0}, {10, 0}}};
    EXPECT_TRUE(gives(lines, {1, 10}));
    EXPECT_EQ(NetworkSpace({}, linesOf(lines), {}).summary().emptyLines, 3U);
    EXPECT_EQ(problemOf([] { NetworkSpace({}, linesOf({{{5, 5}, {5, 5}}}), {}); }), Problem::EmptyNetwork);
}

TEST(Topology, LinesShorterThanTheToleranceAreNotCollapsed) {
    Polylines chain;
    for (int i = 0; i < 100; ++i)
        chain.push_back({{0.01 * i, 0}, {0.01 * (i + 1), 0}});
    EXPECT_EQ(NetworkSpace({}, linesOf(chain), {}).summary().joins, 0U);
    const std::vector<double> counts = countsPerLine(linesOf(chain), eventsAt({{0.1, 0}, {0.3, 0}}));
    EXPECT_NEAR(counts.front(), 0.01 / 0.2, 1e-9);
    EXPECT_NEAR(counts.back(), 0.01 / 0.8, 1e-9);
}

TEST(Topology, AWideToleranceCutsNoCornerOfADenselyDrawnLine) {
    std::vector<Point> arc;
    arc.reserve(200);
    for (int i = 0; i < 200; ++i)
        arc.push_back(Point{std::cos(0.02 * i), std::sin(0.02 * i)} * 20);
    EXPECT_EQ(NetworkSpace({}, linesOf({arc}), tolerating(5)).summary().joins, 0U);
}

TEST(Duplicates, AWholeLineInEitherDirectionCountsOnce) {
    const std::vector<Point> line{{0, 0}, {30, 40}, {30, 90}};
    EXPECT_TRUE(gives({line, line, {line.rbegin(), line.rend()}}, {1, 100}));
    EXPECT_TRUE(areClose(countsPerLine(linesOf({line, line}), eventsAt({{3, 4}})), {1, 0}));
}

TEST(Duplicates, APartialOverlapWithOtherVerticesCountsOnce) {
    EXPECT_TRUE(gives({{{0, 0}, {30, 40}}, {{60, 80}, {18, 24}}}, {1, 100}, exactJoins()));
    EXPECT_TRUE(gives({{{18, 24}, {30, 40}}, {{0, 0}, {21, 28}, {60, 80}}}, {1, 100}));
}

TEST(Duplicates, ALineThatDoublesBackCountsOnce) {
    EXPECT_TRUE(gives({{{0, 0}, {100, 0}, {40, 0}, {40, 30}}}, {1, 130}));
}

TEST(Duplicates, ACopyOffsetByCentimetresCountsOnce) {
    EXPECT_TRUE(
        gives({{{0, 0}, {50, 0}, {50, 50}}, {{0.02, -0.02}, {50.02, -0.02}, {50.02, 49.98}}}, {1, 100}));
}

TEST(Duplicates, AStreetThatMetOnlyTheRemovedCopyStaysJoined) {
    EXPECT_TRUE(
        gives({{{0, 0}, {100, 0}}, {{0, 0}, {50, 0}, {100, 0}}, {{50, -10}, {50, 0}, {50, 10}}}, {1, 120}));
}

TEST(Duplicates, AStreetThatEndsNearEitherCopyJoinsInAnyOrder) {
    const std::vector<Point> south{{-100, 0}, {100, 0}};
    const std::vector<Point> north{{-100, 0.08}, {100, 0.08}};
    for (const auto& [first, second] : {std::pair{south, north}, std::pair{north, south}}) {
        EXPECT_TRUE(gives({first, second, {{0, 0.17}, {0, 100.17}}}, {1, 300}));
        EXPECT_TRUE(gives({first, second, {{0, 0.19}, {0, 100.19}}}, {2, 300}));
        EXPECT_TRUE(gives({first, second, {{0, -0.11}, {0, -100.11}}}, {2, 300}));
        EXPECT_TRUE(gives({first, second, {{100.15, -50}, {100.15, 50}}}, {2, 300}));
    }
}

TEST(Duplicates, AnExactCopyDoesNotTurnABridgeIntoAJunction) {
    const std::vector<Point> road{{0, 0}, {50.05, 0}, {100, 0}};
    EXPECT_TRUE(gives({road, road, {{50, -20}, {50, 20}}}, {2, 140}));
}

TEST(Duplicates, ADenseCopyWithRoundedCoordinatesCountsOnce) {
    Polylines curves(2);
    for (int i = 0; i <= 150; ++i) {
        const Point exact = Point{std::cos(0.01 * i), std::sin(0.01 * i)} * 100;
        curves[0].push_back(exact);
        curves[1].push_back(Point{std::round(exact.x * 10), std::round(exact.y * 10)} * 0.1);
    }
    EXPECT_TRUE(gives(curves, {1, 150 * 200 * std::sin(0.005)}));
}

TEST(Duplicates, ADenselyDrawnForkKeepsBothBranches) {
    Polylines fork{{{0, 0}, {10, 0}}, {}};
    for (int i = 0; i <= 200; ++i)
        fork[1].push_back(Point{std::cos(0.1), std::sin(0.1)} * (0.05 * i));
    EXPECT_TRUE(gives(fork, {1, 20}));
}

TEST(Duplicates, ADualCarriagewayIsTwoLinesWhateverTheTolerance) {
    EXPECT_TRUE(gives({{{0, 0}, {100, 0}}, {{0, 3}, {100, 3}}}, {1, 200}, tolerating(5)));
}

TEST(Duplicates, RandomLinesOnALatticeHaveTheLengthOfTheirDistinctSteps) {
    for (std::uint64_t seed = 0; seed < 1500; ++seed) {
        Random random(seed);
        const Point origin = Point{512345.1, 5432109.7} * static_cast<double>(seed % 2);
        Polylines lines(8);
        // Two such lines overlap exactly where they share a step between neighbouring lattice points.
        std::set<std::array<int, 4>> steps;
        for (std::vector<Point>& line : lines) {
            std::array<int, 2> at{};
            for (int vertex = 0; vertex < 4; ++vertex) {
                const std::array<int, 2> to{static_cast<int>(random.below(6)),
                                            static_cast<int>(random.below(6))};
                for (int left = vertex == 0 ? 0 : std::gcd(to[0] - at[0], to[1] - at[1]); left > 0; --left) {
                    const std::array<int, 2> next{at[0] + (to[0] - at[0]) / left,
                                                  at[1] + (to[1] - at[1]) / left};
                    steps.insert({std::min(at, next)[0], std::min(at, next)[1], std::max(at, next)[0],
                                  std::max(at, next)[1]});
                    at = next;
                }
                at = to;
                line.push_back(origin + Point{17.0 * to[0], 17.0 * to[1]});
            }
        }
        double length = 0;
        for (const auto& [x1, y1, x2, y2] : steps)
            length += 17 * std::hypot(x2 - x1, y2 - y1);
        ASSERT_NEAR(NetworkSpace({}, linesOf(lines), tolerating(seed % 3 == 0 ? 0 : 0.1)).summary().length,
                    length, 1e-6)
            << "seed " << seed;
    }
}

TEST(Clipping, KeepsWhatIsInsideOrAlongTheBoundary) {
    const Region frame{{Box{{0, 0}, {100, 100}}.corners(), Box{{40, 40}, {60, 60}}.corners()}};
    EXPECT_TRUE(gives({{{-50, 50}, {150, 50}}}, {2, 80}, within(frame)));
    EXPECT_TRUE(gives({{{-50, 0}, {150, 0}}}, {1, 100}, within(frame)));
    EXPECT_TRUE(gives({{{-10, 10}, {10, -10}}, {{10, 10}, {20, 10}}}, {1, 10}, within(frame)));
}

TEST(Clipping, TwoBridgesCutAtOneSpotDoNotJoin) {
    const Region window = rectangle({{0, 0}, {100, 100}});
    EXPECT_TRUE(gives({{{-30, 10}, {30, 90}}, {{-30, 90}, {30, 10}}}, {2, 100}, within(window)));
}

TEST(Joining, ALongCombIsRepairedOnAnyNumberOfThreads) {
    // Each tooth stops 5 cm short of the spine, and every third is drawn twice.
    Polylines comb{{{-5, 0}, {30000, 0}}};
    for (int tooth = 0; tooth < 3000; ++tooth)
        comb.insert(comb.end(), tooth % 3 == 0 ? 2 : 1, {{10.0 * tooth, 0.05}, {10.0 * tooth, 20.05}});
    for (const unsigned threads : {1U, 3U}) {
        NetworkOptions options;
        options.threads = threads;
        const NetworkSpace space(eventsAt({{5, 0}}), linesOf(comb), options);
        EXPECT_EQ(space.summary().joins, 3000U);
        EXPECT_NEAR(space.summary().duplicateLength, 20000, 1e-6);
        EXPECT_EQ(space.graph().componentCount(), 1U);
    }
}

TEST(Snapping, EnforcesTheLimitAndReportsDistances) {
    NetworkOptions options;
    options.snapDistance = 10;
    const NetworkSpace space(eventsAt({{5, 1}, {50, -3}, {106, 8}, {50, 10.5}}),
                             linesOf({{{0, 0}, {100, 0}}}), options);
    EXPECT_EQ(space.events().size(), 3U);
    EXPECT_EQ(space.snapped().tooFar, 1U);
    EXPECT_DOUBLE_EQ(space.snapped().medianDistance, 3);
    EXPECT_DOUBLE_EQ(space.snapped().largestDistance, 10);
}

TEST(Snapping, AnEventOnAJunctionOrAnEndCountsOnce) {
    const Lines star = linesOf({{{0, 0}, {10, 0}}, {{0, 0}, {0, 10}}, {{-20, 0}, {0, 0}}});
    EXPECT_TRUE(areClose(countsPerLine(star, eventsAt({{0, 0}})), {0.25, 0.25, 0.5}));
    EXPECT_TRUE(areClose(countsPerLine(star, eventsAt({{10, 0}})), {0.25, 0.25, 0.5}));
}

TEST(Snapping, EventsThatLandOnOnePlaceShareASite) {
    const NetworkSpace space(eventsAt({{3 - 4, 4 + 3}, {3 + 8, 4 - 6}, {3, 4}}),
                             linesOf({{{0, 0}, {30, 40}}}), {});
    EXPECT_EQ(space.events().siteCount(), 1U);
}

} // namespace
} // namespace voronoi::test
