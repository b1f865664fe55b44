#include "io/raster_writer.h"

#include "io/gdal_support.h"
#include "io/staged_file.h"

#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <array>
#include <mutex>

namespace voronoi {
namespace {

constexpr int tileSize = 256;

bool lists(GDALDriverH driver, const char* item, const std::string& word) {
    const char* text = GDALGetMetadataItem(driver, item, nullptr);
    return text != nullptr && CPLStringList(CSLTokenizeString(text)).FindString(word.c_str()) >= 0;
}

Dataset createGeoTiff(const std::string& path, const RasterDescription& description,
                      const ErrorTrap& errors) {
    const Grid& grid = description.grid;
    CPLStringList options;
    options.SetNameValue("TILED", "YES");
    options.SetNameValue("COMPRESS", "DEFLATE");
    options.SetNameValue("PREDICTOR", "3");
    options.SetNameValue("ZLEVEL", "1");
    options.SetNameValue("BIGTIFF", "IF_SAFER");
    Dataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), grid.columns, grid.rows, 1,
                               GDT_Float32, options.List()));
    errors.check(dataset != nullptr);

    std::array<double, 6> transform{grid.topLeft.x, grid.pixelSize, 0, grid.topLeft.y, 0, -grid.pixelSize};
    GDALSetGeoTransform(dataset.get(), transform.data());
    if (!description.crsWkt.empty())
        GDALSetProjection(dataset.get(), description.crsWkt.c_str());
    for (const auto& [key, value] : description.metadata)
        GDALSetMetadataItem(dataset.get(), key.c_str(), value.c_str(), nullptr);
    GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
    GDALSetRasterNoDataValue(band, description.noData);
    GDALSetRasterUnitType(band, description.units.c_str());
    GDALSetDescription(band, "intensity");
    errors.check();
    return dataset;
}

void writeGeoTiff(const std::string& path, const RasterDescription& description,
                  const std::function<void(std::span<float>)>& nextRow, const Monitor& monitor) {
    const ErrorTrap errors;
    Dataset dataset = createGeoTiff(path, description, errors);
    GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
    const Grid& grid = description.grid;
    const auto width = static_cast<std::size_t>(grid.columns);
    std::vector<float> strip(width * static_cast<std::size_t>(std::min(tileSize, grid.rows)));
    std::vector<float> tile(std::size_t{tileSize} * tileSize);

    // Whole tiles bypass GDAL's block cache, which other runs share and which would double the memory.
    for (int top = 0; top < grid.rows; top += tileSize) {
        const auto height = static_cast<std::size_t>(std::min(tileSize, grid.rows - top));
        for (std::size_t row = 0; row < height; ++row) {
            monitor.checkpoint();
            nextRow(std::span(strip).subspan(row * width, width));
        }
        for (std::size_t left = 0; left < width; left += tileSize) {
            monitor.checkpoint();
            std::fill(tile.begin(), tile.end(), description.noData);
            for (std::size_t row = 0; row < height; ++row)
                std::copy_n(&strip[row * width + left], std::min<std::size_t>(tileSize, width - left),
                            &tile[row * tileSize]);
            errors.check(GDALWriteBlock(band, static_cast<int>(left / tileSize), top / tileSize,
                                        tile.data()) == CE_None);
        }
        monitor.report(std::min(1.0, (top + 1.0 * tileSize) / grid.rows));
    }
    dataset.reset();
    errors.check();
}

double pixelWidth(const Dataset& dataset) {
    std::array<double, 6> transform{};
    return dataset && GDALGetGeoTransform(dataset.get(), transform.data()) == CE_None ? transform[1] : 0;
}

void requireSameValues(const Dataset& source, const Dataset& copy, const Monitor& monitor) {
    const ErrorTrap errors;
    const int columns = GDALGetRasterXSize(source.get());
    const auto rowOf = [&](const Dataset& dataset, int row) {
        std::vector<float> values(static_cast<std::size_t>(columns));
        errors.check(GDALRasterIO(GDALGetRasterBand(dataset.get(), 1), GF_Read, 0, row, columns, 1,
                                  values.data(), columns, 1, GDT_Float32, 0, 0) == CE_None);
        return values;
    };
    // A format may have a nodata value of its own, and text holds only so many digits.
    const auto isKept = [](float written, float read) {
        return written < 0 || std::abs(read - written) <= 1e-4F * written + 1e-20F;
    };
    for (int row = 0; row < GDALGetRasterYSize(source.get()); ++row) {
        monitor.checkpoint();
        if (!std::ranges::equal(rowOf(source, row), rowOf(copy, row), isKept))
            throw Error(Problem::WriteFailure, "it does not read back whole");
    }
}

/// Some drivers report neither a failed write nor what their format drops.
RasterLosses compareCopy(const Dataset& source, const std::string& path, const Monitor& monitor) {
    const Dataset copy(GDALOpen(path.c_str(), GA_ReadOnly));
    if (std::abs(pixelWidth(copy) / pixelWidth(source) - 1) > 1e-4)
        throw Error(Problem::FormatLacksFloat, CPLGetExtension(path.c_str()));

    requireSameValues(source, copy, monitor);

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

RasterLosses convert(const std::string& from, const std::string& to, const std::string& driver,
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

std::vector<std::string> tryRasterFormat(const std::string& path) {
    const std::string driver = rasterDriverFor(path);
    if (driver == "GTiff")
        return {CPLGetFilename(path.c_str())};
    const StagedFile staged(path);
    const std::string scratch = staged.scratchPath("source.tif");
    const auto fillRow = [](std::span<float> row) { std::fill(row.begin(), row.end(), 0.5F); };
    // A format must keep the grid whatever the CRS, and writes some of its files only if there is one.
    for (const char* crs : {"", SRS_WKT_WGS84_LAT_LONG}) {
        writeGeoTiff(scratch, {{{10, 20}, 2, 4, 4}, crs, "", -1, {}}, fillRow, {});
        convert(scratch, staged.path(), driver, {});
    }
    return staged.fileNames();
}

RasterLosses writeRaster(const std::string& path, const RasterDescription& description,
                         const std::function<void(std::span<float>)>& nextRow, const Monitor& monitor) {
    const std::string driver = rasterDriverFor(path);
    StagedFile staged(path);
    RasterLosses losses;
    if (driver == "GTiff") {
        writeGeoTiff(staged.path(), description, nextRow, monitor);
    } else {
        const std::string scratch = staged.scratchPath("source.tif");
        writeGeoTiff(scratch, description, nextRow, monitor.stage(0, 0.5));
        losses = convert(scratch, staged.path(), driver, monitor.stage(0.5, 1));
    }
    monitor.checkpoint();
    staged.commit({".aux.xml", ".ovr", ".ovr.aux.xml", ".msk", ".aux", "-wal", "-shm"},
                  driver == "GTiff" ? std::vector<std::string>{".tfw", ".aux", ".rrd"}
                                    : std::vector<std::string>{});
    return losses;
}

} // namespace voronoi
