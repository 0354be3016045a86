"""Inside the real QGIS: doing one thing twice, on plain PostGIS layers and on a working copy."""

import gc
import importlib
import os
import sys
import time
import traceback
from multiprocessing.connection import Client
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsEditorWidgetSetup,
    QgsProject,
    QgsRelation,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtWidgets import QApplication, QDialog

from geostrata.plugin.ui.commands import starting
from support.qgis_hands import Hands

ZONE = "Europe/Paris"
LINKS = [("owners", "plot", "plots"), ("pipes", "node", "nodes"), ("inspections", "pipe", "pipes")]
SHAPES = {
    "plots": "geom",
    "owners": "",
    "nodes": "geom",
    "pipes": "geom",
    "inspections": "",
    "zones": "geom",
    "bylaws": "",
}


def story(analyst, address):
    """Serve requests until the tests hang up."""
    os.environ["TZ"] = ZONE
    time.tzset()
    analyst.iface.mainWindow().resize(1440, 900)
    analyst.plugin.panel.hide()
    with Client(address) as line:
        line.send(os.getpid())
        while request := line.recv():
            line.send(_attempt(analyst, **request))


def _attempt(analyst, module, name, dsn, copy, reopened, folder):
    """Returns what went wrong, if anything. Without a `copy`, the layers are plain ones."""
    hands = Hands(analyst.iface)
    # An error in a slot would only show in the message bar.
    sys.excepthook = lambda *error: hands.troubles.extend(traceback.format_exception(*error))
    try:
        _open(analyst, dsn, copy, Path(folder, "map.qgz") if reopened else None)
        hands.frame()
        hands.plain = copy is None
        importlib.import_module(module).SCENES[name].play(hands)
        hands.save()
        analyst.wait()
        for layer in analyst.iface.editableLayers(True):
            hands.troubles.append(f"Not saved: {analyst.message} {layer.commitErrors()}")
    except Exception:  # noqa: BLE001
        hands.troubles.append(traceback.format_exc())
    if hands.troubles:
        analyst.iface.mainWindow().grab().save(str(Path(folder, "failure.png")))
    _clear(analyst)
    hands.close()
    return "\n".join(hands.troubles)


def _open(analyst, dsn, copy, file):
    project = QgsProject.instance()
    project.addMapLayer(_plain(dsn, "other", "plots", "geom", "for sale"))
    if copy:
        starting.load(analyst.plugin.bench, Path(copy))
        for long_name, name in (("plots (geom)", "plots"), ("marks", "all marks"), ("marks (points)", "marks")):
            project.mapLayersByName(long_name)[0].setName(name)
    else:
        _add_plain_layers(dsn)
    analyst.wait()
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:2154"))
    project.setEllipsoid("NONE")
    if file:
        assert project.write(str(file))
        _clear(analyst)
        assert project.read(str(file))
        analyst.wait()
    # QGIS writes to a file as it opens it. The reload that follows would drop snapping indexes in mid-scene.
    for opened in analyst.plugin.bench.copies:
        analyst.plugin.bench.copies.refresh(opened)
    gc.collect()


def _add_plain_layers(dsn):
    project = QgsProject.instance()
    layers = {table: _plain(dsn, "land", table, shape, table) for table, shape in SHAPES.items()}
    project.addMapLayers([*layers.values(), _plain(dsn, "land", "marks", "geom", "marks", QgsWkbTypes.Point)])
    for child, column, parent in LINKS:
        relation = QgsRelation()
        relation.setId(child)
        relation.setName(child)
        relation.setReferencingLayer(layers[child].id())
        relation.setReferencedLayer(layers[parent].id())
        relation.addFieldPair(column, "id")
        project.relationManager().addRelation(relation)
        picker = QgsEditorWidgetSetup("RelationReference", {"Relation": child, "AllowNULL": True})
        layers[child].setEditorWidgetSetup(layers[child].fields().indexOf(column), picker)


def _plain(dsn, schema, table, shape, name, kind=None):
    uri = QgsDataSourceUri(dsn)
    uri.setDataSource(schema, table, shape, "", "id")
    if kind:
        uri.setWkbType(kind)
        uri.setSrid("2154")
    return QgsVectorLayer(uri.uri(False), name, "postgres")


def _clear(analyst):
    analyst.iface.actionPan().trigger()
    for dialog in QApplication.topLevelWidgets():
        if isinstance(dialog, QDialog) and dialog.isVisible():
            dialog.close()
    for layer in analyst.iface.editableLayers():
        layer.rollBack()
    analyst.wait()
    analyst.iface.newProject(False)
    analyst.iface.messageBar().clearWidgets()
    analyst.wait()
