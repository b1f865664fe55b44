#pragma once

#include "geometry/segment.h"
#include "support/monitor.h"

#include <cstdint>
#include <memory>

namespace voronoi {

/// An R-tree over straight segments, which it knows by their place in the list it was built from.
class SegmentIndex {
public:
    SegmentIndex(std::vector<Segment> segments, const Monitor& monitor);

    /// Replaces `found` with the segments that meet `box`, in ascending order.
    void search(const Box& box, std::vector<std::uint32_t>& found) const;
    /// The index must not be empty.
    std::uint32_t nearest(Point point) const;

private:
    struct Tree;
    std::shared_ptr<const Tree> tree_;
};

} // namespace voronoi
