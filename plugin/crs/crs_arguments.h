#pragma once

// The parameters whose values have a CRS. As with any argument, one that cannot be used is a UserError.

#include "crs/crs.h"
#include "host/arguments.h"

namespace voronoi {

struct Extent {
    Box box;
    /// Unknown if it was given as bare numbers.
    Crs crs;
};

std::optional<Extent> extentArgument(const Arguments& arguments, const QString& name);
/// Unknown if none is given.
Crs crsArgument(const Arguments& arguments, const QString& name);
Crs projectedCrsArgument(const Arguments& arguments, const QString& name);

} // namespace voronoi
