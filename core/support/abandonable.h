#pragma once

#include "support/monitor.h"

#include <chrono>
#include <future>
#include <thread>

namespace voronoi {

/// Makes a library call that cannot be interrupted look cancellable: it runs on a thread of its own, which a
/// cancel leaves to finish unheard. `job` must therefore own everything it touches.
template <class Job>
auto runAbandonable(Job job, const Monitor& monitor) {
    std::packaged_task<decltype(job())()> task(std::move(job));
    auto result = task.get_future();
    std::thread thread(std::move(task));
    try {
        while (result.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
            monitor.checkpoint();
    } catch (...) {
        thread.detach();
        throw;
    }
    thread.join();
    return result.get();
}

} // namespace voronoi
