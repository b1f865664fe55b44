#include "io/contents.h"

#include "io/gdal_support.h"

#include <cpl_string.h>
#include <ogr_api.h>

namespace voronoi {
namespace {

template <class Visit>
void forEachRow(const Dataset& dataset, const char* query, Visit visit) {
    OGRLayerH rows = dataset ? GDALDatasetExecuteSQL(dataset.get(), query, nullptr, nullptr) : nullptr;
    if (rows == nullptr)
        return;
    while (OGRFeatureH row = OGR_L_GetNextFeature(rows)) {
        visit(row);
        OGR_F_Destroy(row);
    }
    GDALDatasetReleaseResultSet(dataset.get(), rows);
}

bool mayHold(OGRwkbGeometryType type, int dimension) {
    const OGRwkbGeometryType flat = OGR_GT_Flatten(type);
    if (flat == wkbUnknown || flat == wkbGeometryCollection)
        return true;
    if (flat == wkbNone || flat == wkbPoint || flat == wkbMultiPoint)
        return dimension == 0;
    return dimension == (OGR_GT_IsCurve(flat) != 0 || OGR_GT_IsSubClassOf(flat, wkbMultiCurve) != 0 ? 1 : 2);
}

} // namespace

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
    std::vector<std::string> rasters;
    forEachRow(dataset, query,
               [&](OGRFeatureH row) { rasters.emplace_back(OGR_F_GetFieldAsString(row, 0)); });
    return rasters;
}

std::string firstLayerWith(const std::string& path, int dimension) {
    const ErrorTrap ignored;
    const Dataset dataset = openDataset(path, GDAL_OF_VECTOR);
    for (int index = 0; dataset && index < GDALDatasetGetLayerCount(dataset.get()); ++index) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset.get(), index);
        if (!mayHold(OGR_L_GetGeomType(layer), dimension) || EQUAL(OGR_L_GetName(layer), "layer_styles"))
            continue;
        if (OGRFeatureH first = OGR_L_GetNextFeature(layer)) {
            OGR_F_Destroy(first);
            return OGR_L_GetName(layer);
        }
    }
    return {};
}

std::map<std::string, std::string> viewsIn(const std::string& path) {
    const ErrorTrap ignored;
    std::map<std::string, std::string> views;
    for (const char* driver : {"GPKG", "SQLite"})
        forEachRow(openDataset(path, GDAL_OF_VECTOR, driver),
                   "SELECT name, sql FROM sqlite_master WHERE type = 'view'", [&](OGRFeatureH row) {
                       views[OGR_F_GetFieldAsString(row, 0)] = OGR_F_GetFieldAsString(row, 1);
                   });
    return views;
}

std::vector<std::string> filesOf(const std::string& path) {
    const ErrorTrap ignored;
    const Dataset dataset = openDataset(path, GDAL_OF_VECTOR | GDAL_OF_RASTER);
    const CPLStringList files(dataset ? GDALGetFileList(dataset.get()) : nullptr);
    return {files.List(), files.List() + files.size()};
}

} // namespace voronoi
