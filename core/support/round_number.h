#pragma once

#include <cmath>

namespace voronoi {

/// The smallest of 1, 2, 2.5 or 5 times a power of ten that is at least `value`, which must be positive.
inline double roundNumberAtLeast(double value) {
    const double exponent = std::floor(std::log10(value));
    const double power = std::pow(10.0, std::abs(exponent));
    const auto scaled = [&](double digits) { return exponent < 0 ? digits / power : digits * power; };
    for (const double digits : {1.0, 2.0, 2.5, 5.0})
        if (scaled(digits) >= value * (1 - 1e-9))
            return scaled(digits);
    return scaled(10);
}

/// The same kind of number, within a factor of 1.42 of `value`.
inline double roundNumberNear(double value) {
    return roundNumberAtLeast(value / std::sqrt(2.0));
}

} // namespace voronoi
