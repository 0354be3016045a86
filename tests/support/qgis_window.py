"""The plugin in a window of real QGIS widgets, without the application around them."""

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsLayerTreeModel,
    QgsProject,
    QgsProviderRegistry,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.gui import (
    QgsAttributeForm,
    QgsGui,
    QgsLayerTreeMapCanvasBridge,
    QgsLayerTreeView,
    QgsMapCanvas,
    QgsMessageBar,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtWidgets import QApplication, QMainWindow, QMenu, QVBoxLayout, QWidget

from geostrata import classFactory
from geostrata.plugin.ui.commands import starting
from support.editors import Editor
from support.qgis_analyst import Analyst


class Interface:
    """As much of `QgisInterface` as the plugin uses."""

    def __init__(self):
        self.window, self.canvas, self.bar = QMainWindow(), QgsMapCanvas(), QgsMessageBar()
        self.view, self.menu = QgsLayerTreeView(), QMenu()
        self.model = QgsLayerTreeModel(QgsProject.instance().layerTreeRoot())
        self.view.setModel(self.model)
        self.bridge = QgsLayerTreeMapCanvasBridge(QgsProject.instance().layerTreeRoot(), self.canvas)
        self.bridge.setAutoSetupOnFirstLayer(False)
        self.canvas.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:2154"))
        self.canvas.freeze()
        self.layer_actions, self.drop_handlers, self.forms = {}, [], []
        centre = QWidget()
        layout = QVBoxLayout(centre)
        for part in (self.bar, self.canvas, self.view):
            layout.addWidget(part)
        self.window.setCentralWidget(centre)
        self.window.resize(1000, 800)
        self.window.show()
        self.calls = {
            "mainWindow": lambda: self.window,
            "mapCanvas": lambda: self.canvas,
            "messageBar": lambda: self.bar,
            "layerTreeView": lambda: self.view,
            "activeLayer": self.view.currentLayer,
            "setActiveLayer": self.view.setCurrentLayer,
            "iconSize": lambda docked: QSize(16, 16),
            "addDockWidget": self.window.addDockWidget,
            "removeDockWidget": self.window.removeDockWidget,
            "addToolBar": self.window.addToolBar,
            "addPluginToDatabaseMenu": lambda name, action: self.menu.addAction(action),
            "removePluginDatabaseMenu": lambda name, action: self.menu.removeAction(action),
            "addCustomActionForLayerType": lambda action, *_: self.layer_actions.update({action: []}),
            "addCustomActionForLayer": lambda action, layer: self.layer_actions[action].append(layer.id()),
            "removeCustomActionForLayerType": self.layer_actions.pop,
            "registerCustomDropHandler": self.drop_handlers.append,
            "unregisterCustomDropHandler": self.drop_handlers.remove,
            "openFeatureForm": lambda layer, feature, *_: self.forms.append(QgsAttributeForm(layer, feature)),
        }

    def __getattr__(self, name):
        return self.calls[name]


class Desk(Analyst):
    def open(self, copy):
        """Load a working copy. Returns its layers by name."""
        opened = starting.load(self.plugin.bench, copy.path)
        self.wait()
        return {layer.name(): layer for layer in opened.layers()}

    def copy(self):
        """The working copy that the panel shows."""
        return Editor(self.plugin.bench.state.copy.path)

    def more(self, *path):
        self.panel.choose("More", *path)

    def manage(self, label):
        self.more("Manage the repository", label)

    def notice_news(self):
        """What the panel does by itself every minute."""
        self.plugin.bench.state.refresh()
        self.wait()


def server_layer(analyst, db, schema, table, key="id", geometry="geom"):
    """Add a plain PostGIS layer, and select it."""
    uri = QgsDataSourceUri(db.dsn)
    uri.setDataSource(schema, table, geometry, "", key)
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(uri.uri(), table, "postgres"))
    analyst.iface.setActiveLayer(layer)
    analyst.wait()
    return layer


def save_connection(name, dsn):
    postgres = QgsProviderRegistry.instance().providerMetadata("postgres")
    postgres.createConnection(dsn, {"saveUsername": True, "savePassword": True}).store(name)


def open_desk():
    if not QgsGui.editorWidgetRegistry().factories():
        QgsGui.editorWidgetRegistry().initEditors()
    iface = Interface()
    plugin = classFactory(iface)
    plugin.initGui()
    return Desk(iface, plugin)


@pytest.fixture
def analyst(qgis_app, qtbot, db, tmp_path):
    """Someone with the plugin loaded and the test's database as a saved connection. `qtbot` catches errors in slots."""
    QgsSettings().setValue("geostrata/folder", str(tmp_path))
    QgsSettings().remove("geostrata/author")
    save_connection("Test", db.dsn)
    desk = open_desk()
    yield desk
    desk.plugin.unload()
    # A form's pickers must not outlive their layers.
    for form in QApplication.topLevelWidgets():
        if isinstance(form, QgsAttributeForm):
            form.deleteLater()
    desk.wait()
    QgsProject.instance().clear()
    QgsSettings().remove("PostgreSQL/connections")
    desk.iface.bridge.deleteLater()
    desk.iface.window.deleteLater()
    desk.wait()
