#pragma once

// Raster formats other than GeoTIFF, which are written by copying one.

#include "support/monitor.h"

#include <string>

namespace voronoi {

/// What the output's format could not store.
struct RasterLosses {
    bool crs = false;
    bool noData = false;
};

/// The GDAL driver for a file name. Throws Problem::UnknownRasterFormat or FormatLacksFloat.
std::string rasterDriverFor(const std::string& path);

/// Copies a raster to another format, and throws unless every band reads back whole.
RasterLosses convertRaster(const std::string& from, const std::string& to, const std::string& driver,
                           Monitor monitor);

} // namespace voronoi
