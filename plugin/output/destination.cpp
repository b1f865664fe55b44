#include "output/destination.h"

#include "host/compat.h"
#include "io/contents.h"
#include "io/staged_file.h"
#include "output/files.h"

#include <qgsdatasourceuri.h>

#include <QDir>
#include <QRegularExpression>

namespace voronoi {
namespace {

std::optional<QgsProcessingOutputLayerDefinition> asDefinition(const QVariant& value) {
    if (value.userType() != qMetaTypeId<QgsProcessingOutputLayerDefinition>())
        return std::nullopt;
    return value.value<QgsProcessingOutputLayerDefinition>();
}

/// The parts of a Shapefile stand or fall together.
QString mainFileOf(const QString& path) {
    return hasExtension(path, {"shp", "shx", "dbf", "prj", "cpg"}) ? withExtension(path, "shp") : path;
}

} // namespace

Destination::Destination(const Arguments& arguments, const QString& parameter, const QString& usualExtension,
                         const std::vector<Storage>& inputs)
    : definition_(arguments.definition(parameter)), title_(arguments.title(parameter)),
      given_(arguments.raw(parameter)),
      target_(QgsProcessingParameters::parameterAsFileOutput(&definition_, given_, arguments.context())) {
    if (target_.isEmpty() && !(definition_.flags() & compat::optionalParameter))
        target_ = dynamic_cast<const QgsProcessingDestinationParameter&>(definition_)
                      .generateTemporaryDestination();
    if (!isWanted())
        return;
    locate(usualExtension);
    if (storage_.path.isEmpty())
        return;
    for (const Storage& input : inputs)
        if (!input.path.isEmpty())
            protect(input);
    checkFile();
    checkSideFiles();
}

void Destination::locate(const QString& usualExtension) {
    if (target_.startsWith("ogr:")) {
        const QgsDataSourceUri uri(target_.mid(4));
        storage_ =
            uri.database().isEmpty() ? Storage{target_.mid(4), {}} : Storage{uri.database(), uri.table()};
    } else if (!target_.contains(QRegularExpression("^[A-Za-z_]{3,}:"))) {
        if (QFileInfo(target_).suffix().isEmpty() && !QFileInfo(target_).isDir())
            target_ += '.' + usualExtension;
        // The driver writes the extension in lower case, whatever it is given.
        if (hasExtension(target_, {"shp"}))
            target_.replace(target_.size() - 3, 3, "shp");
        storage_ = {target_.section("|layername=", 0, 0), target_.section("|layername=", 1)};
    }
    const auto definition = asDefinition(given_);
    isReplaced_ = !storage_.path.isEmpty() && !(definition && definition->useRemapping());
    if (!storage_.table.isEmpty() && !hasExtension(storage_.path, {"gpkg", "sqlite"}))
        throw UserError(Text::tr("%1 names a layer inside \"%2\", which only a GeoPackage or SQLite file "
                                 "can take. Leave the layer name out, or end the file's name in .gpkg.")
                            .arg(title_, storage_.path));
}

void Destination::protect(const Storage& input) {
    isNamesakeOfInput_ = isNamesakeOfInput_ ||
                         areSameFile(withExtension(input.path, "qml"), withExtension(storage_.path, "qml"));
    if (!areSameFile(mainFileOf(input.path), mainFileOf(storage_.path)))
        return;
    // An input that names no table could be any of them.
    QStringList tablesInUse{input.table};
    if (input.table.isEmpty())
        for (const std::string& table : tablesIn(input.path.toStdString()))
            tablesInUse.push_back(QString::fromStdString(table));
    if (!storage_.table.isEmpty() && !input.isRewritten &&
        !tablesInUse.contains(storage_.table, Qt::CaseInsensitive))
        return;
    throw UserError(Text::tr("%1 would overwrite \"%2\", which is an input or another output of "
                             "this run. Choose another file, or a new layer in a GeoPackage (\"Save "
                             "to GeoPackage…\", or FILE.gpkg|layername=NAME in a batch run).")
                        .arg(title_, input.path));
}

void Destination::checkFile() const {
    const QFileInfo file(storage_.path);
    if (!file.dir().exists())
        throw UserError(Text::tr("The folder \"%1\" for %2 does not exist. Create it, or choose another.")
                            .arg(file.absolutePath(), title_));
    if (file.exists() && !file.isFile())
        throw UserError(
            Text::tr("%1 must name a file, but \"%2\" is a folder or a device.").arg(title_, storage_.path));
    if (file.exists() && !file.isWritable())
        throw UserError(
            Text::tr("The file \"%1\" is read-only. Choose another for %2.").arg(storage_.path, title_));
    try {
        const StagedFile trial(storage_.path.toStdString());
    } catch (const Error& error) {
        throw UserError(Text::tr("Nothing can be written in the folder \"%1\" (%2). Choose another for %3.")
                            .arg(file.absolutePath(), QString::fromUtf8(error.what()), title_));
    }
}

/// Many formats keep their CRS in NAME.prj, and would overwrite that of a namesake.
void Destination::checkSideFiles() const {
    static const QStringList selfContained =
        QString("tif tiff img nc gpkg sqlite geojson geojsonl json fgb gml kml tab mif csv xlsx ods html htm")
            .split(' ');
    if (hasExtension(storage_.path, selfContained))
        return;
    const bool isBesideShapefile =
        !hasExtension(storage_.path, {"shp"}) && QFileInfo::exists(withExtension(storage_.path, "shp"));
    const bool isBesideInputsCrs = isNamesakeOfInput_ && !QFileInfo::exists(storage_.path) &&
                                   QFileInfo::exists(withExtension(storage_.path, "prj"));
    // This format keeps its pixels in NAME, with no extension.
    const bool isBesideBareName = hasExtension(storage_.path, {"ers"}) && !QFileInfo::exists(storage_.path) &&
                                  QFileInfo::exists(storage_.path.chopped(4));
    if (isBesideShapefile || isBesideInputsCrs || isBesideBareName || sharesSideFiles())
        throw UserError(Text::tr("%1 would overwrite files that belong to another "
                                 "layer called \"%2\". Give it a name of its own.")
                            .arg(title_, QFileInfo(storage_.path).completeBaseName()));
}

bool Destination::sharesSideFiles() const {
    const QFileInfo own(storage_.path);
    if (own.exists())
        return false;
    for (const QFileInfo& other : own.dir().entryInfoList(QDir::Files)) {
        // Beside a .hdr, any file at all opens as a raster.
        if (other.completeBaseName() != own.completeBaseName() ||
            hasExtension(other.filePath(), {"qml", "prj", "hdr", "stx", "dbf", "shx"}))
            continue;
        for (const std::string& name : filesOf(other.filePath().toStdString()))
            if (hasExtension(QString::fromStdString(name), {"prj", "hdr"}))
                return true;
    }
    return false;
}

UserError Destination::unsuitableFormat(const Error& cause, const QString& usualExtension) const {
    return UserError(Text::tr("%1 cannot be written as \"%2\" (%3). End its "
                              "name in .%4, and check that the disk has room.")
                         .arg(title_, target_, QString::fromUtf8(cause.what()), usualExtension));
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
