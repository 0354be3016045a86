"""Commits and merges where the tables are live."""

import contextlib
import re
import sqlite3
import threading

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geostrata import (
    ActionNeededError,
    BehindError,
    ConflictsError,
    Progress,
    RulesError,
)
from support.fixtures import both_ways, on_live_tables
from support.live_twins import NETWORK, connected, head, new_pipe, rows, table_rows


def test_features_that_a_trigger_makes_come_back_into_a_partial_copy_too(twins):
    repository = twins.define(NETWORK)
    editor = twins.db.editor(repository, tables=["pipe"], where={"pipe": "note = 'new'"})

    assert editor.edit(new_pipe(5)).commit("Lay").revision.counts.inserted == 2
    assert editor.rows("SELECT n.id, pipes FROM pipe_view JOIN node_view n ON n.id = start") == [(2, 1)]
    assert editor.pending() == []


def test_a_refusal_names_the_feature_and_leaves_nothing(twins):
    editor = twins.db.editor(twins.define(NETWORK)).edit(new_pipe(1), new_pipe(2, "no"))
    key = editor.value("SELECT id FROM pipe_view WHERE note = 'no'")

    with pytest.raises(RulesError, match=f"pipe {key}: not that"):
        editor.commit("Lay")
    assert len(editor.check().violations) == 1
    twins.agree()


@pytest.mark.parametrize(
    "wrong", [new_pipe(2, "no"), "UPDATE node_view SET pipes = 13", "UPDATE node_view SET pipes = -1"]
)
def test_a_refusal_on_a_branch_keeps_every_edit(twins, wrong):
    repository = twins.define(
        f"""{NETWORK}; ALTER TABLE node ADD CHECK (sign(pipes) >= 0);
            CREATE FUNCTION drop_it() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
            CREATE TRIGGER d BEFORE UPDATE ON node FOR EACH ROW WHEN (NEW.pipes = 13) EXECUTE FUNCTION drop_it()"""
    )
    editor = twins.db.editor(repository, branch=repository.create_branch("plan").name).edit(new_pipe(1), wrong)

    assert len(editor.check().violations) == 1
    with pytest.raises(RulesError):
        editor.commit("Lay")
    assert (len(editor.pending()), len(repository.log())) == (2, 2)


FAMILY = """
    CREATE TABLE p (id serial PRIMARY KEY, code text UNIQUE NOT NULL);
    CREATE TABLE c (id int PRIMARY KEY, p int NOT NULL REFERENCES p ON UPDATE CASCADE ON DELETE {},
                    edits int DEFAULT 0);
    CREATE TABLE bare (p int REFERENCES p ON UPDATE CASCADE);
    INSERT INTO p (code) VALUES ('a'); INSERT INTO c VALUES (1, 1);
    CREATE FUNCTION count_it() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.edits := OLD.edits + 1; RETURN NEW; END';
    CREATE TRIGGER count_it BEFORE UPDATE ON c FOR EACH ROW EXECUTE FUNCTION count_it()"""
ON_INSERT = """; CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {}; RETURN NEW; END $$;
               CREATE TRIGGER f {} INSERT ON p FOR EACH ROW EXECUTE FUNCTION f()"""
