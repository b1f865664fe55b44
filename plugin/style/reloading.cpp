#include "style/reloading.h"

#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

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

} // namespace

void reloadLayersOf(const Storage& storage, QgsProject& project) {
    QMetaObject::invokeMethod(&project, [storage, &project] {
        for (QgsMapLayer* layer : project.mapLayers()) {
            if (!isReadFrom(*layer, storage) || layer->isEditable())
                continue;
            // The first closes the connections that QGIS keeps to the old file. The second reads the new
            // size, CRS and fields.
            layer->reload();
            layer->setDataSource(layer->source(), layer->name(), layer->providerType(),
                                 QgsDataProvider::ProviderOptions{project.transformContext()});
            layer->triggerRepaint();
        }
    });
}

} // namespace voronoi
