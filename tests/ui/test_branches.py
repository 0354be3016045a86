"""Branches, releases, merges, reverts and restores."""

import pytest
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest

from geostrata.plugin.ui.models.lanes import Lanes
from support.editors import Editor
from support.qgis_analyst import change, feature

MENU = "With this one"


@pytest.fixture
def planner(db, water):
    water.create_branch("plan")
    return db.editor(water, "planner", branch="plan")


def branches(analyst, office):
    analyst.open(office)
    return analyst.panel.tab("Branches")


def depths(water):
    return [node["depth"] for node in water.features("nodes")]


def test_a_refused_name_can_be_corrected(analyst, water, office):
    branches(analyst, office).click("New branch…")
    dialog = analyst.dialog("New branch")
    assert not dialog.can("Create branch")
    dialog.fill("Name", "trunk").click("Create branch")
    assert "trunk" in dialog.widget.notice.text

    dialog.fill("Name", "plan_2030").click("Create branch")

    assert office.status().branch == "plan_2030"


def test_pending_edits_come_along_to_a_new_branch(analyst, office):
    office.edit("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    branches(analyst, office).click("New branch…")
    dialog = analyst.dialog("New branch").fill("Name", "plan")
    assert dialog.button("Switch to it, and take my pending edits along").isChecked()

    dialog.click("Create branch")

    assert (office.status().branch, office.pending()) == ("plan", [("nodes", "1", "modified")])


def test_a_branch_can_be_made_without_switching(analyst, office):
    branches(analyst, office).click("New branch…")

    analyst.dialog("New branch").fill("Name", "plan").click("Switch to it").click("Create branch")

    assert office.status().branch == "trunk"


def test_edits_that_are_taken_to_another_branch_can_conflict_there(analyst, office, planner):
    planner.push("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    office.edit("UPDATE nodes_view SET depth = 7 WHERE id = 1")

    branches(analyst, office).click_row("plan").choose(MENU, "Switch my working copy to it")
    analyst.dialog("Switch branch").click("Take along and switch")

    assert "The layers now show plan. 1 conflict needs" in analyst.message
    assert analyst.bar.can("Resolve conflicts…")


def test_a_branch_is_locked_renamed_and_deleted(analyst, water, office, planner):
    panel = branches(analyst, office)
    assert "Delete…" not in panel.click_row("trunk").offered(MENU)

    panel.click_row("plan").choose(MENU, "Lock against commits")
    assert ("plan", "2", "locked") in panel.rows()
    panel.click_row("plan").choose(MENU, "Unlock").click_row("plan").choose(MENU, "Rename…")
    analyst.dialog("Rename").fill("New name", "draft").click("Rename")
    panel.click_row("draft").choose(MENU, "Delete…")
    analyst.dialog("Delete").click("Delete")

    assert [branch.name for branch in water.branches()] == ["trunk"]


def test_a_release_is_listed_and_can_be_checked_out_on_its_own_branch(analyst, office, planner):
    planner.push("DELETE FROM nodes_view WHERE id = 3")
    panel = branches(analyst, office)
    analyst.more("New release…")
    analyst.dialog("New release").fill("Name", "Draft 1").fill("Revision", "plan").fill("Note", "Sent").click(
        "Create release"
    )
    assert ("Draft 1", "3", "Sent") in panel.rows()

    panel.click_row("Draft 1").choose(MENU, "Check out…")
    analyst.dialog("Check out").click("Check out")

    assert analyst.layer("water-plan (plan)", "nodes").featureCount() == 2


def test_a_merge_is_previewed_then_made(analyst, water, office, planner):
    planner.push("UPDATE nodes_view SET depth = 9, geom = MakePoint(1, 1, 2154) WHERE id = 1")
    branches(analyst, office).click_row("plan").choose(MENU, "Merge into…")
    dialog = analyst.dialog("Merge")
    assert ("depth", "1.5", "9") in dialog.rows()
    assert depths(water)[0] == 1.5

    dialog.click_row("1 · N1").click("Merge")

    assert (depths(water)[0], water.log()[0].merged) == (9, 3)


def test_the_preview_tells_of_a_link_that_will_follow_its_feature(analyst, water, office, planner):
    planner.push("UPDATE zones_view SET code = 'Z' WHERE code = 'C'", "INSERT INTO zones_view (code) VALUES ('C')")
    office.push("INSERT INTO pipe_zones_view (pipe, zone) VALUES (1, 'C')")

    branches(analyst, office).click_row("plan").choose(MENU, "Merge into…")

    dialog = analyst.dialog("Merge")
    assert "pipe_zones 1,C links to a feature of zones that has a new key, and will follow it" in dialog.text
    dialog.click("Merge")
    assert {row["zone"] for row in water.features("pipe_zones") if row["pipe"] == 1} == {"A", "Z"}


def test_the_conflicts_of_a_merge_open_in_the_reviewer(analyst, water, office, planner, tmp_path):
    planner.push("UPDATE nodes_view SET depth = 9 WHERE id < 3")
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 1")
    analyst.open(office)

    analyst.more("Merge branches…")
    analyst.dialog("Merge").click("Review conflicts")
    analyst.dialog("Conflicts").click("Keep trunk").click("Commit…")
    analyst.dialog("Commit").click("Commit")

    assert (depths(water)[:2], water.log()[0].merged) == ([7, 9], 3)
    assert not list(tmp_path.glob("water-merge*"))
    assert analyst.bar.can("Update my working copy")
    assert "office (trunk)" in analyst.panel.text


def test_a_merge_calls_its_sides_by_their_branches(analyst, office, planner):
    planner.push("DELETE FROM nodes_view WHERE id = 3")
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 3")
    analyst.open(office)
    analyst.more("Merge branches…")
    analyst.dialog("Merge").click("Review conflicts")

    dialog = analyst.dialog("Conflicts")

    headings = [dialog.view(1).model().headerData(column, Qt.Orientation.Horizontal) for column in (2, 3)]
    assert [heading.partition(":")[0] for heading in headings] == ["trunk", "plan"]
    assert "It is deleted in plan, and kept in trunk." in dialog.text
    assert "Keep plan for all" in dialog.offered("Resolve many")


def test_a_revert_is_called_so_and_leaves_no_file_if_it_comes_to_nothing(analyst, office, tmp_path):
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 1", message="First")
    office.push("UPDATE nodes_view SET depth = 8 WHERE id = 1", message="Second")
    analyst.open(office)
    analyst.panel.tab("History").click_row("First").choose("With this revision", "Revert this revision…")
    analyst.dialog("Revert").click("Review conflicts")
    assert analyst.dialog("Conflicts").can("Keep the revert")

    analyst.dialog("Conflicts").click("Keep trunk").click("Commit…")
    analyst.dialog("Commit").click("Commit")

    assert not list(tmp_path.glob("water-revert*")), analyst.message


@pytest.mark.parametrize("saved", [False, True])
def test_a_review_file_stays_while_it_holds_edits(analyst, office, planner, tmp_path, saved):
    planner.push("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 1")
    analyst.open(office)
    analyst.more("Merge branches…")
    analyst.dialog("Merge").click("Review conflicts")
    analyst.dialog("Conflicts").click("Keep plan").click("Commit…")
    review = analyst.plugin.bench.state.copy
    commit = review.working.commit
    nodes = analyst.layer("water-merge", "nodes")

    def commit_and_go_on_editing(*arguments, **options):
        committed = commit(*arguments, **options)
        Editor(review.path).edit("UPDATE nodes_view SET depth = 3")
        return committed

    if saved:
        review.working.commit = commit_and_go_on_editing
    analyst.dialog("Commit").click("Commit", wait=False)
    if not saved:
        change(nodes, "id = 1", depth=3)
    analyst.wait()

    assert "water-merge.sqlite stays" in analyst.message
    assert (tmp_path / "water-merge.sqlite").exists()


def test_a_merge_under_review_can_be_given_up(analyst, water, office, planner, tmp_path):
    planner.push("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 1")
    analyst.open(office)
    analyst.more("Merge branches…")
    analyst.dialog("Merge").click("Review conflicts")
    analyst.dialog("Conflicts").click("Keep plan").click("Close")

    analyst.panel.click("Discard…")
    analyst.dialog("Discard").click("Discard")

    assert analyst.copy().status().merging is None
    assert not list(tmp_path.glob("water-merge*"))
    assert water.log()[0].merged is None


@pytest.mark.parametrize(
    ("row", "entry", "button", "expected"),
    [
        ("First", "Revert this revision…", "Revert", [1.5, 8, 8]),
        ("First", "Restore the branch to here…", "Restore", [7, 2, None]),
        ("Historize", "Restore the selected features to here…", "Restore", [7, 2, 8]),
    ],
)
def test_the_past_comes_back_as_a_new_revision(analyst, water, office, row, entry, button, expected):
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 1", message="First")
    office.push("UPDATE nodes_view SET depth = 8 WHERE id > 1", message="Second")
    nodes = analyst.open(office)["nodes"]
    nodes.selectByIds([feature(nodes, "id = 2").id()])

    analyst.panel.tab("History").click_row(row).choose("With this revision", entry)
    analyst.dialog(button).click(button)

    assert (depths(water), water.log()[0].rev) == (expected, 4)


def test_the_graph_forks_and_joins_where_the_branches_do(water, office, planner):
    planner.push("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    office.push("UPDATE nodes_view SET depth = 7 WHERE id = 2")
    water.merge("plan").apply()

    lanes = Lanes()
    merge, on_trunk, on_plan, fork, first = map(lanes.place, water.log())

    assert [row.lane for row in (merge, on_trunk, on_plan, fork, first)] == [0, 0, 1, 1, 0]
    assert [(line.start, line.end) for line in merge.below] == [(0, 0), (0, 1)]
    assert sorted((line.start, line.end) for line in first.above) == [(0, 0), (1, 0)]
    assert first.below == ()


def test_a_dialog_opens_on_its_first_entry_and_enter_confirms_it(analyst, water, office):
    analyst.open(office)
    analyst.panel.tab("Branches").click("New branch…")
    dialog = analyst.dialog("New branch").widget

    QTest.keyClicks(dialog.focusWidget(), "plan 2030")
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    analyst.wait()

    assert [branch.name for branch in water.branches()] == ["trunk", "plan 2030"]
