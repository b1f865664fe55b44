#pragma once

// Conveniences that the network tests share.

#include "network/network_surface.h"
#include "oracles/network_oracle.h"
#include "patterns.h"

#include <gtest/gtest.h>

#include <numeric>
#include <set>

namespace voronoi::test {

using Polylines = std::vector<std::vector<Point>>;

inline Lines linesOf(const Polylines& polylines) {
    Lines lines;
    for (const std::vector<Point>& line : polylines)
        lines.add(line);
    return lines;
}

inline double totalOf(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// The integral of the estimate along each source line.
inline std::vector<double> countsPerLine(const Lines& lines, const Points& points,
                                         const NetworkOptions& network = {},
                                         const SmoothingOptions& options = thinned(1),
                                         double segmentLength = 7) {
    const NetworkSpace space(points, lines, network);
    NetworkSurface surface(space, segmentLength);
    const std::vector<double> expected = surface.expected(smooth(surface, options).thinnings);
    std::vector<double> counts(lines.ends.size());
    for (std::size_t i = 0; i < expected.size(); ++i)
        counts[lines.lineOf(surface.segments()[i].start.vertex)] += expected[i];
    return counts;
}

inline testing::AssertionResult areClose(const std::vector<double>& actual,
                                         const std::vector<double>& expected, double tolerance = 1e-9) {
    const auto isClose = [&](double a, double b) { return std::abs(a - b) <= tolerance; };
    if (std::equal(actual.begin(), actual.end(), expected.begin(), expected.end(), isClose))
        return testing::AssertionSuccess();
    return testing::AssertionFailure()
           << testing::PrintToString(actual) << " is not " << testing::PrintToString(expected);
}

/// Straight edges between random nodes; they cross as bridges, and sparse ones fall apart into components.
inline NetworkOracle randomGraph(Random& random, std::size_t nodeCount, std::size_t edgeCount) {
    std::vector<Point> nodes(nodeCount);
    for (Point& node : nodes)
        node = random.in({{0, 0}, {100, 100}});
    std::set<std::pair<std::size_t, std::size_t>> edges;
    while (edges.size() < edgeCount) {
        const std::size_t a = random.below(nodeCount);
        const std::size_t b = random.below(nodeCount);
        if (a != b && !edges.contains({b, a}))
            edges.emplace(a, b);
    }
    return {nodes, {edges.begin(), edges.end()}};
}

inline std::vector<NetworkOracle::Place> randomPlaces(Random& random, const NetworkOracle& graph,
                                                      std::size_t count) {
    std::vector<NetworkOracle::Place> places(count);
    for (NetworkOracle::Place& place : places)
        place = {random.below(graph.edgeCount()), random.uniform()};
    return places;
}

inline NetworkOptions exactJoins() {
    NetworkOptions options;
    options.tolerance = 0;
    return options;
}

} // namespace voronoi::test
