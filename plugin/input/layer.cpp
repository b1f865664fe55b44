#include "input/layer.h"

#include "host/compat.h"
#include "io/contents.h"
#include "io/gdal_support.h"

#include <qgsgeometrycollection.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace voronoi {
namespace {

// Half a degree: an arc loses 3 parts in a million of its length, and a circle 13 of its area.
constexpr double arcStep = M_PI / 360;

/// The events' table, if the parameter is theirs and is the path of a text file with coordinates.
std::optional<TextTable> textTableOf(const Arguments& arguments, const QString& parameter) {
    const QVariant value = arguments.raw(parameter);
    return parameter == "INPUT" && value.userType() == QMetaType::QString ? TextTable::open(value.toString())
                                                                          : std::nullopt;
}

Storage storageOf(const Arguments& arguments, const QString& parameter) {
    QVariant value = arguments.raw(parameter);
    if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
        value = value.value<QgsProcessingFeatureSourceDefinition>().source;
    const QgsVectorLayer* layer = QgsProcessingParameters::parameterAsVectorLayer(
        &arguments.definition(parameter), value, arguments.context());
    if (layer == nullptr)
        return {};
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer->providerType(), layer->source());
    return {parts.value("path").toString(), parts.value("layerName").toString()};
}

/// A folder and a VRT only point to the files that hold the data.
std::vector<Storage> withFilesBehind(const Storage& given) {
    std::vector<Storage> all{given};
    const bool isFolder = QFileInfo(given.path).isDir();
    if (isFolder || given.path.endsWith(".vrt", Qt::CaseInsensitive))
        for (const std::string& name : filesOf(given.path.toStdString()))
            if (const QString path = QString::fromStdString(name);
                !isFolder || given.table.isEmpty() || QFileInfo(path).completeBaseName() == given.table)
                all.push_back({path, {}});
    return all;
}

void visitParts(const QgsAbstractGeometry& geometry,
                const std::function<void(const QgsAbstractGeometry&)>& visit) {
    if (QgsWkbTypes::isMultiType(geometry.wkbType())) {
        const auto& collection = dynamic_cast<const QgsGeometryCollection&>(geometry);
        for (int part = 0; part < collection.numGeometries(); ++part)
            visitParts(*collection.geometryN(part), visit);
    } else if (QgsWkbTypes::isCurvedType(geometry.wkbType())) {
        if (const std::unique_ptr<QgsAbstractGeometry> straight(geometry.segmentize(arcStep)); straight)
            visit(*straight);
    } else {
        visit(geometry);
    }
}

} // namespace

Layer::Layer(const Arguments& arguments, const QString& parameter)
    : text_(textTableOf(arguments, parameter)) {
    if (text_) {
        arguments.vouchFor(parameter);
        const QString path = arguments.raw(parameter).toString();
        const auto fields = std::make_shared<QgsFields>();
        for (const QString& column : text_->columns())
            fields->append(QgsField(column, compat::textField));
        fields_ = fields;
        storages_ = {{path, {}}};
        name_ = QFileInfo(path).completeBaseName();
    } else {
        openSource(arguments, parameter);
    }
    title_ = QString("\"%1\" (%2)").arg(name_, parameter);
    if (!hasGeometry_)
        geometryType_ = Text::tr("no geometry");
}

