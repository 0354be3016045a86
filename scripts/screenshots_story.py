"""The clicks behind the manual's pictures. `screenshots.py` runs this inside QGIS."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar, QWidget

from geostrata import Repository
from geostrata.plugin.demo import sample, scene
from geostrata.plugin.ui.commands import looking
from support.qgis_analyst import Analyst, change, feature, save

BANK = "name = 'Dogger Bank'"
KEPT_TOOLBARS = ("mMapNavToolBar", "mDigitizeToolBar", "GeostrataToolbar")


class Tour:
    def __init__(self, analyst: Analyst, dsn: str, folder: str, images: str) -> None:
        self.analyst, self.window = analyst, analyst.iface.mainWindow()
        self.world, self.folder, self.images = Repository(dsn, sample.SCHEMA), Path(folder), Path(images)

    def picture(self, name: str, widget: QWidget) -> None:
        canvas = self.analyst.iface.mapCanvas()
        QTest.qWait(400)
        self.analyst.wait(lambda: not canvas.isDrawing())
        widget.grab().save(f"{self.images / name}.png", quality=0)

    def tidy_window(self) -> None:
        self.window.resize(1180, 700)
        self.window.findChild(QDockWidget, "Browser").hide()
        for toolbar in self.window.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            toolbar.setVisible(toolbar.objectName() in KEPT_TOOLBARS)
            self.window.removeToolBarBreak(toolbar)
        docks = [self.window.findChild(QDockWidget, "Layers"), self.analyst.plugin.panel]
        self.window.resizeDocks(docks, [250, 370], Qt.Orientation.Horizontal)

    def begin(self) -> None:
        analyst = self.analyst
        analyst.panel.click("Historize…")
        self.picture("historize", analyst.dialog("Historize").widget)
        analyst.dialog("Historize").click("Cancel")
        analyst.panel.click("Check out…")
        dialog = analyst.dialog("Check out").fill("Save as", "office.sqlite").click("Only a part of the data")
        self.picture("checkout", dialog.widget)
        dialog.click("Only a part of the data").click("Check out")
        for table in ("countries", "provinces"):
            scene.dress(analyst.layer("office", table), table)
        QTest.qWait(400)
        scene.frame()

    def edit(self) -> None:
        analyst, provinces = self.analyst, self.analyst.layer("office", "provinces")
        save(change(analyst.layer("office", "countries"), "iso_a2 = 'NL'", name="The Netherlands"))
        change(provinces, BANK, fips="DB01")
        provinces.moveVertex(5.8, 56.6, feature(provinces, BANK).id(), 2)
        provinces.deleteFeature(feature(provinces, "name = 'Rogaland'").id())
        save(provinces)
        analyst.wait()
        analyst.iface.messageBar().clearWidgets()
        self.picture("overview", self.window)
        analyst.panel.click("Commit…")
        self.picture("commit", analyst.dialog("Commit").fill("Message", "Extend the survey area").widget)

    def clash(self) -> None:
        crew = self.world.checkout(self.folder / "field.sqlite")
        shape = "GeomFromText('POLYGON((1 54, 3 54.4, 4.8 55.6, 3 55.5, 0.6 55.8, 1 54))', 4326)"
        sample.edit(crew.path, f"UPDATE provinces_view SET fips = 'NS07', geom = {shape} WHERE {BANK}")  # noqa: S608
        crew.commit("Resurvey the bank", author=sample.FIELD_CREW)
        self.analyst.dialog("Commit").click("Commit").click("Update and commit")
        dialog = self.analyst.dialog("Conflicts").click("Combine shapes").click_row("fips", 3, 1)
        self.picture("conflicts", dialog.widget)
        dialog.click("Use the result").click("Commit…")
        self.analyst.dialog("Commit").click("Commit")

    def branch(self) -> None:
        panel = self.analyst.panel.tab("Branches")
        panel.click_row("plan_2030").choose("With this one", "Merge into…")
        self.picture("merge", self.analyst.dialog("Merge").widget)
        self.analyst.dialog("Merge").click("Merge")

    def look_back(self) -> None:
        analyst = self.analyst
        provinces: QgsVectorLayer = analyst.layer("office", "provinces")
        looking.feature_history(analyst.plugin.bench, provinces, feature(provinces, BANK))
        self.picture("feature-history", analyst.dialog("Feature history").widget)
        analyst.dialog("Feature history").click("Close")
        analyst.panel.tab("History").click_row("Extend").choose("With this revision", "Show its changes")
        analyst.iface.messageBar().clearWidgets()
        analyst.iface.mapCanvas().setExtent(QgsRectangle(-2, 50, 11, 60))
        analyst.iface.mapCanvas().refresh()
        self.picture("history", self.window)


def story(analyst: Analyst, dsn: str, folder: str, images: str) -> None:
    tour = Tour(analyst, dsn, folder, images)
    for step in (tour.tidy_window, tour.begin, tour.edit, tour.clash, tour.branch, tour.look_back):
        step()
