#pragma once

#include "geometry/clip.h"
#include "geometry/coarse_mask.h"
#include "geometry/polygon.h"
#include "support/monitor.h"

#include <optional>

namespace voronoi {

/// A convex area, given as the half-planes that bound it and a box around it. Coordinates are relative to
/// `origin`, which keeps a tiny cell accurate far from (0, 0).
struct ConvexArea {
    Point origin;
    Box bounds;
    std::vector<HalfPlane> sides;
};

/// The observation window: any region, cut once into tiles of a few vertices each, so that clipping a cell
/// costs what the outline near that cell costs. Safe to share between threads.
class Window {
public:
    /// Holds `region`, which must have area, with `origin` subtracted from every vertex.
    explicit Window(const Region& region, Point origin = {}, const Monitor& monitor = {});

    const Box& bounds() const { return bounds_; }
    const Shape& outline() const { return outline_; }
    double area() const { return area_; }

    /// True inside, on the boundary, and within rounding error of it.
    bool covers(Point point) const;

    /// The point itself if it is covered, or else the window's nearest point within about `reach` of it.
    std::optional<Point> pullInside(Point point, double reach) const;

    /// Constant time. May say no near the boundary, and does for a box that is not a number.
    bool surelyCovers(const Box& box) const {
        return bounds_.contains(box) && (isRectangle_ || mask_.surelyCovers(box));
    }

    /// Appends the part of the window within `area` to `result`, relative to `area.origin`.
    void intersect(const ConvexArea& area, ClippedRing& scratch, Shape& result) const;
    /// The area of that part, which must have sides. Only the tiles that its sides cross are cut, so a long
    /// outline costs little.
    double areaWithin(const ConvexArea& area, ClippedRing& scratch) const;

private:
    /// A k-d tree in depth-first order: a node's descendants follow it, up to `end`.
    struct Node {
        Box bounds;
        double area = 0;
        std::uint32_t end = 0;
        std::uint32_t firstRing = 0;
        std::uint32_t lastRing = 0;
    };

    struct Tiling {
        std::vector<Node> nodes;
        Shape rings;

        void add(const Shape& shape, int depth, const Monitor& monitor);
        /// Calls `visit` with each of the tile's rings, as `area` cuts it.
        template <class Visit>
        void cut(const Node& tile, const ConvexArea& area, ClippedRing& scratch, Visit visit) const;
        /// Bit i of `open` is set unless the node is known to lie within side i; the last stands for all the
        /// rest.
        double areaUnder(std::size_t index, std::uint64_t open, const Box& reach, const ConvexArea& area,
                         ClippedRing& scratch) const;
    };

    /// Relative to `point`; empty if there is no area.
    Shape partNear(Point point, double reach) const;
    bool coversExactly(Point point) const;

    Shape outline_;
    Box bounds_;
    double area_ = 0;
    double slack_ = 0;
    bool isRectangle_ = false;
    Tiling tiles_;
    CoarseMask mask_;
};

} // namespace voronoi
