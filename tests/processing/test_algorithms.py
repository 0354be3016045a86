"""The algorithms, through `processing.run`."""

from contextlib import closing

import psycopg2
import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProject,
    QgsVectorLayer,
)

from support import land
from support.editors import Editor
from support.fixtures import both_ways
from support.logins import save_guarded_connection
from support.qgis_analyst import change
from support.qgis_window import save_connection


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"geostrata:{name}")


def values(uri, *fields):
    return sorted(tuple(feature[field] for field in fields) for feature in QgsVectorLayer(uri).getFeatures())


def layer_names():
    return sorted(layer.name() for layer in QgsProject.instance().mapLayers().values())


def test_an_edit_travels_from_checkout_through_commit_to_update(run, db, water, field, tmp_path, log):
    save_connection("Waterworks", db.dsn)
    made = run("checkout", CONNECTION="Waterworks", SCHEMA="water", OUTPUT=str(tmp_path / "mine.sqlite"))
    Editor(made["OUTPUT"]).edit("UPDATE pipes_view SET diameter = 160 WHERE id = 1")

    committed = run("commit", INPUT=made["OUTPUT"], MESSAGE="Widen", AUTHOR="Office")
    updated = run("update", INPUT=str(field.path))

    counts = {"REVISION": 2, "ADDED": 0, "MODIFIED": 1, "DELETED": 0}
    assert committed == {"OUTPUT": made["OUTPUT"], **counts}
    assert updated == {"OUTPUT": str(field.path), "CONFLICTS": 0, **counts}
    assert (water.log()[0].message, water.log()[0].author) == ("Widen", "Office")
    assert field.value("SELECT diameter FROM pipes_view WHERE id = 1") == 160
    assert (made["REVISION"], layer_names()) == (1, [])


@pytest.mark.parametrize(
    ("part", "tags"),
    [
        ({"EXTENT": "400,600,400,600 [EPSG:2154]"}, ["N3"]),
        ({"EXTENT": "400,600,400,600"}, ["N3"]),
        ({"TABLES": ["nodes", "depth > 1.7"]}, ["N2"]),
        ({"TABLES": ["nodes"]}, ["N1", "N2", "N3"]),
        ({"TABLES": ["", ""]}, ["N1", "N2", "N3"]),
    ],
)
def test_a_checkout_can_take_a_part(run, source, tmp_path, part, tags):
    made = run("checkout", **source, **part, OUTPUT=str(tmp_path / "part.sqlite"))

    assert Editor(made["OUTPUT"]).column("SELECT tag FROM nodes_view ORDER BY 1") == tags


def test_a_checkout_of_a_branch_joins_the_project_with_its_relations(run, source, water, tmp_path):
    water.create_branch("plan")

    run("checkout", **source, BRANCH="plan", LOAD=True, OUTPUT=str(tmp_path / "mine.sqlite"))

    assert layer_names() == ["nodes", "pipe_zones", "pipes", "zones"]
    assert QgsProject.instance().layerTreeRoot().findGroup("mine (plan)")
    assert len(QgsProject.instance().relationManager().relations()) == 3


def test_a_temporary_working_copy_comes_with_a_warning(run, source, log):
    run("checkout", **source, OUTPUT="TEMPORARY_OUTPUT")

    assert "This file is temporary" in log.textLog()


@both_ways
def test_a_commit_updates_first_only_if_asked(run, water, office, field):
    field.push("UPDATE pipes_view SET material = 'PE' WHERE id = 1")
    office.edit("UPDATE pipes_view SET diameter = 160 WHERE id = 1")
    with pytest.raises(QgsProcessingException, match="behind trunk"):
        run("commit", INPUT=str(office.path), MESSAGE="Widen")

    assert run("commit", INPUT=str(office.path), MESSAGE="Widen", UPDATE=True)["REVISION"] == 3
    assert office.row("SELECT material, diameter FROM pipes_view WHERE id = 1") == ("PE", 160)


def test_committing_nothing_is_no_failure(run, office, log):
    assert run("commit", INPUT=str(office.path), MESSAGE="Nightly")["REVISION"] == 1
    assert "nothing to commit" in log.textLog()


def test_an_update_counts_conflicts_and_they_block_the_commit(run, office, field):
    office.push("UPDATE pipes_view SET diameter = 160 WHERE id = 1")
    field.edit("UPDATE pipes_view SET diameter = 90 WHERE id = 1")

    with pytest.raises(QgsProcessingException, match=r"^This working copy is 1 revision behind trunk"):
        run("commit", INPUT=str(field.path), MESSAGE="Narrow")
    assert run("update", INPUT=str(field.path))["CONFLICTS"] == 1
    with pytest.raises(QgsProcessingException, match=r"^1 conflict must be resolved first"):
        run("commit", INPUT=str(field.path), MESSAGE="Narrow")


