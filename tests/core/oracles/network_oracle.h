#pragma once

// The plain estimate on a small graph by brute force, from all-pairs shortest paths.

#include "linework/lines.h"

namespace voronoi::test {

class NetworkOracle {
public:
    struct Place {
        std::size_t edge;
        double fraction;
    };

    /// Edges are straight, and meet only at the nodes they share.
    NetworkOracle(std::vector<Point> nodes, std::vector<std::pair<std::size_t, std::size_t>> edges);

    Lines lines() const;
    std::size_t edgeCount() const { return edges_.size(); }
    Point locationOf(Place place) const;
    double distance(Place a, Place b) const;

    /// For each site, the length of each edge that is nearest to it.
    std::vector<std::vector<double>> cells(std::span<const Place> sites) const;

private:
    double length(std::size_t edge) const {
        return norm(nodes_[edges_[edge].first] - nodes_[edges_[edge].second]);
    }
    double distanceToNode(Place place, std::size_t node) const;

    std::vector<Point> nodes_;
    std::vector<std::pair<std::size_t, std::size_t>> edges_;
    std::vector<std::vector<double>> distances_;
};

} // namespace voronoi::test
