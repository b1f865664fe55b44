#pragma once

#include "linework/linework.h"

namespace voronoi {

/// An exposure as the short stretches of line that hold some of it, in an order that follows from their
/// locations. Where the events are has no effect on them.
struct ExposureStretches {
    /// The junction at the middle of each.
    std::vector<std::uint32_t> middles;
    std::vector<double> amounts;
    std::vector<double> lengths;
    /// The stretch in which each site lies, or `noSite` if no line there has any exposure.
    std::vector<std::uint32_t> stretchOfSite;
};

/// Cuts the lines so that none of the stretches has more than one part in `count` of the length, or of the
/// exposure, and gives the linework a node at the middle of each.
ExposureStretches cutIntoStretches(Linework& linework, const ExposureAlong& exposure,
                                   std::span<const std::uint32_t> junctionOfSite, std::size_t count,
                                   const Monitor& monitor);

} // namespace voronoi
