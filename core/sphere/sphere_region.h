#pragma once

#include "geometry/overlay.h"

#include <optional>

namespace voronoi {

/// How to read an edge whose ends are more than 180 degrees of longitude apart.
enum class LongEdges {
    /// Across the 180th meridian. Right for outlines that were densified and then unprojected.
    TakeShortWay,
    /// Likewise, but a valid polygon that spans the whole map, such as Antarctica, is taken as drawn.
    TrustIfWorldwide,
    /// As a map in degrees draws it, provided that gives a valid polygon.
    TrustIfValid,
    AsDrawn,
};

/// How to read polygons in degrees where they could mean two things.
struct Reading {
    LongEdges longEdges = LongEdges::TakeShortWay;
    /// The latitude of the pole that a ring round the Earth encloses; the nearer one, if that is not known.
    std::optional<double> pole = {};
};

/// For polygons that are valid both as drawn and across the 180th meridian: the one reading for all of them
/// that holds more of the events, and TrustIfValid in a tie. Nothing if there is no such polygon.
std::optional<LongEdges> likelierReading(const std::vector<Polygon>& polygons, std::span<const Point> events,
                                         const Monitor& monitor = {});

/// The union of polygons given in degrees, with longitudes in any range, as a region within -180 to 180.
UnitedRegion uniteOnGlobe(const std::vector<Polygon>& polygons, const Reading& reading,
                          const Monitor& monitor = {});

/// A region in degrees drawn on the equal-area chart, where its slanting edges are curves.
Region toChart(const Region& region);

} // namespace voronoi
