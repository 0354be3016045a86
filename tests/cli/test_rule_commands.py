import pytest
from osgeo import ogr

from support.editors import Editor
from support.land import TABLES, add, box, extents, move, ruled


def test_rules_are_set_listed_and_dropped_as_people_type_them(db, run):
    db.historized(TABLES)
    assert "no spatial rules" in run("rule DB s")

    run("rule DB s Parcels No_Overlap --tolerance 0,05")
    run("rule DB s pipes ends-on NODES")

    listed = [(one["table"], one["rule"], one["tolerance"]) for one in run("rule DB s --json")]
    assert sorted(listed) == [("parcels", "no-overlap", 0.05), ("pipes", "ends-on nodes", 0)]
    assert "no column of points" in run("rule DB s pipes ends-on zones", status=1)
    assert "0 or more" in run("rule DB s parcels valid --tolerance 1cm", status=1)
    assert "ends-on" not in run("rule DB s pipes ends-on nodes --drop")


def test_a_tolerance_in_degrees_is_shown_in_metres_too(db, run):
    db.historized("CREATE TABLE t (id int PRIMARY KEY, geom geometry(Polygon, 4258))")

    assert "0.01 degrees, about 1100 m" in run("rule DB s t no-overlap --tolerance 0.01")


def test_conflicts_say_whose_shape_is_whose_and_why_they_stay(db, run):
    repository = ruled(db)
    run("checkout DB s a.sqlite")
    Editor("a.sqlite").edit(add("parcels", 8, box(35, 2, 60, 8)))
    db.editor(repository).push(add("parcels", 7, box(40, 0, 50, 10)))

    assert "theirs (parcels 7) POLYGON ((40 0" in run("update a.sqlite", status=3)
    assert "cannot be decided this way" in run("resolve a.sqlite --repair")


def test_direct_edits_show_as_breaches_and_in_their_file(db, run):
    ruled(db, live=True)
    assert "No rule is broken" in run("breaches DB s")
    db.run("INSERT INTO s.parcels VALUES (7, NULL, ST_MakeEnvelope(5, 5, 15, 15))")

    assert "parcels 7: It overlaps parcels 1." in run("breaches DB s --out found.gpkg")

    source = ogr.Open("found.gpkg")
    assert [feature.GetGeometryRef().Area() for layer in source for feature in layer] == [25]


@pytest.mark.parametrize(
    ("decision", "west"),
    [
        (["--repair"], 50),
        (["--table", "parcels", "--key", "8", "--set", "geom", "polygon((52 0,60 0,60 10,52 10,52 0))"], 52),
        (["--table", "parcels", "--key", "8", "--set", "geom", "SRID=2154;POLYGON((53 0,60 0,60 10,53 10,53 0))"], 53),
    ],
)
def test_an_overlap_is_repaired_or_drawn_anew(db, run, decision, west):
    repository = ruled(db)
    run("checkout DB s a.sqlite")
    Editor("a.sqlite").edit(add("parcels", 8, box(45, 0, 60, 10)))
    db.editor(repository).push(add("parcels", 7, box(40, 0, 50, 10)))

    assert "It overlaps parcels 7" in run("update a.sqlite", status=3)
    run("resolve a.sqlite", *decision)
    run("commit a.sqlite -m Clipped")

    assert extents(repository)[8] == (west, 0, 60, 10)


def test_check_lists_a_breach_before_the_commit_refuses_it(db, run):
    ruled(db)
    run("checkout DB s a.sqlite")
    Editor("a.sqlite").edit(move("parcels", 2, box(5, 0, 30, 10)))

    assert "It overlaps parcels 1" in run("check a.sqlite", status=1)
    assert "It overlaps parcels 1" in run("commit a.sqlite -m Wider", status=1)


def test_the_owner_names_stamps(db, run):
    db.historized("CREATE TABLE t (id int PRIMARY KEY, checked date, updated_at timestamptz)")
    assert run("configure DB s t --json")["stamps"] == ["updated_at"]

    assert run("configure DB s t --stamp Checked --no-stamp updated_at --json")["stamps"] == ["checked"]
    assert "cannot be a stamp" in run("configure DB s t --stamp id", status=1)
