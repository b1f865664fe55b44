#include "oracles/cgal_delaunay.h"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <map>

namespace voronoi::test {

std::vector<std::pair<std::uint32_t, std::uint32_t>> cgalEdges(std::span<const Point> points) {
    using Triangulation = CGAL::Delaunay_triangulation_2<CGAL::Epick>;
    Triangulation triangulation;
    std::map<Triangulation::Vertex_handle, std::uint32_t> numbers;
    for (std::uint32_t number = 0; number < points.size(); ++number)
        numbers[triangulation.insert({points[number].x, points[number].y})] = number;

    std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
    for (const auto& [face, corner] : triangulation.finite_edges())
        edges.emplace_back(std::minmax(numbers[face->vertex(CGAL::Triangulation_cw_ccw_2::cw(corner))],
                                       numbers[face->vertex(CGAL::Triangulation_cw_ccw_2::ccw(corner))]));
    std::sort(edges.begin(), edges.end());
    return edges;
}

} // namespace voronoi::test
