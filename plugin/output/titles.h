#pragma once

#include "input/grouping.h"
#include "style/arrangement.h"

namespace voronoi {

/// What the results of one run are called, and what ties them together in the Layers panel.
class Titles {
public:
    /// Make it on the thread that owns the layers.
    Titles(const Arguments& arguments, const EventSource& source);

    /// The events, with their weight and the feature that a run iterates over: "crashes weighted by injured".
    const QString& subject() const { return subject_; }
    /// `unit` is such as "per km²".
    QString map(const QString& unit) const;

    /// For a single result.
    Arrangement arrangement(Arrangement::Level level) const { return {run_, level}; }
    /// With a step in the style `styleOf(group)` for each group, if they are a series.
    Arrangement arrangement(Arrangement::Level level, const Groups& groups, const Crs& crs,
                            const std::function<QString(std::size_t)>& styleOf) const;

private:
    QString subject_;
    QString grouping_;
    QString run_;
};

} // namespace voronoi
