#pragma once

#include "raster/raster_surface.h"
#include "sphere/sphere_space.h"

namespace voronoi {

/// A grid in degrees over `bounds`, with pixel borders at multiples of the pixel size. That size is changed
/// to the nearest that divides 180 degrees if the grid would otherwise pass a pole or the 180th meridian.
/// Check Grid::pixelsToCover first.
Grid globeGrid(const Box& bounds, double pixelSize);

/// The estimate on the sphere, on a grid in degrees that covers the window. `space` must outlive it.
class SphereSurface : public RasterSurface {
public:
    SphereSurface(const SphereSpace& space, const Grid& grid, const Monitor& monitor = {});

    std::unique_ptr<Tessellator> tessellator(unsigned concurrent) override;

private:
    const SphereSpace& space_;
};

} // namespace voronoi
