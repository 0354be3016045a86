"""However keys are shuffled in a working copy, each row ends with the target that it has there, or the commit fails."""

import contextlib
import sqlite3

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geostrata import RulesError

CADASTRE = """
    CREATE TABLE owner (id int PRIMARY KEY, name text);
    CREATE TABLE parcel (id int PRIMARY KEY, name text, owner int REFERENCES owner {actions},
                         beside int REFERENCES parcel ON UPDATE CASCADE ON DELETE SET NULL);
    CREATE TABLE house (id int PRIMARY KEY, name text, parcel int REFERENCES parcel {actions});
    CREATE TABLE lot (parcel int REFERENCES parcel ON UPDATE CASCADE ON DELETE CASCADE, n int, name text,
                      PRIMARY KEY (parcel, n));
    CREATE TABLE mark (id int PRIMARY KEY, name text, parcel int, n int,
                       FOREIGN KEY (parcel, n) REFERENCES lot {actions});
    CREATE TABLE memo (id int PRIMARY KEY, name text); INSERT INTO memo VALUES (1, 'memo');"""
ROWS = """
    INSERT INTO owner SELECT n, 'owner ' || n FROM generate_series(1, 3) n;
    INSERT INTO parcel SELECT n, 'parcel ' || n, least(n, 3), nullif(3 - n, 0) FROM generate_series(1, 2) n;
    INSERT INTO parcel VALUES (3, 'parcel 3', 3), (4, 'parcel 4', 3);
    INSERT INTO house SELECT n, 'house ' || n, n FROM generate_series(1, 4) n;
    INSERT INTO lot SELECT n, 1, 'lot ' || n FROM generate_series(1, 3) n;
    INSERT INTO mark SELECT n, 'mark ' || n, n, 1 FROM generate_series(1, 2) n;"""
TABLES = ("owner", "parcel", "house", "lot", "mark")
CASCADES = "ON UPDATE CASCADE ON DELETE CASCADE"
TRIGGERS = "CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';" + "".join(
    f"CREATE TRIGGER f AFTER UPDATE ON {table} FOR EACH ROW EXECUTE FUNCTION f();" for table in TABLES
)
WAYS = {
    "live": (True, "", {}),
    "live with triggers": (True, TRIGGERS, {}),
    "live branch with triggers": (True, TRIGGERS, {"branch": "plan"}),
    "filtered in place": (False, "", {"where": dict.fromkeys(TABLES, "name <> ''")}),
}


def swap(table, one, other):
    return [f"UPDATE {table}_view SET id = {to} WHERE id = {of}" for of, to in ((one, 99), (other, one), (99, other))]


HABITS = {
    "two parcels are joined under the other's number": [
        "UPDATE house_view SET parcel = 1 WHERE id = 2",
        "DELETE FROM parcel_view WHERE id = 2",
        "UPDATE parcel_view SET id = 2 WHERE id = 1",
    ],
    "houses stay with the numbers of swapped parcels": [*swap("parcel", 1, 2), "UPDATE house_view SET parcel = id"],
    "a parcel takes over a number and an owner": [
        "DELETE FROM parcel_view WHERE id = 2",
        "UPDATE parcel_view SET id = 2, owner = 2 WHERE id = 1",
    ],
    "swapped parcels follow an owner's new number": [
        "UPDATE owner_view SET id = 50 WHERE id = 1",
        *swap("parcel", 1, 2),
    ],
    "a house escapes to a parcel that is swapped": [
        "UPDATE house_view SET parcel = 3 WHERE id = 2",
        "DELETE FROM parcel_view WHERE id = 2",
        *swap("parcel", 3, 4),
    ],
    "a new parcel takes the number of one that goes": [
        "INSERT INTO parcel_view (id, name) VALUES (7, 'new')",
        "UPDATE house_view SET parcel = 7 WHERE id = 2",
        "DELETE FROM parcel_view WHERE id = 2",
        "UPDATE parcel_view SET id = 2 WHERE id = 7",
        "INSERT INTO house_view (id, name, parcel) VALUES (7, 'new', 2)",
    ],
    "a mark moves by one column, and its former lot by the other": [
        "UPDATE mark_view SET parcel = 1 WHERE id = 2",
        "UPDATE lot_view SET n = 2 WHERE parcel = 2",
    ],
    "a lot is replaced on a renumbered parcel": [
        "UPDATE parcel_view SET id = 8 WHERE id = 1",
        "DELETE FROM lot_view WHERE parcel = 8",
        "INSERT INTO lot_view (parcel, n, name) VALUES (8, 1, 'new')",
        "INSERT INTO mark_view (id, name, parcel, n) VALUES (7, 'new', 8, 1)",
    ],
}


