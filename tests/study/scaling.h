#pragma once

namespace voronoi::study {

/// Prints a table of automatic smoothing's error on known intensities as events are added, with the thinnings
/// that it chooses and with 200.
void printScaling(unsigned seed);

} // namespace voronoi::study
