#pragma once

#include "geometry/polygon.h"
#include "support/monitor.h"

#include <QString>

#include <memory>

class QgsCoordinateReferenceSystem;
class QgsCoordinateTransform;
class QgsCoordinateTransformContext;

namespace voronoi {

/// A coordinate reference system, and the few facts about it that matter here.
class Crs {
public:
    enum class Kind {
        /// None at all, or one of GeoPackage's two "undefined" ones.
        Unknown,
        /// A grid with a unit but no place on Earth.
        Local,
        Projected,
        Geographic,
    };

    Crs();
    explicit Crs(const QgsCoordinateReferenceSystem& crs);
    static Crs wgs84();
    /// Lambert's azimuthal equal-area projection about a longitude and latitude.
    static Crs equalAreaAt(Point centre);

    Kind kind() const { return kind_; }
    bool isUnknown() const { return kind_ == Kind::Unknown; }
    bool isOnEarth() const { return kind_ == Kind::Projected || kind_ == Kind::Geographic; }
    /// For an angle, along the equator.
    double metresPerUnit() const { return metresPerUnit_; }
    bool isInDegrees() const { return isInDegrees_; }
    /// An edge no longer than this, in the CRS's unit, stays straight to a few millimetres in another CRS.
    double straightStep() const { return 500 / metresPerUnit_; }
    /// Longitude and latitude in degrees, on this CRS's own datum if that counts from Greenwich. Converting
    /// to it shifts no datum, so QGIS does not ask the user for grids that the result does not depend on.
    Crs lonLat() const;
    QString name() const;
    /// Empty if unknown.
    std::string wkt() const;
    const QgsCoordinateReferenceSystem& inQgis() const { return *crs_; }

    bool operator==(const Crs& other) const;

private:
    std::shared_ptr<const QgsCoordinateReferenceSystem> crs_;
    Kind kind_ = Kind::Unknown;
    double metresPerUnit_ = 1;
    bool isInDegrees_ = false;
};

/// Converts coordinates from one CRS to another. A point that cannot be converted comes out not finite.
class Conversion {
public:
    /// The result is multiplied by `scale`. A CRS that is not on Earth is taken to be the same as the other.
    Conversion(const Crs& from, const Crs& to, const QgsCoordinateTransformContext& context,
               double scale = 1);

    /// Whether straight lines stay straight.
    bool onlyScales() const { return transforms_.empty(); }

    std::vector<Point> operator()(std::vector<Point> points, const Monitor& monitor = {}) const;
    void apply(std::span<WeightedPoint> points, const Monitor& monitor) const;

private:
    template <class Item, class LocationOf>
    void convert(std::span<Item> items, LocationOf locationOf, const Monitor& monitor) const;

    /// One after the other.
    std::vector<std::shared_ptr<const QgsCoordinateTransform>> transforms_;
    bool wrapsLongitudes_;
    double scale_;
};

} // namespace voronoi
