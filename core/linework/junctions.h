#pragma once

#include "linework/linework.h"

namespace voronoi {

enum class Junctions {
    /// At shared vertices, and where a line ends on another.
    WhereLinesMeet,
    WhereLinesCross,
};

/// Joins lines across gaps of up to `tolerance`, and returns how many joins that took beyond the vertices
/// they share exactly. Places that the network already connects by a path about as short are left alone, so
/// the tolerance does not cut corners or collapse short lines.
/// Throws Problem::ToleranceTooLarge if it reaches so many lines that the joins would not fit in memory.
std::size_t joinLines(Linework& linework, Junctions rule, double tolerance, unsigned threads,
                      const Monitor& monitor);

} // namespace voronoi
