#include "output/segment_output.h"

#include "host/compat.h"
#include "output/presentation.h"
#include "output/style.h"

#include <qgslinestring.h>

#include <numeric>

namespace voronoi {
namespace {

constexpr std::size_t sampledSegments = 200000;

struct LengthUnit {
    QString option;
    QString inLegend;
    double metres;
};

std::array<LengthUnit, 3> lengthUnits() {
    return {{{Text::tr("Events per km"), Text::tr("per km"), 1000},
             {Text::tr("Events per metre"), Text::tr("per m"), 1},
             {Text::tr("Events per mile"), Text::tr("per mile"), 1609.344}}};
}

/// The stretch of the source line, with its own vertices, heights and measures.
QgsGeometry geometryOf(const OutputSegment& segment, const LineTable& table) {
    QVector<double> x;
    QVector<double> y;
    QVector<double> z;
    QVector<double> m;
    const auto add = [&](LinePosition position, bool isEnd) {
        const std::uint32_t from = position.vertex + (position.fraction == 1 ? 1 : 0);
        const std::uint32_t to = position.vertex + (position.fraction == 0 ? 0 : 1);
        const Point point = between(table.lines.vertices[from], table.lines.vertices[to], position.fraction);
        if (!x.isEmpty() && point == Point{x.back(), y.back()} && !(isEnd && x.size() == 1))
            return;
        x << point.x;
        y << point.y;
        if (!table.z.empty())
            z << std::lerp(table.z[from], table.z[to], position.fraction);
        if (!table.m.empty())
            m << std::lerp(table.m[from], table.m[to], position.fraction);
    };
    add(segment.start, false);
    for (std::uint32_t vertex = segment.start.vertex + 1; vertex <= segment.end.vertex; ++vertex)
        add({vertex, 0}, false);
    add(segment.end, true);
    return QgsGeometry(std::make_unique<QgsLineString>(x, y, z, m));
}

/// Some of the values for the class breaks, and both extremes, since every feature must fall in a class.
std::vector<IntensitySample> sampleOf(const SegmentOutput::Estimate& estimate,
                                      const std::vector<double>& intensities) {
    const auto [lowest, highest] = std::minmax_element(intensities.begin(), intensities.end());
    std::vector<IntensitySample> samples{{*lowest, 0}, {*highest, 0}};
    for (std::size_t i = 0; i < intensities.size(); i += 1 + intensities.size() / sampledSegments)
        samples.push_back({intensities[i], estimate.segments[i].length});
    return samples;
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
                            Text::tr("Line segments with their rate (intensity), their expected number of "
                                     "events (expected), and the attributes of the line they came from.")},
                           LayerKind::Lines, Need::Required);
}

SegmentOutput::SegmentOutput(const Arguments& arguments, const std::vector<Storage>& inputs)
    : output_(arguments, "OUTPUT", VectorSchema::Shape::Line, inputs), units_(arguments.choice("UNITS")) {}

QVariantMap SegmentOutput::write(const Estimate& estimate, QgsProcessingContext& context,
                                 const Log& log) const {
    const LengthUnit unit = lengthUnits().at(units_);
    std::vector<double> intensities(estimate.segments.size());
    for (std::size_t i = 0; i < intensities.size(); ++i) {
        intensities[i] = estimate.expected[i] / estimate.segments[i].length * unit.metres;
        if (!std::isfinite(intensities[i]))
            throw Error(Problem::ValueOverflow);
    }

    const LineTable& table = estimate.lines;
    const VectorSchema schema{VectorSchema::Shape::Line,
                              !table.z.empty(),
                              !table.m.empty(),
                              table.crs,
                              table.fields,
                              {"length_m", "intensity", "expected"}};
    const auto makeRow = [&](std::size_t index, VectorRow& row, QgsGeometry& geometry) {
        const OutputSegment& segment = estimate.segments[index];
        row.numbers = {segment.length, intensities[index], estimate.expected[index]};
        row.record = &table.records[table.recordOf[table.lines.lineOf(segment.start.vertex)]];
        geometry = geometryOf(segment, table);
    };
    const QString written = output_.write(schema, intensities.size(), makeRow, context, log,
                                          log.begin(Text::tr("Writing the segments"), 0.75, 1));

    present(output_.destination(), written,
            Text::tr("Intensity of %1 (%2)").arg(estimate.eventsName, unit.inLegend),
            lineStyle(sampleOf(estimate, intensities), unit.inLegend), context, log);
    const double total = std::accumulate(estimate.expected.begin(), estimate.expected.end(), 0.0);
    log.info(Text::tr("The estimate adds up to %1.").arg(formatNumber(total, 7)));
    return {{"OUTPUT", written}, {"TOTAL", total}};
}

} // namespace voronoi
