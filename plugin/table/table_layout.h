#pragma once

#include <QStringList>

#include <optional>

namespace voronoi {

/// What the user has said about a table's coordinates.
struct ColumnHints {
    /// Empty if the column is to be recognised.
    QString x = {};
    QString y = {};
    /// Lets names such as x and easting be recognised, which say nothing about the CRS.
    bool hasCrs = false;
    /// Puts those names before longitude and latitude.
    bool isProjected = false;
};

/// Where a table without geometry keeps its coordinates.
struct TableLayout {
    /// How many rows are searched for the header.
    static constexpr int deepestHeader = 20;

    QStringList columns;
    int x = -1;
    int y = -1;
    /// Rows that were read as data but are a title, or the real header below it.
    std::size_t rowsAboveData = 0;
};

/// Nothing if these are not the names of two coordinates, among others.
std::optional<TableLayout> layoutOf(const QStringList& columns, const ColumnHints& hints,
                                    std::size_t rowsAboveData = 0);

/// The column of this name, or else one that differs only in letter case and outer spaces, or else -1.
int columnNamed(const QString& name, const QStringList& columns);

} // namespace voronoi
