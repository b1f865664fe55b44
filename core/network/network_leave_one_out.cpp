#include "network/network_leave_one_out.h"

namespace voronoi {

/// Adds what the heir of cell `removed` gains on an edge that has an end in that cell.
inline void NetworkLeaveOneOut::bequeath(std::size_t edge, std::uint32_t removed) {
    const NearestSites& search = cells_.search();
    const Graph::Edge& ends = graph_.edges()[edge];
    const NetworkCells::EdgeShare& before = cells_.share(edge);
    const Label& start = before.startCell == removed ? search.runnerUp(ends.from) : search.nearest(ends.from);
    const Label& end = before.endCell == removed ? search.runnerUp(ends.to) : search.nearest(ends.to);

    const auto heirsPart = [&](const NetworkCells::EdgeShare& share) {
        return (share.startCell == heirs_[removed] ? share.startLength : 0) +
               (share.endCell == heirs_[removed] ? ends.length - share.startLength : 0);
    };
    inherited_[removed] +=
        heirsPart({start.cell, end.cell, startShare(ends.length, start, end)}) - heirsPart(before);
}

double NetworkLeaveOneOut::evaluate(const Thinning& thinning, std::span<double> values,
                                    const Monitor& monitor) {
    cells_.build(thinning, monitor);
    NearestSites& search = cells_.search();
    search.findRunnersUp(monitor);

    const auto noCell = static_cast<std::uint32_t>(thinning.sites.size());
    heirs_.assign(noCell + 1, noCell);
    inherited_.assign(noCell + 1, 0.0);
    for (std::uint32_t cell = 0; cell < noCell; ++cell)
        heirs_[cell] = search.runnerUp(graph_.vertexOfSite(thinning.sites[cell])).cell;
    for (std::size_t edge = 0; edge < graph_.edges().size(); ++edge) {
        monitor.checkpoint(edge);
        const NetworkCells::EdgeShare& share = cells_.share(edge);
        bequeath(edge, share.startCell);
        if (share.endCell != share.startCell)
            bequeath(edge, share.endCell);
    }

    double integral = thinning.totalMass();
    for (const VirtualEdge& edge : virtualEdges_) {
        const std::uint32_t cell = search.nearest(edge.vertex).cell;
        integral -= cells_.density(cell) * edge.length;
        if (search.runnerUp(edge.vertex).cell == heirs_[cell])
            inherited_[cell] += edge.length;
    }

    for (std::uint32_t site = 0; site < values.size(); ++site)
        values[site] = cells_.density(search.nearest(graph_.vertexOfSite(site)).cell);
    for (std::uint32_t cell = 0; cell < noCell; ++cell) {
        const std::uint32_t heir = heirs_[cell];
        values[thinning.sites[cell]] =
            heir == noCell ? 0 : thinning.masses[heir] / (cells_.length(heir) + inherited_[cell]);
    }
    return integral;
}

} // namespace voronoi
