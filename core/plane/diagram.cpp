#include "plane/diagram.h"

namespace voronoi {
namespace {

// A circumcentre loses a factor of about 1 / sin(smallest angle) in accuracy; beyond 1e4 it is not used.
constexpr double flattestTriangle = 1e-4;
// A cell whose corners are used must be large beside their rounding error, about 1e-16 of the window.
constexpr double smallestCornerCell = 1e-6;

} // namespace

void Diagram::build(std::span<const Point> locations, std::span<const std::uint32_t> kept,
                    const Monitor& monitor) {
    delaunay_.build(locations, kept, window_.bounds(), monitor);
    summarise(monitor);
}

void Diagram::summarise(const Monitor& monitor) {
    if (summaries_.capacity() < cellCount() + 3) {
        summaries_.reserve(std::size_t{cellCount()} + cellCount() / 32 + 64);
        corners_.reserve(2 * summaries_.capacity());
    }
    corners_.resize(delaunay_.triangleCount());
    summaries_.assign(cellCount() + 3, Summary{});
    for (std::uint32_t triangle = 0; triangle < delaunay_.triangleCount(); ++triangle) {
        monitor.checkpoint(triangle);
        const std::uint32_t a = delaunay_.origin(4 * triangle);
        const std::uint32_t b = delaunay_.origin(4 * triangle + 1);
        const std::uint32_t c = delaunay_.origin(4 * triangle + 2);
        const Point ab = delaunay_.point(b) - delaunay_.point(a);
        const Point ac = delaunay_.point(c) - delaunay_.point(a);
        const double abSquared = squaredNorm(ab);
        const double acSquared = squaredNorm(ac);
        const double twiceArea = cross(ab, ac);

        // An unusable corner is put at infinity, which keeps its three cells from being plain.
        Point offset;
        Point corner{Box::infinity, Box::infinity};
        if (twiceArea > flattestTriangle * (abSquared + acSquared)) {
            offset = Point{ac.y * abSquared - ab.y * acSquared, ab.x * acSquared - ac.x * abSquared} *
                     (0.5 / twiceArea);
            corner = delaunay_.point(a) + offset;
        }
        corners_[triangle] = corner;

        // A cell is the signed sum of the kites between its site, two edge midpoints and a corner.
        const auto addKite = [&](std::uint32_t cell, Point oppositeEdge, Point toCorner) {
            summaries_[cell].bounds.add(corner);
            summaries_[cell].area += cross(toCorner, oppositeEdge) / 4;
        };
        addKite(a, ac - ab, offset);
        addKite(b, ac * -1, offset - ab);
        addKite(c, ab, offset - ac);
    }
}

/// Sets `convex_` and `outline_` to the cell before the window's outline cuts it.
void Diagram::outlineCell(std::uint32_t cell) {
    const Point site = delaunay_.point(cell);
    convex_.origin = site;
    convex_.sides.clear();
    cellCorners_.clear();
    delaunay_.forEachNeighbour(cell, [&](std::uint32_t neighbour, std::uint32_t triangle) {
        convex_.sides.push_back(HalfPlane::nearerTo({}, delaunay_.point(neighbour) - site));
        cellCorners_.push_back(corners_[triangle]);
    });

    const Box& bounds = summaries_[cell].bounds;
    if (window_.bounds().contains(bounds) &&
        bounds.longerSide() > smallestCornerCell * window_.bounds().longerSide()) {
        outline_.reset(cellCorners_, site * -1);
        return;
    }
    // Cuts are accurate relative to the box they start from, so a tiny cell is cut again from a tighter one.
    Box start = window_.bounds().moved(site * -1);
    while (true) {
        outline_.reset(start);
        for (const HalfPlane& side : convex_.sides)
            outline_.clip(side);
        const Box found = Box::around(outline_.points());
        if (found.isEmpty() || found.longerSide() >= 1e-4 * start.longerSide())
            return;
        start = found.grown(std::max(found.longerSide(), 1e-12 * start.longerSide()));
    }
}

const Shape& Diagram::intersectWindow() {
    clipped_.clear();
    const Box bounds = Box::around(outline_.points());
    if (bounds.isEmpty())
        return clipped_;
    // The sides bound the cell; the box only has to hold it, with room for rounding.
    convex_.bounds = bounds.grown(1e-3 * bounds.longerSide());
    if (window_.surelyCovers(convex_.bounds.moved(convex_.origin).grown(window_.bounds().rounding())))
        clipped_.add(outline_.points());
    else
        window_.intersect(convex_, scratch_, clipped_);
    return clipped_;
}

const Shape& Diagram::clipped(std::uint32_t cell) {
    outlineCell(cell);
    return intersectWindow();
}

double Diagram::inheritedArea(std::uint32_t cell, std::uint32_t heir) {
    outlineCell(cell);
    const Point toHeir = delaunay_.point(heir) - convex_.origin;
    const std::size_t neighbours = convex_.sides.size();
    for (std::size_t i = 0; i < neighbours; ++i) {
        const Point toRival = convex_.sides[i].normal;
        if (toRival != toHeir) {
            convex_.sides.push_back(HalfPlane::nearerTo(toHeir, toRival));
            outline_.clip(convex_.sides.back());
        }
    }
    return isPlain(cell) ? signedArea(outline_.points()) : intersectWindow().area();
}

} // namespace voronoi
