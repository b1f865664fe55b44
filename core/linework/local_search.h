#pragma once

#include "linework/linework.h"

namespace voronoi {

/// Short shortest-path searches over linework that can gain links between them. Each costs what lies within
/// its radius, not what the network holds.
class LocalSearch {
public:
    explicit LocalSearch(const Linework& linework);

    void link(std::uint32_t a, std::uint32_t b, double length);
    /// Whether exactly one link meets at the node.
    bool dangles(std::uint32_t node) const { return !isAlone(node) && arcs_[firstArc_[node]].next == none; }
    bool isAlone(std::uint32_t node) const { return firstArc_[node] == none; }

    double longestLink(std::uint32_t node) const;

    void explore(std::uint32_t from, double radius);
    /// From the last search; infinite beyond its radius.
    double distanceTo(std::uint32_t node) const { return distances_[node]; }

private:
    static constexpr std::uint32_t none = ~std::uint32_t{0};

    struct Arc {
        std::uint32_t target;
        std::uint32_t next;
        double length;
    };

    std::vector<std::uint32_t> firstArc_;
    std::vector<Arc> arcs_;
    std::vector<double> distances_;
    std::vector<std::uint32_t> reached_;
};

} // namespace voronoi
