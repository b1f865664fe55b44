#pragma once

#include "estimate/sampler.h"
#include "models.h"

namespace voronoi::study {

using Realisations = std::vector<std::vector<WeightedPoint>>;

/// Integrated absolute bias, squared bias and variance.
struct Errors {
    double iab = 0;
    double isb = 0;
    double iv = 0;
    /// The standard error of `iv`, from the spread between realisations.
    double ivError = 0;

    double meanSquared() const { return isb + iv; }
};

/// Over 128 by 128 pixel means, with 200 thinnings.
Errors measureErrors(const Model& model, const Realisations& realisations, double retention,
                     Sampling sampling);
Errors measureAutomaticErrors(const Model& model, const Realisations& realisations);

/// How often cross-validation, with 200 independent thinnings, chooses each candidate.
std::vector<int> countChoices(const Realisations& realisations, const std::vector<double>& candidates);

} // namespace voronoi::study
