import sqlite3

import pytest

from geostrata import Area, ConflictKind, InvalidInputError, Repository, TableSettings

NEW_RELIEF_VALVE = """INSERT INTO relief_valve_view (installed, diameter, opens_at_bar, geom)
                      VALUES ('2030-01-01', 50, 4, MakePoint(9, 9))"""


@pytest.fixture
def office(db, town):
    return db.editor(town, "office")


@pytest.fixture
def field(db, town):
    return db.editor(town, "field")


def summary(changes):
    return [(change.table, change.key, change.action.value, change.changed) for change in changes]


def test_subtypes_are_detected_and_shown_in_the_plan(db):
    db.load("related")
    plan = Repository(db.dsn, "town").plan()

    assert plan.subtypes == {"valve": "asset", "relief_valve": "valve", "hydrant": "asset"}
    assert any("relief_valve is a subtype of valve" in note for note in plan.notes)


def test_a_layer_shows_inherited_columns_and_each_features_type(town, office):
    assert office.row(
        "SELECT id, installed, AsText(geom), child_name, diameter, opens_at_bar FROM relief_valve_view"
    ) == (2, "2001-05-02", "POINT(1 0)", "relief_valve", 80, 6.5)
    types = [(1, "asset"), (2, "relief_valve"), (3, "hydrant")]
    assert office.rows("SELECT id, versioning_type FROM asset_view") == types
    assert [(row["id"], row["versioning_type"]) for row in town.features("asset")] == types
    assert [row["flow"] for row in town.features("hydrant", 1, conditions=["installed > 2010-01-01"])] == [60]
    feature = office.feature("asset", "2")
    assert (feature.table, feature.values["opens_at_bar"], feature.values["installed"]) == (
        "relief_valve",
        6.5,
        "2001-05-02",
    )


def test_an_insert_makes_the_whole_chain_with_one_id(db, town, office):
    office.edit(NEW_RELIEF_VALVE)
    assert [(change.table, change.new["diameter"]) for change in office.changes()] == [("relief_valve", 50)]
    assert office.status().counts.total == 1

    office.commit("Add")

    assert db.run(
        """SELECT a.child_name, v.child_name, opens_at_bar FROM town_trunk_rev_head.asset a
           JOIN town_trunk_rev_head.valve v USING (id) JOIN town_trunk_rev_head.relief_valve USING (id) WHERE id = 4"""
    ) == [("valve", "relief_valve", 4)]
    assert [change[:3] for change in summary(town.diff(1, 2))] == [("relief_valve", "4", "added")]


def test_an_update_writes_each_column_to_its_own_table(db, town, office):
    office.edit("UPDATE relief_valve_view SET installed = '2002-01-01', opens_at_bar = 7")
    expected = [("relief_valve", "2", "modified", ("installed", "opens_at_bar"))]
    assert summary(office.changes()) == summary(office.changes("valve")) == expected

    assert set(office.commit("Adjust").revision.tables) == {"asset", "relief_valve"}
    assert summary(town.diff(1, 2)) == summary([town.history("valve", "2")[0].change]) == expected
    assert len(town.history("asset", "2")) == 2
    assert db.column(f"SELECT versioning_revision FROM ({town.revision_layers(2, blame=True)[1].sql}) valves") == ["2"]


def test_a_key_changes_at_every_level_and_the_discriminator_by_no_hand(office):
    office.push("UPDATE valve_view SET id = 20, diameter = 90")

    assert office.rows("SELECT id, diameter FROM relief_valve_view") == [(20, 90)]
    for statement, reason in (
        ("asset_view SET child_name = 'x'", "computed"),
        ("relief_valve_view SET diameter = NULL", "needs a value"),
    ):
        with pytest.raises(sqlite3.IntegrityError, match=reason):
            office.edit(f"UPDATE {statement}")


@pytest.mark.parametrize("level", ["asset", "valve", "relief_valve"])
def test_a_delete_from_any_level_removes_the_chain_and_a_discard_brings_it_back(town, office, level):
    (change,) = office.edit(f"DELETE FROM {level}_view WHERE id = 2").changes()
    assert (change.table, office.discard(only=[change]), office.changes()) == ("relief_valve", 1, [])

    office.push(f"DELETE FROM {level}_view WHERE id = 2")
    assert [[row["id"] for row in town.features(table)] for table in ("asset", "valve", "relief_valve")] == [
        [1, 3],
        [],
        [],
    ]


