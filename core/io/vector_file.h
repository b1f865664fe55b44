#pragma once

// What is done to vector files through GDAL directly. Failures are thrown as Problem::WriteFailure.

#include "support/monitor.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace voronoi {

struct StoredTable {
    std::int64_t features = 0;
    bool hasGeometry = false;
};

/// Opens a vector file afresh and looks at its first table. Nothing if that lacks `field`.
std::optional<StoredTable> readBack(const std::string& path, const std::string& field);

/// Indexes a GeoPackage table that was written without. Unlike indexing on closing, this can be cancelled.
void addSpatialIndex(const std::string& path, const std::string& table, const Monitor& monitor);

/// Copies the one table of `source` into a GeoPackage or SQLite file, without a spatial index. It replaces
/// any table of that name in one transaction, so after an error or a cancel the old one is still there.
/// `options` are further arguments of ogr2ogr.
void replaceTable(const std::string& source, const std::string& database, const std::string& table,
                  const std::vector<std::string>& options, const Monitor& monitor);

} // namespace voronoi
