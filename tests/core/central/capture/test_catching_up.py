"""An administrator alters live tables, or gets past their capture. No program stops, and `refresh` catches up."""

import pytest

from geostrata import Repository, StructureChangedError
from support.live_twins import head, rows, table_rows

TABLES = """
    CREATE TABLE t (id int PRIMARY KEY, a text, n int, geom geometry(Point, 2154));
    CREATE TABLE m (id int PRIMARY KEY) PARTITION BY RANGE (id);
    CREATE TABLE m1 PARTITION OF m FOR VALUES FROM (0) TO (10);
    CREATE TABLE bare (a text, n int);
    INSERT INTO t VALUES (1, '7', 1, 'SRID=2154;POINT(700000 6600000)'), (2, 'two', 2, NULL);
    INSERT INTO m VALUES (1); INSERT INTO bare VALUES ('x', 1)"""
ALTERATIONS = [
    "ALTER TABLE t ADD c text DEFAULT 'new' NOT NULL",
    "ALTER TABLE t ADD c serial",
    "ALTER TABLE t ADD c int GENERATED ALWAYS AS (n + 1) STORED",
    "ALTER TABLE t DROP a",
    "ALTER TABLE t DROP a; ALTER TABLE t ADD a date",
    "ALTER TABLE t RENAME a TO b",
    "ALTER TABLE t ADD c text; UPDATE t SET c = upper(a); ALTER TABLE t DROP a; ALTER TABLE t RENAME c TO a",
    "ALTER TABLE bare ADD id serial PRIMARY KEY",
    "ALTER TABLE t RENAME id TO number",
    "ALTER TABLE t ALTER id TYPE bigint",
    "ALTER TABLE t ALTER id TYPE text USING 'k' || id",
    "ALTER TABLE t ALTER n TYPE numeric USING n * 4",
    "ALTER TABLE t ALTER a TYPE int USING length(a)",
    "ALTER TABLE t ALTER geom TYPE geometry(MultiPoint, 4326) USING ST_Multi(ST_Transform(geom, 4326))",
    "ALTER TABLE t DROP CONSTRAINT t_pkey; INSERT INTO t (id, n) VALUES (1, 50)",
    "ALTER TABLE t DROP id",
    "ALTER TABLE t DISABLE TRIGGER ALL",
    "DROP TRIGGER IF EXISTS versioning_capture_update ON t",
    "ALTER TABLE bare ADD PRIMARY KEY (a)",
    "ALTER TABLE bare DROP a",
    "CREATE TABLE m2 PARTITION OF m FOR VALUES FROM (10) TO (20); INSERT INTO m2 VALUES (11)",
    "ALTER TABLE m DETACH PARTITION m1; INSERT INTO m1 VALUES (2)",
    "CREATE TABLE copy (LIKE t INCLUDING ALL); INSERT INTO copy TABLE t; DROP TABLE t; ALTER TABLE copy RENAME TO t",
]


@pytest.mark.parametrize("alteration", ALTERATIONS)
def test_history_misses_no_result_of_an_edit_after_an_alteration(twins, alteration):
    repository, db = twins.define(TABLES), twins.db
    repository.create_branch("plan")
    editor, first = db.editor(repository), list(repository.features("t", 1))
    twins.run(f"SET search_path = r, public; {alteration}")
    twins.run("UPDATE r.t SET n = n + 10; UPDATE r.bare SET n = 5")
    twins.run("DELETE FROM r.t WHERE n = (SELECT min(n) FROM r.t)")

    repository.refresh()
    twins.run("UPDATE r.t SET n = n + 1")
    editor.push("UPDATE t_view SET n = n * 2")
    twins.plain.run("UPDATE r.t SET n = n * 2")

    twins.agree()
    for table in ("t", "m", "bare"):
        assert head(db, "trunk", table) == table_rows(twins.plain, table)
    assert [str(row["id"]) for row in repository.features("t", 1)] == [str(row["id"]) for row in first]
    assert repository.refresh() is None