DELETE, EDIT = "DELETE FROM asset_view WHERE id = 2", "UPDATE valve_view SET diameter = 99"


@pytest.mark.parametrize("keep", [True, False])
@pytest.mark.parametrize("how", ["they delete", "I delete", "merge"])
def test_deleting_the_asset_while_someone_edits_its_valve_is_one_conflict(db, town, office, field, how, keep):
    if how == "merge":
        town.create_branch("plan")
        db.editor(town, "plan", branch="plan").push(EDIT)
        office.push(DELETE)
        assert town.merge("plan").apply(take="theirs" if keep else "mine").conflicts == 1
    else:
        office.push(DELETE if how == "they delete" else EDIT)
        (conflict,) = field.edit(EDIT if how == "they delete" else DELETE).update().conflicts
        assert (conflict.kind, conflict.table, conflict.base["installed"]) == (
            ConflictKind.EDITED_AND_DELETED,
            "relief_valve",
            "2001-05-02",
        )
        field.resolve("mine" if keep == (how == "they delete") else "theirs", table="asset", key="2")
        field.commit("Resolved")

    assert [(row["diameter"], row["opens_at_bar"]) for row in town.features("relief_valve")] == [(99, 6.5)] * keep
    assert len(list(town.features("asset"))) == 2 + keep


def test_disputes_at_several_levels_are_one_conflict(office, field):
    edit = "UPDATE relief_valve_view SET installed = '200{0}-01-01', diameter = {0}, opens_at_bar = {0}"
    office.push(edit.format(1))

    (conflict,) = field.edit(edit.format(2)).update().conflicts
    assert conflict.fields == ("installed", "diameter", "opens_at_bar")
    assert field.resolve("theirs", only=[conflict], fields={"diameter": 3}) == 1
    assert field.row("SELECT installed, diameter, opens_at_bar FROM relief_valve_view") == ("2001-01-01", 3, 1)


def test_a_partial_copy_holds_whole_features(db, town):
    part = db.editor(town, tables=["valve"], area=Area.box(0.5, -1, 1.5, 1))

    assert part.rows("SELECT id, versioning_type FROM asset_view") == [(2, "relief_valve")]
    assert (
        db.editor(town, "old", where={"hydrant": "installed < '2000-01-01'"}).rows("SELECT * FROM hydrant_view") == []
    )


def test_subtypes_without_geometry_work_alike(db):
    repository = db.historized(
        """CREATE TABLE party (id serial PRIMARY KEY, name text, since date DEFAULT current_date);
           CREATE TABLE firm (party int PRIMARY KEY REFERENCES party, vat text)"""
    )
    editor, other = db.editor(repository), db.editor(repository, "other")
    editor.push("INSERT INTO firm_view (name, vat) VALUES ('Waterworks', 'X1')", "UPDATE party_view SET name = 'Works'")
    other.update()

    for copy in (editor, other):
        assert copy.rows("SELECT party, name, since IS NULL, vat FROM firm_view") == [(1, "Works", 0, "X1")]
        assert copy.column("SELECT versioning_type FROM party_view") == ["firm"]
    assert editor.edit("DELETE FROM firm_view").rows("SELECT * FROM party_view") == []


def test_a_redefined_column_is_an_error_that_names_the_way_out(db):
    with pytest.raises(InvalidInputError, match="--no-subtype for b"):
        db.historized(
            """CREATE TABLE a (id int PRIMARY KEY, name text); CREATE TABLE b (id int PRIMARY KEY REFERENCES a, name
               text)"""
        )

    repository = Repository(db.dsn, "s").historize(not_subtypes=["b"])
    editor = db.editor(repository).edit("INSERT INTO a_view (id) VALUES (1)", "INSERT INTO b_view (id) VALUES (1)")
    assert len(editor.changes()) == 2

    repository.rename_column("b", "name", "label")
    repository.configure("b", TableSettings(subtype=True))
    editor.update()
    assert len(editor.changes()) == 1
    with pytest.raises(InvalidInputError, match="both have a column label"):
        repository.add_column("a", "label", "text")


@pytest.mark.parametrize("level", ["asset", "valve"])
def test_a_features_history_is_found_by_its_number_at_any_level(db, town, level):
    number = db.value(f"SELECT versioning_feature FROM town_trunk_rev_head.{level} WHERE id = 2")

    assert [event.change.table for event in town.history("valve", number)] == ["relief_valve"]
