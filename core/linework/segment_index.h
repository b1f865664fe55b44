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
    /// Visits what `search` finds for each of `count` boxes, one at a time and in order. The searches run
    /// ahead on `threads` threads, on any of which either function may be called.
    void searchEach(std::size_t count, const std::function<Box(std::uint32_t)>& boxOf,
                    const std::function<void(std::uint32_t, std::span<const std::uint32_t>)>& visit,
                    unsigned threads, const Monitor& monitor) const;
    /// The index must not be empty.
    std::uint32_t nearest(Point point) const;

private:
    struct Tree;
    std::shared_ptr<const Tree> tree_;
};

} // namespace voronoi
