#include "sphere/shared_borders.h"

namespace voronoi {
namespace {

// A corner is not used if its bisectors are this nearly parallel, or it is this near the side of an octant.
constexpr double flattestCorner = 1e-4;
constexpr double nearestToSide = 1e-9;

ArcEnd endIn(const Octant& octant, const Vector3& direction) {
    const Vector3 inFrame = octant.inFrame(direction);
    return {inFrame, Octant::onOwnChart(inFrame)};
}

/// Also true near a pole, since an arc that passes it leads to the opposite quadrant.
bool mayCrossSeam(const Octant& a, const Octant& b) {
    return std::abs(a.quadrant - b.quadrant) > 1;
}

} // namespace

void SharedBorders::findCorners(const SphereCells& cells) {
    corners_.clear();
    for (const auto& [a, b, c] : cells.neighbours().triangles()) {
        const Vector3 first = bisectorNormal(cells.direction(a), cells.direction(b));
        const Vector3 second = bisectorNormal(cells.direction(a), cells.direction(c));
        const Vector3 axis = cross(second, first);
        Corner& corner = corners_.emplace_back();
        if (!(dot(axis, axis) > flattestCorner * flattestCorner * dot(first, first) * dot(second, second)))
            continue;
        corner.direction = normalised(axis);
        corner.octant = Octant::holding(axis);
        corner.inOctant = endIn(corner.octant, corner.direction);
        const Vector3& inFrame = corner.inOctant.direction;
        corner.isUsable = std::min({inFrame.x, inFrame.y, inFrame.z}) > nearestToSide;
    }
}

bool SharedBorders::isPlain(SphereCells& cells, std::uint32_t cell, double reach, double pixelSize) const {
    const auto triangles = cells.neighbours().trianglesRound(cell);
    const Vector3& site = cells.direction(cell);
    double farthest = 0;
    double twiceArea = 0;
    bool isInOneOctant = true;
    for (const Corner* before = &corners_[triangles.back()]; const std::uint32_t triangle : triangles) {
        const Corner& corner = corners_[triangle];
        if (!corner.isUsable || mayCrossSeam(corner.octant, before->octant))
            return false;
        isInOneOctant = isInOneOctant && corner.octant == before->octant;
        farthest = std::max(farthest, dot(corner.direction - site, corner.direction - site));
        twiceArea += dot(site, cross(corner.direction - site, before->direction - site));
        before = &corner;
    }
    // The two ways of measuring differ a little, hence the margin.
    const double leastArea = 1.1 * pixelSize * pixelSize;
    return twiceArea / 2 * degreesPerRadian * degreesPerRadian > leastArea && farthest < 1 &&
           cells.isWholeAndInside(cell, farthest, reach) &&
           (isInOneOctant || cells.smallestPiece(cell) > leastArea);
}

/// Appends the arc on the whole chart, cut where it passes from one octant to the next.
void SharedBorders::follow(const Corner& from, const Corner& to, double pixelSize) {
    struct Crossing {
        double share;
        Vector3 direction;
    };
    std::array<Crossing, 3> crossings{};
    std::size_t count = 0;
    for (double Vector3::*axis : {&Vector3::x, &Vector3::y, &Vector3::z}) {
        if ((from.direction.*axis < 0) == (to.direction.*axis < 0))
            continue;
        const double share = from.direction.*axis / (from.direction.*axis - to.direction.*axis);
        Vector3 onSide = from.direction * (1 - share) + to.direction * share;
        onSide.*axis = 0;
        crossings[count++] = {share, normalised(onSide)};
    }
    // A plain cell's arc crosses one meridian at most, and the equator.
    if (count == 2 && crossings[1].share < crossings[0].share)
        std::swap(crossings[0], crossings[1]);

    Vector3 start = from.direction;
    for (std::size_t part = 0; part <= count; ++part) {
        const Vector3& end = part == count ? to.direction : crossings[part].direction;
        const Octant octant = part == 0       ? from.octant
                              : part == count ? to.octant
                                              : Octant::holding(start + end);
        const ArcEnd first = part == 0 ? from.inOctant : endIn(octant, start);
        const ArcEnd last = part == count ? to.inOctant : endIn(octant, end);
        const auto begun = static_cast<std::ptrdiff_t>(points_.size());
        points_.push_back(first.onChart);
        ArcFollower{pixelSize}.follow(first, last, points_);
        points_.push_back(last.onChart);
        for (auto point = points_.begin() + begun; point != points_.end(); ++point)
            *point = octant.toWholeChart(*point);
        start = end;
    }
}

void SharedBorders::paint(SphereCells& cells, const Thinning& thinning, CellPainter& painter,
                          const Monitor& monitor) {
    const auto count = static_cast<std::uint32_t>(thinning.sites.size());
    const double pixelSize = painter.layout().grid.pixelSize;
    densities_.assign(count, 0.0);
    findCorners(cells);
    if (corners_.empty())
        return;
    isPlain_.resize(count);
    for (std::uint32_t cell = 0; cell < count; ++cell)
        isPlain_[cell] = isPlain(cells, cell, thinning.reachOf(cell), pixelSize);

    chains_.clear();
    points_.clear();
    areas_.assign(count, 0.0);
    for (std::uint32_t cell = 0; cell < count; ++cell) {
        monitor.checkpoint();
        const auto neighbours = cells.neighbours().of(cell);
        const auto triangles = cells.neighbours().trianglesRound(cell);
        for (std::size_t i = 0; i < neighbours.size() && isPlain_[cell]; ++i) {
            if (isPlain_[neighbours[i]] && neighbours[i] < cell)
                continue;
            chains_.push_back({points_.size(), cell, neighbours[i]});
            follow(corners_[triangles[i]], corners_[triangles[(i == 0 ? triangles.size() : i) - 1]],
                   pixelSize);
            // The area is summed about each side's own site, which keeps it accurate.
            const std::span<const Point> chain = std::span(points_).subspan(chains_.back().first);
            const auto swept = [&, own = signedArea(chain)](std::uint32_t side) {
                return own + cross(chain.front() - cells.origin(side), chain.back() - cells.origin(side)) / 2;
            };
            areas_[cell] += swept(cell);
            areas_[neighbours[i]] -= swept(neighbours[i]);
        }
    }

    for (std::uint32_t cell = 0; cell < count; ++cell)
        if (isPlain_[cell])
            densities_[cell] =
                painter.edgeDensity(wholeGlobe, areas_[cell], thinning.masses[cell]).value_or(0);
    for (std::size_t i = 0; i < chains_.size(); ++i) {
        monitor.checkpoint(i);
        const std::size_t end = i + 1 < chains_.size() ? chains_[i + 1].first : points_.size();
        painter.paintChain(std::span(points_).subspan(chains_[i].first, end - chains_[i].first),
                           densities_[chains_[i].left], densities_[chains_[i].right]);
    }
}

} // namespace voronoi
