#pragma once

#include "geometry/sites.h"
#include "linework/linework.h"

namespace voronoi {

/// See scraps.h. An event passes a scrap only if another line is within the snapping distance.
enum class Scraps { TakeEvents, ArePassed };

struct SnappedEvents {
    /// Sites are distinct places on the network. Their order follows from the events' own coordinates, so it
    /// does not depend on how the lines were split or directed.
    Events events;
    std::vector<std::uint32_t> junctionOfSite;
    /// For each input point its site, or `noSite`.
    std::vector<std::uint32_t> siteOfInput;
    std::size_t tooFar = 0;
    std::size_t pastScraps = 0;
    std::size_t ontoBusierLines = 0;
    /// Of the events that were snapped.
    double medianDistance = 0;
    double largestDistance = 0;
    /// Of those that were too far.
    double smallestMiss = Box::infinity;
};

/// Moves each point to the nearest place on the linework, which must have a piece, and makes a node there.
/// Points farther than `limit` are left out, as are those that are not finite.
///
/// With a `busyness`, a point goes to the line that it most likely came from, given the error of position
/// that the points' distances show, and a tie is broken by location. One whose nearest line has none stays
/// there.
SnappedEvents snapEvents(Linework& linework, std::vector<WeightedPoint> points, double limit, Scraps scraps,
                         const ExposureAlong& busyness, const Monitor& monitor);

} // namespace voronoi
