import psycopg2
import pytest

from geostrata import InvalidInputError, NotPermittedError, Repository
from support.editors import Editor

# All but TRIGGER, which `verify` reports.
ALL = "SELECT, INSERT, UPDATE, DELETE, TRUNCATE, REFERENCES"
EDITS = (
    "INSERT INTO nodes_view (geom) VALUES (MakePoint(1, 1))",
    "UPDATE pipes_view SET diameter = 9",
    "DELETE FROM pipe_zones_view",
)


@pytest.fixture
def owned(as_role):
    repository = Repository(as_role["keeper"].dsn, "water").historize()
    repository.create_branch("plan")
    as_role["keeper"].editor(repository, "first").push("UPDATE nodes_view SET depth = 3 WHERE id = 1")
    repository.grant("Reader", "read")
    repository.grant("planner", "write", branch="plan")
    yield repository
    assert repository.verify() == []


def copy_of(site, name="copy", **options):
    return site.editor(Repository(site.dsn, "water"), name, **options)


def writes(repository):
    return {permission.role: permission.writes for permission in repository.permissions()}


def test_a_writer_commits_to_its_branch_only_and_the_role_is_recorded(as_role, owned):
    revision = copy_of(as_role["planner"], branch="plan").edit(*EDITS).commit("Plan", author="Planning office").revision
    assert (revision.role, revision.author) == ("planner", "Planning office")

    trunk = copy_of(as_role["planner"], "trunk").edit(*EDITS)
    with pytest.raises(NotPermittedError, match="no write permission on branch trunk"):
        trunk.commit("Trunk")
    with pytest.raises(NotPermittedError, match="Only keeper"):
        trunk.repository().create_branch("mine")
    assert writes(owned) == {"keeper": ("trunk", "plan"), "planner": ("plan",), "reader": ()}


def test_a_reader_reads_everything_and_hands_its_file_to_someone_who_commits(as_role, owned):
    reader = copy_of(as_role["reader"]).edit(*EDITS)
    owned.archive("trunk")
    assert len(reader.repository().diff(1, "trunk")) == 1
    assert as_role["reader"].value("SELECT count(*) FROM water_plan_rev_head.nodes") == 3
    with pytest.raises(NotPermittedError):
        reader.commit("Survey")

    revision = Editor(reader.path, dsn=as_role["keeper"].dsn).commit("Survey", author="Field crew").revision

    assert (revision.role, revision.author) == ("keeper", "Field crew")


def test_a_stranger_gets_nothing_from_tables_views_or_functions(db, as_role, owned):
    db.run("GRANT USAGE ON SCHEMA water TO stranger")
    owned.grant("reader", "none")
    for role in ("stranger", "reader"):
        for relation in ("water.nodes", "water_trunk_rev_head.nodes", "water.revisions"):
            with pytest.raises(psycopg2.errors.InsufficientPrivilege):
                as_role[role].run(f"TABLE {relation}")
        with pytest.raises(NotPermittedError):
            copy_of(as_role[role])
    assert (
        db.column(
            """SELECT proname FROM pg_proc
           WHERE pronamespace = 'water'::regnamespace AND prosecdef
             AND has_function_privilege('stranger', oid, 'EXECUTE')"""
        )
        == []
    )


def test_a_new_branch_copies_its_bases_permissions_which_then_change_independently(as_role, owned):
    owned.create_branch("sub", "plan")
    owned.create_branch("other")
    assert writes(owned)["planner"] == ("plan", "sub")

    owned.grant("planner", "read", branch="plan")
    owned.add_column("nodes", "note", "text")
    as_role["keeper"].run("CREATE TABLE water.wells (id serial PRIMARY KEY)")
    owned.historize()

    assert writes(owned)["planner"] == ("sub",)
    copy_of(as_role["planner"], branch="sub").push(
        "UPDATE nodes_view SET note = 'x'", "INSERT INTO wells_view (id) VALUES (NULL)"
    )
    owned.delete_branch("sub")
    owned.create_branch("reused")
    assert writes(owned)["planner"] == ()
    with pytest.raises(InvalidInputError, match="owns the tables"):
        owned.grant("keeper", "read")


OPEN = """INSERT INTO water.revisions (branch_id, kind, changes)
          SELECT {}, 'commit', changes FROM water.revisions WHERE rev = 1;"""


