#pragma once

#include "crs/locator.h"

namespace voronoi {

/// What the estimate divides by, and so what the map must get right.
enum class Measure { Area, Length };

/// The first of `candidates` that is projected and true to scale within 1% over the footprint, or else a
/// local equal-area projection. Logs the choice, and throws if the footprint is too wide for one plane.
Crs chooseWorkingCrs(const Footprint& footprint, const std::vector<Crs>& candidates, Measure measure,
                     const Locator& locator, const Log& log);

/// Warns if a CRS that the user asked for distorts the footprint, and throws if it would falsify the rates.
void vetWorkingCrs(const Footprint& footprint, const Crs& crs, const Locator& locator, const Log& log);

/// How far from a window's boundary a place on it can end up, if any of the layers' CRSs is not the map's.
double boundarySlack(const Region& window, const std::vector<Crs>& layers, const Crs& map);

/// Degrees from the centre of a footprint beyond which no plane can show it.
constexpr double widestInAnyPlane = 80;

UserError tooWidespread(const Cap& cap, Measure measure);

} // namespace voronoi
