#include "linework/segment_index.h"

#include "support/abandonable.h"

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/register/box.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/geometries/register/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

BOOST_GEOMETRY_REGISTER_POINT_2D(voronoi::Point, double, boost::geometry::cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_BOX(voronoi::Box, voronoi::Point, low, high)
BOOST_GEOMETRY_REGISTER_SEGMENT(voronoi::Segment, voronoi::Point, from, to)

namespace voronoi {

namespace spatial = boost::geometry::index;
using Entry = std::pair<Segment, std::uint32_t>;

struct SegmentIndex::Tree : spatial::rtree<Entry, spatial::linear<16>> {
    using rtree::rtree;
};

SegmentIndex::SegmentIndex(std::vector<Segment> segments, const Monitor& monitor) {
    auto pack = [segments = std::move(segments)] {
        std::vector<Entry> entries;
        entries.reserve(segments.size());
        for (const Segment& segment : segments)
            entries.emplace_back(segment, static_cast<std::uint32_t>(entries.size()));
        return std::make_shared<const Tree>(entries.begin(), entries.end());
    };
    tree_ = runAbandonable(std::move(pack), monitor);
}

void SegmentIndex::search(const Box& box, std::vector<std::uint32_t>& found) const {
    found.clear();
    const auto collect = [&](const Entry& entry) { found.push_back(entry.second); };
    tree_->query(spatial::intersects(box), boost::make_function_output_iterator(collect));
    std::sort(found.begin(), found.end());
}

std::uint32_t SegmentIndex::nearest(Point point) const {
    Entry entry;
    tree_->query(spatial::nearest(point, 1), &entry);
    return entry.second;
}

} // namespace voronoi
