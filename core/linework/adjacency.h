#pragma once

#include <boost/graph/compressed_sparse_row_graph.hpp>

#include <cstdint>

namespace voronoi {

struct Arc {
    double length = 0;
};

/// Every edge of a Graph, once in each direction. It has a header of its own because it is slow to compile.
struct Adjacency {
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Arc, boost::no_property,
                                       std::uint32_t, std::uint32_t>
        arcs;
};

} // namespace voronoi
