#include "plane/plane_places.h"

namespace voronoi {

std::uint32_t NearestSeed::to(Point target) {
    double least = squaredNorm(delaunay_.point(last_) - target);
    std::uint32_t from = 0;
    do {
        from = last_;
        delaunay_.forEachNeighbour(from, [&](std::uint32_t neighbour, std::uint32_t) {
            const double distance = squaredNorm(delaunay_.point(neighbour) - target);
            if (distance < least && neighbour < delaunay_.vertexCount()) {
                least = distance;
                last_ = neighbour;
            }
        });
    } while (last_ != from);
    return last_;
}

std::vector<Point> PlanePlaces::locationsOf(std::span<const std::uint32_t> chosen) const {
    std::vector<Point> result;
    result.reserve(chosen.size());
    for (const std::uint32_t place : chosen)
        result.push_back(locations_[place]);
    return result;
}

Partition PlanePlaces::partition(std::span<const std::uint32_t> seeds, const Monitor& monitor) const {
    NearestSeed nearest(locations_, seeds, frame_, monitor);
    Partition result{std::vector<std::uint32_t>(locations_.size()), static_cast<std::uint32_t>(seeds.size())};
    for (std::size_t place = 0; place < locations_.size(); ++place) {
        monitor.checkpoint(place);
        result.cellOf[place] = nearest.to(locations_[place]);
    }
    return result;
}

} // namespace voronoi
