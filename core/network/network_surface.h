#pragma once

#include "network/network_space.h"
#include "network/segmentation.h"

namespace voronoi {

/// The estimate on a network, over segments of at most `segmentLength`. `space` must outlive it.
class NetworkSurface : public Surface {
public:
    NetworkSurface(const NetworkSpace& space, double segmentLength, const Monitor& monitor = {});

    bool paintsInAnyOrder() const override { return false; }
    void clear(double massBound) override;
    std::unique_ptr<Tessellator> tessellator(unsigned concurrent) override;
    void visitSums(const std::function<void(std::span<const double>)>& visit) const override;

    /// In the order of the source lines.
    const std::vector<OutputSegment>& segments() const { return segments_; }
    /// For each segment, the estimate's integral along it. Throws Problem::ValueOverflow if one is not
    /// finite.
    std::vector<double> expected(std::uint32_t thinnings) const;

private:
    class Painter;

    /// The stretch that an edge and a segment have in common. Stretches lie in the order of the edges.
    struct Stretch {
        std::uint32_t edge;
        std::uint32_t segment;
        /// From the start of the edge.
        double offset;
        double length;
        double mass;
    };

    const NetworkSpace& space_;
    std::vector<OutputSegment> segments_;
    std::vector<Stretch> stretches_;
};

} // namespace voronoi
