"""What a format or a habit does to a table is no difference, and hides none."""

import zipfile
from decimal import Decimal

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from geostrata import Counts, DeliveryError, InvalidInputError, Shape
from geostrata.plugin.core.model import literals
from geostrata.plugin.core.model.shape_likeness import Likeness
from geostrata.plugin.core.outside.spellings import Habits
from support.outside import exported, ogr2ogr

PLOTS = r"""
    CREATE TYPE state AS ENUM ('Planned', 'Built');
    CREATE TABLE plots (
        id serial PRIMARY KEY, code text, "Propriétaire" text, inspection_date date, inspection_time timestamptz,
        noted timestamp, area float8, price numeric(9, 2), share real, open boolean, state state, uid uuid,
        tags text[], details jsonb, geom geometry(MultiPolygon, 2154));
    INSERT INTO plots VALUES
        (1, '007', 'Müller & Cœur', '2030-01-02', '2030-07-15 08:00:01.123456+00', '2030-01-02 03:04:05.678901',
         1 / 3.0, 1234.5, 1.1, true, 'Built', gen_random_uuid(), '{a,"b c"}', '{"b": [1, true], "a": "é"}',
         'MULTIPOLYGON(((700000.123456789 6600000, 700010 6600000, 700010 6600010.987654321,
                        700000.123456789 6600000)))'),
        (2, '010', repeat('été ', 100), '2030-12-31', NULL, NULL, 1e-7, 0, NULL, false, NULL, NULL, NULL, NULL,
         'MULTIPOLYGON(((700020 6600000, 700030 6600000, 700030 6600010, 700020 6600000),
                        (700027 6600001, 700029 6600003, 700029 6600001, 700027 6600001)),
                       ((700040 6600000, 700050 6600010, 700050 6600000, 700040 6600000)))'),
        (3, '', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)"""
AS_TEXT = ("-mapFieldType", "StringList=String")
FORMATS = {
    "a.gpkg": (),
    "b.gpkg": ("-t_srs", "EPSG:3857"),
    "a.shp": ("-lco", "ENCODING=UTF-8", *AS_TEXT),
    "b.shp": ("-lco", "ENCODING=CP1252", "-t_srs", "EPSG:4326", *AS_TEXT),
    "a.shp.zip": ("-lco", "ENCODING=UTF-8", *AS_TEXT),
    "a.geojson": (),
    "b.geojson": ("-lco", "RFC7946=YES"),
    "a.fgb": ("-lco", "SPATIAL_INDEX=NO", *AS_TEXT),
    "a.gdb": ("-f", "OpenFileGDB", "-nlt", "MULTIPOLYGON", "-lco", "FID=OBJECTID", *AS_TEXT),
    "a.csv": ("-lco", "GEOMETRY=AS_WKT"),
    "a.xlsx": AS_TEXT,
}


@pytest.fixture
def copy(db):
    return db.editor(db.historized(PLOTS, live=True))


@pytest.mark.parametrize("file", FORMATS)
def test_a_format_makes_no_difference_and_hides_none(db, copy, file):
    everything = "SELECT * FROM s.plots ORDER BY id"
    if file == "a.fgb":
        # GDAL leaves out a feature without a shape.
        copy.push("UPDATE plots_view SET geom = (SELECT geom FROM plots_view WHERE id = 1) WHERE id = 3")
    done = copy.import_delivery("plots", exported(db, file, everything, *FORMATS[file]), replace=True)
    assert [(c.key, c.fields) for c in copy.changes()] == []
    assert (done.unchanged, set(done.kept) - {"geom"}) == (3, set())

    db.run(
        """UPDATE s.plots SET "Propriétaire" = 'Zoé', area = 0.3334, geom = ST_Translate(geom, 0.03, 0) WHERE id = 1"""
    )
    copy.import_delivery("plots", exported(db, f"second_{file}", everything, *FORMATS[file]))

    (change,) = copy.changes()
    assert change.changed == ("Propriétaire", "area", "geom")[: 2 if file == "a.xlsx" else 3]
    assert (change.new["Propriétaire"], change.new["area"]) == ("Zoé", 0.3334)


def test_new_features_arrive_as_on_the_server(db, copy):
    file = exported(db, "a.gpkg", "SELECT * FROM s.plots")
    shown = """SELECT to_jsonb(p) - 'inspection_time' - 'noted', date_trunc('second', inspection_time)
               FROM s.plots p ORDER BY id"""
    before = db.run(shown)
    copy.push("DELETE FROM plots_view")

    copy.import_delivery("plots", file)
    copy.commit("Again")

    assert db.run(shown) == before


