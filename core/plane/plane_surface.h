#pragma once

#include "plane/plane_space.h"
#include "raster/raster_surface.h"

namespace voronoi {

/// The estimate in the plane, on a grid that covers the window. `space` must outlive it.
class PlaneSurface : public RasterSurface {
public:
    PlaneSurface(const PlaneSpace& space, const Grid& grid, const Monitor& monitor = {});

    std::unique_ptr<Tessellator> tessellator(unsigned concurrent) override;

private:
    const PlaneSpace& space_;
};

} // namespace voronoi
