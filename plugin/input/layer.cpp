#include "input/layer.h"

#include "host/compat.h"

#include <qgsgeometrycollection.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace voronoi {
namespace {

// Half a degree: an arc loses 3 parts in a million of its length, and a circle 13 of its area.
constexpr double arcStep = M_PI / 360;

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
    : source_(QgsProcessingParameters::parameterAsSource(&arguments.definition(parameter),
                                                         arguments.raw(parameter), arguments.context())) {
    const QString given = arguments.raw(parameter).toString();
    if (startOfTextTable(given).contains('\0'))
        throw UserError(Text::tr("The table \"%1\" cannot be read because it holds NUL bytes, as text in "
                                 "UTF-16 does. Save it as \"CSV UTF-8\".")
                            .arg(given));
    if (!source_ && !arguments.isGiven(parameter))
        throw UserError(Text::tr("%1 is required. Choose a layer.").arg(arguments.title(parameter)));
    if (!source_)
        throw UserError(Text::tr("%1 could not be opened as a vector layer: \"%2\". Check the path and the "
                                 "format, and that a table's header is on its first line.")
                            .arg(arguments.title(parameter), given));
    fields_ = std::make_shared<QgsFields>(source_->fields());
    storage_ = storageOf(arguments, parameter);
    name_ = source_->sourceName();
    if (name_.contains("|layername="))
        name_ = storage_.table;
    title_ = QString("\"%1\" (%2)").arg(name_, parameter);
    hasGeometry_ = source_->wkbType() != compat::WkbType::NoGeometry;
    geometryType_ = hasGeometry_ ? QgsWkbTypes::displayString(source_->wkbType()) : Text::tr("no geometry");
    crs_ = Crs(source_->sourceCrs());
    featureCount_ = static_cast<double>(source_->featureCount());
}

std::size_t Layer::read(const std::optional<QList<int>>& attributes,
                        const std::function<bool(const QgsFeature&)>& visit, const Monitor& monitor) const {
    QgsFeatureRequest request;
    if (attributes)
        request.setSubsetOfAttributes(*attributes);
    QgsFeatureIterator features = source_->getFeatures(request, compat::skipValidityChecks);
    std::size_t count = 0;
    for (QgsFeature feature; features.nextFeature(feature) && visit(feature);) {
        monitor.checkpoint();
        if (++count % 4096 == 0 && featureCount_ > 0)
            monitor.report(std::min(1.0, static_cast<double>(count) / featureCount_));
    }
    return count;
}

UserError Layer::lacks(const QString& wanted, std::size_t features, const QString& remedy) const {
    if (features == 0)
        return UserError(
            Text::tr("The layer %1 is empty: it has no features. Check its filter, and whether \"Selected "
                     "features only\" is ticked.")
                .arg(title_));
    return UserError(Text::tr("The layer %1 has no usable %2 (features: %3; type: %4). %5")
                         .arg(title_, wanted, formatCount(features), geometryType_, remedy));
}

QByteArray startOfTextTable(const QString& path) {
    QFile file(path);
    const bool isText =
        QStringList{"csv", "tsv", "psv", "txt"}.contains(QFileInfo(file).suffix(), Qt::CaseInsensitive);
    return isText && file.open(QIODevice::ReadOnly) ? file.read(1 << 16) : QByteArray();
}

void forEachPart(const QgsFeature& feature, const std::function<void(const QgsAbstractGeometry&)>& visit) {
    if (const QgsGeometry geometry = feature.geometry(); !geometry.isNull())
        visitParts(*geometry.constGet(), visit);
}

} // namespace voronoi