@pytest.mark.parametrize(
    "alteration",
    [
        "ALTER TABLE r.t ALTER geom TYPE geometry(MultiPointZ, 2154) USING ST_Multi(ST_Force3D(geom))",
        "SELECT UpdateGeometrySRID('r', 't', 'geom', 2056)",
        "ALTER TABLE r.t ALTER a TYPE int USING length(a)",
    ],
)
def test_a_new_type_gives_branches_and_past_revisions_the_converted_values(twins, alteration):
    repository = twins.define(TABLES)
    repository.create_branch("plan")
    twins.run(alteration)
    repository.refresh()
    repository.restore(1).apply()

    twins.agree()
    assert head(twins.db, "plan", "t") == table_rows(twins.plain, "t")


@pytest.mark.parametrize(
    "steps",
    [
        ["ALTER TABLE t DROP e; DROP TYPE state CASCADE"],
        ["ALTER TABLE t DROP e", "DROP TYPE state"],
        [
            """ALTER TYPE state RENAME TO old; CREATE TYPE state AS ENUM ('new', 'open');
               ALTER TABLE t ALTER e TYPE state USING e::text::state""",
            "DROP TYPE old",
        ],
    ],
)
def test_a_type_can_be_replaced_or_dropped(twins, steps):
    repository = twins.define(
        """CREATE TYPE state AS ENUM ('open'); CREATE TABLE t (id int PRIMARY KEY, e state);
           INSERT INTO t VALUES (1, 'open')"""
    )
    for step in steps:
        twins.run(f"SET search_path = r; {step}; UPDATE t SET id = id + 1")
        repository.refresh()

    twins.agree()
    assert list(repository.features("t", 1)) == [{"id": 1, "e": "open" if len(steps) > 1 else None}]


def test_the_history_follows_its_tables_to_another_owner(db, as_role):
    Repository(as_role["keeper"].dsn, "water").historize(live=True)
    db.run("ALTER TABLE water.zones OWNER TO planner; UPDATE water.zones SET label = 'a'")
    assert "another owner" in Repository(as_role["keeper"].dsn, "water").verify()[0]

    repository = Repository(db.dsn, "water")
    repository.refresh()
    db.run("UPDATE water.zones SET label = 'b'")
    assert (repository.verify(), [r.counts.updated for r in repository.log(limit=2)]) == ([], [3, 3])


def test_what_got_past_the_capture_is_not_overwritten(twins):
    repository = twins.define(TABLES)
    editor = twins.db.editor(repository)
    editor.push("UPDATE t_view SET a = 'x'")
    twins.db.run("ALTER TABLE r.t ALTER n TYPE int USING n * 1000")

    for attempt in (repository.revert(2).apply, lambda: editor.push("UPDATE t_view SET n = 5")):
        with pytest.raises(StructureChangedError, match="t has edits that its history lacks"):
            attempt()
    assert twins.db.column("SELECT n FROM r.t ORDER BY 1") == [1000, 2000]


def test_a_renamed_table_keeps_its_history(twins):
    repository = twins.define(TABLES)
    twins.run("ALTER TABLE r.t RENAME TO u; UPDATE r.u SET n = 9 WHERE id = 1")
    repository.refresh()

    twins.agree()
    assert len(repository.history("u", "1")) == 2


CAPTURED = "SELECT DISTINCT tgrelid::regclass::text FROM pg_trigger WHERE tgname ~ 'versioning_capture' ORDER BY 1"


def test_the_history_stays_with_a_name_that_a_loader_gives_to_a_new_table(twins):
    repository = twins.define(TABLES)
    twins.run(
        """CREATE TABLE r.fresh (LIKE r.t INCLUDING ALL); INSERT INTO r.fresh TABLE r.t; UPDATE r.fresh SET n = 1;
           ALTER TABLE r.t RENAME TO old; ALTER TABLE r.fresh RENAME TO t"""
    )
    assert repository.refresh().counts.updated == 1
    assert twins.db.column(CAPTURED) == ["r.bare", "r.m", "r.m1", "r.t"]
    twins.run("DROP TABLE r.old; UPDATE r.t SET n = 7")

    twins.agree()
    assert len(repository.history("t", "2")) == 3


