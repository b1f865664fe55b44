#pragma once

#include "linework/graph.h"

namespace voronoi {

/// For each vertex, whether a line ends there. Detail within `tolerance` of a vertex is taken for digitising
/// noise: an overshoot is no dead end, and a frayed or hooked end is exactly one.
std::vector<bool> findDeadEnds(const Graph& graph, double tolerance, const Monitor& monitor);

} // namespace voronoi
