#include "linework/line_clipping.h"

namespace voronoi {
namespace {

std::vector<Cut> cutsAtOutline(const Linework& linework, const Window& window, double slack,
                               const Monitor& monitor) {
    const std::vector<Segment> sides = sidesOf(window.outline());
    const SegmentIndex index(sides, monitor);
    std::vector<Cut> cuts;
    std::vector<std::uint32_t> nearby;
    for (std::uint32_t piece = 0; piece < linework.pieces().size(); ++piece) {
        monitor.checkpoint();
        const Segment segment = linework.segment(linework.pieces()[piece]);
        if (window.surelyCovers(segment.bounds()))
            continue;
        const auto cutAt = [&](double fraction) {
            if (std::min(fraction, 1 - fraction) * linework.pieces()[piece].length > slack)
                cuts.push_back({piece, fraction});
        };
        index.search(segment.bounds().grown(slack), nearby);
        for (const std::uint32_t side : nearby) {
            if (const auto fractions = crossing(segment, sides[side]))
                cutAt(fractions->first);
            // A line that runs along the outline leaves it at a corner, without crossing a side.
            const double corner = segment.nearestFraction(sides[side].from);
            if (norm(segment.at(corner) - sides[side].from) <= slack)
                cutAt(corner);
        }
    }
    return cuts;
}

} // namespace

void clipToWindow(Linework& linework, const Window& window, double slack, const Monitor& monitor) {
    linework.split(cutsAtOutline(linework, window, slack + linework.resolution(), monitor), monitor);
    const auto isOutside = [&](const Piece& piece) {
        if (window.pullInside(linework.segment(piece).at(0.5), slack))
            return false;
        for (const std::uint32_t node : {piece.from, piece.to})
            linework.node(linework.junctionOf(node)).isCut = true;
        return true;
    };
    linework.remove(isOutside, monitor);
}

} // namespace voronoi
