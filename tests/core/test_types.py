"""Nothing changes that was not edited."""

import itertools
from contextlib import closing

import psycopg2
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geostrata import GeostrataError, InvalidInputError, LogFilter, Repository
from support.editors import Database


def quoted(name):
    return '"' + name.replace('"', '""') + '"'


def texts(db, schema, table, without=()):
    """A head's rows, in the server's own exact text."""
    relation = f"{quoted(schema)}.{quoted(table)}"
    columns = db.column(f"SELECT attname FROM pg_attribute WHERE attrelid = $x${relation}$x$::regclass AND attnum > 0")
    kept = ", ".join(quoted(column) for column in columns if column not in ("versioning_id", *without))
    return db.column(f"SELECT ROW({kept})::text FROM {relation} ORDER BY versioning_feature")


HOSTILE = """ALTER DATABASE {0} SET TimeZone = 'Asia/Kathmandu'; ALTER DATABASE {0} SET DateStyle = 'German, DMY';
             ALTER DATABASE {0} SET IntervalStyle = sql_standard; ALTER DATABASE {0} SET extra_float_digits = -3;
             ALTER DATABASE {0} SET bytea_output = escape; ALTER DATABASE {0} SET search_path = nowhere"""


@pytest.mark.parametrize(
    ("table", "column", "value"),
    [
        ("Order", 'a"b', "2"),
        ("Order", "select", "'0' || \"select\""),
        ("samples", "note", "'edited'"),
        ("shapes", "name", "'edited'"),
        ("sightings", "species", "'egret'"),
        ("zones", "code", "code || '2'"),
        ("pipes", "laid", "2000"),
    ],
)
def test_each_awkward_table_round_trips_whatever_the_settings(db, awkward, monkeypatch, table, column, value):
    head = "Réseau Eau_trunk_rev_head"
    before, database = texts(db, head, table, [column]), db.value("SELECT current_database()")
    db.run(HOSTILE.format(database))
    monkeypatch.setenv("PGCLIENTENCODING", "LATIN1")
    editor, other = db.editor(awkward), db.editor(awkward, "other")

    editor.push(f"UPDATE {quoted(table + '_view')} SET {quoted(column)} = {value}")
    other.update()

    monkeypatch.undo()
    db.run(f"ALTER DATABASE {database} RESET ALL")
    assert texts(db, head, table, [column]) == before
    assert {change.changed for change in awkward.diff(1, 2) if change.table == table} == {(column,)}
    assert other.rows(f"SELECT * FROM {quoted(table + '_view')}") == editor.rows(
        f"SELECT * FROM {quoted(table + '_view')}"
    )
    assert awkward.verify() == []


def test_a_pasted_row_arrives_with_every_value_intact(db, awkward):
    editor = db.editor(awkward)
    editor.push("INSERT INTO samples_view SELECT * FROM samples_view")

    rows = texts(db, "Réseau Eau_trunk_rev_head", "samples", ["id", "versioning_feature"])
    assert sorted(rows[2:]) == sorted(rows[:2])


def test_one_of_two_twin_rows_can_be_edited(db, awkward):
    editor = db.editor(awkward)
    editor.push("UPDATE sightings_view SET species = 'egret' WHERE versioning_fid = 1")

    assert [row["species"] for row in awkward.features("sightings")] == ["egret", "heron"]
    assert len(awkward.history("sightings", awkward.diff(1, 2)[0].key)) == 2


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


def test_names_that_sqlite_cannot_tell_apart_get_a_number(db):
    long = "é" * 31
    repository = db.historized(
        f"""CREATE TABLE "Pipes" ("Name" text, name text); CREATE TABLE pipes (a int);
            CREATE TABLE "PIPES_view" (a int);
            CREATE TABLE "{long}" ("{long}" int PRIMARY KEY); CREATE TABLE "old" (a int);
            INSERT INTO "Pipes"
            VALUES ('A', 'b')""",
        schema=long,
    )
    repository.create_branch("b" * 53)
    editor = db.editor(repository, branch="b" * 53)

    assert sorted(local.name for local in editor.tables()) == ["PIPES_view_2", "Pipes", "pipes_2", "t_old", long]
    editor.push("UPDATE Pipes_view SET name_2 = 'c'", f'INSERT INTO "{long}_view" VALUES (NULL, 1)')
    assert list(repository.features("Pipes", "b" * 53)) == [{"Name": "A", "name": "c"}]


def test_the_public_schema_can_be_historized(db):
    repository = db.historized("CREATE TABLE t (id serial PRIMARY KEY, geom geometry(Point, 4326))", schema="public")
    db.editor(repository).push("INSERT INTO t_view (geom) VALUES (MakePoint(1, 2))")

    assert [table.name for table in repository.layout().tables] == ["t"]
    assert db.value("SELECT id FROM public_trunk_rev_head.t") == 1


