"""The panel's list of changes, and commit, update, check and discard."""

import threading
from contextlib import closing

import psycopg2
import pytest
from qgis.core import QgsProject
from qgis.gui import QgsDualView
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QAbstractItemModelTester

from geostrata import Repository, WorkingCopy
from geostrata.plugin.ui.workbench import panel_state
from support.editors import Database
from support.qgis_analyst import add, change, feature, save


@pytest.fixture
def layers(analyst, office):
    return analyst.open(office)


def saved(analyst, layer, condition, **values):
    save(change(layer, condition, **values))
    analyst.wait()


def badges(analyst, layer):
    node = QgsProject.instance().layerTreeRoot().findLayer(layer.id())
    return [badge.toolTip() for badge in analyst.iface.layerTreeView().indicators(node)]


def test_the_panel_follows_the_selected_group(analyst, office, field):
    field.edit("DELETE FROM nodes_view WHERE id = 3")
    analyst.open(office)
    analyst.open(field)

    assert "office (trunk)" in analyst.select("office").text
    assert not analyst.panel.can("Commit…")
    assert analyst.select("field").can("Commit…")

    QgsProject.instance().clear()
    analyst.wait()
    assert "To begin" in analyst.panel.text


def test_a_saved_edit_is_listed_by_field_and_badges_its_layer(analyst, layers):
    saved(analyst, layers["nodes"], "id = 3", depth=4.5)

    assert analyst.panel.rows() == [("nodes (1)", "", ""), ("3 · N3", "", ""), ("depth", "NULL", "4.5")]
    assert "1 modified" in badges(analyst, layers["nodes"])[0]
    assert badges(analyst, layers["pipes"]) == []
    QAbstractItemModelTester(analyst.panel.view().model(), QAbstractItemModelTester.FailureReportingMode.Fatal)

    analyst.commit("Measure")

    assert badges(analyst, layers["nodes"]) == []
    assert "No changes yet" in analyst.panel.text


def test_clicking_a_deleted_feature_centres_the_map_on_where_it_was(analyst, office):
    analyst.open(office.edit("DELETE FROM nodes_view WHERE id = 3"))

    analyst.panel.click_row("3 · N3")

    centre = analyst.iface.mapCanvas().center()
    assert (round(centre.x()), round(centre.y())) == (500, 500)


def test_only_the_ticked_features_are_committed_with_what_they_link_to(analyst, office):
    office.edit(
        "INSERT INTO nodes_view (id, tag, geom) VALUES (-7, 'Well', MakePoint(1, 1, 2154))",
        "UPDATE pipes_view SET node = -7 WHERE id = 1",
        "UPDATE zones_view SET label = 'Fen' WHERE code = 'C'",
    )
    analyst.open(office)

    analyst.panel.tick("nodes").tick("C")
    analyst.commit("Connect the well")

    assert office.pending() == [("zones", "C", "modified")]


def test_only_the_ticked_features_are_discarded_and_only_after_asking(analyst, office):
    layers = analyst.open(office.edit("UPDATE nodes_view SET depth = 9"))
    analyst.panel.tick("2 · N2").click("Discard…")
    analyst.dialog("Discard").click("Cancel")
    assert len(office.pending()) == 3

    analyst.panel.click("Discard…")
    analyst.dialog("Discard").click("Discard")

    assert office.pending() == [("nodes", "2", "modified")]
    assert feature(layers["nodes"], "id = 1")["depth"] == 1.5


@pytest.mark.parametrize("untick", [True, False])
def test_an_edit_saved_while_discard_asks_is_not_discarded(analyst, office, untick):
    layers = analyst.open(office.edit("UPDATE nodes_view SET depth = 9 WHERE id < 3"))
    if untick:
        analyst.panel.tick("2 · N2")
    analyst.panel.click("Discard…")

    saved(analyst, layers["pipes"], "id = 1", diameter=1)
    analyst.dialog("Discard").click("Discard")

    assert ("pipes", "1", "modified") in office.pending()
    assert ("nodes", "1", "modified") not in office.pending()


