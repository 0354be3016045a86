"""What QGIS does with a working copy, and what keeps it from losing edits."""

import gc
import math
import sqlite3
from contextlib import closing

import pytest
from qgis.core import NULL, QgsFeatureRequest, QgsField, QgsGeometry, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import QVariant

from support.qgis_analyst import add, change, feature, save


def can_be_written(copy):
    with closing(sqlite3.connect(copy.path, timeout=0)) as connection:
        try:
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            return False
    return True


def by_hand(copy, view="nodes_view"):
    layer = QgsVectorLayer(f"dbname='{copy.path}' table=\"{view}\" (geom)", "by hand", "spatialite")
    return QgsProject.instance().addMapLayer(layer)


@pytest.fixture
def layers(analyst, office):
    return analyst.open(office)


def test_a_refused_save_says_why_and_the_next_one_is_kept(analyst, office, layers):
    pipes = change(layers["pipes"], "id = 1", diameter=-5)
    assert not pipes.commitChanges()
    analyst.wait()
    assert "pipes was not saved. pipes: this breaks the rule pipes_diameter_check" in analyst.message
    assert "Your edits are still in the layer" in analyst.message

    save(change(pipes, "id = 1", diameter=125))

    assert analyst.message == ""
    assert office.value("SELECT diameter FROM pipes_view WHERE id = 1") == 125


def test_an_unguarded_layer_does_lose_the_save_after_a_failed_one(qgis_app, office):
    nodes = QgsVectorLayer(f"dbname='{office.path}' table=\"nodes_view\" (geom)", "unguarded", "spatialite")
    assert not change(nodes, "id = 1", depth=math.nan).commitChanges()

    save(change(nodes, "id = 1", depth=7.0))

    assert not can_be_written(office)
    del nodes
    assert office.value("SELECT depth FROM nodes_view WHERE id = 1") == 1.5


def reopen(analyst, folder):
    """Python forgets the layers that QGIS reads from a project, and with them whatever only they kept alive."""
    assert QgsProject.instance().write(str(folder / "map.qgs"))
    assert QgsProject.instance().read(str(folder / "map.qgs"))
    analyst.wait()
    gc.collect()


@pytest.mark.parametrize("way", ["checked out", "reopened", "by hand"])
def test_a_save_after_a_failed_one_reaches_the_file(analyst, office, tmp_path, way):
    nodes = by_hand(office) if way == "by hand" else analyst.open(office)["nodes"]
    if way == "reopened":
        reopen(analyst, tmp_path)
        nodes = analyst.layer("office", "nodes")
    assert not change(nodes, "id = 1", depth=math.inf).commitChanges()

    save(change(nodes, "id = 1", depth=7.0))

    assert can_be_written(office)
    assert office.value("SELECT depth FROM nodes_view WHERE id = 1") == 7


def test_a_failed_save_frees_the_file_by_itself(analyst, office, layers):
    assert not change(layers["nodes"], "id = 1", depth=math.nan).commitChanges()
    analyst.wait()

    assert can_be_written(office)
    assert "cannot save NaN or infinity" in analyst.message


LOCKS = {"writer": "BEGIN IMMEDIATE", "reader": "BEGIN; SELECT * FROM versioning_state", "sole": "BEGIN EXCLUSIVE"}


@pytest.mark.parametrize("lock", LOCKS)
def test_a_save_into_a_locked_file_can_be_repeated_in_a_reopened_project(analyst, office, tmp_path, lock):
    analyst.open(office)
    reopen(analyst, tmp_path)
    nodes = change(analyst.layer("office", "nodes"), "id = 1", tag="Well")
    with closing(office.connect()) as other:
        other.executescript(LOCKS[lock])
        assert not nodes.commitChanges()
    analyst.wait()
    assert "The file is in use" in analyst.message

    save(nodes)

    assert can_be_written(office)
    assert office.value("SELECT tag FROM nodes_view WHERE id = 1") == "Well"


