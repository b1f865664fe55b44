#pragma once

// What a file holds, as GDAL sees it. Each answer is empty for a file that is missing or of another kind.

#include <map>
#include <string>
#include <vector>

namespace voronoi {

/// The vector layers and plain tables.
std::vector<std::string> tablesIn(const std::string& path);

/// The first layer that has features of this dimension (0 for points, 1 for lines, 2 for polygons) or may
/// have. A table without geometry may have points.
std::string firstLayerWith(const std::string& path, int dimension);

/// The SQL of each view in a GeoPackage or SQLite file, by name.
std::map<std::string, std::string> viewsIn(const std::string& path);

/// The raster layers of a GeoPackage.
std::vector<std::string> rastersIn(const std::string& path);

/// Every file that a dataset is read from: its side files, a folder's layers, or a VRT's sources.
std::vector<std::string> filesOf(const std::string& path);

} // namespace voronoi
