#include "style/reloading.h"

#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QFile>
#include <QFileInfo>

namespace voronoi {
namespace {

bool isReadFrom(const QgsMapLayer& layer, const Storage& storage) {
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
    const QString table = parts.value("layerName").toString();
    const QString file = QFileInfo(parts.value("path").toString()).canonicalFilePath();
    return !file.isEmpty() && file == QFileInfo(storage.path).canonicalFilePath() &&
           (storage.table.isEmpty() || table.isEmpty() ||
            table.compare(storage.table, Qt::CaseInsensitive) == 0);
}

void reopenLayersOf(const Storage& storage, QgsProject& project) {
    for (QgsMapLayer* layer : project.mapLayers()) {
        if (!isReadFrom(*layer, storage) || layer->isEditable())
            continue;
        // The first closes the connections that QGIS keeps to the old file. The second reads the new size,
        // CRS and fields.
        layer->reload();
        layer->setDataSource(layer->source(), layer->name(), layer->providerType(),
                             QgsDataProvider::ProviderOptions{project.transformContext()});
        layer->triggerRepaint();
    }
}

QByteArray bytesIn(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

} // namespace

void reloadLayersOf(const Storage& storage, QgsProject& project) {
    const QString notesPath = storage.path + ".aux.xml";
    QMetaObject::invokeMethod(&project, [storage, &project, notesPath, notes = bytesIn(notesPath)] {
        reopenLayersOf(storage, project);
        if (bytesIn(notesPath) == notes)
            return;
        // On closing the old raster, GDAL saved its band names and statistics, which would pass for the new
        // one's.
        QFile file(notesPath);
        if (notes.isEmpty())
            file.remove();
        else if (file.open(QIODevice::WriteOnly))
            file.write(notes);
        file.close();
        reopenLayersOf(storage, project);
    });
}

} // namespace voronoi
