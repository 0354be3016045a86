"""The Browser panel, the layers' menus, a narrow panel, and unloading."""

from qgis.core import QgsApplication, QgsBrowserModel, QgsMimeDataUtils, QgsProject
from qgis.PyQt.QtCore import QModelIndex, QObject
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar

from geostrata.plugin.project.editing.save_guard import SaveGuard
from support.qgis_analyst import feature


def descend(analyst, model, *names):
    index = QModelIndex()
    for name in names:
        if model.canFetchMore(index):
            model.fetchMore(index)

        def child(parent=index, name=name):
            children = (model.index(row, 0, parent) for row in range(model.rowCount(parent)))
            return next((found for found in children if found.data().startswith(name)), None)

        analyst.wait(child)
        index = child()
    return index


def test_a_revision_is_dragged_from_the_browser_onto_the_map(analyst, office):
    office.push("DELETE FROM nodes_view WHERE id = 3", message="Remove")
    model = QgsBrowserModel(analyst.iface.mainWindow())
    model.initialize()

    revision = descend(analyst, model, "Geostrata", "Test", "water", "trunk", "2 · Remove")
    dragged = model.mimeData([revision])
    (uri,), (handler,) = QgsMimeDataUtils.decodeUriList(dragged), analyst.iface.drop_handlers
    handler.handleCustomUriDrop(uri)
    analyst.wait()

    assert analyst.layer("water at revision 2", "nodes").featureCount() == 2
    actions = model.dataItem(revision.parent()).actions(analyst.iface.mainWindow())
    next(action for action in actions if action.text() == "Show in the Geostrata panel").trigger()
    analyst.wait()
    assert analyst.panel.rows()[0] == ("Remove",)


def test_a_layer_menu_shows_the_history_of_a_row_without_geometry(analyst, office):
    office.push("UPDATE zones_view SET code = 'M' WHERE code = 'C'")
    zones = analyst.open(office)["zones"]
    zones.selectByIds([feature(zones, "code = 'M'").id()])
    analyst.iface.setActiveLayer(zones)
    menu = {action.text(): action for action, layers in analyst.iface.layer_actions.items() if zones.id() in layers}

    menu["History of the selected feature…"].trigger()
    analyst.wait()

    assert analyst.dialog("Feature history").rows(1) == [("code", "C", "M")]


def test_the_panel_fits_a_narrow_dock(analyst, office):
    analyst.open(office.edit("UPDATE nodes_view SET depth = 1"))
    panel = analyst.panel.tab("History").click("Filters").widget

    assert panel.minimumSizeHint().width() <= 36 * panel.fontMetrics().averageCharWidth()


def test_a_badge_leaves_the_panel_before_its_layer_does(analyst, office):
    nodes = analyst.open(office.edit("UPDATE nodes_view SET depth = 1"))["nodes"]
    root, view = QgsProject.instance().layerTreeRoot(), analyst.iface.layerTreeView()
    node = root.findLayer(nodes.id())
    assert len(view.indicators(node)) == 1

    assert node.parent().takeChild(node)

    assert view.indicators(node) == []


def test_unloading_leaves_nothing_behind(analyst, office):
    window = analyst.iface.mainWindow()
    layers = analyst.open(office.edit("UPDATE nodes_view SET depth = 1"))
    analyst.panel.click("Feature history").tab("History").click("Time slider").click("Commit…")
    analyst.panel.click("Update", wait=False)

    analyst.plugin.unload()
    analyst.wait()

    assert window.findChildren(QDockWidget) == window.findChildren(QToolBar) == []
    assert [child for child in window.findChildren(QObject) if type(child).__module__.startswith("geostrata")] == []
    assert (analyst.iface.menu.actions(), analyst.iface.layer_actions, analyst.iface.drop_handlers) == ([], {}, [])
    assert analyst.iface.mapCanvas().mapTool() is None
    assert "Geostrata" not in [provider.name() for provider in QgsApplication.dataItemProviderRegistry().providers()]
    assert QgsApplication.processingRegistry().providerById("geostrata") is None
    assert len(QgsProject.instance().mapLayers()) == len(layers)
    assert not any(layer.readOnly() or layer.findChildren(SaveGuard) for layer in layers.values())
    node = QgsProject.instance().layerTreeRoot().findLayer(layers["nodes"].id())
    assert analyst.iface.layerTreeView().indicators(node) == []
