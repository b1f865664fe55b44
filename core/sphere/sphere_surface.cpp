#include "sphere/sphere_surface.h"

#include "sphere/chart.h"
#include "sphere/shared_borders.h"

namespace voronoi {
namespace {

class SphereTessellator : public Tessellator {
public:
    SphereTessellator(const SphereSpace& space, CellPainter painter)
        : painter_(std::move(painter)), cells_(space, painter_.layout().grid.pixelSize) {}

    Cells& cells() override { return cells_; }

    void paint(const Thinning& thinning, const Monitor& monitor) override {
        cells_.turnDisc(thinning.turn);
        borders_.paint(cells_, thinning, painter_, monitor);
        for (std::uint32_t cell = 0; cell < thinning.sites.size(); ++cell) {
            monitor.checkpoint();
            if (!borders_.isPainted(cell))
                painter_.paint(cells_.traced(cell, thinning.reachOf(cell)), cells_.origin(cell),
                               thinning.masses[cell]);
        }
        painter_.flush();
    }

    void finish() override { painter_.finish(); }

private:
    CellPainter painter_;
    SphereCells cells_;
    SharedBorders borders_;
};

PixelLayout layoutOf(const Grid& grid) {
    PixelLayout layout;
    layout.grid = grid;
    layout.grid.topLeft = toChart(grid.topLeft);
    for (int row = 0; row <= grid.rows; ++row)
        layout.rowEdges.push_back((layout.grid.topLeft.y - chartY(grid.topLeft.y - row * grid.pixelSize)) /
                                  grid.pixelSize);
    layout.unitArea = squareMetresOnChart;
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
    : RasterSurface(space, layoutOf(grid), space.window(), monitor), space_(space) {}

std::unique_ptr<Tessellator> SphereSurface::tessellator(unsigned concurrent) {
    return std::make_unique<SphereTessellator>(space_, painter(concurrent));
}

} // namespace voronoi
