"""What generous grants leave a role in a live repository, and how the owner takes that back."""

import psycopg2
import pytest

from geostrata import Repository

GENEROUS = """
    CREATE TABLE t (id int PRIMARY KEY, v text); INSERT INTO t VALUES (1, 'a');
    CREATE TABLE parted (id int PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE rest PARTITION OF parted DEFAULT;
    GRANT USAGE ON SCHEMA s TO planner, reader; GRANT ALL ON ALL TABLES IN SCHEMA s TO planner, reader;
    ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO planner"""
TRIGGER = "CREATE TRIGGER mine BEFORE UPDATE ON {} FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger()"


@pytest.fixture
def generous(as_role):
    return as_role["keeper"].historized(GENEROUS, live=True)


def assert_refused(site, *statements):
    for statement in statements:
        with pytest.raises(psycopg2.errors.InsufficientPrivilege):
            site.run(statement)


def test_default_privileges_do_not_open_the_captures_own_tables(as_role, generous):
    for table in ("s_versions.versioning_notes", "s_versions.versioning_sources"):
        assert_refused(as_role["planner"], TRIGGER.format(table), f"TRUNCATE {table}", f"DELETE FROM {table}")


def test_a_later_grant_on_the_captures_own_tables_is_found_and_repaired(as_role, generous):
    generous.upgrade()
    as_role["keeper"].run("GRANT TRIGGER ON s_versions.versioning_notes TO PUBLIC")

    assert generous.verify()[0] == "PUBLIC must not have TRIGGER on s_versions.versioning_notes."

    generous.upgrade()
    assert generous.verify() == []


def test_verify_names_who_may_replace_the_capture_and_the_upgrade_stops_them(db, as_role, generous):
    generous.create_branch("plan")
    assert db.value("SELECT has_table_privilege('planner', 's.t', 'TRIGGER')"), "Historizing changes no privilege."
    found = generous.verify()[:-1]
    assert found == [f"{role} must not have TRIGGER on s.parted, s.rest, s.t." for role in ("planner", "reader")]

    assert generous.upgrade() == found

    assert_refused(as_role["planner"], TRIGGER.format("s.t"), TRIGGER.format("s.rest"))
    as_role["planner"].run("UPDATE s.t SET v = 'b'")
    assert (generous.log()[0].role, generous.verify()) == ("planner", [])


@pytest.mark.parametrize(("level", "branch"), [("none", None), ("read", None), ("write", None), ("write", "plan")])
def test_a_permission_leaves_its_role_no_right_to_make_triggers(as_role, generous, level, branch):
    generous.create_branch("plan")

    generous.grant("planner", level, branch=branch)

    assert_refused(as_role["planner"], TRIGGER.format("s.t"), TRIGGER.format("s.rest"))
    assert generous.verify()[:-1] == ["reader must not have TRIGGER on s.parted, s.rest, s.t."]


def test_verify_advises_recording_what_a_disabled_capture_missed(db):
    repository = db.historized("CREATE TABLE t (id int PRIMARY KEY)", live=True)
    db.run("ALTER TABLE s.t DISABLE TRIGGER USER; INSERT INTO s.t VALUES (1)")

    assert "geostrata refresh" in Repository(db.dsn, "s").verify()[-1]

    repository.refresh()
    assert repository.verify() == []


def test_historizing_names_the_roles_that_may_add_triggers(as_role):
    keeper = as_role["keeper"]
    keeper.run("GRANT ALL ON water.nodes TO planner; GRANT SELECT, UPDATE ON water.nodes TO reader")

    notes = Repository(keeper.dsn, "water").plan(live=True).notes

    assert any(note.startswith("planner may add triggers") for note in notes)
