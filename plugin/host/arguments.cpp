#include "host/arguments.h"

#include "host/compat.h"
#include "host/text.h"

#include <qgsreferencedgeometry.h>

#include <QRegularExpression>

namespace voronoi {
namespace {

bool isBlank(const QVariant& value) {
    return value.isNull() || (value.userType() == QMetaType::QString && value.toString().trimmed().isEmpty());
}

bool isExpression(const QVariant& value) {
    return value.userType() == qMetaTypeId<QgsProperty>();
}

QString describeRange(const QgsProcessingParameterNumber& rule, bool excludesLowest) {
    const QString lowest = formatParameter(rule.minimum());
    const QString highest = formatParameter(rule.maximum());
    if (rule.dataType() == compat::NumberType::Integer)
        return Text::tr("a whole number from %1 to %2").arg(lowest, highest);
    if (rule.maximum() < std::numeric_limits<double>::max())
        return Text::tr("a number above %1 and at most %2").arg(lowest, highest);
    return excludesLowest ? Text::tr("a number above %1").arg(lowest)
                          : Text::tr("a number of %1 or more").arg(lowest);
}

QStringList splitList(const QVariant& value) {
    if (value.userType() != QMetaType::QString && value.canConvert<QStringList>())
        return value.toStringList();
    QString text = value.toString().remove(QRegularExpression(R"([\[\]()])"));
    // Between semicolons, a comma is a decimal mark.
    if (text.contains(';') && !text.contains('.'))
        text.replace(',', '.');
    return text.split(QRegularExpression(R"([,;\s]+)"), Qt::SkipEmptyParts);
}

} // namespace

const QgsProcessingParameterDefinition& Arguments::definition(const QString& name) const {
    return *algorithm_.parameterDefinition(name);
}

QString Arguments::title(const QString& name) const {
    return QString("\"%1\" (%2)").arg(definition(name).description(), name);
}

QVariant Arguments::value(const QString& name) const {
    QVariant given = raw(name);
    if (isExpression(given))
        given = given.value<QgsProperty>().value(context_.expressionContext());
    return isBlank(given) ? definition(name).defaultValue() : given;
}

bool Arguments::areAcceptedBy(const QgsProcessingAlgorithm& algorithm) const {
    const auto isAccepted = [&](const QgsProcessingParameterDefinition* parameter) {
        return vouchedFor_.contains(parameter->name()) ||
               parameter->checkValueIsAcceptable(raw(parameter->name()), &context_);
    };
    return !vouchedFor_.isEmpty() && std::ranges::all_of(algorithm.parameterDefinitions(), isAccepted);
}

bool Arguments::isGiven(const QString& name) const {
    return value(name).isValid();
}

void Arguments::checkPlainValues() const {
    for (const QgsProcessingParameterDefinition* parameter : algorithm_.parameterDefinitions()) {
        if (isExpression(raw(parameter->name())))
            continue;
        if (parameter->type() == QgsProcessingParameterNumber::typeName())
            optionalNumber(parameter->name());
        else if (parameter->type() == QgsProcessingParameterEnum::typeName())
            choice(parameter->name());
    }
}

std::optional<double> Arguments::optionalNumber(const QString& name) const {
    const QVariant given = value(name);
    if (!given.isValid())
        return std::nullopt;
    const auto& rule = dynamic_cast<const QgsProcessingParameterNumber&>(definition(name));
    const bool excludesLowest = rule.metadata().value("excludes_lowest").toBool();
    bool isNumber = false;
    const double number = given.toDouble(&isNumber);
    if (isNumber && number >= rule.minimum() && number <= rule.maximum() &&
        !(excludesLowest && number == rule.minimum()) &&
        (rule.dataType() != compat::NumberType::Integer || number == std::floor(number)))
        return number;
    const QString remedy = rule.defaultValue().isValid()
                               ? Text::tr("The default is %1.").arg(rule.defaultValue().toString())
                               : Text::tr("It may also be left empty.");
    throw UserError(Text::tr("%1 must be %2, not \"%3\". %4")
                        .arg(title(name), describeRange(rule, excludesLowest), given.toString(), remedy));
}

std::size_t Arguments::choice(const QString& name) const {
    QStringList options = dynamic_cast<const QgsProcessingParameterEnum&>(definition(name)).options();
    bool isNumber = false;
    const double index = value(name).toDouble(&isNumber);
    if (isNumber && index >= 0 && index < options.size() && index == std::floor(index))
        return static_cast<std::size_t>(index);
    for (int option = 0; option < options.size(); ++option)
        options[option] = QString("%1 (%2)").arg(QString::number(option), options[option]);
    throw UserError(Text::tr("%1 must be one of %2, not \"%3\".")
                        .arg(title(name), options.join(", "), value(name).toString()));
}

QString Arguments::text(const QString& name) const {
    return value(name).toString();
}

std::vector<double> Arguments::probabilities(const QString& name, std::size_t most) const {
    const QStringList items = splitList(value(name));
    if (static_cast<std::size_t>(items.size()) > most)
        throw UserError(
            Text::tr("%1 lists %2 values, and the limit is %3. About ten are usually enough.")
                .arg(title(name), formatCount(static_cast<std::size_t>(items.size())), formatCount(most)));
    const auto unusable = [&](const QString& item) {
        return UserError(
            Text::tr("%1 must list numbers above 0 and at most 1, such as 0.1,0.2,0.3, but it holds \"%2\".")
                .arg(title(name), item));
    };
    if (items.isEmpty() && isGiven(name))
        throw unusable(text(name));
    std::vector<double> result;
    for (const QString& item : items) {
        result.push_back(item.toDouble());
        if (!(result.back() > 0 && result.back() <= 1))
            throw unusable(item);
    }
    return result;
}

std::optional<Extent> Arguments::extent(const QString& name) const {
    const QVariant given = value(name);
    if (!given.isValid())
        return std::nullopt;
    // Asking for it in its own CRS avoids QGIS's transformation, which fails silently.
    const QgsRectangle rectangle =
        QgsProcessingParameters::parameterAsExtent(&definition(name), given, context_);
    Extent extent{
        {{rectangle.xMinimum(), rectangle.yMinimum()}, {rectangle.xMaximum(), rectangle.yMaximum()}}, {}};
    const double area = extent.box.width() * extent.box.height();
    if (!(extent.box.width() > 0 && area > 0 && std::isfinite(area)))
        throw UserError(
            Text::tr("%1 encloses no area. Give it as xmin,xmax,ymin,ymax [CRS], or leave it empty.")
                .arg(title(name)));

    const QRegularExpression bareNumbers(R"(^[-+\d\s.,eE]+(\[\s*\])?\s*$)");
    if (given.userType() != qMetaTypeId<QgsRectangle>() && !bareNumbers.match(given.toString()).hasMatch()) {
        const auto named = QRegularExpression(R"(^[-+\d\s.,eE]+\[(.*)\]\s*$)").match(given.toString());
        if (named.hasMatch() && !QgsCoordinateReferenceSystem(named.captured(1)).isValid())
            throw UserError(Text::tr("%1 names an unknown CRS, \"%2\". Use a code such as EPSG:4326.")
                                .arg(title(name), named.captured(1)));
        extent.crs = Crs(QgsProcessingParameters::parameterAsExtentCrs(&definition(name), given, context_));
    }
    return extent;
}

Crs Arguments::crs(const QString& name) const {
    const QVariant given = value(name);
    if (!given.isValid())
        return {};
    Crs crs(QgsProcessingParameters::parameterAsCrs(&definition(name), given, context_));
    // The dialog passes an invalid CRS object for "not set".
    if (crs.isUnknown() && given.userType() == qMetaTypeId<QgsCoordinateReferenceSystem>())
        return {};
    if (crs.kind() != Crs::Kind::Projected)
        throw UserError(
            Text::tr("%1 must be a projected CRS, in metres or feet rather than degrees. Leave it empty "
                     "to have one chosen, or use \"Intensity on the globe\" for a raster in degrees.")
                .arg(title(name)));
    return crs;
}

} // namespace voronoi
