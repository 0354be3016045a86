"""A working copy of an earlier release upgrades itself, with all that it holds."""

from contextlib import closing

import pytest

from support.editors import Editor
from support.released import FIRST_RELEASE, unpacked

PENDING = [("nodes", "1", "modified"), ("nodes", "3", "deleted"), ("zones", "D", "added")]
TRIGGERS = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND name GLOB 'versioning_*' ORDER BY 1"
# Its files are of format 2, but lack the tables that this format has gained since.
EARLY_FORMAT_2 = "4e22e95"


@pytest.fixture
def old(db, request, tmp_path_factory):
    """It has pending edits, one of them in conflict."""
    db.load("water")
    unpacked(getattr(request, "param", FIRST_RELEASE), tmp_path_factory.mktemp("code"))(
        f"""
        db = Database({db.dsn!r}, Path({str(db.folder)!r}))
        water = Repository(db.dsn, "water").historize()
        old = db.editor(water, "old").edit(
            "UPDATE nodes_view SET depth = 7 WHERE id = 1",
            "DELETE FROM nodes_view WHERE id = 3",
            "INSERT INTO zones_view (code) VALUES ('D')",
            "CREATE TRIGGER mine INSTEAD OF DELETE ON pipes_view BEGIN SELECT 1; END",
        )
        db.editor(water, "other").push("UPDATE nodes_view SET depth = 8 WHERE id = 1")
        old.update()
        """
    )
    return Editor(db.folder / "old.sqlite")


def test_it_keeps_its_edits_and_conflicts_and_gets_todays_triggers(db, old):
    assert old.value("SELECT format FROM versioning_copy") == 1

    assert (old.pending(), len(old.conflicts())) == (PENDING, 1)

    assert old.value("SELECT format FROM versioning_copy") == 2
    assert old.rows(TRIGGERS) == db.editor(old.repository(), "new").rows(TRIGGERS)
    assert old.value("SELECT count(*) FROM sqlite_master WHERE name = 'mine'") == 1
    old.edit("INSERT INTO nodes_view (id, tag, geom) VALUES (3, 'N3', MakePoint(500, 500, 2154))").resolve("mine")
    assert str(old.commit("Survey").revision.counts) == "1 added, 1 modified, 0 deleted"


def test_it_opens_as_it_is_while_someone_else_writes_to_it(old):
    with closing(old.connect()) as other:
        other.execute("BEGIN IMMEDIATE")

        assert old.pending() == PENDING

    assert old.value("SELECT format FROM versioning_copy") == 1


@pytest.mark.parametrize("old", [EARLY_FORMAT_2], indirect=True)
def test_an_early_file_of_format_2_gets_what_it_lacks(db, old):
    with closing(old.connect()) as other:
        other.execute("BEGIN IMMEDIATE")
        assert (old.pending(), len(old.conflicts())) == (PENDING, 1)

    old.resolve("mine")

    assert old.rows(TRIGGERS) == db.editor(old.repository(), "new").rows(TRIGGERS)
    assert str(old.commit("Survey", update=True).revision.counts) == "1 added, 1 modified, 1 deleted"