HABITS = {
    "a cascade fires a trigger once": (FAMILY.format("CASCADE"), ["UPDATE <p> SET id = 7"]),
    "a trigger asks for currval": (
        FAMILY.format("CASCADE") + ON_INSERT.format("INSERT INTO r.bare VALUES (currval('r.p_id_seq'))", "AFTER"),
        ["INSERT INTO <p> (code) VALUES ('b')", "INSERT INTO <p> (code) VALUES ('c')"],
    ),
    "a trigger sets the key": (
        FAMILY.format("CASCADE") + ON_INSERT.format("NEW.id := NEW.id + 100", "BEFORE"),
        ["INSERT INTO <p> (code) VALUES ('b')", "INSERT INTO <c> (id, p) SELECT 2, id FROM <p> WHERE code = 'b'"],
    ),
    **{
        f"a feature is replaced, {action}": (
            FAMILY.format(action),
            [
                "UPDATE <p> SET code = 'old'",
                "INSERT INTO <p> (code) VALUES ('a')",
                "UPDATE <c> SET p = (SELECT id FROM <p> WHERE code = 'a')",
                "DELETE FROM <p> WHERE code = 'old'",
            ],
        )
        for action in ("CASCADE", "NO ACTION")
    },
    "a feature is replaced under a partial rule": (
        FAMILY.format("CASCADE").replace("UNIQUE ", "") + "; CREATE UNIQUE INDEX ON p (lower(code)) WHERE id > 0",
        [
            "INSERT INTO <p> (code) VALUES ('new')",
            "UPDATE <c> SET p = (SELECT id FROM <p> WHERE code = 'new')",
            "DELETE FROM <p> WHERE code = 'a'",
            "UPDATE <p> SET code = 'A'",
        ],
    ),
    "a trigger clears up after the last child": (
        FAMILY.format("CASCADE")
        + """; CREATE FUNCTION tidy() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                   DELETE FROM r.p WHERE id NOT IN (SELECT p FROM r.c); RETURN NULL; END $$;
               CREATE TRIGGER tidy AFTER DELETE ON c FOR EACH ROW EXECUTE FUNCTION tidy()""",
        ["INSERT INTO <c> (id, p) VALUES (2, 1)", "DELETE FROM <c> WHERE id = 1"],
    ),
    "a trigger sees a deletion that came first": (
        FAMILY.format("CASCADE") + ON_INSERT.format("NEW.code := (SELECT count(*) FROM r.c)", "BEFORE"),
        ["INSERT INTO <p> (code) VALUES ('x')", "DELETE FROM <c>", "INSERT INTO <p> (code) VALUES ('y')"],
    ),
    "a deferrable key is renumbered": (
        """CREATE TABLE p (id int PRIMARY KEY DEFERRABLE, code text); INSERT INTO p VALUES (1, 'a'), (2, 'b'), (3, 'c');
           CREATE TABLE c (id int PRIMARY KEY, code text); INSERT INTO c VALUES (1, 'a');
           CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
               IF OLD.code IN (SELECT code FROM r.c) THEN RAISE 'in use'; END IF; RETURN OLD; END $$;
           CREATE TRIGGER keep BEFORE DELETE ON p FOR EACH ROW EXECUTE FUNCTION keep()""",
        ["UPDATE <c> SET code = 'c'", "DELETE FROM <p> WHERE id = 1", "UPDATE <p> SET id = id - 1"],
    ),
    "a child moves to a rekeyed parent before its own goes": (
        FAMILY.format("CASCADE") + "; INSERT INTO p (code) VALUES ('b')",
        ["UPDATE <p> SET id = 8 WHERE id = 2", "UPDATE <c> SET p = 8", "DELETE FROM <p> WHERE id = 1"],
    ),
    "equal rows follow a key": (
        FAMILY.format("CASCADE") + "; INSERT INTO bare VALUES (1)",
        [
            "UPDATE <p> SET id = 3, code = 'z'",
            "INSERT INTO <p> (id, code) VALUES (7, 'a')",
            "INSERT INTO <bare> (p) VALUES (3)",
        ],
    ),
}


@pytest.mark.parametrize("branch", ["trunk", "plan"])
@pytest.mark.parametrize("habit", HABITS)
def test_several_edits_in_one_commit_end_as_in_plain_sql_and_can_be_undone(twins, habit, branch):
    definitions, statements = HABITS[habit]
    repository, before = twins.define(definitions), rows(twins.plain)
    repository.create_branch("plan")
    twins.db.editor(repository, branch=branch).push(*(re.sub(r"<(\w+)>", r"\1_view", s) for s in statements))
    twins.plain.run(re.sub(r"<(\w+)>", r"r.\1", ";".join(statements)))
    repository.merge("plan").apply()
    twins.agree()

    repository.restore(1).apply()
    assert rows(twins.db) == before


TREE = """
    CREATE TABLE p (id int PRIMARY KEY, retired bool DEFAULT false, twin int REFERENCES p ON DELETE CASCADE);
    CREATE TABLE c (id int PRIMARY KEY, p int DEFAULT 3 REFERENCES p ON DELETE {}, note text);
    CREATE TABLE g (c int REFERENCES c ON DELETE CASCADE);
    INSERT INTO p (id, twin) VALUES (1, 4), (2, NULL), (3, NULL), (4, 1);
    INSERT INTO c VALUES (1, 1), (2, 1), (3, 2); INSERT INTO g VALUES (1), (1), (3);"""
BEFORE_DELETE = """CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {}; END $$;
                   CREATE TRIGGER f BEFORE DELETE ON p FOR EACH ROW EXECUTE FUNCTION f()""".format
