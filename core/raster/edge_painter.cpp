#include "raster/edge_painter.h"

#include <utility>

namespace voronoi {
namespace {

std::int64_t whole(double quanta) {
    return std::llrint(quanta);
}

/// Paints one border at a time, of any density and on rows of any height.
template <bool isShared>
class Brush {
public:
    explicit Brush(Canvas& canvas)
        : layout_(canvas.layout()), differences_(canvas.differences()), stride_(canvas.stride()) {}

    /// `nearRow` is a guess at its row, and is left as one for the next border.
    void paint(const CellBorder& border, int& nearRow) const {
        const bool descends = border.from.y <= border.to.y;
        const Point top = descends ? border.from : border.to;
        const Point bottom = descends ? border.to : border.from;
        const double east = descends ? border.left : border.right;
        const double west = descends ? border.right : border.left;
        // Each side is rounded by itself, as a function of depth alone, so the steps round a cell sum to 0.
        const auto stepAbove = [&](double depth) { return whole(east * depth) - whole(west * depth); };

        int row = rowAt(top.y, nearRow);
        const int lastRow = rowAt(bottom.y, row);
        nearRow = descends ? lastRow : row;
        std::int64_t done = stepAbove(top.y - rowEdge(row));
        double x = top.x;
        if (row != lastRow) {
            const double slope = (bottom.x - top.x) / std::max(bottom.y - top.y, 1e-200);
            const double leftmost = std::min(top.x, bottom.x);
            const double rightmost = std::max(top.x, bottom.x);
            for (; row < lastRow; ++row) {
                const double edge = rowEdge(row + 1);
                const double next = std::min(std::max(top.x + (edge - top.y) * slope, leftmost), rightmost);
                spread(row, x, next, stepAbove(edge - rowEdge(row)) - done);
                x = next;
                done = 0;
            }
        }
        spread(row, x, bottom.x, stepAbove(bottom.y - rowEdge(row)) - done);
    }

    void deposit(int column, int row, std::int64_t quanta) const {
        std::uint64_t* pixel = rowStart(row) + column;
        add(pixel, quanta);
        add(pixel + 1, -quanta);
    }

private:
    /// Unlike the layout's, it puts the bottom border of a grid of unit rows in the spare row, as a batch
    /// does.
    int rowAt(double depth, int nearRow) const {
        if (layout_.rowEdges.empty())
            return static_cast<int>(depth);
        int row = nearRow;
        while (row > 0 && rowEdge(row) > depth)
            --row;
        while (row + 1 < layout_.grid.rows && rowEdge(row + 1) <= depth)
            ++row;
        return row;
    }
    double rowEdge(int row) const { return layout_.rowEdge(row); }
    std::uint64_t* rowStart(int row) const { return differences_ + stride_ * static_cast<std::size_t>(row); }

    static void add(std::uint64_t* pixel, std::int64_t quanta) { addQuanta<isShared>(pixel, quanta); }

    /// Raises the row's running sum by `step`, ramping up over the pixels between x1 and x2.
    void spread(int row, double x1, double x2, std::int64_t step) const {
        const double start = std::min(x1, x2);
        const double end = std::max(x1, x2);
        const int first = static_cast<int>(start);
        const int last = static_cast<int>(end);
        std::uint64_t* pixel = rowStart(row) + first;
        const auto height = static_cast<double>(step);
        if (first == last) {
            const std::int64_t missed = whole(height * ((start + end) / 2 - first));
            add(pixel, step - missed);
            add(pixel + 1, missed);
            return;
        }
        const double rise = height / (end - start);
        const double head = first + 1 - start;
        std::int64_t reached = whole(rise * head * head / 2);
        add(pixel++, reached);
        for (int column = first + 1; column < last; ++column) {
            const std::int64_t level = whole(rise * (column + 0.5 - start));
            add(pixel++, level - reached);
            reached = level;
        }
        const double tail = end - last;
        const std::int64_t missed = whole(rise * tail * tail / 2);
        add(pixel, step - missed - reached);
        add(pixel + 1, missed);
    }

    const PixelLayout& layout_;
    std::uint64_t* differences_;
    std::size_t stride_;
};

} // namespace

void EdgePainter::paintAlone(const CellBorder& border) {
    isShared_ ? Brush<true>(canvas_).paint(border, nearRow_) : Brush<false>(canvas_).paint(border, nearRow_);
}

void EdgePainter::fill(std::span<const Point> ring, double density) {
    Point previous = ring.back();
    nearRow_ = canvas_.layout().rowAt(previous.y);
    for (const Point point : ring)
        paint({std::exchange(previous, point), point, density, 0});
}

void EdgePainter::deposit(int column, int row, double quanta) {
    isShared_ ? Brush<true>(canvas_).deposit(column, row, whole(quanta))
              : Brush<false>(canvas_).deposit(column, row, whole(quanta));
}

} // namespace voronoi
