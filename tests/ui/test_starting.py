"""Historizing, adopting and checking out."""

import pytest
from qgis.core import (
    QgsEditorWidgetSetup,
    QgsLineSymbol,
    QgsPalLayerSettings,
    QgsProject,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsSnappingConfig,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtWidgets import QLineEdit

from geostrata import Repository
from support.editors import Editor
from support.qgis_analyst import add, change, feature, save
from support.qgis_window import server_layer


def part_of_water(analyst, path):
    analyst.panel.click("Check out…")
    return analyst.dialog("Check out").fill("Save as", path).click("Only a part of the data")


def test_a_historized_layer_goes_on_showing_one_version_of_each_feature(analyst, db):
    db.load("water")
    pipes = server_layer(analyst, db, "water", "pipes")
    assert "not versioned yet" in analyst.panel.text

    analyst.panel.click("Historize…")
    dialog = analyst.dialog("Historize").click("In place")
    assert "each commit will check" in dialog.text
    assert "can be undone" in dialog.text
    assert "_pkey" not in dialog.text
    dialog.click("Historize")
    db.editor(Repository(db.dsn, "water")).push("UPDATE pipes_view SET diameter = 1")

    assert [pipe["diameter"] for pipe in pipes.getFeatures()] == [1, 1]
    assert pipes.readOnly()
    assert "To edit, check out a working copy" in analyst.panel.text


def test_after_unhistorize_a_layer_shows_the_plain_table_and_can_be_edited(analyst, db, water):
    pipes = server_layer(analyst, db, "water_trunk_rev_head", "pipes", "versioning_feature")

    analyst.manage("Unhistorize…")
    analyst.dialog("Unhistorize").click("Unhistorize")
    save(change(pipes, "id = 1", diameter=5))

    assert db.value("SELECT diameter FROM water.pipes WHERE id = 1") == 5


def test_a_repository_can_be_looked_at_without_a_working_copy(analyst, water):
    analyst.panel.click("Open a repository…")
    analyst.dialog("Open a repository").click("Open")

    assert analyst.panel.tab("History").rows()[0][0].startswith("Historize")


def test_a_blocker_stops_historize_until_its_table_is_unticked(analyst, db):
    db.run("CREATE SCHEMA s; CREATE TABLE s.a (id int); CREATE TABLE s.b (id int, versioning_id int)")
    analyst.panel.click("Historize…")
    dialog = analyst.dialog("Historize").fill("Schema", "s")
    assert "needs the column name" in dialog.text
    assert not dialog.can("Historize")

    dialog.tick("b").click("Historize")

    assert [table.name for table in Repository(db.dsn, "s").layout().versioned] == ["a"]


def test_a_qgis_versioning_schema_is_recognised_and_adopted(analyst, db):
    db.load("qgis-versioning-1.0")
    (legacy,) = [schema for schema in Repository.schemas(db.dsn) if schema.legacy]
    server_layer(analyst, db, legacy.name, "pipes", "versioning_id")

    analyst.panel.click("Adopt…")
    analyst.dialog("Adopt").click("Adopt")

    assert [row[0] for row in analyst.panel.tab("Branches").rows()] == ["trunk", "plan"]


def test_checkout_carries_style_labels_aliases_widgets_and_snapping(analyst, db, water, tmp_path):
    source = server_layer(analyst, db, "water_trunk_rev_head", "pipes", "versioning_feature")
    source.setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple({"line_color": "#123456"})))
    labels = QgsPalLayerSettings()
    labels.fieldName = "material"
    source.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    source.setFieldAlias(source.fields().indexOf("diameter"), "Bore")
    source.setEditorWidgetSetup(source.fields().indexOf("material"), QgsEditorWidgetSetup("UniqueValues", {}))
    snapping = QgsProject.instance().snappingConfig()
    settings = snapping.individualLayerSettings(source)
    settings.setTolerance(33)
    snapping.setIndividualLayerSettings(source, QgsSnappingConfig.IndividualLayerSettings(settings))
    QgsProject.instance().setSnappingConfig(snapping)

    analyst.check_out(tmp_path / "mine")

    pipes = analyst.layer("mine (trunk)", "pipes")
    assert pipes.renderer().symbol().color().name() == "#123456"
    assert pipes.labeling().settings().fieldName == "material"
    assert pipes.attributeAlias(pipes.fields().indexOf("diameter")) == "Bore"
    assert pipes.editorWidgetSetup(pipes.fields().indexOf("material")).type() == "UniqueValues"
    assert QgsProject.instance().snappingConfig().individualLayerSettings(pipes).tolerance() == 33
    save(change(pipes, "id = 1", diameter=5))
    assert Editor(tmp_path / "mine.sqlite").pending() == [("pipes", "1", "modified")]


