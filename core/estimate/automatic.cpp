#include "estimate/automatic.h"

#include "estimate/ladder.h"

#include <chrono>

namespace voronoi {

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
    const PeakRule rule = automatic.locationError ? PeakRule::EveryStack : PeakRule::Exceptional;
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
    const double spacing = hasPeaks ? medianSpacing(space, monitor) : unlimited;
    // Where no location has a neighbour, the size of the window is all there is to go by.
    const double usualRadius = spacing < unlimited ? spacing * (space.dimension() == 1 ? 1 : 1.5)
                                                   : std::pow(space.size() / 400, 1.0 / space.dimension());
    result.options.peaks = {rule, automatic.locationError.value_or(usualRadius * automatic.widening),
                            spacing};
    if (given.timeLimit)
        result.options.timeLimit = std::max(*given.timeLimit - elapsed(), 0.0);
    return result;
}

} // namespace voronoi
