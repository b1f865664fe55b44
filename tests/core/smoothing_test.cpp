#include "estimate/convergence.h"
#include "patterns.h"
#include "plane/plane_surface.h"
#include "support/steps.h"

#include <gtest/gtest.h>

#include <atomic>

namespace voronoi::test {
namespace {

class Smoothing : public testing::Test {
protected:
    /// What the given thinnings keep, from the sampler alone.
    double meanMass(const SmoothingOptions& options, std::uint32_t thinnings) const {
        const Sampler sampler(space.events(), options);
        Thinning thinning;
        double mass = 0;
        for (std::uint32_t step = 0; step < thinnings; ++step) {
            const double retention = options.retentions[step % options.retentions.size()];
            sampler.draw(step, retention, thinning);
            mass += static_cast<double>(thinning.sites.size()) / retention;
        }
        return mass / thinnings;
    }

    PlaneSpace space{Random(1).points(150, square), rectangle(square)};
    PlaneSurface surface{space, Grid::covering(square, 5)};
};

TEST_F(Smoothing, ThePlainEstimateIsComputedOnce) {
    EXPECT_EQ(smooth(surface, thinned(1, 200)).thinnings, 1U);
}

TEST_F(Smoothing, AnEmptyThinningStillCounts) {
    const PlaneSpace lone(eventsAt({{5, 5}}), rectangle(square));
    PlaneSurface one(lone, Grid::covering(square, 100));
    EXPECT_EQ(rasterOf(one, thinned(0.1, 50)), std::vector<float>{1});
}

TEST_F(Smoothing, EqualProbabilitiesGiveExactlyTheOrdinaryEstimator) {
    SmoothingOptions listed = thinned(0.3);
    listed.retentions = {0.3, 0.3, 0.3};
    EXPECT_EQ(rasterOf(surface, listed), rasterOf(surface, thinned(0.3)));
}

TEST_F(Smoothing, TheSequentialEstimatorDividesEachThinningByItsOwnProbability) {
    SmoothingOptions options = thinned(0.1, 25, 2);
    options.retentions = {0.1, 0.5, 1};
    EXPECT_NEAR(sumOf(rasterOf(surface, options)), meanMass(options, 25), 1e-4);
}

TEST_F(Smoothing, ConvergenceStopsAtTheSameStepOnAnyThreadCount) {
    SmoothingOptions options = thinned(0.2, 5000);
    options.convergence = 0.05;
    const SmoothingResult result = smooth(surface, options);
    EXPECT_EQ(result.reason, StopReason::Converged);
    const std::vector<float> pixels = rasterOf(surface, options);
    EXPECT_NEAR(sumOf(pixels), meanMass(options, result.thinnings), 1e-4);
    options.threads = 4;
    EXPECT_EQ(rasterOf(surface, options), pixels);
}

TEST_F(Smoothing, ConvergenceNeedsARunOfCalmSteps) {
    SmoothingOptions options = thinned(0.2, 200);
    options.convergence = 1e9;
    EXPECT_EQ(smooth(surface, options).thinnings, 1 + Convergence::calmStepsNeeded);
}

TEST_F(Smoothing, EmptyThinningsAreNotConvergence) {
    SmoothingOptions options = thinned(1e-12, 50);
    options.convergence = 0.5;
    EXPECT_EQ(smooth(surface, options).reason, StopReason::Completed);
}

TEST_F(Smoothing, ATimeLimitLeavesANormalisedEstimateOfAtLeastOneThinning) {
    SmoothingOptions options = thinned(0.2, 1000, 2);
    options.timeLimit = 1e-12;
    const SmoothingResult result = smooth(surface, options);
    EXPECT_EQ(result.reason, StopReason::OutOfTime);
    EXPECT_EQ(result.thinnings, 1U);
    EXPECT_NEAR(sumOf(rasterOf(surface, options)), meanMass(options, 1), 1e-4);
}

TEST_F(Smoothing, ACancelStopsAllThreads) {
    std::atomic<int> checks = 0;
    const Monitor monitor([&] { return ++checks > 500; }, {});
    EXPECT_THROW(smooth(surface, thinned(0.2, 100000, 3), monitor), Cancelled);
    EXPECT_LT(checks, 510);
}

TEST_F(Smoothing, ProgressOnlyRises) {
    std::vector<double> reports;
    smooth(surface, thinned(0.2), Monitor({}, [&](double fraction) { reports.push_back(fraction); }));
    ASSERT_EQ(reports.size(), 20U);
    EXPECT_TRUE(std::is_sorted(reports.begin(), reports.end()));
    EXPECT_EQ(reports.back(), 1);
}

TEST(Steps, AnExceptionOnAnyThreadReachesTheCaller) {
    const auto failingAtStep7 = [](unsigned) {
        const auto prepare = [](std::uint32_t step) {
            if (step == 7)
                throw std::length_error("step 7");
        };
        return StepWorker{prepare, [](std::uint32_t) { return true; }};
    };
    EXPECT_THROW(runSteps({100, 4, true, {}}, failingAtStep7, {}), std::length_error);
}

} // namespace
} // namespace voronoi::test
