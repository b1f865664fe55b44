#pragma once

#include "geometry/point.h"

#include <cstdint>
#include <utility>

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

    double length() const {
        double sum = 0;
        std::uint32_t first = 0;
        for (const std::uint32_t end : ends)
            for (std::uint32_t vertex = std::exchange(first, end); vertex + 1 < end; ++vertex)
                sum += norm(vertices[vertex + 1] - vertices[vertex]);
        return sum;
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
