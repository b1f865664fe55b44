#pragma once

#include <vector>

namespace voronoi {

/// An intensity, and the area or length over which it holds.
struct IntensitySample {
    double value = 0;
    double extent = 1;
};

/// Up to `classes` - 1 rising, round limits between map classes; none if all positive values are about equal.
///
/// Intensity is very skewed, so the limits rise by equal ratios: from the level that the emptiest twentieth
/// of the map stays under, to the level above which a twentieth of the events lie.
std::vector<double> classBreaks(std::vector<IntensitySample> samples, int classes);

} // namespace voronoi
