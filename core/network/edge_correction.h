#pragma once

#include "linework/graph.h"

namespace voronoi {

enum class EdgeCorrection { None, AtCuts, AtCutsAndDeadEnds };

/// A line that continues the network beyond a boundary vertex. It takes mass but is not reported.
struct VirtualEdge {
    std::uint32_t vertex;
    double length;
};

/// Extends each boundary vertex until its nearest site has as much room on that side as half the way to that
/// site's own nearest neighbour. A site that is alone on its component gives no such measure, and no edge.
std::vector<VirtualEdge> findVirtualEdges(const Graph& graph, std::uint32_t siteCount,
                                          EdgeCorrection correction, double tolerance,
                                          const Monitor& monitor);

} // namespace voronoi
