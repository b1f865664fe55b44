#pragma once

// What a host needs to know about longitudes and latitudes to choose a plane to work in. All in degrees.

#include "geometry/point.h"

namespace voronoi {

struct Cap {
    Point centre;
    double radius = 0;
};

/// A cap that holds the places, close to the smallest if they lie in one hemisphere. Their order is
/// irrelevant.
Cap capAround(std::span<const Point> places);

/// How far a map is from true scale, as fractions: 0.01 is one per cent too large or too small.
struct Distortion {
    /// In the worst direction.
    double length = 0;
    double area = 0;

    void takeWorse(const Distortion& other) {
        length = std::max(length, other.length);
        area = std::max(area, other.area);
    }
};

/// From where a map point lies on the WGS 84 ellipsoid, and the points `step` map metres along x and along y
/// from it. Infinite if one of them is not finite.
Distortion distortionAt(Point place, Point alongX, Point alongY, double step);

/// Whether events at longitude and latitude 0, 0 are too far from all the others to be believed: over 10 km,
/// and over twice as far as the nearest event is from its own fifth neighbour.
bool isOriginIsolated(std::span<const Point> otherPlaces);

} // namespace voronoi
