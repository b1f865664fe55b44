#pragma once

#include "geometry/point.h"

#include <cstdint>

namespace voronoi {

/// Polylines as the host hands them over: in metres, finite, and in no way prepared.
struct Lines {
    std::vector<Point> vertices;
    /// For each line, the index after its last vertex.
    std::vector<std::uint32_t> ends;

    void add(std::span<const Point> line) {
        vertices.insert(vertices.end(), line.begin(), line.end());
        ends.push_back(static_cast<std::uint32_t>(vertices.size()));
    }

    std::size_t lineOf(std::uint32_t vertex) const {
        return static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end(), vertex) - ends.begin());
    }
};

/// A place on a line: `fraction` of the way from a vertex to the next.
struct LinePosition {
    std::uint32_t vertex = 0;
    double fraction = 0;
};

} // namespace voronoi
