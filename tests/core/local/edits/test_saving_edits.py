"""`WorkingCopy.save`: the edits of several layers, in whatever order their links and rules need."""

import struct

import pytest

from geostrata import LayerEdits, RefusedEditError


def point(x, y):
    return struct.pack("<BIdd", 1, 1, x, y)


def fid(copy, table, condition):
    return copy.value(f"SELECT versioning_fid FROM {table}_view WHERE {condition}")


def test_new_features_get_their_ids_and_the_defaults_of_what_they_leave_out(office):
    (ids,) = office.save([LayerEdits("pipes", added={-1: {"diameter": 1}, -2: {"diameter": 2, "material": None}})])

    assert [office.feature("pipes", ids[given]).values["material"] for given in (-1, -2)] == ["PVC", None]


def test_a_unique_value_can_pass_from_a_deleted_feature(office):
    edits = LayerEdits("nodes", {fid(office, "nodes", "id = 1"): {"tag": "N3"}}, [fid(office, "nodes", "id = 3")])

    office.save([edits])

    assert office.column("SELECT tag FROM nodes_view ORDER BY id") == ["N3", "N2"]


def test_a_feature_that_comes_back_reports_its_old_id(office):
    old = fid(office, "nodes", "id = 3")
    office.edit("DELETE FROM nodes_view WHERE id = 3")

    assert office.save([LayerEdits("nodes", added={-1: {"id": 3, "geom": point(1, 1)}})]) == [{-1: old}]


def test_a_refusal_names_its_edit_and_writes_nothing(office):
    pipe = fid(office, "pipes", "id = 2")
    edits = [LayerEdits("pipes", {pipe: {"diameter": -1}}), LayerEdits("nodes", added={-1: {"geom": point(1, 1)}})]

    with pytest.raises(RefusedEditError, match="pipes_diameter_check") as refusal:
        office.save(edits)

    assert (refusal.value.layer, refusal.value.fid, office.pending()) == (0, pipe, [])


def test_a_shape_that_spatialite_cannot_read_is_refused_and_not_emptied(office):
    with pytest.raises(RefusedEditError, match="geom must be"):
        office.save([LayerEdits("pipes", {fid(office, "pipes", "id = 2"): {"geom": b"\x01\x02"}})])


def test_a_cascade_does_not_take_an_edited_feature_along_unnoticed(db):
    tree = "CREATE TABLE t (id int PRIMARY KEY, up int REFERENCES t ON DELETE CASCADE, x int)"
    copy = db.editor(db.historized(f"{tree}; INSERT INTO t VALUES (1, NULL), (2, 1)"))

    with pytest.raises(RefusedEditError, match="An edited feature is deleted"):
        copy.save([LayerEdits("t", {fid(copy, "t", "id = 2"): {"x": 5}}, [fid(copy, "t", "id = 1")])])

    assert copy.pending() == []


def test_a_subtype_is_written_through_all_its_tables(db, town):
    copy = db.editor(town)
    new = {"id": 2, "diameter": 50, "installed": "31/12/2030", "geom": point(9, 9), "child_name": "copied"}

    (ids,) = copy.save([LayerEdits("valve", {fid(copy, "valve", "id = 2"): {"diameter": 90}}, added={-1: new})])

    assert copy.feature("valve", ids[-1]).values["installed"] == "2030-12-31"
    assert [(table, action) for table, _, action in copy.pending()] == [
        ("relief_valve", "modified"),
        ("valve", "added"),
    ]
