"""Choosing the way to historize, converting, and ending it."""

from qgis.core import QgsDataSourceUri

from geostrata import Repository
from support.fixtures import on_live_tables
from support.qgis_analyst import change, feature, save
from support.qgis_window import server_layer

WELLS = "CREATE TABLE water.wells (id serial PRIMARY KEY, geom geometry(Point, 2154))"


def versioned(repository):
    return [table.name for table in repository.layout().versioned]


def schema_of(layer):
    return QgsDataSourceUri(layer.source()).schema()


def test_live_tables_are_preselected_and_leave_the_layers_alone(analyst, db):
    db.load("water")
    pipes = server_layer(analyst, db, "water", "pipes")
    source = pipes.source()

    analyst.panel.click("Historize…")
    analyst.dialog("Historize").click("Historize")
    save(change(pipes, "id = 1", diameter=5))
    analyst.wait()

    assert Repository(db.dsn, "water").is_live()
    assert pipes.source() == source
    assert "each save goes into the history" in analyst.panel.text
    assert len(analyst.panel.tab("History").rows()) == 2


def test_the_report_follows_the_way(analyst, db):
    db.load("water")
    analyst.panel.click("Historize…")
    dialog = analyst.dialog("Historize").fill("Schema", "water")
    assert "water_versions" in dialog.text
    assert "History columns are added" not in dialog.text

    dialog.click("In place")

    assert "water_versions" not in dialog.text
    assert "History columns are added" in dialog.text


def test_the_tables_of_qgis_itself_are_left_out_unless_ticked(analyst, db):
    db.run("CREATE SCHEMA s")
    for table in ("a", "layer_styles", "qgis_projects"):
        db.run(f"CREATE TABLE s.{table} (id int PRIMARY KEY)")
    analyst.panel.click("Historize…")

    analyst.dialog("Historize").fill("Schema", "s").tick("layer_styles").click("Historize")

    assert versioned(Repository(db.dsn, "s")) == ["a", "layer_styles"]


@on_live_tables
def test_a_live_repository_takes_more_tables_without_a_choice(analyst, db, water):
    db.run(WELLS)
    wells = server_layer(analyst, db, "water", "wells")

    analyst.manage("Add tables…")
    dialog = analyst.dialog("Historize")
    assert not dialog.can("In place")
    dialog.click("Historize")

    assert "wells" in versioned(water)
    assert (schema_of(wells), wells.readOnly()) == ("water", False)


def test_added_tables_stay_in_place_unless_the_user_converts(analyst, db, water):
    db.run(WELLS)
    server_layer(analyst, db, "water", "wells")

    analyst.manage("Add tables…")
    assert analyst.dialog("Historize").click("Live tables").can("Convert")
    analyst.dialog("Historize").click("Cancel")
    analyst.manage("Add tables…")
    analyst.dialog("Historize").click("Historize")

    assert "wells" in versioned(water)
    assert not water.is_live()


def test_a_conversion_puts_the_layers_of_trunk_back_on_the_tables(analyst, db, water):
    db.run(WELLS)
    branch = water.create_branch("plan")
    planned = server_layer(analyst, db, branch.head_schema, "pipes", "versioning_feature")
    pipes = server_layer(analyst, db, "water_trunk_rev_head", "pipes", "versioning_feature")
    pipes.setReadOnly(True)

    analyst.manage("Convert to live tables…")
    analyst.dialog("Historize").click("Convert")
    save(change(pipes, "id = 1", diameter=5))
    analyst.wait()

    assert "wells" not in versioned(water)
    assert db.value("SELECT diameter FROM water.pipes WHERE id = 1") == 5
    assert analyst.panel.tab("History").rows()[0][0].startswith("Direct edit")
    assert (schema_of(planned), feature(planned, "id = 1")["diameter"]) == (branch.head_schema, 100)


def test_history_layers_follow_a_conversion(analyst, db, water):
    server_layer(analyst, db, "water_trunk_rev_head", "pipes", "versioning_feature")
    analyst.panel.tab("History").click_row("Historize").choose("With this revision", "View on the map")

    analyst.manage("Convert to live tables…")
    analyst.dialog("Historize").click("Convert")
    db.run("DELETE FROM water.pipes")

    assert len(list(analyst.layer("water at revision 1", "pipes").getFeatures())) == 2


@on_live_tables
def test_unhistorize_leaves_live_layers_alone_and_moves_those_of_head_views(analyst, db, water):
    nodes = server_layer(analyst, db, "water_trunk_rev_head", "nodes", "versioning_feature")
    pipes = server_layer(analyst, db, "water", "pipes")
    pipes.setReadOnly(True)
    source = pipes.source()

    analyst.manage("Unhistorize…")
    analyst.dialog("Unhistorize").click("Unhistorize")
    save(change(nodes, "id = 1", depth=5))

    assert (pipes.source(), pipes.readOnly()) == (source, True)
    assert db.value("SELECT depth FROM water.nodes WHERE id = 1") == 5
    assert "not versioned yet" in analyst.panel.text
