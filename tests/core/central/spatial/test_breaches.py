"""Spatial rules at commit, and the list of all breaches."""

import pytest
from osgeo import ogr

from geostrata import Area, InvalidInputError, NotFoundError, RulesError, RuleSetting, TableSettings
from support.fixtures import both_ways
from support.land import add, box, move, ruled, shape

BOW_TIE = shape("POLYGON((50 50, 60 60, 60 50, 50 60, 50 50))")
OLD = """INSERT INTO parcels VALUES (3, NULL, ST_MakeEnvelope(8, 0, 15, 10)),
                                    (4, NULL, ST_MakeEnvelope(95, 0, 105, 10));
         INSERT INTO pipes VALUES (2, NULL, 'LINESTRING(10 0, 50 50)')"""


def problems(copy):
    """What `check` lists, once a commit has said the same."""
    listed = [violation.message for violation in copy.check().violations]
    if listed:
        with pytest.raises(RulesError) as refusal:
            copy.commit("Try")
        assert [violation.message for violation in refusal.value.violations] == listed
    else:
        copy.commit("Try")
    copy.discard()
    return listed


def only_rule(db, column, rule, *rows):
    values = ", ".join(f"({n}, '{wkt}')" for n, wkt in enumerate(rows, 1))
    repository = db.historized(f"CREATE TABLE t (id int PRIMARY KEY, geom {column}); INSERT INTO t VALUES {values}")
    repository.configure("t", TableSettings(rules=[rule]))
    return repository


@both_ways
def test_a_commit_is_refused_for_each_kind_of_breach(db, live):
    copy = db.editor(ruled(db, live=live))

    assert problems(copy.edit(add("parcels", 7, box(5, 5, 15, 15)))) == ["parcels 7: It overlaps parcels 1."]
    assert problems(copy.edit(add("parcels", 7, box(2, 2, 3, 3)))) == ["parcels 7: It overlaps parcels 1."]
    assert problems(copy.edit(add("parcels", 7, BOW_TIE))) == ["parcels 7: Its shape is not valid: Self-intersection."]
    outside = ["parcels 2: It does not lie within one feature of zones."]
    assert problems(copy.edit(move("parcels", 2, box(95, 0, 105, 10)))) == outside
    assert problems(copy.edit(move("zones", 1, box(0, 0, 25, 100)))) == outside
    loose = ["pipes 1: Its end at 10 0 is on no feature of nodes."]
    assert problems(copy.edit(move("nodes", 2, shape("POINT(11 0)")))) == loose
    assert problems(copy.edit("DELETE FROM nodes_view WHERE id = 2")) == loose
    assert problems(copy.edit(add("parcels", 7, box(10, 0, 20, 10)), add("parcels", 8, "NULL"))) == []
    assert problems(copy.edit(move("parcels", 1, box(20, 0, 30, 10)), move("parcels", 2, box(0, 0, 10, 10)))) == []


@both_ways
def test_breaches_that_were_there_block_nobody_but_may_not_grow(db, live):
    repository = ruled(db, OLD, live=live)
    copy = db.editor(repository)

    assert [breach.message for breach in repository.breaches()] == [
        "parcels 3: It overlaps parcels 1.",
        "parcels 4: It does not lie within one feature of zones.",
        "pipes 2: Its end at 50 50 is on no feature of nodes.",
    ]
    assert problems(copy.edit("UPDATE parcels_view SET owner = 'sold'", move("parcels", 4, box(96, 0, 106, 8)))) == []
    assert problems(copy.edit(move("parcels", 3, box(9, 0, 17, 10)))) == []
    assert problems(copy.edit(move("parcels", 3, box(5, 0, 17, 10)))) == ["parcels 3: It overlaps parcels 1."]
    assert len(problems(copy.edit(add("parcels", 7, box(9.2, 1, 9.8, 2))))) == 2
    assert problems(copy.edit(move("parcels", 3, box(9, 0, 17, 5)), add("parcels", 7, box(9, 5, 17, 10)))) == []
    assert problems(copy.edit(move("pipes", 2, shape("LINESTRING(50 50, 20 20, 10 0)")))) == []
    assert len(problems(copy.edit(add("pipes", 3, shape("LINESTRING(0 0, 50 50)"))))) == 1


@both_ways
def test_what_stands_out_of_its_zone_may_not_stand_out_further(db, live):
    repository = ruled(db, OLD + "; INSERT INTO parcels VALUES (5, NULL, ST_MakeEnvelope(200, 0, 210, 10))", live=live)
    copy, outside = db.editor(repository), "parcels 4: It does not lie within one feature of zones."

    assert problems(copy.edit(move("parcels", 4, box(96, 0, 106, 10)))) == [outside]
    assert problems(copy.edit(move("parcels", 4, box(700, 0, 701, 1)))) == [outside]
    assert problems(copy.edit(move("zones", 1, box(0, 0, 90, 100)))) == [outside]
    assert outside in problems(copy.edit("DELETE FROM zones_view"))
    assert problems(copy.edit(move("parcels", 4, box(80, 0, 105, 10)), move("parcels", 5, box(300, 0, 390, 9)))) == []


