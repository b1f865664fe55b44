#include "io/raster_format.h"

#include "io/gdal_support.h"

#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <array>
#include <cmath>
#include <mutex>

namespace voronoi {
namespace {

bool lists(GDALDriverH driver, const char* item, const std::string& word) {
    const char* text = GDALGetMetadataItem(driver, item, nullptr);
    return text != nullptr && CPLStringList(CSLTokenizeString(text)).FindString(word.c_str()) >= 0;
}

double pixelWidth(const Dataset& dataset) {
    std::array<double, 6> transform{};
    return dataset && GDALGetGeoTransform(dataset.get(), transform.data()) == CE_None ? transform[1] : 0;
}

void requireSameValues(const Dataset& source, const Dataset& copy, int band, const Monitor& monitor) {
    const ErrorTrap errors;
    const int columns = GDALGetRasterXSize(source.get());
    const auto rowOf = [&](const Dataset& dataset, int row) {
        std::vector<float> values(static_cast<std::size_t>(columns));
        errors.check(GDALRasterIO(GDALGetRasterBand(dataset.get(), band), GF_Read, 0, row, columns, 1,
                                  values.data(), columns, 1, GDT_Float32, 0, 0) == CE_None);
        return values;
    };
    // A format may have a nodata value of its own, and text holds only so many digits.
    const auto isKept = [](float written, float read) {
        return written < 0 || std::abs(read - written) <= 1e-4F * written + 1e-20F;
    };
    for (int row = 0; row < GDALGetRasterYSize(source.get()); ++row) {
        monitor.checkpoint();
        const std::vector<float> written = rowOf(source, row);
        if (!std::equal(written.begin(), written.end(), rowOf(copy, row).begin(), isKept))
            throw Error(Problem::WriteFailure, "it does not read back whole");
    }
}

/// Some drivers report neither a failed write nor what their format drops.
RasterLosses compareCopy(const Dataset& source, const std::string& path, const Monitor& monitor) {
    const Dataset copy(GDALOpen(path.c_str(), GA_ReadOnly));
    if (std::abs(pixelWidth(copy) / pixelWidth(source) - 1) > 1e-4)
        throw Error(Problem::FormatLacksFloat, CPLGetExtension(path.c_str()));

    if (GDALGetRasterCount(copy.get()) != GDALGetRasterCount(source.get()))
        throw Error(Problem::WriteFailure, "it does not hold every band");
    for (int band = 1; band <= GDALGetRasterCount(source.get()); ++band)
        requireSameValues(source, copy, band, monitor);

    const auto kindOfCrs = [](const Dataset& dataset) {
        OGRSpatialReferenceH crs = GDALGetSpatialRef(dataset.get());
        return std::pair{crs != nullptr && OSRIsProjected(crs) != 0,
                         crs != nullptr && OSRIsGeographic(crs) != 0};
    };
    int hasNoData = 0;
    GDALGetRasterNoDataValue(GDALGetRasterBand(copy.get(), 1), &hasNoData);
    return {kindOfCrs(source) != std::pair{false, false} && kindOfCrs(copy) != kindOfCrs(source),
            hasNoData == 0};
}

} // namespace

std::string rasterDriverFor(const std::string& path) {
    static std::once_flag registered;
    std::call_once(registered, [] {
        if (GDALGetDriverByName("GTiff") == nullptr)
            GDALAllRegister();
    });

    const std::string extension = CPLGetExtension(path.c_str());
    if (EQUAL(extension.c_str(), "tif") || EQUAL(extension.c_str(), "tiff"))
        return "GTiff";
    bool isKnown = false;
    for (int index = 0; index < GDALGetDriverCount(); ++index) {
        GDALDriverH driver = GDALGetDriver(index);
        if (!lists(driver, GDAL_DCAP_RASTER, "YES") || !lists(driver, GDAL_DMD_EXTENSIONS, extension) ||
            !(lists(driver, GDAL_DCAP_CREATE, "YES") || lists(driver, GDAL_DCAP_CREATECOPY, "YES")))
            continue;
        isKnown = true;
        // The text grids take floats without saying so; a VRT says so but holds no pixels.
        std::string name = GDALGetDriverShortName(driver);
        if (name == "AAIGrid" || name == "XYZ" ||
            (name != "VRT" && lists(driver, GDAL_DMD_CREATIONDATATYPES, "Float32")))
            return name;
    }
    throw Error(isKnown ? Problem::FormatLacksFloat : Problem::UnknownRasterFormat, extension);
}

RasterLosses convertRaster(const std::string& from, const std::string& to, const std::string& driver,
                           Monitor monitor) {
    const ErrorTrap errors;
    const Dataset source(GDALOpen(from.c_str(), GA_ReadOnly));
    errors.check(source != nullptr);
    Dataset copy(GDALCreateCopy(GDALGetDriverByName(driver.c_str()), to.c_str(), source.get(), FALSE, nullptr,
                                &reportToMonitor, &monitor));
    const bool copied = copy != nullptr;
    copy.reset();
    monitor.checkpoint();
    errors.check(copied);

    return compareCopy(source, to, monitor);
}

} // namespace voronoi
