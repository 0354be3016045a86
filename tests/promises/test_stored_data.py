"""What a release stored opens whole, and its work can be finished. `support/promised_data.py` tells the story."""

import json
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import psycopg2
import pytest
from click.testing import CliRunner

from geostrata import ConflictsError, NotPermittedError, Repository, RulesError, TableSettings
from geostrata.plugin.cli.main import main
from support.editors import Database, Editor
from support.promised_data import OWNER, PLANNER, READER, ROLES, as_role, history
from support.released import FIRST_RELEASE, RELEASES, unpacked

# The working copies remember this name, so each test's database takes it in turn.
DATABASE = "works"
COLUMNS = {
    "nodes": "tag, depth, ST_X(geom)",
    "pipes": "(SELECT tag FROM {nodes} n WHERE n.id = t.node), material, diameter",
    "zones": "code, label",
}
TRUNK = {
    "nodes": {("N1", 1.5, 0), ("N2", 2, 100), ("N3", 8, 500), ("U", None, 9)},
    "pipes": {("N1", "CI", 150), ("N2", "CI", 80)},
    "zones": {("A", "Harbour"), ("B", "Hill")},
}
SURVEYED = {
    "nodes": {("N1", 5, 1), ("N2", 2, 100), ("N3", 8, 500), ("U", None, 9), ("S", None, 4)},
    "pipes": {*TRUNK["pipes"], ("S", "PE", 50)},
    "zones": {("A", "Harbour")},
}
SURVEY = [("nodes", "-1", "added"), ("nodes", "1", "modified"), ("pipes", "-1", "added"), ("zones", "B", "deleted")]
AT_REST = (0, 0, 0, False, None)


@dataclass(frozen=True)
class Stored:
    run: Callable[[str], str]  # runs code with the release
    template: str
    folder: Path
    history: list

    @property
    def last(self):
        return self.history[0]["revision"][0]


@pytest.fixture(scope="module")
def stored_by(cluster, tmp_path_factory):
    """Gives the data of a release, which is made only once."""
    made = {}

    def stored(release):
        if release not in made:
            run, folder = unpacked(release, tmp_path_factory.mktemp("code")), tmp_path_factory.mktemp("copies")
            db = _owned(Database(cluster.create_database(DATABASE), folder))
            try:
                told = run(
                    f"""
                    import json
                    from support.promised_data import history, store
                    store(Database({db.dsn!r}, Path({str(folder)!r})))
                    works = Repository({db.dsn!r}, "works")
                    print(json.dumps(history(works, 1, works.log()[0].rev)))
                    """
                )
                cluster.create_database(f"works_{release}", DATABASE)
            finally:
                cluster.drop_database(DATABASE)
            made[release] = Stored(run, f"works_{release}", folder, json.loads(told))
        return made[release]

    yield stored
    for one in made.values():
        cluster.drop_database(one.template)


def _owned(db):
    for role in ROLES:
        db.run(f"DO $$ BEGIN CREATE ROLE {role} LOGIN; EXCEPTION WHEN duplicate_object THEN END $$")
    db.run(f"GRANT CREATE ON DATABASE {DATABASE} TO {OWNER}")
    return as_role(db, OWNER)


@pytest.fixture(params=RELEASES)
def stored(request, stored_by):
    return stored_by(request.param)


@pytest.fixture
def db(cluster, stored, tmp_path):
    """A copy of the release's database and files, as their owner, who is no superuser, sees them."""
    shutil.copytree(stored.folder, tmp_path, dirs_exist_ok=True)
    yield _owned(Database(cluster.create_database(DATABASE, stored.template), tmp_path))
    cluster.drop_database(DATABASE)


@pytest.fixture
def untouched(db):
    repository = Repository(db.dsn, "works")
    yield repository
    assert repository.verify() == []


@pytest.fixture(params=["as released", "upgraded"])
def works(request, db, untouched):
    if request.param == "upgraded":
        untouched.upgrade()
    before = stored_format(db)
    yield untouched
    assert stored_format(db) == before, "Only an upgrade may change the format."


@pytest.fixture
def copy(db, works):
    return lambda name: Editor(db.folder / f"{name}.sqlite")


def stored_format(db):
    return db.value("SELECT format FROM works.versioning_repository")


