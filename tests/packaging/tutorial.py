"""help/tutorial.md, step by step, with the plugin from its zip. This runs inside the real QGIS."""

from pathlib import Path

import pyplugin_installer
from qgis import utils
from qgis.core import QgsProject, QgsRectangle
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from support.qgis_analyst import change, feature, save

BANK = "name = 'Dogger Bank'"
EAST, WEST = 2, 4


def select(analyst, group):
    layer = analyst.layer(f"{group} (trunk)", "provinces")
    analyst.iface.setActiveLayer(layer)
    analyst.wait()
    return layer


def edit(analyst, group, fips, vertex, to):
    layer = change(select(analyst, group), BANK, fips=fips)
    assert layer.moveVertex(*to, feature(layer, BANK).id(), vertex)
    save(layer)
    analyst.wait(lambda: analyst.panel.can("Commit…"))
    assert any(fips in row for row in analyst.panel.tab("Changes").rows())


def resolve(analyst):
    layer = select(analyst, "office")
    analyst.panel.click("Update").click("Resolve conflicts…")
    dialog = analyst.dialog("Conflicts").click_row("fips", 3, 1).click("Combine shapes")
    dialog.click("Use the result").click("Commit…")
    analyst.dialog("Commit").fill("Message", "Extend the survey area").click("Commit")
    bank = feature(layer, BANK)
    assert (bank["fips"], *(bank.geometry().vertexAt(n).x() for n in (EAST, WEST))) == ("NS07", 5.8, 0.6)


def look_back(analyst):
    history, tree = analyst.panel.tab("History").click_row("Extend"), QgsProject.instance().layerTreeRoot()
    view, row = history.view(), history.cell("Extend")
    QTest.mouseDClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(row).center())
    analyst.wait(lambda: len(tree.findGroups()) == 3)
    analyst.panel.tab("History").click_row("Historize").choose("With this revision", "View on the map")
    assert len(tree.findGroups()) == 4

    select(analyst, "office")
    canvas = analyst.iface.mapCanvas()
    canvas.setExtent(QgsRectangle(2, 54.5, 4, 55.5))
    analyst.panel.click("Feature history")
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=canvas.viewport().rect().center())
    analyst.wait()
    assert len(analyst.dialog("Feature history").rows()) == 3
    analyst.dialog("Feature history").click("Close")


def merge(analyst):
    analyst.panel.tab("Branches").click_row("plan_2030").choose("With this one", "Merge into…")
    analyst.dialog("Merge").click("Merge")
    analyst.panel.click("Update")
    assert list(analyst.layer("office", "provinces").getFeatures("name LIKE '%(draft)'"))

    analyst.panel.click("New branch…")
    analyst.dialog("New branch").fill("Name", "Étude Nord").click("Create branch")
    assert analyst.group("office (Étude Nord)")


def story(analyst, archive, folder):
    pyplugin_installer.instance().installFromZipFile(archive)
    analyst.plugin = utils.plugins["geostrata"]
    analyst.wait()
    for name in ("office", "field"):
        analyst.iface.layerTreeView().clearSelection()
        analyst.iface.layerTreeView().setCurrentLayer(None)
        analyst.wait()
        analyst.check_out(Path(folder, f"{name}.sqlite"))
    edit(analyst, "office", "DB01", EAST, (5.8, 56.6))
    edit(analyst, "field", "NS07", WEST, (0.6, 55.8))
    analyst.commit("Resurvey the bank", "Field crew")
    for step in (resolve, look_back, merge):
        step(analyst)
