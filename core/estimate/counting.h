#pragma once

#include "estimate/space.h"

namespace voronoi {

/// Weighs a cell by all the events that lie in it, instead of by the one that was kept.
///
/// Every thinning then holds the whole weight, however few events it keeps, and far fewer thinnings are
/// needed.
class Counter {
public:
    /// `events` has one event for each of its sites. With a `stride` above 1, a thinning counts only one
    /// event in that many, at that many times its weight; a round of `stride` thinnings counts each once.
    Counter(const Space& space, const Events& events, std::uint32_t stride);

    /// Keeps one more site on each component where the thinning has none, so that every event is in a cell.
    void complete(std::uint32_t step, Thinning& thinning) const;
    /// Replaces the thinning's masses.
    void count(std::uint32_t step, Cells& cells, Thinning& thinning, const Monitor& monitor) const;

private:
    const Space& space_;
    const Events& events_;
    std::uint32_t stride_;
    /// The sites on each component.
    std::vector<std::vector<std::uint32_t>> members_;
};

} // namespace voronoi
