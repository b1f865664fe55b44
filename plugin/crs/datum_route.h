#pragma once

#include <vector>

class QgsCoordinateReferenceSystem;
class QgsCoordinateTransformContext;

namespace voronoi {

/// The systems to pass through, from `from` to `to` with both included, so that the project's choice of datum
/// transformation is used. QGIS applies that only between the very two systems that it was made for.
std::vector<QgsCoordinateReferenceSystem> routeBetween(const QgsCoordinateReferenceSystem& from,
                                                       const QgsCoordinateReferenceSystem& to,
                                                       const QgsCoordinateTransformContext& context);

} // namespace voronoi
