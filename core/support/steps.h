#pragma once

#include "support/monitor.h"

#include <cstdint>
#include <functional>
#include <optional>

namespace voronoi {

struct StepPlan {
    std::uint32_t count = 0;
    unsigned threads = 1;
    /// Commits run one at a time and in step order, which makes floating-point sums reproducible.
    bool commitInOrder = false;
    /// After this many seconds no step but the first is started.
    std::optional<double> timeLimit = {};
};

struct StepWorker {
    std::function<void(std::uint32_t)> prepare;
    /// Returns false to make this step the last one, which needs `commitInOrder`.
    std::function<bool(std::uint32_t)> commit;
};

/// Runs steps 0, 1, 2, ... on `plan.threads` threads, the caller's among them, and returns how many were
/// committed: always a gapless run from step 0. `workerFor` is called once on each thread, with its number.
/// The first exception on any thread stops the rest and is rethrown here.
std::uint32_t runSteps(const StepPlan& plan, const std::function<StepWorker(unsigned)>& workerFor,
                       const Monitor& monitor);

/// For steps that need no workspace and write nothing in common.
void forEachStep(std::uint32_t count, unsigned threads, const std::function<void(std::uint32_t)>& step,
                 const Monitor& monitor);

} // namespace voronoi
