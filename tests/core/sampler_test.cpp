#include "estimate/sampler.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace voronoi::test {
namespace {

Events distinctEvents(std::uint32_t count) {
    Events events{std::vector<std::uint32_t>(count), std::vector<double>(count, 1.0)};
    std::iota(events.site.begin(), events.site.end(), 0U);
    return events;
}

Thinning drawn(const Sampler& sampler, std::uint32_t step, double retention) {
    Thinning thinning;
    sampler.draw(step, retention, thinning);
    return thinning;
}

std::vector<int> timesKept(std::uint32_t count, const SamplingOptions& options, double retention) {
    const Events events = distinctEvents(count);
    const Sampler sampler(events, options);
    std::vector<int> times(count);
    for (std::uint32_t step = 0; step < options.thinnings; ++step)
        for (const std::uint32_t site : drawn(sampler, step, retention).sites)
            ++times[site];
    return times;
}

TEST(BalancedSampling, KeepsEveryEventExactlyItsShareOfTimes) {
    for (const auto& [thinnings, retention, expected] :
         {std::tuple{200U, 0.2, 40}, {100U, 0.29, 29}, {100U, 0.07, 7}, {2U, 0.5, 1}, {7U, 1.0, 7}})
        EXPECT_EQ(timesKept(2500, {thinnings}, retention), std::vector<int>(2500, expected));
}

TEST(BalancedSampling, RoundsAFractionalShareUpOrDownWithoutBias) {
    const std::vector<int> times = timesKept(10000, {10}, 0.23);
    const auto thrice = std::count(times.begin(), times.end(), 3);
    EXPECT_EQ(std::count(times.begin(), times.end(), 2) + thrice, 10000);
    EXPECT_NEAR(static_cast<double>(thrice), 3000, 4 * std::sqrt(10000 * 0.3 * 0.7));
}

TEST(IndependentSampling, KeepsAnEventABinomialNumberOfTimes) {
    double squares = 0;
    for (const int times : timesKept(4000, {100, Sampling::Independent}, 0.2))
        squares += (times - 20) * (times - 20);
    EXPECT_NEAR(squares / 4000, 16, 4 * 16 * std::sqrt(2.0 / 4000));
}

class EitherSampling : public testing::TestWithParam<Sampling> {};

TEST_P(EitherSampling, EachThinningKeepsABinomialNumberOfEvents) {
    const Events events = distinctEvents(3000);
    double squares = 0;
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        const auto kept =
            static_cast<double>(drawn(Sampler(events, {50, GetParam(), seed}), seed % 50, 0.3).sites.size());
        squares += (kept - 900) * (kept - 900);
    }
    EXPECT_NEAR(squares / 600, 630, 4 * 630 * std::sqrt(2.0 / 600));
}

TEST_P(EitherSampling, ThinningsAreNested) {
    const Events events = distinctEvents(500);
    const Sampler sampler(events, {30, GetParam()});
    for (std::uint32_t step = 0; step < 30; ++step) {
        const Thinning small = drawn(sampler, step, 0.13);
        const Thinning large = drawn(sampler, step, 0.18);
        EXPECT_TRUE(
            std::includes(large.sites.begin(), large.sites.end(), small.sites.begin(), small.sites.end()));
    }
}

TEST_P(EitherSampling, CoincidentEventsAreThinnedOneByOneAndShareASite) {
    const Events events{std::vector<std::uint32_t>(1000, 0), std::vector<double>(1000, 2.0)};
    const Thinning thinning = drawn(Sampler(events, {10, GetParam()}), 3, 0.5);
    ASSERT_EQ(thinning.sites.size(), 1U);
    EXPECT_NEAR(thinning.masses[0], 2000, 4 * 4 * std::sqrt(250));
}

TEST_P(EitherSampling, TheSeedMatters) {
    const Events events = distinctEvents(200);
    EXPECT_NE(drawn(Sampler(events, {10, GetParam(), 1}), 0, 0.5).sites,
              drawn(Sampler(events, {10, GetParam(), 2}), 0, 0.5).sites);
}

INSTANTIATE_TEST_SUITE_P(Sampler, EitherSampling, testing::Values(Sampling::Balanced, Sampling::Independent),
                         [](const auto& test) {
                             return test.param == Sampling::Balanced ? "Balanced" : "Independent";
                         });

} // namespace
} // namespace voronoi::test
