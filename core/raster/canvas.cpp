#include "raster/canvas.h"

#include <new>

namespace voronoi {

// calloc leaves untouched pages to the system, so even the largest canvas is ready at once.
Canvas::Canvas(const PixelLayout& layout)
    : layout_(layout), differences_(static_cast<std::uint64_t*>(std::calloc(size(), sizeof(std::uint64_t)))) {
    if (!differences_)
        throw std::bad_alloc();
}

void Canvas::add(const Canvas& other) {
    std::uint64_t* target = differences_.get();
    std::transform(target, target + size(), other.differences_.get(), target, std::plus<>());
}

void Canvas::readRow(int row, std::span<double> quanta) const {
    const std::uint64_t* difference = differences_.get() + stride() * static_cast<std::size_t>(row);
    std::uint64_t sum = 0;
    for (double& pixel : quanta) {
        sum += *difference++;
        pixel = static_cast<double>(static_cast<std::int64_t>(sum));
    }
}

} // namespace voronoi
