"""A save is written whole or not at all, is confirmed, and leaves the layer as QGIS would."""

import sqlite3
import threading
from contextlib import closing

import pytest
from qgis.core import QgsFeature, QgsGeometry

from geostrata.plugin.core.local.file.database import BUSY_WAIT_SECONDS
from support.qgis_analyst import add, change, feature, save

IGNORING = "CREATE TRIGGER theirs BEFORE {} ON pipes BEGIN SELECT RAISE(IGNORE); END"


@pytest.fixture
def layers(analyst, office):
    return analyst.open(office)


def delete(layer, condition):
    layer.startEditing()
    assert layer.deleteFeature(feature(layer, condition).id())
    return layer


def selected(layer, field):
    return sorted(found[field] for found in layer.selectedFeatures())


def test_a_refused_new_feature_is_named_and_takes_nothing_else_to_the_file(analyst, office, layers):
    nodes, errors = delete(change(layers["nodes"], "id = 1", depth=9.0), "id = 3"), []
    nodes.raiseError.connect(errors.append)
    key = add(nodes, tag="Spring")["id"]

    assert not nodes.commitChanges()
    analyst.wait()

    assert f'nodes: geom needs a value. This concerns the new feature {key} "Spring".' in analyst.message
    assert "SQL" not in " ".join([analyst.message, *errors, *nodes.commitErrors()])
    assert office.pending() == []
    analyst.bar.click("Select it")
    assert selected(nodes, "tag") == ["Spring"]
    nodes.undoStack().undo()
    save(nodes)
    assert office.pending() == [("nodes", "1", "modified"), ("nodes", "3", "deleted")]


def test_a_refused_addition_alone_shows_no_sql_either(analyst, layers):
    pipes, errors = layers["pipes"], []
    pipes.raiseError.connect(errors.append)
    add(pipes, diameter=-1)

    assert not pipes.commitChanges()

    assert (errors, pipes.commitErrors()) == ([], ["ERROR: 1 feature(s) not added."])


@pytest.mark.parametrize(
    ("event", "edit", "result"),
    [
        ("UPDATE", lambda pipes: change(pipes, "id = 1", diameter=7), [7, 80]),
        ("INSERT", lambda pipes: add(pipes, diameter=7), [7, 80, 100]),
        ("DELETE", lambda pipes: delete(pipes, "id = 1"), [80]),
    ],
)
def test_an_edit_that_the_file_drops_is_reported_and_kept(analyst, office, layers, event, edit, result):
    office.edit(IGNORING.format(event))
    edit(layers["pipes"])

    assert not layers["pipes"].commitChanges()
    analyst.wait()
    assert "The file did not keep an edit" in analyst.message

    office.edit("DROP TRIGGER theirs")
    save(layers["pipes"])
    assert office.column("SELECT diameter FROM pipes_view ORDER BY 1") == result


def test_an_edit_of_a_feature_that_is_gone_waits_for_the_user(analyst, office, layers):
    pipes = change(change(layers["pipes"], "id = 1", diameter=7), "id = 2", diameter=8)
    office.edit("DELETE FROM pipes_view WHERE id = 1")

    assert not pipes.commitChanges()
    analyst.wait()
    assert "An edited feature is deleted, perhaps together with one that it links to." in analyst.message
    assert "This concerns feature 1." in analyst.message

    analyst.bar.click("Drop that feature's edits")
    save(pipes)
    assert office.column("SELECT diameter FROM pipes_view") == [8]


def test_a_save_into_a_file_that_was_removed_fails(analyst, office, layers):
    pipes = change(layers["pipes"], "id = 1", diameter=7)
    office.path.rename(office.path.with_suffix(".moved"))
    assert not pipes.commitChanges()
    assert "There is no file" in analyst.message

    office.path.with_suffix(".moved").rename(office.path)
    save(pipes)
    assert office.pending() == [("pipes", "1", "modified")]


def test_selections_outlast_a_save_and_an_update(analyst, office, field, layers):
    nodes, pipes = layers["nodes"], layers["pipes"]
    add(nodes, "POINT(7 7)", tag="New")
    nodes.selectByExpression("tag IN ('N1', 'N3', 'New')")
    pipes.selectByExpression("id = 2")

    save(nodes)
    analyst.wait(lambda: analyst.panel.can("Discard…"))
    assert (selected(nodes, "tag"), selected(pipes, "id")) == (["N1", "N3", "New"], [2])

    field.push("DELETE FROM nodes_view WHERE id = 3")
    analyst.panel.click("Update")
    assert (selected(nodes, "tag"), nodes.selectedFeatureCount()) == (["N1", "New"], 2)


@pytest.mark.parametrize("together", [False, True])
def test_macros_edit_before_a_save_and_hear_of_it_afterwards(analyst, office, layers, together):
    pipes, heard = layers["pipes"], []

    def stamp():
        for fid in pipes.editBuffer().changedAttributeValues():
            pipes.changeAttributeValue(fid, pipes.fields().indexOf("material"), "stamped")

    pipes.beforeCommitChanges.connect(stamp)
    pipes.committedFeaturesAdded.connect(lambda _, new: heard.extend(pipes.getFeature(f.id())["diameter"] for f in new))
    pipes.committedAttributeValuesChanges.connect(lambda _, values: heard.append(len(values)))
    add(change(pipes, "id = 1", diameter=7), diameter=8)

    assert analyst.plugin.bench.state.copy.save() if together else pipes.commitChanges()

    assert office.value("SELECT material FROM pipes_view WHERE id = 1") == "stamped"
    assert heard == [1, 8]


