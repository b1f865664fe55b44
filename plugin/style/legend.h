#pragma once

#include "support/class_breaks.h"

#include <QStringList>

namespace voronoi {

/// What follows the numbers in a legend.
struct LegendUnit {
    /// Such as "per km²".
    QString plain;
    /// Such as "per %1 km²", for rates too small to read. Empty if there is no such form.
    QString scaled = {};
};

struct MapClass {
    double lower;
    double upper;
    /// From 0 for the palest to 1 for the darkest.
    double shade;
    QString label;
};

/// Up to `most` classes. They are open at both ends, so the legend can be used for any other map.
std::vector<MapClass> classify(std::vector<IntensitySample> samples, int most, const LegendUnit& unit);

} // namespace voronoi
