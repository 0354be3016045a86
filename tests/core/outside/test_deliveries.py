"""Importing a delivery: matching, what becomes an edit, and refusals."""

import sys

import pytest

from geostrata import Area, CancelledError, Counts, DeliveryError, GeostrataError, InvalidInputError, Progress
from geostrata.plugin.core.formats import sheets
from support.fixtures import both_ways
from support.outside import exported


@pytest.fixture
def csv(tmp_path):
    def write(*lines):
        (tmp_path / "delivery.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "delivery.csv"

    return write


def refused(copy, *arguments, **options):
    before = copy.pending()
    with pytest.raises(DeliveryError) as error:
        copy.import_delivery(*arguments, **options)
    assert copy.pending() == before
    return error.value


@both_ways
def test_only_differences_become_edits_and_a_second_import_has_none(db, office, water, csv):
    file = csv("id,diameter,remark", "1,100,same", "2,90,wider", "9,50,new")

    done = office.import_delivery("pipes", file)

    assert (done.counts, done.unchanged, done.ignored) == (Counts(1, 1, 0), 1, ["remark"])
    assert done.kept == ["node", "material", "geom"]
    assert [change.changed for change in office.changes() if change.key == "2"] == [("diameter",)]
    assert office.import_delivery("pipes", file).counts == Counts()
    office.commit("Delivery")
    assert office.import_delivery("pipes", file).counts == Counts()
    assert office.rows("SELECT id, material, diameter FROM pipes_view") == [
        (1, "CI", 100),
        (2, "CI", 90),
        (9, "PVC", 50),
    ]
    assert office.value("SELECT count(*) FROM pipe_zones_view WHERE pipe = 2") == 2


def test_a_dry_run_says_the_same_and_changes_nothing(office, csv):
    file = csv("id,diameter", "1,5")

    preview = office.import_delivery("pipes", file, replace=True, dry_run=True)

    assert office.pending() == []
    assert preview == office.import_delivery("pipes", file, replace=True)
    assert (preview.counts, preview.notes) == (
        Counts(0, 1, 1),
        ("Links also change or delete features of pipe_zones (2).",),
    )
    assert office.commit("Replace").revision.counts == Counts(0, 1, 3)


def test_with_a_chosen_key_the_files_own_numbers_are_ignored(office, csv):
    done = office.import_delivery("nodes", csv("ID,Tag,depth,x,y", "7,N1,9,0,0", "1,N9,,5,5"), key=["tag"])
    office.commit("Delivery")

    assert (done.ignored, done.mapping["x"]) == (["ID"], "geom.x")
    assert office.rows("SELECT id, tag, depth FROM nodes_view WHERE tag IN ('N1', 'N9')") == [
        (1, "N1", 9),
        (4, "N9", None),
    ]


def test_rows_without_a_key_are_added_once(office, csv):
    file = csv("id,tag,wkt", ",N8,POINT(0 0)", ",N9,POINT(9 9)")

    assert office.import_delivery("nodes", file).counts == Counts(2)
    office.commit("Delivery")
    assert office.import_delivery("nodes", file).counts == Counts()


def test_without_a_key_features_are_matched_by_shape(db, csv):
    repository = db.historized(
        """CREATE TABLE signs (text text, geom geometry(MultiPolygon, 2154));
           INSERT INTO signs SELECT t, ST_Multi(ST_MakeEnvelope(x, 0, x + 1, 1, 2154))
           FROM (VALUES ('a', 0), ('b', 0), ('c', 5), ('d', 9)) v (t, x)"""
    )
    copy, ring = db.editor(repository), '"POLYGON((1 1,0 1,0 0,1 0,1 1))"'
    file = csv("text,WKT", f"x,{ring}", f"a,{ring}", 'c,"POLYGON((5 0,6 0,6 1,5 1,5 0))"', "none,")

    assert copy.import_delivery("signs", file, replace=True).counts == Counts(1, 1, 1)
    assert copy.column("SELECT text FROM signs_view") == ["a", "x", "c", "none"]
    assert copy.import_delivery("signs", file, replace=True).counts == Counts()
    assert "Several features or rows have this shape" in str(refused(copy, "signs", csv("text,WKT", f"y,{ring}")))


def test_all_bad_rows_are_listed_by_their_lines(office, csv):
    file = csv(
        "Pipes of May",
        "",
        "id;node;diameter;material",
        "1;1;wide;CI",
        "2;2;-4;CI",
        "2;2;81;CI",
        "5;77;80;CI",
        "6;1;80;far too long",
        "7;1",
        "8;1;80;fine",
    )

    error = refused(office, "pipes", file, replace=True)

    assert [row.row for row in error.rows] == [4, 5, 6, 7, 8, 9]
    for row, words in zip(
        error.rows, ["no number", "rule", "repeats the id 2 of row 5", "node is 77", "8 char", "2 cells"]
    ):
        assert words in row.problem
    assert error.mapping["node"] == "node"


def test_unique_values_can_change_hands_but_not_be_shared(office, csv):
    assert "row 2 has N7 too" in str(refused(office, "nodes", csv("id,tag", "1,N7", "2,N7")))
    assert office.import_delivery("nodes", csv("id,tag", "1,N2", "2,N1")).counts == Counts(0, 2)
    assert office.commit("Swap")


def test_what_cannot_be_matched_or_deleted_is_refused(office, csv):
    assert "pipes 2 links to it" in str(refused(office, "nodes", csv("id,tag", "1,N1"), replace=True))
    assert "Several features have the material CI" in str(
        refused(office, "pipes", csv("material", "CI"), key="material")
    )
    assert "no field for the key tag" in str(refused(office, "nodes", csv("id,depth", "1,2"), key=["tag"]))
    assert "Choose a key" in str(refused(office, "nodes", csv("depth", "2")))
    assert "would delete every feature" in str(refused(office, "pipes", csv("id,diameter"), replace=True))
    assert office.import_delivery("pipes", csv("id,diameter")).counts == Counts()
    assert "cannot be read" in str(refused(office, "nodes", csv("id,x,y", "1,NaN,2")))
    with pytest.raises(InvalidInputError, match="from row 3 on"):
        office.import_delivery("nodes", csv("id;tag", "1;a", '2;"b'))
    assert "could each be tag" in str(refused(office, "nodes", csv("id,Tag,TAG", "1,a,b")))


def test_the_user_can_map_and_ignore_fields(office, csv):
    columns = {"nr": "id", "dn": "diameter", "material": None}

    office.import_delivery("pipes", csv("Nr,DN,material", "1,7,Gold"), columns=columns)

    assert office.row("SELECT diameter, material FROM pipes_view WHERE id = 1") == (7, "CI")


def test_a_changed_key_takes_its_children_along_and_pending_edits_are_named(office, csv):
    office.edit("UPDATE zones_view SET code = 'Q' WHERE code = 'A'")

    done = office.import_delivery("zones", csv("code,label", "H,Harbour"), key=["label"])

    assert office.column("SELECT zone FROM pipe_zones_view ORDER BY versioning_fid") == ["H", "H", "B"]
    assert "replaces your pending edits of zones Q" in done.notes[0]


def test_links_in_the_files_own_numbering_are_not_taken_for_the_tables(db, csv):
    definitions = "CREATE TABLE t (id serial PRIMARY KEY, code text, parent int REFERENCES t);"
    copy = db.editor(db.historized(definitions + "INSERT INTO t VALUES (1, 'A'), (2, 'B')"))

    assert "parent may mean" in str(refused(copy, "t", csv("id,code,parent", "1,B,", "2,A,1"), key=["code"]))
    assert copy.import_delivery("t", csv("id,code,parent", "1,A,", "2,B,1"), key=["code"]).counts == Counts(0, 1)


def test_names_that_were_cut_alike_are_told_apart_by_their_values(db):
    definitions = "CREATE TABLE t (id int PRIMARY KEY, inspection_result text, inspection_remark text, geom geometry);"
    copy = db.editor(db.historized(definitions + "INSERT INTO t VALUES (1, 'ok', 'rusty', 'POINT(0 0)')", live=True))
    file = exported(db, "t.shp", "SELECT id + 0 AS id, inspection_remark, inspection_result, geom FROM s.t")

    done = copy.import_delivery("t", file)

    assert (done.counts, done.mapping["inspection"]) == (Counts(), "inspection_remark")


def test_a_subtypes_layer_takes_a_delivery_whole(db, csv):
    repository = db.historized(
        """CREATE TABLE asset (id serial PRIMARY KEY, child_name text, name text, geom geometry(Point, 2154));
           CREATE TABLE valve (id int PRIMARY KEY REFERENCES asset, turns int);
           INSERT INTO asset VALUES (DEFAULT, 'valve', 'a', 'POINT(0 0)'), (DEFAULT, 'valve', 'b', 'POINT(1 1)');
           INSERT INTO valve VALUES (1, 1), (2, 2)"""
    )
    copy = db.editor(repository)

    done = copy.import_delivery("valve", csv("name,turns,x,y", "a,7,0,1", "c,3,2,2"), key=["name"], replace=True)
    copy.commit("Valves")

    assert done.counts == Counts(1, 1, 1)
    assert copy.rows("SELECT id, name, turns, Y(geom) FROM valve_view") == [(1, "a", 7, 1), (3, "c", 3, 2)]
    assert copy.column("SELECT child_name FROM asset_view") == ["valve", "valve"]


CURVE = "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,5 {},10 0),(10 0,5 -5,0 0)))"


@both_ways
@pytest.mark.parametrize(
    ("declared", "old", "new"),
    [
        ("CurvePolygon", CURVE.format(5), CURVE.format(4)),
        ("Geometry", "CIRCULARSTRING(0 0,2 0,0 0)", "CIRCULARSTRING(0 0,3 0,0 0)"),
        ("MultiSurface", "MULTISURFACE(((0 0,1 0,1 1,0 0)))", f"MULTISURFACE({CURVE.format(3)})"),
        ("GeometryZ", "POINT Z (1 2 3)", "TIN Z (((0 0 0,1 0 0,0 1 1,0 0 0)))"),
        ("PolyhedralSurfaceZ", *(f"POLYHEDRALSURFACE Z (((0 0 0,1 0 0,0 1 {z},0 0 0)))" for z in (1, 2))),
    ],
)
def test_curves_and_solids_are_committed_exactly(db, live, declared, old, new):
    repository = db.historized(
        f"""CREATE TABLE t (id int PRIMARY KEY, geom geometry({declared}, 2154));
            INSERT INTO t VALUES (1, '{old}'), (2, '{old}')""",
        live=live,
    )
    copy = db.editor(repository)
    rows = (
        f"SELECT id, ST_GeomFromText(wkt, 2154) geom FROM (VALUES (1, '{old}'), (2, '{new}'), (3, '{new}')) v (id, wkt)"
    )
    file = exported(db, "curves.gpkg", rows)

    assert copy.import_delivery("t", file).counts == Counts(1, 1)
    assert (copy.import_delivery("t", file).counts, copy.status(offline=True).warnings) == (Counts(), ())
    copy.commit("Curves")

    assert db.column("SELECT ST_AsText(geom) FROM s_trunk_rev_head.t ORDER BY id") == [old, new, new]
    assert copy.import_delivery("t", file).counts == Counts()
    if declared == "CurvePolygon":
        assert copy.import_delivery("t", exported(db, "t.shp", rows)).counts == Counts()


def test_a_delivered_curve_that_is_deleted_again_leaves_nothing_to_commit(db, csv):
    copy = db.editor(db.historized("CREATE TABLE t (id int PRIMARY KEY, geom geometry(CurvePolygon))"))
    copy.import_delivery("t", csv("id;wkt", f"1;{CURVE.format(5)}"))

    assert copy.edit("DELETE FROM t_view").commit("Nothing") is None


def test_a_flat_file_keeps_the_heights_of_vertices_that_stay(db, csv):
    definitions = "CREATE TABLE t (id int PRIMARY KEY, geom geometry(LineStringZ, 2154));"
    copy = db.editor(
        db.historized(definitions + "INSERT INTO t SELECT n, 'LINESTRING(0 0 7, 1 1 8)' FROM generate_series(1, 2) n")
    )

    done = copy.import_delivery("t", csv("id;wkt", "1;LINESTRING(0 0, 1 1)", "2;LINESTRING(0 0, 2 2)"))

    assert [change.new["geom"].wkt for change in copy.changes()] == ["LINESTRING Z (0 0 7, 2 2 0)"]
    assert "New vertices get 0" in done.notes[0]


@pytest.fixture
def taps(db):
    definitions = """CREATE TABLE taps (id serial PRIMARY KEY, code text UNIQUE, geom geometry(PointZ, 2154));
        INSERT INTO taps (code, geom) VALUES ('a', 'POINT(700000 6600000 7)'), ('b', 'POINT(700010 6600000 8)')"""
    return db.editor(db.historized(definitions))


def test_a_flat_file_that_moves_a_point_keeps_its_height(taps, csv):
    done = taps.import_delivery("taps", csv("id,x,y", "1,700001,6600000"))

    assert ([change.new["geom"].wkt for change in taps.changes()], done.notes) == (["POINT Z (700001 6600000 7)"], ())


@pytest.mark.parametrize("place", ["0,0", "6600000,700010", "700010,660000"])
def test_one_row_that_lies_astray_is_named(taps, csv, place):
    file = csv("id,x,y", "1,700000,6600000", f"2,{place}", "3,700020,6600000", "4,900000,6300000")

    assert [(row.row, "is far from" in row.problem) for row in refused(taps, "taps", file).rows] == [(3, True)]
    assert taps.import_delivery("taps", file, srid=2154).notes[-1].endswith("features can be: 3.")


def test_features_that_lose_their_shapes_are_named(taps, csv):
    done = taps.import_delivery("taps", csv("id,x,y", "1,700000,6600000", "2,,", "3,,"))

    assert done.notes == ("These rows have no shape, so their features lose theirs: 3.",)


def test_matching_by_shape_names_the_key_that_would_keep_a_moved_feature(taps, csv):
    file = csv("code,x,y,z", "a,700000,6600000,7", "b,700011,6600000,8", "c,700020,6600000,9")

    assert "match by code" in str(refused(taps, "taps", file)).splitlines()[0]
    (note,) = taps.import_delivery("taps", file, replace=True, dry_run=True).notes
    assert note.startswith("1 new row has the code of a feature with another shape")
    assert taps.import_delivery("taps", file, key=["code"]).notes == ()


def test_the_size_limit_a_cancel_and_a_missing_gdal_are_named(office, csv, monkeypatch):
    file = csv("id,diameter", "1,1", "2,2")
    progress = Progress(lambda step, _: step.startswith("Saving") and progress.cancel())
    with pytest.raises(CancelledError):
        office.import_delivery("pipes", file, progress=progress)
    monkeypatch.setattr(sheets, "MOST_ROWS", 1)
    with pytest.raises(InvalidInputError, match="more than 1 rows"):
        office.import_delivery("pipes", file)
    monkeypatch.setitem(sys.modules, "osgeo.gdal", None)
    with pytest.raises(GeostrataError, match="python3-gdal"):
        office.import_delivery("pipes", file)
    assert office.pending() == []


@pytest.mark.parametrize("part", [{"area": Area.box(-1, -1, 1, 1)}, {"where": {"taps": "name = 'a'"}}])
def test_a_whole_delivery_does_not_double_what_a_partial_copy_lacks(db, csv, part):
    repository = db.historized(
        """CREATE TABLE taps (id serial PRIMARY KEY, name text, geom geometry(Point, 2154));
           INSERT INTO taps (name, geom) VALUES ('a', 'POINT(0 0)'), ('b', 'POINT(50 0)')"""
    )
    copy = db.editor(repository, **part)

    assert "whether 1 row is new" in str(refused(copy, "taps", csv("name,x,y", "a,0,0", "b,50,0")))
    assert copy.import_delivery("taps", csv("name,x,y", "A,0,0")).counts == Counts(updated=1)
    assert copy.import_delivery("taps", csv("name,x,y", "c,70,0"), add_unseen=True).counts == Counts(inserted=1)
    if "area" in part:
        assert copy.import_delivery("taps", csv("name,x,y", "d,1,0")).counts == Counts(inserted=1)