def test_changes_beyond_the_listed_ones_are_counted_and_committed(analyst, office, monkeypatch):
    monkeypatch.setattr(panel_state, "LISTED_CHANGES", 2)
    analyst.open(office.edit("UPDATE nodes_view SET depth = 9"))
    assert ("and 1 more", "", "") in analyst.panel.rows()

    analyst.panel.tick("1 · N1")
    analyst.commit("Deepen")

    assert office.pending() == [("nodes", "1", "modified")]


def test_commit_offers_to_update_first(analyst, water, field, layers):
    saved(analyst, layers["pipes"], "id = 1", diameter=160)
    analyst.panel.click("Commit…")
    dialog = analyst.dialog("Commit").fill("Message", "Widen")
    field.push("UPDATE pipes_view SET material = 'PE' WHERE id = 1")

    dialog.click("Commit")
    assert "trunk has 1 new revision" in dialog.text
    dialog.click("Update and commit")

    assert water.log()[0].message == "Widen"
    assert feature(layers["pipes"], "id = 1")["material"] == "PE"


def test_a_conflict_on_the_way_to_a_commit_keeps_the_message(analyst, water, field, layers):
    saved(analyst, layers["pipes"], "id = 1", diameter=160)
    field.push("UPDATE pipes_view SET diameter = 200 WHERE id = 1")
    analyst.panel.click("Commit…")

    analyst.dialog("Commit").fill("Message", "Widen").click("Update and commit").click("Resolve conflicts…")
    analyst.dialog("Conflicts").click("Keep mine").click("Commit…")
    analyst.dialog("Commit").click("Commit")

    assert water.log()[0].message == "Widen"


def test_layers_are_read_only_during_an_update_and_edited_again_after_it(analyst, field, layers, monkeypatch):
    field.push("DELETE FROM nodes_view WHERE id = 3")
    nodes, go_on, update = layers["nodes"], threading.Event(), WorkingCopy.update
    monkeypatch.setattr(WorkingCopy, "update", lambda *args, **kwargs: go_on.wait(60) and update(*args, **kwargs))
    nodes.startEditing()

    analyst.panel.click("Update", wait=False)
    try:
        assert not nodes.startEditing()
        assert not nodes.isEditable()
        assert not analyst.panel.can("Update")
    finally:
        go_on.set()
    analyst.wait()

    assert nodes.isEditable()
    assert nodes.featureCount() == 2


def test_an_update_can_be_cancelled(analyst, db, office, field, layers):
    field.push("DELETE FROM nodes_view WHERE id = 3")
    with closing(psycopg2.connect(db.dsn)) as blocker:
        blocker.cursor().execute("LOCK water.nodes")
        analyst.panel.click("Update", wait=False)
        analyst.spin(lambda: db.value("SELECT count(*) FROM pg_locks WHERE NOT granted"))

        analyst.panel.click("Cancel")

    assert analyst.message == "Cancelled. Nothing was changed."
    assert office.status().revision == 1
    assert layers["nodes"].startEditing()


def test_broken_rules_are_listed_and_lead_to_their_features(analyst, db):
    repository = db.historized(
        "CREATE TABLE t (id serial PRIMARY KEY, code text CHECK (code ~ '^[A-Z]+$'), geom geometry(Point, 2154))"
    )
    layer = analyst.open(db.editor(repository))["t"]
    add(layer, "POINT(40 50)", code="low")
    save(layer)
    analyst.wait()

    analyst.more("Check my changes")
    problems = analyst.dialog("Problems")
    problems.click_row("t")
    assert [selected["code"] for selected in layer.selectedFeatures()] == ["low"]
    assert round(analyst.iface.mapCanvas().center().x()) == 40
    problems.click("Close")

    analyst.commit("Add")
    assert len(analyst.dialog("Problems").rows()) == 1
    saved(analyst, layer, "code = 'low'", code="HIGH")
    analyst.dialog("Commit").click("Commit")

    assert analyst.dialogs == []
    assert [row["code"] for row in repository.features("t")] == ["HIGH"]


