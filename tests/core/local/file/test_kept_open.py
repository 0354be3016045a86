"""A file that is kept open between calls behaves like one that is opened for each."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from geostrata import BehindError, FormatError, NotFoundError, WorkingCopy
from geostrata.plugin.core.local.file import database


def handles(path):
    return sum(link.resolve() == path for link in Path("/proc/self/fd").iterdir())


def test_it_takes_no_lock_sees_the_edits_of_others_and_is_closed_afterwards(office, field):
    with field.kept_open():
        assert field.changes() == []
        office.push("UPDATE nodes_view SET depth = 7 WHERE id = 1")
        field.edit("DELETE FROM nodes_view WHERE id = 3")
        with pytest.raises(BehindError):
            field.commit("Too early")
        field.update()
        assert field.check().violations == field.check().violations == []
        assert field.commit("Remove").revision.counts.deleted == 1
        assert handles(field.path) == 1

    assert handles(field.path) == 0
    assert field.status().revision == 3


def test_threads_share_it(field):
    field.edit("UPDATE nodes_view SET depth = 7")
    with field.kept_open(), ThreadPoolExecutor(4) as threads:
        assert set(threads.map(lambda _: len(field.changes()), range(40))) == {3}

    assert handles(field.path) == 0


@pytest.mark.parametrize("replace", [shutil.copyfile, shutil.move])
def test_another_file_in_its_place_is_read_as_itself(db, water, replace):
    for branch in ("plan", "test"):
        water.create_branch(branch)
    plan = db.editor(water, "plan", branch="plan").edit("DELETE FROM nodes_view WHERE id = 3")
    test = db.editor(water, "test", branch="test").edit("UPDATE nodes_view SET depth = 0 WHERE id = 1")
    with plan.kept_open():
        assert plan.pending() == [("nodes", "3", "deleted")]
        replace(test.path, plan.path)

        assert plan.pending() == [("nodes", "1", "modified")]
        assert plan.commit("Level").revision.branch == "test"


def test_a_file_that_was_damaged_or_removed_meanwhile_is_named(field):
    with field.kept_open():
        field.status()
        field.path.write_text("no database" * 999)
        with pytest.raises(FormatError):
            field.status()
        field.path.unlink()
        with pytest.raises(NotFoundError):
            field.status()


def test_a_commit_leaves_the_schema_alone_so_that_no_connection_parses_it_again(field):
    before = field.value("PRAGMA schema_version")
    field.push("UPDATE nodes_view SET depth = 7")

    assert field.value("PRAGMA schema_version") == before


def test_a_reader_that_comes_late_does_not_bring_back_a_deleted_file(tmp_path):
    with pytest.raises(NotFoundError, match="no file"):
        database.connect(tmp_path / "review.sqlite")

    assert list(tmp_path.iterdir()) == []


def test_a_file_opens_whatever_signs_its_name_has(office):
    path = office.path.rename(office.path.with_name("Rhône #2? 100%25 & more.sqlite"))

    assert WorkingCopy(path).status(offline=True).counts.total == 0
