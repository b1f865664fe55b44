#include "linework/snapping.h"

#include "linework/scraps.h"

#include <optional>
#include <tuple>

namespace voronoi {
namespace {

/// The nearest piece within the limit that is no part of a scrap, if there is one.
std::optional<std::uint32_t> nearestPastScraps(const Linework& linework, const SegmentIndex& index,
                                               const std::vector<bool>& isInScrap, Point point,
                                               double limit) {
    std::vector<std::uint32_t> found;
    // The search widens step by step, since the limit may take in the whole network.
    for (double reach = std::min(limit, longestScrap);; reach = std::min(limit, 2 * reach)) {
        index.search(Box{point, point}.grown(reach), found);
        std::optional<std::uint32_t> nearest;
        double least = std::nextafter(reach, Box::infinity);
        for (const std::uint32_t piece : found) {
            const double distance =
                norm(linework.segment(linework.pieces()[piece]).nearestPoint(point) - point);
            if (!isInScrap[piece] && distance < least) {
                least = distance;
                nearest = piece;
            }
        }
        if (nearest || reach == limit)
            return nearest;
    }
}

/// The median distance from a line, in standard deviations of a normal error.
constexpr double medianError = 0.6745;
/// Greater distances are those of addresses from their street, and no error.
constexpr double largestError = 10;

/// An error of a few metres puts a busy road's events into the mouths of quiet streets, where they would far
/// outnumber those streets' own.
void moveToLikeliestLines(const Linework& linework, const SegmentIndex& index,
                          const std::vector<bool>& isInScrap, const std::vector<WeightedPoint>& points,
                          double limit, const ExposureAlong& busyness, std::vector<Cut>& cuts,
                          SnappedEvents& result, const Monitor& monitor) {
    const double twiceVariance = 2 * std::pow(std::min(result.medianDistance / medianError, largestError), 2);
    double busiest = 0;
    for (const Piece& piece : linework.pieces())
        busiest = std::max(busiest, busyness(piece.vertex));
    std::vector<std::uint32_t> found;
    auto next = cuts.begin();
    for (const WeightedPoint& point : points) {
        monitor.checkpoint();
        if (!isFinite(point.location))
            continue;
        Cut& cut = *next++;
        const Piece& nearest = linework.pieces()[cut.piece];
        const double own = busyness(nearest.vertex);
        if (own == 0)
            continue;
        Point best = linework.segment(nearest).at(cut.fraction);
        double least = squaredNorm(best - point.location);
        const double reach = std::min(std::sqrt(least + twiceVariance * std::log(busiest / own)), limit);
        index.search(Box{point.location, point.location}.grown(reach + linework.resolution()), found);
        for (const std::uint32_t other : found) {
            const Piece& piece = linework.pieces()[other];
            const double fraction = linework.segment(piece).nearestFraction(point.location);
            const Point place = linework.segment(piece).at(fraction);
            if (busyness(piece.vertex) < own || (!isInScrap.empty() && isInScrap[other]) ||
                norm(place - point.location) > limit)
                continue;
            const double cost =
                squaredNorm(place - point.location) - twiceVariance * std::log(busyness(piece.vertex) / own);
            const double tie = 2 * reach * linework.resolution();
            if (cost < least - tie ||
                (cost <= least + tie && std::tie(place.x, place.y) < std::tie(best.x, best.y))) {
                least = cost;
                best = place;
                cut = {other, fraction};
            }
        }
        result.ontoBusierLines += busyness(linework.pieces()[cut.piece].vertex) > own ? 1 : 0;
    }
}

/// Leaves out the points that are too far, and returns a cut for each of the others, in input order.
std::vector<Cut> findNearestPlaces(const Linework& linework, std::vector<WeightedPoint>& points, double limit,
                                   Scraps scraps, const ExposureAlong& busyness, SnappedEvents& result,
                                   const Monitor& monitor) {
    const SegmentIndex index = linework.index(monitor);
    const std::vector<bool> isInScrap =
        scraps == Scraps::ArePassed ? findScraps(linework, monitor) : std::vector<bool>();
    std::vector<Cut> cuts;
    std::vector<double> distances;
    for (WeightedPoint& point : points) {
        monitor.checkpoint();
        if (!isFinite(point.location))
            continue;
        std::uint32_t piece = index.nearest(point.location);
        if (!isInScrap.empty() && isInScrap[piece]) {
            const auto past = nearestPastScraps(linework, index, isInScrap, point.location, limit);
            piece = past.value_or(piece);
            result.pastScraps += past ? 1 : 0;
        }
        const Segment segment = linework.segment(linework.pieces()[piece]);
        const double fraction = segment.nearestFraction(point.location);
        const double distance = norm(segment.at(fraction) - point.location);
        if (distance <= limit + linework.resolution()) {
            cuts.push_back({piece, fraction});
            distances.push_back(distance);
        } else {
            ++result.tooFar;
            result.smallestMiss = std::min(result.smallestMiss, distance);
            leaveOut(point);
        }
    }
    if (!distances.empty()) {
        cancellableSort(distances, std::less<>(), monitor);
        result.medianDistance = (distances[(distances.size() - 1) / 2] + distances[distances.size() / 2]) / 2;
        result.largestDistance = distances.back();
    }
    if (busyness)
        moveToLikeliestLines(linework, index, isInScrap, points, limit, busyness, cuts, result, monitor);
    return cuts;
}

/// A counting sort, which keeps the canonical order among the events of a site.
Events regrouped(const Events& events, const std::vector<std::uint32_t>& newSite, std::size_t siteCount) {
    std::vector<std::size_t> place(siteCount + 1);
    for (const std::uint32_t site : events.site)
        ++place[newSite[site] + 1];
    std::partial_sum(place.begin(), place.end(), place.begin());
    Events result = events;
    for (std::size_t event = 0; event < events.size(); ++event) {
        const std::uint32_t site = newSite[events.site[event]];
        result.site[place[site]] = site;
        result.weight[place[site]++] = events.weight[event];
    }
    return result;
}

} // namespace

SnappedEvents snapEvents(Linework& linework, std::vector<WeightedPoint> points, double limit, Scraps scraps,
                         const ExposureAlong& busyness, const Monitor& monitor) {
    SnappedEvents result;
    const std::vector<std::uint32_t> nodeOfCut = linework.split(
        findNearestPlaces(linework, points, limit, scraps, busyness, result, monitor), monitor);
    Sites unsnapped = groupIntoSites(std::move(points), monitor);

    std::vector<std::uint32_t> junctionOf(unsnapped.locations.size());
    auto node = nodeOfCut.begin();
    for (const std::uint32_t location : unsnapped.ofInput)
        if (location != noSite)
            junctionOf[location] = linework.junctionOf(*node++);
    monitor.checkpoint();

    std::vector<std::uint32_t> siteAtJunction(linework.nodes().size(), noSite);
    std::vector<std::uint32_t> siteOf;
    siteOf.reserve(junctionOf.size());
    for (const std::uint32_t junction : junctionOf) {
        if (siteAtJunction[junction] == noSite) {
            siteAtJunction[junction] = static_cast<std::uint32_t>(result.junctionOfSite.size());
            result.junctionOfSite.push_back(junction);
        }
        siteOf.push_back(siteAtJunction[junction]);
    }
    monitor.checkpoint();

    result.events = regrouped(unsnapped.events, siteOf, result.junctionOfSite.size());
    result.siteOfInput = std::move(unsnapped.ofInput);
    for (std::uint32_t& site : result.siteOfInput)
        if (site != noSite)
            site = siteOf[site];
    return result;
}

} // namespace voronoi
