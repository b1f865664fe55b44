#include "plane/plane_leave_one_out.h"

namespace voronoi {

double PlaneLeaveOneOut::evaluate(const Thinning& thinning, std::span<double> values,
                                  const Monitor& monitor) {
    cells_.build(thinning.sites, monitor);
    measureCells(thinning, monitor);

    dropped_.clear();
    for (std::uint32_t site = 0, cell = 0; site < values.size(); ++site) {
        monitor.checkpoint(site);
        if (cell < thinning.sites.size() && thinning.sites[cell] == site)
            values[site] = thinning.sites.size() == 1 ? 0 : valueWithout(cell++, thinning, monitor);
        else
            dropped_.push_back(site);
    }
    places_.resize(dropped_.size());
    cells_.locate(dropped_, places_, monitor);
    for (std::size_t i = 0; i < dropped_.size(); ++i) {
        const auto [cell, distance] = places_[i];
        values[dropped_[i]] = distance <= reaches_[cell] ? thinning.masses[cell] / areas_[cell] : 0;
    }
    return thinning.totalMass();
}

void PlaneLeaveOneOut::measureCells(const Thinning& thinning, const Monitor& monitor) {
    Diagram& diagram = cells_.diagram();
    diagram.turnDisc(thinning.turn);
    if (limitsReach_)
        spacing_.measure(cells_, diagram.cellCount());
    reaches_.resize(diagram.cellCount());
    areas_.resize(diagram.cellCount());
    for (std::uint32_t cell = 0; cell < diagram.cellCount(); ++cell) {
        monitor.checkpoint(cell);
        reaches_[cell] = limitsReach_ ? spacing_.nearest(cell) / thinning.u : unlimited;
        areas_[cell] = std::max(diagram.area(cell, reaches_[cell]), cells_.leastArea());
    }
}

double PlaneLeaveOneOut::valueWithout(std::uint32_t cell, const Thinning& thinning, const Monitor& monitor) {
    Diagram& diagram = cells_.diagram();
    const auto [heir, distance] = cells_.heirOf(cell, monitor);
    if (!limitsReach_)
        return thinning.masses[heir] / (areas_[heir] + std::max(0.0, diagram.inheritedArea(cell, heir)));
    const double reach = diagram.spacingWithout(heir, cell) / thinning.u;
    if (distance > reach)
        return 0;
    return thinning.masses[heir] / std::max(diagram.areaWithout(heir, cell, reach), cells_.leastArea());
}

} // namespace voronoi