CLEAN = """code,Propriétaire,inspection_date,price,open,state
007,Zoé Müller,2030-02-01,1234.56,false,Planned
011,,2030-03-13,0.5,,
"""
GERMAN = """Liste, Stand Mai;;

 CODE ;PROPRIETAIRE;Inspection Date;Price;Open;State;
007;Zoé Müller ;01.02.2030;1.234,56;Nein;planned;
;;;;;
011;;13.3.2030;0,5;;;
"""
FRENCH = """sep=;
code;propriétaire;inspection-date;price;open;state
007;Zoé Müller;01/02/2030;1\u202f234,56;FAUX;Planned
011;;13/03/2030;,5;N/A;
"""
AMERICAN = """code,Propriétaire,inspection_date,price,open,state
007,Zoé Müller,2/1/2030,"1,234.56",N,Planned
011,,"March 13, 2030",5E-1,,
012,,3/14/2030,,,"""
HABITS = {
    "clean": CLEAN.encode(),
    "mark": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "windows": CLEAN.encode("cp1252"),
    "dos": CLEAN.encode("cp850"),
    "mac": CLEAN.replace("\n", "\r").encode("mac-roman"),
    "unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "german": GERMAN.encode(),
    "codes as formulas": CLEAN.replace("007", '="007"').replace("011", '"=""011"""').encode(),
    "french": FRENCH.encode(),
    "american": AMERICAN.encode(),
}


@pytest.mark.parametrize("habit", HABITS)
def test_a_text_file_as_people_save_it_reads_as_a_clean_one(copy, tmp_path, habit):
    (tmp_path / "list.csv").write_bytes(HABITS[habit])

    copy.import_delivery("plots", tmp_path / "list.csv", key=["code"])

    assert copy.rows(
        """SELECT id = 1, code, Propriétaire, inspection_date, price, open, state FROM plots_view
           WHERE code IN ('007', '011')"""
    ) == [
        (1, "007", "Zoé Müller", "2030-02-01", 1234.56, 0, "Planned"),
        (0, "011", None, "2030-03-13", 0.5, None, None),
    ]


def test_a_spreadsheet_may_have_a_title_and_codes_as_numbers(copy, tmp_path):
    (tmp_path / "list.csv").write_text("Plots,May\n,\ncode,price\n7,5\n,\n10,wrong\n")
    sheet = ogr2ogr(tmp_path / "list.xlsx", tmp_path / "list.csv")
    (tmp_path / "notes.csv").write_text("Read me,first\nAsk,Ann")
    ogr2ogr(sheet, tmp_path / "notes.csv", "-update")

    with pytest.raises(DeliveryError) as error:
        copy.import_delivery("plots", sheet, key=["code"])
    assert [row.row for row in error.value.rows] == [6]
    assert copy.import_delivery("plots", sheet, key=["code"], columns={"price": None}).unchanged == 2


@pytest.mark.parametrize(
    ("text", "words", "told", "value"),
    [
        ("id,inspection_date\n1,01/02/2030", "2030-02-01 or 2030-01-02", {"day_first": True}, "2030-02-01"),
        ("id;price\n1;1,500", "1.5 or 1500", {"decimal": ","}, 1.5),
        ("id;price\n1;1.500", "1.5 or 1500", {"decimal": ","}, 1500),
        ("id,code\n1,Иванов", "Name the encoding", {"encoding": "windows-1251"}, "Иванов"),
    ],
)
def test_what_is_ambiguous_is_named_and_can_be_told(copy, tmp_path, text, words, told, value):
    (tmp_path / "list.csv").write_text(text, encoding="cp1251")

    with pytest.raises(InvalidInputError, match=words):
        copy.import_delivery("plots", tmp_path / "list.csv")
    copy.import_delivery("plots", tmp_path / "list.csv", **told)

    assert [field.new for change in copy.changes() for field in change.fields] == [value]


@pytest.mark.parametrize("key", ["id", "code"])
def test_a_code_that_may_have_lost_its_zeros_is_named(copy, tmp_path, key):
    (tmp_path / "list.csv").write_text("id,code\n1,7")

    with pytest.raises(DeliveryError, match="7 may be 007") as error:
        copy.import_delivery("plots", tmp_path / "list.csv", key=[key])
    assert len(error.value.rows) == 1


def test_a_row_of_totals_is_no_feature(copy, tmp_path):
    (tmp_path / "list.csv").write_text("code;price\nTotal;1\n007;2,5\nSumme:;3,5\n;")

    with pytest.raises(DeliveryError, match="row of totals") as error:
        copy.import_delivery("plots", tmp_path / "list.csv", key=["code"])
    assert [row.row for row in error.value.rows] == [4]


