#include "input/event_table.h"

#include "host/compat.h"
#include "input/weight_reader.h"
#include "table/number_text.h"
#include "table/table_layout.h"

#include <qgspoint.h>

#include <numeric>

namespace voronoi {
namespace {

/// Throws a UserError that names the cause if the table has no recognisable coordinates.
TableLayout findTableLayout(const Layer& table) {
    std::optional<TableLayout> layout = layoutOf(table.fields().names());
    std::size_t rows = 0;
    const auto tryAsHeader = [&](const QgsFeature& row) {
        QStringList cells;
        for (const QVariant& cell : row.attributes())
            cells.push_back(cell.toString());
        layout = layoutOf(cells, ++rows);
        return !layout && rows < TableLayout::deepestHeader;
    };
    if (!layout)
        table.read(std::nullopt, tryAsHeader, {});
    if (layout)
        return *layout;

    throw UserError(Text::tr("The table %1 has no geometry, and no columns called longitude (or lon, "
                             "lng, long) and latitude (or lat). Its columns are: %2. Run \"Create points "
                             "layer from table\" to say which hold the coordinates, and in which CRS.")
                        .arg(table.title(), table.fields().names().join(", ")));
}

class EventReader {
public:
    EventReader(const Layer& layer, const QString& weightField,
                const std::optional<EventExpression>& expression, Origins origins)
        : layer_(layer), table_(layer.hasGeometry() ? std::nullopt : std::optional(findTableLayout(layer))),
          weights_(layer, table_ ? table_->columns : layer.fields().names(), weightField), origins_(origins),
          record_(layer) {
        if (expression)
            categories_.emplace(*expression, layer, table_ ? table_->columns : layer.fields().names());
    }

    EventTable read(const Log& log, const Monitor& monitor) {
        events_.crs = table_ ? Crs::wgs84() : layer_.crs();
        if (table_)
            log.info(Text::tr("The table %1 has no geometry. Its columns \"%2\" and "
                              "\"%3\" are read as WGS 84 longitude and latitude.")
                         .arg(layer_.title(), table_->columns[table_->longitude],
                              table_->columns[table_->latitude]));
        std::size_t rows = 0;
        const auto take = [&](const QgsFeature& feature) {
            if (!table_ || ++rows > table_->rowsAboveData)
                add(feature);
            return true;
        };
        const std::size_t features = layer_.read(wantedAttributes(), take, monitor);

        if (unreadable_ > 0)
            log.warn(Text::tr("Rows whose coordinates are not numbers: %1. "
                              "The first is %2. Write them as decimal degrees.")
                         .arg(formatCount(unreadable_), firstUnreadable_));
        if (events_.points.empty())
            throw layer_.lacks(Text::tr("points"), features,
                               events_.skipped.lines().join(' ') + ' ' + remedy());
        events_.fields = record_.finish(log);
        if (categories_)
            events_.categories = categories_->values();
        return std::move(events_);
    }

private:
    QString remedy() const {
        if (events_.skipped.count(Skip::NoWeight) > 0)
            return Text::tr("Fill in the weights, or choose another weight field or none.");
        if (events_.skipped.count(Skip::NotAPoint) > 0)
            return Text::tr("Events must be points; \"Centroids\" makes them from lines or polygons.");
        return table_ ? Text::tr("Write the coordinates as plain decimal degrees, such as -73.95.")
                      : Text::tr("Give the features their locations first.");
    }

    std::optional<QList<int>> wantedAttributes() const {
        const std::optional<QList<int>> forExpression =
            categories_ ? categories_->attributes() : QList<int>();
        if (origins_ == Origins::Keep || !forExpression)
            return std::nullopt;
        QList<int> columns = *forExpression;
        columns << weights_.column();
        if (table_)
            columns << table_->longitude << table_->latitude;
        columns.removeAll(-1);
        return columns;
    }

