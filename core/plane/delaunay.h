#pragma once

#include "geometry/point.h"
#include "support/monitor.h"

#include <cstdint>
#include <span>

namespace voronoi {

/// A Delaunay triangulation on exact predicates, in flat arrays that are reused from one thinning to the
/// next.
///
/// Three extra "ghost" vertices enclose the points, so far away that none is the nearest vertex to any place
/// in the frame. Every real vertex is then interior, even when there is one point or all are collinear.
///
/// Half-edge 4t + i of triangle t runs anticlockwise from its corner i to the next; i = 3 is unused.
class Delaunay {
public:
    static constexpr std::uint32_t noEdge = ~std::uint32_t{0};

    /// Triangulates `locations[chosen[v]]` as vertex v. They must be distinct and inside `frame`, give or
    /// take rounding. Any order is correct; along a space-filling curve is fast.
    void build(std::span<const Point> locations, std::span<const std::uint32_t> chosen, const Box& frame,
               const Monitor& monitor);

    /// Real vertices; the ghosts are numbered after them.
    std::uint32_t vertexCount() const { return static_cast<std::uint32_t>(points_.size() - 3); }
    std::uint32_t triangleCount() const { return triangles_; }
    Point point(std::uint32_t vertex) const { return points_[vertex]; }

    static std::uint32_t triangleOf(std::uint32_t edge) { return edge / 4; }
    static std::uint32_t next(std::uint32_t edge) {
        return (edge & ~3U) | ((0b001001U >> (2 * (edge & 3))) & 3);
    }
    static std::uint32_t previous(std::uint32_t edge) {
        return (edge & ~3U) | ((0b010010U >> (2 * (edge & 3))) & 3);
    }
    std::uint32_t origin(std::uint32_t edge) const { return edges_[edge].origin; }
    /// The same edge the other way; `noEdge` between two ghosts.
    std::uint32_t twin(std::uint32_t edge) const { return edges_[edge].twin; }

    /// Calls `visit(neighbour, triangle)` anticlockwise round a real vertex; the triangle follows the
    /// neighbour.
    template <class Visit>
    void forEachNeighbour(std::uint32_t vertex, Visit visit) const {
        std::uint32_t edge = leaving_[vertex];
        do {
            visit(origin(next(edge)), triangleOf(edge));
            edge = twin(previous(edge));
        } while (edge != leaving_[vertex]);
    }

private:
    struct HalfEdge {
        std::uint32_t origin;
        std::uint32_t twin;
    };
    /// An edge of the hole that a new vertex makes: where it starts, and the half-edge outside it.
    struct RimEdge {
        std::uint32_t from;
        std::uint32_t outside;
    };

    std::uint32_t locate(Point target, std::uint32_t triangle) const;
    std::uint32_t insert(std::uint32_t vertex, std::uint32_t startTriangle);

    std::vector<Point> points_;
    std::vector<HalfEdge> edges_;
    std::vector<std::uint32_t> leaving_;
    std::uint32_t triangles_ = 0;
    std::vector<std::uint32_t> pending_;
    std::vector<std::uint32_t> freed_;
    std::vector<RimEdge> rim_;
};

} // namespace voronoi
