// The small pieces of mathematics that the plugin calls.

#include "geometry/resampling.h"
#include "patterns.h"
#include "sphere/chart.h"
#include "sphere/geodesy.h"

#include <gtest/gtest.h>

namespace voronoi::test {
namespace {

TEST(Geodesy, ACapReachesAcrossThe180thMeridian) {
    const Cap cap = capAround(std::vector<Point>{{178, 0}, {-176, 0}});
    EXPECT_NEAR(cap.centre.x, -179, 1e-9);
    EXPECT_NEAR(cap.radius, 3, 1e-9);
}

TEST(Geodesy, MercatorDoublesLengthsAt60Degrees) {
    const auto placeAt = [](Point map) {
        return Point{map.x, std::atan(std::sinh(map.y))} * degreesPerRadian;
    };
    const Point at{0, std::asinh(std::sqrt(3.0))};
    const double step = 50 / earthRadius;
    const Distortion distortion =
        distortionAt(placeAt(at), placeAt(at + Point{step, 0}), placeAt(at + Point{0, step}), 50);
    EXPECT_NEAR(distortion.length, 1, 0.01);
    EXPECT_NEAR(distortion.area, 3, 0.04);
}

TEST(Geodesy, TheOriginIsIsolatedFromATownButNotWithinALattice) {
    EXPECT_TRUE(isOriginIsolated(std::vector<Point>{{-74, 40.7}, {-73.9, 40.8}}));
    EXPECT_FALSE(isOriginIsolated(std::vector<Point>{{90, 0}, {-90, 0}, {180, 0}, {0, 90}, {0, -90}}));
    EXPECT_FALSE(isOriginIsolated({}));
}

TEST(Resampling, RepresentativesAreFewKeepTheBoundsAndIgnoreOrder) {
    Random random(1);
    std::vector<Point> points(20000);
    for (Point& point : points)
        point = random.in({{-5, 3}, {70, 50}});
    const std::vector<Point> few = representativesOf(points);
    EXPECT_LT(few.size(), 2500U);
    EXPECT_EQ(Box::around(few).corners(), Box::around(points).corners());
    EXPECT_EQ(representativesOf(random.shuffled(points)), few);
}

TEST(Resampling, AnEdgeGetsTheSameVerticesInEitherDirection) {
    Ring there = densified({{{{0.1, 0.2}, {7.3, 9.9}}}}, 1)[0][0];
    ASSERT_EQ(there.size(), 2 * 13U);
    EXPECT_TRUE(std::equal(there.begin() + 1, there.end(), there.rbegin()));
}

} // namespace
} // namespace voronoi::test
