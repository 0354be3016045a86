"""Plain PostGIS layers on live tables, with no checkout."""

import pytest
from qgis.core import Qgis, QgsProject, QgsSettings, QgsVectorLayerCache

from support.fixtures import on_live_tables
from support.qgis_analyst import add, change, feature, save
from support.qgis_window import server_layer

pytestmark = on_live_tables
MENU = "With this revision"


@pytest.fixture
def pipes(analyst, db, water):
    return server_layer(analyst, db, "water", "pipes")


def use_transaction_mode(mode):
    if modes := getattr(Qgis, "TransactionMode", None):
        QgsProject.instance().setTransactionMode(getattr(modes, mode))
    elif mode == "BufferedGroups":
        pytest.skip("This QGIS has no buffered groups.")
    else:
        QgsProject.instance().setAutoTransaction(mode == "AutomaticGroups")


def as_in_a_table(layer, condition, field):
    """Reads a value from a cache like the attribute table's, which asks the server again only after a reload."""
    cache, fid = QgsVectorLayerCache(layer, 10), feature(layer, condition).id()
    cache.setFullCache(True)
    return lambda: cache.getFeature(fid)[field]


def ask_for_history(analyst, layer, condition):
    layer.selectByIds([feature(layer, condition).id()])
    (entry,) = [action for action, layers in analyst.iface.layer_actions.items() if layer.id() in layers]
    assert entry.text() == "History of the selected feature…"
    entry.trigger()
    analyst.wait()


@pytest.mark.parametrize("mode", ["Disabled", "AutomaticGroups", "BufferedGroups"])
def test_each_save_shows_in_the_history_at_once(analyst, db, water, mode):
    use_transaction_mode(mode)
    pipes = server_layer(analyst, db, "water", "pipes")
    history = analyst.panel.tab("History")

    assert change(pipes, "id = 1", diameter=5).commitChanges(False)
    analyst.wait()
    assert len(history.rows()) == 2
    save(change(pipes, "id = 2", diameter=6))
    analyst.wait()

    assert len(history.rows()) == 3


def test_the_saves_of_a_transaction_group_are_credited_to_the_author(analyst, db, water):
    author = "Zoé O'Hara $$ \\"
    QgsSettings().setValue("geostrata/author", author)
    use_transaction_mode("AutomaticGroups")
    pipes = server_layer(analyst, db, "water", "pipes")

    assert change(pipes, "id = 1", diameter=5).commitChanges(False)
    analyst.wait()
    save(change(pipes, "id = 2", diameter=6))

    assert [revision.author for revision in water.log()[:2]] == [author, author]


def test_a_save_through_a_view_of_another_schema_shows_too(analyst, db, pipes):
    db.run("CREATE SCHEMA app; CREATE VIEW app.mains AS SELECT * FROM water.pipes")
    mains = server_layer(analyst, db, "app", "mains")
    analyst.iface.setActiveLayer(pipes)
    analyst.wait()

    save(change(mains, "id = 1", diameter=5))
    analyst.wait()

    assert len(analyst.panel.tab("History").rows()) == 2


def test_a_reopened_project_is_recognised_without_a_click(analyst, pipes, tmp_path):
    project = QgsProject.instance()
    assert project.write(str(tmp_path / "water.qgz"))
    project.clear()
    analyst.wait()
    assert "Nothing versioned is open" in analyst.panel.text

    assert project.read(str(tmp_path / "water.qgz"))
    analyst.wait()
    save(change(project.mapLayersByName("pipes")[0], "id = 1", diameter=5))
    analyst.wait()

    assert len(analyst.panel.tab("History").rows()) == 2


def test_a_save_is_compared_and_reverted_and_the_layer_shows_that(analyst, pipes):
    save(change(pipes, "id = 1", diameter=5))
    analyst.wait()
    diameter = as_in_a_table(pipes, "id = 1", "diameter")
    history = analyst.panel.tab("History")

    history.click_row("Direct edit").choose(MENU, "Show its changes")
    assert analyst.layer("water: changes from 1 to 2", "pipes").featureCount()
    history.choose(MENU, "Revert this revision…")
    analyst.dialog("Revert").click("Revert")

    assert diameter() == 100


def test_a_commit_shows_in_the_plain_layer(analyst, pipes, office):
    diameter = as_in_a_table(pipes, "id = 1", "diameter")
    analyst.open(office.edit("UPDATE pipes_view SET diameter = 7"))

    analyst.commit("Narrow")

    assert diameter() == 7


def test_a_reload_keeps_unsaved_edits(analyst, db, pipes):
    db.run("UPDATE water.nodes SET depth = 9")
    analyst.notice_news()
    change(pipes, "id = 1", diameter=5)

    analyst.panel.tab("History").click_row("Direct edit").choose(MENU, "Revert this revision…")
    analyst.dialog("Revert").click("Revert")
    save(pipes)

    assert db.value("SELECT diameter FROM water.pipes WHERE id = 1") == 5


