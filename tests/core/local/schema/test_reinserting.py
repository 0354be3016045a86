"""A feature that is deleted and inserted again with its key, before a commit, is still that feature."""

import sqlite3

import pytest

from geostrata.plugin.core.sync import receipts

RELOAD = (
    "CREATE TABLE kept AS SELECT * FROM {0}_view",
    "DELETE FROM {0}_view",
    "INSERT INTO {0}_view SELECT * FROM kept",
    "DROP TABLE kept",
)
NODE_AGAIN = "INSERT INTO nodes_view (id, tag, depth, geom) VALUES (3, 'N3', {}, MakePoint(500, 500, 2154))"


@pytest.mark.parametrize("table", ["Order", "samples", "shapes", "pipe_zones"])
def test_reloading_a_table_with_the_same_rows_changes_nothing(db, awkward, table):
    copy = db.editor(awkward)
    before = copy.rows(f"SELECT * FROM `{table}_view` ORDER BY 1")

    copy.edit(*(step.format(table) for step in RELOAD))

    assert copy.changes() == []
    assert copy.rows(f"SELECT * FROM `{table}_view` ORDER BY 1") == before


def test_only_what_differs_is_modified_and_merges_with_a_colleagues_edit(water, office, field):
    field.edit("UPDATE nodes_view SET tag = 'Well' WHERE id = 3")
    office.edit("DELETE FROM nodes_view WHERE id = 3", NODE_AGAIN.format(4))

    assert [(change.action.value, change.changed) for change in office.changes()] == [("modified", ("depth",))]
    office.commit("Reload")

    assert field.update().conflicts == []
    assert field.row("SELECT tag, depth FROM nodes_view WHERE id = 3") == ("Well", 4)
    assert [event.revision.rev for event in water.history("nodes", "3")] == [2, 1]
    assert office.value("SELECT count(*) FROM idx_nodes_geom") == 3


def test_it_can_be_deleted_again_or_discarded(office):
    office.edit("DELETE FROM nodes_view WHERE id = 3", NODE_AGAIN.format(4), "DELETE FROM nodes_view WHERE id = 3")
    assert office.pending() == [("nodes", "3", "deleted")]
    assert office.deleted_keys("nodes") == {(3,)}

    office.edit(NODE_AGAIN.format(5)).discard()

    assert (office.pending(), office.value("SELECT depth FROM nodes_view WHERE id = 3")) == ([], None)


def test_it_must_meet_the_rules_as_any_insert(office):
    office.edit("DELETE FROM nodes_view WHERE id = 3", "UPDATE nodes_view SET tag = 'N3' WHERE id = 2")

    with pytest.raises(sqlite3.IntegrityError, match="another feature has the same tag"):
        office.edit(NODE_AGAIN.format("NULL"))


def test_a_key_that_passed_to_another_feature_brings_nothing_back(office):
    office.edit("DELETE FROM nodes_view WHERE id = 3", "INSERT INTO nodes_view (geom) VALUES (MakePoint(1, 1, 2154))")
    office.edit("UPDATE nodes_view SET id = 3 WHERE id < 0", NODE_AGAIN.format(4))

    assert [action for _, _, action in office.pending()] == ["added", "added", "deleted"]


def test_what_the_server_once_made_up_for_it_stays(db):
    copy = db.editor(
        db.historized(
            """CREATE TABLE t (code text PRIMARY KEY, n serial, tag uuid DEFAULT gen_random_uuid(), x int,
                               made timestamptz NOT NULL DEFAULT now(), twice int GENERATED ALWAYS AS (x * 2) STORED);
               INSERT INTO t (code, x) VALUES ('a', 1), ('b', 2)"""
        )
    )

    copy.edit("DELETE FROM t_view", "INSERT INTO t_view (code, n, x) VALUES ('a', -1234567, 1), ('b', NULL, 3)")

    assert [(change.key, change.changed) for change in copy.changes()] == [("b", ("x",))]
    copy.commit("Reload")
    assert db.run("SELECT n, twice FROM s_trunk_rev_head.t ORDER BY code") == [(1, 2), (2, 6)]


@pytest.mark.parametrize(
    ("insert", "pending"),
    [
        ("relief_valve_view (id, installed, diameter, opens_at_bar, geom) VALUES (2, '2001-05-02', 80, 6.5, {})", []),
        ("relief_valve_view (id, diameter, geom) VALUES (2, 90, {})", [("relief_valve", "2", "modified")]),
        (
            "valve_view (id, diameter, geom) VALUES (2, 80, {})",
            [("relief_valve", "2", "deleted"), ("valve", "2", "added")],
        ),
        ("hydrant_view (id, geom) VALUES (2, {})", [("hydrant", "2", "added"), ("relief_valve", "2", "deleted")]),
    ],
)
def test_a_feature_that_spans_tables_comes_back_only_as_its_own_type(db, town, insert, pending):
    copy = db.editor(town).edit("DELETE FROM asset_view WHERE id = 2")

    copy.edit("INSERT INTO " + insert.format("MakePoint(1, 0, 2154)"))

    assert copy.pending() == pending
    copy.commit("Replace")
    assert copy.pending() == []


def test_it_is_added_anew_if_its_deletion_was_being_committed_meanwhile(db, office, monkeypatch):
    settle = receipts.settle
    monkeypatch.setattr(receipts, "settle", lambda *given: office.edit(NODE_AGAIN.format("NULL")) and settle(*given))
    office.edit("DELETE FROM nodes_view WHERE id = 3").commit("Remove")
    monkeypatch.undo()

    assert office.pending() == [("nodes", "3", "added")]
    office.commit("Put back")
    assert db.column("SELECT tag FROM water_trunk_rev_head.nodes WHERE id = 3") == ["N3"]
