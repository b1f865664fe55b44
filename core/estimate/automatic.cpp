#include "estimate/automatic.h"

#include "estimate/clumps.h"
#include "estimate/ladder.h"

#include <chrono>

namespace voronoi {
namespace {

/// A smoothing that keeps at least this share of the locations shows any clump by itself.
constexpr double sharpRetention = 0.05;

/// Where stacks are usual, an error that reaches halfway to the next one only says that they were rounded.
PeakRule peakRuleFor(const Space& space, std::optional<double> locationError, const Monitor& monitor) {
    const bool isRounding =
        locationError && areStacksUsual(space) && *locationError >= 0.45 * medianSpacing(space, monitor);
    return locationError && !isRounding ? PeakRule::EveryStack : PeakRule::Exceptional;
}

/// A few locations are far apart, and one has no spacing at all, so the size of the window has a say too.
double peakRadiusFor(const Space& space, double spacing) {
    const double small = std::pow(space.size() / 400, 1.0 / space.dimension());
    return spacing < unlimited ? std::min(spacing * (space.dimension() == 1 ? 1 : 1.5), 2 * small) : small;
}

} // namespace

PeakOptions peaksWithin(double locationError, const Space& space, const Monitor& monitor) {
    return {PeakRule::EveryStack, locationError, medianSpacing(space, monitor)};
}

AutomaticSmoothing chooseSmoothing(const Space& space, std::span<const Events> groups,
                                   const SmoothingOptions& given, const AutomaticOptions& automatic,
                                   const Monitor& monitor) {
    const auto start = std::chrono::steady_clock::now();
    const auto elapsed = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    const PeakRule rule = peakRuleFor(space, automatic.locationError, monitor);
    std::vector<Events> spread;
    double locations = 0;
    bool hasPeaks = false;
    for (const Events& group : groups.empty() ? std::span(&space.events(), 1) : groups) {
        SeparatedEvents separated = separatePeaks(space, group, rule, monitor);
        hasPeaks = hasPeaks || separated.peaks.size() > 0;
        locations += static_cast<double>(separated.spread.size());
        spread.push_back(std::move(separated.spread));
    }

    const Planner planner(space, std::max(locations / static_cast<double>(spread.size()), 1.0), given);
    Ladder ladder(space, spread, planner, given, monitor);
    AutomaticSmoothing result;
    Ladder::Candidate choice;
    if (ladder.canScore()) {
        choice = ladder.search(
            [&] { return result.ranOutOfTime = given.timeLimit && elapsed() > *given.timeLimit / 2; });
        result.gain = choice.heldOut.gain;
        result.evidence = ladder.evidenceFor(choice);
        result.misfits = ladder.misfitsOf(choice);
    }

    // Cells widen with the square root of 1 / p in the plane, and with 1 / p along a line.
    const double retention =
        std::min(Ladder::retentionAt(choice.rung) / std::pow(automatic.widening, space.dimension()), 1.0);
    result.options =
        planner.plan(retention, candidateReaches[choice.reach], choice.heldOut.noise, ladder.effortSpent());
    // A clump is lost unless a thinning usually keeps several of its locations.
    const double chosen = Ladder::retentionAt(choice.rung);
    const bool seeksClumps = chosen < sharpRetention && planner.locations() <= mostLocationsForClumps;
    const double spacing = hasPeaks || seeksClumps ? medianSpacing(space, monitor) : unlimited;
    result.options.peaks = {
        rule, automatic.locationError.value_or(peakRadiusFor(space, spacing) * automatic.widening), spacing,
        seeksClumps ? static_cast<std::size_t>(2 / chosen) : 0};
    if (given.timeLimit)
        result.options.timeLimit = std::max(*given.timeLimit - elapsed(), 0.0);
    return result;
}

} // namespace voronoi
