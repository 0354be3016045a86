"""Taking pending edits along to another branch."""

import pytest

from geostrata import ConflictKind, Side
from support.fixtures import both_ways

PIPE = "SELECT diameter, material FROM pipes_view WHERE id = 1"


@pytest.fixture
def planner(db, water, office):
    water.create_branch("plan")
    return db.editor(water, "plan", branch="plan")


@both_ways
def test_edits_come_along_and_merge_field_by_field(water, office, planner):
    planner.push("UPDATE pipes_view SET material = 'PE' WHERE id = 1")
    office.edit(
        "UPDATE pipes_view SET diameter = 160 WHERE id = 1",
        "DELETE FROM nodes_view WHERE id = 3",
        "INSERT INTO nodes_view (id, geom) VALUES (-5, MakePoint(9, 9))",
        "INSERT INTO pipes_view (node) VALUES (-5)",
    )
    before = office.pending()

    assert office.switch("plan", carry=True).conflicts == []

    assert (office.row(PIPE), office.pending()) == ((160, "PE"), before)
    assert office.commit("Widen").revision.branch == "plan"
    assert water.diff(1, "trunk") == []
    assert len(water.diff(1, "plan")) == 4


@both_ways
def test_what_disagrees_is_a_conflict_that_switching_back_ends(office, planner):
    planner.push("UPDATE pipes_view SET diameter = 125 WHERE id = 1", author="Planner")
    office.push("UPDATE zones_view SET label = 'Later'")
    office.edit("UPDATE pipes_view SET diameter = 160 WHERE id = 1")

    (conflict,) = office.switch("plan", carry=True).conflicts

    assert [side["diameter"] for side in (conflict.base, conflict.mine, conflict.theirs)] == [100, 160, 125]
    assert conflict.credits[Side.THEIRS].author == "Planner"
    assert office.switch("trunk", carry=True).conflicts == []
    assert office.row(PIPE) == (160, "CI")


@both_ways
@pytest.mark.parametrize(("start", "end"), [("trunk", "plan"), ("plan", "trunk")])
def test_edits_that_need_what_the_other_branch_lacks_are_conflicts(water, office, planner, start, end):
    copy = office if start == "trunk" else planner
    copy.push("INSERT INTO nodes_view (id, tag, geom) VALUES (7, 'N7', MakePoint(7, 7)), (8, 'N8', MakePoint(8, 8))")
    copy.edit("UPDATE nodes_view SET depth = 5 WHERE id = 7", "UPDATE pipes_view SET node = 8 WHERE id = 1")

    conflicts = copy.switch(end, carry=True).conflicts

    assert [conflict.table for conflict in conflicts] == ["nodes", "pipes"]
    assert conflicts[0].kind is ConflictKind.EDITED_AND_DELETED
    copy.resolve("mine")
    copy.commit("Bring them over")
    assert {("N7", 5), ("N8", None)} <= {(node["tag"], node["depth"]) for node in water.features("nodes", end)}
