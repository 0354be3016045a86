"""What the demo does inside QGIS, once that has started."""

from __future__ import annotations

import os
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFillSymbol,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QTabWidget
from qgis.utils import plugins

from ..project.compat import sure
from ..project.layers import tree
from ..ui.commands import editing, starting
from ..ui.workbench.workbench import Workbench

NORTH_SEA = QgsRectangle(-9, 47, 17, 60)
_STYLES = {
    "countries": {"color": "#efe9dc", "outline_color": "#7d7565", "outline_width": "0.3"},
    "provinces": {"color": "201,190,160,40", "outline_color": "#a9a08c", "outline_width": "0.12"},
}
_POLL_MS = 500


def dress(layer: QgsVectorLayer, table: str) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(_STYLES[table])))


def frame() -> None:
    tree.project().setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    _bench().canvas.setExtent(NORTH_SEA)
    _bench().canvas.refresh()


def open_copies(paths: list[str], screenshot: str | None = None) -> None:
    """The last copy ends up on top. With `screenshot`, QGIS saves a picture of itself there and quits."""
    for path in paths:
        copy = sure(starting.load(_bench(), Path(path)))
        for table in _STYLES:
            for layer in copy.layers(table):
                dress(layer, table)
        if conflicts := copy.working.conflicts():
            editing.warn(_bench(), copy, [f"In {copy.title}, two new areas overlap."], len(conflicts))
    # The first layer makes the map zoom to the whole world, a moment later.
    QTimer.singleShot(_POLL_MS, frame)
    tree.project().setDirty(False)
    if screenshot:
        sure(_bench().iface.mainWindow()).resize(1280, 800)
        plugins["geostrata"].panel.findChild(QTabWidget).setCurrentIndex(1)
        QTimer.singleShot(2 * _POLL_MS, lambda: _photograph(screenshot))


def _bench() -> Workbench:
    bench: Workbench = plugins["geostrata"].bench
    return bench


def _photograph(path: str) -> None:
    if _bench().canvas.isDrawing() or not _bench().tasks.idle:
        QTimer.singleShot(_POLL_MS, lambda: _photograph(path))
        return
    # Quitting in the usual way would ask whether to save the project.
    os._exit(0 if sure(_bench().iface.mainWindow()).grab().save(path) else 1)
