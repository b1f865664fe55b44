#pragma once

#include "raster/grid.h"
#include "support/monitor.h"

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace voronoi {

struct RasterDescription {
    /// In the units of the coordinate system.
    Grid grid;
    /// Empty for none.
    std::string crsWkt;
    std::string units;
    float noData = 0;
    std::map<std::string, std::string> metadata;
};

/// What the output's format could not store.
struct RasterLosses {
    bool crs = false;
    bool noData = false;
};

/// The GDAL driver for a file name. Throws Problem::UnknownRasterFormat or FormatLacksFloat.
std::string rasterDriverFor(const std::string& path);

/// Writes a few pixels beside `path` and reads them back. Throws if the format cannot hold such a map.
/// Returns the names of the files that it makes.
std::vector<std::string> tryRasterFormat(const std::string& path);

/// Writes one Float32 band, asking `nextRow` for the rows from the top. The file appears whole or not at
/// all: after an error or a cancel, what was at `path` is still there.
RasterLosses writeRaster(const std::string& path, const RasterDescription& description,
                         const std::function<void(std::span<float>)>& nextRow, const Monitor& monitor = {});

} // namespace voronoi