void Layer::openSource(const Arguments& arguments, const QString& parameter) {
    source_.reset(QgsProcessingParameters::parameterAsSource(&arguments.definition(parameter),
                                                             arguments.raw(parameter), arguments.context()));
    const QString given = arguments.raw(parameter).toString();
    if (startOfTextTable(given).contains('\0'))
        throw UserError(Text::tr("The table \"%1\" cannot be read because it holds NUL "
                                 "bytes, as text in UTF-16 does. Save it as \"CSV UTF-8\".")
                            .arg(given));
    if (!source_ && !arguments.isGiven(parameter))
        throw UserError(Text::tr("%1 is required. Choose a layer.").arg(arguments.title(parameter)));
    if (!source_)
        throw UserError(Text::tr("%1 could not be opened as a vector layer: \"%2\". Check the path "
                                 "and the format, and that a table's header is on its first line.")
                            .arg(arguments.title(parameter), given));
    fields_ = std::make_shared<QgsFields>(source_->fields());
    const Storage storage = storageOf(arguments, parameter);
    storages_ = withFilesBehind(storage);
    if (QFileInfo::exists(given) && storage.table.isEmpty() && startOfTextTable(given).isEmpty() &&
        !given.endsWith("json", Qt::CaseInsensitive))
        for (const std::string& table : tablesIn(storage.path.toStdString()))
            tablesInFile_.push_back(QString::fromStdString(table));
    name_ = source_->sourceName().contains("|layername=") ? storage.table : source_->sourceName();
    hasGeometry_ = source_->wkbType() != compat::WkbType::NoGeometry;
    geometryType_ = QgsWkbTypes::displayString(source_->wkbType());
    crs_ = Crs(source_->sourceCrs());
    featureCount_ = static_cast<double>(source_->featureCount());
}

void Layer::logGuesses(const Log& log) const {
    if (text_ && text_->hasLegacyEncoding())
        log.info(
            Text::tr("The table %1 is not in Unicode, so its text is read as Windows-1252.").arg(title_));
    if (tablesInFile_.size() > 1)
        log.warn(Text::tr("%1 holds several layers or sheets (%2), and only the first is "
                          "read. To choose one, add |layername=NAME to the file's name.")
                     .arg(title_, tablesInFile_.join(", ")));
}

std::size_t Layer::readText(const TextTable& table, const Visit& visit, const Monitor& monitor) const {
    QgsFeature feature(*fields_, 0);
    const auto take = [&](const QStringList& cells) {
        feature.setId(feature.id() + 1);
        for (int column = 0; column < cells.size(); ++column)
            feature.setAttribute(column, cells[column]);
        return visit(feature);
    };
    table.read(take, monitor);
    return static_cast<std::size_t>(feature.id());
}

std::size_t Layer::read(const std::optional<QList<int>>& attributes,
                        const std::function<bool(const QgsFeature&)>& visit, const Monitor& monitor) const {
    if (text_)
        return readText(*text_, visit, monitor);
    QgsFeatureRequest request;
    if (attributes)
        request.setSubsetOfAttributes(*attributes);
    // To QGIS, a read error is just the end of the layer.
    const ErrorTrap errors;
    QgsFeatureIterator features = source_->getFeatures(request, compat::skipValidityChecks);
    std::size_t count = 0;
    for (QgsFeature feature; features.nextFeature(feature);) {
        if (!visit(feature))
            return count;
        monitor.checkpoint();
        if (++count % 4096 == 0 && featureCount_ > 0)
            monitor.report(std::min(1.0, static_cast<double>(count) / featureCount_));
    }
    if (static_cast<double>(count) < featureCount_ && !errors.firstError().empty())
        throw UserError(Text::tr("The layer %1 is damaged: only %2 of its %3 "
                                 "features can be read (%4). Copy or export it again.")
                            .arg(title_, formatCount(count), formatNumber(featureCount_),
                                 QString::fromStdString(errors.firstError())));
    return count;
}

UserError Layer::lacks(const QString& wanted, std::size_t features, const QString& remedy) const {
    if (features == 0)
        return UserError(Text::tr("The layer %1 is empty: it has no features. Check its "
                                  "filter, and whether \"Selected features only\" is ticked.")
                             .arg(title_));
    return UserError(Text::tr("The layer %1 has no usable %2 (features: %3; type: %4). %5")
                         .arg(title_, wanted, formatCount(features), geometryType_, remedy));
}

void forEachPart(const QgsFeature& feature, const std::function<void(const QgsAbstractGeometry&)>& visit) {
    if (const QgsGeometry geometry = feature.geometry(); !geometry.isNull())
        visitParts(*geometry.constGet(), visit);
}

} // namespace voronoi
