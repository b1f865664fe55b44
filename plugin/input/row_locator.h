#pragma once

#include "input/layer.h"

namespace voronoi {

/// Reads the locations of a table without geometry from two of its columns.
class RowLocator {
public:
    /// Throws a UserError that says how to name the columns if they cannot be found.
    explicit RowLocator(const Layer& table);

    const TableLayout& layout() const { return layout_; }
    void describe(const Log& log) const;

    /// Nothing if a coordinate is empty or not a number.
    std::optional<Point> locationOf(const QgsFeature& row);
    /// Whether the rows so far show that the table is written that way.
    bool hasDecimalCommas() const { return hasDecimalCommas_; }

    /// Warns of unreadable coordinates, and throws if some could be read a thousand times too small.
    void finish(const Log& log) const;

private:
    double read(const QVariant& cell);

    const Layer& table_;
    TableLayout layout_;
    bool isGeographic_;
    bool hasDecimalCommas_ = false;
    bool groupsWithPoints_ = false;
    /// The first that are like 512,345 and like 512.345.
    QString doubtfulComma_;
    QString doubtfulPoint_;
    std::size_t unreadable_ = 0;
    QString firstUnreadable_;
};

} // namespace voronoi
