#include "io/contents.h"

#include "io/gdal_support.h"

#include <cpl_string.h>
#include <ogr_api.h>

namespace voronoi {

std::vector<std::string> tablesIn(const std::string& path) {
    const ErrorTrap ignored;
    std::vector<std::string> tables;
    const Dataset dataset = openDataset(path, GDAL_OF_VECTOR);
    for (int layer = 0; dataset && layer < GDALDatasetGetLayerCount(dataset.get()); ++layer)
        tables.emplace_back(OGR_L_GetName(GDALDatasetGetLayer(dataset.get(), layer)));
    std::erase(tables, "layer_styles");
    return tables;
}

std::vector<std::string> rastersIn(const std::string& path) {
    const ErrorTrap ignored;
    const Dataset dataset = openDataset(path, GDAL_OF_VECTOR | GDAL_OF_RASTER, "GPKG");
    const char* query =
        "SELECT table_name FROM gpkg_contents WHERE data_type IN ('tiles', '2d-gridded-coverage')";
    OGRLayerH rows = dataset ? GDALDatasetExecuteSQL(dataset.get(), query, nullptr, nullptr) : nullptr;
    if (rows == nullptr)
        return {};
    std::vector<std::string> rasters;
    while (OGRFeatureH row = OGR_L_GetNextFeature(rows)) {
        rasters.emplace_back(OGR_F_GetFieldAsString(row, 0));
        OGR_F_Destroy(row);
    }
    GDALDatasetReleaseResultSet(dataset.get(), rows);
    return rasters;
}

std::vector<std::string> filesOf(const std::string& path) {
    const ErrorTrap ignored;
    const Dataset dataset = openDataset(path, GDAL_OF_VECTOR | GDAL_OF_RASTER);
    const CPLStringList files(dataset ? GDALGetFileList(dataset.get()) : nullptr);
    return {files.List(), files.List() + files.size()};
}

} // namespace voronoi
