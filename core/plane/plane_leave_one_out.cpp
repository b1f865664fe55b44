#include "plane/plane_leave_one_out.h"

#include <tuple>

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
        const std::uint32_t heir = heirOf(nearby);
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
        best.cell = distance < best.squaredDistance ? neighbour : best.cell;
        best.squaredDistance = std::min(best.squaredDistance, distance);
    }
    return best;
}

/// Squared distances up to this tie with the given one. Within a tiny cluster, rounding does not make all
/// equal.
double PlaneLeaveOneOut::tieLimit(double squaredDistance) const {
    return squaredDistance + std::min(2 * rounding_ * std::sqrt(squaredDistance), 1e-6 * squaredDistance);
}

bool PlaneLeaveOneOut::winsTie(std::uint32_t cell, std::uint32_t other) const {
    const Point a = diagram_.triangulation().point(cell);
    const Point b = diagram_.triangulation().point(other);
    return std::tie(a.x, a.y) < std::tie(b.x, b.y);
}

std::uint32_t PlaneLeaveOneOut::heirOf(std::uint32_t cell) const {
    const Point site = diagram_.triangulation().point(cell);
    auto [heir, squaredDistance] = nearestNeighbour(cell, site);
    const double limit = tieLimit(squaredDistance);
    for (const std::uint32_t neighbour : neighboursOf(cell))
        if (squaredNorm(diagram_.triangulation().point(neighbour) - site) <= limit &&
            winsTie(neighbour, heir))
            heir = neighbour;
    return heir;
}

/// In a Delaunay triangulation, stepping to a nearer neighbour while there is one ends at the nearest site.
std::uint32_t PlaneLeaveOneOut::cellAt(Point target, std::uint32_t start) {
    Nearest current{start, squaredNorm(diagram_.triangulation().point(start) - target)};
    while (true) {
        const Nearest next = nearestNeighbour(current.cell, target);
        if (next.squaredDistance > current.squaredDistance * (1 + 1e-6))
            return current.cell;
        if (next.squaredDistance >= current.squaredDistance)
            return resolveTie(current, target);
        current = next;
    }
}

/// Searches all the connected sites that tie with `found`, and goes on from a clearly nearer one beyond them.
std::uint32_t PlaneLeaveOneOut::resolveTie(Nearest found, Point target) {
    const double limit = tieLimit(found.squaredDistance);
    tied_.assign(1, found.cell);
    for (std::size_t i = 0; i < tied_.size(); ++i) {
        for (const std::uint32_t neighbour : neighboursOf(tied_[i])) {
            const double distance = squaredNorm(diagram_.triangulation().point(neighbour) - target);
            if (tieLimit(distance) < found.squaredDistance)
                return cellAt(target, neighbour);
            if (distance <= limit && std::find(tied_.begin(), tied_.end(), neighbour) == tied_.end())
                tied_.push_back(neighbour);
        }
    }
    return *std::min_element(tied_.begin(), tied_.end(),
                             [&](std::uint32_t a, std::uint32_t b) { return winsTie(a, b); });
}

} // namespace voronoi
