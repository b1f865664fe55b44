#include "sphere/sphere_neighbours.h"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

namespace voronoi {
namespace {

using Kernel = CGAL::Epick;
using VertexBase = CGAL::Triangulation_vertex_base_with_info_2<std::uint32_t, Kernel>;
using FaceBase = CGAL::Triangulation_face_base_with_info_2<std::uint32_t, Kernel>;
using Triangulation =
    CGAL::Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<VertexBase, FaceBase>>;

class Stereographic {
public:
    explicit Stereographic(const Vector3& pole)
        : pole_(pole),
          east_(normalised(cross(pole, std::abs(pole.z) < 0.5 ? Vector3{0, 0, 1} : Vector3{1, 0, 0}))),
          north_(cross(pole, east_)) {}

    /// Working from the chord keeps sites close to the pole accurate.
    Kernel::Point_2 operator()(const Vector3& site) const {
        const Vector3 chord = site - pole_;
        const double scale = 2 / dot(chord, chord);
        return {dot(chord, east_) * scale, dot(chord, north_) * scale};
    }

private:
    Vector3 pole_;
    Vector3 east_;
    Vector3 north_;
};

} // namespace

void SphereNeighbours::build(std::span<const Vector3> sites, const Monitor& monitor) {
    const auto count = static_cast<std::uint32_t>(sites.size());
    triangles_.clear();
    if (count <= 2) {
        neighbours_ = {1, 0};
        first_ = {0, count - 1, 2};
        return;
    }

    const Stereographic project(sites[0]);
    Triangulation triangulation;
    std::vector<Triangulation::Vertex_handle> vertices(count);
    vertices[0] = triangulation.infinite_vertex();
    vertices[0]->info() = 0;
    // Sites come along a space-filling curve; coarse rounds first keep the triangles ahead well shaped.
    Triangulation::Face_handle nearby;
    for (std::uint32_t stride = 1U << 21; stride > 0; stride /= 8) {
        for (std::uint32_t site = stride; site < count; site += stride) {
            if (vertices[site] != nullptr)
                continue;
            monitor.checkpoint();
            vertices[site] = triangulation.insert(project(sites[site]), nearby);
            vertices[site]->info() = site;
            nearby = vertices[site]->face();
        }
    }

    if (triangulation.dimension() == 2) {
        for (const Triangulation::Face_handle face : triangulation.all_face_handles()) {
            face->info() = static_cast<std::uint32_t>(triangles_.size());
            triangles_.push_back({face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()});
        }
    }
    first_.assign(1, 0);
    neighbours_.clear();
    following_.clear();
    for (const Triangulation::Vertex_handle vertex : vertices) {
        monitor.checkpoint(first_.size());
        if (triangles_.empty()) {
            const Triangulation::Vertex_circulator start = triangulation.incident_vertices(vertex);
            Triangulation::Vertex_circulator neighbour = start;
            do
                neighbours_.push_back(neighbour->info());
            while (++neighbour != start);
        } else {
            const Triangulation::Face_circulator start = triangulation.incident_faces(vertex);
            Triangulation::Face_circulator face = start;
            do {
                neighbours_.push_back(face->vertex(Triangulation::ccw(face->index(vertex)))->info());
                following_.push_back(face->info());
            } while (++face != start);
        }
        first_.push_back(static_cast<std::uint32_t>(neighbours_.size()));
    }
}

} // namespace voronoi
