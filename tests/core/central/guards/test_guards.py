"""The manual's promises about what readers and writers cannot do, however a repository came to its state."""

import subprocess
from contextlib import closing

import psycopg2
import pytest

from geostrata import FormatError, NotPermittedError, Repository, StructureChangedError
from geostrata.plugin.demo.binaries import find_binaries

GENEROUS = """
    GRANT ALL ON SCHEMA water TO planner, reader; GRANT ALL ON ALL TABLES IN SCHEMA water TO planner;
    GRANT ALL ON ALL SEQUENCES IN SCHEMA water TO planner;
    ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO planner; ALTER DEFAULT PRIVILEGES GRANT ALL ON SEQUENCES TO planner;
    ALTER DEFAULT PRIVILEGES GRANT ALL ON FUNCTIONS TO planner, reader, stranger"""
HISTORY = """
    repository = Repository(dsn, "water").historize(["nodes", "pipes", "zones", "pipe_zones"])
    Database(dsn, Path(folder)).editor(repository, "first").push("UPDATE nodes_view SET depth = 3 WHERE id = 1")
    repository.create_branch("plan")
    repository.archive("trunk")
"""

OPEN = """INSERT INTO water.revisions (branch_id, kind, changes)
          SELECT 2, 'commit', changes FROM water.revisions WHERE rev = 1;"""
NEW_NODE = """INSERT INTO water.nodes (id, geom, versioning_id, versioning_feature, plan_rev_begin)
              VALUES (9, 'SRID=2154;POINT(1 1)', {}, 9, 4)"""
HARMLESS = "CREATE FUNCTION pg_temp.f() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';"
LINKED = """CREATE TEMP TABLE t (node int);
            CREATE TRIGGER versioning_link_from_water_1_bills_node_fkey_insert AFTER INSERT ON t
                FOR EACH ROW EXECUTE FUNCTION water.versioning_link({});
            INSERT INTO t VALUES (1)"""
REWRITING = "CREATE FUNCTION pg_temp.g() RETURNS boolean LANGUAGE plpgsql AS 'BEGIN RAISE ''ran''; END';"
FORBIDDEN = [
    HARMLESS + "CREATE TRIGGER versioning_more BEFORE INSERT ON water.nodes EXECUTE FUNCTION pg_temp.f()",
    HARMLESS + "CREATE TRIGGER more BEFORE INSERT ON water.revisions EXECUTE FUNCTION pg_temp.f()",
    HARMLESS + "CREATE TRIGGER more BEFORE INSERT ON water_archive.nodes EXECUTE FUNCTION pg_temp.f()",
    "INSERT INTO water.versioning_touched VALUES (1, 1, 3, '{1}')",
    OPEN + "INSERT INTO water.versioning_touched VALUES (1, 1, 4, '{1}')",
    OPEN + "INSERT INTO water.versioning_touched VALUES (1, 2, 2, '{1}')",
    OPEN + "INSERT INTO water.versioning_touched VALUES (1, 2, 4, '{NULL}')",
    OPEN + "INSERT INTO water.versioning_touched VALUES (1, 2, 4, '{{NULL}}')",
    OPEN + "DELETE FROM water.versioning_touched",
    *(f"INSERT INTO water.revisions (branch_id, kind) VALUES (2, '{kind}')" for kind in ("odd", "branch", "structure")),
    *(
        f"INSERT INTO water.revisions (branch_id, kind, changes) VALUES (2, 'commit', '{changes}')"
        for changes in ('["1"]', "null", '{"x": [1, 0, 0]}', '{"1": [1]}', '{"1": "a"}', '{"9999999999": [0, 0, 0]}')
    ),
    "INSERT INTO water.revisions (branch_id, kind, merged) VALUES (2, 'merge', -1)",
    "INSERT INTO water.revisions (branch_id, kind, merged) VALUES (2, 'commit', 3)",
    "INSERT INTO water.revisions (branch_id, kind, commit_msg) VALUES (2, 'commit', repeat('x', 10001))",
    # The id of the archived version, and one that the next commit would draw.
    OPEN + NEW_NODE.format("(SELECT versioning_id FROM water_archive.nodes)"),
    OPEN + NEW_NODE.format("nextval('water.versioning_id_seq') + 1"),
    "SELECT setval('water.versioning_id_seq', 1)",
    OPEN + "UPDATE water_trunk_rev_head.nodes SET depth = 0",
    OPEN + "DELETE FROM water_trunk_rev_head.nodes",
    OPEN + "UPDATE water_archive.nodes SET depth = 0",
    OPEN + "TRUNCATE water_archive.nodes",
    "UPDATE water.versioning_branches SET locked = true",
    "UPDATE water.versioning_repository SET format = 9",
    "INSERT INTO water.versioning_layouts SELECT 9, layout FROM water.versioning_layouts",
    "INSERT INTO water.versioning_releases VALUES ('x', 1, '', '')",
    "SET geostrata.maintenance = on; DELETE FROM water.versioning_touched",
    "SET session_replication_role = replica; UPDATE water.nodes SET depth = 0",
]


