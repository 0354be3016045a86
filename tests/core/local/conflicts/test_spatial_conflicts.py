"""A breach that only two sides together make is a conflict."""

import pytest

from geostrata import Area, ConflictKind, ConflictsError, InvalidInputError, RulesError, RuleSetting, TableSettings
from support.editors import Editor
from support.fixtures import both_ways
from support.land import add, box, extents, move, ruled, shape
from support.outside import Crew
from support.two_sides import in_update_and_merge, meet

FIRST, SECOND = add("parcels", 7, box(40, 0, 50, 10)), add("parcels", 8, box(45, 0, 60, 10))
NODE_MOVED, PIPE_ADDED = move("nodes", 3, shape("POINT(12 12)")), add("pipes", 2, shape("LINESTRING(10 0, 10 10)"))


def decide(copy, side, choice):
    count = copy.resolve(repair=True) if choice == "repair" else copy.resolve(side if choice == "keep" else side.other)
    copy.commit("Decided")
    assert copy.repository().breaches() == []
    return count


@both_ways
@in_update_and_merge
@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ("keep", {8: (45, 0, 60, 10)}),
        ("give up", {7: (40, 0, 50, 10)}),
        ("repair", {7: (40, 0, 50, 10), 8: (50, 0, 60, 10)}),
    ],
)
def test_two_parcels_that_overlap_only_together(db, live, way, choice, expected):
    repository = ruled(db, live=live)
    copy, side = meet(db, repository, way, first=[FIRST], second=[SECOND])

    (conflict,) = copy.conflicts()
    assert (conflict.kind, conflict.key, conflict.problem) == (ConflictKind.OVERLAP, "8", "It overlaps parcels 7.")
    assert {vertex[0] for vertex in conflict.place.shape.all_vertices()} == {45, 50}
    assert (conflict.state(side)["id"], conflict.state(side.other)["id"]) == (8, 7)
    assert conflict.repair_outcome == "Cut off the part of parcels 8 that overlaps parcels 7."
    assert [conflict.outcome(s) for s in (side, side.other)] == [f"Delete parcels {n}, which is new." for n in (7, 8)]
    with pytest.raises(ConflictsError):
        copy.commit("Too early")
    assert decide(copy, side, choice) == 1
    assert {key: extent for key, extent in extents(repository).items() if key > 2} == expected


@in_update_and_merge
@pytest.mark.parametrize("node_first", [True, False])
@pytest.mark.parametrize("choice", ["keep", "give up", "repair"])
def test_a_pipe_ends_on_the_node_that_the_other_side_moved(db, way, node_first, choice):
    repository, edits = ruled(db), [[NODE_MOVED], [PIPE_ADDED]][:: 1 if node_first else -1]
    copy, side = meet(db, repository, way, first=edits[0], second=edits[1])

    (conflict,) = copy.conflicts()
    assert (conflict.table, conflict.place.wkt) == ("pipes" if node_first else "nodes", "POINT (10 10)")
    assert conflict.problem == ("It no longer ends on nodes 3." if node_first else "pipes 2 no longer ends on it.")
    assert conflict.repair_outcome == "Move the end of pipes 2 to nodes 3."
    decide(copy, side, choice)

    pipe_wins = choice != "repair" and (choice == "keep") == node_first
    assert extents(repository, "nodes")[3][:2] == ((10, 10) if pipe_wins else (12, 12))
    assert extents(repository, "pipes").get(2) == (
        (10, 0, 10, 10) if pipe_wins else (10, 0, 12, 12) if choice == "repair" else None
    )


@in_update_and_merge
def test_a_node_that_was_deleted_has_no_repair_and_can_come_back(db, way):
    repository = ruled(db)
    copy, side = meet(db, repository, way, first=["DELETE FROM nodes_view WHERE id = 3"], second=[PIPE_ADDED])

    assert copy.conflicts()[0].outcome(side) == "Bring back nodes 3, which was deleted."
    with pytest.raises(InvalidInputError, match="no repair"):
        copy.resolve(repair=True, only=copy.conflicts())
    decide(copy, side, "keep")
    assert list(extents(repository, "nodes")) == [1, 2, 3]


