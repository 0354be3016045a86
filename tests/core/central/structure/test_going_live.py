"""A repository that was historized in place becomes a live one."""

import subprocess

import pytest

from geostrata import InvalidInputError, Repository
from geostrata.plugin.demo.binaries import find_binaries
from support.editors import Database, Editor
from support.fixtures import on_live_tables


def everything(repository):
    tables = [table.name for table in repository.layout().versioned]
    return {
        (revision.rev, table): sorted(map(repr, repository.features(table, revision.rev)))
        for revision in repository.log()
        for table in tables
    }


def test_it_keeps_every_revision_branch_and_permission_and_its_copies_go_on(db, as_role):
    keeper = as_role["keeper"]
    repository = Repository(keeper.dsn, "water").historize()
    repository.create_branch("plan")
    repository.delete_branch(repository.create_branch("gone").name)
    repository.grant("planner", "write", branch="plan")
    repository.grant("reader", "read")
    repository.grant("stranger", "write", branch="trunk")
    repository.drop_column("zones", "label")
    office = as_role["stranger"].editor(Repository(as_role["stranger"].dsn, "water"), "office")
    plan = as_role["planner"].editor(Repository(as_role["planner"].dsn, "water"), "plan", branch="plan")
    repository.archive(office.push("UPDATE nodes_view SET depth = 4", "DELETE FROM pipes_view WHERE id = 2"))
    plan.push("INSERT INTO nodes_view (tag, geom) VALUES ('P', MakePoint(1, 1))")
    office.edit("INSERT INTO nodes_view (tag, geom) VALUES ('O', MakePoint(2, 2))")
    plan.edit("UPDATE pipes_view SET diameter = 7 WHERE id = 1")
    before, permissions = everything(repository), repository.permissions()

    assert repository.plan(live=True).converts
    repository.historize(live=True)

    assert (repository.is_live(), repository.verify(), repository.permissions()) == (True, [], permissions)
    assert before.items() <= everything(repository).items()
    assert db.run("SELECT id, depth FROM water.nodes ORDER BY 1") == [(1, 4), (2, 4), (3, 4)]
    assert not db.value("SELECT has_any_column_privilege('planner', 'water.nodes', 'INSERT, UPDATE')")
    db.run("UPDATE water.nodes SET depth = 5 WHERE id = 1")
    office.commit("Go on", update=True)
    plan.commit("Go on", update=True)
    repository.merge("plan").apply()
    assert db.column("SELECT tag FROM water.nodes WHERE id > 3 ORDER BY 1") == ["O", "P"]
    assert db.column("SELECT diameter FROM water.pipes") == [7]
    assert repository.verify() == []


def test_the_schema_is_as_before_historizing_and_its_views_and_triggers_work_again(db):
    def dump():
        command = [find_binaries() / "pg_dump", "--schema-only", "--schema", '"Réseau Eau"', db.dsn]
        lines = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout.splitlines()
        return sorted(line for line in lines if not line.startswith(("--", "\\")) and "versioning_capture_" not in line)

    db.load("awkward")
    before = dump()
    repository = Repository(db.dsn, "Réseau Eau").historize()
    db.editor(repository).push("UPDATE pipes_view SET geom = GeomFromText('LINESTRING(0 0, 3 4)')")
    repository.historize(live=True)

    assert list(filter(None, dump())) == list(filter(None, before))
    assert db.value('SELECT metres FROM "Réseau Eau".network_length') == 5
    assert repository.verify() == []


def test_partitions_and_heirs_are_converted(db):
    repository = db.historized(
        """CREATE TABLE m (id int PRIMARY KEY) PARTITION BY RANGE (id);
           CREATE TABLE m1 PARTITION OF m FOR VALUES FROM (0) TO (10); INSERT INTO m VALUES (1);
           CREATE TABLE t (id int PRIMARY KEY); CREATE TABLE heir (a text, PRIMARY KEY (id)) INHERITS (t);
           INSERT INTO heir VALUES (2)"""
    )
    editor = db.editor(repository)
    editor.push("UPDATE m_view SET id = 3", "UPDATE heir_view SET a = 'x'")
    repository.historize(live=True)
    db.run("UPDATE s.m1 SET id = 4; UPDATE s.t SET id = 5")

    assert editor.update().arrived.updated == 2
    assert repository.verify() == []


@on_live_tables
@pytest.mark.parametrize("options", [[], ["--no-owner", "--no-acl"]])
def test_a_live_repository_is_dumped_and_restored(cluster, db, water, office, options):
    water.create_branch("plan")
    db.run("ALTER TABLE water.nodes DROP depth")
    water.refresh()
    office.push("UPDATE nodes_view SET tag = 'X' WHERE id = 1")
    binaries, name = find_binaries(), db.value("SELECT current_database()") + "_restored"
    restored = Database(cluster.create_database(name, "template0"), db.folder)
    try:
        dump = subprocess.run([binaries / "pg_dump", "-Fc", db.dsn], check=True, capture_output=True).stdout
        subprocess.run([binaries / "pg_restore", *options, "-d", restored.dsn], input=dump, check=True)
        again = Repository(restored.dsn, "water")
        restored.run("UPDATE water.nodes SET tag = 'Y' WHERE id = 2")
        again.upgrade()

        assert (again.verify(), again.refresh(), len(again.log())) == ([], None, len(water.log()) + 1)
        moved = Editor(office.path, dsn=restored.dsn)
        moved.push("UPDATE nodes_view SET tag = 'Z' WHERE id = 3")
        assert restored.column("SELECT tag FROM water.nodes ORDER BY id") == ["X", "Y", "Z"]
    finally:
        cluster.drop_database(name)


@on_live_tables
def test_a_renamed_schema_of_live_tables_stops_no_program_and_asks_for_its_name(db, water):
    db.run("ALTER SCHEMA water RENAME TO network; UPDATE network.nodes SET depth = 3")
    for attempt in (Repository(db.dsn, "network").log, Repository(db.dsn, "network").historize):
        with pytest.raises(InvalidInputError, match="historized as water"):
            attempt()

    db.run("ALTER SCHEMA network RENAME TO water")
    assert water.refresh().counts.updated == 3
