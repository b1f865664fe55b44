#include "network/edge_correction.h"

#include "network/dead_ends.h"
#include "network/nearest_sites.h"

#include <numeric>

namespace voronoi {

std::vector<VirtualEdge> findVirtualEdges(const Graph& graph, std::uint32_t siteCount,
                                          EdgeCorrection correction, double tolerance,
                                          const Monitor& monitor) {
    if (correction == EdgeCorrection::None)
        return {};
    std::vector<std::uint32_t> allSites(siteCount);
    std::iota(allSites.begin(), allSites.end(), 0U);
    NearestSites search(graph);
    search.findNearest(allSites, monitor);
    search.findRunnersUp(monitor);

    const std::vector<bool> isDeadEnd = correction == EdgeCorrection::AtCutsAndDeadEnds
                                            ? findDeadEnds(graph, tolerance, monitor)
                                            : std::vector<bool>(graph.vertices().size());

    std::vector<VirtualEdge> edges;
    for (std::uint32_t vertex = 0; vertex < graph.vertices().size(); ++vertex) {
        const bool isBoundary = graph.vertices()[vertex].isCut || isDeadEnd[vertex];
        const Label& nearest = search.nearest(vertex);
        if (!isBoundary || nearest.cell == siteCount)
            continue;
        const double length =
            search.runnerUp(graph.vertexOfSite(nearest.cell)).distance / 2 - nearest.distance;
        if (length > 0 && std::isfinite(length))
            edges.push_back({vertex, length});
    }
    return edges;
}

} // namespace voronoi
