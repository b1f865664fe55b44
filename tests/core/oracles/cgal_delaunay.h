#pragma once

#include "geometry/point.h"

#include <cstdint>
#include <utility>

namespace voronoi::test {

/// The edges of CGAL's Delaunay triangulation, as sorted pairs of point numbers, the lower first.
std::vector<std::pair<std::uint32_t, std::uint32_t>> cgalEdges(std::span<const Point> points);

} // namespace voronoi::test