def test_partitioned_tables_are_versioned_whole(db):
    repository = db.historized(
        """CREATE TABLE t (id int, year int, tag text, PRIMARY KEY (id, year)) PARTITION BY RANGE (year);
           CREATE TABLE early PARTITION OF t FOR VALUES FROM (0) TO (2000); CREATE TABLE late PARTITION OF t DEFAULT;
           CREATE UNIQUE INDEX one_tag
           ON early (tag); CREATE TABLE c (id int, year int, FOREIGN KEY (id, year) REFERENCES t ON UPDATE CASCADE);
           INSERT INTO t VALUES (1, 1990, 'a'), (2, 2020, 'a'); INSERT INTO c VALUES (2, 2020)"""
    )
    repository.create_branch("plan")
    editor = db.editor(repository).edit("UPDATE t_view SET year = 1995 WHERE id = 2")
    assert [violation.rule for violation in editor.check().violations] == ["one_tag"]

    editor.push("UPDATE t_view SET tag = 'b' WHERE id = 2")

    assert db.run("SELECT id, trunk_rev_begin FROM s.early ORDER BY 1") == [(1, 1), (2, 3)]
    with pytest.raises(Exception, match="Check out a working copy"):
        db.run("DELETE FROM s.late")
    assert repository.verify() == []
    repository.unhistorize()
    assert db.run("TABLE s.c") == [(2, 1995)]


def test_tables_related_by_inherits_are_versioned_together_each_with_its_own_rows(db):
    db.run(
        """CREATE SCHEMA s; CREATE TABLE s.thing (id serial PRIMARY KEY, name text);
           CREATE TABLE s.well (depth int) INHERITS (s.thing);
           INSERT INTO s.thing (name) VALUES ('thing'); INSERT INTO s.well (name, depth) VALUES ('well', 5)"""
    )
    repository = Repository(db.dsn, "s").historize(["well"])
    repository.create_branch("plan")
    repository.add_column("thing", "owner", "text")
    editor = db.editor(repository, branch="plan")

    editor.push(
        "UPDATE thing_view SET owner = 'a'",
        "UPDATE well_view SET owner = 'b'",
        "INSERT INTO well_view (name) VALUES ('new')",
    )

    assert editor.column("SELECT name FROM thing_view") == ["thing"]
    assert db.run("SELECT id, owner FROM s_plan_rev_head.thing ORDER BY 1") == [(1, "a"), (2, "b"), (3, None)]
    repository.drop_column("thing", "name")
    assert repository.verify() == []
    repository.unhistorize("plan")
    assert db.run("SELECT * FROM s.well ORDER BY 1") == [(2, 5, "b"), (3, None, None)]


