#include "plane/delaunay.h"

#include "oracles/cgal_delaunay.h"
#include "patterns.h"
#include "plane/predicates.h"

#include <gtest/gtest.h>

namespace voronoi::test {
namespace {

Delaunay triangulated(const std::vector<Point>& points) {
    std::vector<std::uint32_t> all(points.size());
    std::iota(all.begin(), all.end(), 0U);
    Delaunay delaunay;
    delaunay.build(points, all, Box::around(points).grown(1), {});
    return delaunay;
}

void expectSameAsCgal(std::vector<Point> points) {
    const Delaunay delaunay = triangulated(points);
    for (std::uint32_t ghost = 0; ghost < 3; ++ghost)
        points.push_back(delaunay.point(delaunay.vertexCount() + ghost));
    std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
    for (std::uint32_t edge = 0; edge < 4 * delaunay.triangleCount(); ++edge)
        if (edge % 4 != 3 && edge < delaunay.twin(edge))
            edges.emplace_back(std::minmax({delaunay.origin(edge), delaunay.origin(Delaunay::next(edge))}));
    std::sort(edges.begin(), edges.end());
    EXPECT_EQ(edges, cgalEdges(points));
}

/// Where ties leave a choice of triangulations, CGAL's exact predicates check that ours is one of them.
void expectDelaunay(const std::vector<Point>& points) {
    const Delaunay delaunay = triangulated(points);
    ASSERT_EQ(delaunay.triangleCount(), 2 * points.size() + 1);
    const auto corner = [&](std::uint32_t edge) { return delaunay.point(delaunay.origin(edge)); };
    for (std::uint32_t edge = 0; edge < 4 * delaunay.triangleCount(); ++edge) {
        if (edge % 4 == 3 || delaunay.twin(edge) == Delaunay::noEdge)
            continue;
        const Point a = corner(edge);
        const Point b = corner(Delaunay::next(edge));
        const Point c = corner(Delaunay::previous(edge));
        ASSERT_TRUE(turnsRightExactly(b, a, c));
        ASSERT_FALSE(isInCircleExactly(a, b, c, corner(Delaunay::previous(delaunay.twin(edge)))));
    }
}

std::vector<Point> generated(int count, const std::function<Point(int)>& make) {
    std::vector<Point> points;
    points.reserve(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i)
        points.push_back(make(i));
    return points;
}

Point latticePoint(int index) {
    const int row = index / 20;
    return {1.0 * (index % 20), 1.0 * row};
}

TEST(Delaunay, MatchesCgalOnRandomPoints) {
    Random random(1);
    for (const int count : {1, 2, 3, 8, 9, 65, 3000})
        expectSameAsCgal(generated(count, [&](int) { return random.in({{0, 0}, {100, 30}}); }));
}

TEST(Delaunay, MatchesCgalOnClustersOfVeryDifferentSizes) {
    Random random(2);
    expectSameAsCgal(generated(1000, [&](int i) {
        return random.in({{1, 1}, {2, 2}}) * std::pow(10.0, -(i % 10));
    }));
}

TEST(Delaunay, MatchesCgalOnALatticeJitteredAtTheLimitOfPrecision) {
    Random random(3);
    expectSameAsCgal(generated(400, [&](int i) {
        return latticePoint(i) + random.in({{0, 0}, {1e-9, 1e-9}});
    }));
    expectDelaunay(generated(400, [&](int i) {
        return latticePoint(i) + random.in({{0, 0}, {1e-14, 1e-14}});
    }));
}

TEST(Delaunay, IsValidOnALatticeALineAndACircle) {
    expectDelaunay(generated(400, latticePoint));
    expectDelaunay(generated(200, [](int i) { return Point{0.1 * i, 0.3 * i}; }));
    expectDelaunay(generated(200, [](int i) { return Point{std::cos(i), std::sin(i)}; }));
}

} // namespace
} // namespace voronoi::test
