#include "patterns.h"
#include "sphere/chart.h"
#include "sphere/sphere_cells.h"
#include "sphere/sphere_neighbours.h"
#include "sphere/sphere_region.h"
#include "sphere/sphere_surface.h"

#include <gtest/gtest.h>

namespace voronoi::test {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double earthArea = 510065621724088.4;

std::vector<float> estimateOnGlobe(const Points& points, const Region& region, double pixelSize,
                                   const SmoothingOptions& options,
                                   std::optional<double> perSquareMetres = {}) {
    const SphereSpace space(points, region);
    SphereSurface surface(space, globeGrid(boundsOf(region), pixelSize));
    return rasterOf(surface, options, perSquareMetres);
}

Point toLonLat(const Vector3& v) {
    return Point{std::atan2(v.y, v.x), std::atan2(v.z, std::hypot(v.x, v.y))} * degreesPerRadian;
}

Vector3 randomDirection(Random& random) {
    return toUnitVector({random.uniform(-180, 180), std::asin(random.uniform(-1, 1)) * degreesPerRadian});
}

Points randomlyRotated(Points points, Random& random) {
    const Vector3 x = randomDirection(random);
    const Vector3 y = normalised(cross(x, randomDirection(random)));
    for (WeightedPoint& point : points) {
        const Vector3 v = toUnitVector(point.location);
        point.location = toLonLat({dot(v, x), dot(v, y), dot(v, cross(x, y))});
    }
    return points;
}

Points worldwide(Random& random, std::size_t count) {
    Points points(count);
    for (WeightedPoint& point : points)
        point.location = toLonLat(randomDirection(random));
    return points;
}

/// Each input point's share of the sphere.
std::vector<double> cellShares(const Points& points) {
    const SphereSpace space(points, rectangle(wholeGlobe));
    std::vector<std::uint32_t> all(space.directions().size());
    std::iota(all.begin(), all.end(), 0);
    SphereCells cells(space, 0.25);
    cells.build(all, {});
    std::vector<double> shares;
    for (const std::uint32_t site : space.sites().ofInput)
        shares.push_back(cells.traced(site, unlimited).area() / space.window().area());
    return shares;
}

/// Tries the circumcentre of every triple as a corner, and adds up spherical triangles. Needs general
/// position.
double bruteShare(const Points& points, std::size_t own) {
    std::vector<Vector3> sites;
    for (const WeightedPoint& point : points)
        sites.push_back(toUnitVector(point.location));
    const Vector3 site = sites[own];
    std::vector<Vector3> corners;
    for (std::size_t a = 0; a < sites.size(); ++a) {
        for (std::size_t b = 0; b < sites.size(); ++b) {
            if (a == b || a == own || b == own)
                continue;
            const Vector3 corner = normalised(cross(sites[a] - site, sites[b] - site));
            const auto isNearer = [&](const Vector3& other) { return dot(other - site, corner) > 1e-14; };
            if (std::none_of(sites.begin(), sites.end(), isNearer))
                corners.push_back(corner);
        }
    }
    const Vector3 east = normalised(cross(site, {0.3, 0.5, 0.7}));
    const auto bearing = [&](const Vector3& v) {
        return std::atan2(dot(v, cross(site, east)), dot(v, east));
    };
    std::sort(corners.begin(), corners.end(),
              [&](const Vector3& a, const Vector3& b) { return bearing(a) < bearing(b); });
    double area = 0;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Vector3 a = corners[i];
        const Vector3 b = corners[(i + 1) % corners.size()];
        area +=
            2 * std::atan2(dot(site, cross(a - site, b - site)), 1 + dot(site, a) + dot(a, b) + dot(b, site));
    }
    return area / (4 * pi);
}

void expectBruteForce(const Points& points) {
    const std::vector<double> shares = cellShares(points);
    for (std::size_t i = 0; i < points.size(); ++i)
        ASSERT_NEAR(shares[i] / bruteShare(points, i), 1, 2e-5) << "event " << i;
}

void expectConstant(const Points& points) {
    const auto count = static_cast<double>(points.size());
    for (const float pixel : estimateOnGlobe(points, rectangle(wholeGlobe), 3, thinned(1), earthArea))
        ASSERT_NEAR(pixel / count, 1, 1e-4);
}

/// All sign changes and cyclic permutations of the given vertices.
Points solid(const std::vector<Vector3>& seeds) {
    std::vector<Vector3> vertices;
    for (Vector3 seed : seeds) {
        for (int variant = 0; variant < 24; ++variant) {
            seed = {seed.y, seed.z, seed.x};
            const auto sign = [&](int bit) { return (variant / 3 & bit) != 0 ? -1.0 : 1.0; };
            const Vector3 vertex{seed.x * sign(1), seed.y * sign(2), seed.z * sign(4)};
            if (std::find(vertices.begin(), vertices.end(), vertex) == vertices.end())
                vertices.push_back(vertex);
        }
    }
    Points points;
    for (const Vector3& vertex : vertices)
        points.push_back({toLonLat(vertex)});
    return points;
}

