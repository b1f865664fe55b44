#pragma once

// How well a map from half of a real pattern predicts the other half.

#include <string>
#include <vector>

namespace voronoi::study {

/// Each score is the mean, over held-out events, of log max(pixel / the map's mean, 0.001). A flat map scores
/// 0.
struct Prediction {
    std::string pattern;
    int locations = 0;
    double fixedKernel = 0;
    double adaptiveKernel = 0;
    double paper = 0;
    double automatic = 0;
};

/// For each pattern that the folder's scores.csv lists; empty if there is no such file.
std::vector<Prediction> scorePredictions(const std::string& folder, unsigned seed);

} // namespace voronoi::study
