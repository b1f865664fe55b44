#include "output/protection.h"

#include "host/text.h"
#include "io/contents.h"
#include "output/files.h"

namespace voronoi {
namespace {

/// The parts of a Shapefile stand or fall together.
QString mainFileOf(const QString& path) {
    return hasExtension(path, {"shp", "shx", "dbf", "prj", "cpg"}) ? withExtension(path, "shp") : path;
}

} // namespace

void protect(const Storage& other, const Storage& output, const QString& title) {
    if (other.path.isEmpty() || !areSameFile(mainFileOf(other.path), mainFileOf(output.path)))
        return;
    // An input that names no table could be any of them.
    QStringList tablesInUse{other.table};
    if (other.table.isEmpty())
        for (const std::string& table : tablesIn(other.path.toStdString()))
            tablesInUse.push_back(QString::fromStdString(table));
    if (!output.table.isEmpty() && !other.isRewritten &&
        !tablesInUse.contains(output.table, Qt::CaseInsensitive))
        return;
    throw UserError(Text::tr("%1 would overwrite \"%2\", which is an input or another output of "
                             "this run. Choose another file, or a new layer in a GeoPackage (\"Save "
                             "to GeoPackage…\", or FILE.gpkg|layername=NAME in a batch run).")
                        .arg(title, other.path));
}

} // namespace voronoi
