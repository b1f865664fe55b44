#include "estimate/cross_validation.h"

#include "networks.h"
#include "oracles/plane_oracle.h"
#include "plane/plane_space.h"

namespace voronoi::test {
namespace {

/// The plain estimate of a thinning at one site, which it does not keep.
using BruteEstimate = std::function<double(const Thinning&, std::uint32_t)>;

/// Removes each location from each thinning, and estimates again from nothing.
void expectBruteForceScores(const ScorableSpace& space, double retention, const BruteEstimate& estimateAt) {
    const SamplingOptions options{5, Sampling::Balanced, 3, 2};
    const Sampler sampler(space.events(), options);
    const std::vector<double> actual = estimateLeavingOneOut(space, retention, options).atSite;
    for (std::uint32_t site = 0; site < space.events().siteCount(); ++site) {
        double expected = 0;
        for (std::uint32_t step = 0; step < options.thinnings; ++step) {
            Thinning rest;
            sampler.draw(step, retention, rest);
            if (const auto own = std::find(rest.sites.begin(), rest.sites.end(), site);
                own != rest.sites.end()) {
                rest.masses.erase(rest.masses.begin() + (own - rest.sites.begin()));
                rest.sites.erase(own);
            }
            expected += rest.sites.empty() ? 0 : estimateAt(rest, site) / options.thinnings;
        }
        ASSERT_NEAR(actual[site], expected, 1e-9 * expected) << "site " << site << " at p = " << retention;
    }
}

void expectBruteForceScores(const Points& points, Region window) {
    const PlaneSpace space(points, window);
    for (Polygon& polygon : window)
        for (Ring& ring : polygon)
            for (Point& point : ring)
                point = point - space.origin();
    const auto estimateAt = [&](const Thinning& thinning, std::uint32_t site) {
        std::vector<Point> kept;
        for (const std::uint32_t other : thinning.sites)
            kept.push_back(space.sites().locations[other]);
        const Point target = space.sites().locations[site];
        const auto isNearer = [&](Point a, Point b) {
            return std::tuple(squaredNorm(a - target), a.x, a.y) <
                   std::tuple(squaredNorm(b - target), b.x, b.y);
        };
        const auto nearest =
            static_cast<std::size_t>(std::min_element(kept.begin(), kept.end(), isNearer) - kept.begin());
        return thinning.masses[nearest] / bruteCellArea(window, kept, nearest);
    };
    for (const double retention : {0.05, 0.4, 1.0})
        expectBruteForceScores(space, retention, estimateAt);
}

TEST(LeaveOneOut, EqualsBruteForceInANonConvexWindow) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Random random(seed);
        const Region window = random.jaggedWindow(45);
        expectBruteForceScores(random.roughened(random.points(110, boundsOf(window))), window);
    }
}

TEST(LeaveOneOut, EqualsBruteForceOnALatticeFullOfTies) {
    Points points;
    for (int row = 0; row < 6; ++row)
        for (int column = 0; column < 6; ++column)
            points.push_back({{20.0 * column, 20.0 * row}, 1.0 + column});
    expectBruteForceScores(points, rectangle(square));
}

TEST(LeaveOneOut, TiesOnAGridGoTheSameWayWhereverThePatternLies) {
    const auto valuesAt = [](Point shift) {
        Random random(1);
        Points points(150);
        for (WeightedPoint& point : points)
            point.location =
                shift + Point{std::floor(random.uniform(0, 30)), std::floor(random.uniform(0, 30))} * 0.1;
        const PlaneSpace space(points, rectangle(Box{{0, 0}, {3, 3}}.moved(shift)));
        return estimateLeavingOneOut(space, 0.5, {10}).atSite;
    };
    EXPECT_TRUE(areClose(valuesAt({512345.6, 5432109.8}), valuesAt({0, 0}), 1e-5));
}