@in_update_and_merge
def test_taking_back_a_moved_node_takes_back_the_pipes_that_moved_with_it(db, way):
    repository = ruled(db)
    first = [move("nodes", 2, shape("POINT(12 0)")), move("pipes", 1, shape("LINESTRING(0 0, 12 0)"))]
    copy, side = meet(db, repository, way, first=first, second=[PIPE_ADDED])

    assert decide(copy, side, "keep") == 2
    assert extents(repository, "pipes") == {1: (0, 0, 10, 0), 2: (10, 0, 10, 10)}


@in_update_and_merge
@pytest.mark.parametrize("zone_first", [True, False])
def test_a_parcel_in_the_part_of_a_zone_that_the_other_side_gave_up(db, way, zone_first):
    repository = ruled(db)
    edits = [[move("zones", 1, box(0, 0, 55, 100))], [SECOND]][:: 1 if zone_first else -1]
    copy, side = meet(db, repository, way, first=edits[0], second=edits[1])

    problem = "It no longer lies within zones 1." if zone_first else "parcels 8 no longer lies within it."
    assert [conflict.problem for conflict in copy.conflicts()] == [problem]
    decide(copy, side, "repair")
    assert extents(repository)[8] == (45, 0, 55, 10)


@pytest.mark.parametrize("edits", [[FIRST, SECOND], [NODE_MOVED, PIPE_ADDED], [PIPE_ADDED, NODE_MOVED]])
def test_a_partial_copy_gets_the_features_that_its_conflicts_need(db, edits):
    part = {
        "where": {"parcels": "id = 1", "nodes": "ST_X(geom) <= 10", "pipes": "id = 1"},
        "area": Area.box(0, 0, 11, 11),
    }
    copy, side = meet(db, ruled(db), "update", first=edits[:1], second=edits[1:], **part)

    assert decide(copy, side, "repair") == 1


@in_update_and_merge
def test_each_neighbour_is_a_conflict_of_its_own_and_a_decision_can_be_undone(db, way):
    repository = ruled(db)
    copy, side = meet(db, repository, way, first=[FIRST, add("parcels", 9, box(58, 0, 70, 10))], second=[SECOND])

    assert copy.resolve(repair=True, only=copy.conflicts()[:1]) == 1
    assert len(copy.conflicts()) == 1
    assert copy.undo_resolve()
    assert decide(copy, side, "repair") == 2
    assert extents(repository)[8] == (50, 0, 58, 10)


def test_it_stands_until_it_is_edited_away_or_given_another_shape(db):
    copy, _ = meet(db, ruled(db), "update", first=[FIRST], second=[SECOND])

    assert len(copy.edit(move("parcels", 8, box(49, 0, 60, 10))).conflicts()) == 1
    assert len(copy.update().conflicts) == 1
    assert copy.resolve(fields={"geom": "POLYGON((48 0, 60 0, 60 9, 48 0))"}) == 0
    assert copy.resolve(fields={"geom": "POLYGON((50 0, 60 0, 60 9, 50 0))"}) == 1
    assert copy.commit("Redrawn").revision.counts.inserted == 1


def test_a_repair_that_the_column_cannot_hold_is_not_offered(db):
    copy, _ = meet(db, ruled(db), "update", first=[FIRST], second=[add("parcels", 8, box(35, 2, 60, 8))])

    assert [conflict.repair for conflict in copy.conflicts()] == [None]


def test_two_points_that_are_too_near_have_no_repair(db):
    repository = ruled(db)
    repository.configure("nodes", TableSettings(rules=[RuleSetting("no-overlap", tolerance=0.5)]))
    first, second = add("nodes", 7, shape("POINT(40 0)")), add("nodes", 8, shape("POINT(40.2 0)"))
    copy, _ = meet(db, repository, "update", first=[first], second=[second])

    assert [(conflict.kind, conflict.repair) for conflict in copy.conflicts()] == [(ConflictKind.OVERLAP, None)]


@pytest.mark.parametrize("ground", ["Polygon", "PolygonZ"])
def test_a_repair_takes_its_heights_from_the_shape_that_it_cuts(db, ground):
    cast = "CastToXYZ" if ground == "PolygonZ" else "CastToXY"
    repository = db.historized(
        f"""CREATE TABLE plots (id int PRIMARY KEY, geom geometry({ground}, 2154));
            CREATE TABLE roofs (id int PRIMARY KEY, geom geometry(PolygonZ, 2154))"""
    )
    repository.configure("roofs", TableSettings(rules=[RuleSetting("within", "plots")]))
    db.editor(repository, "surveyor").push(add("plots", 1, f"{cast}({box(0, 0, 20, 20)})"))
    first = [move("plots", 1, f"{cast}({box(0, 0, 4, 20)})")]
    second = [add("roofs", 1, shape("POLYGON Z((2 2 450, 10 2 458, 10 8 458, 2 8 450, 2 2 450))"))]

    decide(*meet(db, repository, "update", first=first, second=second), "repair")

    (roof,) = repository.features("roofs")
    assert set(roof["geom"].shape.all_vertices()) == {(2, 2, 450), (4, 2, 452), (4, 8, 452), (2, 8, 450)}


