#include "input/table_layout.h"

#include "host/compat.h"

#include <QRegularExpression>

namespace voronoi {
namespace {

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

} // namespace

std::optional<TableLayout> layoutOf(const QStringList& columns, std::size_t rowsAboveData) {
    const TableLayout layout{columns, findColumn(columns, {"longitude", "lon", "lng", "long"}),
                             findColumn(columns, {"latitude", "lat"}), rowsAboveData};
    return layout.longitude >= 0 && layout.latitude >= 0 ? std::optional(layout) : std::nullopt;
}

TableLayout findTableLayout(const Layer& table) {
    std::optional<TableLayout> layout = layoutOf(table.fields().names());
    std::size_t rows = 0;
    const auto tryAsHeader = [&](const QgsFeature& row) {
        QStringList cells;
        for (const QVariant& cell : row.attributes())
            cells.push_back(cell.toString());
        layout = layoutOf(cells, ++rows);
        return !layout && rows < TableLayout::deepestHeader;
    };
    if (!layout)
        table.read(std::nullopt, tryAsHeader, {});
    if (layout)
        return *layout;

    throw UserError(Text::tr("The table %1 has no geometry, and no columns called longitude (or lon, "
                             "lng, long) and latitude (or lat). Its columns are: %2. Run \"Create points "
                             "layer from table\" to say which hold the coordinates, and in which CRS.")
                        .arg(table.title(), table.fields().names().join(", ")));
}

} // namespace voronoi
