#include "table/number_text.h"

#include <QRegularExpression>

#include <cmath>

namespace voronoi {
namespace {

using Form = NumberText::Form;

/// Rewrites `text` with a decimal point and nothing between thousands, if it is in a known form.
Form normalise(QString& text) {
    static const QRegularExpression threeDigits(R"(^[-+]?[1-9]\d{0,2}([.,])\d{3}$)");
    static const QRegularExpression grouped(
        R"(^[-+]?[1-9]\d{0,2}([ '\x{2019}.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$)");
    text.replace(QChar(0x2212), '-');
    // East Asian keyboards type full-width digits and marks.
    for (QChar& character : text)
        if (character.unicode() > 0xFF00 && character.unicode() < 0xFF5F)
            character = QChar(character.unicode() - 0xFEE0);
    if (const auto match = threeDigits.match(text); match.hasMatch()) {
        text.replace(',', '.');
        return match.captured(1) == "," ? Form::CommaBeforeThreeDigits : Form::PointBeforeThreeDigits;
    }
    if (const auto match = grouped.match(text); match.hasMatch())
        text.remove(match.captured(1));
    const Form form = text.contains(',') ? Form::DecimalComma : Form::Clear;
    text.replace(',', '.');
    return form;
}

} // namespace

NumberText::NumberText(const QVariant& field) {
    bool isNumber = false;
    const bool isText = field.userType() == QMetaType::QString;
    QString text = isText ? field.toString().simplified() : QString();
    if (field.isNull() || (isText && text.isEmpty())) {
        form = Form::Empty;
    } else if (!isText) {
        value = field.toDouble(&isNumber);
        form = Form::Clear;
    } else {
        // Most text is plain already, and the patterns are slow.
        value = text.toDouble(&isNumber);
        const bool mayBeGrouped = text.size() > 4 && text[text.size() - 4] == '.';
        form = isNumber && !mayBeGrouped ? Form::Clear : normalise(text);
        if (!isNumber)
            value = text.toDouble(&isNumber);
    }
    if (form != Form::Empty && !(isNumber && std::isfinite(value)))
        form = Form::Unreadable;
}

} // namespace voronoi
