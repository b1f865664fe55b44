#include "io/geopackage.h"

#include "support/error.h"

#include <array>
#include <bit>
#include <cstring>

namespace voronoi {
namespace {

constexpr char ownByteOrder = std::endian::native == std::endian::little ? 1 : 0;
constexpr std::size_t blobHeaderSize = 8;
// What the oldest builds of SQLite allow in one statement.
constexpr std::size_t mostParameters = 999;

template <class Value>
void appendBytes(std::string& blob, Value value) {
    blob.append(std::bit_cast<std::array<char, sizeof value>>(value).data(), sizeof value);
}

std::string listOf(const std::vector<std::string>& columns) {
    std::string list;
    for (const std::string& column : columns)
        list += ", " + SqliteFile::quoted(column);
    return list;
}

/// The rows of `sql`, whose one parameter is `value`, by their first column.
std::vector<std::string> lookUp(const SqliteFile& file, const std::string& sql, const std::string& value) {
    SqlStatement rows = file.prepare(sql);
    rows.bindText(0, value);
    std::vector<std::string> found;
    while (rows.step())
        found.emplace_back(rows.bytes(0));
    return found;
}

} // namespace

std::optional<GeoPackageRows> GeoPackageRows::open(const std::string& path, const std::string& table,
                                                   const std::vector<std::string>& columns) {
    try {
        SqliteFile file(path, SqliteFile::Access::Read);
        const auto names =
            lookUp(file, "SELECT table_name FROM gpkg_geometry_columns WHERE ?1 IN ('', table_name)", table);
        if (names.size() != 1)
            return std::nullopt;
        const auto geometries =
            lookUp(file, "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ?", names[0]);
        const auto keyTypes =
            lookUp(file, "SELECT upper(type) FROM pragma_table_info(?) WHERE pk > 0", names[0]);
        const auto stored = lookUp(file, "SELECT name FROM pragma_table_info(?)", names[0]);
        const auto isStored = [&](const std::string& column) {
            return std::find(stored.begin(), stored.end(), column) != stored.end();
        };
        if (keyTypes != std::vector<std::string>{"INTEGER"} || !isStored(geometries.at(0)) ||
            isStored("_rowid_") || !std::all_of(columns.begin(), columns.end(), isStored))
            return std::nullopt;
        const std::string sql = "SELECT _rowid_" + listOf(geometries) + listOf(columns) + " FROM " +
                                SqliteFile::quoted(names[0]) + " ORDER BY _rowid_";
        // GDAL also takes SpatiaLite's blobs here.
        if (SqlStatement first = file.prepare(sql); first.step() && !first.bytes(1).starts_with("GP"))
            return std::nullopt;
        SqlStatement rows = file.prepare(sql);
        return GeoPackageRows(std::move(file), std::move(rows));
    } catch (const Error&) {
        return std::nullopt;
    }
}

std::string_view GeoPackageRows::wkb() const {
    const std::string_view blob = rows_.bytes(1);
    if (blob.size() < blobHeaderSize || !blob.starts_with("GP"))
        return {};
    constexpr std::array<std::size_t, 8> envelopeSizes{0, 32, 48, 48, 64};
    const std::size_t envelope = envelopeSizes.at((static_cast<unsigned char>(blob[3]) >> 1U) & 7U);
    return blob.substr(std::min(blob.size(), blobHeaderSize + envelope));
}

std::optional<Point> pointInWkb(std::string_view wkb) {
    std::uint32_t type = 0;
    std::array<double, 2> xy{};
    if (wkb.size() != 1 + sizeof type + sizeof xy || wkb[0] != ownByteOrder)
        return std::nullopt;
    std::memcpy(&type, &wkb[1], sizeof type);
    std::memcpy(xy.data(), &wkb[1 + sizeof type], sizeof xy);
    return type == 1 ? std::optional(Point{xy[0], xy[1]}) : std::nullopt;
}

GeoPackageFiller::GeoPackageFiller(const std::string& path, const std::vector<std::string>& columns,
                                   std::size_t count)
    : file_(path, SqliteFile::Access::Write), width_(1 + columns.size()), count_(count) {
    file_.execute("PRAGMA journal_mode = OFF");
    file_.execute("BEGIN");
    if (SqlStatement layer =
            file_.prepare("SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns");
        layer.step()) {
        table_ = layer.bytes(0);
        columnList_ = SqliteFile::quoted(std::string(layer.bytes(1))) + listOf(columns);
        crsId_ = static_cast<std::int32_t>(layer.integer(2));
    }
    // GDAL's triggers would count the features one by one.
    const std::string ofTable = " FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?";
    triggers_ = lookUp(file_, "SELECT sql" + ofTable, table_);
    for (const std::string& name : lookUp(file_, "SELECT name" + ofTable, table_))
        file_.execute("DROP TRIGGER " + SqliteFile::quoted(name));
}

void GeoPackageFiller::prepare(std::size_t rows) {
    std::string row = "(?";
    for (std::size_t column = 1; column < width_; ++column)
        row += ",?";
    std::string sql = "INSERT INTO " + SqliteFile::quoted(table_) + " (" + columnList_ + ") VALUES ";
    for (std::size_t index = 0; index < rows; ++index)
        sql.append(row).append(index + 1 < rows ? ")," : ")");
    insertion_ = std::make_unique<SqlStatement>(file_.prepare(sql));
    rowsInStatement_ = rows;
}

int GeoPackageFiller::addRow(std::string_view wkb, const Box& bounds) {
    if (rowsBound_ == rowsInStatement_) {
        if (insertion_)
            insertion_->run();
        rowsBound_ = 0;
        if (const std::size_t rows = std::clamp<std::size_t>(mostParameters / width_, 1, count_ - added_);
            rows != rowsInStatement_)
            prepare(rows);
    }
    const auto first = static_cast<int>(width_ * rowsBound_++);
    ++added_;
    if (wkb.empty()) {
        statement().bindNull(first);
        return first + 1;
    }
    const bool hasEnvelope = bounds.low != bounds.high;
    blob_ = {'G', 'P', 0, static_cast<char>(ownByteOrder + (hasEnvelope ? 2 : 0))};
    appendBytes(blob_, crsId_);
    if (hasEnvelope)
        appendBytes(blob_, std::array{bounds.low.x, bounds.high.x, bounds.low.y, bounds.high.y});
    statement().bindBlob(first, blob_.append(wkb));
    extent_.add(bounds.low);
    extent_.add(bounds.high);
    return first + 1;
}

void GeoPackageFiller::finish() {
    if (insertion_)
        insertion_->run();
    for (const std::string& trigger : triggers_)
        file_.execute(trigger);
    if (!extent_.isEmpty()) {
        SqlStatement update =
            file_.prepare("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?");
        int parameter = 0;
        for (const double limit : {extent_.low.x, extent_.low.y, extent_.high.x, extent_.high.y})
            update.bindReal(parameter++, limit);
        update.run();
    }
    if (!lookUp(file_, "SELECT name FROM sqlite_master WHERE name = ?", "gpkg_ogr_contents").empty())
        file_.execute("UPDATE gpkg_ogr_contents SET feature_count = (SELECT count(*) FROM " +
                      SqliteFile::quoted(table_) + ")");
    file_.execute("COMMIT");
}

} // namespace voronoi
