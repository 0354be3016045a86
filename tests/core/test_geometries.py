"""A geometry stays what it was until it is edited, and then fits its column."""

import itertools

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geostrata.plugin.core.model.geometry import Geometry, Shape
from support.editors import Database


@pytest.mark.parametrize(
    ("declared", "original", "edit", "stored"),
    [
        (
            "CompoundCurve",
            "COMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,2 0))",
            "LINESTRING(0 0,2 0)",
            "COMPOUNDCURVE((0 0,2 0))",
        ),
        ("CircularString", "CIRCULARSTRING(0 0,1 1,2 0)", "LINESTRING(0 0,2 0)", "CIRCULARSTRING(0 0,1 0,2 0)"),
        (
            "CurvePolygon",
            "CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))",
            "POLYGON((0 0,1 0,0 1,0 0))",
            "CURVEPOLYGON((0 0,1 0,0 1,0 0))",
        ),
        ("MultiCurve", "MULTICURVE(CIRCULARSTRING(0 0,1 1,2 0))", "LINESTRING(0 0,2 0)", "MULTICURVE((0 0,2 0))"),
        (
            "MultiSurface",
            "MULTISURFACE(CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0)))",
            "POLYGON((0 0,1 0,0 1,0 0))",
            "MULTISURFACE(((0 0,1 0,0 1,0 0)))",
        ),
        ("Geometry", "CIRCULARSTRING(0 0,1 1,2 0)", "POINT(1 2)", "POINT(1 2)"),
        ("Tin", "TIN(((0 0,2 0,0 2,0 0)))", "POLYGON((0 0,1 0,0 1,0 0))", "TIN(((0 0,1 0,0 1,0 0)))"),
        ("Triangle", "TRIANGLE((0 0,2 0,0 2,0 0))", "POLYGON((0 0,1 0,0 1,0 0))", "TRIANGLE((0 0,1 0,0 1,0 0))"),
        (
            "PolyhedralSurface",
            "POLYHEDRALSURFACE(((0 0,2 0,0 2,0 0)))",
            "POLYGON((0 0,1 0,0 1,0 0))",
            "POLYHEDRALSURFACE(((0 0,1 0,0 1,0 0)))",
        ),
        ("MultiPointM", "MULTIPOINT M ((1 1 1))", "POINTM(1 2 3)", "MULTIPOINT M ((1 2 3))"),
        (
            "MultiLineStringZM",
            "MULTILINESTRING ZM ((0 0 0 0,1 1 1 1))",
            "LINESTRINGZM(0 0 1 2,3 3 4 5)",
            "MULTILINESTRING ZM ((0 0 1 2,3 3 4 5))",
        ),
        (
            "MultiPolygonZ",
            "MULTIPOLYGON Z (((0 0 0,2 0 0,0 2 0,0 0 0)))",
            "POLYGONZ((0 0 1,1 0 1,0 1 1,0 0 1))",
            "MULTIPOLYGON Z (((0 0 1,1 0 1,0 1 1,0 0 1)))",
        ),
        (
            "GeometryCollection",
            "GEOMETRYCOLLECTION(GEOMETRYCOLLECTION(POINT(1 1)),POINT EMPTY)",
            "POINT(1 2)",
            "GEOMETRYCOLLECTION(POINT(1 2))",
        ),
        ("Point", "POINT(0 0)", "MULTIPOINT(1 2)", "POINT(1 2)"),
    ],
)
def test_a_geometry_stays_until_it_is_edited_and_then_fits_its_column(db, declared, original, edit, stored):
    repository = db.historized(
        f"CREATE TABLE t (n int, geom geometry({declared}, 2056)); INSERT INTO t VALUES (0, 'SRID=2056;{original}')"
    )
    editor, query = db.editor(repository), "SELECT ST_AsText(geom) FROM s_trunk_rev_head.t WHERE ST_SRID(geom) = 2056"
    assert editor.value("SELECT count(*) FROM idx_t_geom") == 1

    editor.push("UPDATE t_view SET n = 1")
    assert db.value(query) == original

    editor.edit(f"UPDATE t_view SET geom = GeomFromText('{edit}')")
    assert ["segments" in warning for warning in editor.check().warnings] == [True] * ("CIRCULAR" in original)
    editor.commit("Reshape")
    assert db.value(query) == stored


