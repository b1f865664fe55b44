#pragma once

// Styles as QML documents, which serve both a file beside the output and a layer that QGIS is about to load.

#include "support/class_breaks.h"

#include <QString>

namespace voronoi {

/// `unit` follows each number in the legend, as in "per km²".
QString rasterStyle(std::vector<IntensitySample> samples, const QString& unit);
/// By the field `intensity`: the busiest features are the widest, and are drawn on top.
QString lineStyle(std::vector<IntensitySample> samples, const QString& unit);
QString pointStyle(std::vector<IntensitySample> samples, const QString& unit);

/// Whether a style document that begins like this was made here, rather than saved by a user.
bool isOurStyle(const QString& start);

} // namespace voronoi
