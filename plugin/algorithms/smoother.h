#pragma once

#include "estimate/smoothing.h"
#include "host/algorithm.h"

namespace voronoi {

/// The parameters that the estimators share, and the run of the smoothing loop with its messages.
class Smoother {
public:
    static void declare(Signature& signature);
    static void declareAdvanced(Signature& signature);
    static void declareOutputs(Signature& signature);
    /// The part of the help panel that explains the method.
    static QString help();

    explicit Smoother(const Arguments& arguments);

    const SmoothingOptions& options() const { return options_; }

    /// Returns the number of thinnings done, and adds it to `outputs`. Progress runs from `from` to `to`.
    std::uint32_t run(Surface& surface, QVariantMap& outputs, const Log& log, double from, double to) const;

private:
    void explain(const SmoothingResult& result, const Events& events, const Log& log) const;

    SmoothingOptions options_;
};

} // namespace voronoi
