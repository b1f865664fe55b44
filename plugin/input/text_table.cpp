#include "input/text_table.h"

#include "input/table_layout.h"

#include <QDir>
#include <QFileInfo>
#include <QTextCodec>

#include <memory>

namespace voronoi {
namespace {

constexpr qint64 chunkBytes = 1 << 16;

QByteArray encodingOf(const QByteArray& start) {
    if (const QTextCodec* marked = QTextCodec::codecForUtfText(start, nullptr))
        return marked->name();
    if (const auto zero = start.indexOf('\0'); zero == 0 || zero == 1)
        return zero == 0 ? "UTF-16BE" : "UTF-16LE";
    QTextCodec::ConverterState state;
    QTextCodec::codecForName("UTF-8")->toUnicode(start.constData(), static_cast<int>(start.size()), &state);
    return state.invalidChars == 0 ? "UTF-8" : "windows-1252";
}

/// A file's lines, however they end.
class LineReader {
public:
    LineReader(const QString& path, const QByteArray& encoding)
        : file_(path), decoder_(QTextCodec::codecForName(encoding)->makeDecoder()) {
        file_.open(QIODevice::ReadOnly);
    }

    bool next(QString& line) {
        line.clear();
        while (refill()) {
            if (std::exchange(afterReturn_, false) && chunk_.at(position_) == '\n') {
                ++position_;
                continue;
            }
            const QChar* first = chunk_.constData() + position_;
            const QChar* end =
                std::find_if(first, chunk_.cend(), [](QChar c) { return c == '\n' || c == '\r'; });
            line.append(first, static_cast<int>(end - first));
            position_ += static_cast<int>(end - first);
            if (end != chunk_.cend()) {
                afterReturn_ = *end == '\r';
                ++position_;
                ++number_;
                return true;
            }
        }
        number_ += line.isEmpty() ? 0 : 1;
        return !line.isEmpty();
    }

    /// Of the latest line, from 1.
    int number() const { return number_; }
    double shareRead() const { return static_cast<double>(file_.pos()) / static_cast<double>(file_.size()); }

private:
    bool refill() {
        while (position_ == chunk_.size()) {
            const QByteArray bytes = file_.read(chunkBytes);
            if (file_.error() != QFile::NoError)
                throw UserError(
                    Text::tr("The table \"%1\" could not be read (%2). Check the file and its drive.")
                        .arg(file_.fileName(), file_.errorString()));
            if (bytes.isEmpty())
                return false;
            chunk_ = decoder_->toUnicode(bytes);
            position_ = 0;
        }
        return true;
    }

    QFile file_;
    std::unique_ptr<QTextDecoder> decoder_;
    QString chunk_;
    int position_ = 0;
    int number_ = 0;
    bool afterReturn_ = false;
};

/// Splits lines into cells. A quotation mark is special only at the start of a cell.
class Splitter {
public:
    enum class Row { Complete, Continues, Broken };

    explicit Splitter(QChar separator) : separator_(separator) {}

    Row add(const QString& line) {
        bool isCarriedOver = isQuoted_;
        if (isQuoted_)
            cells_.back() += '\n';
        else
            cells_ = QStringList{QString()};
        for (int at = 0; at < line.size(); ++at) {
            const QChar character = line.at(at);
            if (isQuoted_ && character == '"' && at + 1 < line.size() && line.at(at + 1) == '"') {
                cells_.back() += line.at(++at);
            } else if (isQuoted_ && character == '"') {
                isQuoted_ = false;
                // Otherwise this mark opens a cell of a later row, and the first was never closed.
                if (std::exchange(isCarriedOver, false) && at + 1 < line.size() &&
                    line.at(at + 1) != separator_)
                    return Row::Broken;
            } else if (!isQuoted_ && character == separator_) {
                cells_.push_back({});
            } else if (!isQuoted_ && character == '"' && cells_.back().trimmed().isEmpty()) {
                isQuoted_ = true;
                cells_.back().clear();
            } else {
                cells_.back() += character;
            }
        }
        return isQuoted_ ? Row::Continues : Row::Complete;
    }

    QStringList& cells() { return cells_; }

private:
    QChar separator_;
    QStringList cells_;
    bool isQuoted_ = false;
};

QStringList distinctNames(const QStringList& header) {
    QStringList names;
    for (const QString& cell : header) {
        const QString wanted =
            cell.trimmed().isEmpty() ? QString("field_%1").arg(names.size() + 1) : cell.trimmed();
        QString name = wanted;
        for (int number = 2; names.contains(name); ++number)
            name = wanted + '_' + QString::number(number);
        names.push_back(name);
    }
    return names;
}

} // namespace

std::optional<TextTable> TextTable::open(const QString& path) {
    const QByteArray start = startOfTextTable(path);
    if (start.isEmpty())
        return std::nullopt;
    TextTable table;
    table.path_ = path;
    table.encoding_ = encodingOf(start);
    LineReader lines(path, table.encoding_);
    for (QString line; lines.number() < TableLayout::deepestHeader && lines.next(line);) {
        for (const char separator : {',', ';', '\t', '|'}) {
            Splitter splitter(separator);
            if (splitter.add(line) != Splitter::Row::Complete || !layoutOf(splitter.cells()))
                continue;
            // Such a file is a layer, with a geometry and a CRS of its own.
            const QFileInfo file(path);
            if (splitter.cells().contains("WKT") && file.dir().exists(file.completeBaseName() + ".prj"))
                return std::nullopt;
            table.separator_ = separator;
            table.headerLine_ = lines.number();
            table.columns_ = distinctNames(splitter.cells());
            return table;
        }
    }
    return std::nullopt;
}

void TextTable::read(const std::function<bool(const QStringList&)>& visit, const Monitor& monitor) const {
    LineReader lines(path_, encoding_);
    Splitter splitter(separator_);
    Splitter::Row row = Splitter::Row::Complete;
    int firstLine = 0;
    for (QString line; row != Splitter::Row::Broken && lines.next(line);) {
        monitor.checkpoint();
        if (lines.number() % 4096 == 0)
            monitor.report(lines.shareRead());
        if (row == Splitter::Row::Complete) {
            firstLine = lines.number();
            if (firstLine <= headerLine_ || line.trimmed().isEmpty())
                continue;
        }
        row = splitter.add(line);
        if (row != Splitter::Row::Complete)
            continue;
        QStringList& cells = splitter.cells();
        while (cells.size() > columns_.size() && cells.back().trimmed().isEmpty())
            cells.pop_back();
        if (cells.size() > columns_.size())
            throw UserError(
                Text::tr("Line %1 of the table \"%2\" has %3 cells, but its header has %4. Put values "
                         "that hold the separator, such as numbers with a decimal comma, between "
                         "quotation marks.")
                    .arg(QString::number(firstLine), path_, QString::number(cells.size()),
                         QString::number(columns_.size())));
        while (cells.size() < columns_.size())
            cells.push_back({});
        if (!visit(cells))
            return;
    }
    if (row != Splitter::Row::Complete)
        throw UserError(
            Text::tr("Line %1 of the table \"%2\" opens a quotation mark that is not closed. Close or "
                     "remove it.")
                .arg(QString::number(firstLine), path_));
}

QByteArray startOfTextTable(const QString& path) {
    QFile file(path);
    const bool isText =
        QStringList{"csv", "tsv", "psv", "txt"}.contains(QFileInfo(file).suffix(), Qt::CaseInsensitive);
    return isText && file.open(QIODevice::ReadOnly) ? file.read(chunkBytes) : QByteArray();
}

} // namespace voronoi
