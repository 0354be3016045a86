"""Lost replies, edits during an operation, copied files, and servers that are not what they were."""

import shutil
import subprocess
import sys
import tempfile

import pytest

from geostrata import BusyError, GeostrataError, OfflineError, Progress, Repository, WrongRepositoryError
from geostrata.plugin.demo.binaries import find_binaries
from support.editors import Database, Editor
from support.wire import Wire

SURVEY = (
    "INSERT INTO nodes_view (id, tag, geom) VALUES (-1, 'N4', MakePoint(4, 4))",
    "INSERT INTO pipes_view (id, node) VALUES (-1, -1)",
    "UPDATE nodes_view SET depth = 5 WHERE id = 1",
    "DELETE FROM nodes_view WHERE id = 3",
)


def commit_unheard(db, editor):
    with Wire(db.dsn, lose_reply_to="COMMIT") as wire, pytest.raises(OfflineError, match="safe to try again"):
        Editor(editor.path, dsn=wire.dsn).commit("Survey")


@pytest.mark.parametrize("retry", ["commit", "update"])
@pytest.mark.parametrize("others_commit", [False, True])
def test_a_lost_reply_makes_no_second_revision_and_later_edits_stay_pending(
    db, water, office, field, retry, others_commit
):
    commit_unheard(db, field.edit(*SURVEY))
    assert (field.status().unconfirmed, field.status().behind) == (True, 0)
    field.edit(
        "UPDATE nodes_view SET depth = 1.5 WHERE id = 1",
        "UPDATE nodes_view SET depth = 8 WHERE id = -1",
        "DELETE FROM pipes_view WHERE id = -1",
        "INSERT INTO pipes_view (id, node) VALUES (-2, -1)",
    ).discard("nodes", "3")
    if others_commit:
        office.push("UPDATE zones_view SET label = 'x'")

    if retry == "commit":
        result = field.commit("Survey")
        assert (result.recovered, result.revision.rev) == (True, 2)
    assert field.update().conflicts == []

    assert len(water.log()) == 2 + others_commit
    assert field.pending() == [
        ("nodes", "1", "modified"),
        ("nodes", "3", "added"),
        ("nodes", "4", "modified"),
        ("pipes", "-2", "added"),
        ("pipes", "3", "deleted"),
    ]
    field.commit("Later")
    assert db.run("SELECT id, depth FROM water_trunk_rev_head.nodes ORDER BY 1") == [
        (1, 1.5),
        (2, 2),
        (3, None),
        (4, 8),
    ]
    assert db.run("SELECT id, node FROM water_trunk_rev_head.pipes WHERE id > 2") == [(4, 4)]


def test_edits_saved_while_a_commit_or_update_runs_are_neither_lost_nor_marked_as_sent(db, office, field):
    def saving(statement, during):
        return Progress(lambda step, _: step == during and field.edit(statement))

    field.edit(*SURVEY).commit(
        "Survey", progress=saving("UPDATE nodes_view SET depth = 6 WHERE id IN (1, 2)", "Writing the revision")
    )
    assert db.column("SELECT depth FROM water_trunk_rev_head.nodes WHERE id < 3 ORDER BY id") == [5, 2]

    office.push("UPDATE zones_view SET label = 'theirs' WHERE code = 'A'")
    updated = field.update(
        progress=saving("UPDATE zones_view SET label = 'mine' WHERE code = 'A'", "Merging with your edits")
    )

    assert [conflict.table for conflict in updated.conflicts] == ["zones"]
    assert field.pending() == [("nodes", "1", "modified"), ("nodes", "2", "modified"), ("zones", "A", "modified")]


def test_a_second_process_on_the_file_is_told_that_it_is_in_use(field):
    answers = []

    def compete(step, _):
        if step == "Checking rules and links":
            command = [sys.executable, "-c", "from geostrata.plugin.cli.main import main; main()", "update", field.path]
            answers.append(subprocess.run(command, capture_output=True, text=True, check=False).stderr)
            with pytest.raises(BusyError):
                field.discard()

    field.edit(*SURVEY).commit("Survey", progress=Progress(compete))

    assert ["is in use" in answer for answer in answers] == [True]


@pytest.mark.parametrize("interrupted", [False, True])
def test_a_copied_or_restored_file_never_commits_the_same_edits_twice(db, water, field, tmp_path, interrupted):
    field.edit(*SURVEY)
    if interrupted:
        commit_unheard(db, field)
    backup = Editor(shutil.copy(field.path, tmp_path / "backup é.sqlite"))
    Editor(field.path.rename(tmp_path / "moved.sqlite")).commit("Survey")

    assert backup.update().conflicts == []
    assert (backup.commit("Survey"), len(water.log())) == (None, 2)
    assert backup.rows("SELECT id, node FROM pipes_view WHERE id NOT IN (1, 2)") == [(3, 4)]


def test_a_new_feature_that_another_copy_of_the_file_committed_and_deleted_is_a_conflict(field, tmp_path):
    backup = Editor(shutil.copy(field.edit(SURVEY[0]).path, tmp_path / "backup.sqlite"))
    field.commit("Add")
    field.push("DELETE FROM nodes_view WHERE tag = 'N4'")

    assert [conflict.theirs for conflict in backup.update().conflicts] == [None]
    backup.resolve("theirs")
    assert backup.changes() == []


@pytest.fixture
def restore(cluster, db):
    """Dump the database now, and restore it as another one."""
    names = []

    def dump_and_restore():
        names.append(f"restored_{len(names)}")
        dsn, binaries = cluster.create_database(names[-1]), find_binaries()
        dump = subprocess.run([binaries / "pg_dump", "--format=custom", db.dsn], capture_output=True, check=True).stdout
        subprocess.run([binaries / "pg_restore", "--exit-on-error", "--dbname", dsn], input=dump, check=True)
        return Database(dsn, db.folder)

    yield dump_and_restore
    for name in names:
        cluster.drop_database(name)


