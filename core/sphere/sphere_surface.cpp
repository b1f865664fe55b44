#include "sphere/sphere_surface.h"

#include "sphere/cell_tracer.h"
#include "sphere/chart.h"
#include "sphere/sphere_neighbours.h"

namespace voronoi {
namespace {

class SphereTessellator : public Tessellator {
public:
    SphereTessellator(const SphereSpace& space, CellPainter painter)
        : space_(space), painter_(std::move(painter)),
          tracer_(space.window(), painter_.layout().grid.pixelSize) {}

    void tessellate(const Thinning& thinning, const Monitor& monitor) override {
        kept_.clear();
        for (const std::uint32_t site : thinning.sites)
            kept_.push_back(space_.directions()[site]);
        neighbours_.build(kept_, monitor);
    }

    void paint(const Thinning& thinning, const Monitor& monitor) override {
        for (std::uint32_t cell = 0; cell < kept_.size(); ++cell) {
            monitor.checkpoint();
            rivals_.clear();
            for (const std::uint32_t neighbour : neighbours_.of(cell))
                rivals_.push_back(kept_[neighbour]);
            const Point origin{space_.sites().locations[thinning.sites[cell]].x,
                               kept_[cell].z * degreesPerRadian};
            painter_.paint(tracer_.trace(kept_[cell], rivals_, origin), origin, thinning.masses[cell]);
        }
        painter_.flush();
    }

    void finish() override { painter_.finish(); }

private:
    const SphereSpace& space_;
    CellPainter painter_;
    CellTracer tracer_;
    SphereNeighbours neighbours_;
    std::vector<Vector3> kept_;
    std::vector<Vector3> rivals_;
};

PixelLayout layoutOf(const Grid& grid) {
    PixelLayout layout;
    layout.grid = grid;
    layout.grid.topLeft = toChart(grid.topLeft);
    for (int row = 0; row <= grid.rows; ++row)
        layout.rowEdges.push_back((layout.grid.topLeft.y - chartY(grid.topLeft.y - row * grid.pixelSize)) /
                                  grid.pixelSize);
    layout.unitArea = std::pow(earthRadius / degreesPerRadian, 2);
    layout.rounding = wholeGlobe.rounding() / grid.pixelSize;
    return layout;
}

} // namespace

Grid globeGrid(const Box& bounds, double pixelSize) {
    const auto gridFrom = [&](Point corner, double size) {
        Grid grid = Grid::covering(
            Grid::aligned(bounds.moved(corner * -1).grown(-wholeGlobe.rounding()), size), size);
        grid.topLeft = grid.topLeft + corner;
        return grid;
    };
    const Grid asAsked = gridFrom({0, 0}, pixelSize);
    if (wholeGlobe.grown(1e-9).contains(asAsked.bounds()))
        return asAsked;
    return gridFrom({-180, 90}, 180 / std::max(1.0, std::round(180 / pixelSize)));
}

SphereSurface::SphereSurface(const SphereSpace& space, const Grid& grid, const Monitor& monitor)
    : RasterSurface(space.events(), layoutOf(grid), space.window(), monitor), space_(space) {}

std::unique_ptr<Tessellator> SphereSurface::tessellator(unsigned concurrent) {
    return std::make_unique<SphereTessellator>(space_, painter(concurrent));
}

} // namespace voronoi
