#include "output/presentation.h"

#include "host/compat.h"
#include "output/files.h"
#include "output/style.h"

#include <qgsmaplayer.h>

#include <QDomDocument>
#include <QFile>

namespace voronoi {
namespace {

/// Holds nothing but the style, because it outlives the algorithm.
class Styler : public QgsProcessingLayerPostProcessorInterface {
public:
    explicit Styler(QString style) : style_(std::move(style)) {}

    void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext&, QgsProcessingFeedback*) override {
        QDomDocument document;
        QString ignored;
        if (layer != nullptr && document.setContent(style_) &&
            layer->importNamedStyle(document, ignored, QgsMapLayer::Symbology))
            layer->triggerRepaint();
    }

private:
    QString style_;
};

/// QGIS applies NAME.qml to every NAME.*, so the file may be another layer's, or a style that the user saved.
void writeStyleFile(const Destination& destination, const QString& style, const Log& log) {
    if (style.isEmpty())
        return;
    QFile file(withExtension(destination.storage().path, "qml"));
    const bool isTheUsers = file.open(QIODevice::ReadOnly) && !isOurStyle(QString::fromUtf8(file.read(1024)));
    file.close();
    if (destination.isNamesakeOfInput() || isTheUsers) {
        log.warn(Text::tr("No style was saved as \"%1\", because that is an input's name "
                          "or a style of your own. Give the output another name to get one.")
                     .arg(file.fileName()));
        return;
    }
    try {
        writeTextFile(file.fileName(), style);
    } catch (const Error& error) {
        log.warn(Text::tr("The result is complete, but its style could not be saved as \"%1\": %2")
                     .arg(file.fileName(), QString::fromUtf8(error.what())));
    }
}

} // namespace

void present(const Destination& destination, const QString& written, const QString& layerName,
             const QString& style, QgsProcessingContext& context, const Log& log) {
    if (destination.isReplaced())
        QgsProcessingParameters::parameterAsOutputLayer(&destination.definition(),
                                                        destination.valueFor(written), context);
    if (destination.isFileOnDisk())
        writeStyleFile(destination, style, log);
    if (!context.willLoadLayerOnCompletion(written))
        return;
    QgsProcessingContext::LayerDetails& details = context.layerToLoadOnCompletionDetails(written);
    if (details.name == destination.definition().description())
        details.name = layerName;
    if (!style.isEmpty())
        details.setPostProcessor(new Styler(style));
}

} // namespace voronoi
