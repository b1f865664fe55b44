#include "errors.h"

#include "estimate/cross_validation.h"
#include "estimate/smoothing.h"
#include "plane/plane_surface.h"
#include "raster/pixel_values.h"

#include <thread>

namespace voronoi::study {
namespace {

constexpr std::size_t side = 128;
constexpr double pixels = side * side;
constexpr Box unitSquare{{0, 0}, {1, 1}};

SamplingOptions optionsFor(std::size_t realisation, Sampling sampling) {
    return {200, sampling, realisation, std::thread::hardware_concurrency()};
}

std::vector<float> estimate(const std::vector<WeightedPoint>& points, const SmoothingOptions& options) {
    const PlaneSpace space(points, {{unitSquare.corners()}});
    PlaneSurface surface(space, Grid::covering(unitSquare, 1.0 / side));
    PixelValues values(surface, smooth(surface, options).thinnings, 1);
    std::vector<float> image(side * side);
    for (std::size_t row = 0; row < side; ++row)
        values.nextRow(std::span(image).subspan(row * side, side));
    return image;
}

} // namespace

Errors measureErrors(const Model& model, const Realisations& realisations, double retention,
                     Sampling sampling) {
    const auto count = static_cast<double>(realisations.size());
    std::vector<std::vector<float>> images;
    std::vector<double> mean(side * side);
    for (const std::vector<WeightedPoint>& points : realisations) {
        images.push_back(estimate(points, {optionsFor(images.size(), sampling), {retention}, {}, {}}));
        for (std::size_t pixel = 0; pixel < mean.size(); ++pixel)
            mean[pixel] += images.back()[pixel] / count;
    }

    Errors errors;
    for (std::size_t pixel = 0; pixel < mean.size(); ++pixel) {
        const double bias = mean[pixel] - model.intensity((static_cast<double>(pixel % side) + 0.5) / side);
        errors.iab += std::abs(bias) / pixels;
        errors.isb += bias * bias / pixels;
    }
    double squares = 0;
    for (const std::vector<float>& image : images) {
        double deviation = 0;
        for (std::size_t pixel = 0; pixel < mean.size(); ++pixel)
            deviation += std::pow(image[pixel] - mean[pixel], 2) / pixels * count / (count - 1);
        errors.iv += deviation / count;
        squares += deviation * deviation / count;
    }
    errors.ivError = std::sqrt((squares - errors.iv * errors.iv) / (count - 1));
    return errors;
}

std::vector<int> countChoices(const Realisations& realisations, const std::vector<double>& candidates) {
    std::vector<int> counts(candidates.size());
    for (std::size_t i = 0; i < realisations.size(); ++i) {
        const PlaneSpace space(realisations[i], {{unitSquare.corners()}});
        const double best = selectRetention(space, candidates, optionsFor(i, Sampling::Independent)).best;
        ++counts[static_cast<std::size_t>(std::find(candidates.begin(), candidates.end(), best) -
                                          candidates.begin())];
    }
    return counts;
}

} // namespace voronoi::study
