#include "input/event_expression.h"

#include "host/compat.h"

#include <qgsexpression.h>
#include <qgsexpressioncontext.h>
#include <qgsexpressioncontextutils.h>

#include <QDateTime>

namespace voronoi {
namespace {

int columnCalled(const QString& name, const QStringList& columns) {
    auto found = static_cast<int>(columns.indexOf(name));
    for (int column = 0; column < columns.size() && found < 0; ++column)
        if (columns[column].trimmed().compare(name.trimmed(), Qt::CaseInsensitive) == 0)
            found = column;
    return found;
}

} // namespace

EventExpression::EventExpression(const Arguments& arguments, const QString& parameter)
    : text(arguments.text(parameter)), title(arguments.title(parameter)) {
    const auto scopes = std::make_shared<QgsExpressionContext>(arguments.context().expressionContext());
    if (scopes->scopeCount() == 0)
        *scopes << QgsExpressionContextUtils::globalScope()
                << QgsExpressionContextUtils::projectScope(arguments.context().project());
    context = scopes;
}

CategoryReader::CategoryReader(const EventExpression& given, const Layer& layer, const QStringList& columns)
    : given_(given), layer_(layer), column_(columnCalled(given.text, columns)) {
    if (column_ >= 0)
        attributes_ = QList<int>{column_};
    else
        prepare(columns);
}

CategoryReader::~CategoryReader() = default;

void CategoryReader::prepare(const QStringList& columns) {
    expression_ = std::make_unique<QgsExpression>(given_.text);
    if (expression_->hasParserError())
        throw UserError(Text::tr("%1 is neither a field nor a valid expression: %2 (%3). Correct it, or "
                                 "choose one of the fields: %4.")
                            .arg(given_.title, given_.text, expression_->parserErrorString().simplified(),
                                 columns.join(", ")));

    // A table with a title has its columns' names in a later row than QGIS thinks.
    QgsFields fields;
    for (int column = 0; column < columns.size(); ++column) {
        QgsField field = layer_.fields().at(column);
        field.setName(columns[column]);
        if (!fields.append(field))
            fields.append(QgsField(QString("column %1").arg(column + 1), compat::textField));
    }
    QSet<QString> names = expression_->referencedColumns();
    const bool needsAll = names.remove(QgsFeatureRequest::ALL_ATTRIBUTES);
    QList<int> needed;
    for (const QString& name : names) {
        needed << fields.lookupField(name);
        if (needed.back() < 0)
            throw UserError(Text::tr("%1 names the field \"%2\", which the layer %3 does not have. Choose "
                                     "one of: %4. Text goes in single quotes.")
                                .arg(given_.title, name, layer_.title(), columns.join(", ")));
    }
    if (!needsAll)
        attributes_ = needed;

    needsLocation_ = !layer_.hasGeometry() && expression_->needsGeometry();
    context_ = std::make_unique<QgsExpressionContext>(*given_.context);
    context_->appendScope(new QgsExpressionContextScope());
    context_->setFields(fields);
    expression_->prepare(context_.get());
}

QVariant CategoryReader::evaluate(const QgsFeature& feature, Point location) {
    QgsFeature row = feature;
    if (needsLocation_)
        row.setGeometry(QgsGeometry::fromPointXY({location.x, location.y}));
    // An empty cell is a missing value, which functions pass on; empty text would make them fail.
    if (!layer_.hasGeometry() && attributes_)
        for (const int column : *attributes_)
            if (feature.attribute(column).toString().isEmpty())
                row.setAttribute(column, QVariant());
    context_->setFeature(row);
    QVariant value = expression_->evaluate(context_.get());
    if (expression_->hasEvalError())
        throw UserError(Text::tr("%1 cannot be evaluated for feature %2 of %3: %4. Correct the value or the "
                                 "expression; to_date(\"field\", 'MM/dd/yyyy') reads a date from text.")
                            .arg(given_.title, QString::number(feature.id()), layer_.title(),
                                 expression_->evalErrorString().simplified()));
    return value;
}

std::uint32_t CategoryReader::categoryOf(const QgsFeature& feature, Point location) {
    const QVariant value = expression_ ? evaluate(feature, location) : feature.attribute(column_);
    if (!value.isNull() && !value.canConvert<QString>())
        throw UserError(Text::tr("%1 gives a list, a geometry or the like for feature %2 of %3. It must give "
                                 "a number, a text or a date.")
                            .arg(given_.title, QString::number(feature.id()), layer_.title()));
    const QString key = categoryText(value);
    auto known = categories_.find(key);
    if (known == categories_.end()) {
        known = categories_.insert(key, static_cast<std::uint32_t>(values_.size()));
        values_.push_back(key.isEmpty() ? QVariant() : value);
    }
    return *known;
}

QString categoryText(const QVariant& value) {
    if (value.isNull())
        return {};
    if (value.userType() == QMetaType::Double)
        return std::isnan(value.toDouble()) ? QString() : QString::number(value.toDouble() + 0.0, 'g', 15);
    if (value.userType() == QMetaType::QDateTime)
        return value.toDateTime().toString(Qt::ISODate);
    if (value.userType() == QMetaType::QTime)
        return value.toTime().toString(Qt::ISODate);
    return value.toString().trimmed();
}

} // namespace voronoi
