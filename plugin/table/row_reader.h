#pragma once

#include "host/text.h"

#include <QFile>
#include <QStringList>

#include <memory>

class QTextDecoder;

namespace voronoi {

/// Splits a text file into rows of cells, whatever its line endings. A quotation mark is special only at the
/// start of a cell. The text is UTF-16 if it starts that way; otherwise each line is UTF-8 if it can be, and
/// Windows-1252 if not.
class RowReader {
public:
    enum class Row { Read, UnclosedQuote, NoMore };

    RowReader(const QString& path, QChar separator);
    ~RowReader();

    /// Passes over blank lines. Throws a UserError if the file cannot be read.
    Row next(QStringList& cells);

    /// Where the latest row starts, from 1.
    int line() const { return firstLine_; }
    /// False if the file ends without one after the latest row.
    bool hasLineEnding() const { return hasLineEnding_; }
    double shareRead() const { return static_cast<double>(file_.pos()) / static_cast<double>(file_.size()); }

private:
    bool refill();
    bool nextLine(QString& line);
    /// False if a quoted cell from an earlier line closes in the middle of a cell.
    bool split(const QString& line, QStringList& cells, bool& isQuoted) const;

    QFile file_;
    QChar separator_;
    /// For UTF-16. Without it, `chunk_` holds one character for each byte.
    std::unique_ptr<QTextDecoder> decoder_;
    QString chunk_;
    int position_ = 0;
    int lines_ = 0;
    int firstLine_ = 0;
    bool isAfterReturn_ = false;
    bool hasLineEnding_ = true;
};

/// Whether these first bytes of a file are neither UTF-8 nor UTF-16.
bool isLegacyText(const QByteArray& start);

} // namespace voronoi