def _rows(read, relation):
    found = {
        table: read(f"SELECT {columns.format(nodes=relation.format('nodes'))} FROM {relation.format(table)} t")
        for table, columns in COLUMNS.items()
    }
    assert all(len(rows) == len(set(rows)) for rows in found.values()), found
    return {table: set(rows) for table, rows in found.items()}


def on_server(db, branch="trunk"):
    return _rows(db.run, f"works_{branch}_rev_head.{{}}")


def in_file(editor):
    return _rows(editor.rows, "{}_view")


def trunk_with(table, old, new):
    assert old in TRUNK[table]
    return {**TRUNK, table: TRUNK[table] - {old} | {new}}


def standing(editor):
    status = editor.status()
    return status.behind, status.counts.total, status.conflicts, status.unconfirmed, status.merging


# The repository


def test_every_revision_reads_as_it_did_in_the_release(db, stored, works):
    assert works.verify() == []
    assert history(works, 1, stored.last) == stored.history
    assert on_server(db) == TRUNK
    assert [(b.name, b.locked) for b in works.branches()] == [("trunk", False), ("plan", False), ("frozen", True)]
    assert [(r.name, r.rev, r.note) for r in works.releases()] == [("Audit", 2, "As handed over")]


def test_archived_revisions_are_compared_checked_out_and_branched_from(db, works):
    assert sorted(db.column("SELECT depth FROM works_archive.nodes")) == [1, 1.25]
    assert sorted((row["id"], row["size"]) for row in works.features("pipes", 1)) == [(1, 100), (2, 80), (3, 60)]
    assert sorted((c.table, c.key, c.action.value) for c in works.diff(1, "Audit")) == [
        ("nodes", "1", "modified"),
        ("pipes", "3", "deleted"),
    ]
    assert [event.change.new["depth"] for event in works.history("nodes", "1")] == [1.5, 1.25, 1]
    assert db.editor(works, rev="Audit").value("SELECT depth FROM nodes_view WHERE id = 1") == 1.25

    works.create_branch("past", 1)

    assert on_server(db, "past")["pipes"] == {("N1", "CI", 100), ("N2", "CI", 80), ("N3", "PVC", 60)}


def test_an_archived_feature_is_restored_and_archiving_goes_on(db, stored, works):
    works.restore(1, features={"pipes": ["3"]}).apply()
    assert on_server(db)["pipes"] == {*TRUNK["pipes"], ("N3", "PVC", 60)}
    works.revert("trunk").apply()

    assert works.archive("trunk") == 1
    assert db.column("SELECT id FROM works_archive.pipes") == [3, 3]
    assert (history(works, 1, stored.last), on_server(db)) == (stored.history, TRUNK)


def test_roles_may_do_what_they_could_and_no_more(db, works):
    def push(role, branch):
        site = as_role(db, role)
        editor = site.editor(Repository(site.dsn, "works"), f"{role}-{branch}", branch=branch)
        return editor.edit("UPDATE nodes_view SET depth = depth + 1 WHERE id = 1").commit("Deepen").revision

    assert {p.role: p.writes for p in works.permissions() if p.role != OWNER} == {PLANNER: ("plan",), READER: ()}
    assert push(PLANNER, "plan").role == PLANNER
    for role, branch in ((PLANNER, "trunk"), (READER, "plan"), (OWNER, "frozen")):
        with pytest.raises(NotPermittedError):
            push(role, branch)

    reader = as_role(db, READER)
    assert ("N1", 2.5, 0) in on_server(reader, "plan")["nodes"]
    assert len(list(Repository(reader.dsn, "works").features("pipes", 1))) == 3


def test_links_with_plain_tables_hold_from_both_ends_and_versions_are_guarded(db, works):
    for statement in ("DELETE FROM lists.materials WHERE code = 'CI'", "INSERT INTO lists.inspections VALUES (3)"):
        with pytest.raises(psycopg2.errors.ForeignKeyViolation):
            db.run(statement)
    with pytest.raises(psycopg2.Error, match="versioned"):
        db.run("DELETE FROM works.zones")
    db.run("INSERT INTO lists.inspections VALUES (1)")
    editor = db.editor(works)
    db.run("DELETE FROM lists.materials WHERE code = 'PE'")
    editor.edit("UPDATE pipes_view SET material = 'PE' WHERE id = 2", "DELETE FROM pipes_view WHERE id = 1")

    with pytest.raises(RulesError) as refusal:
        editor.commit("Relay")

    assert sorted((v.table, v.key) for v in refusal.value.violations) == [("pipes", "1"), ("pipes", "2")]


