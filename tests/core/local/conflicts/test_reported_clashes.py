"""Clashes that a working copy cannot see by itself: rules that only PostgreSQL reads, and keys that change hands."""

import pytest

from geostrata import ConflictKind, InvalidInputError, RulesError
from support.fixtures import both_ways
from support.two_sides import in_update_and_merge, meet

VALVES = """CREATE TABLE v (id int PRIMARY KEY, code text, active boolean DEFAULT true, since int, until int,
                            note text);
            INSERT INTO v (id, code, active) VALUES (1, 'old', true), (2, 'old', false);"""
PARTIAL = "CREATE UNIQUE INDEX one ON v (code) WHERE active"
LINKED = """CREATE TABLE n (id int PRIMARY KEY, name text); INSERT INTO n VALUES (1, 'meant'), (2, 'other');
            CREATE TABLE p (id int PRIMARY KEY, n int REFERENCES n ON UPDATE CASCADE); INSERT INTO p VALUES (6, 2)"""
LINK = ["INSERT INTO p_view (id, n) VALUES (7, 1)"]
TARGET = "SELECT name FROM s_trunk_rev_head.p JOIN s_trunk_rev_head.n ON n.id = p.n WHERE p.id = 7"


def valve(key, **values):
    return f"INSERT INTO v_view (id, {', '.join(values)}) VALUES ({key}, {', '.join(map(repr, values.values()))})"


@both_ways
@in_update_and_merge
@pytest.mark.parametrize("keep", [True, False])
@pytest.mark.parametrize(
    ("rule", "first", "second"),
    [
        (PARTIAL, valve(7, code="A", active=1), valve(8, code="A", active=1)),
        ("CREATE UNIQUE INDEX one ON v (lower(note))", valve(7, note="Mill"), valve(8, note="MILL")),
        (
            "ALTER TABLE v ADD CONSTRAINT one EXCLUDE USING gist (int4range(since, until) WITH &&) WHERE (since > 0)",
            valve(7, since=1, until=5),
            valve(8, since=4, until=9),
        ),
    ],
    ids=["partial", "expression", "exclusion"],
)
def test_a_clash_under_any_rule_is_a_conflict(db, live, way, keep, rule, first, second):
    repository = db.historized(VALVES + rule, live=live)
    copy, side = meet(db, repository, way, first=[first], second=[second, valve(9, code="A", active=0)])

    assert [(c.kind, c.key, c.problem) for c in copy.conflicts()] == [
        (ConflictKind.RULE, "8", "It clashes with v 7 under the rule one.")
    ]
    assert copy.resolve(side if keep else side.other) == 1
    copy.commit("Decided")
    assert sorted(row["id"] for row in repository.features("v")) == [1, 2, 8 if keep else 7, 9]


@in_update_and_merge
def test_keeping_my_edit_takes_back_only_what_the_rule_reads(db, way):
    first = ["UPDATE v_view SET code = 'A', note = 'seen' WHERE id = 1"]
    copy, side = meet(db, db.historized(VALVES + PARTIAL), way, first=first, second=[valve(8, code="A", active=1)])

    copy.resolve(side)
    copy.commit("Decided")
    assert db.run("SELECT code, note FROM s_trunk_rev_head.v WHERE id = 1") == [("old", "seen")]


def test_it_outlasts_updates_and_an_undo_and_ends_with_an_edit(db):
    repository = db.historized(VALVES + PARTIAL)
    copy, _ = meet(
        db, repository, "update", first=[valve(7, code="A", active=1)], second=[valve(8, code="A", active=1)]
    )
    db.editor(repository).push(valve(20, code="Z", active=1))

    assert len(copy.update().conflicts) == 1
    copy.resolve("theirs")
    copy.undo_resolve()
    assert len(copy.edit("UPDATE v_view SET note = 'x' WHERE id = 8").conflicts()) == 1
    assert copy.edit("UPDATE v_view SET code = 'B' WHERE id = 8").conflicts() == []
    assert copy.commit("Renamed").revision.counts.inserted == 1


def test_a_partial_copy_is_told_of_a_feature_that_it_lacks(db):
    edits = {"first": [valve(7, code="A", active=1)], "second": [valve(8, code="A", active=1)]}
    copy, side = meet(db, db.historized(VALVES + PARTIAL), "update", **edits, where={"v": "id < 3"})

    assert [conflict.other for conflict in copy.conflicts()] == ["v 7"]
    assert copy.conflicts()[0].outcome(side) == "Not possible, as this working copy does not hold v 7."
    with pytest.raises(InvalidInputError, match="Change it, or take the other side"):
        copy.resolve("mine", only=copy.conflicts())
    assert copy.resolve(fields={"code": "B"}) == 1


def test_a_clash_of_my_own_is_for_the_commit_to_name(db):
    edits = {"first": [valve(7, code="A", active=1)], "second": ["UPDATE v_view SET active = 1"]}
    copy, _ = meet(db, db.historized(VALVES + PARTIAL), "update", **edits)

    assert copy.conflicts() == []
    with pytest.raises(RulesError, match="under the rule one"):
        copy.commit("Careless")


@in_update_and_merge
@pytest.mark.parametrize("linking_first", [True, False])
def test_a_link_follows_its_feature_when_the_key_passes_to_another(db, way, linking_first):
    passing = ["UPDATE n_view SET id = 9 WHERE id = 1", "INSERT INTO n_view (id, name) VALUES (1, 'new')"]
    first, second = (LINK, passing) if linking_first else (passing, LINK)
    copy, _ = meet(db, db.historized(LINKED), way, first=first, second=second)

    if copy:
        copy.commit("Together")
    assert db.column(TARGET) == ["meant"]


@in_update_and_merge
@pytest.mark.parametrize("linking_first", [True, False])
@pytest.mark.parametrize("keep", [True, False])
def test_a_link_to_a_deleted_feature_whose_key_has_passed_on_is_a_conflict(db, way, linking_first, keep):
    passing = ["DELETE FROM n_view WHERE id = 1", "UPDATE n_view SET id = 1"]
    first, second = (LINK, passing) if linking_first else (passing, LINK)
    copy, side = meet(db, db.historized(LINKED), way, first=first, second=second)

    assert [(c.kind, c.table) for c in copy.conflicts()] == [(ConflictKind.KEY_PASSED, "n" if linking_first else "p")]
    copy.resolve(side)
    copy.undo_resolve()
    assert copy.resolve(side if keep else side.other) >= 1
    copy.commit("Decided")
    assert db.column(TARGET) == (["other"] if keep else ["meant"] if linking_first else [])


def test_a_key_that_passes_on_only_at_a_later_update_is_a_conflict_still(db):
    repository = db.historized(LINKED)
    copy, _ = meet(db, repository, "update", first=["DELETE FROM n_view WHERE id = 1"], second=LINK)
    db.editor(repository).push("INSERT INTO n_view (id, name) VALUES (1, 'new')")

    assert [conflict.kind for conflict in copy.update().conflicts] == [ConflictKind.KEY_PASSED]


def test_a_feature_that_takes_the_key_of_their_new_one_stays_another_feature(db):
    edits = {"first": ["INSERT INTO n_view (id) VALUES (5)"], "second": ["UPDATE n_view SET id = 5 WHERE id = 1"]}
    copy, _ = meet(db, db.historized(LINKED), "update", **edits)

    assert [conflict.kind for conflict in copy.conflicts()] == [ConflictKind.SAME_VALUE]
