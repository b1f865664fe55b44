// The short cuts that are taken with many points, against the long way.

#include "geometry/hilbert.h"
#include "geometry/overlay.h"
#include "geometry/sites.h"
#include "patterns.h"
#include "plane/default_window.h"

#include <gtest/gtest.h>

#include <tuple>

namespace voronoi::test {
namespace {

/// Scattered, in a speck, and stacked with different weights.
Points atThreeScales() {
    Random random(5);
    Points points = random.points(3000, {{0, 0}, {1000, 700}});
    for (int i = 0; i < 2000; ++i) {
        points.push_back({random.in({{400, 400}, {400.00001, 400.00001}})});
        points.push_back({points[random.below(20)].location, random.uniform()});
    }
    return points;
}

TEST(ManyPoints, SitesFollowTheCurve) {
    Points points = atThreeScales();
    const Sites sites = groupIntoSites(points, {});
    for (std::size_t i = 0; i < points.size(); ++i)
        ASSERT_EQ(sites.locations[sites.ofInput[i]], points[i].location);

    const HilbertCurve curve(Box::around(sites.locations));
    const auto key = [&](const WeightedPoint& p) {
        return std::tuple(curve.position(p.location), p.location.x, p.location.y, p.weight);
    };
    std::sort(points.begin(), points.end(),
              [&](const WeightedPoint& a, const WeightedPoint& b) { return key(a) < key(b); });
    for (std::size_t i = 0; i < points.size(); ++i) {
        ASSERT_EQ(sites.locations[sites.events.site[i]], points[i].location);
        ASSERT_EQ(sites.events.weight[i], points[i].weight);
    }
}

TEST(ManyPoints, TheDefaultWindowHasEveryCornerOfTheHull) {
    const Points points = atThreeScales();
    const Ring hull = convexHull(points, {});
    const Ring window = ripleyRassonWindow(points).front().front();
    EXPECT_EQ(window.size(), hull.size());
    const double cornerShare = static_cast<double>(hull.size()) / static_cast<double>(points.size());
    EXPECT_NEAR(signedArea(window) * (1 - cornerShare), signedArea(hull), 1e-6);
}

} // namespace
} // namespace voronoi::test