def test_geometry_and_attributes_of_one_save_land_on_one_feature_that_the_index_finds(analyst, office, layers):
    nodes = change(layers["nodes"], "id = 2", tag="Moved")
    fid = feature(nodes, "id = 2").id()
    nodes.changeGeometry(fid, QgsGeometry.fromWkt("POINT(900 900)"))
    save(nodes)

    (found,) = nodes.getFeatures(QgsFeatureRequest(QgsRectangle(890, 890, 910, 910)))
    assert (found.id(), found["tag"]) == (fid, "Moved")
    assert not list(nodes.getFeatures(QgsFeatureRequest(QgsRectangle(99, -1, 101, 1))))
    assert [change.changed for change in office.changes()] == [("tag", "geom")]


def test_edits_of_a_table_without_geometry_hit_the_right_row_also_after_reopening(analyst, office, tmp_path):
    office.edit("DELETE FROM pipe_zones_view", "DELETE FROM zones_view WHERE code = 'A'")
    analyst.open(office)
    assert QgsProject.instance().write(str(tmp_path / "map.qgs"))
    assert QgsProject.instance().read(str(tmp_path / "map.qgs"))
    zones = analyst.layer("office", "zones")

    save(change(zones, "code = 'C'", label="Fen"))
    add(zones, code="D", label="Dune")
    add(zones, code="E", label="Estuary")
    save(zones)

    assert not zones.isSpatial()
    assert office.rows("SELECT code, label FROM zones_view ORDER BY 1") == [
        ("B", "Hill"),
        ("C", "Fen"),
        ("D", "Dune"),
        ("E", "Estuary"),
    ]


def test_a_new_feature_can_be_edited_again_at_once(analyst, office, layers):
    nodes = layers["nodes"]
    add(nodes, "POINT(2000 2000)", tag="New")
    assert nodes.commitChanges(False)
    analyst.wait()

    save(change(nodes, "tag = 'New'", depth=3.0))

    assert office.rows("SELECT tag FROM nodes_view WHERE depth = 3") == [("New",)]
    assert (nodes.featureCount(), nodes.extent().xMaximum()) == (4, 2000)


def test_digitized_curves_are_saved_as_segments(office, layers):
    pipes, arc = layers["pipes"], "CIRCULARSTRING(0 0, 5 5, 10 0)"
    add(pipes, arc, diameter=1)
    pipes.changeGeometry(feature(pipes, "id = 1").id(), QgsGeometry.fromWkt(arc))
    pipes.deleteFeature(feature(pipes, "id = 2").id())
    save(change(pipes, "id = 1", diameter=2))

    assert office.rows("SELECT diameter, NumPoints(geom) > 10 FROM pipes_view ORDER BY 1") == [(1, 1), (2, 1)]


@pytest.mark.parametrize(("name", "field"), [("pipes", "material"), ("zones", "label")])
def test_adding_a_field_is_taken_back_and_points_to_the_repository(analyst, office, layers, name, field):
    layer = layers[name]
    layer.startEditing()
    layer.addAttribute(QgsField("colour", QVariant.String))
    layer.changeAttributeValue(next(layer.getFeatures()).id(), layer.fields().indexOf(field), "Kept")
    analyst.wait()

    assert "colour" not in layer.fields().names()
    save(layer)
    assert [change.new[field] for change in office.changes()] == ["Kept"]
    analyst.bar.click("Columns…")
    assert analyst.dialog("Columns").entry("Table").currentText() == name


def test_defaults_are_prefilled_and_a_chosen_null_stays(office, layers):
    pipes = layers["pipes"]
    assert add(pipes, diameter=1)["material"] == "PVC"
    add(pipes, diameter=2)
    save(change(pipes, "diameter = 2", material=NULL))

    assert office.column("SELECT material FROM pipes_view WHERE diameter < 3 ORDER BY diameter") == ["PVC", None]


def test_a_parent_and_its_child_link_up_before_either_is_saved(analyst, db, layers):
    node = add(layers["nodes"], "POINT(7 7)", tag="Parent")
    add(layers["pipes"], node=node["id"], diameter=7)
    save(layers["pipes"])
    save(layers["nodes"])
    analyst.wait()

    analyst.commit("Extend")

    linked = "SELECT tag FROM water_trunk_rev_head.nodes n JOIN water_trunk_rev_head.pipes p ON p.node = n.id"
    assert db.value(f"{linked} WHERE diameter = 7") == "Parent"


