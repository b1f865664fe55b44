#include "style/reloading.h"

#include <qgsdatasourceuri.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QFile>
#include <QFileInfo>
#include <QPointer>

namespace voronoi {
namespace {

bool isReadFrom(const QgsMapLayer& layer, const Storage& storage) {
    if (!storage.server.isEmpty()) {
        const auto tableOf = [](const QgsDataSourceUri& uri) {
            return QStringList{uri.service(),  uri.host(),   uri.port(),
                               uri.database(), uri.schema(), uri.table()};
        };
        return layer.providerType() == storage.server &&
               tableOf(QgsDataSourceUri(layer.source())) == tableOf(QgsDataSourceUri(storage.uri));
    }
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
    const QString table = parts.value("layerName").toString();
    const QString file = QFileInfo(parts.value("path").toString()).canonicalFilePath();
    return !file.isEmpty() && file == QFileInfo(storage.path).canonicalFilePath() &&
           (storage.table.isEmpty() || table.isEmpty() ||
            table.compare(storage.table, Qt::CaseInsensitive) == 0);
}

QList<QPointer<QgsMapLayer>> layersOf(const Storage& storage, const QgsProject& project) {
    QList<QPointer<QgsMapLayer>> layers;
    for (QgsMapLayer* layer : project.mapLayers())
        if (isReadFrom(*layer, storage) && !layer->isEditable())
            layers << layer;
    return layers;
}

void reopenLayersOf(const Storage& storage, QgsProject& project) {
    for (QgsMapLayer* layer : layersOf(storage, project)) {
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

/// On closing the old raster, GDAL saves its band names and statistics, which would pass for the new one's.
void restoreNotes(const QString& path, const QByteArray& notes) {
    QFile file(path);
    if (notes.isEmpty())
        file.remove();
    else if (file.open(QIODevice::WriteOnly))
        file.write(notes);
}

} // namespace

void reloadLayersOf(const Storage& storage, QgsProject& project,
                    const std::function<void(QgsMapLayer&)>& renew) {
    const QString notesPath = storage.path + ".aux.xml";
    QMetaObject::invokeMethod(&project, [storage, &project, renew, notesPath, notes = bytesIn(notesPath)] {
        reopenLayersOf(storage, project);
        if (bytesIn(notesPath) != notes) {
            restoreNotes(notesPath, notes);
            reopenLayersOf(storage, project);
        }
        // Renewing one layer may remove others.
        for (const QPointer<QgsMapLayer>& layer : layersOf(storage, project))
            if (layer)
                renew(*layer);
    });
}

} // namespace voronoi
