#include "plane/patches.h"

#include "geometry/segment.h"
#include "raster/cell_painter.h"
#include "raster/coverage.h"

#include <numeric>

namespace voronoi {
namespace {

// A smaller share of a pixel comes from rounding.
constexpr double leastPixelShare = 1e-7;

PixelLayout plainLayout(const Grid& grid) {
    PixelLayout layout;
    layout.grid = grid;
    return layout;
}

void cutToBox(Shape& shape, const Box& box) {
    if (box.contains(Box::around(shape.points())))
        return;
    for (const HalfPlane& side : {HalfPlane::rightOf(box.low.x), HalfPlane::leftOf(box.high.x),
                                  HalfPlane::above(box.low.y), HalfPlane::below(box.high.y)})
        shape = cutAlongAxis(shape, side);
}

/// Points in ascending order of y, each with what is known of it so far.
struct Probe {
    Point location;
    std::uint32_t index = 0;
    bool isInside = false;
    bool isOnOutline = false;
};

std::span<Probe> probesBetween(std::span<Probe> probes, double low, double high) {
    const auto first = std::partition_point(probes.begin(), probes.end(),
                                            [&](const Probe& p) { return p.location.y < low; });
    return {first,
            std::partition_point(first, probes.end(), [&](const Probe& p) { return p.location.y <= high; })};
}

/// Casts a ray east from each probe, one side of the ring at a time.
void crossRing(std::span<const Point> ring, std::span<Probe> probes, double slack) {
    Point from = ring.back();
    for (const Point to : ring) {
        for (Probe& probe :
             probesBetween(probes, std::min(from.y, to.y) - slack, std::max(from.y, to.y) + slack)) {
            const Point at = probe.location;
            if ((from.y > at.y) != (to.y > at.y) && (cross(to - from, at - from) > 0) == (to.y > from.y))
                probe.isInside = !probe.isInside;
            if (from != to && squaredNorm(Segment{from, to}.nearestPoint(at) - at) <= slack * slack)
                probe.isOnOutline = true;
        }
        from = to;
    }
}

} // namespace

bool Patches::add(const Region& region, double count) {
    double area = 0;
    for (const Polygon& polygon : region)
        for (const Ring& ring : polygon)
            area += std::abs(signedArea(ring)) * (&ring == &polygon.front() ? 1 : -1);
    if (!(area > 0))
        return false;
    const auto firstRing = static_cast<std::uint32_t>(rings_.ringCount());
    for (const Polygon& polygon : region) {
        for (const Ring& ring : polygon) {
            const std::size_t index = rings_.ringCount();
            rings_.add(ring);
            if ((signedArea(ring) > 0) != (&ring == &polygon.front()))
                rings_.reverseFrom(index);
            for (const Point point : ring)
                bounds_.add(point);
        }
    }
    patches_.push_back({firstRing, static_cast<std::uint32_t>(rings_.ringCount()), count / area});
    total_ += count;
    greatestArea_ = std::max(greatestArea_, area);
    return true;
}

void Patches::copyShape(const Patch& patch, Point origin, Shape& shape) const {
    shape.clear();
    Ring moved;
    for (std::uint32_t ring = patch.firstRing; ring < patch.endRing; ++ring) {
        moved.assign(rings_.ring(ring).begin(), rings_.ring(ring).end());
        for (Point& point : moved)
            point = point - origin;
        shape.add(moved);
    }
}

std::vector<bool> Patches::cover(std::span<const Point> points, Point origin, const Monitor& monitor) const {
    std::vector<Probe> all(points.size());
    for (std::uint32_t index = 0; index < points.size(); ++index)
        all[index] = {points[index] + origin, index};
    cancellableSort(
        all, [](const Probe& a, const Probe& b) { return a.location.y < b.location.y; }, monitor);

    const double slack = 4 * bounds_.rounding();
    std::vector<bool> isCovered(points.size());
    std::vector<Probe> nearby;
    for (const Patch& patch : patches_) {
        monitor.checkpoint();
        Box box;
        for (std::uint32_t ring = patch.firstRing; ring < patch.endRing; ++ring)
            for (const Point point : rings_.ring(ring))
                box.add(point);
        box = box.grown(slack);
        nearby.clear();
        for (const Probe& probe : probesBetween(all, box.low.y, box.high.y))
            if (box.contains(probe.location))
                nearby.push_back(probe);
        for (std::uint32_t ring = patch.firstRing; ring < patch.endRing && !nearby.empty(); ++ring)
            crossRing(rings_.ring(ring), nearby, slack);
        for (const Probe& probe : nearby)
            if (probe.isInside || probe.isOnOutline)
                isCovered[probe.index] = true;
    }
    return isCovered;
}

std::vector<double> Patches::countsOn(const Grid& grid, const Window& window, Point origin,
                                      const Monitor& monitor) const {
    const PixelLayout layout = plainLayout(grid);
    const double pixelArea = grid.pixelSize * grid.pixelSize;
    // Rounded to a power of two, so that the order in which the total was summed leaves no trace.
    const double quantaPerCount = Canvas::capacity / 4 / std::exp2(std::ceil(std::log2(1.0137 * total_)));
    const double quantaPerArea =
        Canvas::capacity / 4 / static_cast<double>(patches_.size()) / std::min(greatestArea_, pixelArea);
    if (!std::isnormal(quantaPerCount))
        throw Error(Problem::ValueOverflow);
    Canvas counts(layout);
    Canvas areas(layout);
    CellPainter countPainter(counts, quantaPerCount, 1);
    CellPainter areaPainter(areas, quantaPerArea, 1);
    Shape shape;
    for (const Patch& patch : patches_) {
        monitor.checkpoint();
        copyShape(patch, origin, shape);
        cutToBox(shape, grid.bounds());
        if (const double area = shape.area(); area > 0) {
            countPainter.paint(shape, {}, patch.density * area);
            areaPainter.paint(shape, {}, area);
        }
    }
    countPainter.flush();
    areaPainter.flush();

    std::vector<double> result = areasOn(grid, window, monitor);
    std::vector<double> countRow(static_cast<std::size_t>(grid.columns));
    std::vector<double> areaRow(countRow.size());
    auto pixel = result.begin();
    for (int row = 0; row < grid.rows; ++row) {
        monitor.checkpoint();
        counts.readRow(row, countRow);
        areas.readRow(row, areaRow);
        for (std::size_t column = 0; column < countRow.size(); ++column, ++pixel) {
            // Patches that end with the window, as districts do, keep all their count.
            const double covered = std::min(areaRow[column] / quantaPerArea, pixelArea);
            const bool isEmpty =
                countRow[column] <= 0 || covered <= leastPixelShare * std::min(greatestArea_, pixelArea);
            *pixel = isEmpty ? 0 : countRow[column] / quantaPerCount * std::min(1.0, *pixel / covered);
        }
    }
    return result;
}

std::vector<double> areasOn(const Grid& grid, const Window& window, const Monitor& monitor) {
    const PixelLayout layout = plainLayout(grid);
    Shape outline = window.outline();
    cutToBox(outline, grid.bounds());
    const Coverage coverage(layout, outline, monitor);
    const auto columns = static_cast<std::size_t>(grid.columns);
    std::vector<double> areas(columns * static_cast<std::size_t>(grid.rows));
    for (int row = 0; row < grid.rows; ++row)
        coverage.readRow(row, std::span(areas).subspan(static_cast<std::size_t>(row) * columns, columns));
    const double pixelArea = grid.pixelSize * grid.pixelSize;
    const double least = leastPixelShare * std::min(window.area(), pixelArea);
    for (double& area : areas)
        area = area * pixelArea > least ? area * pixelArea : 0;
    return areas;
}

} // namespace voronoi
