"""Field packages: packing, and bringing edits back three-way."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import pygeodiff
import pytest

from geostrata import (
    Area,
    ConflictKind,
    ConflictsError,
    Counts,
    DeliveryError,
    FormatError,
    ManyDeletionsError,
    NotFoundError,
    Side,
)
from support.fixtures import both_ways
from support.outside import Crew, ogr2ogr

NODE = "INSERT INTO nodes (id, tag, geom) VALUES ({}, '{}', shape('POINT({} 7)'))"
PIPES = "SELECT n.tag, p.diameter FROM pipes_view p LEFT JOIN nodes_view n ON n.id = p.node ORDER BY 2"


def widen(crew, diameter, pipe=1):
    return crew.edit(f"UPDATE pipes SET diameter = {diameter} WHERE id = {pipe}")


def add_node_and_pipe(crew, tag, diameter, key=-5):
    return crew.edit(NODE.format(key, tag, diameter), f"INSERT INTO pipes (node, diameter) VALUES ({key}, {diameter})")


@pytest.fixture
def crew(office):
    return Crew.of(office)


def test_a_package_of_any_table_is_valid_and_comes_back_unchanged(db, awkward, tmp_path):
    copy = db.editor(awkward)
    crew = Crew.of(copy)

    subprocess.run([sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", crew.path], check=True)
    assert (
        crew.rows(
            "SELECT name FROM sqlite_master WHERE type = 'trigger' OR type = 'index' AND tbl_name NOT LIKE 'gpkg%'"
        )
        == []
    )
    assert copy.unpack(crew.folder).counts == Counts()
    (tmp_path / "repacked").mkdir()
    ogr2ogr(tmp_path / "repacked" / "data.gpkg", crew.path, "-unsetFid")
    assert (copy.unpack(tmp_path / "repacked").counts, copy.pending()) == (Counts(), [])


@both_ways
def test_crews_and_the_office_all_get_their_edits_in(office, field, crew):
    other = Crew.of(office, "other")
    field.push(
        "UPDATE pipes_view SET material = 'PE' WHERE id = 1", "INSERT INTO nodes_view (geom) VALUES (MakePoint(1, 1))"
    )
    office.edit("UPDATE pipes_view SET node = 3 WHERE id = 1").update()
    widen(crew, 150)

    done = office.unpack(add_node_and_pipe(crew, "A", 1))
    office.unpack(add_node_and_pipe(other, "B", 2))
    office.commit("Field work")

    assert (done.tables, done.conflicts) == ({"nodes": Counts(1), "pipes": Counts(1, 1)}, [])
    assert office.rows(PIPES) == [("A", 1), ("B", 2), ("N2", 80), ("N3", 150)]
    assert office.column("SELECT material FROM pipes_view ORDER BY diameter") == ["PVC", "PVC", "CI", "PE"]


@both_ways
@pytest.mark.parametrize("key", [-5, 4])
def test_a_package_that_comes_again_adds_only_what_is_new(office, field, crew, key):
    field.push("INSERT INTO nodes_view (geom) VALUES (MakePoint(1, 1))")
    office.update()
    widen(crew, 150)
    office.unpack(add_node_and_pipe(crew, "A", 1, key))
    assert office.unpack(crew.folder).counts == Counts()
    office.commit("Monday")
    assert office.unpack(crew.folder).counts == Counts()
    office.push("UPDATE pipes_view SET diameter = 151 WHERE id = 1")

    crew.edit("UPDATE nodes SET tag = 'AA' WHERE tag = 'A'", f"INSERT INTO pipes (node, diameter) VALUES ({key}, 2)")
    done = office.unpack(crew.edit("DELETE FROM pipes WHERE diameter = 1"))
    office.commit("Tuesday")

    assert (done.counts, done.conflicts) == (Counts(1, 1, 1), [])
    assert office.rows(PIPES) == [("AA", 2), ("N2", 80), ("N1", 151)]


def test_another_copy_does_not_add_the_same_features_again(office, field, crew):
    office.unpack(add_node_and_pipe(crew, "A", 1))
    office.commit("Field work")
    field.update()

    assert (field.unpack(crew.folder).counts, field.pending()) == (Counts(), [])


def test_what_was_discarded_can_be_brought_again(office, crew):
    widen(crew, 150)
    first = office.unpack(add_node_and_pipe(crew, "A", 1))
    office.discard()

    assert office.unpack(crew.folder) == first


def test_features_that_were_pending_when_packed_keep_their_children(office):
    office.edit("INSERT INTO nodes_view (id, tag, geom) VALUES (-9, 'P', MakePoint(1, 1))")
    crew = Crew.of(office)
    office.commit("Plan")

    office.unpack(crew.edit("UPDATE nodes SET depth = 3 WHERE id = -9", "UPDATE pipes SET node = -9 WHERE id = 1"))
    office.commit("Built")

    assert office.rows(PIPES) == [("N2", 80), ("P", 100)]
    assert office.row("SELECT id, depth FROM nodes_view WHERE tag = 'P'") == (4, 3)


@pytest.mark.parametrize("committed", [True, False])
@pytest.mark.parametrize("winner", [150, 160])
def test_a_real_clash_is_a_conflict(office, crew, committed, winner):
    office.edit("UPDATE pipes_view SET diameter = 160 WHERE id = 1")
    if committed:
        office.commit("Widen")
    crew.edit("UPDATE pipes SET material = 'PE' WHERE id = 1")

    (conflict,) = office.unpack(widen(crew, 150)).conflicts

    assert (conflict.fields, conflict.base["diameter"]) == (("diameter",), 100)
    assert (conflict.mine["diameter"], conflict.packages) == (
        (150, {Side.MINE: "crew"}) if committed else (160, {Side.THEIRS: "crew"})
    )
    with pytest.raises(ConflictsError):
        office.commit("Too soon")
    side = next(side for side in Side if conflict.state(side)["diameter"] == winner)
    office.resolve(side.other)
    assert office.undo_resolve()
    office.resolve(side)
    office.commit("Decided")
    assert office.row("SELECT diameter, material FROM pipes_view WHERE id = 1") == (winner, "PE")
    assert office.unpack(crew.folder).conflicts == []


def test_a_crews_value_outlasts_a_discard_of_its_rival(office, crew):
    office.edit("UPDATE pipes_view SET diameter = 160 WHERE id = 1").unpack(widen(crew, 150))
    office.discard()
    office.resolve("theirs")

    assert office.value("SELECT diameter FROM pipes_view WHERE id = 1") == 150


@both_ways
@pytest.mark.parametrize("committed", [True, False])
@pytest.mark.parametrize("deleter", ["crew", "office"])
@pytest.mark.parametrize("keep", [True, False])
def test_an_edit_against_a_deletion_is_a_conflict(office, crew, committed, deleter, keep):
    edits = ["DELETE FROM {} WHERE id = 1", "UPDATE {} SET diameter = 7 WHERE id = 1"][
        :: 1 if deleter == "crew" else -1
    ]
    office.edit(edits[1].format("pipes_view"))
    if committed:
        office.commit("First")

    (conflict,) = office.unpack(crew.edit(edits[0].format("pipes"))).conflicts
    office.resolve(next(side for side in Side if bool(conflict.state(side)) == keep))
    office.commit("Decided")

    assert conflict.kind is ConflictKind.EDITED_AND_DELETED
    assert office.column("SELECT diameter FROM pipes_view WHERE id = 1") == [7] * keep
    if deleter == "crew":
        assert office.value("SELECT count(*) FROM pipe_zones_view WHERE pipe = 1") == keep


def test_a_deletion_takes_along_only_the_children_that_the_crew_saw(office, crew):
    office.push("INSERT INTO pipe_zones_view (pipe, zone) VALUES (2, 'C')")

    (conflict,) = office.unpack(crew.edit("DELETE FROM pipes WHERE id = 2")).conflicts

    assert conflict.kind is ConflictKind.STILL_LINKED
    assert office.rows("SELECT pipe, zone FROM pipe_zones_view") == [(1, "A"), (2, "C")]


def test_two_crews_with_one_new_key_have_one_conflict_or_none(office, crew):
    other, insert = Crew.of(office, "other"), "INSERT INTO zones (code, label) VALUES ('X', 'Same'), ('Y', '{}')"
    office.unpack(crew.edit(insert.format("One")))

    (conflict,) = office.unpack(other.edit(insert.format("Two"))).conflicts
    office.resolve("mine")

    assert (conflict.kind, conflict.key) == (ConflictKind.SAME_KEY, "Y")
    assert office.rows("SELECT code, label FROM zones_view WHERE code > 'C'") == [("X", "Same"), ("Y", "Two")]


def test_a_second_copy_of_the_folder_undoes_nothing(office, crew):
    other = crew.copied("other")
    widen(crew, 150)
    office.unpack(add_node_and_pipe(crew, "A", 1))

    done = office.unpack(add_node_and_pipe(other, "B", 2))

    assert office.rows(PIPES) == [("A", 1), ("B", 2), ("N2", 80), ("N1", 150)]
    assert "second crew" in done.notes[0]


def test_an_older_state_that_never_came_and_a_later_copy_ask_before_they_undo(office, crew):
    widen(crew, 150)
    monday = crew.copied("monday")
    office.unpack(crew.edit("INSERT INTO pipes (diameter) VALUES (1)", "UPDATE pipes SET material = 'PE' WHERE id = 2"))
    office.commit("Tuesday")

    done = office.unpack(monday.edit("INSERT INTO pipes (diameter) VALUES (2)"))
    office.resolve("theirs")

    assert (len(done.conflicts), "older state" in done.notes[0]) == (2, True)
    assert office.rows("SELECT diameter, material FROM pipes_view") == [(150, "CI"), (80, "PE"), (1, "PVC"), (2, "PVC")]


def test_a_crew_can_take_an_edit_back(office, crew):
    office.unpack(widen(crew, 150))
    office.commit("Monday")

    assert office.unpack(widen(crew, 100)).conflicts == []
    assert office.value("SELECT diameter FROM pipes_view WHERE id = 1") == 100


def test_a_copy_that_has_come_does_not_stand_in_for_its_deleted_original(office, crew):
    copy = "INSERT INTO pipes (id, diameter, versioning_identity) SELECT 2, 7, versioning_identity FROM pipes"
    copy += " WHERE id = 2"
    office.unpack(crew.edit(copy))
    office.commit("Monday")

    office.unpack(crew.edit("DELETE FROM pipes WHERE fid = 2"))

    assert [(table, key) for table, key, _ in office.pending()] == [
        ("pipe_zones", "2,A"),
        ("pipe_zones", "2,B"),
        ("pipes", "2"),
    ]


def test_another_feature_with_a_freed_number_inherits_nothing(office, crew):
    done = office.unpack(crew.edit("DELETE FROM pipes WHERE id = 2", "INSERT INTO pipes (id, diameter) VALUES (2, 7)"))

    assert (done.counts, office.column("SELECT pipe FROM pipe_zones_view")) == (Counts(1, 0, 1), [1])


def test_a_merged_feature_keeps_the_children_of_its_key_whatever_values_it_takes(office, crew):
    crew.edit(
        "DELETE FROM pipes WHERE id = 1",
        """INSERT INTO pipes (id, diameter, versioning_identity, geom)
           VALUES (1, 7, 'from the merge dialog', shape('LINESTRING(0 0, 30 0, 60 5)'))""",
    )

    assert office.unpack(crew.folder).counts == Counts(0, 1)
    assert office.column("SELECT pipe FROM pipe_zones_view ORDER BY 1") == [1, 2, 2]
    office.commit("Merge")
    assert office.unpack(crew.folder).counts == Counts()


def test_a_folder_that_is_no_package_is_named(office, crew):
    with pytest.raises(NotFoundError, match="Choose the package's own folder"):
        office.unpack(crew.folder.parent)


def test_an_added_feature_is_found_again_under_another_fid(office, crew):
    office.unpack(crew.edit(NODE.format("NULL", "A", 1)))
    office.commit("Monday")

    assert office.unpack(crew.edit("UPDATE nodes SET fid = 77, depth = 3 WHERE tag = 'A'")).counts == Counts(0, 1)


def test_a_link_to_a_key_that_two_new_features_have_is_not_guessed(office, crew):
    add_node_and_pipe(crew, "A", 1, 4)

    with pytest.raises(DeliveryError, match="pipes, row 4: node names two features of nodes"):
        office.unpack(add_node_and_pipe(crew, "B", 2, 4))


def test_empty_keys_and_links_are_no_doubt_and_only_a_bare_row_takes_defaults(office, crew):
    crew.edit(NODE.format("NULL", "A", 1), NODE.format("NULL", "B", 2))

    office.unpack(crew.edit("INSERT INTO pipes (diameter, versioning_identity) VALUES (1, NULL), (2, 'from a form')"))

    assert office.column("SELECT material FROM pipes_view WHERE id < 0 ORDER BY diameter") == ["PVC", None]
    assert crew.rows("SELECT name FROM pragma_table_info('pipes') WHERE dflt_value IS NOT NULL") == []


def test_times_are_on_the_local_clock_both_ways(db, in_paris):
    definitions = "CREATE TABLE t (id int PRIMARY KEY, seen timestamptz);"
    copy = db.editor(db.historized(definitions + "INSERT INTO t VALUES (1, '2030-07-15 08:00:00.9+00')"))
    crew = Crew.of(copy)
    assert crew.rows("SELECT seen FROM t") == [("2030-07-15T10:00:00",)]

    assert copy.unpack(crew.edit("UPDATE t SET seen = '2030-07-15T14:11:00'")).conflicts == []
    assert copy.value("SELECT seen FROM t_view") == "2030-07-15 12:11:00+00"


INSPECTIONS = """CREATE TABLE hydrants (id int PRIMARY KEY); INSERT INTO hydrants VALUES (1), (2);
                 CREATE TABLE visits (id serial PRIMARY KEY, hydrant int REFERENCES hydrants, note text, day date)"""


def test_a_child_that_a_merge_has_renumbered_is_known_by_its_parent(db):
    copy = db.editor(db.historized(INSPECTIONS))
    crew = Crew.of(copy)
    copy.unpack(crew.edit("INSERT INTO visits (hydrant, note) VALUES (1, 'ok')"))
    copy.edit("UPDATE visits_view SET day = '2030-01-01'").commit("Monday")

    crew.edit("UPDATE visits SET fid = 2, note = 'leak'", "INSERT INTO visits (fid, hydrant, note) VALUES (1, 2, 'ok')")
    copy.unpack(crew.folder)

    assert copy.rows("SELECT hydrant, note, day FROM visits_view") == [(1, "leak", "2030-01-01"), (2, "ok", None)]


def test_a_corrected_child_from_a_new_folder_is_asked_about_and_not_doubled(db):
    copy = db.editor(db.historized(INSPECTIONS))
    crew = Crew.of(copy)
    copy.unpack(crew.edit("INSERT INTO visits (hydrant, note) VALUES (1, 'draft')"))
    copy.commit("Monday")

    (conflict,) = copy.unpack(crew.copied("tuesday").edit("UPDATE visits SET note = 'final'")).conflicts

    assert (conflict.fields, copy.column("SELECT note FROM visits_view")) == (("note",), ["final"])


def test_a_lengthened_line_from_a_new_folder_is_the_same_feature(office, crew):
    office.unpack(crew.edit("INSERT INTO pipes (diameter, geom) VALUES (1, shape('LINESTRING(0 5, 1 5)'))"))
    edit = "UPDATE pipes SET diameter = 2, geom = shape('LINESTRING(0 5, 1 5, 2 5)') WHERE diameter = 1"

    assert office.unpack(crew.copied("tuesday").edit(edit)).counts == Counts(0, 1)


def test_an_earlier_state_of_the_package_undoes_nothing(office, crew):
    office.unpack(widen(crew, 150))
    monday = crew.copied("monday")
    office.unpack(widen(crew, 7, pipe=2))

    assert "later state" in office.unpack(monday.folder).notes[0]
    assert office.rows(PIPES) == [("N2", 7), ("N1", 150)]


@pytest.mark.parametrize("before", [[], ["a"], ["b"], ["a", "b"]])
def test_two_copies_that_geodiff_has_merged_come_back_right(office, crew, tmp_path, before):
    a, b = crew.copied("a"), crew.copied("b")
    widen(a, 150)
    add_node_and_pipe(a, "A", 1, -5)
    add_node_and_pipe(b, "B", 2, -6)
    b.edit("UPDATE pipes SET material = 'PE' WHERE id = 1", "DELETE FROM nodes WHERE id = 3")
    for name in before:
        office.unpack(tmp_path / name)
    pygeodiff.GeoDiff().rebase(str(crew.path), str(a.path), str(b.path), str(tmp_path / "conflicts.json"))

    assert office.unpack(b.folder).conflicts == []
    office.commit("Both")

    assert office.rows(PIPES) == [("A", 1), ("B", 2), ("N2", 80), ("N1", 150)]
    assert sorted(office.column("SELECT tag FROM nodes_view")) == ["A", "B", "N1", "N2"]
    assert office.value("SELECT material FROM pipes_view WHERE id = 1") == "PE"


def test_an_area_brings_what_belongs_to_it_and_deletes_nothing_else(office):
    crew = Crew.of(office, area=Area.box(90, 20, 110, 30))

    counts = [crew.rows(f"SELECT count(*) FROM {t}")[0][0] for t in ("pipes", "nodes", "pipe_zones", "zones")]
    assert counts == [1, 1, 2, 3]
    assert office.unpack(widen(crew, 7, pipe=2)).counts == Counts(0, 1)


@pytest.mark.parametrize(
    ("damage", "error", "words"),
    [
        ("DELETE FROM pipe_zones", ManyDeletionsError, "3 of the 3 features of pipe_zones"),
        ("ALTER TABLE pipes DROP COLUMN material", DeliveryError, "pipes lacks material"),
        ("DROP TABLE zones", DeliveryError, "lacks the layer zones"),
        ("DROP TABLE versioning_packed", FormatError, "Import it as a delivery"),
        ("UPDATE pipes SET diameter = -1 WHERE id = 2", DeliveryError, "pipes, row 2: .* breaks the rule"),
        ("UPDATE nodes SET geom = NULL WHERE id = 2", DeliveryError, "nodes, row 2: .* needs a value"),
        ("UPDATE versioning_package SET about = json_set(about, '$.repository', 'x')", DeliveryError, "another repo"),
    ],
)
def test_a_package_that_is_not_right_is_stopped_with_the_reason(office, crew, damage, error, words):
    widen(crew, 150)

    with pytest.raises(error, match=words):
        office.unpack(crew.edit(damage))
    assert office.pending() == []
    if error is ManyDeletionsError:
        assert office.unpack(crew.folder, allow_deletions=True).counts == Counts(0, 1, 3)


def test_edits_in_a_side_file_are_read_and_its_loss_is_named(office, crew):
    with closing(sqlite3.connect(crew.path, isolation_level=None)) as app:
        app.executescript("PRAGMA journal_mode = WAL; UPDATE pipes SET diameter = 7 WHERE id = 1")
        whole, bare = crew.copied("whole"), crew.copied("bare")
    (bare.folder / "data.gpkg-wal").unlink()

    assert "without data.gpkg-wal" in office.unpack(bare.folder).notes[0]
    done = office.unpack(whole.folder)
    assert (done.counts, done.notes, done.files) == (Counts(0, 1), (), [])


def test_photos_are_copied_without_overwriting_and_nothing_is_left_silently(office, crew, tmp_path):
    for folder, content in ((tmp_path, "ours"), (crew.folder, "theirs")):
        (folder / "DCIM").mkdir()
        (folder / "DCIM" / "1.jpg").write_text(content)
    (crew.folder / "sketch.pdf").write_text("loose")
    crew.edit(
        "UPDATE zones SET label = 'DCIM/' || fid || '.jpg' WHERE fid < 3", "ALTER TABLE zones ADD COLUMN mood TEXT"
    )

    done = office.unpack(crew.folder)

    assert {file.relative_to(tmp_path).as_posix(): file.read_text() for file in done.files} == {
        "DCIM/1_2.jpg": "theirs",
        "sketch.pdf": "loose",
    }
    assert office.column("SELECT label FROM zones_view") == ["DCIM/1_2.jpg", "DCIM/2.jpg", "Marsh"]
    assert ("mood" in done.notes[0], "DCIM/2.jpg" in done.notes[1]) == (True, True)
    (crew.folder / "sketch.pdf").write_text("drawn again")
    assert "sketch.pdf is saved as sketch_2.pdf" in office.unpack(crew.folder).notes[1]
    assert (office.unpack(crew.folder).files, (tmp_path / "DCIM" / "1.jpg").read_text()) == ([], "ours")


def test_what_the_file_cannot_hold_stays_and_a_second_geometry_has_a_layer(db):
    repository = db.historized(
        """CREATE TABLE t (uid uuid PRIMARY KEY DEFAULT gen_random_uuid(), fid int, seen timestamptz, details jsonb,
                           geom geometry(CompoundCurve, 2154), label geometry(Point, 2154));
           INSERT INTO t VALUES (DEFAULT, 1, '2030-01-01 08:00:00.123456+00', '{"a": 1}',
                                 'COMPOUNDCURVE(CIRCULARSTRING(0 0, 1 1, 2 0))', NULL)""",
        live=True,
    )
    copy = db.editor(repository)
    crew = Crew.of(copy)
    crew.edit("""UPDATE t SET fid = 2, details = '{"a":1}'""", "UPDATE t_label SET label = shape('POINT(1 2)')")
    crew.edit("INSERT INTO t (uid, fid, versioning_identity) SELECT uid, 3, versioning_identity FROM t")
    repository.rename_column("t", "fid", "number")
    copy.update()

    copy.unpack(crew.folder)

    assert copy.changes()[0].changed == ("number", "label")
    copy.commit("Field work")
    assert db.run("SELECT number, seen::text, ST_HasArc(geom) FROM s.t ORDER BY 1")[0][::2] == (2, True)
    assert db.value("SELECT count(DISTINCT uid) FROM s.t") == 2


@pytest.mark.parametrize("committed", [True, False])
def test_a_child_that_comes_before_its_parent_is_named_and_then_follows_it(office, crew, committed):
    office.push("INSERT INTO nodes_view (id, tag, geom) VALUES (50, 'office', MakePoint(9, 9, 2154))")

    early = office.unpack(crew.edit("INSERT INTO pipes (node, diameter) VALUES (50, 777)"))
    assert "linked to nodes 50, which the package lacks" in " ".join(early.notes)
    if committed:
        office.commit("First day")
    late = office.unpack(crew.edit(NODE.format(50, "crew", 1)))
    office.commit("Second day")

    assert (late.conflicts, late.notes) == ([], ())
    assert office.rows(PIPES)[-1] == ("crew", 777)
    assert office.unpack(crew.folder).counts == Counts()


TAPS = """CREATE TABLE taps (id serial PRIMARY KEY, name text, state text DEFAULT 'new', geom geometry(Point, 2154));
          INSERT INTO taps (name) VALUES ('old')"""


@pytest.fixture
def tap(db):
    """A copy that has committed a tap which a crew added without its project, and that crew."""
    copy = db.editor(db.historized(TAPS))
    crew = Crew.of(copy)
    crew.edit("UPDATE taps SET name = 'kept'", "INSERT INTO taps (name, geom) VALUES ('a', shape('POINT(1 1)'))")
    copy.unpack(crew.folder)
    copy.commit("Monday")
    return copy, crew


def test_a_row_that_was_edited_all_over_is_asked_about_and_keeps_the_offices_edit(tap):
    copy, crew = tap
    copy.push("UPDATE taps_view SET state = 'checked' WHERE id = 2")

    (conflict,) = copy.unpack(
        crew.edit("UPDATE taps SET name = 'b', geom = shape('POINT(9 9)') WHERE fid = 2")
    ).conflicts
    copy.resolve("mine")

    assert "no longer has this feature as it brought it" in conflict.problem
    assert copy.rows("SELECT id, name, state, X(geom) FROM taps_view WHERE id <> 1") == [(2, "b", "checked", 9)]


@pytest.mark.parametrize("edit", ["DELETE FROM taps WHERE fid = 2", "UPDATE taps SET state = 'dry' WHERE fid = 2"])
@pytest.mark.parametrize(("state", "conflicts"), [("new", 0), ("checked", 1)])
def test_the_offices_edit_of_a_field_that_took_its_default_is_not_overrun(tap, edit, state, conflicts):
    copy, crew = tap
    copy.edit(f"UPDATE taps_view SET state = '{state}' WHERE id = 2").commit("Tuesday")

    assert len(copy.unpack(crew.edit(edit)).conflicts) == conflicts


def test_a_link_to_a_key_that_nobody_has_says_so(office, crew):
    (conflict,) = office.unpack(crew.edit("INSERT INTO pipes (node, diameter) VALUES (99, 7)")).conflicts

    assert conflict.problem == "It links to nodes 99, which is not there."


def test_a_link_beyond_a_partial_copy_is_named(db, water):
    copy = db.editor(water, area=Area.box(90, 20, 110, 30))

    done = copy.unpack(Crew.of(copy).edit("INSERT INTO pipes (node, diameter) VALUES (1, 7)"))

    assert "linked to nodes 1, which the package lacks" in " ".join(done.notes)
