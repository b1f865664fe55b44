#pragma once

#include "linework/linework.h"

namespace voronoi {

/// A stretch of one source line for which the estimate is reported.
struct OutputSegment {
    LinePosition start;
    LinePosition end;
    double length = 0;
};

/// Cuts each unbroken run of a source line into equal segments of at most a given length.
class Segmentation {
public:
    /// The stretch of a piece that lies in one segment.
    struct Part {
        std::uint32_t segment;
        double length;
    };

    /// How many segments there would be; safe to call with any positive length.
    static double count(const Linework& linework, double longest);
    /// A round length that shows detail on a map of the whole network without a flood of segments.
    static double automaticLength(const Linework& linework);

    Segmentation(const Linework& linework, double longest, const Monitor& monitor);

    std::vector<OutputSegment> takeSegments() { return std::move(segments_); }
    /// In the piece's own direction. Their lengths add up to the piece's.
    std::span<const Part> parts(std::uint32_t piece) const {
        return std::span(parts_).subspan(firstPart_[piece], firstPart_[piece + 1] - firstPart_[piece]);
    }

private:
    void cutRun(std::span<const Piece> run, double longest, const Monitor& monitor);

    std::vector<OutputSegment> segments_;
    std::vector<Part> parts_;
    std::vector<std::size_t> firstPart_{0};
};

} // namespace voronoi
