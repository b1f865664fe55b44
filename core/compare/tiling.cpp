#include "compare/tiling.h"

#include <numeric>

namespace voronoi {

std::vector<std::uint32_t> drawSeeds(std::span<const double> sizes, std::size_t count, Sampling sampling,
                                     Dice& dice) {
    const double total = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    std::vector<double> shares(count);
    for (std::size_t i = 0; i < count; ++i)
        shares[i] = sampling == Sampling::Balanced
                        ? (static_cast<double>(i) + dice.uniform()) / static_cast<double>(count)
                        : dice.uniform();
    if (sampling == Sampling::Independent)
        std::sort(shares.begin(), shares.end());

    std::vector<std::uint32_t> seeds;
    auto share = shares.begin();
    double passed = 0;
    for (std::uint32_t place = 0; place < sizes.size(); ++place) {
        passed += sizes[place];
        const auto first = share;
        while (share != shares.end() && *share * total < passed)
            ++share;
        if (share != first)
            seeds.push_back(place);
    }
    return seeds;
}

Tiling tile(const Places& places, std::span<const double> sizes, std::size_t count, std::uint64_t seed,
            const Monitor& monitor) {
    Tiling tiling;
    std::vector<std::uint32_t>& centres = tiling.centres;
    for (std::uint32_t place = 0; place < sizes.size(); ++place)
        if (sizes[place] > 0)
            centres.push_back(place);
    if (centres.size() > count) {
        Dice dice(seed, Dice::Purpose::Tiles);
        centres = drawSeeds(sizes, count, Sampling::Balanced, dice);
    }
    Partition partition = places.partition(centres, monitor);

    // A part of the space that no centre reaches needs a tile of its own.
    const std::size_t drawn = centres.size();
    std::vector<bool> hasCentre(partition.cellCount);
    for (std::uint32_t place = 0; place < sizes.size(); ++place) {
        const std::uint32_t cell = partition.cellOf[place];
        if (cell >= drawn && sizes[place] > 0 && !hasCentre[cell]) {
            hasCentre[cell] = true;
            centres.push_back(place);
        }
    }
    if (centres.size() > drawn) {
        std::sort(centres.begin(), centres.end());
        partition = places.partition(centres, monitor);
    }

    tiling.tileOfPlace = std::move(partition.cellOf);
    // Two places that rounding has put at no distance would otherwise leave the second's tile empty.
    for (std::uint32_t index = 0; index < centres.size(); ++index)
        tiling.tileOfPlace[centres[index]] = index;
    tiling.sizes.resize(centres.size());
    for (std::size_t place = 0; place < sizes.size(); ++place)
        if (sizes[place] > 0)
            tiling.sizes[tiling.tileOfPlace[place]] += sizes[place];
    tiling.tiles = places.subset(centres, monitor);
    return tiling;
}

} // namespace voronoi
