#include "io/vector_file.h"

#include "io/gdal_support.h"

#include <cpl_string.h>
#include <gdal_utils.h>
#include <ogr_api.h>

#include <future>

namespace voronoi {
namespace {

void execute(const Dataset& dataset, const std::string& sql) {
    if (OGRLayerH rows = GDALDatasetExecuteSQL(dataset.get(), sql.c_str(), nullptr, nullptr))
        GDALDatasetReleaseResultSet(dataset.get(), rows);
}

std::string literal(const std::string& text) {
    std::string quoted = "'";
    for (const char letter : text)
        quoted.append(letter == '\'' ? 2 : 1, letter);
    return quoted + '\'';
}

} // namespace

std::optional<StoredTable> readBack(const std::string& path, const std::string& field) {
    const ErrorTrap ignored;
    const Dataset dataset = openDataset(path, GDAL_OF_VECTOR);
    OGRLayerH layer = dataset ? GDALDatasetGetLayer(dataset.get(), 0) : nullptr;
    if (layer == nullptr || OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), field.c_str()) < 0)
        return std::nullopt;
    return StoredTable{OGR_L_GetFeatureCount(layer, TRUE), OGR_L_GetGeomType(layer) != wkbNone};
}

void addSpatialIndex(const std::string& path, const std::string& table, const Monitor& monitor) {
    const ErrorTrap errors;
    Dataset dataset = openDataset(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE);
    OGRLayerH layer = dataset ? GDALDatasetGetLayerByName(dataset.get(), table.c_str()) : nullptr;
    errors.check(layer != nullptr);
    const std::string column = OGR_L_GetGeometryColumn(layer);
    if (column.empty())
        return;
    auto indexing = std::async(std::launch::async, [&] {
        const ErrorTrap onThisThread;
        // In kibibytes. With SQLite's usual 2 MB, a large tree is read back from the file at every insertion.
        execute(dataset, "PRAGMA cache_size = -131072");
        execute(dataset, "SELECT CreateSpatialIndex(" + literal(table) + ", " + literal(column) + ")");
        onThisThread.check();
    });
    while (indexing.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready)
        if (monitor.isCancelled())
            GDALDatasetAbortSQL(dataset.get());
    monitor.checkpoint();
    indexing.get();
    dataset.reset();
    errors.check();
}

void replaceTable(const std::string& source, const std::string& database, const std::string& table,
                  const std::vector<std::string>& options, const Monitor& monitor) {
    const ErrorTrap errors;
    const Dataset from = openDataset(source, GDAL_OF_VECTOR);
    errors.check(from != nullptr);
    CPLStringList arguments(
        CSLTokenizeString("-progress -ds_transaction -gt unlimited -lco SPATIAL_INDEX=NO -nln"));
    arguments.AddString(table.c_str());
    // SQLite's driver would otherwise change the table's name.
    if (!EQUAL(CPLGetExtension(database.c_str()), "gpkg"))
        arguments.AddString("-lco").AddString("LAUNDER=NO");
    for (const std::string& option : options)
        arguments.AddString(option.c_str());
    if (VSIStatBufL status; VSIStatL(database.c_str(), &status) == 0)
        arguments.AddString("-overwrite");
    const std::unique_ptr<GDALVectorTranslateOptions, decltype(&GDALVectorTranslateOptionsFree)> parsed(
        GDALVectorTranslateOptionsNew(arguments.List(), nullptr), &GDALVectorTranslateOptionsFree);
    Monitor progress = monitor;
    GDALVectorTranslateOptionsSetProgress(parsed.get(), &reportToMonitor, &progress);
    GDALDatasetH input = from.get();
    Dataset to(GDALVectorTranslate(database.c_str(), nullptr, 1, &input, parsed.get(), nullptr));
    const bool copied = to != nullptr;
    to.reset();
    if (!copied)
        monitor.checkpoint();
    errors.check(copied);
}

} // namespace voronoi
