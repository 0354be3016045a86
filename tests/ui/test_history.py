"""The history list, and what it puts on the map."""

import sqlite3
from contextlib import closing

import pytest
from psycopg2.extensions import make_dsn
from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import QSignalBlocker, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QSlider

from geostrata.plugin.core.model import address
from geostrata.plugin.project.repositories.subject import Subject
from geostrata.plugin.ui.commands import looking
from geostrata.plugin.ui.models import log
from geostrata.plugin.ui.panel import revision_changes
from support.qgis_analyst import feature

MENU = "With this revision"


@pytest.fixture
def history(analyst, db, water, office):
    office.push("UPDATE nodes_view SET depth = 5, geom = MakePoint(510, 500, 2154) WHERE id = 3", message="Move N3")
    water.create_branch("plan", message="Plan")
    office.push("DELETE FROM pipes_view WHERE id = 2", message="Remove a pipe", author="Field crew")
    analyst.open(office)
    return analyst.panel.tab("History")


def messages(panel):
    return [row[0] for row in panel.rows()]


def search(panel, text):
    (box,) = panel.visible(QgsFilterLineEdit)
    box.setText(text)
    QTest.keyClick(box, Qt.Key.Key_Return)
    panel.analyst.wait()


def test_the_list_can_be_searched(history):
    search(history, "A PIPE")
    assert messages(history) == ["Remove a pipe"]
    search(history, "nothing like it")
    assert "No revision matches" in history.text


@pytest.mark.parametrize(
    ("label", "value", "first", "count"),
    [
        ("Branch", "plan", "Plan", 3),
        ("Table", "nodes", "Move N3", 2),
        ("Author", "field", "Remove a pipe", 1),
        ("Since", "yesterday", "Remove a pipe", 4),
        ("Until", "2001-01-01", None, 0),
    ],
)
def test_the_list_can_be_filtered(history, label, value, first, count):
    history.click("Filters").fill(label, value)
    search(history, "")

    assert (next(iter(messages(history)), None), len(messages(history))) == (first, count)


def test_the_list_can_keep_to_the_map(analyst, history):
    analyst.iface.mapCanvas().setExtent(QgsRectangle(495, 495, 515, 505))

    history.click("Filters").click("Only in the map's extent")

    assert [message[:7] for message in messages(history)] == ["Move N3", "Histori"]


def test_older_revisions_arrive_page_by_page(analyst, office, monkeypatch):
    monkeypatch.setattr(log, "PAGE", 2)
    for depth in range(4):
        office.push(f"UPDATE nodes_view SET depth = {depth} WHERE id = 3", message=f"Step {depth}")
    analyst.open(office)

    panel = analyst.panel.tab("History")
    analyst.wait(lambda: len(panel.rows()) == 5)

    assert messages(panel)[:4] == ["Step 3", "Step 2", "Step 1", "Step 0"]


def test_a_selected_revision_lists_its_features_and_values(history):
    assert history.click_row("Move N3").rows(1) == [
        ("nodes (1)", "", ""),
        ("3 · N3", "", ""),
        ("depth", "NULL", "5.0"),
        ("geom: moved 10 m", "", ""),
    ]
    assert history.click_row("Plan").rows(1) == []
    assert "Revision 3 edited no features" in history.text


def test_a_huge_revision_is_listed_in_part(analyst, office, monkeypatch):
    monkeypatch.setattr(revision_changes, "LISTED", 1)
    office.push("UPDATE nodes_view SET depth = 9", message="All")
    analyst.open(office)

    rows = analyst.panel.tab("History").click_row("All").rows(1)

    assert [row[0] for row in rows] == ["nodes (3)", "1 · N1", "depth", "and 2 more"]


def test_a_revision_opens_read_only_in_the_style_of_the_working_copy(analyst, history):
    history.click_row("Historize").choose(MENU, "View on the map")

    then, now = analyst.layer("water at revision 1", "pipes"), analyst.layer("office", "pipes")
    assert (then.featureCount(), then.readOnly()) == (2, True)
    assert then.renderer().symbol().color() == now.renderer().symbol().color()
    assert analyst.layer("water at revision 1", "zones").featureCount() == 3


