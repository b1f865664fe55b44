#pragma once

// The sphere's cells are painted on a cylindrical equal-area chart, where pixels are rectangles and planar
// clipping applies. Its x is the longitude, and its y the sine of the latitude, both scaled to degrees.

#include "geometry/point.h"
#include "sphere/vector3.h"

#include <numbers>

namespace voronoi {

constexpr double degreesPerRadian = 180 / std::numbers::pi;
/// The radius of the sphere whose area equals that of the WGS 84 ellipsoid, in metres.
constexpr double earthRadius = 6371007.180918475;
constexpr double squareMetresOnChart = (earthRadius / degreesPerRadian) * (earthRadius / degreesPerRadian);
/// Longitudes and latitudes.
constexpr Box wholeGlobe{{-180, -90}, {180, 90}};

inline double chartY(double latitude) {
    return std::sin(latitude / degreesPerRadian) * degreesPerRadian;
}

inline Point toChart(Point lonLat) {
    return {lonLat.x, chartY(lonLat.y)};
}

inline Vector3 toUnitVector(Point lonLat) {
    const double longitude = lonLat.x / degreesPerRadian;
    const double fromAxis = std::sin((90 - std::abs(lonLat.y)) / degreesPerRadian);
    return {fromAxis * std::cos(longitude), fromAxis * std::sin(longitude),
            std::sin(lonLat.y / degreesPerRadian)};
}

/// The same meridian, from -180 to 180.
inline double wrapLongitude(double longitude) {
    return std::remainder(longitude, 360.0);
}

} // namespace voronoi
