#include "geometry/window.h"

#include "geometry/segment.h"

#include <bit>

namespace voronoi {
namespace {

constexpr std::size_t tileVertices = 64;
// Many rings meeting in one point can never be split into small tiles.
constexpr int maxDepth = 40;

Shape orientedOutline(const Region& region, Point origin) {
    Shape outline;
    Ring moved;
    for (const Polygon& polygon : region) {
        for (const Ring& ring : polygon) {
            moved.clear();
            for (const Point point : ring)
                moved.push_back(point - origin);
            const bool isShell = &ring == &polygon.front();
            if ((signedArea(moved) > 0) != isShell)
                std::reverse(moved.begin(), moved.end());
            outline.add(moved);
        }
    }
    return outline;
}

/// The least and greatest excess over a box.
std::pair<double, double> excessRange(const HalfPlane& side, const Box& box) {
    const double lowX = side.normal.x * box.low.x;
    const double highX = side.normal.x * box.high.x;
    const double lowY = side.normal.y * box.low.y;
    const double highY = side.normal.y * box.high.y;
    return {std::min(lowX, highX) + std::min(lowY, highY) - side.limit,
            std::max(lowX, highX) + std::max(lowY, highY) - side.limit};
}

bool isOutside(const Box& bounds, const ConvexArea& area) {
    const Box box = bounds.moved(area.origin * -1);
    return std::any_of(area.sides.begin(), area.sides.end(),
                       [&](const HalfPlane& side) { return excessRange(side, box).first > 0; });
}

} // namespace

Window::Window(const Region& region, Point origin, const Monitor& monitor)
    : outline_(orientedOutline(region, origin)), bounds_(Box::around(outline_.points())),
      area_(outline_.area()), slack_(4 * std::max(boundsOf(region).rounding(), bounds_.rounding())) {
    const auto isCorner = [&](Point p) {
        return (p.x == bounds_.low.x || p.x == bounds_.high.x) &&
               (p.y == bounds_.low.y || p.y == bounds_.high.y);
    };
    const auto points = outline_.points();
    isRectangle_ = points.size() == 4 && std::all_of(points.begin(), points.end(), isCorner) &&
                   area_ > 0.75 * bounds_.width() * bounds_.height();
    tiles_.add(outline_, 0, monitor);
    if (!isRectangle_)
        mask_ = CoarseMask(
            outline_, 2 * slack_, [this](Point point) { return coversExactly(point); }, monitor);
}

void Window::Tiling::add(const Shape& shape, int depth, const Monitor& monitor) {
    if (shape.ringCount() == 0)
        return;
    monitor.checkpoint();
    const std::size_t index = nodes.size();
    const Box box = Box::around(shape.points());
    nodes.push_back({box});
    if (shape.points().size() <= tileVertices || depth == maxDepth) {
        nodes[index].area = shape.area();
        nodes[index].firstRing = static_cast<std::uint32_t>(rings.ringCount());
        for (std::size_t ring = 0; ring < shape.ringCount(); ++ring)
            rings.add(shape.ring(ring));
        nodes[index].lastRing = static_cast<std::uint32_t>(rings.ringCount());
    } else {
        const Point middle = box.centre();
        const bool wide = box.width() > box.height();
        add(cutAlongAxis(shape, wide ? HalfPlane::leftOf(middle.x) : HalfPlane::below(middle.y)), depth + 1,
            monitor);
        add(cutAlongAxis(shape, wide ? HalfPlane::rightOf(middle.x) : HalfPlane::above(middle.y)), depth + 1,
            monitor);
        for (std::size_t child = index + 1; child < nodes.size(); child = nodes[child].end)
            nodes[index].area += nodes[child].area;
    }
    nodes[index].end = static_cast<std::uint32_t>(nodes.size());
}

template <class Visit>
void Window::Tiling::cut(const Node& tile, const ConvexArea& area, ClippedRing& scratch, Visit visit) const {
    const Point shift = area.origin * -1;
    const Box box = tile.bounds.moved(shift);
    // A cut is only as accurate as the edge is short, so a large tile is first trimmed along the axes.
    const bool trim = area.sides.empty() || box.longerSide() > 64 * area.bounds.longerSide();
    for (std::uint32_t ring = tile.firstRing; ring < tile.lastRing; ++ring) {
        scratch.reset(rings.ring(ring), shift);
        if (trim)
            scratch.clip(area.bounds);
        for (const HalfPlane& side : area.sides)
            if (excessRange(side, box).second > 0)
                scratch.clip(side);
        visit(scratch.points());
    }
}

bool Window::covers(Point point) const {
    if (!bounds_.grown(slack_).contains(point))
        return false;
    if (isRectangle_ || surelyCovers({point, point}))
        return true;
    return !mask_.surelyMisses(point) && coversExactly(point);
}

Shape Window::partNear(Point point, double reach) const {
    ClippedRing scratch;
    Shape inside;
    intersect({point, Box{{-reach, -reach}, {reach, reach}}, {}}, scratch, inside);
    if (inside.area() <= 1e-9 * reach * reach)
        inside.clear();
    return inside;
}

bool Window::coversExactly(Point point) const {
    // Asking for area in a tiny square, rather than casting a ray, is not fooled by the tiles' seams.
    return partNear(point, slack_).ringCount() > 0;
}

std::optional<Point> Window::pullInside(Point point, double reach) const {
    if (covers(point))
        return point;
    if (reach == 0 || !bounds_.grown(reach).contains(point))
        return std::nullopt;
    std::optional<Point> nearest;
    for (const Segment& side : sidesOf(partNear(point, reach))) {
        const Point candidate = point + side.nearestPoint({});
        if ((!nearest || squaredNorm(candidate - point) < squaredNorm(*nearest - point)) && covers(candidate))
            nearest = candidate;
    }
    return nearest;
}

void Window::intersect(const ConvexArea& area, ClippedRing& scratch, Shape& result) const {
    const Box reach = area.bounds.moved(area.origin).grown(slack_);
    for (std::size_t index = 0; index < tiles_.nodes.size();) {
        const Node& node = tiles_.nodes[index];
        const bool isMet = node.bounds.meets(reach) && !isOutside(node.bounds, area);
        if (isMet)
            tiles_.cut(node, area, scratch, [&](std::span<const Point> ring) { result.add(ring); });
        index = isMet ? index + 1 : node.end;
    }
}

double Window::areaWithin(const ConvexArea& area, ClippedRing& scratch) const {
    const Box reach = area.bounds.moved(area.origin).grown(slack_);
    if (!bounds_.meets(reach))
        return 0;
    const std::size_t sides = area.sides.size();
    return tiles_.areaUnder(0, sides < 64 ? (std::uint64_t{1} << sides) - 1 : ~std::uint64_t{0}, reach, area,
                            scratch);
}

double Window::Tiling::areaUnder(std::size_t index, std::uint64_t open, const Box& reach,
                                 const ConvexArea& area, ClippedRing& scratch) const {
    const Node& node = nodes[index];
    const Box box = node.bounds.moved(area.origin * -1);
    for (std::uint64_t left = node.bounds.contains(reach) ? 0 : open << 1 >> 1; left != 0; left &= left - 1) {
        const int side = std::countr_zero(left);
        const auto [least, greatest] = excessRange(area.sides[static_cast<std::size_t>(side)], box);
        if (least > 0)
            return 0;
        open &= ~(std::uint64_t{greatest <= 0} << side);
    }
    if (open == 0)
        return node.area;

    double sum = 0;
    if (node.firstRing == node.lastRing) {
        for (std::size_t child = index + 1; child < node.end; child = nodes[child].end)
            if (nodes[child].bounds.meets(reach))
                sum += areaUnder(child, open, reach, area, scratch);
    } else if (std::has_single_bit(open) && area.sides.size() < 64) {
        const HalfPlane& side = area.sides[static_cast<std::size_t>(std::countr_zero(open))];
        const HalfPlane fromCorner{side.normal, -side.excess(box.low)};
        for (std::uint32_t ring = node.firstRing; ring < node.lastRing; ++ring)
            sum += areaOnSide(rings.ring(ring), node.bounds.low, fromCorner);
    } else {
        cut(node, area, scratch, [&](std::span<const Point> ring) { sum += signedArea(ring); });
    }
    return sum;
}

} // namespace voronoi
