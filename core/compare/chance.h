#pragma once

#include "compare/dice.h"
#include "estimate/events.h"

#include <functional>
#include <span>

namespace voronoi {

/// One reading of "the same risk everywhere": what it makes of the data, and how to simulate it. A tile's
/// excess is its events less those expected at the overall rate, in units of about one event.
///
/// The functions below take events whose `site` is a tile, in a canonical order, with weights above 0.
struct Chance {
    std::vector<double> observedExcess;
    /// Of each tile's excess, were the tiles independent. This and `jump` only put places on a common
    /// footing: the test is exact whatever they are.
    std::vector<double> variances;
    /// The third moment of an excess over its variance.
    double jump = 1;
    /// Fills in one simulated excess for each tile. May be called from several threads at once.
    std::function<void(Dice&, std::span<double>)> simulate;
};

/// Each event, with its weight, falls on a tile independently and in proportion to the exposure.
Chance drawnFromExposure(const Events& events, const std::vector<double>& exposure);

/// The labels "event" and "baseline" are dealt out afresh among the pooled points, and take their weights
/// along. This is exact if weights differ between the two kinds of point, but not between places.
Chance labelsShuffledWithWeights(const Events& events, const Events& controls, std::size_t tiles);

/// The labels are dealt out afresh, and the weights stay where they are. This is exact if weights differ
/// between places, but not between the two kinds of point.
Chance labelsShuffledAlone(const Events& events, const Events& controls, std::size_t tiles);

} // namespace voronoi