# Working copies


def test_pending_edits_are_committed(db, copy):
    field = copy("pending")
    assert (field.pending(), field.status().behind) == (SURVEY, 1)

    assert field.update().conflicts == []
    field.commit("Survey")

    assert on_server(db) == in_file(field) == SURVEYED
    assert standing(field) == AT_REST


def test_pending_edits_are_discarded(copy):
    field = copy("pending")

    assert field.discard() == len(SURVEY)

    field.update()
    assert in_file(field) == TRUNK


def test_a_copy_switches_its_branch_and_is_edited_through_a_subtype(db, copy):
    field = copy("plan")
    field.switch("trunk")
    assert in_file(field) == TRUNK

    field.push("UPDATE valves_view SET turns = 14, depth = 6 WHERE id = 2")

    assert on_server(db) == in_file(field) == trunk_with("nodes", ("N2", 2, 100), ("N2", 6, 100))
    assert db.run("SELECT id, turns FROM works_trunk_rev_head.valves") == [(2, 14)]


@pytest.mark.parametrize(("side", "depth"), [("mine", 7), ("theirs", 8)])
def test_an_open_conflict_is_resolved_and_committed(db, copy, side, depth):
    field = copy("conflict")
    (conflict,) = field.conflicts()
    assert (conflict.table, conflict.key, conflict.fields) == ("nodes", "3", ("depth",))
    assert [state["depth"] for state in (conflict.base, conflict.mine, conflict.theirs)] == [3, 7, 8]
    with pytest.raises(ConflictsError):
        field.commit("Too early")

    field.resolve(side)
    field.push()

    assert on_server(db) == in_file(field) == trunk_with("nodes", ("N3", 8, 500), ("mine", depth, 500))
    assert standing(field) == AT_REST


def test_an_unfinished_merge_is_finished_as_a_merge(db, works, copy):
    merge = copy("merge")
    (conflict,) = merge.conflicts()
    assert (merge.status().merging, conflict.mine["diameter"], conflict.theirs["diameter"]) == (
        "Build the plan",
        150,
        200,
    )

    merge.resolve("theirs")
    merge.update()
    made = merge.commit().revision

    assert (made.kind.value, made.message, made.merged) == ("merge", "Build the plan", works.revision("plan").rev)
    merged = {**trunk_with("pipes", ("N1", "CI", 150), ("N1", "CI", 200)), "zones": {*TRUNK["zones"], ("P", "Park")}}
    assert on_server(db) == merged
    # The file of a merge holds only the features that are concerned.
    assert in_file(merge)["pipes"] == {("N1", "CI", 200)}
    assert standing(merge) == AT_REST
    assert works.merge("plan").preview().changes == []


def test_a_partial_copy_keeps_its_tables_its_area_and_its_filter(db, copy):
    part = copy("partial")
    assert (part.status().partial, part.pending()) == (True, [("pipes", "1", "modified")])
    line = "INSERT INTO pipes_view (diameter, geom) VALUES ({}, GeomFromText('LINESTRING({})', 2154))"
    inside, outside = "0 9, 9 9", "900 900, 909 909"
    copy("office").push(line.format(300, inside), line.format(400, outside), line.format(20, inside))

    part.push()

    assert part.rows("SELECT material, diameter FROM pipes_view ORDER BY 2") == [("PE", 150), (None, 300)]
    assert part.column("SELECT tag FROM nodes_view ORDER BY 1") == ["N1", "U"]
    assert "zones" not in [table.name for table in part.layout().versioned]
    added = {(None, None, diameter) for diameter in (300, 400, 20)}
    assert on_server(db) == {**TRUNK, "pipes": {("N1", "PE", 150), ("N2", "CI", 80), *added}}


@pytest.mark.parametrize("retry", ["commit", "update"])
def test_an_unconfirmed_commit_that_reached_the_server_is_not_made_twice(db, stored, works, copy, retry):
    field, revisions = copy("unheard"), works.log()
    assert (field.status().unconfirmed, field.status().behind) == (True, 0)

    if retry == "commit":
        result = field.commit("Unheard")
        assert (result.recovered, result.revision.rev) == (True, stored.last)
    assert field.update().conflicts == []

    assert (works.log(), on_server(db)) == (revisions, TRUNK)
    assert [(change.table, change.changed) for change in field.changes()] == [("nodes", ("depth",))]
    field.commit("The edit that came later")
    assert on_server(db) == in_file(field) == trunk_with("nodes", ("U", None, 9), ("U", 9, 9))
    assert standing(field) == AT_REST


