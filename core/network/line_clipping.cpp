#include "network/line_clipping.h"

namespace voronoi {
namespace {

std::vector<Segment> sidesOf(const Shape& outline) {
    std::vector<Segment> sides;
    for (std::size_t index = 0; index < outline.ringCount(); ++index) {
        const auto ring = outline.ring(index);
        for (std::size_t i = 0; i < ring.size(); ++i)
            sides.push_back({ring[i], ring[(i + 1) % ring.size()]});
    }
    return sides;
}

std::vector<Cut> cutsAtOutline(const Linework& linework, const Window& window, const Monitor& monitor) {
    const std::vector<Segment> sides = sidesOf(window.outline());
    const SegmentIndex index(sides, monitor);
    std::vector<Cut> cuts;
    std::vector<std::uint32_t> nearby;
    for (std::uint32_t piece = 0; piece < linework.pieces().size(); ++piece) {
        monitor.checkpoint();
        const Segment segment = linework.segment(linework.pieces()[piece]);
        if (window.surelyCovers(segment.bounds()))
            continue;
        index.search(segment.bounds().grown(linework.resolution()), nearby);
        for (const std::uint32_t side : nearby) {
            if (const auto fractions = crossing(segment, sides[side]))
                cuts.push_back({piece, fractions->first});
            // A line that runs along the outline leaves it at a corner, without crossing a side.
            const double corner = segment.nearestFraction(sides[side].from);
            if (norm(segment.at(corner) - sides[side].from) <= linework.resolution())
                cuts.push_back({piece, corner});
        }
    }
    return cuts;
}

} // namespace

void clipToWindow(Linework& linework, const Window& window, const Monitor& monitor) {
    linework.split(cutsAtOutline(linework, window, monitor), monitor);
    const auto isOutside = [&](const Piece& piece) {
        if (window.covers(linework.segment(piece).at(0.5)))
            return false;
        for (const std::uint32_t node : {piece.from, piece.to})
            linework.node(linework.junctionOf(node)).isCut = true;
        return true;
    };
    linework.remove(isOutside, monitor);
}

} // namespace voronoi
