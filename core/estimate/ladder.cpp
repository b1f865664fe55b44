#include "estimate/ladder.h"

#include "estimate/cross_validation.h"

namespace voronoi {
namespace {

constexpr std::size_t mostProbes = 16000;
constexpr double effortOfProbing = 0.2;
constexpr double effortOfOneRung = 1e5;
constexpr std::uint32_t fewestScoringThinnings = 10;
constexpr std::uint32_t mostScoringThinnings = 600;
/// A rung with no more cells than this is always scored.
constexpr double fewCells = 4000;
/// The noise of the thinnings spoils the look as well as the score, so it counts this many times.
constexpr double noiseAversion = 3;
/// The log likelihood by which a map must beat the flattest, so that chance alone seldom draws a pattern.
constexpr double evidenceForPattern = 2;

} // namespace

double Ladder::retentionAt(int rung) {
    return std::ldexp(ruleOfThumbHigh, -rung);
}

Ladder::Ladder(const Space& space, const std::vector<Events>& samples, const Planner& planner,
               const SamplingOptions& sampling, Monitor monitor)
    : planner_(planner), sampling_(sampling), monitor_(std::move(monitor)) {
    sampling_.sampling = Sampling::Balanced;
    for (const Events& sample : samples)
        if (HeldOut scorer(space, sample, mostProbes / samples.size()); scorer.probes().size() > 0)
            scorers_.push_back(std::move(scorer));
    while (retentionAt(flattest_ + 1) * planner.locations() >= 1)
        ++flattest_;
}

Ladder::Candidate Ladder::search(const std::function<bool()>& isOutOfTime) {
    score(flattest_);
    for (int rung = (flattest_ - 1) & ~1; rung >= 0 && mayPay(rung) && !isOutOfTime(); rung -= 2)
        score(rung);
    const int middle = best_.rung;
    for (const int rung : {middle + 1, middle - 1}) {
        const bool isNew = rung >= 0 && rung <= flattest_ && !scored_.contains(rung);
        if (isNew && (rung > middle || mayPay(rung)) && !isOutOfTime())
            score(rung);
    }

    // Unequal weights make the evidence that of fewer locations.
    double witnesses = 0;
    for (const HeldOut& scorer : scorers_) {
        const double total = scorer.probes().totalWeight();
        double squares = 0;
        for (const double weight : scorer.probes().weight)
            squares += std::pow(weight / total, 2);
        witnesses += 1 / squares;
    }
    const Candidate& flat = scored_[flattest_].front();
    return (best_.merit - flat.merit) * witnesses > evidenceForPattern ? best_ : flat;
}

/// A rung with many cells is worth its cost only if the scores still rise by more than its variance will
/// take.
bool Ladder::mayPay(int rung) const {
    if (retentionAt(rung) * planner_.locations() <= fewCells)
        return true;
    double earlier = -unlimited;
    for (auto coarser = scored_.lower_bound(rung + 3); coarser != scored_.end(); ++coarser)
        for (const Candidate& candidate : coarser->second)
            earlier = std::max(earlier, candidate.merit);
    return best_.merit - earlier > Planner::statisticalVariance * retentionAt(rung);
}

void Ladder::score(int rung) {
    const double retention = retentionAt(rung);
    double effort = 0;
    for (const HeldOut& scorer : scorers_)
        effort += planner_.effortAt(retention, true) +
                  effortOfProbing * static_cast<double>(scorer.probes().size());
    sampling_.thinnings = static_cast<std::uint32_t>(
        std::clamp<double>(effortOfOneRung / effort, fewestScoringThinnings, mostScoringThinnings));
    const auto groups = static_cast<double>(scorers_.size());
    effortSpent_ += effort * sampling_.thinnings / groups;

    const double progress = static_cast<double>(scored_.size()) / (flattest_ / 2.0 + 4);
    HeldOutScores means;
    for (HeldOut& scorer : scorers_) {
        const HeldOutScores scores =
            scorer.score(retention, planner_.countsWhenLimited(retention), planner_.strideAt(retention, 256),
                         sampling_, monitor_.stage(progress, progress));
        for (std::size_t reach = 0; reach < scores.size(); ++reach) {
            means[reach].gain += scores[reach].gain / groups;
            means[reach].noise += scores[reach].noise / groups;
        }
    }
    for (std::size_t reach = 0; reach < means.size(); ++reach) {
        const double thinnings =
            planner_.plan(retention, candidateReaches[reach], means[reach].noise).thinnings;
        const Candidate candidate{rung, reach, means[reach],
                                  means[reach].gain - noiseAversion * means[reach].noise / (2 * thinnings)};
        scored_[rung][reach] = candidate;
        if (candidate.merit > best_.merit)
            best_ = candidate;
    }
}

} // namespace voronoi
