#pragma once

#include "host/signature.h"
#include "input/line_table.h"
#include "network/segmentation.h"
#include "output/vector_output.h"

namespace voronoi {

/// The parameters and the writing of an estimate along line segments.
class SegmentOutput {
public:
    static void declareUnits(Signature& signature);
    static void declareOutput(Signature& signature);

    SegmentOutput(const Arguments& arguments, const std::vector<Storage>& inputs);

    struct Estimate {
        const std::vector<OutputSegment>& segments;
        /// One for each segment.
        std::vector<double> expected;
        const LineTable& lines;
        QString eventsName;
    };
    /// Returns the outputs OUTPUT and TOTAL.
    QVariantMap write(const Estimate& estimate, QgsProcessingContext& context, const Log& log) const;

private:
    VectorOutput output_;
    std::size_t units_;
};

} // namespace voronoi