def test_a_versioned_table_that_takes_anothers_name_keeps_its_own_history(twins):
    repository = twins.define(TABLES)
    twins.run("ALTER TABLE r.t RENAME TO x; ALTER TABLE r.bare RENAME TO t")

    assert repository.refresh().counts.total == 0
    twins.agree()


@pytest.mark.parametrize("refreshed", [False, True])
def test_a_detached_partition_is_not_taken_for_its_table(twins, refreshed):
    repository = twins.define(TABLES)
    twins.run("ALTER TABLE r.m DETACH PARTITION r.m1")
    if refreshed:
        repository.refresh()
        assert twins.db.column(CAPTURED) == ["r.bare", "r.m", "r.t"]
    repository.historize(["m1"])
    repository.refresh()
    twins.run("INSERT INTO r.m1 VALUES (2)")

    twins.agree()
    assert (head(twins.db, "trunk", "m"), head(twins.db, "trunk", "m1")) == ([], ["(1)", "(2)"])


def test_a_dropped_table_leaves_the_others_working(twins):
    repository = twins.define(TABLES)
    twins.run("UPDATE r.t SET n = 9; DROP TABLE r.t; UPDATE r.bare SET n = 2")
    repository.refresh()

    twins.agree()
    repository.unhistorize(keep_history=False)


def test_verify_finds_what_got_past_the_capture_and_refresh_records_it(twins):
    repository = twins.define(TABLES)
    switch = "ALTER TABLE r.t {} TRIGGER versioning_capture_update".format
    twins.db.run(f"{switch('DISABLE')}; UPDATE r.t SET n = 9 WHERE id = 2; {switch('ENABLE ALWAYS')}")

    assert repository.verify() == [
        't has edits that its history lacks. The owner records them with "geostrata refresh".'
    ]
    assert repository.refresh().counts.updated == 1
    assert repository.verify() == []


QUIET_TOTAL = """
    CREATE TABLE t (id int PRIMARY KEY, n int); CREATE TABLE total (id int PRIMARY KEY, n int);
    INSERT INTO t VALUES (1, 0), (2, 0); INSERT INTO total VALUES (1, 0);
    CREATE FUNCTION f() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        ALTER TABLE r.total DISABLE TRIGGER USER;
        UPDATE r.total SET n = n + NEW.n - OLD.n;
        ALTER TABLE r.total ENABLE TRIGGER USER;
        RETURN NULL; END $$;
    CREATE TRIGGER f AFTER UPDATE ON t FOR EACH ROW EXECUTE FUNCTION f()"""


@pytest.mark.parametrize("branch", ["trunk", "plan"])
def test_a_commit_has_what_its_logic_does_while_it_switches_triggers_off(twins, branch):
    repository = twins.define(QUIET_TOTAL)
    repository.create_branch("plan")
    editor = twins.db.editor(repository, branch=branch)
    editor.push("UPDATE t_view SET n = 5 WHERE id = 1")
    if branch == "plan":
        twins.db.run("UPDATE r.t SET n = 100 WHERE id = 2")
    editor.push("UPDATE t_view SET n = 2 WHERE id = 2")

    assert (editor.value("SELECT n FROM total_view"), head(twins.db, branch, "total")) == (7, ["(1,7)"])


def test_a_commit_waits_for_refresh_with_its_edits_safe(twins):
    editor = twins.db.editor(twins.define(TABLES)).edit("UPDATE t_view SET a = 'mine'")
    twins.db.run("ALTER TABLE r.t RENAME a TO b")
    with pytest.raises(StructureChangedError, match="a was renamed to b"):
        editor.commit("Mine")

    twins.repository.refresh()
    editor.commit("Mine", update=True)

    assert twins.db.column("SELECT b FROM r.t") == ["mine", "mine"]