def test_layers_are_saved_in_the_order_that_their_links_need(analyst, office, layers):
    add(layers["zones"], code="D")
    layers["zones"].deleteFeature(feature(layers["zones"], "code = 'B'").id())
    change(layers["pipe_zones"], "zone = 'B'", zone="D")
    layers["nodes"].startEditing()
    layers["nodes"].deleteFeature(feature(layers["nodes"], "id = 2").id())
    change(layers["pipes"], "id = 2", node=3)

    assert analyst.plugin.bench.state.copy.save()

    assert office.column("SELECT code FROM zones_view ORDER BY 1") == ["A", "C", "D"]
    assert office.column("SELECT zone FROM pipe_zones_view ORDER BY 1") == ["A", "A", "D"]
    assert office.column("SELECT id FROM nodes_view ORDER BY 1") == [1, 3]


def test_a_refusal_among_several_layers_keeps_every_unsaved_edit(analyst, office, layers):
    layers["nodes"].startEditing()
    doomed = feature(layers["nodes"], "id = 3").id()
    layers["nodes"].deleteFeature(doomed)
    change(layers["pipes"], "id = 2", diameter=-1)

    assert not analyst.plugin.bench.state.copy.save()

    assert layers["nodes"].editBuffer().deletedFeatureIds() == [doomed]
    assert feature(layers["pipes"], "id = 2")["diameter"] == -1
    assert office.pending() == []


def test_a_cascade_shows_in_the_other_layer(analyst, layers):
    layers["pipes"].startEditing()
    layers["pipes"].deleteFeature(feature(layers["pipes"], "id = 2").id())
    save(layers["pipes"])

    analyst.wait(lambda: layers["pipe_zones"].featureCount() == 1)
    assert [link["pipe"] for link in layers["pipe_zones"].getFeatures()] == [1]


def test_edits_by_another_program_show_by_themselves(analyst, office, layers):
    office.edit("DELETE FROM nodes_view WHERE id = 3")

    analyst.wait(lambda: analyst.panel.can("Discard…"))
    assert layers["nodes"].featureCount() == 2


def test_a_file_dragged_in_is_read_only_and_says_how_to_edit_it(analyst, office):
    dragged = QgsProject.instance().addMapLayer(QgsVectorLayer(f"{office.path}|layername=nodes_view", "dragged", "ogr"))
    assert not dragged.startEditing()

    analyst.bar.click("Open it")

    assert analyst.layer("office", "nodes").startEditing()


@pytest.mark.parametrize("switched_on", ["before", "after"])
def test_a_refusal_takes_no_earlier_edit_with_it_in_a_project_with_transaction_groups(analyst, office, switched_on):
    QgsProject.instance().setAutoTransaction(switched_on == "before")
    pipes = analyst.open(office)["pipes"]
    QgsProject.instance().setAutoTransaction(True)
    QgsProject.instance().addMapLayer(QgsVectorLayer("Point", "notes", "memory"))
    change(pipes, "id = 1", diameter=160)
    pipes.changeAttributeValue(feature(pipes, "id = 2").id(), pipes.fields().indexOf("diameter"), -1)
    pipes.commitChanges(False)

    save(change(pipes, "id = 2", diameter=90))

    assert office.column("SELECT diameter FROM pipes_view ORDER BY id") == [160, 90]
    assert not any(layer.isEditable() for layer in QgsProject.instance().mapLayers().values())


def test_a_project_saved_during_an_update_reopens_editable(analyst, layers, tmp_path):
    analyst.plugin.bench.state.copy.pause_editing()
    assert QgsProject.instance().write(str(tmp_path / "map.qgs"))

    assert QgsProject.instance().read(str(tmp_path / "map.qgs"))

    assert analyst.layer("office", "nodes").startEditing()