@pytest.mark.parametrize("retry", ["commit", "update"])
def test_an_unconfirmed_commit_that_never_reached_the_server_is_sent_again(db, works, copy, retry):
    field, revisions = copy("unsent"), works.log()
    assert (field.status().unconfirmed, field.pending()) == (True, SURVEY)

    if retry == "update":
        assert (field.update().conflicts, field.pending()) == ([], SURVEY)
    result = field.commit("Survey")

    assert (result.recovered, works.log()) == (False, [result.revision, *revisions])
    assert on_server(db) == in_file(field) == SURVEYED
    assert standing(field) == AT_REST


# Colleagues who still have the release


def test_the_release_goes_on_working_beside_todays_code_until_the_upgrade(db, stored, untouched):
    before, today = stored_format(db), Editor(db.folder / "pending.sqlite")
    today.push()
    untouched.create_branch("later")
    untouched.create_release("Second audit")
    untouched.add_column("zones", "rank", "integer", default="1")
    untouched.rename_column("valves", "turns", "rotations")
    untouched.add_column("zones", "outlet", "integer")
    untouched.add_link("zones", "outlet", "pipes")
    untouched.configure("zones", TableSettings(related=["outlet.diameter"]))
    db.run("CREATE TABLE works.meters (id serial PRIMARY KEY, pipe int)")
    untouched.historize()
    untouched.grant(PLANNER, "write", branch="later")
    untouched.merge("plan").apply(take="mine")
    untouched.archive("trunk")
    last = untouched.log()[0].rev

    told = stored.run(
        f"""
        import json
        from support.promised_data import history
        db = Database({db.dsn!r}, Path({str(db.folder)!r}))
        works = Repository(db.dsn, "works")
        Editor(db.folder / "office.sqlite").push("UPDATE zones_view SET rank = 2, outlet = 1 WHERE code = 'A'")
        db.editor(works, "later", branch="later").push("INSERT INTO meters_view (pipe) VALUES (1)")
        works.merge("later").apply()
        works.create_branch("latest")
        works.rename_column("zones", "rank", "grade")
        print(json.dumps([works.verify(), history(works, {last - 1}, {last})]))
        """
    )

    assert json.loads(told) == [[], history(untouched, last - 1, last)]
    assert stored_format(db) == before
    today.update()
    assert on_server(db) == in_file(today) == {**SURVEYED, "zones": {("A", "Harbour"), ("P", "Park")}}
    assert today.rows("SELECT code, grade, outlet FROM zones_view ORDER BY 1") == [("A", 2, 1), ("P", 1, None)]
    assert today.column("SELECT pipe FROM meters_view") == [1]

    untouched.upgrade()
    today.push("INSERT INTO meters_view (pipe) VALUES (2)")
    assert db.column("SELECT pipe FROM works_trunk_rev_head.meters ORDER BY 1") == [1, 2]


@pytest.mark.parametrize("stored", [FIRST_RELEASE], indirect=True)
def test_the_upgrade_happens_once_and_then_the_release_refuses_the_repository(db, stored, untouched):
    assert untouched.needs_upgrade()

    assert untouched.upgrade() != []

    assert (untouched.needs_upgrade(), untouched.upgrade()) == (False, [])
    revisions = untouched.log()
    told = stored.run(
        f"""
        works, field = Repository({db.dsn!r}, "works"), WorkingCopy({str(db.folder / "pending.sqlite")!r})
        for attempt in (works.log, lambda: works.create_branch("late"), field.update, lambda: field.commit("Late")):
            try:
                attempt()
            except FormatError as error:
                print(error)
        """
    )
    assert told.splitlines() == ['"works" was versioned by a newer Geostrata. Upgrade this one.'] * 4
    assert (untouched.log(), Editor(db.folder / "pending.sqlite").pending()) == (revisions, SURVEY)


@pytest.mark.parametrize("stored", [FIRST_RELEASE], indirect=True)
def test_the_command_upgrades_too(db, untouched):
    result = CliRunner().invoke(main, ["upgrade", db.dsn, "works"], catch_exceptions=False)

    assert (result.exit_code, untouched.needs_upgrade()) == (0, False)
