#include "network/network_cells.h"

namespace voronoi {

void NetworkCells::build(const Thinning& thinning, const Monitor& monitor) {
    search_.findNearest(thinning.sites, monitor);
    const std::vector<Graph::Edge>& edges = graph_.edges();
    shares_.resize(edges.size());
    lengths_.assign(thinning.sites.size() + 1, 0.0);
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
        const Label& start = search_.nearest(edges[edge].from);
        const Label& end = search_.nearest(edges[edge].to);
        const double startLength = startShare(edges[edge].length, start, end);
        shares_[edge] = {start.cell, end.cell, startLength};
        lengths_[start.cell] += startLength;
        lengths_[end.cell] += edges[edge].length - startLength;
    }
    for (const VirtualEdge& edge : virtualEdges_)
        lengths_[search_.nearest(edge.vertex).cell] += edge.length;

    densities_.assign(lengths_.size(), 0.0);
    std::transform(thinning.masses.begin(), thinning.masses.end(), lengths_.begin(), densities_.begin(),
                   std::divides<>());
}

} // namespace voronoi
