#include "plane/plane_leave_one_out.h"

namespace voronoi {

double PlaneLeaveOneOut::evaluate(const Thinning& thinning, std::span<double> values,
                                  const Monitor& monitor) {
    diagram_.build(locations_, thinning.sites, monitor);
    listNeighbours(monitor);
    const std::uint32_t cells = diagram_.cellCount();
    areas_.resize(cells);
    for (std::uint32_t cell = 0; cell < cells; ++cell) {
        monitor.checkpoint(cell);
        areas_[cell] = std::max(diagram_.area(cell), leastArea_);
    }

    std::uint32_t nextKept = 0;
    std::uint32_t nearby = 0;
    for (std::uint32_t site = 0; site < values.size(); ++site) {
        monitor.checkpoint(site);
        if (nextKept == cells || thinning.sites[nextKept] != site) {
            nearby = cellAt(locations_[site], nearby);
            values[site] = thinning.masses[nearby] / areas_[nearby];
            continue;
        }
        nearby = nextKept++;
        if (cells == 1) {
            values[site] = 0;
            continue;
        }
        const std::uint32_t heir = nearestNeighbour(nearby, locations_[site]).cell;
        values[site] =
            thinning.masses[heir] / (areas_[heir] + std::max(0.0, diagram_.inheritedArea(nearby, heir)));
    }
    return thinning.totalMass();
}

/// The searches visit each cell several times, and flat lists are much quicker than circling a vertex.
void PlaneLeaveOneOut::listNeighbours(const Monitor& monitor) {
    firstNeighbour_.assign(1, 0);
    neighbours_.clear();
    for (std::uint32_t cell = 0; cell < diagram_.cellCount(); ++cell) {
        monitor.checkpoint(cell);
        diagram_.triangulation().forEachNeighbour(
            cell, [&](std::uint32_t neighbour, std::uint32_t) { neighbours_.push_back(neighbour); });
        firstNeighbour_.push_back(static_cast<std::uint32_t>(neighbours_.size()));
    }
}

std::span<const std::uint32_t> PlaneLeaveOneOut::neighboursOf(std::uint32_t cell) const {
    return std::span(neighbours_)
        .subspan(firstNeighbour_[cell], firstNeighbour_[cell + 1] - firstNeighbour_[cell]);
}

PlaneLeaveOneOut::Nearest PlaneLeaveOneOut::nearestNeighbour(std::uint32_t cell, Point target) const {
    Nearest best{cell, Box::infinity};
    for (const std::uint32_t neighbour : neighboursOf(cell)) {
        const double distance = squaredNorm(diagram_.triangulation().point(neighbour) - target);
        if (distance == best.squaredDistance) [[unlikely]]
            best.cell = std::min(best.cell, neighbour);
        best.cell = distance < best.squaredDistance ? neighbour : best.cell;
        best.squaredDistance = std::min(best.squaredDistance, distance);
    }
    return best;
}

/// In a Delaunay triangulation, stepping to a nearer neighbour while there is one ends at the nearest site.
std::uint32_t PlaneLeaveOneOut::cellAt(Point target, std::uint32_t start) {
    Nearest current{start, squaredNorm(diagram_.triangulation().point(start) - target)};
    while (true) {
        Nearest next = nearestNeighbour(current.cell, target);
        if (next.squaredDistance > current.squaredDistance)
            return current.cell;
        if (next.squaredDistance == current.squaredDistance) {
            next = resolveTie(current, target);
            if (next.squaredDistance == current.squaredDistance)
                return next.cell;
        }
        current = next;
    }
}

/// Searches all the connected sites as near as `found`. Returns the first of them, or a nearer one beyond.
PlaneLeaveOneOut::Nearest PlaneLeaveOneOut::resolveTie(Nearest found, Point target) {
    tied_.assign(1, found.cell);
    for (std::size_t i = 0; i < tied_.size(); ++i) {
        for (const std::uint32_t neighbour : neighboursOf(tied_[i])) {
            const double distance = squaredNorm(diagram_.triangulation().point(neighbour) - target);
            if (distance < found.squaredDistance)
                return {neighbour, distance};
            if (distance == found.squaredDistance &&
                std::find(tied_.begin(), tied_.end(), neighbour) == tied_.end())
                tied_.push_back(neighbour);
        }
    }
    return {*std::min_element(tied_.begin(), tied_.end()), found.squaredDistance};
}

} // namespace voronoi
