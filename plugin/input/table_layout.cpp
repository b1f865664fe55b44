#include "input/table_layout.h"

#include "host/compat.h"

#include <QRegularExpression>

namespace voronoi {
namespace {

constexpr std::size_t deepestHeader = 20;

int findColumn(QStringList columns, const QStringList& names) {
    // A unit in brackets, quotes and a stray byte-order mark are no part of the name.
    static const QRegularExpression decoration(R"([(\[].*|["\s\x{feff}])");
    for (QString& column : columns)
        column = column.remove(decoration).toLower();
    for (const QString& name : names)
        if (columns.contains(name))
            return columns.indexOf(name);
    return -1;
}

std::optional<TableLayout> layoutOf(const QStringList& columns, std::size_t rowsAboveData) {
    const TableLayout layout{columns, findColumn(columns, {"longitude", "lon", "lng", "long"}),
                             findColumn(columns, {"latitude", "lat"}), rowsAboveData};
    return layout.longitude >= 0 && layout.latitude >= 0 ? std::optional(layout) : std::nullopt;
}

/// Looks at the file itself for the reasons why its columns may not have been recognised.
void explainTextFile(const Layer& table) {
    const QStringList lines =
        QString::fromUtf8(startOfTextTable(table.storage().path)).split(QRegularExpression("\r\n|\r|\n"));
    for (int line = 0; line < std::min<int>(lines.size(), deepestHeader); ++line) {
        if (!layoutOf(lines[line].split(QRegularExpression("[,;\t|]")), 0))
            continue;
        if (line > 0)
            throw UserError(
                Text::tr("The table %1 has a title or empty rows above its header, which is on line %2. "
                         "Delete the lines above the header.")
                    .arg(table.title(), QString::number(line + 1)));
        throw UserError(
            Text::tr("The separator between the columns of the table %1 was not recognised. Save it with "
                     "commas, semicolons or tabs, and only one of those in the header.")
                .arg(table.title()));
    }
}

} // namespace

TableLayout findTableLayout(const Layer& table) {
    std::optional<TableLayout> layout = layoutOf(table.fields().names(), 0);
    std::size_t rows = 0;
    const auto tryAsHeader = [&](const QgsFeature& row) {
        QStringList cells;
        for (const QVariant& cell : row.attributes())
            cells.push_back(cell.toString());
        layout = layoutOf(cells, ++rows);
        return !layout && rows < deepestHeader;
    };
    if (!layout)
        table.read(std::nullopt, tryAsHeader, {});
    if (layout)
        return *layout;

    explainTextFile(table);
    throw UserError(
        Text::tr("The table %1 has no geometry, and no columns called longitude (or lon, lng, long) and "
                 "latitude (or lat). Its columns are: %2. Run \"Create points layer from table\" to say "
                 "which hold the coordinates, and in which CRS.")
            .arg(table.title(), table.fields().names().join(", ")));
}

} // namespace voronoi