def test_geography_a_custom_system_and_an_undeclared_one_keep_their_srid(db):
    repository = db.historized(
        """INSERT INTO spatial_ref_sys (srid, proj4text) VALUES (990001, '+proj=tmerc +lon_0=3 +ellps=GRS80');
           CREATE TABLE t (globe geography(Point), local geometry(Point, 990001), loose geometry, bare geometry(Point));
           INSERT INTO t VALUES ('POINT(1 1)', 'SRID=990001;POINT(1 1)', 'SRID=2154;POINT(1 1)', 'POINT(1 1)')"""
    )
    editor = db.editor(repository)
    assert editor.row("SELECT SRID(globe), SRID(local), SRID(loose), SRID(bare) FROM t_view") == (4326, 990001, 2154, 0)
    editor.push(
        "UPDATE t_view SET (globe, local, loose, bare) = (SELECT p, p, p, p FROM (SELECT MakePoint(2, 3) AS p))"
    )

    assert db.run(
        "SELECT ST_AsEWKT(globe), ST_AsEWKT(local), ST_AsEWKT(loose), ST_AsEWKT(bare) FROM s_trunk_rev_head.t"
    ) == [("SRID=4326;POINT(2 3)", "SRID=990001;POINT(2 3)", "SRID=2154;POINT(2 3)", "POINT(2 3)")]
    assert "tmerc" in editor.value("SELECT proj4text FROM spatial_ref_sys WHERE srid = 990001")


@pytest.mark.parametrize(
    ("declared", "shape"),
    [
        ("(MultiPolygon, 2154)", "MULTIPOLYGON((({0} 0,9 0,9 9,{0} 0)))"),
        ("(MultiLineStringZ, 2154)", "MULTILINESTRING Z (({0} 0 1,9 9 1))"),
        ("(MultiPoint, 2154)", "MULTIPOINT({0} 1)"),
        ("(GeometryCollection, 2154)", "GEOMETRYCOLLECTION(POINT({0} 1),POINT(9 9))"),
        ("", "MULTILINESTRING(({0} 0,9 9))"),
        ("", "GEOMETRYCOLLECTION(POINT({0} 1))"),
    ],
)
@pytest.mark.parametrize("way", ["update", "merge"])
def test_a_geometry_keeps_its_type_when_it_meets_another_edit(db, declared, shape, way):
    repository = db.historized(
        f"""CREATE TABLE t (id int PRIMARY KEY, note text, geom geometry{declared});
            INSERT INTO t VALUES (1, NULL, 'SRID=2154;{shape.format(0)}')"""
    )
    repository.create_branch("plan")
    mover = db.editor(repository, "mover", branch="trunk" if way == "update" else "plan")
    assert mover.value("SELECT GeometryType(geom) FROM t_view") == shape.partition("(")[0].strip()
    mover.edit(f"UPDATE t_view SET note = 'moved', geom = GeomFromText('{shape.format(1)}', 2154)")
    db.editor(repository).push("UPDATE t_view SET note = 'seen'")

    mover.update()
    mover.resolve("mine")
    mover.commit("Move")
    repository.merge("plan").apply(take="theirs")

    assert db.value(f"SELECT geom::text = 'SRID=2154;{shape.format(1)}'::geometry::text FROM s_trunk_rev_head.t")


