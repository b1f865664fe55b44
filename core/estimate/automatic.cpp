#include "estimate/automatic.h"

#include "estimate/cross_validation.h"
#include "estimate/held_out.h"

#include <bit>
#include <chrono>
#include <map>

namespace voronoi {
namespace {

// Efforts are in the rough microseconds of Space::effort. They depend on the input alone, never on a clock.
constexpr double effortOfCounting = 0.012;
constexpr double effortOfProbing = 0.2;
constexpr double effortOfOneRung = 1e5;
/// Up to this effort, more thinnings are done than the noise asks for, since they also smooth the look.
constexpr double effortOfFineMap = 1e6;
/// A rung with no more cells than this is always scored.
constexpr double fewCells = 4000;

constexpr std::size_t mostProbes = 16000;
constexpr std::size_t mostGroupsScored = 4;
constexpr std::uint32_t fewestScoringThinnings = 10;
constexpr std::uint32_t mostScoringThinnings = 600;
/// Each of the ladder's three highest probabilities keeps an event a whole number of times in this many
/// thinnings.
constexpr std::uint32_t balancedRound = 40;
/// Below this probability, counting predicts as well as weighing by the kept event, and needs fewer
/// thinnings.
constexpr double lowestUncounted = 0.05;
/// The map's own relative variance, over the retention probability, as measured on uniform points.
constexpr double statisticalVariance = 0.25;
/// The noise of the thinnings spoils the look as well as the score, so it counts this many times.
constexpr double noiseAversion = 3;
/// The log likelihood by which a map must beat the flattest, so that chance alone seldom draws a pattern.
constexpr double evidenceForPattern = 2;

double retentionAt(int rung) {
    return std::ldexp(ruleOfThumbHigh, -rung);
}

/// Counting about ten events in each cell is as good as counting all, if there are still many in all.
std::uint32_t strideFor(double locations, double retention, std::uint32_t thinnings) {
    const double most = std::min({1 / (8 * retention), locations / 20000, thinnings / 2.0});
    return std::bit_floor(static_cast<std::uint32_t>(std::max(most, 1.0)));
}

/// Turns a retention probability and a reach into the options of the smoothing loop.
class Planner {
public:
    Planner(const Space& space, double locations, const SmoothingOptions& given)
        : space_(space), locations_(locations), given_(given) {}

    bool countsWhenLimited(double retention) const {
        return retention < lowestUncounted ||
               retention * std::min(given_.thinnings, balancedRound) < 3 - 1e-9;
    }

    SmoothingOptions plan(double retention, const Reach& reach, double noise) const {
        const bool counts = !reach.isLimited() || countsWhenLimited(retention);
        const double effort =
            space_.effort(locations_ * retention) + (counts ? effortOfCounting * locations_ : 0);
        // Tiny variances do not show on a map, whatever their ratio.
        const double tolerated = std::max(statisticalVariance * retention, 1e-3) / 2;
        const double wanted =
            std::max(std::min(noise / tolerated, 2.0 * balancedRound), effortOfFineMap / effort);

        SmoothingOptions options = given_;
        options.reach = reach;
        const double rounds = std::max(1.0, std::round(wanted / balancedRound));
        options.thinnings =
            static_cast<std::uint32_t>(std::min<double>(rounds * balancedRound, given_.thinnings));
        if (counts) {
            // Strides up to 8 divide a round.
            const std::uint32_t stride = strideFor(locations_, retention, balancedRound / 2);
            options.countingStride = options.thinnings % stride == 0 ? stride : 1;
        } else {
            retention = std::floor(retention * options.thinnings + 1e-9) / options.thinnings;
        }
        options.retentions = {retention};
        return options;
    }

private:
    const Space& space_;
    double locations_;
    const SmoothingOptions& given_;
};

/// The halving ladder of retention probabilities, from rung 0 at the rule of thumb's upper end down to about
/// one kept location. Rungs are scored on demand.
class Ladder {
public:
    struct Candidate {
        int rung = 0;
        std::size_t reach = 0;
        HeldOutScore heldOut;
        /// The gain, less what the noise of the planned thinnings will take from it.
        double merit = -unlimited;
    };

    Ladder(const Space& space, const std::vector<Events>& samples, double locations, const Planner& planner,
           const SamplingOptions& sampling, Monitor monitor)
        : space_(space), locations_(locations), planner_(planner), sampling_(sampling),
          monitor_(std::move(monitor)) {
        for (const Events& sample : samples)
            if (HeldOut scorer(space, sample, mostProbes / samples.size()); scorer.probeCount() > 0)
                scorers_.push_back(std::move(scorer));
        for (const HeldOut& scorer : scorers_)
            probes_ += static_cast<double>(scorer.probeCount());
        while (retentionAt(flattest_ + 1) * locations >= 1)
            ++flattest_;
    }

