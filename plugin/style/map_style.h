#pragma once

// Every map runs from pale to dark, so that hotspots stand out on white, and read the same in grey.

#include "style/legend.h"

#include <functional>

class QColor;
class QgsGradientColorRamp;

namespace voronoi {

/// The most classes that each kind of map can tell apart.
constexpr int rasterClasses = 10;
constexpr int featureClasses = 9;

/// Through the named colours, at equal steps.
QgsGradientColorRamp evenRamp(const QStringList& colours);
/// Each class is drawn in the `colourOf` its shade. QGIS offers the `ramp` when the user classifies afresh.
QString classedRasterStyle(const std::vector<MapClass>& classes, int band, const QgsGradientColorRamp& ramp,
                           const std::function<QColor(double)>& colourOf);

/// Quiet ground is translucent, so that a basemap shows through.
QString rasterStyle(const std::vector<MapClass>& classes, int band = 1);

/// By the field `intensity`: the busiest features are the widest, and are drawn on top. Only those that pass
/// `filter` are drawn, if there is one. Exact zeros get a class of their own if `hasZeros`.
QString lineStyle(const std::vector<MapClass>& classes, bool hasZeros, const QString& filter = {});
QString pointStyle(std::vector<IntensitySample> samples, const QString& unit);

} // namespace voronoi
