#pragma once

#include "geometry/overlay.h"

namespace voronoi {

/// How to read an edge whose ends are more than 180 degrees of longitude apart.
enum class LongEdges {
    /// Across the 180th meridian. Right for outlines that were densified and then unprojected.
    TakeShortWay,
    /// As a map in degrees draws it, provided that gives a valid polygon that holds an event.
    TrustIfPlausible,
};

/// The union of polygons given in degrees, with longitudes in any range, as a region within -180 to 180.
/// A ring that circles the Earth encloses the nearer pole.
UnitedRegion uniteOnGlobe(const std::vector<Polygon>& polygons, LongEdges longEdges,
                          std::span<const WeightedPoint> events, const Monitor& monitor = {});

/// A region in degrees drawn on the equal-area chart, where its slanting edges are curves.
Region toChart(const Region& region);

} // namespace voronoi
