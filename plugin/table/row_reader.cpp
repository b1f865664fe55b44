#include "table/row_reader.h"

#include <QTextCodec>

#include <utility>

namespace voronoi {
namespace {

constexpr qint64 chunkBytes = 1 << 16;

const QTextCodec* wideCodecFor(const QByteArray& start) {
    if (const QTextCodec* marked = QTextCodec::codecForUtfText(start, nullptr))
        return marked->name() == "UTF-8" ? nullptr : marked;
    const auto zero = start.indexOf('\0');
    return zero == 0 || zero == 1 ? QTextCodec::codecForName(zero == 0 ? "UTF-16BE" : "UTF-16LE") : nullptr;
}

bool isUtf8(const QByteArray& bytes) {
    static const QTextCodec* const utf8 = QTextCodec::codecForName("UTF-8");
    QTextCodec::ConverterState state;
    utf8->toUnicode(bytes.constData(), static_cast<int>(bytes.size()), &state);
    return state.invalidChars == 0;
}

QString decoded(const QString& bytesOfLine) {
    static const QTextCodec* const legacy = QTextCodec::codecForName("windows-1252");
    if (std::ranges::all_of(bytesOfLine, [](QChar byte) { return byte.unicode() < 128; }))
        return bytesOfLine;
    const QByteArray bytes = bytesOfLine.toLatin1();
    // The line ending shows up an accented last letter as an unfinished sequence.
    return isUtf8(bytes + '\n') ? QString::fromUtf8(bytes) : legacy->toUnicode(bytes);
}

} // namespace

bool isLegacyText(const QByteArray& start) {
    return wideCodecFor(start) == nullptr && !isUtf8(start);
}

RowReader::RowReader(const QString& path, QChar separator) : file_(path), separator_(separator) {
    if (!file_.open(QIODevice::ReadOnly))
        return;
    if (const QTextCodec* wide = wideCodecFor(file_.peek(4)))
        decoder_.reset(wide->makeDecoder());
    else if (file_.peek(3) == "\xEF\xBB\xBF")
        file_.seek(3);
}

RowReader::~RowReader() = default;

bool RowReader::refill() {
    while (position_ == chunk_.size()) {
        const QByteArray bytes = file_.read(chunkBytes);
        if (file_.error() != QFile::NoError)
            throw UserError(Text::tr("The table \"%1\" could not be read (%2). Check the file and its drive.")
                                .arg(file_.fileName(), file_.errorString()));
        if (bytes.isEmpty())
            return false;
        chunk_ = decoder_ ? decoder_->toUnicode(bytes)
                          : QString::fromLatin1(bytes.constData(), static_cast<int>(bytes.size()));
        position_ = 0;
    }
    return true;
}

bool RowReader::nextLine(QString& line) {
    line.clear();
    hasLineEnding_ = false;
    while (!hasLineEnding_ && refill()) {
        if (std::exchange(isAfterReturn_, false) && chunk_.at(position_) == '\n') {
            ++position_;
            continue;
        }
        const QChar* first = chunk_.constData() + position_;
        const QChar* end = std::find_if(first, chunk_.cend(), [](QChar c) { return c == '\n' || c == '\r'; });
        line.append(first, static_cast<int>(end - first));
        hasLineEnding_ = end != chunk_.cend();
        isAfterReturn_ = hasLineEnding_ && *end == '\r';
        position_ += static_cast<int>(end - first) + (hasLineEnding_ ? 1 : 0);
    }
    ++lines_;
    if (!decoder_)
        line = decoded(line);
    return hasLineEnding_ || !line.isEmpty();
}

bool RowReader::split(const QString& line, QStringList& cells, bool& isQuoted) const {
    bool isCarriedOver = isQuoted;
    for (int at = 0; at < line.size(); ++at) {
        const QChar character = line.at(at);
        const QChar following = at + 1 < line.size() ? line.at(at + 1) : separator_;
        if (isQuoted && character == '"' && following == '"') {
            cells.back() += line.at(++at);
        } else if (isQuoted && character == '"') {
            isQuoted = false;
            // Then this mark opens a cell of a later row, and the first was never closed.
            if (std::exchange(isCarriedOver, false) && following != separator_)
                return false;
        } else if (!isQuoted && character == separator_) {
            cells.push_back({});
        } else if (!isQuoted && character == '"' && cells.back().trimmed().isEmpty()) {
            isQuoted = true;
            cells.back().clear();
        } else {
            cells.back() += character;
        }
    }
    return true;
}

RowReader::Row RowReader::next(QStringList& cells) {
    QString line;
    do {
        if (!nextLine(line))
            return Row::NoMore;
    } while (line.trimmed().isEmpty());
    firstLine_ = lines_;
    cells = QStringList{QString()};
    // No spreadsheet's cell holds this much, and the rest of a large file need not be read to see that.
    constexpr int mostLinesInARow = 10000;
    for (bool isQuoted = false; split(line, cells, isQuoted);) {
        if (!isQuoted)
            return Row::Read;
        if (!nextLine(line) || lines_ - firstLine_ > mostLinesInARow)
            break;
        cells.back() += '\n';
    }
    return Row::UnclosedQuote;
}

} // namespace voronoi
