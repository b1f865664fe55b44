#include "output/target.h"

#include "output/files.h"

#include <qgsdatasourceuri.h>

#include <QFileInfo>
#include <QRegularExpression>

namespace voronoi {

Target::Target(QString given, const QString& usualExtension) : text(std::move(given)) {
    if (text.startsWith("ogr:")) {
        const QgsDataSourceUri uri(text.mid(4));
        storage = uri.database().isEmpty() ? Storage{text.mid(4), {}} : Storage{uri.database(), uri.table()};
    } else if (!text.isEmpty() && !text.contains(QRegularExpression("^[A-Za-z_]{3,}:"))) {
        if (QFileInfo(text).suffix().isEmpty() && !QFileInfo(text).isDir())
            text += '.' + usualExtension;
        // The driver writes the extension in lower case, whatever it is given.
        if (hasExtension(text, {"shp"}))
            text.replace(text.size() - 3, 3, "shp");
        storage = {text.section("|layername=", 0, 0), text.section("|layername=", 1)};
    }
}

} // namespace voronoi
