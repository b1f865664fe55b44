#include "geometry/clip.h"

namespace voronoi {
namespace {

/// Where the edge from `a` to `b` crosses the border, given their excesses, which differ in sign.
Point crossing(Point a, double excessA, Point b, double excessB, const HalfPlane& side) {
    // Measuring from the nearer end keeps small cuts accurate, whichever way the edge runs.
    if (std::abs(excessA) > std::abs(excessB) || (excessA == -excessB && excessA > 0)) {
        std::swap(a, b);
        std::swap(excessA, excessB);
    }
    Point point = a + (b - a) * (excessA / (excessA - excessB));
    if (side.normal.y == 0)
        point.x = side.limit / side.normal.x;
    else if (side.normal.x == 0)
        point.y = side.limit / side.normal.y;
    return point;
}

bool alongOneAxis(Point a, Point b, Point c) {
    return (a.x == b.x && b.x == c.x) || (a.y == b.y && b.y == c.y);
}

} // namespace

void ClippedRing::reset(std::span<const Point> ring, Point shift) {
    size_ = ring.size();
    if (points_.size() < size_)
        points_.resize(size_);
    for (std::size_t i = 0; i < size_; ++i)
        points_[i] = ring[i] + shift;
}

void ClippedRing::reset(const Box& box) {
    const Point corners[] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    reset(corners);
}

void ClippedRing::clip(const HalfPlane& side) {
    if (size_ == 0)
        return;
    if (spare_.size() < 2 * size_)
        spare_.resize(2 * size_);
    const HalfPlane border = side;
    const Point* const begin = points_.data();
    const Point* const end = begin + size_;
    Point* out = spare_.data();
    bool isOutside = border.excess(end[-1]) > 0;
    // An outline stays on one side for many vertices, which are passed over or copied as a run.
    for (const Point* run = begin; run != end; isOutside = !isOutside) {
        const Point* next = run;
        while (next != end && (border.excess(*next) > 0) == isOutside)
            ++next;
        if (next - run == end - begin) {
            size_ = isOutside ? 0 : size_;
            return;
        }
        if (!isOutside)
            out = std::copy(run, next, out);
        if (next != end) {
            const Point previous = next == begin ? end[-1] : next[-1];
            *out++ = crossing(previous, border.excess(previous), *next, border.excess(*next), border);
        }
        run = next;
    }
    size_ = static_cast<std::size_t>(out - spare_.data());
    points_.swap(spare_);
}

void ClippedRing::clip(const Box& box) {
    clip(HalfPlane::rightOf(box.low.x));
    clip(HalfPlane::leftOf(box.high.x));
    clip(HalfPlane::above(box.low.y));
    clip(HalfPlane::below(box.high.y));
}

/// Each edge adds the strip between it and the line, so the cut itself adds nothing and need not be made.
double areaOnSide(std::span<const Point> ring, Point origin, const HalfPlane& side) {
    const auto inFrame = [&](Point point) {
        return Point{cross(side.normal, point - origin), side.excess(point - origin)};
    };
    double twice = 0;
    for (Point a = inFrame(ring.back()); const Point corner : ring) {
        const Point b = inFrame(corner);
        const double depths = std::min(a.y, 0.0) + std::min(b.y, 0.0);
        const bool crosses = (a.y > 0) != (b.y > 0);
        twice += (b.x - a.x) * depths * (crosses ? -depths / std::abs(b.y - a.y) : 1);
        a = b;
    }
    return twice / (2 * squaredNorm(side.normal));
}

Shape cutAlongAxis(const Shape& shape, const HalfPlane& side) {
    Shape result;
    ClippedRing clipped;
    Ring lean;
    for (std::size_t index = 0; index < shape.ringCount(); ++index) {
        clipped.reset(shape.ring(index));
        clipped.clip(side);
        lean.clear();
        for (const Point point : clipped.points()) {
            while (lean.size() >= 2 && alongOneAxis(lean[lean.size() - 2], lean.back(), point))
                lean.pop_back();
            lean.push_back(point);
        }
        result.add(lean);
    }
    return result;
}

} // namespace voronoi