    bool canScore() const { return !scorers_.empty(); }
    int flattest() const { return flattest_; }

    /// Climbs two rungs at a time, from the cheap end, then tries the rungs beside the best.
    Candidate search(const std::function<bool()>& isOutOfTime) {
        score(flattest_);
        const Candidate flat = scored_[flattest_].front();
        for (int rung = (flattest_ - 1) & ~1; rung >= 0 && !isOutOfTime(); rung -= 2) {
            if (!mayPay(rung))
                break;
            score(rung);
        }
        const int middle = best_.rung;
        for (const int rung : {middle + 1, middle - 1})
            if (rung >= 0 && rung <= flattest_ && !scored_.contains(rung) &&
                (rung > middle || mayPay(rung)) && !isOutOfTime())
                score(rung);
        return (best_.merit - flat.merit) * probes_ > evidenceForPattern ? best_ : flat;
    }

private:
    /// A rung with many cells is worth its cost only if the scores still rise by more than its variance will
    /// take.
    bool mayPay(int rung) const {
        if (retentionAt(rung) * locations_ <= fewCells)
            return true;
        double earlier = -unlimited;
        for (auto coarser = scored_.lower_bound(rung + 3); coarser != scored_.end(); ++coarser)
            for (const Candidate& candidate : coarser->second)
                earlier = std::max(earlier, candidate.merit);
        return best_.merit - earlier > statisticalVariance * retentionAt(rung);
    }

    void score(int rung) {
        const double retention = retentionAt(rung);
        const auto groups = static_cast<double>(scorers_.size());
        const double effort =
            groups * (space_.effort(retention * locations_) + effortOfCounting * locations_) +
            effortOfProbing * probes_;
        SamplingOptions options = sampling_;
        options.sampling = Sampling::Balanced;
        options.thinnings = static_cast<std::uint32_t>(
            std::clamp<double>(effortOfOneRung / effort, fewestScoringThinnings, mostScoringThinnings));

        const double steps = flattest_ / 2.0 + 4;
        const auto done = static_cast<double>(scored_.size());
        auto& candidates = scored_[rung];
        for (const HeldOut& scorer : scorers_) {
            const HeldOutScores scores = scorer.score(retention, planner_.countsWhenLimited(retention),
                                                      strideFor(locations_, retention, mostScoringThinnings),
                                                      options, monitor_.stage(done / steps, done / steps));
            for (std::size_t reach = 0; reach < scores.size(); ++reach) {
                candidates[reach].heldOut.gain += scores[reach].gain / groups;
                candidates[reach].heldOut.noise += scores[reach].noise / groups;
            }
        }
        for (std::size_t reach = 0; reach < candidates.size(); ++reach) {
            const HeldOutScore heldOut = candidates[reach].heldOut;
            const double thinnings =
                planner_.plan(retention, candidateReaches[reach], heldOut.noise).thinnings;
            candidates[reach] = {rung, reach, heldOut,
                                 heldOut.gain - noiseAversion * heldOut.noise / (2 * thinnings)};
            if (candidates[reach].merit > best_.merit)
                best_ = candidates[reach];
        }
    }

    const Space& space_;
    double locations_;
    const Planner& planner_;
    SamplingOptions sampling_;
    Monitor monitor_;
    std::vector<HeldOut> scorers_;
    double probes_ = 0;
    int flattest_ = 0;
    std::map<int, std::array<Candidate, candidateReaches.size()>> scored_;
    Candidate best_;
};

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
    Ladder ladder(space, samples, locations, planner, given, monitor);
    Ladder::Candidate choice;
    if (ladder.canScore())
        choice = ladder.search([&] { return given.timeLimit && elapsed() > *given.timeLimit / 2; });

    // Cells widen with the square root of 1 / p in the plane, and with 1 / p along a line.
    const double retention =
        std::min(retentionAt(choice.rung) / std::pow(automatic.widening, space.dimension()), 1.0);
    AutomaticSmoothing result{planner.plan(retention, candidateReaches[choice.reach], choice.heldOut.noise),
                              choice.heldOut.gain, choice.rung == ladder.flattest() && choice.reach == 0,
                              !ladder.canScore()};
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
