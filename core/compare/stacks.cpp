#include "compare/stacks.h"

#include "compare/dice.h"

namespace voronoi {
namespace {

// By chance, fewer than one spot in 20,000 has so many events and so many times its due.
constexpr std::size_t leastHotspotStack = 10;
constexpr double leastHotspotRisk = 5;

/// The places of one cell, with their running total of exposure.
struct Catchment {
    std::vector<std::uint32_t> places;
    std::vector<double> totals;

    void add(std::uint32_t place, double exposure) {
        totals.push_back(exposure + (totals.empty() ? 0 : totals.back()));
        places.push_back(place);
    }
    std::uint32_t draw(Dice& dice) const {
        const auto found = std::upper_bound(totals.begin(), totals.end() - 1, dice.uniform() * totals.back());
        return places[static_cast<std::size_t>(found - totals.begin())];
    }
};

} // namespace

Events placeAndSpread(const Events& events, std::span<const std::uint32_t> placeOfSite, const Places& places,
                      std::span<const double> exposure, std::uint64_t seed, StackCounts& counts,
                      const Monitor& monitor) {
    Events placed = events;
    std::vector<std::size_t> stackAt(placeOfSite.size());
    for (std::uint32_t& site : placed.site) {
        ++stackAt[site];
        site = placeOfSite[site];
    }
    if (*std::max_element(stackAt.begin(), stackAt.end()) < 2)
        return placed;

    std::vector<std::uint32_t> occupied = placed.site;
    std::sort(occupied.begin(), occupied.end());
    occupied.erase(std::unique(occupied.begin(), occupied.end()), occupied.end());
    const Partition partition = places.partition(occupied, monitor);
    std::vector<Catchment> catchments(partition.cellCount);
    for (std::uint32_t place = 0; place < exposure.size(); ++place)
        catchments[partition.cellOf[place]].add(place, exposure[place]);

    const double total = std::accumulate(exposure.begin(), exposure.end(), 0.0);
    Dice dice(seed, Dice::Purpose::Stacks);
    for (std::size_t event = 0; event < events.size(); ++event) {
        const std::size_t stack = stackAt[events.site[event]];
        if (stack < 2)
            continue;
        ++counts.stacked;
        const Catchment& catchment = catchments[partition.cellOf[placed.site[event]]];
        const double due = catchment.totals.back() / total * static_cast<double>(events.size());
        if (stack < leastHotspotStack || static_cast<double>(stack) < leastHotspotRisk * due) {
            placed.site[event] = catchment.draw(dice);
            ++counts.spread;
        }
    }
    return placed;
}

} // namespace voronoi
