#include "oracles/network_oracle.h"

namespace voronoi::test {

NetworkOracle::NetworkOracle(std::vector<Point> nodes, std::vector<std::pair<std::size_t, std::size_t>> edges)
    : nodes_(std::move(nodes)), edges_(std::move(edges)),
      distances_(nodes_.size(), std::vector<double>(nodes_.size(), Box::infinity)) {
    for (std::size_t node = 0; node < nodes_.size(); ++node)
        distances_[node][node] = 0;
    for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
        const auto [a, b] = edges_[edge];
        distances_[a][b] = distances_[b][a] = length(edge);
    }
    for (std::size_t via = 0; via < nodes_.size(); ++via)
        for (std::vector<double>& from : distances_)
            for (std::size_t to = 0; to < nodes_.size(); ++to)
                from[to] = std::min(from[to], from[via] + distances_[via][to]);
}

Lines NetworkOracle::lines() const {
    Lines result;
    for (const auto& [a, b] : edges_)
        result.add(std::vector{nodes_[a], nodes_[b]});
    return result;
}

Point NetworkOracle::locationOf(Place place) const {
    return between(nodes_[edges_[place.edge].first], nodes_[edges_[place.edge].second], place.fraction);
}

double NetworkOracle::distanceToNode(Place place, std::size_t node) const {
    const auto [a, b] = edges_[place.edge];
    return std::min(distances_[node][a] + place.fraction * length(place.edge),
                    distances_[node][b] + (1 - place.fraction) * length(place.edge));
}

double NetworkOracle::distance(Place a, Place b) const {
    const double direct =
        a.edge == b.edge ? std::abs(a.fraction - b.fraction) * length(a.edge) : Box::infinity;
    return std::min({direct, distanceToNode(a, edges_[b.edge].first) + b.fraction * length(b.edge),
                     distanceToNode(a, edges_[b.edge].second) + (1 - b.fraction) * length(b.edge)});
}

std::vector<std::vector<double>> NetworkOracle::cells(std::span<const Place> sites) const {
    std::vector<std::vector<double>> lengths(sites.size(), std::vector<double>(edges_.size()));
    for (std::size_t edge = 0; edge < edges_.size(); ++edge) {
        // Unrolled along the edge's line, each site appears before its start, beyond its end and perhaps on
        // it. The nearest site can only change halfway between two such images.
        std::vector<double> images;
        for (const Place site : sites) {
            images.push_back(-distanceToNode(site, edges_[edge].first) / length(edge));
            images.push_back(1 + distanceToNode(site, edges_[edge].second) / length(edge));
            if (site.edge == edge)
                images.push_back(site.fraction);
        }
        std::vector<double> breaks{0, 1};
        for (const double a : images)
            for (const double b : images)
                if (a < b && a + b > 0 && a + b < 2)
                    breaks.push_back((a + b) / 2);
        std::sort(breaks.begin(), breaks.end());

        for (std::size_t i = 1; i < breaks.size() && !sites.empty(); ++i) {
            const Place middle{edge, (breaks[i - 1] + breaks[i]) / 2};
            const auto nearest = std::min_element(sites.begin(), sites.end(), [&](Place a, Place b) {
                return distance(a, middle) < distance(b, middle);
            });
            if (std::isfinite(distance(*nearest, middle)))
                lengths[static_cast<std::size_t>(nearest - sites.begin())][edge] +=
                    (breaks[i] - breaks[i - 1]) * length(edge);
        }
    }
    return lengths;
}

} // namespace voronoi::test
