#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <queue>
#include <vector>

namespace voronoi {

/// A monotone queue that hands out vertices in bands of distance, unsorted within a band. A search that
/// revisits a vertex whenever its distance improves is still exact, and with bands about one edge wide it
/// seldom has to. The next 64 bands are plain lists; the rare entry beyond them waits in a heap.
class BucketQueue {
public:
    explicit BucketQueue(double bandWidth) : bandsPerMetre_(1 / bandWidth) {}

    void push(std::uint32_t vertex, double distance) {
        const auto band = static_cast<std::int64_t>(std::min(distance * bandsPerMetre_, 0x1p62));
        if (band < current_ + ringSize) [[likely]]
            pushToRing(vertex, std::max(band, current_));
        else
            distant_.emplace(band, vertex);
    }

    /// Swaps the nearest band's vertices into `batch`. False, and ready for a new search, once empty.
    bool takeBatch(std::vector<std::uint32_t>& batch) {
        if (occupied_ == 0 && distant_.empty()) {
            current_ = 0;
            return false;
        }
        if (occupied_ == 0)
            current_ = distant_.top().first;
        else
            current_ += std::countr_zero(std::rotr(occupied_, static_cast<int>(slotOf(current_))));
        for (; !distant_.empty() && distant_.top().first < current_ + ringSize; distant_.pop())
            pushToRing(distant_.top().second, distant_.top().first);

        batch.clear();
        batch.swap(ring_[slotOf(current_)]);
        occupied_ &= ~(std::uint64_t{1} << slotOf(current_));
        return true;
    }

private:
    static constexpr std::int64_t ringSize = 64;
    using Entry = std::pair<std::int64_t, std::uint32_t>;

    static std::size_t slotOf(std::int64_t band) { return static_cast<std::size_t>(band) % ringSize; }

    void pushToRing(std::uint32_t vertex, std::int64_t band) {
        ring_[slotOf(band)].push_back(vertex);
        occupied_ |= std::uint64_t{1} << slotOf(band);
    }

    double bandsPerMetre_;
    std::int64_t current_ = 0;
    std::uint64_t occupied_ = 0;
    std::array<std::vector<std::uint32_t>, ringSize> ring_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> distant_;
};

} // namespace voronoi
