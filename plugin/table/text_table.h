#pragma once

#include "host/text.h"
#include "support/monitor.h"
#include "table/table_layout.h"

namespace voronoi {

/// A CSV file or the like whose header names two coordinates, read as a spreadsheet would read it.
///
/// GDAL's reader merges all the rows between two inch marks into one, and QGIS's drops those rows. Both also
/// pass over a row with too many cells, whose values are then in the wrong columns.
class TextTable {
public:
    /// Nothing for any other file.
    static std::optional<TextTable> open(const QString& path, const ColumnHints& hints);

    /// Distinct and not empty.
    const QStringList& columns() const { return layout_.columns; }

    const QString& path() const { return path_; }
    bool hasLegacyEncoding() const { return hasLegacyEncoding_; }

    /// Visits the rows below the header, with a cell for each column, until `visit` returns false. Blank
    /// lines are no rows. Throws a UserError at a row that cannot be split into the columns.
    void read(const std::function<bool(const QStringList&)>& visit, const Monitor& monitor) const;

private:
    /// Looks for the header with one separator.
    bool findHeader(QChar separator, const ColumnHints& hints);

    QString path_;
    bool hasLegacyEncoding_ = false;
    QChar separator_;
    int headerLine_ = 0;
    TableLayout layout_;
};

/// The first bytes of a CSV file or the like; empty for any other file.
QByteArray startOfTextTable(const QString& path);

} // namespace voronoi