    void add(const QgsFeature& feature) {
        locations_.clear();
        const bool hasOtherParts = table_ ? findInRow(feature) : findInGeometry(feature);
        const std::size_t unusable = std::erase_if(locations_, [](Point point) { return !isUsable(point); });
        if (locations_.empty()) {
            events_.skipped.add(hasOtherParts ? Skip::NotAPoint : Skip::NoLocation);
            return;
        }
        events_.skipped.add(Skip::NoLocation, unusable);
        const std::optional<double> weight = weights_.weightOf(feature);
        if (!weight) {
            events_.skipped.add(Skip::NoWeight, locations_.size());
            return;
        }
        if (categories_)
            events_.members.insert(events_.members.end(), locations_.size(),
                                   {categories_->categoryOf(feature, locations_.front()), *weight});
        const Record record = origins_ == Origins::Keep ? record_(feature) : Record();
        for (const Point location : locations_) {
            events_.points.push_back({location, *weight});
            if (origins_ == Origins::Keep)
                events_.origins.push_back({location, record});
        }
    }

    /// These two fill `locations_`, and say whether the feature has parts that are not points.
    bool findInGeometry(const QgsFeature& feature) {
        bool hasOtherParts = false;
        forEachPart(feature, [&](const QgsAbstractGeometry& part) {
            if (const auto* point = qgsgeometry_cast<const QgsPoint*>(&part))
                locations_.push_back({point->x(), point->y()});
            else
                hasOtherParts = true;
        });
        return hasOtherParts;
    }

    bool findInRow(const QgsFeature& row) {
        const NumberText longitude(row.attribute(table_->longitude));
        const NumberText latitude(row.attribute(table_->latitude));
        if (longitude.hasDecimalComma() || latitude.hasDecimalComma())
            weights_.expectDecimalCommas();
        if (longitude.hasValue() && latitude.hasValue())
            locations_.push_back({longitude.value, latitude.value});
        else if ((longitude.form == NumberText::Form::Unreadable ||
                  latitude.form == NumberText::Form::Unreadable) &&
                 unreadable_++ == 0)
            firstUnreadable_ =
                Text::tr("feature %1, with \"%2\" and \"%3\"")
                    .arg(QString::number(row.id()), row.attribute(table_->longitude).toString(),
                         row.attribute(table_->latitude).toString());
        return false;
    }

    const Layer& layer_;
    std::optional<TableLayout> table_;
    WeightReader weights_;
    std::optional<CategoryReader> categories_;
    Origins origins_;
    Recorder record_;
    EventTable events_;
    std::vector<Point> locations_;
    std::size_t unreadable_ = 0;
    QString firstUnreadable_;
};

} // namespace

std::size_t SkipTally::total() const {
    return std::accumulate(counts_.begin(), counts_.end(), std::size_t{0});
}

QStringList SkipTally::lines() const {
    const std::array<QString, 7> reasons{
        Text::tr("Skipped for a missing or unusable location: %1."),
        Text::tr("Skipped because they are not points: %1."),
        Text::tr("Skipped for an empty weight: %1."),
        Text::tr("Skipped for coordinates that are impossible in the layer's CRS: %1."),
        Text::tr("Skipped at longitude/latitude 0,0, far from all "
                 "other events, which marks a missing location: %1."),
        Text::tr("Skipped outside the study area or extent: %1."),
        Text::tr("Skipped farther from the network than the snapping distance: %1."),
    };
    QStringList result;
    for (std::size_t reason = 0; reason < counts_.size(); ++reason)
        if (counts_[reason] > 0)
            result.push_back(reasons[reason].arg(formatCount(counts_[reason])));
    return result;
}

void EventTable::skip(Skip reason, const std::function<bool(std::size_t)>& isUnwanted) {
    std::size_t kept = 0;
    for (std::size_t index = 0; index < points.size(); ++index) {
        if (isUnwanted(index))
            continue;
        points[kept] = points[index];
        if (!origins.empty())
            std::swap(origins[kept], origins[index]);
        if (!members.empty())
            members[kept] = members[index];
        ++kept;
    }
    skipped.add(reason, points.size() - kept);
    points.resize(kept);
    origins.resize(std::min(origins.size(), kept));
    members.resize(std::min(members.size(), kept));
}

void EventTable::convert(const Conversion& conversion, Skip reason, const Monitor& monitor) {
    conversion.apply(points, monitor);
    skip(reason, [&](std::size_t event) { return !isUsable(points[event].location); });
}

EventTable readEvents(const Layer& layer, const QString& weightField,
                      const std::optional<EventExpression>& expression, Origins origins, const Log& log,
                      const Monitor& monitor) {
    layer.logGuesses(log);
    return EventReader(layer, weightField, expression, origins).read(log, monitor);
}

} // namespace voronoi