def test_a_revert_that_brings_back_an_old_overlap_says_that_it_cannot_stand(db, tmp_path):
    repository = ruled(db, "INSERT INTO parcels VALUES (3, NULL, ST_MakeEnvelope(8, 0, 15, 10))")
    mended = db.editor(repository).push(move("parcels", 3, box(10, 0, 15, 10)))

    (conflict,) = Editor(repository.revert(mended).apply(review_in=tmp_path / "review.sqlite").path).conflicts()

    assert conflict.outcome(conflict.pending) == "Not possible, as parcels 1 has no edit to take back."
    assert conflict.outcome(conflict.pending.other) == "Take back the edit that brought parcels 3 into this conflict."


def test_a_breach_of_my_own_is_no_conflict_but_is_refused(db):
    second = [add("parcels", 8, box(5, 5, 15, 15)), add("pipes", 2, shape("LINESTRING(0 0, 5 5)"))]
    copy, _ = meet(db, ruled(db), "update", first=["UPDATE parcels_view SET owner = 'sold'"], second=second)

    assert copy.conflicts() == []
    with pytest.raises(RulesError, match="2 problems"):
        copy.commit("Careless")


def test_a_merge_brings_along_a_breach_that_its_source_had(db):
    repository = ruled(db, live=True)
    repository.create_branch("plan")
    db.run("INSERT INTO s.parcels VALUES (7, NULL, ST_MakeEnvelope(5, 5, 15, 15)); UPDATE s.pipes SET note = 'a'")
    db.editor(repository, branch="plan").push("UPDATE pipes_view SET note = 'b'")

    assert repository.merge("trunk", "plan").apply(take="mine").conflicts == 1
    assert [breach.key for breach in repository.breaches("plan")] == ["7"]


@both_ways
def test_a_revert_into_a_place_that_has_been_taken_since(db, live, tmp_path):
    repository = ruled(db, live=live)
    editor = db.editor(repository)
    shrunk = editor.push(move("parcels", 1, box(0, 0, 5, 10)))
    editor.push(add("parcels", 7, box(7, 0, 15, 10)))

    with pytest.raises(ConflictsError):
        repository.revert(shrunk).apply()
    decide(Editor(repository.revert(shrunk).apply(review_in=tmp_path / "review.sqlite").path), None, "repair")
    assert extents(repository)[1] == (0, 0, 7, 10)


def test_a_curve_that_is_taken_back_is_a_curve_again(db):
    circle = "CURVEPOLYGON(CIRCULARSTRING(0 0,4 0,0 0))"
    repository = db.historized(
        f"CREATE TABLE t (id int PRIMARY KEY, geom geometry(CurvePolygon, 2154)); INSERT INTO t VALUES (1, '{circle}')"
    )
    repository.configure("t", TableSettings(rules=[RuleSetting("no-overlap")]))
    copy, side = meet(
        db, repository, "update", first=[move("t", 1, box(0, 0, 9, 9))], second=[add("t", 2, box(7, 0, 12, 9))]
    )

    decide(copy, side, "keep")
    assert db.value("SELECT ST_AsText(geom) FROM s_trunk_rev_head.t WHERE id = 1") == circle


def test_two_crews_draw_the_same_place(db):
    copy = db.editor(ruled(db))
    crews = [Crew.of(copy, name) for name in "ab"]
    for crew, west in zip(crews, (40, 45)):
        outline = f"POLYGON(({west} 0, {west + 10} 0, {west + 10} 10, {west} 10, {west} 0))"
        found = copy.unpack(crew.edit(f"INSERT INTO parcels (geom) VALUES (shape('{outline}'))")).conflicts

    assert [conflict.kind for conflict in found] == [ConflictKind.OVERLAP]
    assert decide(copy, None, "repair") == 1