Points ringOfEvents(int count, double latitude) {
    Points points;
    for (int i = 0; i < count; ++i)
        points.push_back({{360.0 * i / count, latitude}});
    return points;
}

TEST(SphereCells, RegularSolidsGiveAConstantEstimate) {
    constexpr double phi = std::numbers::phi;
    Points tetrahedron = ringOfEvents(3, std::asin(-1.0 / 3) * degreesPerRadian);
    tetrahedron.push_back({{0, 90}});
    Random random(1);
    for (const Points& points : {tetrahedron, solid({{1, 0, 0}}), solid({{1, 1, 1}}), solid({{0, 1, phi}}),
                                 solid({{1, 1, 1}, {0, 1 / phi, phi}})}) {
        SCOPED_TRACE(points.size());
        expectConstant(points);
        expectConstant(randomlyRotated(points, random));
    }
}

TEST(SphereCells, MatchBruteForce) {
    Random random(2);
    for (const std::size_t count : {4U, 5U, 12U, 60U})
        expectBruteForce(worldwide(random, count));
}

TEST(SphereCells, DoNotChangeWhenThePatternIsRotated) {
    Random random(3);
    const Points points = worldwide(random, 400);
    const std::vector<double> before = cellShares(points);
    const std::vector<double> after = cellShares(randomlyRotated(points, random));
    for (std::size_t i = 0; i < points.size(); ++i)
        ASSERT_NEAR(after[i] / before[i], 1, 2e-5);
}

TEST(SphereCells, OneEventTwoAndAntipodes) {
    expectConstant(eventsAt({{12, 34}}));
    expectConstant(eventsAt({{12, 34}, {12.000001, 34}}));
    expectConstant(eventsAt({{12, 34}, {-168, -34}}));
    expectConstant(eventsAt({{0, 90}, {0, -90}}));
}

TEST(SphereCells, AllOnOneGreatOrSmallCircle) {
    Random random(4);
    for (const double latitude : {0.0, 50.0, -89.0}) {
        for (const int count : {3, 4, 17}) {
            expectConstant(ringOfEvents(count, latitude));
            expectConstant(randomlyRotated(ringOfEvents(count, latitude), random));
        }
    }
}

TEST(SphereCells, AllInOneHemisphereOrOneTown) {
    Random random(5);
    expectBruteForce(random.points(30, {{-80, -60}, {80, 60}}));
    expectBruteForce(random.points(30, {{179.9, 51}, {180.1, 51.1}}));
}

TEST(SphereCells, EventsAtOrBesideAPole) {
    EXPECT_EQ(
        SphereSpace(eventsAt({{0, 90}, {77, 90}, {-120, 90}}), rectangle(wholeGlobe)).events().siteCount(),
        1U);
    Random random(6);
    Points points = random.points(30, {{-180, 80}, {180, 90}});
    points.push_back({{33, 90}});
    expectBruteForce(points);
    const Points crowd = random.points(100, {{-180, 90 - 1e-8}, {180, 90}});
    EXPECT_NEAR(sumOf(estimateOnGlobe(crowd, rectangle(wholeGlobe), 5, thinned(0.2))), 100, 1e-4);
}

TEST(SphereCells, LongitudesFrom0To360AreTheSamePlaces) {
    Random random(7);
    Points points = worldwide(random, 100);
    points.push_back({{-180, 10}});
    const std::vector<float> expected = estimateOnGlobe(points, rectangle(wholeGlobe), 5, thinned(0.2));
    for (WeightedPoint& point : points)
        point.location.x += point.location.x < 0 ? 360 : 0;
    EXPECT_EQ(estimateOnGlobe(points, rectangle(wholeGlobe), 5, thinned(0.2)), expected);
}

TEST(SphereRaster, PixelsHoldAreaWeightedMeans) {
    // The cells are the hemispheres east and west of the meridians 30 and -150.
    const Points points{{{120, 0}, 3}, {{-60, 0}, 1}};
    const std::vector<float> pixels =
        estimateOnGlobe(points, rectangle(wholeGlobe), 90, thinned(1), earthArea / 2);
    const std::vector<double> row{(30 * 3 + 60) / 90.0, 1, (30 + 60 * 3) / 90.0, 3};
    ASSERT_EQ(pixels.size(), 8U);
    for (std::size_t i = 0; i < 8; ++i)
        EXPECT_NEAR(pixels[i], row[i % 4], 1e-5);
}

TEST(SphereRaster, KeepsMassAndIsIdenticalForAnyThreadCountAndRowOrder) {
    Random random(8);
    const Points points = worldwide(random, 500);
    for (const double pixelSize : {0.7, 45.0, 1000.0}) {
        const std::vector<float> pixels =
            estimateOnGlobe(points, rectangle(wholeGlobe), pixelSize, thinned(0.2));
        EXPECT_NEAR(sumOf(pixels), 500, 1e-4);
        EXPECT_EQ(std::count(pixels.begin(), pixels.end(), noData), 0);
        EXPECT_EQ(
            estimateOnGlobe(random.shuffled(points), rectangle(wholeGlobe), pixelSize, thinned(0.2, 20, 3)),
            pixels);
    }
}

