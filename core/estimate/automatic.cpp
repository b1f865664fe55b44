#include "estimate/automatic.h"

#include "estimate/ladder.h"

#include <chrono>

namespace voronoi {
namespace {

constexpr std::size_t mostGroupsScored = 4;

/// A few groups that stand for all: in order of size, those that hold evenly spaced events.
std::vector<const Events*> groupsToScore(std::span<const Events> groups) {
    std::vector<const Events*> bySize;
    std::size_t events = 0;
    for (const Events& group : groups) {
        bySize.push_back(&group);
        events += group.size();
    }
    std::stable_sort(bySize.begin(), bySize.end(),
                     [](const Events* a, const Events* b) { return a->size() < b->size(); });
    std::vector<const Events*> chosen;
    std::size_t passed = 0;
    const auto marksUpTo = [&](std::size_t count) {
        return (2 * mostGroupsScored * count + events) / (2 * events);
    };
    for (const Events* group : bySize) {
        if (events > 0 && marksUpTo(passed + group->size()) > marksUpTo(passed))
            chosen.push_back(group);
        passed += group->size();
    }
    return chosen;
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
    const PeakRule rule = automatic.locationError ? PeakRule::EveryStack : PeakRule::Exceptional;
    std::vector<Events> samples;
    double locations = 0;
    bool mayHavePeaks = groups.size() > 1 && hasUnequalLocations(space.events());
    for (const Events* group : groupsToScore(groups.empty() ? std::span(&space.events(), 1) : groups)) {
        SeparatedEvents separated = separatePeaks(space, *group, rule, monitor);
        mayHavePeaks = mayHavePeaks || separated.peaks.size() > 0;
        locations += static_cast<double>(separated.spread.size());
        samples.push_back(std::move(separated.spread));
    }
    locations = std::max(locations, 1.0) / static_cast<double>(std::max<std::size_t>(samples.size(), 1));

    const Planner planner(space, locations, given);
    Ladder ladder(space, samples, planner, given, monitor);
    Ladder::Candidate choice;
    if (ladder.canScore())
        choice = ladder.search([&] { return given.timeLimit && elapsed() > *given.timeLimit / 2; });

    // Cells widen with the square root of 1 / p in the plane, and with 1 / p along a line.
    const double retention =
        std::min(Ladder::retentionAt(choice.rung) / std::pow(automatic.widening, space.dimension()), 1.0);
    AutomaticSmoothing result{
        planner.plan(retention, candidateReaches[choice.reach], choice.heldOut.noise, ladder.effortSpent()),
        choice.heldOut.gain, ladder.isFlattest(choice), !ladder.canScore()};
    const double spacing = mayHavePeaks ? medianSpacing(space, monitor) : unlimited;
    // Where no location has a neighbour, a hundredth of the window is all there is to go by.
    const double usualRadius = spacing < unlimited ? spacing * (space.dimension() == 1 ? 1 : 1.5)
                                                   : std::pow(space.size() / 100, 1.0 / space.dimension());
    result.options.peaks = {rule, automatic.locationError.value_or(usualRadius * automatic.widening),
                            spacing};
    if (given.timeLimit)
        result.options.timeLimit = std::max(*given.timeLimit - elapsed(), 0.0);
    return result;
}

} // namespace voronoi