TEST(LeaveOneOut, EqualsBruteForceOnRandomNetworks) {
    for (std::size_t seed = 0; seed < 12; ++seed) {
        Random random(seed);
        const NetworkOracle graph = randomGraph(random, 12, 7 + seed);
        auto places = randomPlaces(random, graph, 12);
        places.insert(places.end(), {places[0], places[0], places[5]});
        Points points;
        for (const NetworkOracle::Place place : places)
            points.push_back({graph.locationOf(place), random.uniform(0.5, 3)});
        const NetworkSpace space(points, graph.lines(), exactJoins());
        std::vector<NetworkOracle::Place> placeOfSite(space.events().siteCount());
        for (std::size_t input = 0; input < places.size(); ++input)
            placeOfSite[space.snapped().siteOfInput[input]] = places[input];

        const auto estimateAt = [&](const Thinning& thinning, std::uint32_t site) {
            std::vector<NetworkOracle::Place> kept;
            std::vector<double> distances;
            for (const std::uint32_t other : thinning.sites) {
                kept.push_back(placeOfSite[other]);
                distances.push_back(graph.distance(placeOfSite[other], placeOfSite[site]));
            }
            const auto nearest = static_cast<std::size_t>(
                std::min_element(distances.begin(), distances.end()) - distances.begin());
            const std::vector<double> cell = graph.cells(kept)[nearest];
            return std::isfinite(distances[nearest])
                       ? thinning.masses[nearest] / std::accumulate(cell.begin(), cell.end(), 0.0)
                       : 0;
        };
        for (const double retention : {0.4, 1.0})
            expectBruteForceScores(space, retention, estimateAt);
    }
}

TEST(LeaveOneOut, AnHeirAlsoInheritsVirtualEdges) {
    NetworkOptions options;
    options.edgeCorrection = EdgeCorrection::AtCutsAndDeadEnds;
    const NetworkSpace space(eventsAt({{10, 0}, {50, 0}}), linesOf({{{0, 0}, {100, 0}}}), options);
    EXPECT_TRUE(areClose(estimateLeavingOneOut(space, 1, {}).atSite, {1.0 / 110, 1.0 / 110}));
}

TEST(Selection, ScoresAreWeightedLogLikelihoodLessTheIntegral) {
    const PlaneSpace space({{{25, 50}, 2}, {{75, 50}, 3}, {{75, 50}, 1}}, rectangle(square));
    const CandidateScore score = selectRetention(space, {1}, {}).scores[0];
    EXPECT_NEAR(score.logLikelihood, 2 * std::log(4e-4) + 4 * std::log(2e-4), 1e-12);
    EXPECT_NEAR(score.score(), score.logLikelihood - 6, 1e-12);
}

TEST(Selection, RecommendsWithinTheRuleOfThumb) {
    Random random(1);
    Points clusters;
    for (const WeightedPoint& centre : random.points(15, square.grown(-2)))
        for (const WeightedPoint& point : random.points(12, Box{centre.location, centre.location}.grown(1)))
            clusters.push_back(point);
    const PlaneSpace space(clusters, rectangle(square));
    const Selection selection = selectRetention(space, {0.1, 0.25, 0.8}, {40});
    EXPECT_EQ(selection.best, 0.8);
    EXPECT_EQ(selection.recommended, 0.25);
    EXPECT_EQ(selectRetention(space, {0.5, 0.8}, {40}).recommended, 0.3);
    EXPECT_EQ(selectRetention(space, {0.05}, {40}).recommended, 0.1);
}

TEST(Selection, IsIdenticalForAnyThreadCount) {
    const PlaneSpace space(Random(2).points(300, square), rectangle(square));
    EXPECT_EQ(selectRetention(space, {0.2}, {30, Sampling::Balanced, 1, 1}).atSite,
              selectRetention(space, {0.2}, {30, Sampling::Balanced, 1, 4}).atSite);
}

TEST(Selection, NeedsTwoDistinctLocations) {
    const PlaneSpace space(Points(5, {{1, 1}}), rectangle(square));
    EXPECT_EQ(problemOf([&] { selectRetention(space, {0.2}, {}); }), Problem::TooFewLocations);
}

TEST(Selection, NeverChoosesACandidateThatLeavesAnEventAtZero) {
    const PlaneSpace space(eventsAt({{1, 1}, {9, 9}}), rectangle(square));
    const Selection selection = selectRetention(space, {1e-9, 0.5}, {10});
    EXPECT_EQ(selection.scores[0].zeroEvents, 2U);
    EXPECT_EQ(selection.best, 0.5);
    EXPECT_EQ(problemOf([&] { selectRetention(space, {1e-9}, {10}); }), Problem::NoFiniteScore);
}

TEST(Selection, CountsEventsAloneOnTheirComponent) {
    const NetworkSpace space(eventsAt({{1, 0}, {7, 0}, {5, 500}, {5, 500}}),
                             linesOf({{{0, 0}, {10, 0}}, {{0, 500}, {30, 500}}}), {});
    const Selection selection = selectRetention(space, {1}, {});
    EXPECT_EQ(selection.unscorableEvents, 2U);
    EXPECT_NEAR(selection.scores[0].logLikelihood, 2 * std::log(0.1), 1e-12);
}

} // namespace
} // namespace voronoi::test