def test_offline_is_a_normal_state(analyst, db, cluster, office):
    name = db.value("SELECT current_database()")
    Database(cluster.dsn(), None).run(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")

    saved(analyst, analyst.open(office)["nodes"], "id = 1", depth=2.0)

    assert "Offline. You can go on editing" in analyst.panel.text
    assert ("depth", "1.5", "2.0") in analyst.panel.rows()
    assert analyst.message == ""
    Database(cluster.dsn(), None).run(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert "up to date" in analyst.panel.click("Try again").text


def test_switching_branch_keeps_the_layers(analyst, db, water, layers):
    water.create_branch("plan")
    db.editor(water, "planner", branch="plan").push("DELETE FROM nodes_view WHERE id = 3")
    analyst.notice_news()

    analyst.panel.tab("Branches").click_row("plan").choose("With this one", "Switch my working copy to it")

    assert analyst.layer("office (plan)", "nodes") is layers["nodes"]
    assert layers["nodes"].featureCount() == 2
    saved(analyst, layers["nodes"], "id = 1", depth=2.0)
    analyst.commit("Plan")
    assert water.log()[0].branch == "plan"


def test_a_copy_with_changes_is_not_switched_unasked(analyst, water, office):
    water.create_branch("plan")
    analyst.open(office.edit("UPDATE nodes_view SET depth = 9 WHERE id = 1"))

    analyst.panel.tab("Branches").click_row("plan").choose("With this one", "Switch my working copy to it")

    assert "commit" in analyst.dialog("Switch branch").text
    analyst.dialog("Switch branch").click("Cancel")
    assert (office.status().branch, office.pending()) == ("trunk", [("nodes", "1", "modified")])
    assert analyst.layer("office", "nodes").startEditing()


def test_edits_made_during_a_commit_stay_pending(analyst, db, office, layers):
    saved(analyst, layers["nodes"], "id = 1", depth=7.0)
    analyst.panel.click("Commit…")
    dialog = analyst.dialog("Commit").fill("Message", "Deepen")
    with closing(psycopg2.connect(db.dsn)) as blocker:
        blocker.cursor().execute("LOCK water.nodes IN SHARE MODE")
        dialog.click("Commit", wait=False)
        analyst.spin(lambda: db.value("SELECT count(*) FROM pg_locks WHERE NOT granted"))
        save(change(layers["pipes"], "id = 1", diameter=1))
        change(layers["nodes"], "id = 2", depth=8.0)
    analyst.wait()

    save(layers["nodes"])

    assert office.pending() == [("nodes", "2", "modified"), ("pipes", "1", "modified")]
    assert db.value("SELECT depth FROM water_trunk_rev_head.nodes WHERE id = 1") == 7


def test_an_update_keeps_what_is_being_typed_in_a_cell(analyst, office, layers):
    layers["nodes"].startEditing()
    window = QgsDualView()
    window.init(layers["nodes"], analyst.iface.mapCanvas())
    table = window.tableView()
    rows = table.model()
    (cell,) = [cell for column in range(rows.columnCount()) if (cell := rows.index(0, column)).data() == "N1"]
    table.setCurrentIndex(cell)
    table.edit(cell)
    table.indexWidget(cell).setText("Typed")

    analyst.panel.click("Update")
    analyst.dialog("Unsaved edits").click("Save and continue")

    assert office.value("SELECT tag FROM nodes_view WHERE id = 1") == "Typed"
    window.deleteLater()


def test_users_text_is_never_read_as_markup(analyst, db):
    db.historized('CREATE TABLE "<b>t</b>" (id int PRIMARY KEY)', schema="<i>s")
    Repository(db.dsn, "<i>s").create_branch("R&D <u>")
    copy = db.editor(Repository(db.dsn, "<i>s"), branch="R&D <u>")
    add(analyst.open(copy)["<b>t</b>"], id=1)
    analyst.wait()
    analyst.panel.click("Commit…")
    analyst.dialog("Unsaved edits").click("Save and continue")
    assert "&lt;b&gt;t" in analyst.panel.cell("<b>t").data(Qt.ItemDataRole.ToolTipRole)

    analyst.dialog("Commit").fill("Message", "<img src=x> {0} %s").click("Commit")

    assert "committed to R&D <u>" in analyst.message
    assert analyst.panel.tab("History").rows()[0] == ("<img src=x> {0} %s",)
