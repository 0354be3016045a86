"""Exports, as GDAL validates and reads them."""

import sqlite3
from contextlib import closing

import pytest
from osgeo import ogr
from osgeo_utils.samples import validate_gpkg

FACE = "((0 0 1,1 0 1,0 1 2,0 0 1))"


def faults(path):
    checker = validate_gpkg.GPKGChecker(str(path), abort_at_first_error=False)
    checker.check()
    return [text for _, text in checker.errors]


def shapes(path):
    source = ogr.Open(str(path))
    return {layer.GetName(): [feature.geometry().ExportToIsoWkt() for feature in layer] for layer in source}


@pytest.mark.parametrize("generic", [True, False])
def test_curves_and_surfaces_make_a_valid_geopackage(db, tmp_path, generic):
    arc, ring = "CIRCULARSTRING Z (0 0 1,1 1 1,2 0 1)", "CIRCULARSTRING Z (0 0 1,2 0 1,0 0 1)"
    curves = [arc, f"COMPOUNDCURVE Z ({arc})", f"MULTICURVE Z ({arc})", f"CURVEPOLYGON Z ({ring})"]
    curves += [f"MULTISURFACE Z (CURVEPOLYGON Z ({ring}))"]
    cases = {
        **{curve: curve for curve in curves},
        f"TIN Z ({FACE})": f"MULTIPOLYGON Z ({FACE})",
        f"POLYHEDRALSURFACE Z ({FACE})": f"MULTIPOLYGON Z ({FACE})",
        f"TRIANGLE Z {FACE}": f"POLYGON Z {FACE}",
        f"GEOMETRYCOLLECTION Z ({arc},TRIANGLE Z {FACE})": f"GEOMETRYCOLLECTION Z ({arc},POLYGON Z {FACE})",
    }
    repository = db.historized(
        "".join(
            f"""CREATE TABLE t{n} (id int PRIMARY KEY, g geometry({"Geometry" if generic else wkt.split()[0]}Z, 2056));
                INSERT INTO t{n} VALUES (1, 'SRID=2056;{wkt}');"""
            for n, wkt in enumerate(cases)
        )
    )

    for name, blame in (("plain.gpkg", False), ("blame.gpkg", True)):
        repository.export(1, tmp_path / name, blame=blame)

        assert faults(tmp_path / name) == []
        assert shapes(tmp_path / name) == {f"t{n}": [wkt] for n, wkt in enumerate(cases.values())}


def test_every_layer_gets_a_name_of_its_own_and_tables_keep_theirs(db, tmp_path):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, a geometry(Point, 2056), b geometry(Point, 2056));
           CREATE TABLE "T_b" (id int PRIMARY KEY, a geometry(Point, 2056));
           CREATE TABLE t_b_2 (id int PRIMARY KEY, a geometry(Point, 2056));
           CREATE TABLE gpkg_contents (id int PRIMARY KEY, a geometry(Point, 2056));
           INSERT INTO t VALUES (1, 'SRID=2056;POINT(1 1)', 'SRID=2056;POINT(2 2)');
           INSERT INTO "T_b" VALUES (1, 'SRID=2056;POINT(3 3)');
           INSERT INTO t_b_2 VALUES (1, 'SRID=2056;POINT(4 4)');
           INSERT INTO gpkg_contents VALUES (1, 'SRID=2056;POINT(5 5)')"""
    )

    repository.export(1, tmp_path / "all.gpkg")

    assert faults(tmp_path / "all.gpkg") == []
    names = ("t", "t_b_3", "T_b", "t_b_2", "layer_gpkg_contents")
    assert shapes(tmp_path / "all.gpkg") == {name: [f"POINT ({n} {n})"] for n, name in enumerate(names, 1)}
    repository.export_diff(1, db.editor(repository).push("UPDATE t_view SET id = 2"), tmp_path / "diff.gpkg")
    assert sorted(shapes(tmp_path / "diff.gpkg")) == ["t", "t_b_3"]


def test_a_curve_is_found_where_it_bulges_and_no_nan_turns_into_a_number(db, tmp_path):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, v float8, day date, g geometry(Geometry, 2056));
           INSERT INTO t VALUES (1, 'NaN', 'infinity', 'SRID=2056;CIRCULARSTRING(10 0, 10.2 0.6, 12 0)')"""
    )
    repository.export(1, tmp_path / "all.gpkg")
    source = ogr.Open(str(tmp_path / "all.gpkg"))

    source[0].SetSpatialFilterRect(10.9, 0.9, 11.1, 1.1)

    assert [(feature["v"], feature["day"]) for feature in source[0]] == [(None, None)]
    assert faults(tmp_path / "all.gpkg") == []


def test_a_comparison_and_an_unknown_system_are_valid(db, tmp_path):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, v int, geom geometry);
           CREATE TABLE plain (id int PRIMARY KEY, day date);
           INSERT INTO t VALUES (1, 1, 'SRID=990001;CIRCULARSTRING(0 0, 1 1, 2 0)')"""
    )
    db.editor(repository).push("UPDATE t_view SET v = 2", "INSERT INTO plain_view (id, day) VALUES (1, '2030-01-01')")

    repository.export_diff(1, 2, tmp_path / "diff.gpkg")

    assert faults(tmp_path / "diff.gpkg") == []


def test_awkward_tables_are_valid(awkward, tmp_path):
    awkward.export(1, tmp_path / "all.gpkg")

    # The standard marks an empty geometry in bit 4 of the flags. Some versions of the validator look at bit 3.
    assert [fault for fault in faults(tmp_path / "all.gpkg") if "empty_flag" not in fault] == []
    with closing(sqlite3.connect(tmp_path / "all.gpkg")) as package:
        assert package.execute("SELECT anything FROM shapes_anything").fetchone()[0][3] == 0b10001
