#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

namespace voronoi {

struct Point {
    double x = 0;
    double y = 0;

    friend bool operator==(Point a, Point b) { return a.x == b.x && a.y == b.y; }
    friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
    friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
    friend Point operator*(Point a, double factor) { return {a.x * factor, a.y * factor}; }
};

inline double dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}
inline double cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}
inline double squaredNorm(Point a) {
    return dot(a, a);
}
inline double norm(Point a) {
    return std::sqrt(dot(a, a));
}
inline bool isFinite(Point a) {
    return std::isfinite(a.x) && std::isfinite(a.y);
}
/// Exact at both ends.
inline Point between(Point a, Point b, double fraction) {
    return fraction == 1 ? b : a + (b - a) * fraction;
}

/// An axis-aligned rectangle; empty until something is added.
struct Box {
    static constexpr double infinity = std::numeric_limits<double>::infinity();

    Point low{infinity, infinity};
    Point high{-infinity, -infinity};

    static Box around(Point a, Point b) {
        return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
    }
    static Box around(std::span<const Point> points) {
        Box box;
        for (const Point point : points)
            box.add(point);
        return box;
    }

    void add(Point point) {
        low = {std::min(low.x, point.x), std::min(low.y, point.y)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }

    bool isEmpty() const { return low.x > high.x; }
    double width() const { return high.x - low.x; }
    double height() const { return high.y - low.y; }
    double longerSide() const { return std::max(width(), height()); }
    Point centre() const { return (low + high) * 0.5; }
    Box moved(Point shift) const { return {low + shift, high + shift}; }
    Box grown(double margin) const { return {low - Point{margin, margin}, high + Point{margin, margin}}; }
    /// Anticlockwise.
    std::vector<Point> corners() const { return {low, {high.x, low.y}, high, {low.x, high.y}}; }

    bool contains(const Box& other) const {
        return other.low.x >= low.x && other.low.y >= low.y && other.high.x <= high.x &&
               other.high.y <= high.y;
    }
    bool contains(Point point) const { return contains(Box{point, point}); }
    bool meets(const Box& other) const {
        return other.low.x <= high.x && other.low.y <= high.y && other.high.x >= low.x &&
               other.high.y >= low.y;
    }

    /// A distance that rounding alone can put between two versions of one point in this box.
    double rounding() const {
        const double largest =
            std::max({std::abs(low.x), std::abs(low.y), std::abs(high.x), std::abs(high.y)});
        return 4 * std::numeric_limits<double>::epsilon() * largest;
    }
};

/// An event as the host hands it over.
struct WeightedPoint {
    Point location;
    double weight = 1;
};

} // namespace voronoi
