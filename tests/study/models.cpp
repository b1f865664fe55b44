#include "models.h"

#include <gsl/gsl_fft_complex.h>

#include <complex>
#include <numbers>

namespace voronoi::study {
namespace {

using Points = std::vector<WeightedPoint>;

double uniform(Random& random) {
    return std::uniform_real_distribution()(random);
}

Points thinned(Points points, Random& random, const std::function<double(Point)>& retention) {
    std::erase_if(points,
                  [&](const WeightedPoint& point) { return uniform(random) >= retention(point.location); });
    return points;
}

/// `intensity` never exceeds `bound`.
Points poisson(Random& random, double bound, const std::function<double(Point)>& intensity) {
    Points points(std::poisson_distribution<std::size_t>(bound)(random));
    for (WeightedPoint& point : points)
        point.location = {uniform(random), uniform(random)};
    return thinned(std::move(points), random, [&](Point point) { return intensity(point) / bound; });
}

/// A Gaussian field with covariance 2 exp(-r / 0.1), by circulant embedding on a torus twice the square's
/// size.
class GaussianField {
public:
    static constexpr std::size_t side = 256;

    GaussianField() : amplitudes_(torus * torus) {
        const auto lag = [](std::size_t i) { return static_cast<double>(std::min(i, torus - i)) / side; };
        for (std::size_t i = 0; i < amplitudes_.size(); ++i)
            amplitudes_[i] = 2 * std::exp(-std::hypot(lag(i / torus), lag(i % torus)) / 0.1);
        transform(amplitudes_);
        for (std::complex<double>& amplitude : amplitudes_)
            amplitude = std::sqrt(std::max(amplitude.real(), 0.0)) / torus;
    }

    /// Row by row over the unit square.
    std::vector<double> draw(Random& random) const {
        std::normal_distribution normal;
        std::vector<std::complex<double>> noise = amplitudes_;
        for (std::complex<double>& value : noise)
            value *= std::complex<double>{normal(random), normal(random)};
        transform(noise);
        std::vector<double> field(side * side);
        for (std::size_t i = 0; i < field.size(); ++i)
            field[i] = noise[i / side * torus + i % side].real();
        return field;
    }

private:
    static constexpr std::size_t torus = 2 * side;

    static void transform(std::vector<std::complex<double>>& values) {
        for (int pass = 0; pass < 2; ++pass) {
            for (std::size_t row = 0; row < torus; ++row)
                gsl_fft_complex_radix2_forward(reinterpret_cast<double*>(&values[row * torus]), 1, torus);
            for (std::size_t row = 0; row < torus; ++row)
                for (std::size_t column = 0; column < row; ++column)
                    std::swap(values[row * torus + column], values[column * torus + row]);
        }
    }

    std::vector<std::complex<double>> amplitudes_;
};

Points logGaussianCox(Random& random) {
    static const GaussianField gaussian;
    const std::vector<double> field = gaussian.draw(random);
    const auto cell = [](double position) {
        return static_cast<std::size_t>(position * GaussianField::side);
    };
    return poisson(random, 40 * std::exp(*std::max_element(field.begin(), field.end())), [&](Point p) {
        return 40 * std::abs(std::sin(20 * p.x)) *
               std::exp(field[cell(p.y) * GaussianField::side + cell(p.x)]);
    });
}

double inhibitionRetention(double x) {
    if (x < 1.0 / 3)
        return std::abs(x - 0.02);
    return std::abs(x - (x < 2.0 / 3 ? 0.5 : 0.95));
}

/// The paper prints the distance as 0.3, at which 450 points do not fit; 0.03 reproduces its table.
Points sequentialInhibition(Random& random) {
    Points points;
    while (points.size() < 450) {
        const Point candidate{uniform(random), uniform(random)};
        const auto isTooClose = [&](const WeightedPoint& point) {
            return squaredNorm(point.location - candidate) < 0.03 * 0.03;
        };
        if (std::none_of(points.begin(), points.end(), isTooClose))
            points.push_back({candidate});
    }
    return thinned(std::move(points), random, [](Point point) { return inhibitionRetention(point.x); });
}

double wave(double x) {
    return std::abs(10 + 90 * std::sin(16 * x));
}

} // namespace

std::vector<Model> paperModels() {
    return {{"poisson",
             [](double) { return 60; },
             [](Random& random) { return poisson(random, 60, [](Point) { return 60; }); },
             {63, 15, 5, 8, 3, 4, 2, 0}},
            {"inhomogeneous",
             wave,
             [](Random& random) { return poisson(random, 100, [](Point p) { return wave(p.x); }); },
             {69, 15, 11, 2, 0, 1, 0, 2}},
            {"lgcp",
             [](double x) { return 40 * std::numbers::e * std::abs(std::sin(20 * x)); },
             logGaussianCox,
             {4, 4, 0, 1, 8, 14, 34, 35}},
            {"ssi",
             [](double x) { return 450 * inhibitionRetention(x); },
             sequentialInhibition,
             {24, 3, 3, 2, 6, 13, 21, 28}}};
}

} // namespace voronoi::study
