#pragma once

#include "estimate/events.h"
#include "network/edge_correction.h"
#include "network/nearest_sites.h"

namespace voronoi {

/// The shortest-path cells of one thinning. Cell c belongs to the c-th kept site; one more, of density 0,
/// holds the components on which no site is kept.
class NetworkCells {
public:
    /// An edge belongs to `startCell` for `startLength` metres, and to `endCell` from there on.
    struct EdgeShare {
        std::uint32_t startCell;
        std::uint32_t endCell;
        double startLength;
    };

    NetworkCells(const Graph& graph, std::span<const VirtualEdge> virtualEdges)
        : graph_(graph), virtualEdges_(virtualEdges), search_(graph) {}

    void build(const Thinning& thinning, const Monitor& monitor);

    NearestSites& search() { return search_; }
    const EdgeShare& share(std::size_t edge) const { return shares_[edge]; }
    /// With its virtual edges.
    double length(std::uint32_t cell) const { return lengths_[cell]; }
    double density(std::uint32_t cell) const { return densities_[cell]; }

private:
    const Graph& graph_;
    std::span<const VirtualEdge> virtualEdges_;
    NearestSites search_;
    std::vector<EdgeShare> shares_;
    std::vector<double> lengths_;
    std::vector<double> densities_;
};

} // namespace voronoi
