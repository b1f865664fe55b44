#include "network/dead_ends.h"

#include "linework/adjacency.h"

#include <boost/range/iterator_range_core.hpp>

#include <map>
#include <set>

namespace voronoi {
namespace {

/// The part of the network within a short path of a vertex.
class Surroundings {
public:
    Surroundings(const Adjacency& adjacency, std::uint32_t centre, double radius)
        : arcs_(adjacency.arcs), radius_(radius) {
        for (std::set<std::pair<double, std::uint32_t>> queue{{0, centre}}; !queue.empty();) {
            const auto [distance, vertex] = queue.extract(queue.begin()).value();
            if (!distances_.emplace(vertex, distance).second)
                continue;
            for (const auto& arc : boost::make_iterator_range(out_edges(vertex, arcs_)))
                if (const double further = distance + arcs_[arc].length; further <= radius)
                    queue.emplace(further, target(arc, arcs_));
        }
    }

    const std::map<std::uint32_t, double>& distances() const { return distances_; }

    std::size_t waysOut() const {
        std::size_t count = 0;
        for (const auto& [vertex, distance] : distances_) {
            for (const auto& arc : boost::make_iterator_range(out_edges(vertex, arcs_))) {
                const auto other = distances_.find(target(arc, arcs_));
                if (other == distances_.end() || distance + arcs_[arc].length + other->second > 2 * radius_)
                    ++count;
            }
        }
        return count;
    }

private:
    const decltype(Adjacency::arcs)& arcs_;
    double radius_;
    std::map<std::uint32_t, double> distances_;
};

} // namespace

std::vector<bool> findDeadEnds(const Graph& graph, double tolerance, const Monitor& monitor) {
    std::vector<bool> isDeadEnd(graph.vertices().size());
    std::vector<bool> isBesideOne(isDeadEnd.size());
    // Where a plain end is among the candidates, it stands for them all.
    for (const bool plainEnds : {true, false}) {
        for (std::uint32_t vertex = 0; vertex < isDeadEnd.size(); ++vertex) {
            const auto degree = out_degree(vertex, graph.adjacency().arcs);
            if (isBesideOne[vertex] || (plainEnds ? degree != 1 : degree < 3))
                continue;
            monitor.checkpoint();
            const Surroundings surroundings(graph.adjacency(), vertex, tolerance);
            const std::size_t waysOut = surroundings.waysOut();
            isDeadEnd[vertex] = waysOut == 1 || (waysOut == 0 && plainEnds);
            if (waysOut == 1)
                for (const auto& [nearby, distance] : surroundings.distances())
                    isBesideOne[nearby] = true;
        }
    }
    return isDeadEnd;
}

} // namespace voronoi
