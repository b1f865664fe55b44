#include "sphere/arc_follower.h"

namespace voronoi {
namespace {

// An arc is halved until it bulges by less than this share of a pixel, or of the shape if that is smaller.
constexpr double bulgeTolerance = 5e-4;
constexpr int deepestHalving = 24;

/// Most halves are so short that a few terms of the arctangent's series are exact, and far quicker.
ArcEnd middleOf(const ArcEnd& from, const ArcEnd& to) {
    const Vector3 sum = from.direction + to.direction;
    const Vector3 direction = normalised(sum);
    const Point start{from.direction.x, from.direction.y};
    const double t = cross(start, {sum.x, sum.y}) / dot(start, {sum.x, sum.y});
    if (!(std::abs(t) < 0.03))
        return {direction, Octant::onOwnChart(direction)};
    const double tt = t * t;
    const double turn =
        t * ((1 - tt * (1.0 / 3)) + tt * tt * ((1.0 / 5 - tt * (1.0 / 7)) + tt * tt * (1.0 / 9)));
    return {direction,
            {from.onChart.x + turn * degreesPerRadian, std::min(direction.z, 1.0) * degreesPerRadian}};
}

} // namespace

/// Within an octant an arc bends one way only, so its middle shows its bulge.
void ArcFollower::follow(const ArcEnd& from, const ArcEnd& to, Ring& points, int depth) const {
    const ArcEnd middle = middleOf(from, to);
    const Point chord = to.onChart - from.onChart;
    const double bulge = std::abs(cross(chord, middle.onChart - from.onChart)) / 2;

    // Pixels shrink on the chart towards the pole, with the cosine of the latitude.
    const double highest = std::max(from.direction.z, to.direction.z);
    const double rowHeight =
        std::max(std::sqrt(std::max(0.0, 1 - highest * highest)), pixelSize * (0.5 / degreesPerRadian));
    const double tolerance = std::max(bulgeTolerance * std::min(pixelSize * pixelSize * rowHeight, shapeArea),
                                      Octant::chart.rounding() * (std::abs(chord.x) + std::abs(chord.y)));
    if (bulge > tolerance && depth < deepestHalving) {
        // The arc is monotone in longitude, and rises above its ends by less than twice its middle does.
        Box reach = Box::around(from.onChart, to.onChart);
        reach.high.y += 2 * std::max(0.0, middle.onChart.y - reach.low.y);
        if (reach.meets(wanted)) {
            follow(from, middle, points, depth + 1);
            points.push_back(middle.onChart);
            follow(middle, to, points, depth + 1);
            return;
        }
    }
    // A parabola holds 4/3 of the triangle in it, so a point pushed out that far gives the arc's own area.
    const Point onChord = (from.onChart + to.onChart) * 0.5;
    points.push_back(onChord + (middle.onChart - onChord) * (4.0 / 3));
}

} // namespace voronoi