def test_a_dump_and_restore_keeps_the_repository_and_its_copies_working(db, awkward, restore):
    awkward.create_branch("plan")
    awkward.rename_column("nodes", "tag", "label")
    awkward.drop_column("pipes", "removed")
    editor = db.editor(awkward)
    awkward.archive(editor.push("UPDATE nodes_view SET label = label || '!'"))
    editor.edit("INSERT INTO nodes_view (geom) VALUES (MakePoint(1, 1))")

    moved = restore()
    editor.reconnect(moved.dsn)
    Editor(editor.path).commit("On the new server")

    repository = Repository(moved.dsn, awkward.schema)
    assert (len(repository.log()), repository.verify()) == (len(awkward.log()) + 1, [])
    assert [row["tag"] for row in repository.features("nodes", 1)] == ["N1", "N2"]
    for statement in ('DELETE FROM "Réseau Eau".nodes', "DELETE FROM lists.material"):
        with pytest.raises(Exception, match=r"versioned|breaks the link"):
            moved.run(statement)


@pytest.mark.parametrize("server", ["earlier state", "earlier state that moved on", "another repository"])
def test_the_wrong_server_is_refused_and_the_edits_can_be_rescued(db, water, field, restore, tmp_path, server):
    other = restore()
    repository = Repository(other.dsn, "water")
    if server == "another repository":
        repository.unhistorize(keep_history=False)
        repository.historize()
    if server != "earlier state":
        other.editor(repository, "other").push("UPDATE nodes_view SET depth = 7 WHERE id = 1")
    field.push("UPDATE zones_view SET label = 'lost with the server'")
    stray = Editor(field.edit(*SURVEY).path, dsn=other.dsn)

    for attempt in (stray.update, lambda: stray.commit("Survey"), lambda: field.reconnect(other.dsn)):
        with pytest.raises(WrongRepositoryError, match="rescue"):
            attempt()
    rescued = Editor(stray.rescue(tmp_path / "rescued.sqlite").path)

    assert rescued.pending() == field.pending()
    assert rescued.resolve("mine") == (server != "earlier state")
    rescued.commit("Rescued")
    assert other.run("SELECT id, depth FROM water_trunk_rev_head.nodes ORDER BY 1") == [(1, 5), (2, 2), (4, None)]


def test_a_missing_spatialite_or_postgis_is_named(db, office, monkeypatch, cluster):
    with pytest.raises(GeostrataError, match="no PostGIS"):
        Repository(cluster.dsn(), "public").historize()
    monkeypatch.setenv("SPATIALITE_LIBRARY_PATH", str(db.folder / "absent"))
    with pytest.raises(GeostrataError, match="mod_spatialite was not found"):
        office.status()


def test_an_operation_that_someone_else_overtook_on_the_same_file_changes_nothing(office, field, monkeypatch, tmp_path):
    def overtake(step, _):
        if step == "Merging with your edits":
            # Another user's operations take their locks in another folder.
            monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
            office.push("UPDATE nodes_view SET depth = 8")
            field.update()

    office.push("UPDATE nodes_view SET depth = 7")
    with pytest.raises(BusyError):
        field.update(progress=Progress(overtake))

    assert (field.status().revision, field.column("SELECT DISTINCT depth FROM nodes_view")) == (3, [8])


def test_a_rescue_waits_for_open_conflicts_and_refuses_a_merge(db, water, office, field, tmp_path):
    water.create_branch("plan")
    db.editor(water, "plan", branch="plan").push("UPDATE nodes_view SET depth = 6 WHERE id = 1")
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 1")
    field.edit(*SURVEY).update()
    merge = Editor(water.merge("plan").apply(review_in=tmp_path / "merge.sqlite").path)

    with pytest.raises(GeostrataError, match="1 conflict"):
        field.rescue(tmp_path / "rescued.sqlite")
    with pytest.raises(GeostrataError, match="merge cannot be rescued"):
        merge.rescue(tmp_path / "rescued.sqlite")
    assert not (tmp_path / "rescued.sqlite").exists()


def test_the_old_file_recognizes_its_rescued_edits(db, field, tmp_path):
    rescued = Editor(field.edit(*SURVEY).rescue(tmp_path / "rescued.sqlite").path)
    rescued.commit("Rescued")

    assert (field.update().conflicts, field.pending()) == ([], [])


def test_a_rescue_names_the_edited_features_that_the_server_lacks(office, field, tmp_path):
    office.push("DELETE FROM nodes_view WHERE id = 3")
    rescued = field.edit("UPDATE nodes_view SET depth = 9 WHERE id = 3").rescue(tmp_path / "rescued.sqlite")

    assert "nodes 3 is not on the server" in rescued.notes[0]
    assert Editor(rescued.path).pending() == [("nodes", "3", "added")]


def test_a_disk_without_room_for_a_lock_file_is_named(office):
    script = f"""
import resource, geostrata
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
geostrata.WorkingCopy({str(office.path)!r}).update()"""

    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)

    assert ran.stderr.splitlines()[-1].endswith(
        "GeostrataError: No temporary file can be written; the disk may be full."
    )


def test_a_file_without_tables_for_what_is_sent_gets_them_when_it_commits(office, field):
    for table in field.column("SELECT name FROM sqlite_master WHERE name GLOB 'versioning_*_sent'"):
        field.edit(f"DROP TABLE {table}")
    field.push("UPDATE nodes_view SET depth = 7")

    assert office.update().arrived.updated == 3
