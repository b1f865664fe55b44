#pragma once

// A GeoPackage's rows, straight from SQLite. By way of GDAL and QGIS, a row takes several times as long.
// Failures are thrown as Problem::WriteFailure.

#include "geometry/point.h"
#include "io/sqlite.h"

#include <optional>

namespace voronoi {

/// The rows of a GeoPackage table that has a geometry, in the order of their keys.
class GeoPackageRows {
public:
    /// An empty `table` stands for the file's only one. Nothing if the file cannot be opened, or the table is
    /// a view or unusual in any other way.
    static std::optional<GeoPackageRows> open(const std::string& path, const std::string& table,
                                              const std::vector<std::string>& columns);

    bool next() { return rows_.step(); }
    std::int64_t id() const { return rows_.integer(0); }
    /// Empty if there is no geometry.
    std::string_view wkb() const;
    /// The `columns` are in this statement's from `firstColumn` on.
    const SqlStatement& row() const { return rows_; }
    static constexpr int firstColumn = 2;

private:
    GeoPackageRows(SqliteFile file, SqlStatement rows) : file_(std::move(file)), rows_(std::move(rows)) {}

    SqliteFile file_;
    SqlStatement rows_;
};

/// Nothing unless this is a plain point in the machine's own byte order.
std::optional<Point> pointInWkb(std::string_view wkb);

/// Fills the one table of a new GeoPackage, which is empty and has no spatial index. After a failure, the
/// file is unusable.
class GeoPackageFiller {
public:
    GeoPackageFiller(const std::string& path, const std::vector<std::string>& columns, std::size_t count);

    /// Starts a row. Its `columns` must then be bound in `statement`, from the parameter that is returned.
    int addRow(std::string_view wkb, const Box& bounds);
    SqlStatement& statement() { return *insertion_; }

    /// Call after `count` rows.
    void finish();

private:
    void prepare(std::size_t rows);

    SqliteFile file_;
    std::string table_;
    std::string columnList_;
    std::size_t width_;
    std::int32_t crsId_ = 0;
    std::size_t count_;
    std::size_t added_ = 0;
    std::vector<std::string> triggers_;
    std::unique_ptr<SqlStatement> insertion_;
    std::size_t rowsInStatement_ = 0;
    std::size_t rowsBound_ = 0;
    Box extent_;
    std::string blob_;
};

} // namespace voronoi
