#pragma once

#include "raster/grid.h"

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>

namespace voronoi {

/// Mass per pixel, stored as differences along each row, so that painting a shape touches only the pixels
/// its outline crosses. The numbers are 64-bit integers ("quanta") that wrap: sums are exact and the same in
/// any order, and a huge value leaves no residue in the pixels after it.
class Canvas {
public:
    /// The most that a pixel may hold, and the highest density that may be painted.
    static constexpr double capacity = 0x1p62;

    explicit Canvas(const PixelLayout& layout);

    const PixelLayout& layout() const { return layout_; }
    /// An outline may run along the right or bottom border, so there are two spare columns and a spare row.
    std::size_t stride() const { return static_cast<std::size_t>(layout_.grid.columns) + 2; }
    std::size_t size() const { return stride() * (static_cast<std::size_t>(layout_.grid.rows) + 1); }
    std::uint64_t* differences() { return differences_.get(); }

    void add(const Canvas& other);
    /// The quanta in each pixel of a row. Rounding can leave a few, of either sign, where an outline passed.
    void readRow(int row, std::span<double> quanta) const;

private:
    struct Free {
        void operator()(std::uint64_t* memory) const { std::free(memory); }
    };

    const PixelLayout& layout_;
    std::unique_ptr<std::uint64_t, Free> differences_;
};

/// A hint that quanta will soon be added there.
inline void prefetchQuanta([[maybe_unused]] const std::uint64_t* difference) {
#ifdef __GNUC__
    __builtin_prefetch(difference, 1);
#endif
}

/// `isShared` is for a canvas that other threads paint on too.
template <bool isShared>
void addQuanta(std::uint64_t* difference, std::int64_t quanta) {
    if constexpr (isShared) {
#ifdef __GNUC__
        // Clang's library has std::atomic_ref only from version 19.
        __atomic_fetch_add(difference, static_cast<std::uint64_t>(quanta), __ATOMIC_RELAXED);
#else
        std::atomic_ref(*difference).fetch_add(static_cast<std::uint64_t>(quanta), std::memory_order_relaxed);
#endif
    } else {
        *difference += static_cast<std::uint64_t>(quanta);
    }
}

} // namespace voronoi
