#include "geometry/coarse_mask.h"

namespace voronoi {

CoarseMask::CoarseMask(const Shape& shape, double margin, const std::function<bool(Point)>& covers,
                       const Monitor& monitor)
    : squares_(side * side, Square::Outside), notInside_((side + 1) * (side + 1)) {
    const Box bounds = Box::around(shape.points());
    origin_ = bounds.low;
    scale_ = {side / bounds.width(), side / bounds.height()};

    for (std::size_t index = 0; index < shape.ringCount(); ++index) {
        const auto ring = shape.ring(index);
        for (std::size_t i = 0; i < ring.size(); ++i) {
            monitor.checkpoint(i);
            markOutline(ring[i], ring[(i + 1) % ring.size()], margin);
        }
    }

    for (std::size_t y = 0; y < side; ++y) {
        monitor.checkpoint();
        // Between two outline squares nothing changes, so one exact test serves the run.
        Square previous = Square::Outline;
        std::uint32_t inRow = 0;
        for (std::size_t x = 0; x < side; ++x) {
            Square& square = squares_[y * side + x];
            if (square != Square::Outline && previous == Square::Outline) {
                const Point centre{(static_cast<double>(x) + 0.5) / scale_.x,
                                   (static_cast<double>(y) + 0.5) / scale_.y};
                square = covers(origin_ + centre) ? Square::Inside : Square::Outside;
            } else if (square != Square::Outline) {
                square = previous;
            }
            previous = square;
            inRow += square == Square::Inside ? 0 : 1;
            notInside_[(y + 1) * (side + 1) + x + 1] = notInside_[y * (side + 1) + x + 1] + inRow;
        }
    }
}

void CoarseMask::markOutline(Point from, Point to, double margin) {
    const double squares = std::max(std::abs(to.x - from.x) * scale_.x, std::abs(to.y - from.y) * scale_.y);
    const int steps = 1 + static_cast<int>(2 * squares);
    for (int step = 0; step < steps; ++step) {
        const Box box =
            Box::around(between(from, to, 1.0 * step / steps), between(from, to, (step + 1.0) / steps))
                .grown(margin);
        for (std::size_t y = row(box.low.y); y <= row(box.high.y); ++y)
            for (std::size_t x = column(box.low.x); x <= column(box.high.x); ++x)
                squares_[y * side + x] = Square::Outline;
    }
}

} // namespace voronoi
