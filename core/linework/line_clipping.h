#pragma once

#include "geometry/window.h"
#include "linework/linework.h"

namespace voronoi {

/// Removes what lies outside the window, and marks the junctions that lost a piece. A line along the
/// boundary, or within `slack` of it, is inside. Call it after joining, so that two bridges cut at one spot
/// stay apart.
void clipToWindow(Linework& linework, const Window& window, double slack, const Monitor& monitor);

} // namespace voronoi
