import sqlite3

import pytest

from geostrata import ConflictKind, InvalidInputError, RulesError, TableSettings

TREE = """SELECT version, title, (SELECT count(*) FROM zone_view WHERE plan_version = version),
                 (SELECT count(*) FROM rule_view r JOIN zone_view z ON r.zone = z.id WHERE plan_version = version),
                 (SELECT count(*) FROM plan_theme_view WHERE plan_version = version)
          FROM plan_view ORDER BY 1"""


def added(changes):
    return [change.table for change in changes]


def test_a_release_clones_what_points_in_and_shares_what_is_pointed_to(db, town):
    editor = db.editor(town)
    changes = editor.release("plan", "1,1")

    assert changes[0].key == "1,2"
    assert sorted(added(changes)) == ["plan", "plan_theme", "plan_theme", "rule", "zone", "zone"]
    editor.push("UPDATE plan_view SET title = 'New port' WHERE version = 2")
    assert editor.rows(TREE) == [(1, "Old port", 2, 1, 2), (2, "New port", 2, 1, 2)]
    assert editor.column("SELECT id FROM zone_view ORDER BY 1") == [1, 2, 3, 4]
    assert editor.release("plan", "1,1")[0].key == "1,3"
    with pytest.raises(sqlite3.IntegrityError, match="changes only by a release"):
        editor.edit("UPDATE plan_view SET version = 9 WHERE version = 3")


def test_a_subtypes_rows_come_along(db, town):
    editor = db.editor(town)
    assert added(editor.release("valve", "2")) == ["relief_valve"]

    editor.commit("Copy")
    assert editor.rows("SELECT id, diameter, AsText(geom) FROM relief_valve_view") == [
        (2, 80, "POINT(1 0)"),
        (4, 80, "POINT(1 0)"),
    ]


def test_cycles_and_diamonds_clone_each_row_once_and_exactly(db):
    repository = db.historized(
        """CREATE TABLE top (id serial PRIMARY KEY, best int, arc geometry(CircularString), exact numeric);
           CREATE TABLE side (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), top int REFERENCES top, n int);
           CREATE TABLE foot (id serial PRIMARY KEY, a uuid REFERENCES side, b uuid REFERENCES side);
           ALTER TABLE top ADD FOREIGN KEY (best) REFERENCES foot;
           INSERT INTO top (arc, exact) VALUES ('CIRCULARSTRING(0 0,1 1,2 0)', 0.10000000000000000001);
           INSERT INTO side (top, n) VALUES (1, 1), (1, 2);
           INSERT INTO foot (a, b) SELECT a.id, b.id FROM side a JOIN side b ON a.n < b.n; UPDATE top SET best = 1"""
    )
    editor = db.editor(repository)
    assert added(editor.release("top", "1")) == ["top", "side", "side", "foot"]

    editor.commit("Copy")
    assert db.run("SELECT best, ST_AsText(arc), exact::text FROM s_trunk_rev_head.top WHERE id = 2") == [
        (2, "CIRCULARSTRING(0 0,1 1,2 0)", "0.10000000000000000001")
    ]
    assert editor.rows(
        "SELECT f.id, a.top, b.top FROM foot_view f, side_view a, side_view b WHERE a.id = a AND b.id = b ORDER BY 1"
    ) == [(1, 1, 1), (2, 2, 2)]


def test_a_key_that_cannot_be_made_is_an_error_before_anything_changes(db):
    repository = db.historized(
        """CREATE TABLE site (id serial PRIMARY KEY); CREATE TABLE meter (serial_no text PRIMARY KEY, site int
           REFERENCES site);
           INSERT INTO site DEFAULT VALUES; INSERT INTO meter VALUES ('M1', 1), ('M2', 1)"""
    )
    editor = db.editor(repository)
    with pytest.raises(InvalidInputError, match="no new serial_no can be made for the copy of meter"):
        editor.release("site", "1")
    assert editor.changes() == []

    editor.release(
        "site", "1", cloners={"meter": lambda row: {"serial_no": "M1b"} if row["serial_no"] == "M1" else None}
    )
    editor.commit("Copy")
    assert editor.rows("SELECT serial_no FROM meter_view WHERE site = 2") == [("M1b",)]


@pytest.mark.parametrize(
    ("table", "link", "policy", "tables", "authority"),
    [
        ("plan", "authority", "clone", {"plan", "zone", "rule", "plan_theme", "authority"}, 2),
        ("plan", "authority", "skip", {"plan", "zone", "rule", "plan_theme"}, None),
        ("zone", "plan", "skip", {"plan", "plan_theme"}, 1),
        ("plan_theme", "plan", "share", {"plan", "zone", "rule"}, 1),
    ],
)
def test_the_policy_of_a_link_is_stored_in_the_repository(db, town, table, link, policy, tables, authority):
    editor = db.editor(town)
    editor.push("INSERT INTO plan_view (title, authority) VALUES ('Other', 1)")
    town.configure(table, TableSettings(policies={link: policy}))
    editor.update()

    changes = editor.release("plan", "1,1")
    editor.commit("Release")

    assert (set(added(changes)), added(changes).count("plan")) == (tables, 1)
    assert editor.value("SELECT authority FROM plan_view WHERE version = 2") == authority


@pytest.mark.parametrize("merging", [False, True])
@pytest.mark.parametrize("keep", [False, True])
def test_two_people_releasing_the_same_version_is_one_conflict(db, town, merging, keep):
    town.create_branch("plan")
    first, second = db.editor(town, "a"), db.editor(town, "b", branch="plan" if merging else "trunk")
    for editor in (first, second):
        editor.release("plan", "1,1")
    second.edit("UPDATE plan_view SET title = 'Second' WHERE version = 2" if keep else "SELECT 1")
    first.commit("First")

    if merging:
        second.commit("Second")
        assert town.merge("plan").apply(take="theirs" if keep else "mine").conflicts == 1
    else:
        assert [conflict.kind for conflict in second.update().conflicts] == [ConflictKind.SAME_EDITION]
        second.resolve("mine" if keep else "theirs")
        second.commit("Second")

    first.update()
    assert first.rows(TREE) == [(1, "Old port", 2, 1, 2), (2, "Old port", 2, 1, 2), (3, "Second", 2, 1, 2)][: 2 + keep]


def test_a_strict_tables_committed_editions_are_read_only_in_the_copy_and_on_the_server(db, town):
    early = db.editor(town, "early").edit("UPDATE plan_view SET title = 'Changed'")
    town.configure("plan", TableSettings(strict=True))
    editor = db.editor(town)

    for statement in ("UPDATE plan_view SET title = 'x'", "DELETE FROM plan_view WHERE id = 2"):
        editor.push(
            "INSERT INTO plan_view (title) VALUES ('Draft')", "UPDATE plan_view SET title = 'Final' WHERE id < 0"
        )
        with pytest.raises(sqlite3.IntegrityError, match="strict"):
            editor.edit(statement)
    with pytest.raises(RulesError, match="strict"):
        early.push()
    with pytest.raises(Exception, match="plan is strict"):
        db.run(
            """INSERT INTO town.revisions (branch_id, kind, changes)
                SELECT 1, 'commit', changes FROM town.revisions WHERE rev = 1;
                UPDATE town.plan SET trunk_rev_end = 4"""
        )


@pytest.mark.parametrize("options", [{"tables": ["plan"]}, {"where": {"zone": "land_use = 'park'"}}])
def test_a_partial_copy_does_not_release_half_a_tree(db, town, options):
    with pytest.raises(InvalidInputError, match="whole checkout"):
        db.editor(town, **options).release("plan", "1,1")