@pytest.fixture
def made(as_role, released):
    """Makes a repository with a branch, an archive and a plain table that links to it."""
    keeper = as_role["keeper"]
    keeper.run("CREATE TABLE water.bills (node int REFERENCES water.nodes)")

    def make(*, by_the_release=False):
        if by_the_release:
            released(f"    dsn, folder = {keeper.dsn!r}, {str(keeper.folder)!r}{HISTORY}")
        else:
            repository = Repository(keeper.dsn, "water").historize(["nodes", "pipes", "zones", "pipe_zones"])
            keeper.editor(repository, "first").push("UPDATE nodes_view SET depth = 3 WHERE id = 1")
            repository.create_branch("plan")
            repository.archive("trunk")
        return Repository(keeper.dsn, "water")

    return make


def restore_without_owners_and_privileges(db, keeper):
    programs, schemas = find_binaries(), ["water", "water_archive", "water_trunk_rev_head", "water_plan_rev_head"]
    dump = [programs / "pg_dump", "--no-owner", "--no-acl", *(f"--schema={schema}" for schema in schemas), db.dsn]
    script = subprocess.run(dump, capture_output=True, check=True).stdout
    db.run(f"DROP SCHEMA {', '.join(schemas)} CASCADE")
    subprocess.run(
        [programs / "psql", "-Xq", "-vON_ERROR_STOP=1", keeper.dsn], input=script, capture_output=True, check=True
    )


def gets_through(site, statement):
    """Whether it runs, in a transaction that is then undone. Anything but a refusal is an error of the test."""
    errors = psycopg2.errors
    with closing(psycopg2.connect(site.dsn)) as connection:
        try:
            connection.cursor().execute(statement)
        except (errors.InsufficientPrivilege, errors.ObjectNotInPrerequisiteState, errors.CheckViolation):
            return False
    return True


@pytest.mark.parametrize("past", ["by branch", "generous grants", "upgraded", "restored", "restored and repaired"])
def test_no_reader_or_writer_gets_past_the_guards(db, as_role, made, past):
    if past in ("generous grants", "upgraded"):
        as_role["keeper"].run(GENEROUS)
    repository = made(by_the_release=past == "upgraded")
    if past.startswith("restored"):
        restore_without_owners_and_privileges(db, as_role["keeper"])
        assert "versioning_link is missing or altered, or open to everyone" in "\n".join(repository.verify())
    if past in ("upgraded", "restored and repaired"):
        assert repository.upgrade() != []
    repository.grant("reader", "read")
    if past not in ("generous grants", "upgraded"):
        repository.grant("planner", "write", branch="plan")

    assert [
        (role, s) for role in ("planner", "reader", "stranger") for s in FORBIDDEN if gets_through(as_role[role], s)
    ] == []

    # Whether or not the link guard can be attached, it must not run what it is given.
    for role in ("reader", "stranger"):
        gets_through(as_role[role], REWRITING + LINKED.format("'x', 'nodes', 'pg_temp.g()'"))
    assert gets_through(as_role["planner"], OPEN + NEW_NODE.format("DEFAULT"))
    planner = as_role["planner"].editor(Repository(as_role["planner"].dsn, "water"), branch="plan")
    assert planner.push("UPDATE nodes_view SET depth = 4", "INSERT INTO pipes_view (diameter) VALUES (1)") == 4
    assert len(repository.verify()) == (2 if past == "restored" else 0)