def test_comments_grants_and_indexes_stay(db):
    db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, n int); CREATE INDEX by_n ON t (n); GRANT SELECT ON t TO PUBLIC;
           COMMENT ON TABLE t IS 'table'; COMMENT ON COLUMN t.n IS 'column'"""
    )
    assert db.run("SELECT obj_description('s.t'::regclass), col_description('s.t'::regclass, 2)") == [
        ("table", "column")
    ]
    assert db.value("SELECT has_table_privilege('public', 's_trunk_rev_head.t', 'SELECT')")
    assert {"by_n", "t_pkey"} <= set(db.column("SELECT indexname FROM pg_indexes WHERE tablename = 't'"))


TEXT = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=12)
COORDINATE = st.floats(-1e7, 1e7).map(repr)
VALUES = {
    "smallint": st.integers(-(2**15), 2**15 - 1),
    "bigint": st.integers(-(2**63), 2**63 - 1),
    "real": st.floats(width=32, allow_subnormal=False),
    "double precision": st.floats(),
    "numeric": st.decimals(places=20, min_value=-(10**7), max_value=10**7),
    "numeric(12, 3)": st.decimals(places=3, min_value=-(10**8), max_value=10**8),
    "numeric(38, 10)": st.decimals(places=10, min_value=-(10**17), max_value=10**17),
    "boolean": st.booleans(),
    "text": TEXT,
    "char(12)": TEXT,
    "bytea": st.binary(max_size=8).map(lambda data: "\\x" + data.hex()),
    "date": st.dates() | st.sampled_from(["infinity", "0044-03-15 BC"]),
    "time": st.times(),
    "timestamp": st.datetimes(),
    "timestamptz": st.datetimes().map(lambda moment: f"{moment}+05:45"),
    "interval": st.sampled_from(["1 mon -2 days 03:00:00.000001", "-178000000 years"]),
    "uuid": st.uuids(),
    "jsonb": st.sampled_from(["null", '{"a": [1.10, "\\u00e9"]}', '"x"']),
    "text[]": st.sampled_from(['{"a,b",NULL,""}', "{}", "[2:3]={a,b}", "{{a},{b}}"]),
    "bit(3)": st.sampled_from(["101", "000"]),
    "inet": st.sampled_from(["192.0.2.1", "2001:db8::/32"]),
    "money": st.sampled_from(["1234567.89", "-0.01"]),
    "int4range": st.sampled_from(["empty", "[1,)"]),
    "geometry(PointZ, 2056)": st.tuples(COORDINATE, COORDINATE, COORDINATE).map(
        lambda xyz: f"SRID=2056;POINT Z ({' '.join(xyz)})"
    ),
    "geometry(MultiPointM)": st.tuples(COORDINATE, COORDINATE, COORDINATE).map(
        lambda xym: f"MULTIPOINT M ({' '.join(xym)})"
    ),
    "geometry": st.sampled_from(
        ["POINT EMPTY", "CIRCULARSTRING(0 0, 1 1, 2 0)", "MULTIPOINT M (1 2 3)", "TIN(((0 0, 1 0, 0 1, 0 0)))"]
    ),
}
APPROXIMATED = {"numeric", "geometry"}
KEYS = [
    "",
    "id serial PRIMARY KEY,",
    "id uuid PRIMARY KEY DEFAULT gen_random_uuid(),",
    "id int GENERATED ALWAYS AS IDENTITY,",
]
NAME = st.text("aAéÉ水 _%'\".;{}?$\\-", min_size=1, max_size=5)


@st.composite
def tables(draw):
    names = draw(st.lists(NAME, min_size=1, max_size=6, unique=True))
    types = {name: draw(st.sampled_from(sorted(VALUES))) for name in names}
    rows = draw(
        st.lists(st.tuples(*(st.none() | VALUES[kind].map(str) for kind in types.values())), min_size=1, max_size=3)
    )
    return draw(NAME), draw(st.sampled_from(KEYS)), types, rows


_numbers = itertools.count()


@given(tables())
@settings(max_examples=40, suppress_health_check=list(HealthCheck))
def test_generated_schemas_and_values_round_trip(dsn, tmp_path, table):
    name, key, types, rows = table
    db, schema = Database(dsn, tmp_path), f"s{next(_numbers)}"
    target, columns = f"{schema}.{quoted(name)}", ", ".join(map(quoted, types))
    declarations = ", ".join(f"{quoted(column)} {kind}" for column, kind in types.items())
    db.run(f"CREATE SCHEMA {schema}; CREATE TABLE {target} ({key} mark int, {declarations})")
    for row in rows:
        db.run(f"INSERT INTO {target} ({columns}) VALUES".replace("%", "%%") + f"({', '.join(['%s'] * len(row))})", row)
    repository, head = Repository(dsn, schema).historize(), f"{schema}_trunk_rev_head"
    before, editor = texts(db, head, name, ["mark"]), db.editor(repository, schema)
    (local,) = editor.tables()

    editor.push(f"UPDATE {local.view} SET mark = 1")
    assert texts(db, head, name, ["mark"]) == before

    fields = ", ".join(local.column(column) for column in local.table.columns if column.name in types)
    editor.push(f"INSERT INTO {local.view} ({fields}) SELECT {fields} FROM {local.view}")
    exact = texts(db, head, name, ["id", "mark", "versioning_feature", *(c for c in types if types[c] in APPROXIMATED)])
    signless = [row.replace("-0,", "0,").replace("-0)", "0)") for row in exact]
    assert sorted(signless[len(rows) :]) == sorted(signless[: len(rows)])


def test_a_database_in_another_encoding_works_and_names_what_it_cannot_store(cluster, tmp_path):
    with closing(psycopg2.connect(cluster.dsn())) as connection:
        connection.autocommit = True
        connection.cursor().execute("CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")
    db = Database(cluster.dsn("latin"), tmp_path)
    repository = db.historized(
        """CREATE EXTENSION postgis SCHEMA public; CREATE TABLE "été" (id int PRIMARY KEY, "où" text)"""
    )
    editor = db.editor(repository)
    editor.push("INSERT INTO été_view VALUES (NULL, 1, 'Zürich')", message="Relevé")

    assert [revision.rev for revision in repository.log(LogFilter(text="releve"))] == [2]
    with pytest.raises(GeostrataError, match="été 1: où has characters that the encoding LATIN1 lacks"):
        editor.push("UPDATE été_view SET où = '水'")
    assert (list(repository.features("été")), len(editor.changes())) == ([{"id": 1, "où": "Zürich"}], 1)
    cluster.drop_database("latin")


def test_decimal_keys_that_round_to_one_double_stay_apart(db):
    repository = db.historized(
        """CREATE TABLE k (id numeric PRIMARY KEY, name text);
           CREATE TABLE c (id int PRIMARY KEY, k numeric REFERENCES k ON DELETE CASCADE);
           INSERT INTO k VALUES (123456789012345678, 'a'), (123456789012345679, 'b');
           INSERT INTO c VALUES (1, 123456789012345678), (2, 123456789012345679)"""
    )
    editor = db.editor(repository)
    editor.push("INSERT INTO c_view (id, k) VALUES (3, 123456789012345679)")
    editor.push("DELETE FROM k_view WHERE name = 'a'")

    assert db.column("SELECT id FROM s_trunk_rev_head.c ORDER BY 1") == [2, 3]


def test_an_export_refuses_to_mix_coordinate_systems(db, tmp_path):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, geom geometry);
           INSERT INTO t VALUES (1, 'SRID=4326;POINT(1 1)'), (2, 'SRID=3857;POINT(1000 1000)')"""
    )

    with pytest.raises(InvalidInputError, match="cannot mix coordinate systems"):
        repository.export(1, tmp_path / "t.gpkg")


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
