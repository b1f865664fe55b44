#pragma once

// Relative risk runs from blue through a pale middle at 1 to red, in equal ratios on either side. The classes
// are fixed, so a flat map looks flat. `highest` only chooses between a narrow and a wide set.

#include <QString>

namespace voronoi {

/// For the first band.
QString riskRasterStyle(double highest);

/// By the field `relative_risk`, edged in black where `significance` is 1 and in blue where it is -1. Lines
/// without a risk are grey, if `hasGaps`.
QString riskLineStyle(double highest, bool hasGaps);

} // namespace voronoi
