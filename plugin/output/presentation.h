#pragma once

#include "output/destination.h"

namespace voronoi {

/// Call once an output is written, with the name under which it can be opened. Writes `style` (QML) beside a
/// file, and has the layer named and styled if QGIS is going to load it.
void present(const Destination& destination, const QString& written, const QString& layerName,
             const QString& style, QgsProcessingContext& context, const Log& log);

} // namespace voronoi