def test_text_that_breaks_its_formats_encoding_is_named_and_can_be_told(db, copy):
    file = exported(db, "a.geojson", "SELECT id, 'Müller' AS code FROM s.plots WHERE id = 1")
    file.write_bytes(file.read_text(encoding="utf-8").encode("cp1252"))

    with pytest.raises(DeliveryError, match=r"row 1: code: .* Name the encoding"):
        copy.import_delivery("plots", file)
    copy.import_delivery("plots", file, encoding="cp1252")

    assert copy.value("SELECT code FROM plots_view WHERE id = 1") == "Müller"


def test_any_file_of_a_geodatabase_stands_for_it(db, copy):
    folder = exported(db, "a.gdb", "SELECT * FROM s.plots", *FORMATS["a.gdb"])

    assert [copy.import_delivery("plots", folder / file).unchanged for file in ("gdb", "a00000001.gdbtable")] == [3, 3]


def test_a_shapefile_that_has_come_alone_is_named(db, copy):
    file = exported(db, "a.shp", "SELECT id, geom FROM s.plots")
    file.with_suffix(".shx").unlink()

    with pytest.raises(InvalidInputError, match="Ask for all the files"):
        copy.import_delivery("plots", file)


def test_coordinates_can_speak_against_the_tables_system(db, copy):
    query = "SELECT id, ST_AsText({}) wkt FROM s.plots"
    degrees = exported(db, "a.csv", query.format("ST_Transform(geom, 4326)"))
    for file in (degrees, exported(db, "b.csv", query.format("ST_FlipCoordinates(geom)"))):
        with pytest.raises(DeliveryError, match="does not suit the table's"):
            copy.import_delivery("plots", file)

    swapped = exported(db, "c.gpkg", "SELECT id, ST_FlipCoordinates(ST_Transform(geom, 4326)) FROM s.plots")
    with pytest.raises(DeliveryError, match="may be swapped"):
        copy.import_delivery("plots", swapped)
    assert copy.import_delivery("plots", degrees, srid=4326).unchanged == 3
    assert (
        copy.import_delivery(
            "plots", exported(db, "c.geojson", "SELECT id, ST_SetSRID(geom, 0) FROM s.plots")
        ).unchanged
        == 3
    )


def test_a_zip_may_have_folders_and_several_layers(db, copy, tmp_path):
    for name in ("north", "south"):
        exported(
            db,
            f"{name}.shp",
            """SELECT id, "Propriétaire" AS code, geom FROM s.plots WHERE id = 1""",
            "-lco",
            "ENCODING=CP1252",
        )
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for file in [*tmp_path.glob("*th.[sdp]*")]:
            archive.write(file, f"May/{file.name}")
            archive.writestr(f"__MACOSX/May/._{file.name}", "")

    with pytest.raises(DeliveryError) as error:
        copy.import_delivery("plots", tmp_path / "all.zip")
    copy.import_delivery("plots", tmp_path / "all.zip", layer="NORTH")

    assert (error.value.layers, copy.changes()[0].new["code"]) == (["north", "south"], "Müller & Cœur")


@pytest.mark.parametrize("part", ["a.shp", "a.dbf", "a.gpkg", "a.geojson"])
def test_a_file_that_is_cut_short_deletes_nothing(db, copy, tmp_path, part):
    file = exported(db, part.replace("dbf", "shp"), "SELECT id, code, geom FROM s.plots")
    whole = (tmp_path / part).read_bytes()
    (tmp_path / part).write_bytes(whole[: len(whole) * 2 // 3])

    with pytest.raises(InvalidInputError, match="cannot be read"):
        copy.import_delivery("plots", file, replace=True)
    assert copy.status(offline=True).counts == Counts()


@seed(1)
@settings(max_examples=100, deadline=None)
@given(st.decimals(-(10**9), 10**9, places=2), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_number_reads_the_same_with_any_separators(number, marks):
    assert Habits().number(f"{number:,}".translate(str.maketrans(",.", marks))) == Decimal(number)


@seed(1)
@settings(max_examples=100, deadline=None)
@given(st.lists(st.none() | st.text()))
def test_an_array_is_read_as_it_was_written(items):
    assert literals.array_items(literals.array(items)) == [items]


@seed(1)
@settings(max_examples=100, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=3, max_size=8), st.integers(0, 7))
def test_a_ring_is_the_same_from_any_start_until_a_vertex_moves(ring, start):
    def polygon(vertices):
        return Shape("POLYGON", parts=(Shape("LINESTRING", (*vertices, vertices[0])),))

    turned, same = (ring[start:] + ring[:start])[::-1], Likeness((0.01, 0.01)).same

    assert same(polygon(ring), Shape("MULTIPOLYGON", parts=(polygon([(x + 0.001, y) for x, y in turned]),)))
    assert not same(polygon(ring), polygon([(0.5, 0.5), *turned[1:]]))
