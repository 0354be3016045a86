"""A small map on which the states of one feature lie over each other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from qgis.core import QgsGeometry
from qgis.gui import QgsMapCanvas, QgsMapToolPan, QgsRubberBand
from qgis.PyQt.QtCore import Qt

from ...core.model.geometry import Geometry
from ...core.model.values import Values
from ...project.layers import shapes, styles
from ..basics import map_view


@dataclass(frozen=True)
class Outline:
    """Outlines of different widths stay visible where they coincide."""

    values: Values | None
    colour: str
    width: int
    dashed: bool = False
    framed: bool = True  # the map zooms to it
    fill: int = 20


def offending(place: Geometry | None) -> Outline:
    """Where a spatial rule is broken."""
    return Outline({"": place}, styles.VERMILION, 3, fill=170)


class Sketch(QgsMapCanvas):
    """It borrows the main map's layers, and hides when there is nothing to draw."""

    def __init__(self, main: QgsMapCanvas) -> None:
        super().__init__()
        self._main = main
        self._bands: list[QgsRubberBand] = []
        self._pan = QgsMapToolPan(self)
        self.setMapTool(self._pan)
        self.setCanvasColor(main.canvasColor())
        self.enableAntiAliasing(True)
        self.setMinimumHeight(160)

    def draw(self, outlines: Sequence[Outline], *, zoom: bool = True) -> None:
        """Later outlines lie on top."""
        crs = self._main.mapSettings().destinationCrs()
        self.setDestinationCrs(crs)
        self.setLayers(self._main.layers())
        placed = [(o, shape) for o in outlines for shape in shapes.on_map(shapes.geometries(o.values), crs)]
        while len(self._bands) < len(placed):
            self._bands.append(QgsRubberBand(self))
        for band in self._bands:
            band.reset()
        for band, (outline, shape) in zip(self._bands, placed):
            paint(band, outline, shape)
        self.setVisible(bool(placed))
        if zoom:
            self.setExtent(self._main.extent())
            map_view.zoom_to(self, [shape for outline, shape in placed if outline.framed])


def paint(band: QgsRubberBand, outline: Outline, shape: QgsGeometry) -> None:
    band.setToGeometry(shape, None)
    band.setStrokeColor(styles.tint(outline.colour, 255))
    band.setFillColor(styles.tint(outline.colour, outline.fill))
    band.setWidth(outline.width)
    band.setIconSize(4 + 3 * outline.width)
    band.setLineStyle(Qt.PenStyle.DashLine if outline.dashed else Qt.PenStyle.SolidLine)
