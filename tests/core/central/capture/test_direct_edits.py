"""Other programs edit live tables as ever, and each transaction becomes one revision."""

import io
import subprocess
import threading

import psycopg2
import pytest

from geostrata import Counts, Repository, TableSettings
from geostrata.plugin.demo.binaries import find_binaries
from support.live_twins import connected

TABLES = """
    CREATE TABLE t (id int PRIMARY KEY DEFERRABLE, a text, twice int GENERATED ALWAYS AS (id * 2) STORED);
    CREATE TABLE up (code text PRIMARY KEY, n numeric);
    CREATE TABLE down (up text REFERENCES up ON DELETE CASCADE ON UPDATE CASCADE, day date, PRIMARY KEY (up, day));
    CREATE TABLE bare (a int, b json, g geometry);
    CREATE TABLE m (id int PRIMARY KEY, a text) PARTITION BY RANGE (id);
    CREATE TABLE m1 PARTITION OF m FOR VALUES FROM (0) TO (10);
    CREATE TABLE m2 (a text, id int NOT NULL); ALTER TABLE m ATTACH PARTITION m2 FOR VALUES FROM (10) TO (20);
    CREATE TABLE old (id int PRIMARY KEY, a text); CREATE TABLE heir (b text, PRIMARY KEY (id)) INHERITS (old);
    INSERT INTO t VALUES (1, 'one'), (2, 'two'); INSERT INTO up VALUES ('A', 1), ('B', 2);
    INSERT INTO down VALUES ('A', '2020-01-02'), ('B', '2020-01-02');
    INSERT INTO bare VALUES (1, '{}', 'POINT(1 1)'), (1, '{}', 'POINT(1 1)'), (2, NULL, NULL);
    INSERT INTO m VALUES (1, 'x'), (11, 'y'); INSERT INTO old VALUES (1, 'x'); INSERT INTO heir VALUES (2, 'x', 'y')"""
ADDED, CHANGED, GONE = Counts(1, 0, 0), Counts(0, 1, 0), Counts(0, 0, 1)
TRANSACTIONS = {
    "INSERT INTO t VALUES (3, 'c'); UPDATE t SET a = 'd' WHERE id = 3": {"t": ADDED},
    "UPDATE t SET a = a": None,
    "UPDATE t SET a = 'x' WHERE false": None,
    "INSERT INTO t VALUES (3); DELETE FROM t WHERE id = 3": None,
    "UPDATE t SET id = 9 WHERE id = 1; UPDATE t SET id = 1 WHERE id = 9": None,
    "UPDATE t SET id = 3 - id": {"t": Counts(0, 2, 0)},
    "UPDATE t SET id = id + 1": {"t": Counts(0, 2, 0)},
    "UPDATE t SET id = 5 WHERE id = 1; INSERT INTO t VALUES (1, 'new')": {"t": Counts(1, 1, 0)},
    "DELETE FROM t WHERE id = 1; UPDATE t SET id = 1": {"t": Counts(0, 1, 1)},
    "DELETE FROM t; INSERT INTO t VALUES (1, 'one'), (2, 'zwei')": {"t": CHANGED},
    "TRUNCATE t; INSERT INTO t VALUES (1, 'one'), (3, 'c')": {"t": Counts(1, 0, 1)},
    "SAVEPOINT s; DELETE FROM t; ROLLBACK TO s; UPDATE t SET a = 'x' WHERE id = 2": {"t": CHANGED},
    "UPDATE t SET a = 'x' WHERE id = 2; SAVEPOINT s; DELETE FROM t; ROLLBACK TO s": {"t": CHANGED},
    "DELETE FROM t WHERE id = 1; SET CONSTRAINTS ALL IMMEDIATE; DELETE FROM t": {"t": Counts(0, 0, 2)},
    "SET CONSTRAINTS ALL IMMEDIATE; DELETE FROM t WHERE id = 1; DELETE FROM t": {"t": Counts(0, 0, 2)},
    "DELETE FROM t WHERE id = 1; SET CONSTRAINTS ALL IMMEDIATE; INSERT INTO t VALUES (1, 'one')": None,
    "SET LOCAL session_replication_role = replica; DELETE FROM t WHERE id = 1": {"t": GONE},
    "UPDATE t SET a = 'x' WHERE id = 1; RESET ALL": {"t": CHANGED},
    "WITH d AS (DELETE FROM t WHERE id = 1 RETURNING a) INSERT INTO t SELECT 7, a FROM d": {"t": Counts(1, 0, 1)},
    "INSERT INTO up VALUES ('A', 5), ('C', 3) ON CONFLICT (code) DO UPDATE SET n = excluded.n": {"up": Counts(1, 1, 0)},
    """MERGE INTO up USING (VALUES ('A'), ('C')) v (c) ON c = code
       WHEN MATCHED THEN UPDATE SET n = 0 WHEN NOT MATCHED THEN INSERT VALUES (c)""": {"up": Counts(1, 1, 0)},
    "UPDATE up SET n = 1.0 WHERE code = 'A'": {"up": CHANGED},
    "SET LOCAL DateStyle = german; UPDATE up SET code = 'Z' WHERE code = 'A'": {"up": CHANGED, "down": CHANGED},
    "DELETE FROM up WHERE code = 'B'": {"up": GONE, "down": GONE},
    "TRUNCATE up CASCADE": {"up": Counts(0, 0, 2), "down": Counts(0, 0, 2)},
    "INSERT INTO bare VALUES (2, NULL, NULL)": {"bare": ADDED},
    "UPDATE bare SET b = '[1]' WHERE a = 1": {"bare": Counts(0, 2, 0)},
    "DELETE FROM bare WHERE ctid = (SELECT min(ctid) FROM bare WHERE a = 1)": {"bare": GONE},
    "UPDATE bare SET a = a": None,
    "TRUNCATE bare; INSERT INTO bare VALUES (2)": {"bare": Counts(0, 0, 2)},
    "INSERT INTO m2 VALUES ('z', 12); UPDATE m1 SET a = 'w'": {"m": Counts(1, 1, 0)},
    "UPDATE m SET id = 15 WHERE id = 1": {"m": CHANGED},
    "TRUNCATE m1": {"m": GONE},
    "UPDATE old SET a = 'both'": {"old": CHANGED, "heir": CHANGED},
    "DELETE FROM old WHERE id = 2": {"heir": GONE},
}


