#pragma once

// The four point processes of the paper's simulation study, on the unit square.

#include "geometry/point.h"

#include <functional>
#include <random>
#include <string>

namespace voronoi::study {

using Random = std::mt19937_64;

struct Model {
    std::string name;
    /// All four vary with x alone.
    std::function<double(double)> intensity;
    std::function<std::vector<WeightedPoint>(Random&)> simulate;
    /// How often the paper's cross-validation chose each default candidate, in 100 realisations.
    std::vector<int> paperChoices;
};

std::vector<Model> paperModels();

} // namespace voronoi::study
