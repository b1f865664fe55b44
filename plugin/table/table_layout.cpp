#include "table/table_layout.h"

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

} // namespace voronoi