def test_a_refused_checkout_keeps_the_dialog_and_the_file(analyst, water, tmp_path):
    (tmp_path / "taken.sqlite").write_text("precious")

    analyst.check_out(tmp_path / "taken.sqlite")

    assert "exists" in analyst.dialog("Check out").text
    assert (tmp_path / "taken.sqlite").read_text() == "precious"


def test_checkout_by_tables_and_filter(analyst, water, tmp_path):
    dialog = part_of_water(analyst, tmp_path / "part.sqlite").tick("zones").tick("pipe_zones")
    (condition,) = [edit for edit in dialog.visible(QLineEdit) if edit.accessibleName() == "pipes"]
    condition.setText("diameter > 90")
    dialog.click("Check out")

    assert [node.name() for node in analyst.group("part").findLayers()] == ["nodes", "pipes"]
    assert analyst.copy().column("SELECT id FROM pipes_view") == [1]
    assert "partial" in analyst.panel.text


def test_checkout_by_map_extent(analyst, water, tmp_path):
    analyst.iface.mapCanvas().setExtent(QgsRectangle(490, 490, 510, 510))

    part_of_water(analyst, tmp_path / "part.sqlite").fill("Area", "Current map extent").click("Check out")

    assert analyst.copy().column("SELECT tag FROM nodes_view") == ["N3"]


def test_checkout_by_a_selected_polygon_in_another_coordinate_system(analyst, db, water, tmp_path):
    dialog = part_of_water(analyst, tmp_path / "part.sqlite").fill("Area", "Selected polygons").click("Check out")
    assert "Select one or more polygons" in dialog.text
    wkt = db.value("SELECT ST_AsText(ST_Transform(ST_MakeEnvelope(90, -10, 110, 10, 2154), 4326))")
    district = QgsProject.instance().addMapLayer(QgsVectorLayer("Polygon?crs=EPSG:4326", "district", "memory"))
    add(district, wkt)
    district.selectAll()
    analyst.iface.setActiveLayer(district)

    dialog.click("Check out")

    assert analyst.copy().column("SELECT tag FROM nodes_view") == ["N2"]


@pytest.mark.parametrize("shown_by", ["server", "working copy"])
def test_checkout_of_the_selected_features(analyst, db, office, tmp_path, shown_by):
    if shown_by == "server":
        pipes = server_layer(analyst, db, "water_trunk_rev_head", "pipes", "versioning_feature")
    else:
        pipes = analyst.open(office)["pipes"]
    pipes.selectByIds([feature(pipes, "id = 2").id()])
    # QGIS 3.44 writes to a file as it opens it, which has its layers reloaded a moment later.
    for copy in analyst.plugin.bench.copies:
        analyst.plugin.bench.copies.refresh(copy)

    part_of_water(analyst, tmp_path / "part.sqlite").click("Only the selected features").click("Check out")

    assert analyst.copy().column("SELECT id FROM pipes_view") == [2]


def test_checkout_at_a_past_revision_is_behind(analyst, office, tmp_path):
    office.push("DELETE FROM nodes_view WHERE id = 3")

    analyst.panel.click("Check out…")
    analyst.dialog("Check out").fill("Revision", "1").click("Check out")

    assert analyst.layer("water (trunk)", "nodes").featureCount() == 3
    assert "trunk has 1 new revision" in analyst.panel.text


def test_a_file_that_is_no_working_copy_is_named_as_such(analyst, tmp_path):
    (tmp_path / "other.sqlite").write_text("not a database, though long enough to be taken for one" * 9)

    analyst.panel.click("Open a working copy…")
    chooser = analyst.dialog("Open a working copy").widget
    chooser.findChild(QLineEdit).setText(str(tmp_path / "other.sqlite"))
    chooser.accept()

    assert "is not a Geostrata working copy" in analyst.message
