#pragma once

#include <vector>

namespace voronoi {

/// An intensity, and the area or length over which it holds.
struct IntensitySample {
    double value = 0;
    double extent = 1;
};

double meanOf(const std::vector<IntensitySample>& samples);

/// From 2 to `classes` - 1 rising, round limits between map classes; none if no value is positive.
///
/// Intensity is very skewed, so the limits rise by about equal ratios, of at least 1.3. They start above the
/// emptiest ground, however near 0 that is, and end below the peaks. A map whose standard deviation is under
/// a tenth of its mean shows nothing but noise, and gets one wide class around the mean.
std::vector<double> classBreaks(std::vector<IntensitySample> samples, int classes);

/// The share of a colour ramp that classes with these limits deserve: all of it only if they span a wide
/// range.
double contrastOf(const std::vector<double>& breaks);

/// For each class, its place on a ramp from 0 (pale) to 1 (dark). The class of the map's mean stays light,
/// so that what lies above it stands out.
std::vector<double> shadesOf(const std::vector<double>& breaks, double mean);

/// How many thousandfolds larger the unit must be for the lowest limit to be read without counting zeros.
int thousandfoldsToRead(const std::vector<double>& breaks);

} // namespace voronoi