@pytest.mark.parametrize(("name", "inputs"), [("update", {}), ("commit", {"MESSAGE": "Widen"})])
def test_unsaved_edits_must_be_saved_first(run, source, tmp_path, name, inputs):
    made = run("checkout", **source, LOAD=True, OUTPUT=str(tmp_path / "mine.sqlite"))
    (pipes,) = QgsProject.instance().mapLayersByName("pipes")
    change(pipes, "id = 1", diameter=160)

    with pytest.raises(QgsProcessingException, match=r"^Save your edits to pipes first"):
        run(name, INPUT=made["OUTPUT"], **inputs)


def test_a_diff_holds_the_changed_features(run, source, office, tmp_path):
    office.push("UPDATE nodes_view SET depth = 9 WHERE tag = 'N1'", "DELETE FROM nodes_view WHERE tag = 'N3'")

    (nodes,) = run("diff", **source, OLD="1", OUTPUT=str(tmp_path / "diff.gpkg"))["OUTPUT_LAYERS"]

    assert values(nodes, "tag", "versioning_change") == [("N1", "modified"), ("N3", "deleted")]


def test_the_breaches_of_a_rule_are_saved_with_their_places(run, db, tmp_path):
    land.ruled(db, "INSERT INTO parcels (geom) VALUES (ST_MakeEnvelope(8, 0, 15, 10))")

    saved = run("breaches", DATABASE=db.dsn, SCHEMA="s", OUTPUT=str(tmp_path / "breaches.gpkg"))["OUTPUT_LAYERS"]

    layers = [QgsVectorLayer(uri) for uri in saved]
    assert [feature.geometry().area() for layer in layers for feature in layer.getFeatures()] == [20]


def test_an_export_holds_a_past_revision_and_can_join_the_project(run, source, office):
    import processing

    office.push("DELETE FROM nodes_view WHERE tag = 'N3'")
    inputs = {**source, "REVISION": 1, "LOAD": True, "OUTPUT": "TEMPORARY_OUTPUT"}

    exported = processing.runAndLoadResults("geostrata:export", inputs)

    assert values(f"{exported['OUTPUT']}|layername=nodes", "tag") == [("N1",), ("N2",), ("N3",)]
    assert layer_names() == ["nodes", "pipe_zones", "pipes", "zones"]


@pytest.mark.parametrize(
    ("wrong", "sentence"),
    [
        ({"DATABASE": ""}, "Choose a saved connection, or give a connection string."),
        ({"DATABASE": "", "CONNECTION": "Gone"}, 'There is no connection "Gone".'),
        ({"BRANCH": "plan"}, 'There is no branch "plan".'),
        ({"TABLES": ["nodes", "depth > 1", "nodes", "depth < 9"]}, "Each row must name a table"),
    ],
)
def test_a_mistake_is_told_in_a_sentence(run, source, tmp_path, log, wrong, sentence):
    with pytest.raises(QgsProcessingException) as refusal:
        run("checkout", **{**source, **wrong}, OUTPUT=str(tmp_path / "mine.sqlite"))

    assert str(refusal.value).startswith(sentence)
    assert "Traceback" not in log.textLog()


def test_a_password_among_the_inputs_is_refused_before_it_is_logged(run, source, log):
    inputs = {**source, "DATABASE": source["DATABASE"] + " password=s3cret", "OUTPUT": "TEMPORARY_OUTPUT"}

    with pytest.raises(QgsProcessingException, match="leave the password out") as refusal:
        run("export", **inputs)

    assert "s3cret" not in log.textLog() + str(refusal.value)
    assert not algorithm("export").checkParameterValues(inputs, QgsProcessingContext())[0]


@pytest.mark.parametrize("kept_in", ["the connection", "an authentication configuration"])
def test_a_saved_password_is_used_and_written_nowhere(run, guarded, tmp_path, log, kept_in):
    save_guarded_connection("Waterworks", guarded, kept_in)
    path = tmp_path / "mine.sqlite"

    run("checkout", CONNECTION="Waterworks", SCHEMA="water", OUTPUT=str(path))
    Editor(path).edit("UPDATE pipes_view SET diameter = 160")

    assert run("commit", INPUT=str(path), MESSAGE="Widen")["MODIFIED"] == 2
    assert b"s3cret" not in log.textLog().encode() + path.read_bytes()


def test_progress_is_reported(run, source, log):
    percentages = []
    log.progressChanged.connect(percentages.append)

    run("export", **source, OUTPUT="TEMPORARY_OUTPUT")

    assert percentages == [25, 50, 75]


def test_a_cancel_reaches_a_task_that_waits_for_the_server(run, db, source, tmp_path, log, qtbot):
    context, path = QgsProcessingContext(), tmp_path / "mine.sqlite"
    task = QgsProcessingAlgRunnerTask(algorithm("checkout"), {**source, "OUTPUT": str(path)}, context, log)
    with closing(psycopg2.connect(db.dsn)) as administrator:
        administrator.cursor().execute("LOCK water.nodes")
        QgsApplication.taskManager().addTask(task)
        qtbot.waitUntil(lambda: db.value("SELECT count(*) FROM pg_locks WHERE NOT granted") > 0, timeout=30_000)

        with qtbot.waitSignal(task.executed, timeout=30_000):
            task.cancel()

    assert "Cancelled. Nothing was changed." in log.textLog()
    assert not path.exists()
