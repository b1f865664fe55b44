#include "support/class_breaks.h"

#include <algorithm>
#include <cmath>

namespace voronoi {
namespace {

template <class Weight>
double quantile(const std::vector<IntensitySample>& sorted, double share, Weight weightOf) {
    double remaining = 0;
    for (const IntensitySample& sample : sorted)
        remaining += share * weightOf(sample);
    for (const IntensitySample& sample : sorted)
        if ((remaining -= weightOf(sample)) <= 0)
            return sample.value;
    return sorted.back().value;
}

/// The roundest number within `slack` of `value`, as a share of it.
double roundedWithin(double value, double slack) {
    for (double unit = std::pow(10.0, std::floor(std::log10(value)));; unit /= 10)
        for (const double step : {unit, unit / 2})
            if (const double rounded = std::round(value / step) * step;
                std::abs(rounded - value) <= slack * value)
                return rounded;
}

} // namespace

std::vector<double> classBreaks(std::vector<IntensitySample> samples, int classes) {
    std::erase_if(samples, [](const IntensitySample& sample) { return !(sample.value > 0); });
    if (samples.empty())
        return {};
    std::sort(samples.begin(), samples.end(), [](const auto& a, const auto& b) { return a.value < b.value; });
    const double high = quantile(samples, 0.95, [](const IntensitySample& s) { return s.value * s.extent; });
    const double low =
        std::max(quantile(samples, 0.05, [](const IntensitySample& s) { return s.extent; }), 1e-5 * high);
    if (high < 1.001 * low)
        return {};

    const double ratio = std::pow(high / low, 1.0 / (classes - 2));
    std::vector<double> breaks;
    breaks.reserve(static_cast<std::size_t>(classes));
    for (int limit = 0; limit < classes - 1; ++limit)
        breaks.push_back(roundedWithin(low * std::pow(ratio, limit), (ratio - 1) / (ratio + 1) / 2.5));
    return breaks;
}

} // namespace voronoi
