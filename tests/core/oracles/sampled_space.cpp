#include "oracles/sampled_space.h"

#include <algorithm>

namespace voronoi::test {
namespace {

std::size_t nearestKept(const Thinning& thinning, const std::vector<double>& distances) {
    const auto isNearer = [&](std::uint32_t a, std::uint32_t b) { return distances[a] < distances[b]; };
    return static_cast<std::size_t>(std::min_element(thinning.sites.begin(), thinning.sites.end(), isNearer) -
                                    thinning.sites.begin());
}

bool isReached(const Thinning& thinning, std::size_t cell, double reach,
               const std::vector<double>& distances) {
    const double distance = distances[thinning.sites[cell]];
    return distance < unlimited && distance <= reach && nearestKept(thinning, distances) == cell;
}

double limitedReach(const SampledSpace& space, const Thinning& thinning, std::size_t cell) {
    double nearest = unlimited;
    for (const std::uint32_t other : thinning.sites)
        if (other != thinning.sites[cell])
            nearest = std::min(nearest, space.distances[thinning.sites[cell]][other]);
    return nearest / thinning.u;
}

} // namespace

double SampledSpace::size(const Thinning& thinning, std::size_t cell, double reach) const {
    double sum = 0;
    for (const Sample& sample : samples)
        sum += isReached(thinning, cell, reach, sample.distances) ? sample.size : 0;
    return sum;
}

void SampledSpace::addLimited(const Thinning& thinning, std::vector<double>& bins) const {
    for (std::size_t cell = 0; cell < thinning.sites.size(); ++cell) {
        const double reach = limitedReach(*this, thinning, cell);
        const double density = thinning.masses[cell] / size(thinning, cell, reach);
        for (const Sample& sample : samples)
            if (isReached(thinning, cell, reach, sample.distances))
                bins[sample.bin] += density * sample.size;
    }
}

double SampledSpace::limitedWithout(Thinning thinning, std::uint32_t site) const {
    const auto kept = std::find(thinning.sites.begin(), thinning.sites.end(), site);
    if (kept != thinning.sites.end()) {
        thinning.masses.erase(thinning.masses.begin() + (kept - thinning.sites.begin()));
        thinning.sites.erase(kept);
    }
    if (thinning.sites.empty())
        return 0;
    const std::size_t cell = nearestKept(thinning, distances[site]);
    const double reach = limitedReach(*this, thinning, cell);
    return isReached(thinning, cell, reach, distances[site])
               ? thinning.masses[cell] / size(thinning, cell, reach)
               : 0;
}

} // namespace voronoi::test