def test_every_awkward_table_opens_at_a_revision(analyst, db, awkward):
    analyst.open(db.editor(awkward))

    analyst.panel.tab("History").click_row("Historize").choose(MENU, "View on the map")

    counts = {
        node.name(): len(list(node.layer().getFeatures())) for node in analyst.group("Réseau Eau at").findLayers()
    }
    assert all(node.layer().isValid() for node in analyst.group("Réseau Eau at").findLayers())
    assert [counts[name] for name in ("Order", "samples", "sightings", "shapes (axis)", "shapes (globe)")] == [
        1,
        2,
        2,
        3,
        3,
    ]
    assert counts["shapes (anything, polygons)"] >= 1


def test_time_travel_takes_a_date_and_explains_an_ambiguous_one(analyst, history):
    analyst.more("View a revision…")
    dialog = analyst.dialog("View a revision").fill("Revision", "03/04/2030").click("View")
    assert "03/04/2030" in dialog.text

    dialog.fill("Revision", "today").click("View")

    assert analyst.layer("water at revision 4 (trunk)", "pipes").featureCount() == 1


def test_the_newest_revision_is_not_compared_with_itself(analyst, history):
    history.click_row("Remove").choose(MENU, "Compare with…")
    analyst.dialog("Compare revisions").click("Compare")

    assert analyst.layer("water: changes from 2 to 4", "pipes").featureCount() == 1


def test_a_comparison_ghosts_the_old_shape_and_marks_the_changed_fields(analyst, history):
    history.click_row("Remove").click_row("Historize", modifier=Qt.KeyboardModifier.ControlModifier)
    history.choose("With these revisions", "Compare 1 with 4")

    nodes = analyst.layer("water: changes from 1 to 4", "nodes")
    assert feature(nodes, "versioning_change = 'before'").geometry().asPoint() == QgsPointXY(500, 500)
    assert [category.label() for category in nodes.renderer().categories()] == [
        "Added",
        "Modified",
        "Deleted",
        "Before",
    ]
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(nodes))
    context.setFeature(feature(nodes, "versioning_change = 'modified'"))
    marked = [f for f in ("id", "tag", "depth") if nodes.conditionalStyles().fieldStyles(f)[0].matches(None, context)]
    assert marked == ["depth"]
    assert feature(analyst.layer("water: changes", "pipes"), "id = 2")["versioning_change"] == "deleted"


def test_blame_colours_features_by_author(analyst, office):
    office.push("UPDATE nodes_view SET depth = 5 WHERE id = 3", author="Field crew")
    analyst.open(office)

    analyst.more("Show who changed what")

    nodes = analyst.layer("Who changed water", "nodes")
    assert feature(nodes, "id = 3")["versioning_author"] == "Field crew"
    assert "Field crew" in [category.value() for category in nodes.renderer().categories()]


def test_the_time_slider_steps_the_map_and_puts_it_back(analyst, history):
    own = QgsProject.instance().layerTreeRoot().findLayer(analyst.layer("office", "pipes").id())
    history.click("Time slider")
    pipes = analyst.layer("water at revision 4", "pipes")
    assert (pipes.featureCount(), own.isVisible()) == (1, False)

    QTest.keyClick(history.visible(QSlider)[0], Qt.Key.Key_Left)
    analyst.wait()
    assert analyst.layer("water at revision 2", "pipes") is pipes
    assert pipes.featureCount() == 2

    history.click("Time slider")
    assert [group.name() for group in QgsProject.instance().layerTreeRoot().findGroups()] == ["office (trunk)"]
    assert own.isVisible()


