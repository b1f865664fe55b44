#include "estimate/sampler.h"

#include <algorithm>
#include <array>
#include <bit>

namespace voronoi {
namespace {

constexpr std::size_t distinctOrders = 1024;

double toUniform(std::uint64_t bits) {
    return static_cast<double>(static_cast<std::int64_t>(bits >> 11)) * 0x1p-53;
}

/// Where a keyed shuffle of 0 ... count - 1 puts `index`: a Feistel network, repeated until it lands in
/// range.
std::uint32_t shuffled(std::uint32_t index, std::uint32_t count, std::uint64_t key) {
    const auto halfBits = std::max(2U, (static_cast<unsigned>(std::bit_width(count - 1)) + 1) / 2);
    const std::uint32_t mask = (1U << halfBits) - 1;
    do {
        std::uint32_t left = index >> halfBits;
        std::uint32_t right = index & mask;
        for (std::uint64_t round = 0; round < 6; ++round) {
            left ^= static_cast<std::uint32_t>(randomBits(key, (round << 32) | right)) & mask;
            std::swap(left, right);
        }
        index = (left << halfBits) | right;
    } while (index >= count);
    return index;
}

} // namespace

Sampler::Sampler(const Events& events, const SamplingOptions& options)
    : events_(events), options_(options), uniformKey_(randomBits(randomBits(0, options.seed), 0)),
      orderKey_(randomBits(randomBits(0, options.seed), 1)) {
    if (options.sampling != Sampling::Balanced)
        return;
    const std::uint64_t offsetKey = randomBits(randomBits(0, options.seed), 2);
    offsets_.resize(events.size());
    for (std::size_t event = 0; event < events.size(); ++event)
        offsets_[event] = static_cast<std::uint32_t>(randomBits(offsetKey, event) % options.thinnings);
}

void Sampler::draw(std::uint32_t thinning, double retention, Thinning& result) const {
    result.sites.clear();
    result.masses.clear();
    result.u =
        (shuffled(thinning % options_.thinnings, options_.thinnings, randomBits(orderKey_, distinctOrders)) +
         0.5) /
        options_.thinnings;
    result.turn = evenlySpread(thinning);
    if (options_.sampling == Sampling::Balanced)
        drawBalanced(thinning, retention, result);
    else
        drawIndependent(thinning, retention, result);
}

double Sampler::uniform(std::size_t event, std::uint32_t thinning) const {
    return toUniform(randomBits(uniformKey_, (std::uint64_t{thinning} << 32) | event));
}

void Sampler::drawIndependent(std::uint32_t thinning, double retention, Thinning& result) const {
    for (std::size_t event = 0; event < events_.size(); ++event)
        if (uniform(event, thinning) < retention)
            keep(event, retention, result);
}

void Sampler::drawBalanced(std::uint32_t thinning, double retention, Thinning& result) const {
    const std::uint32_t strata = options_.thinnings;
    const double keptStrata = retention * strata;
    const auto partialStratum = static_cast<std::uint32_t>(keptStrata);
    const double partialShare = keptStrata - partialStratum;

    std::array<std::uint32_t, distinctOrders> position;
    for (std::size_t order = 0; order < std::min(distinctOrders, events_.size()); ++order)
        position[order] = shuffled(thinning, strata, randomBits(orderKey_, order));

    std::array<std::uint32_t, distinctOrders> kept;
    for (std::size_t first = 0; first < events_.size(); first += distinctOrders) {
        const auto block = static_cast<std::uint32_t>(std::min(distinctOrders, events_.size() - first));
        std::size_t keptCount = 0;
        // The decision is a coin toss, so it is counted rather than branched on.
        for (std::uint32_t i = 0; i < block; ++i) {
            const std::uint32_t sum = position[i] + offsets_[first + i];
            const std::uint32_t stratum = std::min(sum, sum - strata);
            kept[keptCount] = i;
            keptCount += static_cast<std::size_t>(stratum < partialStratum);
            if (stratum == partialStratum && uniform(first + i, thinning) < partialShare)
                ++keptCount;
        }
        for (std::size_t i = 0; i < keptCount; ++i)
            keep(first + kept[i], retention, result);
    }
}

inline void Sampler::keep(std::size_t event, double retention, Thinning& result) const {
    const double mass = events_.weight[event] / retention;
    if (!result.sites.empty() && result.sites.back() == events_.site[event]) {
        result.masses.back() += mass;
    } else {
        result.sites.push_back(events_.site[event]);
        result.masses.push_back(mass);
    }
}

} // namespace voronoi
