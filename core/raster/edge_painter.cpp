#include "raster/edge_painter.h"

#include <utility>

namespace voronoi {
namespace {

constexpr int rowsAhead = 4;

std::int64_t whole(double quanta) {
    return std::llrint(quanta);
}

/// Paints one chain of borders at a time, of any density and on rows of any height.
template <bool isShared>
class Brush {
public:
    explicit Brush(Canvas& canvas)
        : layout_(canvas.layout()), differences_(canvas.differences()), stride_(canvas.stride()) {}

    void paint(Point from, std::span<const Point> points, double left, double right) const {
        // Each side is rounded by itself, as a function of depth alone, so the steps round a cell sum to 0.
        const auto levelAt = [&](double depth) { return whole(left * depth) - whole(right * depth); };
        // Unlike the layout's, the bottom border of a grid of unit rows is in the spare row, as in a batch.
        const bool hasUnitRows = layout_.rowEdges.empty();
        const int lastRow = layout_.grid.rows - (hasUnitRows ? 0 : 1);
        int row = hasUnitRows ? static_cast<int>(from.y) : layout_.rowAt(from.y);
        double top = rowEdge(row);
        double bottom = rowEdge(row + 1);
        std::int64_t level = levelAt(from.y - top);
        for (const Point to : points) {
            double x = from.x;
            while (to.y < top || (to.y >= bottom && row < lastRow)) {
                const bool descends = to.y >= top;
                const double share = ((descends ? bottom : top) - from.y) / (to.y - from.y);
                const double next = std::clamp(from.x + (to.x - from.x) * share, std::min(from.x, to.x),
                                               std::max(from.x, to.x));
                spread(row, std::exchange(x, next), next, (descends ? levelAt(bottom - top) : 0) - level);
                row += descends ? 1 : -1;
                // Each row is a new cache line, and a chain mostly goes on the way it came.
                const int ahead = std::clamp(row + (descends ? rowsAhead : -rowsAhead), 0, lastRow);
                prefetchQuanta(rowStart(ahead) + static_cast<int>(x));
                top = rowEdge(row);
                bottom = rowEdge(row + 1);
                level = descends ? 0 : levelAt(bottom - top);
            }
            const std::int64_t reached = levelAt(to.y - top);
            spread(row, x, to.x, reached - std::exchange(level, reached));
            from = to;
        }
    }

    void deposit(int column, int row, std::int64_t quanta) const {
        std::uint64_t* pixel = rowStart(row) + column;
        add(pixel, quanta);
        add(pixel + 1, -quanta);
    }

private:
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

void EdgePainter::paintAlone(Point start, std::span<const Point> points, double left, double right) {
    isShared_ ? Brush<true>(canvas_).paint(start, points, left, right)
              : Brush<false>(canvas_).paint(start, points, left, right);
}

void EdgePainter::paintChain(Point start, std::span<const Point> points, double left, double right) {
    if (!hasUnitRows_)
        return paintAlone(start, points, left, right);
    for (const Point point : points)
        paint({std::exchange(start, point), point, left, right});
}

void EdgePainter::deposit(int column, int row, double quanta) {
    isShared_ ? Brush<true>(canvas_).deposit(column, row, whole(quanta))
              : Brush<false>(canvas_).deposit(column, row, whole(quanta));
}

} // namespace voronoi
