"""What the writers and readers of a live repository can and cannot do."""

import psycopg2
import pytest

from geostrata import (
    NotPermittedError,
    Repository,
)
from support.editors import Editor
from support.live_twins import NETWORK, new_pipe, rows


@pytest.fixture
def planned(as_role):
    """`planner` may write the branch `plan` and read the rest; `reader` may read."""
    repository = as_role["keeper"].historized(NETWORK, "r", live=True)
    repository.create_branch("plan")
    repository.grant("planner", "write", branch="plan")
    repository.grant("reader", "read")
    yield repository
    assert repository.verify() == []


def copy_of(site, branch):
    return Editor(Repository(site.dsn, "r").checkout(site.folder / f"{branch}.sqlite", branch=branch).path)


def test_writing_a_branch_gives_no_power_over_trunk(db, as_role, planned):
    planner, before = as_role["planner"], rows(db)
    copy_of(planner, "plan").push(new_pipe(3))
    with pytest.raises(NotPermittedError, match="no write permission on branch trunk"):
        copy_of(planner, "trunk").push(new_pipe(3))
    with pytest.raises(NotPermittedError, match="no write permission on branch trunk"):
        Repository(planner.dsn, "r").merge("plan").apply()

    edit = """ARRAY['{"t": 1, "f": 1, "at": "1", "v": {"3": "9"}}'::jsonb]"""
    for attempt in (
        "UPDATE r.node SET pipes = 9",
        "SELECT r_versions.versioning_hold()",
        "SELECT r_versions.versioning_lock_tables()",
        f"SELECT r_versions.versioning_apply({edit}, false, false)",
        f"SELECT r_versions.versioning_put({edit}, false)",
        "SELECT r_versions.versioning_become(2, 0, true)",
        f"SELECT r_versions.versioning_commit({edit}, '{{}}', 'public')",
        f"""INSERT INTO r_versions.revisions (branch_id, kind) VALUES (2, 'merge');
            SELECT r_versions.versioning_commit({edit}, '{{}}', 'public')""",
        "INSERT INTO r_versions.versioning_notes (table_id, step) VALUES (1, 0)",
        "UPDATE r_versions.node SET trunk_rev_end = 1",
        """CREATE TEMP TABLE node (id int); CREATE TRIGGER t AFTER INSERT ON node
           EXECUTE FUNCTION r_versions.versioning_1_note()""",
    ):
        with pytest.raises(psycopg2.Error):
            planner.run(attempt)
    planner.run(f"SELECT r_versions.versioning_rehearse(2, 0, {edit}, false, 'public')")

    assert rows(db) == before
    assert [revision.branch for revision in planned.log()] == ["plan", "plan", "trunk"]


@pytest.mark.parametrize(
    "call",
    [
        """INSERT INTO r_versions.revisions (branch_id, kind) VALUES (1, 'revert');
           SELECT r_versions.versioning_commit({}, '{{}}', 'public')""",
        "SELECT r_versions.versioning_rehearse(2, 0, {}, false, 'public')",
    ],
    ids=["revert", "rehearsal"],
)
def test_no_function_of_the_owner_fires_what_a_writer_has_deferred(as_role, planned, call):
    planned.grant("planner", "write")
    deferred = """CREATE TEMP TABLE mine (n int);
                  CREATE FUNCTION pg_temp.f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
                  CREATE CONSTRAINT TRIGGER f AFTER INSERT ON mine INITIALLY DEFERRED
                      FOR EACH ROW EXECUTE FUNCTION pg_temp.f();
                  INSERT INTO mine VALUES (1);"""
    edit = """ARRAY['{"t": 1, "f": 1, "at": "1", "v": {"3": "9"}}'::jsonb]"""

    with pytest.raises(psycopg2.errors.InsufficientPrivilege, match="deferred triggers"):
        as_role["planner"].run(deferred + call.format(edit))


def test_a_writer_of_trunk_cannot_forge_its_history(as_role, planned):
    planned.grant("planner", "write")
    for attempt in (
        """INSERT INTO r_versions.revisions (branch_id, kind, changes) VALUES (1, 'commit', '{"1": [0, 0, 1]}')""",
        "INSERT INTO r_versions.revisions (branch_id, kind) VALUES (1, 'commit'); DELETE FROM r_versions.node",
        "SET geostrata.maintenance = on; UPDATE r_versions.node SET plan_rev_end = 1",
    ):
        with pytest.raises(psycopg2.Error):
            as_role["planner"].run(attempt)


@pytest.mark.parametrize(
    "withdrawal",
    [
        "REVOKE SELECT ON r.node FROM reader; GRANT SELECT (id) ON r.node TO reader",
        "REVOKE USAGE ON SCHEMA r FROM reader",
        "ALTER TABLE r.node ENABLE ROW LEVEL SECURITY",
    ],
)
def test_history_shows_no_role_more_than_the_table_does(as_role, planned, withdrawal):
    places = ["r_versions.node", "r_trunk_rev_head.node", "r_plan_rev_head.node"]
    assert [as_role["reader"].value(f"SELECT count(*) FROM {place}") for place in places] == [1, 1, 1]
    as_role["keeper"].run(withdrawal)

    for role in ("reader", "stranger"):
        for place in places:
            with pytest.raises(psycopg2.errors.InsufficientPrivilege):
                as_role[role].run(f"TABLE {place}")
    assert planned.verify() != []
    as_role["keeper"].run("ALTER TABLE r.node DISABLE ROW LEVEL SECURITY")
    planned.refresh()


def test_a_reader_finds_past_shapes_by_index(as_role, planned):
    query = "EXPLAIN SELECT FROM r_versions.node WHERE geom && ST_MakeEnvelope(0, 0, 1, 1, 2154)"

    assert "Index Cond: (geom &&" in "".join(as_role["reader"].column(f"SET enable_seqscan = off; {query}"))


def test_row_level_security_is_refused_with_the_reason(db):
    db.run("CREATE SCHEMA r; CREATE TABLE r.t (id int); ALTER TABLE r.t ENABLE ROW LEVEL SECURITY")

    assert "row-level security" in Repository(db.dsn, "r").plan(live=True).blockers[0]


def test_a_writer_reverts_an_insertion_though_a_plain_table_links_to_its_table(db, as_role, planned):
    as_role["keeper"].run("CREATE TABLE trail.visits (node int REFERENCES r.node)")
    planned.refresh()
    planned.grant("planner", "write")
    as_role["planner"].run("INSERT INTO r.node DEFAULT VALUES")

    assert Repository(as_role["planner"].dsn, "r").revert("trunk").apply().revision.counts.deleted == 1
