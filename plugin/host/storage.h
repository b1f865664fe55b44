#pragma once

#include <QString>

namespace voronoi {

/// Where a layer is stored. The path is empty if not in a file, and the table if the file has only one.
struct Storage {
    QString path;
    QString table;
    /// The run replaces the whole file, so no table can be put in it.
    bool isRewritten = false;
};

} // namespace voronoi
