#pragma once

#include "estimate/space.h"
#include "plane/diagram.h"

namespace voronoi {

/// Leave-one-out values from one diagram: removing a site changes only how its own cell is shared out.
///
/// Data recorded on a grid is full of sites that are equally near but for the rounding of their map
/// coordinates. Those are ties, and the westernmost site wins, then the southernmost, wherever on the map the
/// pattern lies.
class PlaneLeaveOneOut : public LeaveOneOut {
public:
    /// `rounding` is the distance by which rounding can have moved a location.
    PlaneLeaveOneOut(const Window& window, std::span<const Point> locations, double rounding)
        : locations_(locations), diagram_(window), rounding_(rounding),
          leastArea_(std::pow(window.bounds().rounding(), 2)) {}

    double evaluate(const Thinning& thinning, std::span<double> values, const Monitor& monitor) override;

private:
    struct Nearest {
        std::uint32_t cell;
        double squaredDistance;
    };

    void listNeighbours(const Monitor& monitor);
    std::span<const std::uint32_t> neighboursOf(std::uint32_t cell) const;
    Nearest nearestNeighbour(std::uint32_t cell, Point target) const;
    std::uint32_t cellAt(Point target, std::uint32_t start);
    std::uint32_t heirOf(std::uint32_t cell) const;
    double tieLimit(double squaredDistance) const;
    bool winsTie(std::uint32_t cell, std::uint32_t other) const;
    std::uint32_t resolveTie(Nearest found, Point target);

    std::span<const Point> locations_;
    Diagram diagram_;
    double rounding_;
    /// Stands in for the area of a cell too small to measure.
    double leastArea_;
    std::vector<double> areas_;
    std::vector<std::uint32_t> firstNeighbour_;
    std::vector<std::uint32_t> neighbours_;
    std::vector<std::uint32_t> tied_;
};

} // namespace voronoi