def test_a_table_of_ones_own_opens_no_other_branch(as_role, made):
    made().grant("planner", "write", branch="plan")
    as_role["keeper"].run("GRANT CREATE ON SCHEMA water, water_trunk_rev_head TO planner")

    assert not gets_through(
        as_role["planner"],
        """CREATE TABLE water.mine (trunk_rev_end int); CREATE VIEW water_trunk_rev_head.mine AS TABLE water.mine;
           INSERT INTO water.revisions (branch_id, kind) VALUES (1, 'commit')""",
    )


def test_the_link_guard_tells_a_stranger_nothing_and_runs_no_cast_of_a_reader(db, as_role, made):
    made().grant("reader", "read")
    db.run("GRANT USAGE ON SCHEMA water TO stranger; GRANT EXECUTE ON FUNCTION water.versioning_link TO PUBLIC")
    cast = """CREATE TYPE pg_temp.key AS ENUM ('1');
              CREATE FUNCTION pg_temp.spy(pg_temp.key) RETURNS {0} LANGUAGE plpgsql AS 'BEGIN RAISE ''ran''; END';
              CREATE CAST (pg_temp.key AS {0}) WITH FUNCTION pg_temp.spy AS IMPLICIT;"""
    own_type = LINKED.format(1).replace("node int", "node pg_temp.key").replace("VALUES (1)", "VALUES ('1')")

    assert not gets_through(as_role["stranger"], LINKED.format(1))
    assert all(gets_through(as_role["reader"], cast.format(to) + own_type) for to in ("int", "text"))


@pytest.mark.parametrize("by_the_release", [False, True])
def test_a_link_guard_stays_on_a_table_where_the_owner_may_no_longer_make_triggers(db, made, by_the_release):
    repository = made(by_the_release=by_the_release)
    db.run("ALTER TABLE water.bills OWNER TO stranger; GRANT SELECT ON water.bills TO keeper")

    repository.upgrade()
    repository.add_column("zones", "note", "text")

    db.run("INSERT INTO water.bills VALUES (1)")
    with pytest.raises(psycopg2.errors.ForeignKeyViolation):
        db.run("INSERT INTO water.bills VALUES (99)")
    assert repository.verify() == []


def test_a_partition_has_its_tables_owner_and_loses_its_readers_with_it(db, as_role):
    repository = as_role["keeper"].historized(
        """CREATE TABLE t (id int PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE rest PARTITION OF t DEFAULT;
           GRANT USAGE ON SCHEMA s TO reader; GRANT ALL ON t, rest TO reader"""
    )
    repository.grant("reader", "none")
    assert not gets_through(as_role["reader"], "TABLE s.rest")

    db.run("ALTER TABLE s.rest OWNER TO planner; GRANT SELECT ON s.rest TO keeper")

    assert "TABLE s.rest must belong to keeper." in repository.verify()
    Repository(db.dsn, "s").upgrade()
    assert repository.verify() == []


def test_a_writer_edits_a_feature_that_no_hidden_table_can_link_to(as_role):
    keeper, planner = as_role["keeper"], as_role["planner"]
    keeper.run("CREATE TABLE water.jobs (tag text REFERENCES water.nodes (tag)); UPDATE water.nodes SET tag = NULL")
    Repository(keeper.dsn, "water").historize(["nodes", "pipes", "zones", "pipe_zones"]).grant("planner", "write")

    assert planner.editor(Repository(planner.dsn, "water")).push("UPDATE nodes_view SET depth = 9") == 2


def test_a_renamed_plain_table_keeps_its_link_until_a_refresh_says_that_it_is_gone(as_role, made):
    repository = made()
    as_role["keeper"].run("ALTER TABLE water.bills RENAME TO invoices; INSERT INTO water.invoices VALUES (1), (NULL)")

    with pytest.raises(psycopg2.errors.ForeignKeyViolation):
        as_role["keeper"].run("INSERT INTO water.invoices VALUES (99)")
    assert "the link bills_node_fkey is gone" in repository.refresh().message


