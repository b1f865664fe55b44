#include "estimate/painting.h"

namespace voronoi {

std::uint32_t paintThinnings(Surface& surface, StepPlan plan, const DrawThinning& draw,
                             const std::function<bool()>& carryOn, const Monitor& monitor) {
    plan.threads = std::clamp(plan.threads, 1U, plan.count);
    plan.commitInOrder = carryOn || !surface.paintsInAnyOrder();

    struct Workspace {
        std::unique_ptr<Tessellator> tessellator;
        Spacing spacing;
        Thinning thinning;
    };
    std::vector<Workspace> workspaces(plan.threads);
    const auto workerFor = [&](unsigned thread) {
        Workspace* work = &workspaces[thread];
        work->tessellator = surface.tessellator(plan.commitInOrder ? 1 : plan.threads);
        StepWorker worker;
        worker.prepare = [&, work](std::uint32_t step) {
            draw(step, work->tessellator->cells(), work->spacing, work->thinning);
            if (!work->thinning.sites.empty())
                work->tessellator->weigh(work->thinning);
        };
        worker.commit = [&, work](std::uint32_t) {
            if (!work->thinning.sites.empty())
                work->tessellator->paint(work->thinning, monitor);
            return !carryOn || carryOn();
        };
        return worker;
    };
    const std::uint32_t done = runSteps(plan, workerFor, monitor);
    for (const Workspace& work : workspaces)
        work.tessellator->finish();
    return done;
}

} // namespace voronoi
