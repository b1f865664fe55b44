#include "estimate/cross_validation.h"

#include "support/steps.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace voronoi {
namespace {

CandidateScore scoreOf(const ScorableSpace& space, double retention, const LeaveOneOutEstimate& estimate) {
    const Events& events = space.events();
    CandidateScore score{retention, 0, estimate.integral, 0};
    for (std::size_t event = 0; event < events.size(); ++event) {
        if (events.weight[event] == 0 || !space.canScore(events.site[event]))
            continue;
        const double value = estimate.atSite[events.site[event]];
        score.logLikelihood += events.weight[event] * std::log(value);
        score.zeroEvents += value > 0 ? 0 : 1;
    }
    return score;
}

bool beats(const CandidateScore& challenger, const std::optional<CandidateScore>& holder) {
    if (!challenger.isFinite())
        return false;
    return !holder || challenger.score() > holder->score() ||
           (challenger.score() == holder->score() && challenger.retention < holder->retention);
}

std::size_t countUnscorable(const ScorableSpace& space) {
    const Events& events = space.events();
    std::size_t unscorable = 0;
    double scorableWeight = 0;
    for (std::size_t event = 0; event < events.size(); ++event) {
        if (space.canScore(events.site[event]))
            scorableWeight += events.weight[event];
        else
            ++unscorable;
    }
    if (scorableWeight == 0)
        throw Error(Problem::TooFewLocations);
    return unscorable;
}

} // namespace

LeaveOneOutEstimate estimateLeavingOneOut(const ScorableSpace& space, double retention,
                                          const SamplingOptions& options, const Monitor& monitor) {
    const std::size_t sites = space.events().siteCount();
    const Sampler sampler(space.events(), options);
    LeaveOneOutEstimate total{std::vector<double>(sites), 0};

    StepPlan plan;
    plan.count = options.thinningsAt(retention);
    plan.threads = std::clamp(options.threads, 1U, plan.count);
    plan.commitInOrder = true;

    struct Workspace {
        std::unique_ptr<LeaveOneOut> evaluator;
        Thinning thinning;
        LeaveOneOutEstimate estimate;
    };
    const auto workerFor = [&](unsigned) {
        const auto work = std::make_shared<Workspace>();
        work->evaluator = space.leaveOneOut(options.reach.isLimited());
        work->estimate.atSite.resize(sites);
        StepWorker worker;
        worker.prepare = [&, work](std::uint32_t step) {
            sampler.draw(step, retention, work->thinning);
            if (!work->thinning.sites.empty())
                work->estimate.integral =
                    work->evaluator->evaluate(work->thinning, work->estimate.atSite, monitor);
        };
        worker.commit = [&, work](std::uint32_t) {
            if (work->thinning.sites.empty())
                return true;
            for (std::size_t site = 0; site < sites; ++site)
                total.atSite[site] += work->estimate.atSite[site];
            total.integral += work->estimate.integral;
            return true;
        };
        return worker;
    };
    runSteps(plan, workerFor, monitor);

    for (double& value : total.atSite)
        value /= plan.count;
    total.integral /= plan.count;
    return total;
}

Selection selectRetention(const ScorableSpace& space, const std::vector<double>& candidates,
                          const SamplingOptions& options, const Monitor& monitor) {
    Selection selection;
    selection.unscorableEvents = countUnscorable(space);

    // The work for a candidate grows with the share of events it keeps.
    const double allWork = std::accumulate(candidates.begin(), candidates.end(), 0.0);
    double workDone = 0;
    std::optional<CandidateScore> best;
    std::optional<CandidateScore> bestInRule;
    for (const double retention : candidates) {
        LeaveOneOutEstimate estimate = estimateLeavingOneOut(
            space, retention, options, monitor.stage(workDone / allWork, (workDone + retention) / allWork));
        workDone += retention;
        const CandidateScore score = scoreOf(space, retention, estimate);
        if (score.isFinite() && !std::isfinite(score.score()))
            throw Error(Problem::ValueOverflow);
        selection.scores.push_back(score);
        if (beats(score, best))
            best = score;
        if (retention >= ruleOfThumbLow && retention <= ruleOfThumbHigh && beats(score, bestInRule)) {
            bestInRule = score;
            selection.atSite = std::move(estimate.atSite);
        }
    }
    if (!best)
        throw Error(Problem::NoFiniteScore);

    selection.best = best->retention;
    selection.recommended =
        bestInRule ? bestInRule->retention : std::clamp(best->retention, ruleOfThumbLow, ruleOfThumbHigh);
    return selection;
}

} // namespace voronoi