def shown(editor):
    return {t: [row[1:] for row in editor.rows(f"SELECT * FROM {t}_view ORDER BY name, 2, 3")] for t in TABLES}


def cadastre(db, way, actions=CASCADES):
    live, logic, part = WAYS[way]
    repository = db.historized(CADASTRE.format(actions=actions) + ROWS + logic, live=live)
    repository.create_branch("plan")
    return repository, db.editor(repository, **part)


@pytest.mark.parametrize("way", WAYS)
def test_each_row_ends_with_the_target_that_it_has_in_the_copy(db, way):
    repository, editor = cadastre(db, way)
    branch, start = editor.status().branch, shown(editor)

    for habit, statements in HABITS.items():
        meant = shown(editor.edit(*statements))
        rev = editor.commit(habit).revision.rev
        assert shown(db.editor(repository, rev, branch=branch)) == shown(editor) == meant, habit

        repository.revert(rev).apply()
        editor.update()
        assert shown(editor) == start, habit
    assert repository.verify() == []


@pytest.mark.parametrize("way", ["live", "filtered in place"])
def test_so_it_does_in_a_merge_that_has_a_conflict_elsewhere(db, way):
    repository, trunk = cadastre(db, way)

    for number, (habit, statements) in enumerate(HABITS.items()):
        plan = db.editor(repository, number, branch=repository.create_branch(f"plan_{number}").name)
        plan.push(*statements, f"UPDATE memo_view SET name = 'plan {number}'")
        before = trunk.push(f"UPDATE memo_view SET name = 'trunk {number}'")

        assert repository.merge(f"plan_{number}").apply(take="theirs").conflicts == 1, habit
        trunk.update()
        assert shown(trunk) == shown(plan), habit
        repository.restore(before).apply()


keys, rekeyed = st.integers(1, 4), st.sampled_from(["owner", "parcel", "parcel"])
links = st.sampled_from(["house_view SET parcel", "parcel_view SET owner", "parcel_view SET beside"])


def statement(text, *parts):
    return st.builds(lambda *values: [text.format(*values)], *parts)


steps = st.one_of(
    st.builds(swap, rekeyed, keys, keys),
    statement("UPDATE {}_view SET id = {} WHERE id = {}", rekeyed, st.integers(1, 5), keys),
    statement("DELETE FROM {}_view WHERE id = {}", rekeyed, keys),
    statement("UPDATE {} = {} WHERE id = {}", links, keys, keys),
    statement("INSERT INTO {}_view (id, name) VALUES ({}, hex(randomblob(4)))", rekeyed, st.integers(1, 5)),
    statement("INSERT INTO house_view (id, name, parcel) VALUES ({}, 'new', {})", st.integers(4, 6), keys),
    statement("UPDATE lot_view SET parcel = {}, n = {} WHERE parcel = {}", keys, st.integers(1, 2), keys),
    statement("INSERT INTO lot_view (parcel, n, name) VALUES ({}, 1, hex(randomblob(4)))", keys),
    statement("DELETE FROM lot_view WHERE parcel = {}", keys),
    statement("UPDATE mark_view SET parcel = {}, n = 1 WHERE id = {}", keys, st.integers(1, 2)),
)


@pytest.mark.parametrize("actions", [CASCADES, "ON DELETE CASCADE", "ON UPDATE SET NULL ON DELETE SET NULL"])
@pytest.mark.parametrize("way", ["live", "live with triggers"])
def test_any_shuffle_ends_as_in_the_copy_or_is_refused_whole(db, way, actions, request):
    repository, editor = cadastre(db, way, actions)

    @settings(max_examples=150 if request.config.getoption("--soak") else 5, suppress_health_check=list(HealthCheck))
    @given(st.lists(steps, min_size=3, max_size=10))
    def check(shuffle):
        editor.discard()
        db.run(f"SET search_path = s; TRUNCATE {', '.join(TABLES)}; {ROWS}")
        editor.update()
        for text in (text for step in shuffle for text in step):
            with contextlib.suppress(sqlite3.IntegrityError):
                editor.edit(text)
        meant = shown(editor)

        with contextlib.suppress(*[] if actions == CASCADES else [RulesError]):
            editor.commit("Shuffle")
        assert shown(editor) == meant

    check()
    assert repository.verify() == []
