#include "sphere/sphere_cells.h"

#include "sphere/chart.h"

#include <utility>

namespace voronoi {
namespace {

constexpr double quarterTurn = std::numbers::pi / 2;
/// Radians from a site within which its tangent plane is used.
constexpr double widestOnTangent = 1.3;

double squaredChord(const Vector3& a, const Vector3& b) {
    return dot(a - b, a - b);
}

double metresAlong(double squaredChord) {
    const double half = std::min(std::sqrt(squaredChord) / 2, 1.0);
    // Up to a few hundred kilometres, the arcsine's series is as exact and far quicker.
    const double hh = half * half;
    return 2 * earthRadius *
           (half < 0.02 ? half * (1 + hh * (1.0 / 6 + hh * (3.0 / 40 + hh * (5.0 / 112)))) : std::asin(half));
}

/// In square metres, of a polygon on a tangent plane that holds the point of contact: a fan of spherical
/// triangles.
double areaFromTangent(std::span<const Point> ring) {
    double halves = 0;
    for (Point a = ring.empty() ? Point{} : ring.back(); const Point b : ring) {
        const double toA = std::sqrt(1 + squaredNorm(a));
        const double toB = std::sqrt(1 + squaredNorm(b));
        const double tangent = cross(a, b) / (toA * toB + toA + toB + 1 + dot(a, b));
        halves += tangent < 1e-3 ? tangent : std::atan(tangent);
        a = b;
    }
    return 2 * halves * earthRadius * earthRadius;
}

double farthestAngle(std::span<const Point> ring) {
    double farthest = 0;
    for (const Point corner : ring)
        farthest = std::max(farthest, squaredNorm(corner));
    return std::atan(std::sqrt(farthest));
}

} // namespace

SphereCells::Tangent::Tangent(const Vector3& at)
    : site(at), east(normalised(cross(std::abs(at.z) < 0.9 ? Vector3{0, 0, 1} : Vector3{1, 0, 0}, at))),
      north(cross(at, east)) {}

void SphereCells::build(std::span<const std::uint32_t> kept, const Monitor& monitor) {
    sites_.assign(kept.begin(), kept.end());
    kept_.clear();
    for (const std::uint32_t site : kept)
        kept_.push_back(space_.directions()[site]);
    neighbours_.build(kept_, monitor);
    lastFound_ = 0;
}

void SphereCells::locate(std::span<const std::uint32_t> sites, std::span<Place> places,
                         const Monitor& monitor) {
    for (std::size_t i = 0; i < sites.size(); ++i) {
        monitor.checkpoint(i);
        const Vector3& target = space_.directions()[sites[i]];
        double least = squaredChord(kept_[lastFound_], target);
        for (std::uint32_t from = noSite; std::exchange(from, lastFound_) != lastFound_;) {
            for (const std::uint32_t neighbour : neighbours_.of(from)) {
                const double chord = squaredChord(kept_[neighbour], target);
                lastFound_ = chord < least ? neighbour : lastFound_;
                least = std::min(least, chord);
            }
        }
        places[i] = {lastFound_, metresAlong(least)};
    }
}

void SphereCells::listBorders(std::vector<Border>& borders) const {
    borders.clear();
    for (std::uint32_t cell = 0; cell < kept_.size(); ++cell)
        for (const std::uint32_t neighbour : neighbours_.of(cell))
            if (cell < neighbour)
                borders.push_back(
                    {cell, neighbour, metresAlong(squaredChord(kept_[cell], kept_[neighbour]))});
}

Point SphereCells::origin(std::uint32_t cell) const {
    return {space_.sites().locations[sites_[cell]].x, kept_[cell].z * degreesPerRadian};
}

void SphereCells::listSides(std::uint32_t cell) {
    sides_.clear();
    for (const std::uint32_t neighbour : neighbours_.of(cell))
        sides_.push_back(bisectorNormal(kept_[cell], kept_[neighbour]));
}

bool SphereCells::isWholeAndInside(std::uint32_t cell, double squaredRadius, double reach) const {
    const double radius = metresAlong(squaredRadius);
    return radius < reach * disc_.inner &&
           surelyCovers(space_.sites().locations[sites_[cell]], radius / earthRadius);
}

double SphereCells::smallestPiece(std::uint32_t cell) {
    listSides(cell);
    return tracer_.smallestPiece(sides_);
}

const Shape& SphereCells::traced(std::uint32_t cell, double reach) {
    listSides(cell);
    shape_.clear();
    const double angle = reach / earthRadius;
    if (angle < quarterTurn) {
        const Tangent tangent(kept_[cell]);
        for (const Point normal : disc_.normals)
            sides_.push_back(tangent.site * (std::sin(angle) * disc_.inner) -
                             tangent.along(normal) * std::cos(angle));
    }
    if (angle < quarterTurn || angle >= std::numbers::pi)
        tracer_.trace(sides_, origin(cell), shape_);
    else
        traceAllButFarSide(Tangent(kept_[cell]), angle, origin(cell));
    return shape_;
}

/// A disc larger than a hemisphere is not convex, but its sectors are.
void SphereCells::traceAllButFarSide(const Tangent& tangent, double angle, Point origin) {
    const std::size_t bisectors = sides_.size();
    for (std::size_t i = 0; i < UnitDisc::sides; ++i) {
        const Point first = disc_.corners[i];
        const Point last = disc_.corners[(i + 1) % UnitDisc::sides];
        sides_.resize(bisectors);
        sides_.push_back(tangent.along({-first.y, first.x}));
        sides_.push_back(tangent.along({last.y, -last.x}));
        sides_.push_back(tangent.site * (std::sin(angle) * disc_.inner) -
                         tangent.along(disc_.normals[i]) * std::cos(angle));
        tracer_.trace(sides_, origin, shape_);
    }
}

/// Sets `outline_` to the part of the disc that `sides_` leave.
void SphereCells::outlineOnTangent(const Tangent& tangent, double angle) {
    outline_.reset(disc_.cornersAt(std::tan(angle)));
    for (const Vector3& inward : sides_)
        outline_.clip(
            HalfPlane{{-dot(inward, tangent.east), -dot(inward, tangent.north)}, dot(inward, tangent.site)});
}

/// Whether the window certainly holds all within `angle` of a place.
bool SphereCells::surelyCovers(Point lonLat, double angle) const {
    if (space_.isWholeSphere())
        return true;
    const double height = angle * degreesPerRadian;
    const double highest = std::abs(lonLat.y) + height;
    const Point half{height / std::cos(highest / degreesPerRadian), height};
    return highest < 90 && space_.window().surelyCovers({toChart(lonLat - half), toChart(lonLat + half)});
}

/// Tracing takes ten times as long as the tangent plane, so it is kept for what is huge or meets the window's
/// edge.
void SphereCells::measure(std::span<const std::uint32_t> cells, std::span<const double> reaches,
                          std::span<Sizes> sizes, const Monitor& monitor) {
    const double leastArea = std::pow(wholeGlobe.rounding(), 2) * squareMetresOnChart;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        monitor.checkpoint();
        const Tangent tangent(kept_[cells[i]]);
        const Point lonLat = space_.sites().locations[sites_[cells[i]]];
        listSides(cells[i]);
        outlineOnTangent(tangent, widestOnTangent);
        double radius = farthestAngle(outline_.points());
        if (radius > 0.99 * widestOnTangent)
            radius = std::numbers::pi;
        const auto tracedArea = [&](double angle) {
            const double area = traced(cells[i], angle * earthRadius).area() * squareMetresOnChart;
            listSides(cells[i]);
            return area;
        };
        const auto isPlain = [&](double angle) {
            return angle < widestOnTangent && surelyCovers(lonLat, angle);
        };
        sizes[i].fill(isPlain(radius) ? areaFromTangent(outline_.points()) : tracedArea(unlimited));
        double angle = reaches[i] / earthRadius;
        for (std::size_t level = 0; level + 1 < sizes[i].size() && angle < radius; ++level, angle *= 2) {
            if (isPlain(angle * disc_.outer))
                outlineOnTangent(tangent, angle);
            sizes[i][level] =
                isPlain(angle * disc_.outer) ? areaFromTangent(outline_.points()) : tracedArea(angle);
        }
        for (double& size : sizes[i])
            size = std::max(size, leastArea);
    }
}

} // namespace voronoi
