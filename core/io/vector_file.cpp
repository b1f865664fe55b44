#include "io/vector_file.h"

#include <cpl_error.h>
#include <gdal.h>
#include <ogr_api.h>

namespace voronoi {

std::optional<std::int64_t> countFeatures(const std::string& path, const std::string& table,
                                          const std::string& field) {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    std::optional<std::int64_t> count;
    if (GDALDatasetH dataset = GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr)) {
        OGRLayerH layer = table.empty() ? GDALDatasetGetLayer(dataset, 0)
                                        : GDALDatasetGetLayerByName(dataset, table.c_str());
        if (layer != nullptr &&
            (field.empty() || OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), field.c_str()) >= 0))
            count = OGR_L_GetFeatureCount(layer, TRUE);
        GDALClose(dataset);
    }
    CPLPopErrorHandler();
    return count;
}

} // namespace voronoi