TEST(SphereGrid, SpansTheGlobeExactlyAndKeepsARegionalPixelSize) {
    EXPECT_EQ(globeGrid(wholeGlobe, 0.25).columns, 1440);
    const Box bounds = globeGrid(wholeGlobe, 0.7).bounds();
    EXPECT_LT(norm(bounds.low - wholeGlobe.low) + norm(bounds.high - wholeGlobe.high), 1e-9);
    EXPECT_EQ(globeGrid({{10, 40}, {20, 50}}, 0.7).pixelSize, 0.7);
}

double shareOfGlobe(const std::vector<Polygon>& polygons, LongEdges longEdges) {
    return Window(toChart(uniteOnGlobe(polygons, {longEdges}).region)).area() / (720 * degreesPerRadian);
}

Ring parallel(double latitude, double start) {
    Ring ring;
    for (const WeightedPoint& point : ringOfEvents(36, latitude))
        ring.push_back({wrapLongitude(point.location.x + start), latitude});
    return ring;
}

TEST(SphereRegion, APolygonMayBeSplitAtCrossOrRunPastThe180thMeridian) {
    constexpr double share = 20.0 / 360 / 4;
    const LongEdges trust = LongEdges::TrustIfValid;
    EXPECT_NEAR(
        shareOfGlobe({{Box{{170, 0}, {180, 30}}.corners()}, {Box{{-180, 0}, {-170, 30}}.corners()}}, trust),
        share, 1e-12);
    EXPECT_NEAR(shareOfGlobe({{Box{{170, 0}, {190, 30}}.corners()}}, trust), share, 1e-12);
    EXPECT_NEAR(shareOfGlobe({{Box{{-170, 0}, {170, 30}}.corners()}}, LongEdges::TrustIfWorldwide), share,
                1e-12);
    EXPECT_NEAR(shareOfGlobe({{Box{{-170, 0}, {170, 30}}.corners()}}, trust), 17 * share, 1e-12);
}

TEST(SphereRegion, MostEventsDecideOneReadingForAllPolygons) {
    const std::vector<Polygon> bands{{Box{{-120, 10}, {120, 20}}.corners()},
                                     {Box{{-120, -20}, {120, -10}}.corners()}};
    const auto readingWith = [&](const std::vector<Point>& events) { return likelierReading(bands, events); };
    EXPECT_EQ(readingWith({{0, 15}}), LongEdges::TrustIfValid);
    EXPECT_EQ(readingWith({{0, 15}, {150, -15}}), LongEdges::TrustIfValid);
    EXPECT_EQ(readingWith({{0, 15}, {150, -15}, {200, 15}}), LongEdges::TrustIfWorldwide);
    EXPECT_EQ(likelierReading({{wholeGlobe.corners()}, {Box{{170, 0}, {190, 30}}.corners()}}, {}),
              std::nullopt);
}

TEST(SphereRegion, ARingRoundAPoleEnclosesIt) {
    const double beyond60 = (1 - std::sqrt(0.75)) / 2;
    EXPECT_NEAR(shareOfGlobe({{parallel(30, 3)}}, LongEdges::TakeShortWay), 0.25, 1e-12);
    EXPECT_NEAR(shareOfGlobe({{parallel(-60, 3)}}, LongEdges::TrustIfValid), beyond60, 1e-12);
    EXPECT_NEAR(shareOfGlobe({{parallel(30, 3), parallel(60, 77)}}, LongEdges::TakeShortWay), 0.25 - beyond60,
                1e-12);
    EXPECT_NEAR(shareOfGlobe({{Box{{-180, 60}, {180, 90}}.corners()}}, LongEdges::TrustIfValid), beyond60,
                1e-12);
}

TEST(SphereRegion, CellsAreClippedToIt) {
    // A triangle with its right angle at (0, 0) and sides of 60 degrees has area 1 - cos 60 on the unit
    // sphere.
    const Region triangle{{{{0, 0}, {60, 0}, {0, 60}}}};
    const double rate = 4 * pi / 0.5;
    for (const float pixel :
         estimateOnGlobe(eventsAt({{10, 10}, {100, 10}}), triangle, 2, thinned(1), earthArea))
        ASSERT_TRUE(pixel == noData || std::abs(pixel / rate - 1) < 1e-6) << pixel;

    // The cap's two halves lie either side of the meridians 10 and -170, and the band has no edge at 180.
    const Region cap = rectangle({{-180, 30}, {180, 90}});
    const Points pair = eventsAt({{100, 50}, {-80, 50}});
    for (const float pixel : estimateOnGlobe(pair, cap, 2, thinned(1), earthArea))
        ASSERT_NEAR(pixel, 8, 1e-4);
}

TEST(SphereRegion, MassIsKeptInAJaggedRegion) {
    Random random(9);
    const Region region{{random.star({20, 30}, 20, 55, 60), random.star({20, 30}, 5, 12, 7)}};
    const Points points = worldwide(random, 600);
    const auto inside = static_cast<double>(SphereSpace(points, region).events().size());
    EXPECT_NEAR(sumOf(estimateOnGlobe(points, region, 1, thinned(0.2))), inside, 1e-4);
}

} // namespace
} // namespace voronoi::test