@both_ways
def test_a_partial_copy_is_checked_against_the_whole_branch(db, live):
    repository = ruled(db, live=live)
    repository.create_branch("plan")
    db.editor(repository, "planner", branch="plan").push("DELETE FROM parcels_view WHERE id = 2")
    trunk, plan = (db.editor(repository, b, branch=b, area=Area.box(0, 0, 5, 5)) for b in ("trunk", "plan"))

    assert problems(trunk.edit(move("parcels", 1, box(0, 0, 25, 10)))) == ["parcels 1: It overlaps parcels 2."]
    assert problems(plan.edit(move("parcels", 1, box(0, 0, 25, 10)))) == []


def test_two_new_features_that_overlap_are_both_named_before_other_problems(db):
    copy = db.editor(ruled(db, "ALTER TABLE parcels ADD CHECK (owner ~ 'a')"))
    copy.edit(add("parcels", 7, box(50, 50, 60, 60)), add("parcels", 8, box(55, 50, 65, 60)))

    found = copy.edit("UPDATE parcels_view SET owner = 'b' WHERE id = 1").check().violations

    assert sorted(v.message for v in found[:2]) == [f"parcels {n}: It overlaps another new feature." for n in (7, 8)]
    assert (len(found), found[0].rule, found[0].place.shape.type) == (3, "no-overlap", "MULTIPOLYGON")


def test_what_a_trigger_of_a_live_table_makes_of_an_edit_counts_and_direct_edits_only_show(db):
    snapping = """CREATE FUNCTION snap() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                      NEW.geom := ST_SnapToGrid(NEW.geom, 10); RETURN NEW; END $$;
                  CREATE TRIGGER snap BEFORE INSERT ON pipes FOR EACH ROW EXECUTE FUNCTION snap()"""
    repository = ruled(db, snapping, live=True)

    assert problems(db.editor(repository).edit(add("pipes", 2, shape("LINESTRING(9 1, 11 9)")))) == []
    db.run("DELETE FROM s.nodes WHERE id = 3")

    assert [(one.key, one.rule, one.place.wkt) for one in repository.breaches()] == [
        ("2", "ends-on nodes", "POINT (10 10)")
    ]
    assert repository.verify() == []


def test_a_vertex_snapped_to_a_slanted_edge_is_no_overlap(db):
    west, south = 700000.1, 6600000.3
    rows = [f"POLYGON(({west} {south}, {west + 70} {south + 30}, {west} {south + 30}, {west} {south}))"]
    for n in range(1, 20):
        a, b = (f"{west + 70 * k / 21} {south + 30 * k / 21}" for k in (n, n + 1))
        rows.append(f"POLYGON(({a}, {west + 70 * (n + 1) / 21} {south}, {b}, {a}))")
    repository = only_rule(db, "geometry(Polygon, 2154)", RuleSetting("no-overlap"), *rows)

    assert db.value("SELECT count(*) FROM s.t a, s.t b WHERE a.id = 1 AND ST_Overlaps(a.geom, b.geom)") > 0
    assert repository.breaches() == []


@pytest.mark.parametrize(
    ("column", "rule", "rows", "keys"),
    [
        (
            "geometry(Polygon)",
            RuleSetting("No Overlap", tolerance=0.1),
            [
                "POLYGON((0 0,9 0,9 9,0 9,0 0))",
                "POLYGON((8.95 0,12 0,12 4,8.95 4,8.95 0))",
                "POLYGON((8.8 5,12 5,12 9,8.8 9,8.8 5))",
            ],
            ["3"],
        ),
        (
            "geometry(LineStringZ)",
            RuleSetting("no_overlap"),
            ["LINESTRING(0 0 1,9 0 1)", "LINESTRING(5 -1 1,5 1 1)", "LINESTRING(8 0 2,12 0 2)"],
            ["3"],
        ),
        (
            "geography(Point)",
            RuleSetting("no-overlap", tolerance=0.1),
            ["POINT(1 1)", "POINT(1 2)", "POINT(1 1.05)"],
            ["3"],
        ),
        (
            "geometry",
            RuleSetting("no-overlap"),
            [
                "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,3 4.1,1 9),(1 9,-5 9,-5 0,0 0)))",
                "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(1 9,3 4.1,0 0),(0 0,9 0,9 9,1 9)))",
                "POINT(-1 1)",
                "POLYGON((-4 1,-2 3,-2 1,-4 3,-4 1))",
                "POLYGON EMPTY",
            ],
            ["4"],
        ),
        (
            "geometry",
            RuleSetting("valid", tolerance=0.1),
            [
                "POLYGON((0 0,9 0,9.01 9.01,9 9.01,9.02 9,0 9,0 0))",
                "POLYGON((0 0,2 2,2 0,0 2,0 0))",
                "TIN Z(((0 0 0,0 0 1,0 1 0,0 0 0)))",
            ],
            ["2"],
        ),
    ],
)
def test_tolerances_and_all_kinds_of_shapes(db, column, rule, rows, keys):
    assert [breach.key for breach in only_rule(db, column, rule, *rows).breaches()] == keys


