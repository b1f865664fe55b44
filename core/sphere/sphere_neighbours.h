#pragma once

#include "sphere/vector3.h"
#include "support/monitor.h"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace voronoi {

/// Which sites' cells touch on the sphere.
///
/// A stereographic projection from one site sends it to infinity and keeps circles circles. The planar
/// Delaunay triangulation of the others is therefore the spherical one, with that site as its infinite
/// vertex. This holds for any pattern, also one on a single circle or within one hemisphere.
class SphereNeighbours {
public:
    /// `sites` are distinct unit vectors, at least one.
    void build(std::span<const Vector3> sites, const Monitor& monitor);

    std::span<const std::uint32_t> of(std::uint32_t site) const {
        return std::span(neighbours_).subspan(first_[site], first_[site + 1] - first_[site]);
    }

    /// Their sites run clockwise, seen from outside. There are none if all the sites lie on one circle.
    std::span<const std::array<std::uint32_t, 3>> triangles() const { return triangles_; }
    /// If there are triangles: for each neighbour, the one that follows it clockwise.
    std::span<const std::uint32_t> trianglesRound(std::uint32_t site) const {
        return std::span(following_).subspan(first_[site], first_[site + 1] - first_[site]);
    }

private:
    std::vector<std::uint32_t> first_;
    std::vector<std::uint32_t> neighbours_;
    std::vector<std::uint32_t> following_;
    std::vector<std::array<std::uint32_t, 3>> triangles_;
};

} // namespace voronoi
