#include "network/limited_leave_one_out.h"

#include "linework/adjacency.h"

namespace voronoi {

LimitedLeaveOneOut::LimitedLeaveOneOut(const Graph& graph, std::span<const VirtualEdge> virtualEdges)
    : graph_(graph), virtualEdges_(virtualEdges), cells_(graph, virtualEdges),
      virtualLengths_(graph.vertices().size()), isListed_(graph.vertices().size()) {
    for (const VirtualEdge& edge : virtualEdges)
        virtualLengths_[edge.vertex] = edge.length;
}

double LimitedLeaveOneOut::evaluate(const Thinning& thinning, std::span<double> values,
                                    const Monitor& monitor) {
    thinning_ = thinning;
    cells_.build(thinning_.sites, monitor);
    Reach{Reach::Kind::Limited}.apply(cells_, spacing_, thinning_);
    cells_.weigh(thinning_);
    NearestSites& search = cells_.search();
    search.findRunnersUp(monitor);

    const auto reachOf = [&](const Label& label) {
        return label.cell < thinning_.sites.size() ? thinning_.reaches[label.cell] : 0;
    };
    for (std::uint32_t site = 0; site < values.size(); ++site) {
        const Label& label = search.nearest(graph_.vertexOfSite(site));
        values[site] = label.distance <= reachOf(label) ? cells_.density(label.cell) : 0;
    }
    for (std::uint32_t cell = 0; cell < thinning_.sites.size(); ++cell) {
        monitor.checkpoint(cell);
        values[thinning_.sites[cell]] = valueWithout(cell);
    }

    double integral = thinning_.totalMass();
    for (const VirtualEdge& edge : virtualEdges_) {
        const Label& label = search.nearest(edge.vertex);
        integral -= cells_.density(label.cell) * lengthWithin(reachOf(label), label.distance, edge.length);
    }
    return integral;
}

const Label& LimitedLeaveOneOut::labelWithout(std::uint32_t removed, std::uint32_t vertex) {
    const Label& nearest = cells_.search().nearest(vertex);
    return nearest.cell == removed ? cells_.search().runnerUp(vertex) : nearest;
}

double LimitedLeaveOneOut::valueWithout(std::uint32_t removed) {
    const Label heir = labelWithout(removed, graph_.vertexOfSite(thinning_.sites[removed]));
    if (heir.cell == thinning_.sites.size())
        return 0;

    const auto& arcs = graph_.adjacency().arcs;
    inherited_.assign(1, graph_.vertexOfSite(thinning_.sites[heir.cell]));
    isListed_[inherited_.front()] = true;
    double spacing = unlimited;
    for (std::size_t i = 0; i < inherited_.size(); ++i) {
        const double distance = labelWithout(removed, inherited_[i]).distance;
        for (auto [arc, end] = boost::out_edges(inherited_[i], arcs); arc != end; ++arc) {
            const std::uint32_t target = boost::target(*arc, arcs);
            const Label& beyond = labelWithout(removed, target);
            if (beyond.cell != heir.cell) {
                spacing = std::min(spacing, distance + arcs[*arc].length + beyond.distance);
            } else if (!isListed_[target]) {
                isListed_[target] = true;
                inherited_.push_back(target);
            }
        }
    }

    const double reach = spacing / thinning_.u;
    double length = 0;
    for (const std::uint32_t vertex : inherited_) {
        isListed_[vertex] = false;
        const double distance = labelWithout(removed, vertex).distance;
        length += lengthWithin(reach, distance, virtualLengths_[vertex]);
        for (auto [arc, end] = boost::out_edges(vertex, arcs); arc != end; ++arc) {
            const double beyond = labelWithout(removed, boost::target(*arc, arcs)).distance;
            length += lengthWithin(reach, distance, watershed(arcs[*arc].length, distance, beyond));
        }
    }
    return heir.distance <= reach ? thinning_.masses[heir.cell] / length : 0;
}

} // namespace voronoi
