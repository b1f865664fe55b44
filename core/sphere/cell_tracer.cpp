#include "sphere/cell_tracer.h"

#include <array>

namespace voronoi {
namespace {

constexpr std::array<Octant, 8> octants{{{0, 1}, {1, 1}, {2, 1}, {3, 1}, {0, -1}, {1, -1}, {2, -1}, {3, -1}}};

bool isPole(const Vector3& direction) {
    return direction.x == 0 && direction.y == 0;
}

} // namespace

void CellTracer::trace(std::span<const Vector3> inwardNormals, Point origin, Shape& cell) {
    for (const Octant& octant : octants) {
        if (window_.bounds().meets(octant.bounds()) && cutOctant(octant, inwardNormals)) {
            drawPiece(octant);
            addWithinWindow(origin, cell);
        }
    }
}

double CellTracer::smallestPiece(std::span<const Vector3> inwardNormals) {
    double smallest = Box::infinity;
    for (const Octant& octant : octants)
        if (cutOctant(octant, inwardNormals))
            smallest = std::min(smallest, pieceArea());
    return smallest;
}

/// Sets `piece_`, as unit vectors in the octant's frame.
bool CellTracer::cutOctant(const Octant& octant, std::span<const Vector3> inwardNormals) {
    const auto excludesOctant = [&](const Vector3& normal) {
        const Vector3 inward = octant.inFrame(normal);
        return std::max({inward.x, inward.y, inward.z}) <= 0;
    };
    if (std::any_of(inwardNormals.begin(), inwardNormals.end(), excludesOctant))
        return false;
    piece_ = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (const Vector3& normal : inwardNormals) {
        clipPiece(octant.inFrame(normal));
        if (piece_.size() < 3)
            return false;
    }
    std::transform(piece_.begin(), piece_.end(), piece_.begin(), normalised);
    return true;
}

/// Corners stay on the plane x + y + z = 1, where great circles are straight, until all the cuts are made.
void CellTracer::clipPiece(const Vector3& inward) {
    if (std::all_of(piece_.begin(), piece_.end(),
                    [&](const Vector3& corner) { return dot(corner, inward) >= 0; }))
        return;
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

double CellTracer::pieceArea() const {
    double area = 0;
    for (std::size_t i = 2; i < piece_.size(); ++i)
        area += dot(piece_[0], cross(piece_[i - 1] - piece_[0], piece_[i] - piece_[0])) / 2;
    return std::min(area * degreesPerRadian * degreesPerRadian, window_.area());
}

/// Sets `outline_` to the piece on the whole chart, anticlockwise.
void CellTracer::drawPiece(const Octant& octant) {
    corners_.clear();
    for (std::size_t i = 0; i < piece_.size(); ++i) {
        if (!isPole(piece_[i])) {
            corners_.push_back({piece_[i], Octant::onOwnChart(piece_[i])});
            continue;
        }
        // The pole is a line on the chart, reached and left along the meridians of the corners beside it.
        for (const std::size_t beside : {i + piece_.size() - 1, i + 1})
            corners_.push_back(
                {piece_[i], {Octant::onOwnChart(piece_[beside % piece_.size()]).x, degreesPerRadian}});
    }

    arcs_.shapeArea = pieceArea();
    const Box bounds = window_.bounds().moved({-octant.west(), 0});
    arcs_.wanted = Box::around({bounds.low.x, octant.hemisphere * bounds.low.y},
                               {bounds.high.x, octant.hemisphere * bounds.high.y});
    outline_.clear();
    for (std::size_t i = 0; i < corners_.size(); ++i) {
        const ArcEnd& from = corners_[i];
        const ArcEnd& to = corners_[i + 1 == corners_.size() ? 0 : i + 1];
        outline_.push_back(from.onChart);
        if (!isPole(from.direction) && !isPole(to.direction))
            arcs_.follow(from, to, outline_);
    }
    for (Point& point : outline_)
        point = octant.toWholeChart(point);
    if (octant.hemisphere < 0)
        std::reverse(outline_.begin(), outline_.end());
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
