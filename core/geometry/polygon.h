#pragma once

#include "geometry/point.h"

#include <cstdint>
#include <span>
#include <vector>

namespace voronoi {

/// A closed loop; the first vertex is not repeated at the end.
using Ring = std::vector<Point>;
/// The outer ring, then the holes. Either winding direction is accepted.
using Polygon = std::vector<Ring>;
/// Valid polygons that do not overlap.
using Region = std::vector<Polygon>;

/// Positive when anticlockwise.
inline double signedArea(std::span<const Point> ring) {
    double twice = 0;
    for (std::size_t i = 2; i < ring.size(); ++i)
        twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
    return twice / 2;
}

inline Box boundsOf(const Region& region) {
    Box box;
    for (const Polygon& polygon : region)
        for (const Point point : polygon.front())
            box.add(point);
    return box;
}

/// Any shape, as rings in one flat array. Anticlockwise rings add to it and clockwise ones take away, so
/// rings may overlap and have zero-width bridges, as clipping leaves them.
class Shape {
public:
    void clear() {
        points_.clear();
        ends_.clear();
    }

    void add(std::span<const Point> ring) {
        if (ring.size() < 3)
            return;
        points_.insert(points_.end(), ring.begin(), ring.end());
        ends_.push_back(static_cast<std::uint32_t>(points_.size()));
    }

    std::size_t ringCount() const { return ends_.size(); }
    std::span<const Point> points() const { return points_; }
    std::span<const Point> ring(std::size_t index) const {
        const std::size_t first = index == 0 ? 0 : ends_[index - 1];
        return points().subspan(first, ends_[index] - first);
    }

    /// Turns the rings from `firstRing` on into their negatives.
    void reverseFrom(std::size_t firstRing) {
        for (std::size_t index = firstRing; index < ends_.size(); ++index)
            std::reverse(points_.begin() + (index == 0 ? 0 : ends_[index - 1]),
                         points_.begin() + ends_[index]);
    }

    double area() const {
        double sum = 0;
        for (std::size_t index = 0; index < ringCount(); ++index)
            sum += signedArea(ring(index));
        return sum;
    }

private:
    std::vector<Point> points_;
    std::vector<std::uint32_t> ends_;
};

} // namespace voronoi
