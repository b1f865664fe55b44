#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace voronoi {

/// Events without their geometry. A site is a distinct location; coincident events share one.
/// The order is canonical, so that random draws do not depend on row order, and sorted by site.
struct Events {
    std::vector<std::uint32_t> site;
    std::vector<double> weight;

    std::size_t size() const { return site.size(); }
    std::uint32_t siteCount() const { return site.empty() ? 0 : site.back() + 1; }
    double totalWeight() const { return std::accumulate(weight.begin(), weight.end(), 0.0); }
};

/// The sites that one thinning keeps, in ascending order.
struct Thinning {
    std::vector<std::uint32_t> sites;
    /// Each site's kept weight divided by the retention probability: the integral over its cell.
    std::vector<double> masses;

    double totalMass() const { return std::accumulate(masses.begin(), masses.end(), 0.0); }
};

} // namespace voronoi
