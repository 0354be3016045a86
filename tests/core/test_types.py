"""Nothing changes that was not edited."""

import itertools
from contextlib import closing

import psycopg2
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geostrata import GeostrataError, LogFilter, Repository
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


def test_values_of_every_size_arrive_whole_across_many_batches(db):
    repository = db.historized(
        """CREATE TABLE t (n bigint, x real, word text, data bytea);
           INSERT INTO t SELECT nullif(n, n / 7 * 7) - 3000, nullif(n, n / 5 * 5) / 10.0,
                                CASE WHEN n % 3 > 0 THEN repeat('é\t', CASE n WHEN 2000 THEN 400000 ELSE n % 9 END) END,
                                CASE WHEN n % 2 > 0 THEN decode(repeat('00ff', n % 4), 'hex') END
           FROM generate_series(1, 6000) n"""
    )
    stored = db.run("SELECT n, x, word, data FROM s.t ORDER BY versioning_feature")

    assert db.editor(repository).rows("SELECT n, x, word, data FROM t_view") == [
        (*row[:3], None if row[3] is None else bytes(row[3])) for row in stored
    ]


def test_a_decimal_beyond_a_double_is_shown_as_the_nearest_and_stays_exact(db):
    repository = db.historized(
        "CREATE TABLE t (n numeric, mark int); INSERT INTO t VALUES (1e-400), (-1e400), ('NaN'), (0), (2.5)"
    )
    before, editor = texts(db, "s_trunk_rev_head", "t", ["mark"]), db.editor(repository)

    editor.push("UPDATE t_view SET mark = 1")

    assert editor.column("SELECT n FROM t_view") == [0, float("-inf"), "NaN", 0, 2.5]
    assert texts(db, "s_trunk_rev_head", "t", ["mark"]) == before