@pytest.mark.parametrize("privileges", ["per branch", "ALL on the tables"])
@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE water.nodes SET plan_rev_end = 3",
        "SET geostrata.maintenance = on; UPDATE water.nodes SET plan_rev_end = 3",
        OPEN.format(2) + "UPDATE water.nodes SET depth = 0",
        OPEN.format(2) + "UPDATE water.nodes SET plan_rev_end = 2 WHERE plan_rev_begin = 2",
        OPEN.format(2) + "UPDATE water.nodes SET trunk_rev_end = 3 WHERE trunk_rev_end IS NULL",
        OPEN.format(2) + "INSERT INTO water.zones (code, versioning_feature, plan_rev_begin) VALUES ('Z', 0, 2)",
        OPEN.format(2)
        + "INSERT INTO water.zones (code, versioning_feature, plan_rev_begin, trunk_rev_begin) VALUES ('Z', 0, 4, 4)",
        OPEN.format(2) + "DELETE FROM water.nodes",
        OPEN.format(2) + "TRUNCATE water.nodes",
        OPEN.format(1) + "UPDATE water.nodes SET trunk_rev_end = NULL WHERE trunk_rev_end = 2",
        "UPDATE water.revisions SET author = 'other'",
        "DELETE FROM water.revisions",
        "ALTER TABLE water.nodes DISABLE TRIGGER versioning_guard",
    ],
)
def test_with_plain_sql_no_writer_alters_the_past_or_another_branch(as_role, owned, privileges, statement):
    if privileges != "per branch":
        as_role["keeper"].run(f"GRANT {ALL} ON ALL TABLES IN SCHEMA water TO planner")

    for role in ("planner", "reader"):
        with pytest.raises((psycopg2.errors.InsufficientPrivilege, psycopg2.errors.ObjectNotInPrerequisiteState)):
            as_role[role].run(statement)


def test_those_who_could_edit_the_plain_tables_can_commit_and_a_superuser_leaves_the_owner_in_charge(db, as_role):
    as_role["keeper"].run(
        """GRANT USAGE ON SCHEMA water TO planner; GRANT ALL ON ALL TABLES IN SCHEMA water TO planner;
           GRANT USAGE ON ALL SEQUENCES IN SCHEMA water TO planner"""
    )
    Repository(db.dsn, "water").historize()
    Repository(as_role["keeper"].dsn, "water").create_branch("plan")

    assert copy_of(as_role["planner"], branch="plan").push(*EDITS) == 3


@pytest.mark.parametrize("hiding", ["", "GRANT SELECT ON bills TO PUBLIC; ALTER TABLE bills ENABLE ROW LEVEL SECURITY"])
def test_a_plain_table_that_a_writer_cannot_see_stops_only_what_could_break_its_links(db, as_role, hiding):
    db.run(f"CREATE TABLE bills (node int REFERENCES water.nodes); INSERT INTO bills VALUES (3); {hiding}")
    Repository(db.dsn, "water").historize().grant("planner", "write")
    planner = copy_of(as_role["planner"])

    assert planner.push("UPDATE nodes_view SET depth = 9") == 2
    with pytest.raises(NotPermittedError, match="bills"):
        planner.push("DELETE FROM nodes_view WHERE id = 3")


def test_whoever_could_insert_with_an_identity_column_still_can(db, as_role):
    db.historized(
        """CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, v text);
           GRANT USAGE ON SCHEMA s TO planner; GRANT SELECT, INSERT, UPDATE ON t TO planner"""
    )
    planner = as_role["planner"].editor(Repository(as_role["planner"].dsn, "s"))

    planner.push("INSERT INTO t_view (v) VALUES ('new')")

    assert planner.rows("SELECT id, v FROM t_view") == [(1, "new")]


@pytest.mark.parametrize("level", ["read", "none"])
def test_rights_that_someone_else_gave_are_not_reported_as_taken_away(db, owned, level):
    db.run(
        f"""GRANT USAGE ON SCHEMA water TO stranger; GRANT {ALL} ON water.nodes TO stranger WITH GRANT OPTION;
           SET ROLE stranger; GRANT {ALL} ON water.nodes TO planner"""
    )

    with pytest.raises(InvalidInputError, match="planner has rights on nodes from another role"):
        owned.grant("planner", level)


def test_a_grant_warns_of_a_linked_table_that_is_not_the_owners_to_share(db, as_role):
    db.run("CREATE TABLE kinds (code text PRIMARY KEY); GRANT SELECT, REFERENCES ON kinds TO keeper")
    as_role["keeper"].run("ALTER TABLE water.nodes ADD kind text REFERENCES kinds")
    repository = Repository(as_role["keeper"].dsn, "water").historize()

    assert repository.grant("reader", "read")[0] == "reader lacks SELECT on public.kinds."

    db.run("GRANT SELECT ON kinds TO reader")
    assert repository.grant("reader", "read") == []
