#pragma once

#include <QStringList>

#include <optional>

namespace voronoi {

/// Where a table without geometry keeps its longitudes and latitudes.
struct TableLayout {
    /// How many rows are searched for the header.
    static constexpr int deepestHeader = 20;

    QStringList columns;
    int longitude = -1;
    int latitude = -1;
    /// Rows that were read as data but are a title, or the real header below it.
    std::size_t rowsAboveData = 0;
};

/// Nothing if these are not the names of a longitude and a latitude, among others.
std::optional<TableLayout> layoutOf(const QStringList& columns, std::size_t rowsAboveData = 0);

} // namespace voronoi