def test_each_transaction_is_one_revision_or_none(db):
    repository = db.historized(TABLES, live=True)
    for statements, changes in TRANSACTIONS.items():
        start = repository.log(limit=1)[0].rev
        db.run(f"SET LOCAL search_path = s, public; {statements}")

        made = [revision.tables for revision in repository.log() if revision.rev > start]
        assert (statements, made) == (statements, [changes] if changes else [])
        assert (statements, repository.verify()) == (statements, [])
        repository.restore(1).apply()
        assert (statements, repository.diff(1, "trunk")) == (statements, [])


def test_a_copy_is_a_revision_with_its_role_author_and_message(db, as_role):
    repository = Repository(as_role["keeper"].dsn, "water").historize(live=True)
    as_role["keeper"].run("GRANT USAGE ON SCHEMA water TO planner; GRANT INSERT ON water.zones TO planner")

    with connected(as_role["planner"]) as connection, connection.cursor() as cursor:
        cursor.copy_expert("COPY water.zones FROM STDIN", io.StringIO("D\tDune\nE\tEdge\n"))
        cursor.execute("SET geostrata.author = 'Zoë'; SET geostrata.message = 'Load 100%'")
        cursor.execute("INSERT INTO water.zones VALUES ('F')")

    assert [(r.role, r.author, r.message, r.counts.inserted) for r in repository.log(limit=2)] == [
        ("planner", "Zoë", "Load 100%", 1),
        ("planner", "planner", "Direct edit", 2),
    ]


def test_lastval_stays_the_programs_own(db):
    db.historized("CREATE TABLE t (id serial PRIMARY KEY); SELECT setval('t_id_seq', 100)", live=True)
    with connected(db) as connection, connection.cursor() as cursor:
        cursor.execute("INSERT INTO s.t DEFAULT VALUES")
        cursor.execute("SELECT lastval()")

        assert cursor.fetchall() == [(101,)]


def test_a_feature_keeps_its_history_when_its_key_changes(db):
    repository = db.historized(TABLES, live=True)
    db.run("UPDATE s.t SET id = 3 - id; UPDATE s.t SET id = 8 WHERE id = 2")

    assert [(c.old["id"], c.new["id"], c.new["a"]) for c in repository.diff(1, 2)] == [(1, 8, "one"), (2, 1, "two")]


