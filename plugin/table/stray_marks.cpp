#include "table/stray_marks.h"

#include "table/row_reader.h"

#include <QRegularExpression>

namespace voronoi {
namespace {

int firstLineWithOddMarks(const QString& path, const Monitor& monitor) {
    LineReader lines(path);
    for (LineReader::Line line; lines.next(line); monitor.checkpoint())
        if (line.text.count('"') % 2 == 1)
            return line.number;
    return 0;
}

QChar commonestSeparator(const QString& header) {
    QChar commonest = ',';
    for (const char separator : {';', '\t', '|'})
        if (header.count(separator) > header.count(commonest))
            commonest = separator;
    return commonest;
}

} // namespace

/// A line is a row if it has all its cells, and a coordinate or a geometry where the first such line has one.
/// The later lines of a real multi-line cell do not.
std::optional<StrayMarks> findStrayMarks(const QString& path, const Monitor& monitor) {
    StrayMarks found{firstLineWithOddMarks(path, monitor)};
    LineReader lines(path);
    LineReader::Line line;
    if (found.line == 0 || !lines.next(line))
        return std::nullopt;
    const QChar separator = commonestSeparator(line.text);
    const auto columns = cellsOfLine(line.text, separator).size();
    const QRegularExpression located(
        R"(^\s*(-?\d+[.,]\d+|-?\d{5,}|(multi)?(point|linestring|polygon)[ zm]*\(.*)\s*$)",
        QRegularExpression::CaseInsensitiveOption);
    for (int column = -1; lines.next(line); monitor.checkpoint()) {
        const QStringList cells = cellsOfLine(line.text, separator);
        if (cells.size() < columns)
            continue;
        column = column < 0 ? static_cast<int>(cells.indexOf(located)) : column;
        found.rows += cells.value(column).contains(located) ? 1 : 0;
    }
    return found;
}

} // namespace voronoi
