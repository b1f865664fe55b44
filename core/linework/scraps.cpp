#include "linework/scraps.h"

#include <boost/pending/disjoint_sets.hpp>

namespace voronoi {

std::vector<bool> findScraps(const Linework& linework, const Monitor& monitor) {
    const std::vector<Piece>& pieces = linework.pieces();
    boost::disjoint_sets_with_storage<> components(linework.nodes().size());
    for (std::size_t index = 0; index < pieces.size(); ++index) {
        monitor.checkpoint(index);
        components.union_set(linework.junctionOf(pieces[index].from), linework.junctionOf(pieces[index].to));
    }
    const auto componentOf = [&](const Piece& piece) {
        return components.find_set(linework.junctionOf(piece.from));
    };
    std::vector<double> lengths(linework.nodes().size());
    for (const Piece& piece : pieces)
        lengths[componentOf(piece)] += piece.length;

    const double largest = *std::max_element(lengths.begin(), lengths.end());
    std::vector<bool> scraps(pieces.size());
    for (std::size_t index = 0; index < pieces.size(); ++index)
        scraps[index] = isScrap(lengths[componentOf(pieces[index])], largest);
    return scraps;
}

} // namespace voronoi