RETIRING = "UPDATE r.p SET retired = true WHERE id = OLD.id"
ON_DELETION = {
    "a trigger retires it": BEFORE_DELETE(f"{RETIRING}; RETURN NULL"),
    "a rule retires it": f"CREATE RULE f AS ON DELETE TO p DO INSTEAD {RETIRING}",
    "a trigger relinks its children": BEFORE_DELETE("UPDATE r.c SET p = 2 WHERE p = OLD.id; RETURN OLD"),
    "a trigger lets it go": BEFORE_DELETE("RETURN OLD"),
}


@pytest.mark.parametrize(("action", "branch"), [("CASCADE", "trunk"), ("SET NULL", "plan"), ("SET DEFAULT", "trunk")])
@pytest.mark.parametrize("logic", ON_DELETION)
def test_a_deletion_reaches_only_the_children_that_it_does_in_plain_sql(twins, logic, action, branch):
    repository = twins.define(TREE.format(action) + ON_DELETION[logic])
    repository.create_branch("plan")
    statements = ["DELETE FROM <c> WHERE id = 2", "DELETE FROM <p> WHERE id = 1"]
    if action != "CASCADE":
        statements.insert(0, "UPDATE <c> SET note = 'seen'")
    editor = twins.db.editor(repository, branch=branch)
    editor.push(*(re.sub(r"<(\w+)>", r"\1_view", s) for s in statements))
    twins.plain.run(re.sub(r"<(\w+)>", r"r.\1", ";".join(statements)))
    repository.merge("plan").apply()

    twins.agree()
    for query in ("SELECT id, p, note FROM {}c{} ORDER BY 1", "SELECT c FROM {}g{} ORDER BY 1"):
        assert editor.rows(query.format("", "_view")) == twins.plain.run(query.format("r.", ""))
    assert editor.pending() == []


def test_a_child_keeps_the_link_that_it_was_given_after_a_deletion(twins):
    editor = twins.db.editor(twins.define(TREE.format("SET NULL") + ON_DELETION["a trigger retires it"]))
    editor.push("DELETE FROM p_view WHERE id = 1", "UPDATE c_view SET p = 2 WHERE id = 2")

    assert twins.db.column("SELECT p FROM r.c ORDER BY id") == [1, 2, 2]


def test_a_cascade_does_not_get_a_deletion_past_a_trigger_that_protects_children(twins):
    guard = BEFORE_DELETE("IF OLD.id IN (SELECT p FROM r.c) THEN RAISE 'it has children'; END IF; RETURN OLD")
    editor = twins.db.editor(twins.define(TREE.format("CASCADE") + guard))
    with pytest.raises(RulesError, match="p 2: it has children"):
        editor.push("DELETE FROM p_view WHERE id = 2")
    twins.agree()

    editor.discard()
    editor.push("DELETE FROM c_view WHERE p = 2", "DELETE FROM p_view WHERE id = 2")
    twins.plain.run("DELETE FROM r.c WHERE p = 2; DELETE FROM r.p WHERE id = 2")
    twins.agree()


def test_a_branch_that_breaks_a_later_constraint_can_be_corrected(twins):
    repository = twins.define(NETWORK)
    editor = twins.db.editor(repository, branch=repository.create_branch("plan").name)
    editor.push("UPDATE node_view SET pipes = 50")
    twins.db.run("ALTER TABLE r.node ADD CONSTRAINT few CHECK (sign(pipes - 9) < 0)")
    repository.refresh()

    with pytest.raises(RulesError, match="few"):
        editor.push("UPDATE node_view SET pipes = 40")
    editor.push("UPDATE node_view SET pipes = 4")
    assert twins.db.value("SELECT count(*) FROM pg_constraint WHERE conname = 'few'") == 1


def test_a_revert_warns_of_a_cascade_into_a_table_that_is_not_versioned(twins):
    repository = twins.define(NETWORK + "; CREATE TABLE trail.visits (node int REFERENCES node ON DELETE CASCADE)")
    twins.db.run("INSERT INTO r.node DEFAULT VALUES")
    assert repository.revert(2).preview().notes == ()

    twins.db.run("INSERT INTO trail.visits VALUES (2)")
    assert repository.revert(2).preview().notes == repository.revert(2).apply().notes != ()


