#include "estimate/smoothing.h"

#include "estimate/convergence.h"
#include "support/steps.h"

#include <algorithm>

namespace voronoi {

SmoothingResult smooth(Surface& surface, const SmoothingOptions& options, const Monitor& monitor) {
    std::vector<double> retentions = options.retentions;
    const double lowest = *std::min_element(retentions.begin(), retentions.end());
    if (lowest == *std::max_element(retentions.begin(), retentions.end()))
        retentions.resize(1);

    StepPlan plan;
    plan.count = lowest == 1 ? 1 : options.thinnings;
    plan.threads = std::clamp(options.threads, 1U, plan.count);
    plan.commitInOrder = options.convergence || !surface.paintsInAnyOrder();
    plan.timeLimit = options.timeLimit;

    surface.clear(surface.events().totalWeight() * plan.count / lowest);
    const Sampler sampler(surface.events(), options);
    std::optional<Convergence> convergence;
    if (options.convergence)
        convergence.emplace(*options.convergence, retentions.size());
    bool converged = false;

    std::vector<std::unique_ptr<Tessellator>> tessellators(plan.threads);
    const auto workerFor = [&](unsigned thread) {
        tessellators[thread] = surface.tessellator(plan.commitInOrder ? 1 : plan.threads);
        Tessellator* tessellator = tessellators[thread].get();
        const auto thinning = std::make_shared<Thinning>();
        StepWorker worker;
        worker.prepare = [&, tessellator, thinning](std::uint32_t step) {
            sampler.draw(step, retentions[step % retentions.size()], *thinning);
            if (!thinning->sites.empty())
                tessellator->tessellate(*thinning, monitor);
        };
        worker.commit = [&, tessellator, thinning](std::uint32_t) {
            if (!thinning->sites.empty())
                tessellator->paint(*thinning, monitor);
            if (convergence)
                converged = convergence->hasSettled(surface, monitor);
            return !converged;
        };
        return worker;
    };
    const std::uint32_t done = runSteps(plan, workerFor, monitor);
    for (const auto& tessellator : tessellators)
        tessellator->finish();

    if (done == plan.count)
        return {done, StopReason::Completed};
    return {done, converged ? StopReason::Converged : StopReason::OutOfTime};
}

} // namespace voronoi