def test_the_panel_turns_from_a_working_copy_to_the_live_layer(analyst, pipes, office):
    analyst.open(office)

    analyst.iface.setActiveLayer(pipes)
    analyst.wait()

    assert "each save goes into the history" in analyst.panel.text


def test_a_feature_is_found_by_its_saved_key_and_restored(analyst, db, water):
    db.run("UPDATE water.zones SET code = 'O''Hara, <b>' WHERE code = 'C'")
    zones = server_layer(analyst, db, "water", "zones", "code", "")
    change(zones, "label = 'Marsh'", code="A")

    ask_for_history(analyst, zones, "label = 'Marsh'")
    zones.rollBack()
    dialog = analyst.dialog("Feature history")
    assert dialog.rows(1) == [("code", "C", "O'Hara, <b>")]
    dialog.click_row("Historize").click("Restore this version…")
    analyst.dialog("Restore").click("Restore")

    assert feature(zones, "label = 'Marsh'")["code"] == "C"


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        ("text", "a, b"),
        ("uuid", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"),
        ("bigint", "-9007199254740993"),
        ("date", "2030-01-02"),
        ("timestamp", "2030-01-02 10:00:00"),
    ],
)
def test_a_feature_is_found_by_a_composite_key(analyst, db, live, kind, value):
    table = f"CREATE TABLE t (a int, b {kind}, PRIMARY KEY (a, b)); INSERT INTO t VALUES (1, '{value}')"
    db.historized(table, live=live)

    ask_for_history(analyst, server_layer(analyst, db, "s", "t", "", ""), "a = 1")

    assert len(analyst.dialog("Feature history").rows()) == 1


def test_a_table_without_a_key_says_why_it_has_no_feature_history(analyst, db, live):
    db.historized("CREATE TABLE t (n int); INSERT INTO t VALUES (1)", live=live)

    ask_for_history(analyst, server_layer(analyst, db, "s", "t", "n", ""), "n = 1")

    assert "t has no primary key" in analyst.message


def test_an_unsaved_feature_has_no_history_yet(analyst, pipes):
    add(pipes, "LINESTRING(0 0, 1 1)", diameter=3)

    ask_for_history(analyst, pipes, "diameter = 3")

    assert "Save pipes first" in analyst.message


def test_selected_features_are_restored(analyst, db, pipes):
    db.run("UPDATE water.pipes SET diameter = 1")
    pipes.selectByIds([feature(pipes, "id = 2").id()])

    analyst.panel.tab("History").click_row("Historize").choose(MENU, "Restore the selected features to here…")
    analyst.dialog("Restore").click("Restore")

    assert db.column("SELECT diameter FROM water.pipes ORDER BY id") == [1, 80]
    assert pipes.selectedFeatureCount() == 1


def test_the_selected_feature_is_restored_and_not_the_one_that_once_had_its_key(analyst, db, water):
    db.run("UPDATE water.zones SET code = 'X' WHERE code = 'A'")
    db.run("UPDATE water.zones SET code = 'A', label = 'Drained' WHERE code = 'C'")
    zones = server_layer(analyst, db, "water", "zones", "code", "")
    zones.selectByIds([feature(zones, "code = 'A'").id()])

    analyst.panel.tab("History").click_row("Historize").choose(MENU, "Restore the selected features to here…")
    analyst.dialog("Restore").click("Restore")

    assert db.run("SELECT * FROM water.zones ORDER BY code") == [("B", "Hill"), ("C", "Marsh"), ("X", "Harbour")]


def test_selected_features_are_checked_out(analyst, pipes):
    pipes.selectByIds([feature(pipes, "id = 2").id()])

    analyst.panel.click("Check out…")
    dialog = analyst.dialog("Check out").click("Only a part of the data")
    dialog.click("Only the selected features").click("Check out")

    assert analyst.copy().column("SELECT id FROM pipes_view") == [2]


@pytest.mark.parametrize(("column", "value"), [("diameter", 100), ("id", 1)])
def test_a_layer_follows_a_change_of_columns(analyst, pipes, column, value):
    analyst.manage("Columns…")

    analyst.dialog("Columns").fill("Table", "pipes").click_row(column).click("Rename…")
    analyst.dialog("Rename").fill("New name", "renamed").click("Rename")

    assert feature(pipes, "node = 1")["renamed"] == value


def test_edits_that_the_history_missed_are_found_and_recorded(analyst, db, water, pipes):
    db.run("ALTER TABLE water.zones DISABLE TRIGGER USER; UPDATE water.zones SET label = 'Lost'")

    analyst.manage("Verify")
    analyst.bar.click("Record table changes")

    assert "Edits that were not recorded" in analyst.message
    assert water.log()[0].counts.updated == 3


def test_a_locked_trunk_is_said_to_refuse_direct_edits(analyst, pipes):
    analyst.panel.tab("Branches").click_row("trunk").choose("With this one", "Lock against all edits")

    assert "against edits from any program" in analyst.panel.text
    assert not change(pipes, "id = 1", diameter=5).commitChanges()