def test_the_places_are_saved_as_layers(db, tmp_path):
    ruled(db, OLD).breaches(out=tmp_path / "breaches.gpkg")

    package = ogr.Open(str(tmp_path / "breaches.gpkg"))
    found = [(f["feature"], f["rule"], f.geometry().GetEnvelope()) for layer in package for f in layer]
    assert sorted(found) == [
        ("2", "ends-on nodes", (50, 50, 50, 50)),
        ("3", "no-overlap", (8, 10, 0, 10)),
        ("4", "within zones", (100, 105, 0, 10)),
    ]


@both_ways
def test_rules_outlast_renames_go_with_their_columns_and_leave_no_index(db, live):
    repository = ruled(db, live=live)
    repository.rename_column("nodes", "geom", "spot")
    repository.configure("PIPES", TableSettings(rules=[RuleSetting("ends-on", "Nodes", 0.5)]))
    repository.configure("parcels", TableSettings(dropped_rules=[RuleSetting("valid")]))
    repository.drop_column("zones", "geom")

    assert {t: [(str(r), r.tolerance, r.other_column) for r in rules] for t, rules in repository.rules().items()} == {
        "parcels": [("no-overlap", 0, None)],
        "pipes": [("ends-on nodes", 0.5, "spot")],
    }
    assert [local.table.name for local in db.editor(repository, tables=["pipes"]).tables()] == ["nodes", "pipes"]
    assert repository.verify() == []
    repository.unhistorize(keep_history=False)
    assert db.column("SELECT indexname FROM pg_indexes WHERE indexname ~ 'versioning'") == []


@pytest.mark.parametrize(
    ("table", "rule", "reason"),
    [
        ("parcels", RuleSetting("round"), "The choices are: ends-on, no-overlap, valid, within"),
        ("parcels", RuleSetting("within"), "name another table"),
        ("parcels", RuleSetting("within", "parcels"), "name another table"),
        ("parcels", RuleSetting("within", "nodes"), "nodes has no column of polygons"),
        ("parcels", RuleSetting("ends-on", "nodes"), "parcels has no column of lines"),
        ("parcels", RuleSetting("valid", tolerance=float("nan")), "0 or more"),
        ("parcels", RuleSetting("within", "abroad", other_column="a"), "same coordinate system"),
        ("abroad", RuleSetting("valid"), "Name one of the columns a, b"),
    ],
)
def test_a_rule_that_cannot_hold_is_refused_with_the_reason(db, table, rule, reason):
    repository = ruled(db, "CREATE TABLE abroad (a geometry(Polygon, 4326), b geometry(Polygon, 4326))")

    with pytest.raises((InvalidInputError, NotFoundError), match=reason):
        repository.configure(table, TableSettings(rules=[rule]))


@pytest.mark.parametrize(
    ("was", "now"),
    [
        ("POLYGON((0 0, 9 0, 9 9, 0 9, 0 0))", "POLYGON((0 0, 9 0, 11 5, 9 9, 0 9, 0 0))"),
        ("POLYGON((0 0, 9 0, 9 5, 15 5, 9 5, 9 9, 0 9, 0 0))", "POLYGON((0 0, 11 0, 11 5, 15 5, 11 5, 0 9, 0 0))"),
        (
            "POLYGON((0 -9, 30 -9, 30 19, 0 19, 0 -9), (9 -1, 21 -1, 21 11, 9 11, 9 -1))",
            "POLYGON((0 0, 11 0, 0 9, 0 0))",
        ),
        ("LINESTRING(0 5, 15 5)", "POLYGON((0 0, 15 5, 0 9, 0 0))"),
        ("POLYGON EMPTY", "POLYGON((0 0, 15 5, 0 9, 0 0))"),
    ],
    ids=["bulge", "spike", "hole", "line", "empty"],
)
def test_an_overlap_is_found_whatever_shape_the_feature_had(db, was, now):
    neighbour = "POLYGON((10 0, 20 0, 20 10, 10 10, 10 0))"
    copy = db.editor(
        only_rule(
            db, "geometry(Geometry, 2154)", RuleSetting("no-overlap"), *(f"SRID=2154;{g}" for g in (was, neighbour))
        )
    )

    assert problems(copy.edit(move("t", 1, shape(now)))) == ["t 1: It overlaps t 2."]