def test_the_copy_follows_a_trigger_that_undoes_or_redirects_an_edit(twins):
    repository = twins.define(
        """CREATE TABLE t (id int PRIMARY KEY, a text); CREATE TABLE big (id int PRIMARY KEY);
           INSERT INTO t VALUES (1, 'fixed'), (2, 'here');
           CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
               IF TG_OP = 'INSERT' THEN INSERT INTO r.big VALUES (NEW.id); RETURN NULL; END IF;
               IF TG_OP = 'DELETE' THEN UPDATE r.t SET a = 'retired' WHERE id = OLD.id; RETURN NULL; END IF;
               RETURN CASE WHEN OLD.a = 'fixed' THEN OLD ELSE NEW END; END $$;
           CREATE TRIGGER f BEFORE INSERT OR UPDATE OR DELETE ON t FOR EACH ROW EXECUTE FUNCTION f()"""
    )
    editor = twins.db.editor(repository)
    editor.push("UPDATE t_view SET a = 'x'", "DELETE FROM t_view WHERE id = 2", "INSERT INTO t_view (id) VALUES (9)")

    assert editor.rows("SELECT id, a FROM t_view ORDER BY 1") == [(1, "fixed"), (2, "retired")]
    assert (editor.column("SELECT id FROM big_view"), editor.pending()) == ([9], [])


def test_a_triggers_change_conflicts_with_an_edit_that_was_held_back(twins):
    editor = twins.db.editor(twins.define(NETWORK)).edit(new_pipe(0), "UPDATE node_view SET pipes = 7")
    editor.commit("Lay", only=editor.changes("pipe"))

    assert [(c.table, c.fields, c.theirs["pipes"]) for c in editor.conflicts()] == [("node", ("pipes",), 1)]


def test_on_a_branch_the_logic_sees_that_branch(twins):
    repository, db = twins.define(NETWORK), twins.db
    repository.create_branch("plan")
    db.run("INSERT INTO r.pipe (geom) VALUES ('SRID=2154;LINESTRING(5 0, 5 1)')")
    plan, before = db.editor(repository, branch="plan"), rows(db)
    plan.push(new_pipe(5))
    plan.push(new_pipe(5))

    assert plan.rows("SELECT id, pipes FROM node_view") == [(1, 0), (3, 2)]
    assert rows(db) == before
    repository.revert(repository.merge("plan").apply().revision.rev).apply()
    assert rows(db) == before


KEYS = """
    CREATE TABLE n (id int PRIMARY KEY, code text UNIQUE NOT NULL);
    CREATE TABLE p (id int PRIMARY KEY, n int REFERENCES n ON UPDATE CASCADE ON DELETE {});
    CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
    CREATE TRIGGER f AFTER UPDATE ON p FOR EACH ROW EXECUTE FUNCTION f();
    INSERT INTO n VALUES (1, 'a'), (2, 'b'), (3, 'c'); INSERT INTO p VALUES (1, 1), (2, 2), (3, 2)"""
keys = st.integers(1, 4)
key_edits = st.one_of(
    st.builds("UPDATE n_view SET id = {} WHERE id = {}".format, keys, keys),
    st.builds("UPDATE p_view SET n = (SELECT id FROM n_view WHERE id = {}) WHERE id = {}".format, keys, keys),
    st.builds("DELETE FROM n_view WHERE id = {}".format, keys),
    st.builds("INSERT INTO n_view (id, code) VALUES ({}, hex(randomblob(4)))".format, keys),
    st.builds("INSERT INTO p_view (id, n) SELECT {}, id FROM n_view WHERE id = {}".format, st.integers(4, 5), keys),
)


@pytest.mark.parametrize("on_delete", ["CASCADE", "SET NULL", "NO ACTION"])
def test_keys_that_change_hands_end_as_in_the_copy(as_role, on_delete, request):
    db = as_role["keeper"]
    repository = db.historized(KEYS.format(on_delete), "r", live=True)
    repository.create_branch("plan")
    editors = [db.editor(repository, branch, branch=branch) for branch in ("trunk", "plan")]

    def shown(editor):
        return [
            editor.rows("SELECT id, code FROM n_view ORDER BY 1"),
            editor.rows("SELECT id, n FROM p_view ORDER BY 1"),
        ]

    examples = 300 if request.config.getoption("--soak") else 8

    @settings(max_examples=examples, suppress_health_check=list(HealthCheck))
    @given(st.lists(key_edits, min_size=4, max_size=12))
    def check(statements):
        for editor in editors:
            editor.discard()
            repository.restore(1, branch=editor.path.stem).apply()
            editor.update()
        for editor in editors:
            for statement in statements:
                with contextlib.suppress(sqlite3.IntegrityError):
                    editor.edit(statement)
            meant = shown(editor)
            editor.commit("Shuffle")
            assert (shown(editor), editor.pending()) == (meant, [])
        repository.restore("plan", branch="trunk").apply()
        assert [table_rows(db, table) for table in "np"] == [head(db, "plan", table) for table in "np"]

    check()
    assert repository.verify() == []


