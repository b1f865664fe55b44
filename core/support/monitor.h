#pragma once

#include "support/error.h"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>

namespace voronoi {

/// The host's view of a long computation. The default never cancels and reports to nobody.
class Monitor {
public:
    Monitor() = default;

    /// `isCancelled` is called from any thread, `onProgress` only from the one that started the work.
    Monitor(std::function<bool()> isCancelled, std::function<void(double)> onProgress)
        : isCancelled_(std::move(isCancelled)), onProgress_(std::move(onProgress)) {}

    bool isCancelled() const { return isCancelled_ && isCancelled_(); }

    void checkpoint() const {
        if (isCancelled())
            throw Cancelled();
    }

    /// For tight loops: checks on one iteration in a few thousand.
    void checkpoint(std::size_t iteration) const {
        if (iteration % 2048 == 0)
            checkpoint();
    }

    void report(double fraction) const {
        if (onProgress_)
            onProgress_(fraction);
        checkpoint();
    }

    /// A monitor whose 0 to 1 is this one's `from` to `to`.
    Monitor stage(double from, double to) const {
        if (!onProgress_)
            return *this;
        return {isCancelled_, [report = onProgress_, from, to](double x) { report(from + (to - from) * x); }};
    }

private:
    std::function<bool()> isCancelled_;
    std::function<void(double)> onProgress_;
};

/// std::sort that can be cancelled; the range's content is unspecified if it is.
template <class Range, class Less>
void cancellableSort(Range& range, Less less, const Monitor& monitor) {
    std::size_t comparisons = 0;
    std::sort(range.begin(), range.end(), [&](const auto& a, const auto& b) {
        monitor.checkpoint(++comparisons);
        return less(a, b);
    });
}

} // namespace voronoi