@pytest.mark.parametrize("habit", ["open command", "cleared history"])
def test_a_script_that_is_careless_with_the_undo_stack_saves_once(office, layers, habit):
    pipes = layers["pipes"]
    pipes.startEditing()
    if habit == "open command":
        pipes.beginEditCommand("Script")
    bare = QgsFeature(pipes.fields())
    bare["diameter"] = 7
    pipes.addFeature(bare)
    if habit == "cleared history":
        pipes.undoStack().clear()

    save(pipes)

    assert office.column("SELECT material FROM pipes_view WHERE diameter = 7") == ["PVC"]


def test_a_merge_is_saved_together_with_the_relinking_of_its_children(analyst, office, layers):
    nodes = layers["nodes"]
    delete(delete(nodes, "id = 1"), "id = 2")
    add(nodes, "POINT(50 0)", id=1, tag="N2")
    change(layers["pipes"], "id = 2", node=1)

    assert analyst.plugin.bench.state.copy.save()

    assert office.pending() == [("nodes", "1", "modified"), ("nodes", "2", "deleted"), ("pipes", "2", "modified")]


def test_a_feature_without_a_key_that_a_tool_replaces_stays_itself(analyst, db, awkward):
    copy = db.editor(awkward)
    sightings = analyst.open(copy)["sightings"]
    moved = next(sightings.getFeatures())
    sightings.startEditing()
    sightings.deleteFeature(moved.id())
    moved.setGeometry(QgsGeometry.fromWkt("POINT(3 48)"))
    sightings.addFeature(moved)

    save(sightings)

    assert [change.changed for change in copy.changes()] == [("geom",)]


@pytest.mark.parametrize("name", ["samples", "shapes (axis)", "Order", "pipes"])
def test_replacing_features_by_themselves_changes_nothing(analyst, db, awkward, name):
    copy = db.editor(awkward)
    layer = analyst.open(copy)[name]
    features = list(layer.getFeatures())
    layer.startEditing()
    layer.deleteFeatures([found.id() for found in features])
    layer.addFeatures(features)

    save(layer)

    assert copy.changes() == []


def test_a_duplicate_has_its_own_key_before_it_is_saved(analyst, office, layers):
    pipes = layers["pipes"]
    pipes.startEditing()
    pipes.addFeature(feature(pipes, "id = 1"))
    analyst.wait()
    add(layers["pipe_zones"], pipe=feature(pipes, "$id < 0")["id"], zone="C")

    assert analyst.plugin.bench.state.copy.save()

    assert office.value("SELECT p.id < 0 FROM pipes_view p JOIN pipe_zones_view z ON z.pipe = p.id WHERE zone = 'C'")


def test_a_successor_keeps_the_default_that_the_server_once_gave(analyst, db):
    copy = db.editor(
        db.historized(
            """CREATE TABLE t (id serial PRIMARY KEY, x int, made timestamptz NOT NULL DEFAULT now());
               INSERT INTO t (x) VALUES (1)"""
        )
    )
    layer = delete(analyst.open(copy)["t"], "id = 1")
    add(layer, id=1, x=2)

    save(layer)

    assert [change.changed for change in copy.changes()] == [("x",)]


def test_a_successor_keeps_its_children_when_a_lock_ends_during_the_save(analyst, db):
    copy = db.editor(
        db.historized(
            """CREATE TABLE t (id serial PRIMARY KEY, x int); CREATE TABLE child (t int REFERENCES t ON DELETE CASCADE);
               INSERT INTO t (x) VALUES (1); INSERT INTO child VALUES (1)"""
        )
    )
    layer = delete(analyst.open(copy)["t"], "id = 1")
    add(layer, id=1, x=2)
    analyst.wait()
    with closing(sqlite3.connect(copy.path, check_same_thread=False)) as other:
        other.execute("BEGIN EXCLUSIVE")
        # It outlasts one read by the provider. Whenever it ends, the save must be refused or be right.
        ending = threading.Timer(BUSY_WAIT_SECONDS + 1, other.rollback)
        ending.start()
        saved = layer.commitChanges()
        ending.cancel()
        ending.join()
    if not saved:
        save(layer)

    assert copy.pending() == [("t", "1", "modified")]


def test_unsaved_edits_stay_right_when_the_plugin_is_disabled(analyst, db, in_paris):
    copy = db.editor(
        db.historized(
            """CREATE TABLE t (id serial PRIMARY KEY, tags text[], seen timestamptz, geom geometry(Point, 2154));
               CREATE TABLE child (t int REFERENCES t ON DELETE CASCADE);
               INSERT INTO t (tags) VALUES (NULL); INSERT INTO child VALUES (1)"""
        )
    )
    layer = delete(analyst.open(copy)["t"], "id = 1")
    add(layer, "POINT(1 2)", id=1, tags=["q"], seen="2024-08-01 12:00")
    add(layer, "POINT(3 4)", tags=["r"])

    analyst.plugin.unload()
    save(layer)

    assert copy.rows("SELECT tags, seen, X(geom) FROM t_view") == [
        ("{q}", "2024-08-01 10:00:00+00", 1),
        ("{r}", None, 3),
    ]
    assert copy.column("SELECT t FROM child_view") == [1]