def shapes(kind, width):
    vertex = st.tuples(*[st.floats(-1e7, 1e7).map(lambda number: number + 0.0)] * width)
    ring = st.lists(vertex, min_size=3, max_size=4).map(lambda ring: Shape("LINESTRING", (*ring, ring[0])))
    singles = {
        "POINT": vertex.map(lambda only: Shape("POINT", (only,))),
        "LINESTRING": st.lists(vertex, min_size=2, max_size=4).map(lambda line: Shape("LINESTRING", tuple(line))),
        "POLYGON": st.lists(ring, min_size=1, max_size=2).map(lambda rings: Shape("POLYGON", parts=tuple(rings))),
    }
    if kind in singles:
        return singles[kind]
    part = singles.get(kind.removeprefix("MULTI"), st.one_of(*singles.values()))
    return st.lists(part, min_size=1, max_size=3).map(lambda parts: Shape(kind, parts=tuple(parts)))


KINDS = ["POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION"]


@st.composite
def columns(draw):
    """Some column types, each with a value."""
    found = []
    for kind in KINDS:
        dimensions, srid = draw(st.sampled_from(["", "Z", "M", "ZM"])), draw(st.sampled_from([0, 2154, 900913]))
        declared = draw(st.sampled_from([f"({kind}{dimensions}, {srid})", f"(GEOMETRY{dimensions}, {srid})", ""]))
        found.append((declared, Geometry.of(draw(shapes(kind, 2 + len(dimensions))), dimensions, srid)))
    return found


_numbers = itertools.count()


@given(columns())
@settings(max_examples=20, suppress_health_check=list(HealthCheck))
def test_the_server_writes_each_shape_byte_for_byte_as_spatialite_would(dsn, tmp_path, drawn):
    db, schema = Database(dsn, tmp_path), f"s{next(_numbers)}"
    declarations = ", ".join(f"g{n} geometry{declared}" for n, (declared, _) in enumerate(drawn))
    values = ", ".join(f"'{geometry.ewkb}'" for _, geometry in drawn)
    repository = db.historized(
        f"CREATE TABLE t ({declarations}); INSERT INTO t VALUES ({values}), (DEFAULT{', NULL' * 6})", schema
    )
    editor = db.editor(repository, schema)

    for n, (_, geometry) in enumerate(drawn):
        kind = geometry.shape.type
        cast = "CastToMulti" if "MULTI" in kind else "CastToGeometryCollection" if "COLLECTION" in kind else ""
        assert editor.column(f"SELECT g{n} FROM t_view") == [
            editor.value(f"SELECT {cast}(GeomFromEWKB('{geometry.ewkb}'))"),
            None,
        ]


@pytest.mark.parametrize(
    ("declared", "stored", "shown"),
    [
        ("(MultiPolygon)", "MULTIPOLYGON(EMPTY,((0 0,1 0,0 1,0 0)))", "MULTIPOLYGON(((0 0, 1 0, 0 1, 0 0)))"),
        ("(MultiPoint)", "MULTIPOINT(1 2,EMPTY)", "MULTIPOINT(1 2)"),
        ("(MultiLineString)", "MULTILINESTRING(EMPTY)", None),
        ("(Polygon)", "POLYGON EMPTY", None),
        ("(Point)", "POINT EMPTY", None),
        (
            "(MultiSurface)",
            "MULTISURFACE(CURVEPOLYGON EMPTY,((0 0,1 0,0 1,0 0)))",
            "MULTIPOLYGON(((0 0, 1 0, 0 1, 0 0)))",
        ),
        ("(MultiCurve)", "MULTICURVE(CIRCULARSTRING EMPTY,(5 5,1 1))", "MULTILINESTRING((5 5, 1 1))"),
        ("", "GEOMETRYCOLLECTION(TRIANGLE EMPTY,POINT(1 1))", "GEOMETRYCOLLECTION(POINT(1 1))"),
        ("", "GEOMETRYCOLLECTION(MULTIPOINT(1 2),LINESTRING EMPTY)", "GEOMETRYCOLLECTION(POINT(1 2))"),
    ],
)
def test_empty_parts_are_left_out_of_a_working_copy(db, declared, stored, shown):
    repository = db.historized(f"CREATE TABLE t (geom geometry{declared}); INSERT INTO t VALUES ('{stored}')")

    assert db.editor(repository).row("SELECT AsText(geom), geom IS NULL FROM t_view") == (shown, shown is None)
