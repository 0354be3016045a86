"""The main job, clicked through in the real QGIS. `test_main_job.py` starts it and checks the server."""

import gc
from pathlib import Path

from qgis.core import QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsProject, QgsVectorLayerUtils
from qgis.PyQt.QtWidgets import QToolBar
from qgis.utils import loadPlugin, plugins, startPlugin, unloadPlugin

from support.qgis_analyst import Analyst, change, feature, save
from support.qgis_hands import Hands, accept

LUXEMBOURG = "iso_a2 = 'LU'"


def story(analyst, folder):
    historize(analyst)
    analyst.check_out(Path(folder, "field.sqlite"))
    analyst.check_out(Path(folder, "office.sqlite"))
    reopen(analyst, Path(folder, "world.qgz"))
    edit_in_the_office(analyst)
    clash_in_the_field(analyst)
    look_back(analyst)
    make_a_branch(analyst)
    unload_and_load_again(analyst)


def historize(analyst):
    assert "To begin" in analyst.panel.text
    analyst.panel.click("Historize…")
    dialog = analyst.dialog("Historize").fill("Schema", "world").click("In place")
    assert "History columns are added to countries, provinces" in dialog.text
    dialog.click("Historize")
    assert "Now versioned: countries, provinces" in analyst.message


def reopen(analyst, file):
    assert QgsProject.instance().write(str(file))
    analyst.iface.newProject(False)
    assert analyst.iface.addProject(str(file))
    analyst.wait()
    gc.collect()


def edit_in_the_office(analyst):
    countries, provinces = analyst.layer("office", "countries"), analyst.layer("office", "provinces")
    change(countries, LUXEMBOURG, name="Lëtzebuerg")
    assert countries.moveVertex(6.0, 50.3, feature(countries, LUXEMBOURG).id(), 1)
    save(countries)

    provinces.startEditing()
    whole = feature(provinces, "name = 'Wyoming'")
    box = whole.geometry().boundingBox()
    provinces.selectByIds([whole.id()])
    blade = [QgsPointXY(box.center().x(), box.yMinimum() - 1), QgsPointXY(box.center().x(), box.yMaximum() + 1)]
    assert provinces.splitFeatures(blade) == 0
    name = provinces.fields().indexOf("name")
    bank = QgsGeometry.fromWkt("POLYGON((1 54, 3 54, 3 55, 1 54))")
    provinces.addFeature(QgsVectorLayerUtils.createFeature(provinces, bank, {name: "Dogger Bank"}))
    provinces.deleteFeature(feature(provinces, "name = 'Utah'").id())
    provinces.selectByExpression("name IN ('North Dakota', 'South Dakota')")
    analyst.iface.setActiveLayer(provinces)
    hands = Hands(analyst.iface)
    hands.use("mActionMergeFeatures", accept).close()

    analyst.select("office").click("Commit…")
    analyst.dialog("Unsaved edits").click("Save and continue")
    dialog = analyst.dialog("Commit to trunk")
    assert "2 added, 3 modified, 2 deleted" in dialog.text
    assert ("name", "Luxembourg", "Lëtzebuerg") in dialog.rows()
    dialog.fill("Message", "Survey").click("Commit")
    assert "Revision 2 is committed" in analyst.message
    assert feature(provinces, "name = 'Dogger Bank'")["id"] > 0


def clash_in_the_field(analyst):
    countries = analyst.layer("field", "countries")
    save(change(countries, LUXEMBOURG, name="Luxemburg"))
    panel = analyst.select("field")
    assert "trunk has 1 new revision" in panel.text
    panel.click("Update")
    assert not list(analyst.layer("field", "provinces").getFeatures("name = 'Utah'"))

    panel.click("Resolve conflicts…")
    dialog = analyst.dialog("Conflicts")
    assert dialog.rows(1)[0][:4] == ("name", "Luxembourg", "Luxemburg", "Lëtzebuerg")
    dialog.click("Keep mine").click("Commit…")
    analyst.dialog("Commit").fill("Message", "German name").fill("Author", "Field crew").click("Commit")

    analyst.select("office").click("Update")
    assert feature(analyst.layer("office", "countries"), LUXEMBOURG)["name"] == "Luxemburg"


def look_back(analyst):
    history = analyst.panel.tab("History")
    history.click_row("Historize").choose("With this revision", "View on the map")
    assert feature(analyst.layer("world at revision 1", "countries"), LUXEMBOURG)["name"] == "Luxembourg"

    history.click_row("Survey").choose("With this revision", "Show its changes")
    changes = analyst.layer("world: changes from 1 to 2", "provinces")
    assert changes in analyst.iface.mapCanvas().layers()
    kinds = sorted(found["versioning_change"] for found in changes.getFeatures(QgsFeatureRequest()))
    assert kinds == ["added", "added", "before", "before", "deleted", "deleted", "modified", "modified"]


def make_a_branch(analyst):
    analyst.select("office").tab("Branches").click("New branch…")
    analyst.dialog("New branch").fill("Name", "Étude Nord").click("Create branch")
    assert [row[0] for row in analyst.panel.rows()] == ["trunk", "Étude Nord"]


def unload_and_load_again(analyst):
    window, database_menu = analyst.iface.mainWindow(), analyst.iface.databaseMenu()
    assert "&Geostrata" in [action.text() for action in database_menu.actions()]
    assert unloadPlugin("geostrata")
    analyst.wait()
    assert not [bar for bar in window.findChildren(QToolBar) if "Geostrata" in bar.objectName()]
    assert "&Geostrata" not in [action.text() for action in database_menu.actions()]

    assert loadPlugin("geostrata")
    assert startPlugin("geostrata")
    assert "up to date" in Analyst(analyst.iface, plugins["geostrata"]).select("office").text
