#pragma once

#include "compare/places.h"
#include "estimate/events.h"

namespace voronoi {

/// Events that were recorded at one spot.
struct StackCounts {
    /// Those that share their spot with another.
    std::size_t stacked = 0;
    /// Those of them that were taken to stand for the ground around it.
    std::size_t spread = 0;
};

/// Returns the events with a place in `site`, which leaves them out of order.
///
/// Events drawn from an exposure never coincide, so rounded or snapped coordinates would look like a hotspot
/// at every spot. A stack is therefore scattered over the exposure that is nearer to it than to any other
/// event, which undoes the snapping. A stack far beyond what all that ground would explain is a hotspot, and
/// stays.
Events placeAndSpread(const Events& events, std::span<const std::uint32_t> placeOfSite, const Places& places,
                      std::span<const double> exposure, std::uint64_t seed, StackCounts& counts,
                      const Monitor& monitor);

} // namespace voronoi
