#pragma once

#include "style/arrangement.h"

namespace voronoi {

/// A QGIS layer definition (QLR) that opens a series from `source`, which may be relative to it.
QString layerDefinition(const Arrangement& series, const QString& layerName, const QString& source);

} // namespace voronoi
