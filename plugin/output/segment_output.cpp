#include "output/segment_output.h"

#include "host/compat.h"
#include "output/hotspot_output.h"
#include "output/presentation.h"
#include "style/map_style.h"

namespace voronoi {
namespace {

constexpr std::size_t sampledSegments = 200000;

struct LengthUnit {
    QString option;
    LegendUnit inLegend;
    double metres;
};

std::array<LengthUnit, 3> lengthUnits() {
    return {{{Text::tr("Events per km"), {Text::tr("per km"), Text::tr("per %1 km")}, 1000},
             {Text::tr("Events per metre"), {Text::tr("per m"), Text::tr("per %1 m")}, 1},
             {Text::tr("Events per mile"), {Text::tr("per mile"), Text::tr("per %1 miles")}, 1609.344}}};
}

/// Whether the call uses nothing that came after release 1.0.0.
bool suitsFirstRelease(const Arguments& arguments) {
    return arguments.text("GROUP_BY").trimmed().isEmpty() && !arguments.isGiven("OUTPUT_HOTSPOTS") &&
           !(arguments.isDeclared("SMOOTHING") && arguments.choice("SMOOTHING") != 0);
}

} // namespace

void SegmentOutput::declareUnits(Signature& signature) {
    QStringList options;
    for (const LengthUnit& unit : lengthUnits())
        options.push_back(unit.option);
    signature.choice({"UNITS", Text::tr("Units"), Text::tr("The units of the field \"intensity\".")},
                     options);
}

void SegmentOutput::declareOutput(Signature& signature) {
    signature.vectorOutput({"OUTPUT", Text::tr("Intensity"),
                            Text::tr("Line segments with their rate (intensity), their expected and observed "
                                     "numbers of events, and the attributes of the line they came from.")},
                           LayerKind::Lines, Need::Required);
}

SegmentOutput::SegmentOutput(const Arguments& arguments)
    : output_(arguments, "OUTPUT", VectorSchema::Shape::Line), units_(arguments.choice("UNITS")),
      keepsFirstLayout_(suitsFirstRelease(arguments)) {}

double SegmentOutput::rateLength() const {
    return lengthUnits().at(units_).metres;
}

VectorSchema SegmentOutput::schemaOf(const Estimate& estimate, const Log& log) const {
    VectorSchema schema = schemaFrom(estimate.lines, VectorSchema::Shape::Line);
    schema.numberFields = QStringList{"length_m", "intensity", "expected"};
    schema.groupField = groupFieldOf(estimate.groups);
    (keepsFirstLayout_ ? schema.lateFields : schema.numberFields) << "observed";
    if (const QString last = schema.fields().names().back(); keepsFirstLayout_ && last != "observed")
        log.warn(
            Text::tr("The network's own field \"observed\" keeps its name, so the count of events on each "
                     "segment is in \"%1\".")
                .arg(last));
    return schema;
}

QVariantMap SegmentOutput::write(const Estimate& estimate, const Titles& titles,
                                 QgsProcessingContext& context, const Log& log) const {
    const LengthUnit unit = lengthUnits().at(units_);
    const std::size_t count = estimate.segments.size();
    const std::size_t rows = count * estimate.maps.size();
    const std::size_t stride = (rows / sampledSegments) | 1U;
    std::vector<IntensitySample> samples;
    bool hasZeros = false;
    double total = 0;
    const auto intensityOf = [&](std::size_t index) {
        return estimate.maps[index / count].expected[index % count] /
               estimate.segments[index % count].length * unit.metres;
    };
    for (std::size_t index = 0; index < rows; ++index) {
        const double intensity = intensityOf(index);
        if (!std::isfinite(intensity))
            throw Error(Problem::ValueOverflow);
        if (index % stride == 0)
            samples.push_back({intensity, estimate.segments[index % count].length});
        hasZeros = hasZeros || intensity == 0;
        total += estimate.maps[index / count].expected[index % count];
    }

    const LineTable& table = estimate.lines;
    const auto makeRow = [&](std::size_t index, VectorRow& row, QgsGeometry& geometry) {
        const Map& map = estimate.maps[index / count];
        const OutputSegment& segment = estimate.segments[index % count];
        row.numbers = {segment.length, intensityOf(index), map.expected[index % count],
                       map.observed[index % count]};
        row.group = estimate.groups.value(index / count);
        row.record = &table.records[recordOf(segment, table)];
        geometry = geometryOf(segment, table);
    };
    const QString written = output_.write(schemaOf(estimate, log), rows, makeRow, context, log,
                                          log.begin(Text::tr("Writing the segments"), 0.75, 0.99));

    const std::vector<MapClass> classes = classify(std::move(samples), featureClasses, unit.inLegend);
    const auto styleOfGroup = [&](std::size_t group) {
        return lineStyle(classes, hasZeros, estimate.groups.filter(group));
    };
    present(output_.destination(), written, titles.map(unit.inLegend.plain), styleOfGroup(0), context, log,
            titles.arrangement(Arrangement::Level::Map, estimate.groups, table.crs, styleOfGroup));
    log.info(Text::tr("The estimate adds up to %1.").arg(formatNumber(total, 7)));
    return {{"OUTPUT", written}, {"TOTAL", total}};
}

} // namespace voronoi
