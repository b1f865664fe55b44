#pragma once

#include "host/storage.h"

namespace voronoi {

/// What the text of an output parameter points to.
struct Target {
    /// `usualExtension` is added to a file name that has none.
    Target(QString given, const QString& usualExtension);

    /// As it is passed on to QGIS.
    QString text;
    Storage storage;
};

} // namespace voronoi