@pytest.mark.parametrize("level", ["READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"])
def test_transactions_that_overlap_both_commit_at_any_isolation_level(db, level):
    repository = db.historized(TABLES, live=True)
    repository.create_branch("plan")
    with connected(db) as early, early.cursor() as cursor:
        cursor.execute(f"BEGIN ISOLATION LEVEL {level}; UPDATE s.t SET a = 'early' WHERE id = 1")
        db.run("UPDATE s.t SET a = 'late' WHERE id = 2")
        db.editor(repository, branch="plan").push("UPDATE up_view SET n = 7")
        cursor.execute("COMMIT")

    assert [(r.rev, r.parent) for r in repository.log(limit=1)] == [(5, 3)]
    assert repository.verify() == []


@pytest.mark.parametrize("historized", [False, True])
def test_a_snapshot_older_than_the_historys_tables_fails_as_postgresql_would(db, historized):
    db.run("CREATE SCHEMA s; CREATE TABLE s.t (id int PRIMARY KEY, a varchar(5)); INSERT INTO s.t VALUES (1)")
    repository = Repository(db.dsn, "s")
    if historized:
        repository.historize(live=True)
    with connected(db) as early, early.cursor() as cursor:
        cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        db.run("ALTER TABLE s.t ALTER a TYPE text")
        repository.refresh() if historized else repository.historize(live=True)
        with pytest.raises(psycopg2.errors.SerializationFailure):
            cursor.execute("UPDATE s.t SET a = 'x'; COMMIT")

    assert repository.verify() == []


def test_a_programs_limit_on_waiting_for_locks_does_not_count_the_wait_for_its_revision(db):
    db.historized(TABLES, live=True)
    with connected(db) as other, other.cursor() as cursor:
        cursor.execute("BEGIN; INSERT INTO s_versions.revisions (branch_id, kind) VALUES (1, 'commit')")
        release = threading.Timer(0.3, cursor.execute, ["ROLLBACK"])
        release.start()
        db.run("SET lock_timeout = 20; DELETE FROM s.t")
        release.join()

    assert db.value("SELECT count(*) FROM s_trunk_rev_head.t") == 0


def test_a_deferred_trigger_of_the_user_is_part_of_the_revision(db):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY); CREATE TABLE late (id int PRIMARY KEY);
           CREATE FUNCTION later() RETURNS trigger LANGUAGE plpgsql
               AS 'BEGIN INSERT INTO s.late VALUES (NEW.id); RETURN NULL; END';
           CREATE CONSTRAINT TRIGGER later AFTER INSERT ON t DEFERRABLE INITIALLY DEFERRED
               FOR EACH ROW EXECUTE FUNCTION later()""",
        live=True,
    )
    db.run("INSERT INTO s.t VALUES (1); INSERT INTO s.t VALUES (2)")

    assert [r.counts.inserted for r in repository.log()] == [4, 0]


def test_only_a_locked_trunk_or_a_strict_table_stops_a_program(db):
    repository = db.historized(TABLES, live=True)
    repository.configure("t", TableSettings(strict=True))
    db.run("INSERT INTO s.t VALUES (3)")
    with pytest.raises(psycopg2.Error, match="strict"):
        db.run("DELETE FROM s.t")

    repository.lock_branch("trunk")
    db.run("UPDATE s.up SET n = n")
    with pytest.raises(psycopg2.Error, match="trunk of s is locked"):
        db.run("UPDATE s.up SET n = 9")
    assert repository.verify() == []


def test_a_schema_dump_differs_only_by_the_capture_triggers(db):
    def dump():
        command = [find_binaries() / "pg_dump", "--schema-only", "--schema", '"Réseau Eau"', db.dsn]
        lines = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout.splitlines()
        return [line for line in lines if line and not line.startswith(("--", "\\"))]

    db.load("awkward")
    before = dump()
    repository = Repository(db.dsn, "Réseau Eau").historize(live=True)
    repository.create_branch("plan")
    assert [line for line in dump() if "TRIGGER versioning_capture_" not in line] == before

    repository.unhistorize(keep_history=False)
    assert dump() == before
    assert db.column("SELECT nspname FROM pg_namespace WHERE nspname ~ '^Réseau'") == ["Réseau Eau"]
