#include "linework/local_search.h"

#include <queue>

namespace voronoi {

LocalSearch::LocalSearch(const Linework& linework)
    : firstArc_(linework.nodes().size(), none), distances_(linework.nodes().size(), Box::infinity) {
    arcs_.reserve(2 * linework.pieces().size());
    for (const Piece& piece : linework.pieces())
        link(piece.from, piece.to, piece.length);
}

void LocalSearch::link(std::uint32_t a, std::uint32_t b, double length) {
    for (const auto& [from, to] : {std::pair{a, b}, std::pair{b, a}}) {
        arcs_.push_back({to, firstArc_[from], length});
        firstArc_[from] = static_cast<std::uint32_t>(arcs_.size() - 1);
    }
}

double LocalSearch::longestLink(std::uint32_t node) const {
    double longest = 0;
    for (std::uint32_t arc = firstArc_[node]; arc != none; arc = arcs_[arc].next)
        longest = std::max(longest, arcs_[arc].length);
    return longest;
}

void LocalSearch::explore(std::uint32_t from, double radius) {
    for (const std::uint32_t node : reached_)
        distances_[node] = Box::infinity;
    reached_.assign(1, from);
    distances_[from] = 0;

    using Visit = std::pair<double, std::uint32_t>;
    std::priority_queue<Visit, std::vector<Visit>, std::greater<>> queue;
    for (queue.emplace(0, from); !queue.empty();) {
        const auto [distance, node] = queue.top();
        queue.pop();
        if (distance > distances_[node])
            continue;
        for (std::uint32_t arc = firstArc_[node]; arc != none; arc = arcs_[arc].next) {
            const std::uint32_t target = arcs_[arc].target;
            const double further = distance + arcs_[arc].length;
            if (further <= radius && further < distances_[target]) {
                distances_[target] = further;
                reached_.push_back(target);
                queue.emplace(further, target);
            }
        }
    }
}

} // namespace voronoi
