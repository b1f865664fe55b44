#pragma once

#include "support/monitor.h"

#include <QString>

#include <optional>

namespace voronoi {

struct StrayMarks {
    /// The first with an odd number of quotation marks.
    int line = 0;
    /// The table has at least so many rows.
    std::size_t rows = 0;
};

/// For a text table that another program reads, and may lose rows of. Nothing if every line's marks pair up.
std::optional<StrayMarks> findStrayMarks(const QString& path, const Monitor& monitor);

} // namespace voronoi
