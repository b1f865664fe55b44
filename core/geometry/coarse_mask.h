#pragma once

#include "geometry/polygon.h"
#include "support/monitor.h"

#include <cstdint>
#include <functional>

namespace voronoi {

/// A grid of squares over a shape that answers, in constant time, the easy questions about it. A yes is
/// always right; near the outline the answer is no.
class CoarseMask {
public:
    CoarseMask() = default;
    /// `covers` is the exact test. Squares within `margin` of the outline count as being on it.
    CoarseMask(const Shape& shape, double margin, const std::function<bool(Point)>& covers,
               const Monitor& monitor);

    /// `box` must lie within the shape's bounds.
    bool surelyCovers(const Box& box) const {
        const std::size_t left = column(box.low.x);
        const std::size_t right = column(box.high.x) + 1;
        const std::size_t bottom = row(box.low.y) * (side + 1);
        const std::size_t top = (row(box.high.y) + 1) * (side + 1);
        return notInside_[top + right] - notInside_[top + left] ==
               notInside_[bottom + right] - notInside_[bottom + left];
    }

    bool surelyMisses(Point point) const {
        return squares_[row(point.y) * side + column(point.x)] == Square::Outside;
    }

private:
    enum class Square : std::uint8_t { Outside, Inside, Outline };
    static constexpr std::size_t side = 768;

    static std::size_t index(double position) {
        return static_cast<std::size_t>(static_cast<int>(std::clamp(position, 0.0, side - 1.0)));
    }
    std::size_t column(double x) const { return index((x - origin_.x) * scale_.x); }
    std::size_t row(double y) const { return index((y - origin_.y) * scale_.y); }
    void markOutline(Point from, Point to, double margin);

    Point origin_;
    Point scale_;
    std::vector<Square> squares_;
    /// Summed-area table of the squares that are not wholly inside.
    std::vector<std::uint32_t> notInside_;
};

} // namespace voronoi