def test_a_project_saved_with_the_time_slider_on_reopens_as_it_was_before(analyst, history, tmp_path):
    project, file = QgsProject.instance(), str(tmp_path / "water.qgs")
    project.layerTreeRoot().findLayer(analyst.layer("office", "zones").id()).setItemVisibilityChecked(False)
    history.click("Time slider")
    assert project.write(file)
    assert analyst.layer("water at revision 4", "pipes").isValid()
    kept = set(project.mapLayers()) - set(analyst.group("water at revision 4").findLayerIds())
    project.clear()
    analyst.wait()

    assert project.read(file)
    assert set(project.mapLayers()) == kept
    assert [group.name() for group in project.layerTreeRoot().findGroups()] == ["office (trunk)"]
    assert analyst.group("office (trunk)").findLayer(analyst.layer("office", "pipes").id()).isVisible()
    analyst.iface.setActiveLayer(analyst.layer("office", "pipes"))
    analyst.wait()

    root = project.layerTreeRoot()
    assert [group.name() for group in root.findGroups()] == ["office (trunk)"]
    assert [node.name() for node in root.findLayers() if not node.isVisible()] == ["zones"]
    assert "office (trunk)" in analyst.panel.text
    assert not project.isDirty()


def test_the_time_sliders_layers_go_from_a_project_that_holds_them(analyst, history, tmp_path):
    project, file = QgsProject.instance(), str(tmp_path / "water.qgs")
    history.click("Time slider")
    with QSignalBlocker(project):
        assert project.write(file)
    project.clear()
    analyst.wait()

    assert project.read(file)
    analyst.iface.setActiveLayer(analyst.layer("water at revision 4", "pipes"))
    analyst.wait()

    assert [group.name() for group in project.layerTreeRoot().findGroups()] == ["office (trunk)"]
    assert all(node.isVisible() for node in project.layerTreeRoot().findLayers())
    assert not project.isDirty()


def test_a_layer_of_the_users_in_the_time_sliders_group_is_saved(analyst, history, tmp_path):
    project, file = QgsProject.instance(), str(tmp_path / "water.qgs")
    history.click("Time slider")
    notes = project.addMapLayer(QgsVectorLayer("Point?crs=EPSG:2154", "notes", "memory"), False)
    analyst.group("water at revision 4").addLayer(notes)
    assert project.write(file)
    project.clear()
    analyst.wait()

    assert project.read(file)

    assert [node.name() for node in analyst.group("water at revision 4").findLayers()] == ["notes"]


@pytest.mark.parametrize(("entry", "count"), [("Export…", 3), ("Export its changes…", 1)])
def test_export_writes_a_geopackage(analyst, history, tmp_path, entry, count):
    history.click_row("Move N3").choose(MENU, entry)
    analyst.dialog("Export").fill("Save as", "out").click("Export")

    with closing(sqlite3.connect(tmp_path / "out.gpkg")) as package:
        assert package.execute("SELECT count(*) FROM nodes").fetchone() == (count,)


def test_a_click_on_a_feature_shows_its_versions_and_restores_one(analyst, history):
    canvas = analyst.iface.mapCanvas()
    canvas.setExtent(QgsRectangle(500, 490, 520, 510))
    history.click("Feature history")
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=canvas.viewport().rect().center())
    analyst.wait()
    dialog = analyst.dialog("Feature history")
    assert [(row[0], row[4]) for row in dialog.rows()] == [("2", "depth, geom"), ("1", "Added")]

    dialog.click_row("Added").click("Restore this version…")
    analyst.dialog("Restore a feature").click("Restore")
    analyst.bar.click("Update my working copy")

    assert feature(analyst.layer("office", "nodes"), "id = 3").geometry().asPoint() == QgsPointXY(500, 500)
    assert analyst.layer("office", "pipes").featureCount() == 1


def test_layers_that_qgis_cannot_read_without_the_session_role_are_not_reported_as_shown(analyst, db, water):
    db.run(
        """DO $$ BEGIN CREATE ROLE "map room" SUPERUSER; CREATE ROLE visitor LOGIN NOINHERIT IN ROLE "map room";
           EXCEPTION WHEN duplicate_object THEN END $$"""
    )
    subject = Subject(address.with_role(make_dsn(db.dsn, user="visitor"), "map room"), "water")

    looking.view(analyst.plugin.bench, subject, 1)
    analyst.wait()

    assert "QGIS could not open the layers" in analyst.message
    assert QgsProject.instance().mapLayers() == {}
