#pragma once

#include "crs/crs.h"
#include "estimate/smoothing.h"
#include "host/signature.h"
#include "output/destination.h"
#include "raster/raster_surface.h"

namespace voronoi {

/// The parameters and the writing that the algorithms with a raster output share.
class RasterOutput {
public:
    static void declareUnits(Signature& signature);
    static void declareOutput(Signature& signature);

    /// Refuses a pixel size that gives too large a raster over `bounds`, and suggests one that fits.
    static void checkSize(const Box& bounds, double pixelSize);

    RasterOutput(const Arguments& arguments, const std::vector<Storage>& inputs);

    struct Estimate {
        const RasterSurface& surface;
        const SmoothingOptions& options;
        std::uint32_t thinnings;
        /// In the unit of `crs`.
        Grid grid;
        Crs crs;
        QString eventsName;
    };
    /// Returns the outputs OUTPUT and TOTAL.
    QVariantMap write(const Estimate& estimate, QgsProcessingContext& context, const Log& log) const;

private:
    Destination destination_;
    std::size_t units_;
};

} // namespace voronoi