LOGGED = """
    CREATE TABLE kind (id int PRIMARY KEY); CREATE TABLE t (id int PRIMARY KEY, a text, kind int REFERENCES kind);
    CREATE TABLE log (a text); CREATE TABLE other (id int PRIMARY KEY);
    INSERT INTO kind VALUES (1); INSERT INTO t VALUES (1, 'old', 1);
    CREATE FUNCTION logged() RETURNS trigger LANGUAGE plpgsql AS $$
        DECLARE target regclass := obj_description(TG_RELID, 'pg_class')::oid;
        BEGIN EXECUTE format('INSERT INTO %s (a) VALUES ($1)', target) USING NEW.a; RETURN NULL; END $$;
    CREATE TRIGGER logged AFTER UPDATE ON t FOR EACH ROW EXECUTE FUNCTION logged();
    DO $$ BEGIN EXECUTE format('COMMENT ON TABLE t IS %L', 'log'::regclass::oid); END $$"""


@pytest.mark.parametrize(
    ("alteration", "named"),
    [
        ("ALTER TABLE r.log ADD at int", "log.at was added"),
        ("ALTER TABLE r.log RENAME a TO b", "log.a was renamed to b"),
        ("ALTER TABLE r.log RENAME TO journal", "log was renamed to journal"),
        ("ALTER TABLE r.log DISABLE TRIGGER ALL", "log is not guarded"),
        ("ALTER TABLE r.kind RENAME TO sort", "kind was renamed to sort"),
        ("ALTER TABLE r.t DROP CONSTRAINT t_kind_fkey", "the link t_kind_fkey is gone"),
    ],
)
def test_a_commit_also_waits_for_the_tables_that_it_links_to_or_its_triggers_write(twins, alteration, named):
    editor = twins.db.editor(twins.define(LOGGED)).edit("UPDATE t_view SET a = 'mine'")
    twins.run(alteration)
    with pytest.raises(StructureChangedError, match=named):
        editor.commit("Mine")

    assert (rows(twins.db), editor.pending()) == (rows(twins.plain), [("t", "1", "modified")])


def test_a_commit_does_not_wait_for_an_altered_table_that_it_leaves_alone(twins):
    editor = twins.db.editor(twins.define(LOGGED)).edit("UPDATE t_view SET a = 'mine'")
    twins.run("ALTER TABLE r.other ADD note text")
    editor.commit("Mine")
    twins.plain.run("UPDATE r.t SET a = 'mine'")
    twins.repository.refresh()

    twins.agree()
    assert editor.column("SELECT a FROM log_view") == ["mine"]


def test_shapes_that_become_text_stay_in_the_past_and_in_its_archive(twins):
    repository = twins.define(TABLES)
    first = list(repository.features("t", 1))
    twins.run("UPDATE r.t SET n = n + 1")
    assert repository.archive("trunk")
    twins.run("ALTER TABLE r.t ALTER geom TYPE text USING ST_AsText(geom)")
    repository.refresh()

    twins.agree()
    assert list(repository.features("t", 1)) == first


def test_a_commit_waits_for_a_table_that_its_trigger_truncates(twins):
    truncating = LOGGED.replace("INSERT INTO %s (a) VALUES ($1)", "TRUNCATE %s")
    editor = twins.db.editor(twins.define(truncating)).edit("UPDATE t_view SET a = 'mine'")
    twins.run("ALTER TABLE r.log RENAME a TO b")
    with pytest.raises(StructureChangedError, match="a was renamed to b"):
        editor.commit("Mine")


def test_a_renamed_key_is_no_new_rule(twins):
    repository = twins.define(TABLES)
    twins.run("ALTER TABLE r.t RENAME id TO number")

    assert repository.refresh().message == "Table changes: t.id was renamed to number"


def test_a_commit_does_not_write_to_a_like_table_that_has_taken_its_tables_name(twins):
    editor = twins.db.editor(twins.define("CREATE TABLE a (n int); CREATE TABLE b (n int)"))
    editor.edit("INSERT INTO a_view (n) VALUES (1)")
    twins.run("ALTER TABLE r.a RENAME TO old; ALTER TABLE r.b RENAME TO a")
    with pytest.raises(StructureChangedError, match="a was renamed to old"):
        editor.commit("Mine")

    assert rows(twins.db) == rows(twins.plain)
