#include "sphere/cell_tracer.h"

#include "sphere/chart.h"

namespace voronoi {
namespace {

// An arc is halved until it bulges by less than this share of a pixel, or of the piece if that is smaller.
constexpr double bulgeTolerance = 5e-4;
constexpr int deepestHalving = 24;
constexpr Box octantOnChart{{0, 0}, {90, degreesPerRadian}};

Point onOctantChart(const Vector3& direction) {
    return {std::min(std::atan2(direction.y, direction.x) * degreesPerRadian, 90.0),
            std::min(direction.z, 1.0) * degreesPerRadian};
}

bool isPole(const Vector3& direction) {
    return direction.x == 0 && direction.y == 0;
}

/// Quadrant 0 starts at longitude -180.
Vector3 inOctantFrame(const Vector3& v, int quadrant, double hemisphere) {
    const double sign = quadrant < 2 ? -1 : 1;
    if (quadrant % 2 == 0)
        return {sign * v.x, sign * v.y, hemisphere * v.z};
    return {sign * v.y, -sign * v.x, hemisphere * v.z};
}

} // namespace

void CellTracer::trace(std::span<const Vector3> inwardNormals, Point origin, Shape& cell) {
    inwardNormals_ = inwardNormals;
    for (const double hemisphere : {1.0, -1.0}) {
        for (int quadrant = 0; quadrant < 4; ++quadrant) {
            const double west = 90.0 * quadrant - 180;
            const Box octant = Box::around({west, 0}, {west + 90, hemisphere * degreesPerRadian});
            if (window_.bounds().meets(octant) && cutOctant(quadrant, hemisphere)) {
                drawPiece(octant, hemisphere);
                addWithinWindow(origin, cell);
            }
        }
    }
}

bool CellTracer::cutOctant(int quadrant, double hemisphere) {
    const auto excludesOctant = [&](const Vector3& normal) {
        const Vector3 inward = inOctantFrame(normal, quadrant, hemisphere);
        return std::max({inward.x, inward.y, inward.z}) <= 0;
    };
    if (std::any_of(inwardNormals_.begin(), inwardNormals_.end(), excludesOctant))
        return false;
    piece_ = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (const Vector3& normal : inwardNormals_) {
        clipPiece(inOctantFrame(normal, quadrant, hemisphere));
        if (piece_.size() < 3)
            return false;
    }
    return true;
}

/// Corners stay on the plane x + y + z = 1, where great circles are straight, until they are drawn.
void CellTracer::clipPiece(const Vector3& inward) {
    spare_.clear();
    Vector3 previous = piece_.back();
    double previousDepth = dot(previous, inward);
    for (const Vector3& corner : piece_) {
        const double depth = dot(corner, inward);
        if ((depth > 0 && previousDepth < 0) || (depth < 0 && previousDepth > 0)) {
            const double span = std::abs(depth - previousDepth);
            spare_.push_back(previous * (std::abs(depth) / span) + corner * (std::abs(previousDepth) / span));
        }
        if (depth >= 0)
            spare_.push_back(corner);
        previous = corner;
        previousDepth = depth;
    }
    piece_.swap(spare_);
}

/// Sets `outline_` to the piece on the whole chart, anticlockwise.
void CellTracer::drawPiece(const Box& octant, double hemisphere) {
    corners_.clear();
    for (std::size_t i = 0; i < piece_.size(); ++i) {
        const Vector3 direction = normalised(piece_[i]);
        if (!isPole(direction)) {
            corners_.push_back({direction, onOctantChart(direction)});
            continue;
        }
        // The pole is a line on the chart, reached and left along the meridians of the corners beside it.
        for (const std::size_t beside : {i + piece_.size() - 1, i + 1})
            corners_.push_back(
                {direction, {onOctantChart(piece_[beside % piece_.size()]).x, degreesPerRadian}});
    }

    pieceArea_ = 0;
    const Vector3& first = corners_[0].direction;
    for (std::size_t i = 2; i < corners_.size(); ++i)
        pieceArea_ += dot(first, cross(corners_[i - 1].direction - first, corners_[i].direction - first)) / 2;
    pieceArea_ = std::min(pieceArea_ * degreesPerRadian * degreesPerRadian, window_.area());
    const Box bounds = window_.bounds().moved({-octant.low.x, 0});
    wanted_ =
        Box::around({bounds.low.x, hemisphere * bounds.low.y}, {bounds.high.x, hemisphere * bounds.high.y});

    outline_.clear();
    for (std::size_t i = 0; i < corners_.size(); ++i) {
        const Corner& from = corners_[i];
        const Corner& to = corners_[(i + 1) % corners_.size()];
        outline_.push_back(from.onChart);
        if (!isPole(from.direction) && !isPole(to.direction))
            followArc(from, to, 0);
    }
    for (Point& point : outline_)
        point = {octant.low.x + std::clamp(point.x, 0.0, octantOnChart.high.x),
                 hemisphere * std::clamp(point.y, 0.0, octantOnChart.high.y)};
    if (hemisphere < 0)
        std::reverse(outline_.begin(), outline_.end());
}

/// Adds points between two corners. Within an octant an arc bends one way only, so its middle shows its
/// bulge.
void CellTracer::followArc(const Corner& from, const Corner& to, int depth) {
    const Vector3 direction = normalised(from.direction + to.direction);
    const Corner middle{direction, onOctantChart(direction)};
    const Point chord = to.onChart - from.onChart;
    const double bulge = std::abs(cross(chord, middle.onChart - from.onChart)) / 2;

    // Pixels shrink on the chart towards the pole, with the cosine of the latitude.
    const double highest = std::max(from.direction.z, to.direction.z);
    const double rowHeight =
        std::max(std::sqrt(std::max(0.0, 1 - highest * highest)), pixelSize_ / degreesPerRadian / 2);
    const double tolerance =
        std::max(bulgeTolerance * std::min(pixelSize_ * pixelSize_ * rowHeight, pieceArea_),
                 octantOnChart.rounding() * (std::abs(chord.x) + std::abs(chord.y)));
    // The arc is monotone in longitude, and rises above its ends by less than twice its middle does.
    Box reach = Box::around(from.onChart, to.onChart);
    reach.high.y += 2 * std::max(0.0, middle.onChart.y - reach.low.y);
    if (bulge > tolerance && depth < deepestHalving && reach.meets(wanted_)) {
        followArc(from, middle, depth + 1);
        outline_.push_back(middle.onChart);
        followArc(middle, to, depth + 1);
        return;
    }
    // A parabola holds 4/3 of the triangle in it, so a point pushed out that far gives the arc's own area.
    const Point onChord = (from.onChart + to.onChart) * 0.5;
    outline_.push_back(onChord + (middle.onChart - onChord) * (4.0 / 3));
}

void CellTracer::addWithinWindow(Point origin, Shape& cell) {
    const Box bounds = Box::around(outline_);
    if (!window_.bounds().meets(bounds))
        return;
    for (Point& point : outline_)
        point = point - origin;
    if (window_.surelyCovers(bounds)) {
        cell.add(outline_);
        return;
    }
    // The window clips convex areas only. The outline is the strips below its upper edges less those below
    // its lower ones.
    strip_.origin = origin;
    const double floor = bounds.low.y - origin.y;
    for (std::size_t i = 0; i < outline_.size(); ++i) {
        const Point a = outline_[i];
        const Point b = outline_[(i + 1) % outline_.size()];
        if (a.x == b.x)
            continue;
        const Point west = a.x < b.x ? a : b;
        const Point east = a.x < b.x ? b : a;
        const Point upward{west.y - east.y, east.x - west.x};
        strip_.bounds = {{west.x, floor}, {east.x, std::max(a.y, b.y)}};
        strip_.sides = {HalfPlane::rightOf(west.x),
                        HalfPlane::leftOf(east.x),
                        HalfPlane::above(floor),
                        {upward, dot(upward, west)}};
        const std::size_t firstRing = cell.ringCount();
        window_.intersect(strip_, scratch_, cell);
        if (a.x < b.x)
            cell.reverseFrom(firstRing);
    }
}

} // namespace voronoi
