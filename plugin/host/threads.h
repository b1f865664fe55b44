#pragma once

#include "host/arguments.h"

namespace voronoi {

/// How many threads a run may use: THREADS, or else what QGIS allows.
unsigned threadsToUse(const Arguments& arguments);

} // namespace voronoi
