#include "estimate/peaks.h"

#include "estimate/painting.h"

namespace voronoi {
namespace {

constexpr std::uint32_t radii = 8;
/// As shares of the full radius, and in metres.
constexpr double shortestShare = 0.25;
constexpr double shortestRadius = 1e-3;

/// A disc is cut off where another peak is nearer, so peaks are painted in random batches, sparse enough for
/// that to be rare.
std::uint32_t batchesFor(const Events& peaks, const PeakOptions& options) {
    const double crowding = 4 * std::pow(options.radius / options.spacing, 2);
    const double most = std::min(32.0, 4.0 * static_cast<double>(peaks.size() - 1) + 1);
    return static_cast<std::uint32_t>(crowding > 1 ? std::min(std::ceil(crowding), most) : 1);
}

} // namespace

void paintPeaks(Surface& surface, const Events& peaks, std::uint32_t thinnings, const PeakOptions& options,
                const SamplingOptions& sampling, const Monitor& monitor) {
    const std::uint32_t batches = batchesFor(peaks, options);
    const auto draw = [&](std::uint32_t step, Cells& cells, Spacing&, Thinning& batch) {
        const std::uint32_t round = step / batches;
        batch.sites.clear();
        batch.masses.clear();
        for (std::size_t peak = 0; peak < peaks.size(); ++peak) {
            if (randomBits(randomBits(sampling.seed, round), peak) % batches == step % batches) {
                batch.sites.push_back(peaks.site[peak]);
                batch.masses.push_back(peaks.weight[peak] * thinnings / radii);
            }
        }
        const double share = std::lerp(shortestShare, 1.0, (round + 0.5) / radii);
        batch.reaches.assign(batch.sites.size(), std::max(options.radius, shortestRadius) * share);
        batch.turn = evenlySpread(round);
        if (!batch.sites.empty())
            cells.build(batch.sites, monitor);
    };
    paintThinnings(surface, {.count = radii * batches, .threads = sampling.threads}, draw, {}, monitor);
}

} // namespace voronoi
