#include "geometry/hilbert.h"

#include <array>

namespace voronoi {
namespace {

constexpr unsigned swapped = 1;
constexpr unsigned mirrored = 2;

/// For each orientation and four bits of x and of y: eight bits of position, and the next orientation.
constexpr auto descent = [] {
    std::array<std::uint16_t, 1024> table{};
    for (unsigned entry = 0; entry < table.size(); ++entry) {
        unsigned orientation = entry >> 8;
        unsigned position = 0;
        for (unsigned bit = 4; bit-- > 0;) {
            const unsigned flip = (orientation & mirrored) != 0 ? 1 : 0;
            unsigned x = ((entry >> (4 + bit)) & 1) ^ flip;
            unsigned y = ((entry >> bit) & 1) ^ flip;
            if ((orientation & swapped) != 0)
                std::swap(x, y);
            position = (position << 2) | ((3 * x) ^ y);
            if (y == 0)
                orientation ^= x == 1 ? swapped | mirrored : swapped;
        }
        table[entry] = static_cast<std::uint16_t>((orientation << 8) | position);
    }
    return table;
}();

} // namespace

// The odd factor keeps gridded data off the curve's dividing lines, where rounding would decide the order.
HilbertCurve::HilbertCurve(const Box& bounds)
    : origin_(bounds.low),
      scale_(bounds.longerSide() > 1e-200 ? 0.99318530718 * 0x1p32 / bounds.longerSide() : 0) {}

std::uint64_t HilbertCurve::position(Point point) const {
    const auto x = static_cast<std::uint32_t>((point.x - origin_.x) * scale_);
    const auto y = static_cast<std::uint32_t>((point.y - origin_.y) * scale_);
    std::uint64_t position = 0;
    unsigned orientation = 0;
    for (int shift = 28; shift >= 0; shift -= 4) {
        const unsigned step = descent[orientation | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)];
        position = (position << 8) | (step & 255);
        orientation = step & 0x300;
    }
    return position;
}

} // namespace voronoi