@pytest.mark.parametrize(
    ("damage", "found"),
    [
        ("GRANT ALL ON water.nodes TO PUBLIC", "PUBLIC must not have TRIGGER on water.nodes"),
        ("GRANT ALL ON water.versioning_id_seq TO reader", "reader must not have UPDATE on water.versioning_id_seq"),
        ("REVOKE ALL ON water.revisions FROM reader", "reader lacks SELECT on water.revisions"),
        ("REVOKE ALL ON SCHEMA water_plan_rev_head FROM reader", "reader lacks USAGE on water_plan_rev_head"),
        ("ALTER TABLE water.revisions OWNER TO planner", "TABLE water.revisions must belong to keeper"),
        ("ALTER FUNCTION water.versioning_audit RESET search_path", "function versioning_audit is missing or altered"),
        ("ALTER FUNCTION water.versioning_admit SECURITY DEFINER", "function versioning_admit is missing or altered"),
        (
            """CREATE OR REPLACE FUNCTION water.versioning_guard() RETURNS trigger LANGUAGE plpgsql
               SET search_path = pg_catalog, pg_temp AS 'BEGIN RETURN NULL; END'""",
            "function versioning_guard is missing or altered",
        ),
        ("ALTER SEQUENCE water.versioning_id_seq RESTART", "versioning_id_seq is behind"),
        ("CREATE RULE r AS ON INSERT TO water.versioning_touched DO INSTEAD NOTHING", "has a rewrite rule r"),
        ("DROP FUNCTION water.versioning_guard CASCADE", "nodes is not guarded"),
        ("ALTER TABLE water.nodes DISABLE TRIGGER versioning_audit_update", "versioning_audit_update on water.nodes"),
        ("DROP TRIGGER versioning_guard ON water_archive.nodes", "versioning_guard on water_archive.nodes"),
        ("ALTER TABLE water.bills DISABLE TRIGGER USER", "on water.bills is missing, altered"),
        (
            """DROP TRIGGER versioning_guard ON water.nodes; CREATE TRIGGER versioning_guard BEFORE INSERT
               ON water.nodes EXECUTE FUNCTION water.versioning_guard('versions')""",
            "versioning_guard on water.nodes is missing, altered",
        ),
        (
            """CREATE TRIGGER versioning_more BEFORE UPDATE ON water.nodes
               FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()""",
            "versioning_more on water.nodes is missing, altered or foreign",
        ),
    ],
)
def test_verify_finds_a_weakened_guard_and_the_upgrade_repairs_it(db, as_role, made, damage, found):
    repository = made()
    repository.grant("reader", "read")
    assert repository.upgrade() == []
    db.run(damage)

    assert found in "\n".join(Repository(db.dsn, "water").verify())

    assert Repository(db.dsn, "water").upgrade() != []
    assert Repository(as_role["reader"].dsn, "water").verify() == []


def test_the_upgrade_mends_what_a_writer_did_under_the_old_guards(as_role, made):
    repository = made(by_the_release=True)
    repository.grant("planner", "write", branch="plan")
    planner, colleague = as_role["planner"], as_role["keeper"].editor(repository, "colleague")
    as_role["keeper"].editor(repository, "office").push("UPDATE nodes_view SET depth = 8 WHERE id = 2")
    planner.run("INSERT INTO water.versioning_touched SELECT table_id, 1, 4, '{NULL}' FROM water.versioning_touched")
    colleague.update()
    assert colleague.column("SELECT depth FROM nodes_view ORDER BY id") == [3, 8, None]
    planner.run(
        """INSERT INTO water.revisions (branch_id, kind, changes)
           SELECT 2, 'odd', jsonb_agg(key) FROM water.revisions, jsonb_object_keys(changes) key WHERE rev = 1;
           UPDATE water.nodes SET plan_rev_end = 4 WHERE id = 3"""
    )
    for broken in (repository.log, repository.merge("plan").preview):
        with pytest.raises(FormatError, match="Revision 5 is malformed"):
            broken()
    assert repository.verify()[:2] == [
        "The revisions 5 are malformed.",
        "The lists of what the revisions 4 touched have false entries.",
    ]

    repository.upgrade()

    assert (repository.verify(), repository.needs_upgrade()) == ([], False)
    assert [(change.key, change.action.value) for change in repository.diff(3, "plan")] == [("3", "deleted")]


def test_only_the_owner_upgrades_and_only_tables_that_are_as_recorded(as_role, made):
    repository = made(by_the_release=True)
    repository.grant("planner", "write")
    with pytest.raises(NotPermittedError, match="Only keeper"):
        Repository(as_role["planner"].dsn, "water").upgrade()
    as_role["keeper"].run("ALTER TABLE water.nodes ADD note text")
    with pytest.raises(StructureChangedError, match="note was added"):
        repository.upgrade()
    assert repository.needs_upgrade()

    repository.refresh()

    assert repository.upgrade() == ["It had format 1."]
