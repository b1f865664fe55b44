#pragma once

#include "raster/canvas.h"

#include <array>

namespace voronoi {

/// The border between two cells, in pixel coordinates, with the density on each side as the map shows them
/// looking from `from` to `to`. Densities are quanta per square pixel width, below Canvas::capacity.
struct CellBorder {
    Point from;
    Point to;
    double left = 0;
    double right = 0;
};

/// Paints a few hundred borders side by side, one pixel of each at a time.
///
/// A typical border crosses a handful of pixels in an order that no processor can predict. Walking many at
/// once turns those branches into vector arithmetic, which gives the same bits with any instruction set.
class BorderBatch {
public:
    static constexpr std::size_t capacity = 256;

    /// Quanta are carried as whole numbers in doubles, which limits their size.
    static bool canHold(const CellBorder& border) { return std::max(border.left, border.right) < 0x1p50; }

    /// Returns whether the batch is now full.
    bool add(const CellBorder& border) {
        const auto crossings = [](double a, double b) {
            return std::abs(static_cast<int>(a) - static_cast<int>(b));
        };
        const int steps = crossings(border.from.x, border.to.x) + crossings(border.from.y, border.to.y);
        // Assigned whole, it is copied with a string instruction that takes longer than painting it.
        CellBorder& slot = borders_[size_];
        slot.from = border.from;
        slot.to = border.to;
        slot.left = border.left;
        slot.right = border.right;
        steps_[size_] = static_cast<std::uint32_t>(steps);
        return ++size_ == capacity;
    }

    /// Empties the batch onto a canvas whose rows are one pixel width high.
    void paint(Canvas& canvas, bool isShared);

private:
    std::array<CellBorder, capacity> borders_;
    /// How often each border passes from one pixel to the next.
    std::array<std::uint32_t, capacity> steps_{};
    std::size_t size_ = 0;
    /// For each number of steps, how many borders take at least that many.
    std::vector<std::uint32_t> lasting_;
};

} // namespace voronoi
