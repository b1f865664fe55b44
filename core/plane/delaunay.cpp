#include "plane/delaunay.h"

#include "plane/predicates.h"

namespace voronoi {
namespace {

// Each round inserts this many times more points than the last. The coarse rounds keep the triangles ahead
// of the curve well shaped, which bounds the work per point.
constexpr std::uint32_t roundGrowth = 8;

} // namespace

void Delaunay::build(std::span<const Point> locations, std::span<const std::uint32_t> chosen,
                     const Box& frame, const Monitor& monitor) {
    const auto count = static_cast<std::uint32_t>(chosen.size());
    if (points_.capacity() < count + 3) {
        // Thinnings differ a little in size; without headroom the next one would double the arrays.
        const std::size_t room = std::size_t{count} + count / 32 + 64;
        points_.reserve(room);
        edges_.reserve(8 * room);
        leaving_.reserve(room);
    }
    points_.resize(count + 3);
    edges_.resize(4 * (2 * std::size_t{count} + 1));
    leaving_.resize(count + 3);
    for (std::uint32_t vertex = 0; vertex < count; ++vertex)
        points_[vertex] = locations[chosen[vertex]];

    const double reach = 4 * frame.longerSide();
    points_[count] = frame.centre() + Point{-1.01, -0.6} * reach;
    points_[count + 1] = frame.centre() + Point{1.03, -0.7} * reach;
    points_[count + 2] = frame.centre() + Point{0.02, 1.3} * reach;
    for (std::uint32_t corner = 0; corner < 3; ++corner)
        edges_[corner] = {count + corner, noEdge};
    triangles_ = 1;

    std::uint32_t stride = 1;
    while (stride * roundGrowth < count)
        stride *= roundGrowth;
    std::uint32_t nearby = count > 0 ? insert(0, 0) : 0;
    for (; stride > 0; stride /= roundGrowth) {
        for (std::uint32_t step = 1; step * stride < count; ++step) {
            if (step % roundGrowth == 0)
                monitor.checkpoint(step);
            else
                nearby = insert(step * stride, nearby);
        }
    }

    for (std::uint32_t edge = 0; edge < 4 * triangles_; edge += 4)
        for (std::uint32_t corner = edge; corner < edge + 3; ++corner)
            leaving_[origin(corner)] = corner;
}

/// Walks to a triangle that holds `target`. In a Delaunay triangulation such a walk cannot circle.
inline std::uint32_t Delaunay::locate(Point target, std::uint32_t triangle) const {
    std::uint32_t entry = 4 * triangle;
    if (turnsRight(point(origin(entry)), point(origin(entry + 1)), target))
        entry = twin(entry);
    Point from = point(origin(entry));
    Point to = point(origin(next(entry)));
    while (true) {
        const Point apex = point(origin(previous(entry)));
        if (turnsRight(to, apex, target)) {
            entry = twin(next(entry));
            from = apex;
        } else if (turnsRight(apex, from, target)) {
            entry = twin(previous(entry));
            to = apex;
        } else {
            return triangleOf(entry);
        }
    }
}

/// Bowyer-Watson: removes the triangles whose circles hold the vertex, and joins it to the rim of the hole.
/// Returns one of the new triangles.
std::uint32_t Delaunay::insert(std::uint32_t vertex, std::uint32_t startTriangle) {
    const Point target = point(vertex);
    const std::uint32_t home = locate(target, startTriangle);

    // The hole is a tree of triangles, so a depth-first search meets its rim in anticlockwise order.
    pending_.assign({4 * home + 2, 4 * home + 1, 4 * home});
    freed_.assign({triangles_, triangles_ + 1, home});
    rim_.clear();
    triangles_ += 2;
    while (!pending_.empty()) {
        std::uint32_t edge = pending_.back();
        pending_.pop_back();
        const Point from = point(origin(edge));
        Point to = point(origin(next(edge)));
        for (std::uint32_t outside = twin(edge); outside != noEdge; outside = twin(edge)) {
            const Point apex = point(origin(previous(outside)));
            if (!isInCircle(to, from, apex, target))
                break;
            freed_.push_back(triangleOf(outside));
            pending_.push_back(previous(outside));
            edge = next(outside);
            to = apex;
        }
        rim_.push_back({origin(edge), twin(edge)});
    }

    std::uint32_t before = 4 * freed_.back();
    for (std::size_t i = 0; i < rim_.size(); ++i) {
        const std::size_t following = i + 1 == rim_.size() ? 0 : i + 1;
        const std::uint32_t edge = 4 * freed_[i];
        edges_[edge] = {rim_[i].from, rim_[i].outside};
        edges_[edge + 1] = {rim_[following].from, 4 * freed_[following] + 2};
        edges_[edge + 2] = {vertex, before + 1};
        if (rim_[i].outside != noEdge)
            edges_[rim_[i].outside].twin = edge;
        before = edge;
    }
    return home;
}

} // namespace voronoi
