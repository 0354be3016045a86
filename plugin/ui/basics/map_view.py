"""Pointing at features on a map."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsGeometry, QgsRectangle, QgsVectorLayer
from qgis.gui import QgsMapCanvas

from ...core.model.scope import Area
from ...core.model.values import Values
from ...project.layers import shapes, tree

_MARGIN = 1.6


def zoom_to(canvas: QgsMapCanvas, placed: Iterable[QgsGeometry]) -> None:
    """Frame geometries that are in the map's coordinates. A single point is only centred."""
    boxes = [geometry.boundingBox() for geometry in placed]
    if not boxes:
        return
    extent = QgsRectangle(
        min(box.xMinimum() for box in boxes),
        min(box.yMinimum() for box in boxes),
        max(box.xMaximum() for box in boxes),
        max(box.yMaximum() for box in boxes),
    )
    if extent.width() or extent.height():
        extent.grow(max(extent.width(), extent.height()) * (_MARGIN - 1) / 2)
        canvas.setExtent(extent)
    elif canvas.extent().isEmpty():
        canvas.setExtent(extent.buffered(1))
    else:
        canvas.setCenter(extent.center())
    canvas.refresh()


def zoom_to_layers(canvas: QgsMapCanvas, layer_ids: Iterable[str]) -> None:
    layers = [layer for layer in map(tree.project().mapLayer, layer_ids) if layer and layer.isSpatial()]
    extents = [canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()) for layer in layers]
    zoom_to(canvas, [QgsGeometry.fromRect(extent) for extent in extents if not extent.isNull()])


def flash(canvas: QgsMapCanvas, *states: Values | None) -> None:
    """Zoom to these states of a feature, and make them blink."""
    _flash(canvas, shapes.on_map(shapes.geometries(*states), canvas.mapSettings().destinationCrs()))


def flash_feature(canvas: QgsMapCanvas, layer: QgsVectorLayer, fid: int) -> None:
    layer.selectByIds([fid])
    shape = layer.getFeature(fid).geometry()
    _flash(canvas, [shape] if shapes.move(shape, layer.crs(), canvas.mapSettings().destinationCrs()) else [])


def visible_area(canvas: QgsMapCanvas) -> Area:
    return shapes.area(QgsGeometry.fromRect(canvas.extent()), canvas.mapSettings().destinationCrs())


def _flash(canvas: QgsMapCanvas, placed: list[QgsGeometry]) -> None:
    if placed:
        zoom_to(canvas, placed)
        canvas.flashGeometries(placed)
