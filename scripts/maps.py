"""Draws results as QGIS does, with the styles that came with them, into a PNG with a title and a legend."""

from pathlib import Path
from typing import Sequence

from qgis.core import (QgsExpressionContext, QgsExpressionContextUtils, QgsLayerTree, QgsLayerTreeModel,
                       QgsLegendRenderer, QgsLegendSettings, QgsLegendStyle, QgsMapLayer, QgsMapLayerLegendUtils,
                       QgsMapRendererCustomPainterJob, QgsMapSettings, QgsRasterLayer, QgsRenderContext, QgsVectorLayer)
from qgis.PyQt.QtCore import QSize, QSizeF, Qt
from qgis.PyQt.QtGui import QFont, QImage, QPainter

LEGEND_WIDTH = 270
TITLE_HEIGHT = 44


def open_layer(path: Path) -> QgsMapLayer:
    """QGIS applies the .qml beside the file by itself."""
    return QgsRasterLayer(str(path), "") if path.suffix == ".tif" else QgsVectorLayer(str(path), "")


def draw_legend(painter: QPainter, layer: QgsMapLayer) -> None:
    tree = QgsLayerTree()
    node = tree.addLayer(layer)
    QgsLegendRenderer.setNodeLegendStyle(node, QgsLegendStyle.Style.Hidden)
    if isinstance(layer, QgsRasterLayer):
        # The first entry is the band's name.
        classes = len(layer.renderer().legendSymbologyItems())
        QgsMapLayerLegendUtils.setLegendNodeOrder(node, list(range(1, classes + 1)))
    model = QgsLayerTreeModel(tree)
    settings = QgsLegendSettings()
    settings.setSymbolSize(QSizeF(7, 4))
    style = QgsLegendStyle()
    style.setFont(QFont("DejaVu Sans", 10))
    style.setMargin(1.5)
    settings.setStyle(QgsLegendStyle.Style.Symbol, style)
    settings.setStyle(QgsLegendStyle.Style.SymbolLabel, style)
    context = QgsRenderContext.fromQPainter(painter)
    painter.scale(context.scaleFactor(), context.scaleFactor())
    QgsLegendRenderer(model, settings).drawLegend(context)


def draw_map(layers: Sequence[QgsMapLayer], result: QgsMapLayer, title: str, target: Path, width: int = 760) -> None:
    """`layers` run from the top down. The `result`, one of them, gives the extent and the legend."""
    extent = result.extent()
    extent.scale(1.03)
    size = QSize(width, max(340, min(width, round(width * extent.height() / extent.width()))))
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(result.crs())
    settings.setOutputSize(size)
    settings.setExtent(extent)
    variables = QgsExpressionContext()
    variables.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(variables)

    image = QImage(size.width() + LEGEND_WIDTH, size.height() + TITLE_HEIGHT, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setFont(QFont("DejaVu Sans", 13, QFont.Weight.Bold))
    painter.drawText(14, 28, title)
    picture = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
    map_painter = QPainter(picture)
    QgsMapRendererCustomPainterJob(settings, map_painter).renderSynchronously()
    map_painter.end()
    painter.drawImage(0, TITLE_HEIGHT, picture)
    painter.translate(size.width(), TITLE_HEIGHT)
    draw_legend(painter, result)
    painter.end()
    if not image.save(str(target)):
        raise OSError(f"Could not write {target}")
