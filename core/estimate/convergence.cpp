#include "estimate/convergence.h"

#include <cmath>

namespace voronoi {

bool Convergence::hasSettled(const Surface& surface, const Monitor& monitor) {
    if (steps_ == 0) {
        std::size_t bins = 0;
        surface.visitSums([&](std::span<const double> sums) {
            monitor.checkpoint();
            bins += sums.size();
        });
        previous_.resize(bins);
    }
    ++steps_;
    const double scale = 1 / (static_cast<double>(steps_) * surface.events().totalWeight());
    const double negligible = surface.negligibleSum();

    bool anyMass = false;
    bool anyLargeChange = false;
    auto previous = previous_.begin();
    surface.visitSums([&](std::span<const double> sums) {
        monitor.checkpoint();
        for (const double sum : sums) {
            const double mean = sum * scale;
            if (sum > negligible) {
                anyMass = true;
                anyLargeChange = anyLargeChange || std::abs(mean - *previous) >= threshold_ * *previous;
            }
            *previous++ = static_cast<float>(mean);
        }
    });

    // A run of empty thinnings changes nothing, but has not estimated anything either.
    calmSteps_ = anyMass && !anyLargeChange ? calmSteps_ + 1 : 0;
    return calmSteps_ >= needed_;
}

} // namespace voronoi
