#include "raster/coverage.h"

#include "raster/edge_painter.h"

namespace voronoi {

Coverage::Coverage(const PixelLayout& layout, const Shape& window, const Monitor& monitor) {
    constexpr double density = Canvas::capacity / 4;
    Canvas canvas(layout);
    EdgePainter painter(canvas, false);
    Ring inPixels;
    for (std::size_t index = 0; index < window.ringCount(); ++index) {
        monitor.checkpoint();
        inPixels.clear();
        for (const Point point : window.ring(index))
            inPixels.push_back(layout.toPixels(point));
        painter.fill(inPixels, density);
    }

    painter.flush();

    std::vector<double> quanta(static_cast<std::size_t>(layout.grid.columns));
    for (int row = 0; row < layout.grid.rows; ++row) {
        monitor.checkpoint();
        firstRun_.push_back(runs_.size());
        canvas.readRow(row, quanta);
        for (std::size_t column = 0; column < quanta.size(); ++column) {
            if (column == 0 || quanta[column] != quanta[column - 1])
                runs_.push_back({0, std::max(0.0, quanta[column] / density)});
            ++runs_.back().length;
        }
    }
}

void Coverage::readRow(int row, std::span<double> areas) const {
    std::size_t run = firstRun_[static_cast<std::size_t>(row)];
    for (auto pixel = areas.begin(); pixel != areas.end(); ++run)
        pixel = std::fill_n(pixel, runs_[run].length, runs_[run].area);
}

} // namespace voronoi