@pytest.mark.parametrize("on_delete", ["CASCADE", "SET NULL", "NO ACTION"])
@pytest.mark.parametrize("more", [[], ["DELETE FROM n_view WHERE id = 3"]])
def test_a_restore_puts_another_feature_under_a_key_that_is_in_use(db, on_delete, more):
    repository = db.historized(KEYS.format(on_delete), "r", live=True)
    repository.create_branch("plan")
    for branch, further in (("trunk", []), ("plan", more)):
        added = f"INSERT INTO n_view (id, code) VALUES (4, '{branch}')"
        db.editor(repository, branch, branch=branch).push(added, "UPDATE p_view SET n = 4 WHERE id = 1", *further)

    repository.restore("plan", branch="trunk").apply()
    assert [table_rows(db, table) for table in "np"] == [head(db, "plan", table) for table in "np"]
    assert repository.verify() == []


@both_ways
def test_commit_with_update_takes_in_what_is_new_and_stops_only_for_a_conflict(office, field):
    office.push("UPDATE pipes_view SET diameter = 160")
    field.edit("UPDATE pipes_view SET material = 'PE' WHERE id = 1")
    assert field.commit("Reline", update=True).revision.rev == 3
    assert field.rows("SELECT material, diameter FROM pipes_view") == [("PE", 160), ("CI", 160)]

    with pytest.raises(ConflictsError):
        office.edit("UPDATE pipes_view SET material = 'GG'").commit("Reline", update=True)
    office.resolve("mine")
    assert office.commit("Reline", update=True).revision.rev == 4


@both_ways
@pytest.mark.parametrize("further", ["id = id", "diameter = 7"])
def test_commit_with_update_tells_of_a_dropped_edit_whatever_comes_of_it(water, office, field, further):
    office.edit(f"UPDATE pipes_view SET material = 'PE', {further} WHERE id = 1")
    water.drop_column("pipes", "material")
    field.push("UPDATE pipes_view SET diameter = 8")

    with pytest.raises(ActionNeededError, match="material"):
        office.commit("Reline", update=True)


def meanwhile(db, statement):
    """Progress during which another program commits, once."""
    left = [statement]
    return Progress(lambda step, _: step.startswith("Sending") and left and db.run(left.pop()))


@on_live_tables
def test_a_direct_edit_during_a_commit_is_never_overwritten(db, office):
    office.edit("UPDATE nodes_view SET depth = 5 WHERE id = 1")
    office.commit("Beside", progress=meanwhile(db, "UPDATE water.nodes SET depth = 6 WHERE id = 2"))
    assert office.column("SELECT depth FROM nodes_view") == [5, 6, None]

    office.edit("UPDATE nodes_view SET depth = 7 WHERE id = 1")
    with pytest.raises(BehindError):
        office.commit("Same", progress=meanwhile(db, "UPDATE water.nodes SET tag = 'X' WHERE id = 1"))
    with pytest.raises(ConflictsError):
        office.commit("Same", update=True, progress=meanwhile(db, "UPDATE water.nodes SET depth = 8 WHERE id = 1"))
    assert db.run("SELECT tag, depth FROM water.nodes WHERE id = 1") == [("X", 8)]


@on_live_tables
def test_an_open_transaction_holds_up_only_a_commit_of_its_own_rows(db, office):
    with connected(db) as other, other.cursor() as cursor:
        cursor.execute("BEGIN; UPDATE water.nodes SET tag = 'X' WHERE id = 1")
        office.edit("UPDATE nodes_view SET depth = 5 WHERE id = 2").commit("Beside")

        finish = threading.Timer(0.3, cursor.execute, ["COMMIT"])
        finish.start()
        office.edit("UPDATE nodes_view SET depth = 5 WHERE id = 1").commit("After", update=True)
        finish.join()

    assert office.rows("SELECT tag, depth FROM nodes_view WHERE id < 3") == [("X", 5), ("N2", 5)]
