#pragma once

#include "crs/crs.h"
#include "host/log.h"
#include "sphere/geodesy.h"

class QgsProcessingContext;

namespace voronoi {

/// Points that stand for where some data lies, in a CRS.
struct Footprint {
    std::vector<Point> points;
    Crs crs;
};

/// Relates coordinates to places on Earth, by the project's own choice of datum transformations.
class Locator {
public:
    Locator(const QgsProcessingContext& context, const Log& log);

    Conversion conversion(const Crs& from, const Crs& to) const;
    /// Into metres, whatever the unit of `to`.
    Conversion conversionToMetres(const Crs& from, const Crs& to) const;

    /// The radius is 0 for a CRS that is not on Earth.
    Cap capOf(const Footprint& footprint) const;
    /// The worst that `map` distorts anywhere on the footprint.
    Distortion distortionOver(const Footprint& footprint, const Crs& map) const;

    /// Throws if a layer has coordinates that its CRS cannot have.
    void requirePossible(const Footprint& footprint, const QString& layerTitle) const;
    std::vector<bool> arePossible(const std::vector<Point>& points, const Crs& crs) const;

private:
    std::shared_ptr<const QgsCoordinateTransformContext> transforms_;
    const Log& log_;
};

UserError impossibleCoordinates(const QString& layerTitle, const Crs& crs, Point example);

/// A layer's CRS, which `settleUnknownCrs` may replace.
struct LayerCrs {
    QString title;
    Crs* crs;
};

/// Gives each layer that has no CRS that of the first other that does, or else the first of `fallbacks` that
/// is known. Warns of each, also when it is left to be read as metres.
void settleUnknownCrs(const std::vector<LayerCrs>& layers, const std::vector<Crs>& fallbacks, const Log& log);

} // namespace voronoi
