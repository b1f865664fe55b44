#include "network/network_places.h"

#include "network/nearest_sites.h"

namespace voronoi {

std::vector<std::uint32_t> NetworkPlaces::junctionsOf(std::span<const std::uint32_t> chosen) const {
    std::vector<std::uint32_t> result;
    result.reserve(chosen.size());
    for (const std::uint32_t place : chosen)
        result.push_back(junctions_[place]);
    return result;
}

Partition NetworkPlaces::partition(std::span<const std::uint32_t> seeds, const Monitor& monitor) const {
    NearestSites search(graph_);
    search.findNearest(seeds, monitor);
    Partition result{std::vector<std::uint32_t>(junctions_.size()), static_cast<std::uint32_t>(seeds.size())};
    // Cell 0 has a seed, so it can stand for "none yet".
    std::vector<std::uint32_t> cellOfComponent(graph_.componentCount());
    for (std::uint32_t place = 0; place < junctions_.size(); ++place) {
        const std::uint32_t vertex = graph_.vertexOfSite(place);
        result.cellOf[place] = search.nearest(vertex).cell;
        if (result.cellOf[place] == seeds.size()) {
            std::uint32_t& cell = cellOfComponent[graph_.vertices()[vertex].component];
            if (cell == 0)
                cell = result.cellCount++;
            result.cellOf[place] = cell;
        }
    }
    return result;
}

Partition NetworkPlaces::catchments(std::span<const std::uint32_t> seeds,
                                    std::span<const std::uint32_t> sites, const Monitor& monitor) const {
    std::vector<Segment> spots;
    spots.reserve(sites.size());
    for (const std::uint32_t site : sites) {
        const Point spot = linework_.nodes()[junctionOfSite_[site]].position;
        spots.push_back({spot, spot});
    }
    const SegmentIndex index(std::move(spots), monitor);
    Partition result{std::vector<std::uint32_t>(junctions_.size()), static_cast<std::uint32_t>(seeds.size())};
    // Halves are rounded up, so a street that runs midway between two sites goes to the north or east.
    constexpr Point nudge{1e-3, 1e-3};
    for (std::uint32_t place = 0; place < junctions_.size(); ++place) {
        monitor.checkpoint(place);
        result.cellOf[place] = index.nearest(linework_.nodes()[junctions_[place]].position + nudge);
    }
    for (std::uint32_t cell = 0; cell < seeds.size(); ++cell)
        result.cellOf[seeds[cell]] = cell;
    return result;
}

} // namespace voronoi
