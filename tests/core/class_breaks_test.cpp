#include "support/class_breaks.h"

#include "patterns.h"

#include <gtest/gtest.h>

namespace voronoi::test {
namespace {

std::vector<IntensitySample> logUniform(double lowest, double ratio) {
    std::vector<IntensitySample> samples;
    for (int i = 0; i <= 1000; ++i)
        samples.push_back({lowest * std::pow(ratio, i / 1000.0)});
    return samples;
}

TEST(ClassBreaks, AreRoundAndRiseByAboutEqualRatiosAtAnyScale) {
    for (const auto& [lowest, ratio] : {std::pair{1e-9, 1e4}, {3.0, 2.0}, {1e7, 12.0}, {1e-20, 1e30}}) {
        const std::vector<double> breaks = classBreaks(logUniform(lowest, ratio), 10);
        ASSERT_GE(breaks.size(), 2U);
        ASSERT_LE(breaks.size(), 9U);
        for (std::size_t i = 1; i < breaks.size(); ++i) {
            EXPECT_GT(breaks[i] / breaks[i - 1], 1.3);
            EXPECT_NEAR(std::log(breaks[i] / breaks[i - 1]) / std::log(breaks[1] / breaks[0]), 1, 0.8);
            const double halves = 2 * breaks[i] / std::pow(10.0, std::floor(std::log10(breaks[i]) + 1e-9));
            EXPECT_NEAR(halves, std::round(halves), 1e-9);
        }
    }
}

TEST(ClassBreaks, NoiseStaysInOneClassWhateverItsMean) {
    std::mt19937_64 engine(1);
    for (int step = 0; step < 40; ++step) {
        const double mean = std::pow(10.0, step / 40.0);
        std::normal_distribution noise(mean, 0.06 * mean);
        std::vector<IntensitySample> samples(1000);
        for (IntensitySample& sample : samples)
            sample.value = noise(engine);
        const std::vector<double> breaks = classBreaks(samples, 10);
        ASSERT_EQ(breaks.size(), 2U);
        EXPECT_LT(breaks.front(), mean * (1 - 4 * 0.06));
        EXPECT_GT(breaks.back(), mean * (1 + 4 * 0.06));
        EXPECT_LT(contrastOf(breaks), 0.4);
    }
}

TEST(ClassBreaks, NearlyEmptyGroundTakesOneClassOnly) {
    std::vector<IntensitySample> samples = logUniform(1, 100);
    for (IntensitySample empty : logUniform(1e-15, 1e10))
        samples.push_back({empty.value, 20});
    const std::vector<double> breaks = classBreaks(samples, 10);
    EXPECT_GE(breaks.size(), 6U);
    EXPECT_GE(breaks.front(), 1);
    EXPECT_LE(breaks.back(), 100);
    EXPECT_EQ(contrastOf(breaks), 1);
}

TEST(ClassBreaks, APeakWithFewOfTheEventsHasAClassOfItsOwn) {
    std::vector<IntensitySample> samples = logUniform(1, 2);
    samples.push_back({100, 0.1});
    const std::vector<double> breaks = classBreaks(samples, 10);
    EXPECT_GT(breaks.back(), 5);
    EXPECT_LT(breaks.back(), 100);
}

TEST(ClassBreaks, OnePeakOnFlatGroundIsNoNoise) {
    std::vector<IntensitySample> samples(10000, {1});
    samples.push_back({300});
    EXPECT_GT(contrastOf(classBreaks(samples, 10)), 0.8);
}

TEST(ClassBreaks, AFewDenseSwarmsLeaveTheScatteredEventsTheirClasses) {
    // Of 10,000 events, 1,500 lie along belts at a hundred-thousandth of the others' rate.
    const std::vector<IntensitySample> world{{1e-7, 4e8}, {3e-5, 5e7}, {0.3, 1e4}, {5.5, 1e3}};
    const std::vector<double> breaks = classBreaks(world, 10);
    const auto classOf = [&](double value) {
        return std::lower_bound(breaks.begin(), breaks.end(), value) - breaks.begin();
    };
    EXPECT_LT(classOf(1e-7), classOf(3e-5));
    EXPECT_LT(classOf(3e-5), classOf(0.3));
    const std::vector<double> shades = shadesOf(breaks, meanOf(world));
    EXPECT_TRUE(std::is_sorted(shades.begin(), shades.end()));
    EXPECT_EQ(shades.back(), 1);
}

TEST(ClassBreaks, AMapOfZerosHasNone) {
    EXPECT_TRUE(classBreaks({{0}}, 10).empty());
}

TEST(ClassBreaks, SmallRatesAreReadInALargerUnit) {
    EXPECT_EQ(thousandfoldsToRead({0.01, 1}), 0);
    EXPECT_EQ(thousandfoldsToRead({0.0001, 1}), 1);
    EXPECT_EQ(thousandfoldsToRead({0.000001, 1}), 2);
}

} // namespace
} // namespace voronoi::test
