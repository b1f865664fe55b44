#include "network/duplicates.h"

namespace voronoi {
namespace {

constexpr double widestOverlap = 0.1;
constexpr double steepestOverlap = 0.01;

/// Fractions along a piece.
struct Range {
    double start;
    double end;
};

struct Overlap {
    Range range;
    /// A copy that is slightly offset misses a sliver at each bend; this much may be ignored beside the
    /// range.
    double sliver;
};

class DuplicateFinder {
public:
    DuplicateFinder(const Linework& linework, double tolerance)
        : linework_(linework), rounding_(linework.resolution()),
          tolerance_(std::max(std::min(tolerance, widestOverlap), rounding_)) {}

    /// Call for each piece in order.
    void examine(std::uint32_t piece, const SegmentIndex& index) {
        const Segment own = linework_.segment(linework_.pieces()[piece]);
        index.search(own.bounds().grown(tolerance_), nearby_);
        overlaps_.clear();
        for (const std::uint32_t earlier : nearby_) {
            if (earlier >= piece)
                break;
            const Segment other = linework_.segment(linework_.pieces()[earlier]);
            for (const Range range : survivors(earlier))
                addOverlap(own, {other.at(range.start), other.at(range.end)});
        }
        keepUncovered();
    }

    std::span<const Range> survivors(std::size_t piece) const {
        return std::span(survivors_)
            .subspan(firstSurvivor_[piece], firstSurvivor_[piece + 1] - firstSurvivor_[piece]);
    }

private:
    void addOverlap(const Segment& own, const Segment& other) {
        const double length = norm(own.direction());
        const Point unit = own.direction() * (1 / length);
        // In these coordinates `own` runs along the x axis from 0.
        const auto local = [&](Point p) { return Point{dot(unit, p - own.from), cross(unit, p - own.from)}; };
        Point a = local(other.from);
        Point b = local(other.to);
        if (a.x > b.x)
            std::swap(a, b);
        const double start = std::max(a.x, 0.0);
        const double end = std::min(b.x, length);
        if (!(end - start > std::min(rounding_, length / 2)))
            return;
        const double slope = (b.y - a.y) / (b.x - a.x);
        const double offset =
            std::max(std::abs(a.y + slope * (start - a.x)), std::abs(a.y + slope * (end - a.x)));
        if (offset > tolerance_ || std::abs(slope) > steepestOverlap)
            return;
        const double sliver = std::min(4 * offset, std::sqrt(tolerance_ * tolerance_ - offset * offset));
        overlaps_.push_back({{start / length, end / length}, (sliver + rounding_) / length});
    }

    void keepUncovered() {
        std::sort(overlaps_.begin(), overlaps_.end(),
                  [](const Overlap& a, const Overlap& b) { return a.range.start < b.range.start; });
        double covered = 0;
        double sliver = 0;
        for (const Overlap& overlap : overlaps_) {
            if (overlap.range.start - covered > sliver + overlap.sliver)
                survivors_.push_back({covered, overlap.range.start});
            if (overlap.range.end > covered) {
                covered = overlap.range.end;
                sliver = overlap.sliver;
            }
        }
        if (1 - covered > sliver)
            survivors_.push_back({covered, 1});
        firstSurvivor_.push_back(survivors_.size());
    }

    const Linework& linework_;
    double rounding_;
    double tolerance_;
    std::vector<std::uint32_t> nearby_;
    std::vector<Overlap> overlaps_;
    std::vector<Range> survivors_;
    std::vector<std::size_t> firstSurvivor_{0};
};

/// Whatever met a removed copy must now find the copy that stays, as a line's end would.
void markLooseEnds(Linework& linework, const std::vector<bool>& metRemoved) {
    for (const Piece& piece : linework.pieces())
        for (const std::uint32_t node : {piece.from, piece.to})
            if (metRemoved[node])
                linework.node(node).isLineEnd = true;
}

} // namespace

double removeDuplicates(Linework& linework, double tolerance, const Monitor& monitor) {
    DuplicateFinder finder(linework, tolerance);
    std::vector<Cut> cuts;
    {
        const SegmentIndex index = linework.index(monitor);
        for (std::uint32_t piece = 0; piece < linework.pieces().size(); ++piece) {
            monitor.checkpoint();
            finder.examine(piece, index);
            for (const Range range : finder.survivors(piece))
                for (const double fraction : {range.start, range.end})
                    if (fraction > 0 && fraction < 1)
                        cuts.push_back({piece, fraction});
        }
    }
    linework.split(cuts, monitor);

    double removed = 0;
    std::size_t begun = 0;
    std::vector<bool> metRemoved(linework.nodes().size());
    const auto isDuplicate = [&](const Piece& piece) {
        begun += piece.start == 0 ? 1 : 0;
        const double middle = piece.sourceFraction(0.5);
        for (const Range range : finder.survivors(begun - 1))
            if (range.start <= middle && middle <= range.end)
                return false;
        removed += piece.length;
        metRemoved[piece.from] = metRemoved[piece.to] = true;
        return true;
    };
    linework.remove(isDuplicate, monitor);
    markLooseEnds(linework, metRemoved);
    return removed;
}

} // namespace voronoi
