import sqlite3

import pytest

from geostrata import (
    CancelledError,
    FormatError,
    InvalidInputError,
    NotFoundError,
    Progress,
    Repository,
    WorkingCopy,
)


def test_views_show_the_live_rows_under_their_own_column_names(office):
    assert office.column("SELECT name FROM pragma_table_info('nodes_view')") == [
        "versioning_fid",
        "id",
        "tag",
        "depth",
        "geom",
    ]
    assert office.row("SELECT tag, depth, AsEWKT(geom) FROM nodes_view WHERE id = 1") == (
        "N1",
        1.5,
        "SRID=2154;POINT(0 0)",
    )


def test_the_spatial_index_follows_the_live_rows(office):
    office.edit(
        "UPDATE nodes_view SET geom = MakePoint(7, 7, 2154) WHERE id = 1",
        "DELETE FROM nodes_view WHERE id = 3",
        "INSERT INTO nodes_view (tag, geom) VALUES ('N4', MakePoint(8, 8, 2154))",
    )

    indexed = office.rows(
        "SELECT tag, xmin FROM idx_nodes_geom LEFT JOIN nodes_view ON versioning_fid = pkid ORDER BY 1"
    )
    assert indexed == [("N1", 7), ("N2", 100), ("N4", 8)]
    assert office.value("SELECT rtreecheck('idx_nodes_geom')") == "ok"


def test_a_file_is_never_overwritten(water, tmp_path):
    precious = tmp_path / "precious.sqlite"
    precious.write_text("edits")

    with pytest.raises(InvalidInputError, match="never overwrites"):
        water.checkout(precious)
    assert precious.read_text() == "edits"


def test_a_checkout_that_fails_leaves_no_file(water, tmp_path):
    progress = Progress(lambda step, _: "pipes" in step and progress.cancel())
    with pytest.raises(CancelledError):
        water.checkout(tmp_path / "a.sqlite", progress=progress)
    with pytest.raises(NotFoundError):
        water.checkout(tmp_path / "b.sqlite", branch="nowhere")
    with pytest.raises(InvalidInputError, match="folder"):
        water.checkout(tmp_path / "missing" / "c.sqlite")

    assert list(tmp_path.iterdir()) == []


def test_a_checkout_is_one_snapshot_while_others_commit(water, office, tmp_path):
    def commit_meanwhile(step, _):
        if step == "Copying nodes":
            office.push("DELETE FROM pipes_view WHERE id = 1")

    copy = water.checkout(tmp_path / "late.sqlite", progress=Progress(commit_meanwhile))

    assert (copy.status().revision, copy.status().behind) == (1, 1)
    assert copy.update().arrived.deleted == 2


@pytest.mark.parametrize("spelling", ["{dsn} password=hunter2", "{dsn} sslpassword='hunter2'"])
def test_no_password_reaches_the_file(db, water, tmp_path, spelling):
    repository = Repository(spelling.format(dsn=db.dsn), "water")
    copy = repository.checkout(tmp_path / "copy.sqlite")

    assert b"hunter2" not in copy.path.read_bytes()
    assert "hunter2" not in repr(repository)
    assert WorkingCopy(copy.path).status().behind == 0


def test_a_past_revision_can_be_checked_out_and_updated(db, water, office):
    office.push("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    past = db.editor(water, "past", rev=1)

    assert (past.value("SELECT depth FROM nodes_view WHERE id = 1"), past.status().behind) == (1.5, 1)
    past.update()
    assert past.value("SELECT depth FROM nodes_view WHERE id = 1") == 9


def test_files_that_are_no_working_copy_are_named_as_such(office, tmp_path):
    (tmp_path / "text").write_text("hello " * 100)
    (tmp_path / "cut").write_bytes(office.path.read_bytes()[:9000])
    for name, table in (("other", "t"), ("legacy", "initial_revision")):
        with sqlite3.connect(tmp_path / name) as connection:
            connection.execute(f"CREATE TABLE {table} (a)")
    office.edit("UPDATE versioning_copy SET format = 99")

    causes = {
        "text": "not a Geostrata",
        "cut": "damaged",
        "other": "not a Geostrata",
        "legacy": "Commit it there first",
        "office.sqlite": "newer",
    }
    for name, cause in causes.items():
        with pytest.raises(FormatError, match=cause):
            WorkingCopy(tmp_path / name).status()
    with pytest.raises(NotFoundError):
        WorkingCopy(tmp_path / "absent").status()
    assert not (tmp_path / "absent").exists()
