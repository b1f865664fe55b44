#include "output/destination.h"

#include "host/compat.h"
#include "io/staged_file.h"
#include "output/files.h"
#include "output/protection.h"

#include <QDir>

namespace voronoi {
namespace {

std::optional<QgsProcessingOutputLayerDefinition> asDefinition(const QVariant& value) {
    if (value.userType() != qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        return std::nullopt;
    return value.value<QgsProcessingOutputLayerDefinition>();
}

QString evaluated(const QgsProcessingParameterDefinition& definition, const QVariant& given,
                  QgsProcessingContext& context) {
    QString target = QgsProcessingParameters::parameterAsFileOutput(&definition, given, context);
    if (target.isEmpty() && !(definition.flags() & compat::optionalParameter))
        return dynamic_cast<const QgsProcessingDestinationParameter&>(definition)
            .generateTemporaryDestination();
    return target;
}

} // namespace

Destination::Destination(const Arguments& arguments, const QString& parameter, const QString& usualExtension,
                         const std::vector<Storage>& inputs)
    : definition_(arguments.definition(parameter)), title_(arguments.title(parameter)),
      given_(arguments.raw(parameter)),
      target_(evaluated(definition_, given_, arguments.context()), usualExtension) {
    if (storage().path.isEmpty())
        return;
    const auto definition = asDefinition(given_);
    isReplaced_ = !(definition && definition->useRemapping());
    if (!storage().table.isEmpty() && !hasExtension(storage().path, {"gpkg", "sqlite"}))
        throw UserError(Text::tr("%1 names a layer inside \"%2\", which only a GeoPackage or SQLite file "
                                 "can take. Leave the layer name out, or end the file's name in .gpkg.")
                            .arg(title_, storage().path));
    for (const Storage& input : inputs) {
        protect(input, storage(), title_);
        isNamesakeOfInput_ = isNamesakeOfInput_ ||
                             (!input.path.isEmpty() && areSameFile(withExtension(input.path, "qml"),
                                                                   withExtension(storage().path, "qml")));
    }
    checkFile();
}

void Destination::checkFile() const {
    const QFileInfo file(storage().path);
    if (!file.dir().exists())
        throw UserError(Text::tr("The folder \"%1\" for %2 does not exist. Create it, or choose another.")
                            .arg(file.absolutePath(), title_));
    if (file.exists() && !file.isFile())
        throw UserError(
            Text::tr("%1 must name a file, but \"%2\" is a folder or a device.").arg(title_, storage().path));
    if (file.exists() && !file.isWritable())
        throw UserError(
            Text::tr("The file \"%1\" is read-only. Choose another for %2.").arg(storage().path, title_));
    try {
        const StagedFile trial(storage().path.toStdString());
    } catch (const Error& error) {
        throw UserError(Text::tr("Nothing can be written in the folder \"%1\" (%2). Choose another for %3.")
                            .arg(file.absolutePath(), QString::fromUtf8(error.what()), title_));
    }
}

UserError Destination::unsuitableFormat(const Error& cause, const QString& usualExtension) const {
    return UserError(Text::tr("%1 cannot be written as \"%2\" (%3). End its "
                              "name in .%4, and check that the disk has room.")
                         .arg(title_, target(), QString::fromUtf8(cause.what()), usualExtension));
}

QVariant Destination::valueFor(const QString& target) const {
    auto definition = asDefinition(given_);
    if (!definition)
        return target;
    definition->sink = QgsProperty::fromValue(target);
    return QVariant::fromValue(*definition);
}

QVariantMap Destination::createOptions() const {
    return asDefinition(given_).value_or(QgsProcessingOutputLayerDefinition()).createOptions;
}

} // namespace voronoi
