import pytest

from geostrata import ConflictKind, ConflictsError, Counts, InvalidInputError, Side
from geostrata.plugin.core.central.merging import outcomes, three_way
from support.editors import Editor


@pytest.fixture
def plan(db, water):
    water.create_branch("plan")
    return db.editor(water, "plan", branch="plan")


def pipes(repository, rev="trunk"):
    return [(row["id"], row["material"], row["diameter"]) for row in repository.features("pipes", rev)]


def test_a_merge_is_one_revision_with_two_parents_and_leaves_the_past_alone(water, office, plan):
    theirs = plan.push(
        "UPDATE pipes_view SET diameter = 160 WHERE id = 1",
        "DELETE FROM pipes_view WHERE id = 2",
        "INSERT INTO pipes_view (diameter) VALUES (50)",
    )
    mine = office.push("UPDATE pipes_view SET material = 'PE' WHERE id = 1")
    before, preview = pipes(water), water.merge("plan").preview()
    assert sorted((c.key, c.action.value) for c in preview.changes if c.table == "pipes") == [
        ("1", "modified"),
        ("2", "deleted"),
        ("3", "added"),
    ]
    assert len(water.log()) == mine

    revision = water.merge("plan").apply().revision

    assert (revision.rev, revision.parent, revision.merged) == (mine + 1, mine, theirs)
    assert (pipes(water), pipes(water, mine)) == ([(1, "PE", 160), (3, "PVC", 50)], before)
    assert water.merge("plan").apply().revision is None


def test_merging_again_replays_nothing_and_brings_nothing_back(water, office, plan):
    plan.push("UPDATE pipes_view SET diameter = 160 WHERE id = 1", "INSERT INTO pipes_view (diameter) VALUES (50)")
    water.merge("plan").apply()
    office.push("UPDATE pipes_view SET diameter = 100 WHERE id = 1", "DELETE FROM pipes_view WHERE id = 3")
    plan.push("UPDATE pipes_view SET material = 'PE' WHERE id = 2")

    water.merge("plan").apply()
    water.merge("trunk", "plan").apply()

    assert pipes(water) == pipes(water, "plan") == [(1, "CI", 100), (2, "PE", 80)]


def test_merges_that_crossed_have_both_ancestors_as_their_base(water, office, plan):
    mine = office.push("UPDATE pipes_view SET diameter = 1 WHERE id = 1")
    plan.push("UPDATE pipes_view SET diameter = 2 WHERE id = 2")
    water.merge("plan").apply()
    water.merge(mine, "plan").apply()
    office.push("UPDATE pipes_view SET diameter = 80 WHERE id = 2")
    plan.push("UPDATE pipes_view SET diameter = 100 WHERE id = 1")

    water.merge("plan").apply()

    assert pipes(water) == pipes(water, 1)


def test_conflicts_open_as_a_small_working_copy_whose_commit_finishes_the_merge(water, office, plan, tmp_path):
    theirs = plan.push("UPDATE pipes_view SET diameter = 160, material = 'PE' WHERE id = 1", author="Planner")
    office.push("UPDATE pipes_view SET diameter = 125 WHERE id = 1", author="Office")
    with pytest.raises(ConflictsError):
        water.merge("plan").apply()

    result = water.merge("plan").apply(review_in=tmp_path / "merge.sqlite")

    review = Editor(result.path)
    (conflict,) = review.conflicts()
    assert [side["diameter"] for side in (conflict.base, conflict.mine, conflict.theirs)] == [100, 125, 160]
    assert {side: credit.author for side, credit in conflict.credits.items()} == {
        Side.MINE: "Office",
        Side.THEIRS: "Planner",
    }
    assert (result.revision, review.column("SELECT id FROM pipes_view")) == (None, [1])
    office.push("UPDATE pipes_view SET node = 3 WHERE id = 1")
    review.update()
    review.resolve("mine")
    revision = review.commit().revision
    assert (revision.message, revision.merged, pipes(water)[0]) == ("Merge plan into trunk", theirs, (1, "PE", 125))


def test_a_merge_that_keeps_only_mine_is_still_remembered(water, office, plan):
    plan.push("UPDATE pipes_view SET diameter = 160")
    office.push("UPDATE pipes_view SET diameter = 125")

    assert water.merge("plan").apply(take="mine").revision.counts.total == 0
    assert water.merge("plan").apply().revision is None


def test_a_discarded_merge_is_not_remembered(water, office, plan, tmp_path):
    plan.push("UPDATE pipes_view SET diameter = 160")
    office.push("UPDATE pipes_view SET diameter = 125")
    review = Editor(water.merge("plan").apply(review_in=tmp_path / "merge.sqlite").path)

    review.discard()

    assert review.commit("Nothing") is None
    assert len(water.merge("plan").preview().conflicts) == 2


@pytest.mark.parametrize("side", ["mine", "theirs"])
@pytest.mark.parametrize(
    ("mine", "theirs", "kind"),
    [
        (
            "DELETE FROM nodes_view WHERE id = 3",
            "UPDATE pipes_view SET node = 3 WHERE id = 1",
            ConflictKind.TARGET_DELETED,
        ),
        (
            "UPDATE pipes_view SET node = 3 WHERE id = 1",
            "DELETE FROM nodes_view WHERE id = 3",
            ConflictKind.STILL_LINKED,
        ),
        (
            "UPDATE nodes_view SET tag = 'X' WHERE id = 1",
            "UPDATE nodes_view SET tag = 'X' WHERE id = 2",
            ConflictKind.SAME_VALUE,
        ),
        (
            "INSERT INTO zones_view (code, label) VALUES ('Z', 'm')",
            "INSERT INTO zones_view (code, label) VALUES ('Z', 't')",
            ConflictKind.SAME_KEY,
        ),
        (
            "DELETE FROM nodes_view WHERE id = 3",
            "UPDATE nodes_view SET depth = 1 WHERE id = 3",
            ConflictKind.EDITED_AND_DELETED,
        ),
    ],
)
def test_link_and_uniqueness_clashes_are_conflicts_of_a_merge_too(
    water, office, plan, tmp_path, side, mine, theirs, kind
):
    revs = {"mine": office.push(mine), "theirs": plan.push(theirs)}
    review = Editor(water.merge("plan").apply(review_in=tmp_path / "merge.sqlite").path)
    assert [conflict.kind for conflict in review.conflicts()] == [kind]

    water.merge("plan").apply(take=side)

    for change in water.diff(1, revs[side]):
        assert (
            (change.new or change.old) in water.features(change.table)
            if change.new
            else change.old not in water.features(change.table)
        )


@pytest.mark.parametrize("take", [None, "theirs"])
def test_merged_values_stay_exact(db, take):
    repository = db.historized(
        """CREATE TABLE t (id int PRIMARY KEY, n int, exact numeric, geom geometry);
           INSERT INTO t VALUES (1, 0, 0.10000000000000000001, 'CIRCULARSTRING(0 0,1 1,2 0)'), (2, 0, 1, 'POINT
           EMPTY')"""
    )
    editor = db.editor(repository)
    edited = editor.push("UPDATE t_view SET n = 1, exact = 5, geom = MakePoint(0, 0)")
    editor.push("UPDATE t_view SET geom = NULL WHERE id = 1" if take else "UPDATE t_view SET id = id + 10")

    repository.revert(edited).apply(take=take)

    assert db.run("SELECT n, exact::text, ST_AsText(geom) FROM s_trunk_rev_head.t ORDER BY id") == [
        (0, "0.10000000000000000001", "CIRCULARSTRING(0 0,1 1,2 0)"),
        (0, "1", "POINT EMPTY"),
    ]


def test_a_revert_undoes_one_revision_and_later_edits_in_its_way_conflict(water, office):
    wrong = office.push("UPDATE pipes_view SET diameter = 1 WHERE id = 1", "DELETE FROM pipes_view WHERE id = 2")
    office.push("UPDATE pipes_view SET material = 'PE'")

    water.revert(wrong).apply()
    assert pipes(water) == [(1, "PE", 100), (2, "CI", 80)]
    assert len(list(water.features("pipe_zones"))) == 3

    again = office.push("UPDATE pipes_view SET diameter = 1")
    office.push("UPDATE pipes_view SET diameter = 2 WHERE id = 2")
    assert [conflict.key for conflict in water.revert(again).preview().conflicts] == ["2"]


def test_a_branch_or_chosen_features_are_restored_as_a_new_revision(water, office):
    office.push("UPDATE pipes_view SET diameter = 1")
    office.push("DELETE FROM pipes_view WHERE id = 2", "DELETE FROM nodes_view WHERE id = 2")

    with pytest.raises(ConflictsError):
        water.restore(1, features={"pipes": ["2"]}).apply()
    water.restore(1, features={"pipes": ["2"]}).apply(take="theirs")
    assert pipes(water) == [(1, "CI", 1), (2, "CI", 80)]

    assert water.restore(1).apply().revision.rev == 5
    assert water.diff(1, 5) == []
    assert water.restore(1).apply().revision is None


def test_what_cannot_be_merged_or_reverted_is_refused(water):
    for proposal in (water.merge("trunk"), water.revert(1)):
        with pytest.raises(InvalidInputError):
            proposal.apply()


def test_the_same_feature_added_on_both_sides_merges_by_itself(water, office, plan):
    for editor in (office, plan):
        editor.push("INSERT INTO zones_view (code, label) VALUES ('Z', 'New')")

    assert water.merge("plan").apply().revision.counts.total == 0


def test_their_new_links_follow_my_change_of_key(water, office, plan):
    office.push("UPDATE zones_view SET code = 'Z' WHERE code = 'C'", "UPDATE nodes_view SET id = 30 WHERE id = 3")
    plan.push("INSERT INTO pipe_zones_view (pipe, zone) VALUES (1, 'C')", "UPDATE pipes_view SET node = 3 WHERE id = 1")

    water.merge("plan").apply()

    assert {"pipe": 1, "zone": "Z"} in water.features("pipe_zones")
    assert next(water.features("pipes"))["node"] == 30


def test_edits_that_break_a_check_only_together_open_for_correction(db, tmp_path):
    repository = db.historized(
        "CREATE TABLE t (id int PRIMARY KEY, a int, b int, CHECK (a < b)); INSERT INTO t VALUES (1, 1, 9)"
    )
    repository.create_branch("plan")
    db.editor(repository, "trunk").push("UPDATE t_view SET a = 6")
    db.editor(repository, "plan", branch="plan").push("UPDATE t_view SET b = 5")

    review = Editor(repository.merge("plan").apply(review_in=tmp_path / "merge.sqlite").path)

    assert [violation.rule for violation in review.check().violations] == ["t_check"]
    assert review.edit("UPDATE t_view SET b = 7").commit().revision.merged == 4


def test_an_unfinished_merge_is_committed_whole_and_not_after_another_overtook_it(water, office, plan, tmp_path):
    plan.push("UPDATE pipes_view SET diameter = 160")
    office.push("UPDATE pipes_view SET diameter = 125 WHERE id = 1")
    review = Editor(water.merge("plan").apply(review_in=tmp_path / "merge.sqlite").path)
    review.resolve("theirs")
    with pytest.raises(InvalidInputError, match="committed whole"):
        review.commit(only=review.changes("pipes", "1"))

    water.merge("plan").apply(take="mine")

    with pytest.raises(InvalidInputError, match="Another merge"):
        review.update()


def test_a_key_that_passed_to_another_feature_names_the_one_that_had_it_then(water, office):
    office.push(
        "UPDATE nodes_view SET id = 30 WHERE id = 3", "INSERT INTO nodes_view (id, geom) VALUES (3, MakePoint(0, 0))"
    )
    office.push("UPDATE nodes_view SET depth = 9")

    water.restore(2, features={"nodes": ["3"]}).apply()

    assert {row["id"]: row["depth"] for row in water.features("nodes")} == {1: 9, 2: 9, 30: 9, 3: None}
    assert [event.revision.rev for event in water.history("nodes", "3")] == [4, 3, 2]


def test_a_new_link_follows_its_feature_when_another_has_taken_the_key(db):
    repository = db.historized(
        """CREATE TABLE n (id int PRIMARY KEY, code text); INSERT INTO n VALUES (1, 'a'), (2, 'b');
           CREATE TABLE p (id int PRIMARY KEY, n int REFERENCES n ON UPDATE CASCADE);
           INSERT INTO p VALUES (1, 1), (2, 2)"""
    )
    repository.create_branch("plan")
    db.editor(repository, "plan", branch="plan").push("INSERT INTO p_view (id, n) VALUES (3, 1)")
    db.editor(repository).push(
        *(f"UPDATE n_view SET id = {new} WHERE id = {old}" for old, new in ((1, 9), (2, 1), (9, 2)))
    )

    assert repository.merge("plan").apply().notes == ()

    assert db.column("SELECT code FROM s_trunk_rev_head.p JOIN s_trunk_rev_head.n ON n.id = p.n ORDER BY p.id") == [
        "a",
        "b",
        "a",
    ]


def test_a_merge_of_many_batches_takes_every_change_and_finds_the_one_conflict(db, monkeypatch):
    monkeypatch.setattr(three_way, "_BATCH", 7)
    monkeypatch.setattr(outcomes, "_BYTES_IN_MEMORY", 1000)
    repository = db.historized(
        "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t SELECT generate_series(1, 50)"
    )
    repository.create_branch("plan")
    db.editor(repository, "plan", branch="plan").push("UPDATE t_view SET n = id", "DELETE FROM t_view WHERE id > 45")
    db.editor(repository).push("UPDATE t_view SET n = 0 WHERE id = 30")

    preview = repository.merge("plan").preview(limit=3)
    assert [[change.key for change in part] for part in (preview.changes, preview.conflicts)] == [list("123"), ["30"]]
    assert (preview.change_counts, preview.conflict_counts) == ({"t": Counts(0, 44, 5)}, {"t": Counts(0, 1, 0)})
    repository.merge("plan").apply(take="mine")
    assert {row["id"]: row["n"] for row in repository.features("t")} == {n: n * (n != 30) for n in range(1, 46)}


def test_a_preview_counts_no_conflict_for_a_link_that_will_follow(water, office, plan):
    office.push("UPDATE zones_view SET code = 'M' WHERE code = 'C'")
    plan.push("INSERT INTO pipe_zones_view (pipe, zone) VALUES (1, 'C')")
    preview = water.merge("plan").preview()

    assert (preview.conflicts, preview.violations, len(preview.notes)) == ([], [], 1)
    assert water.merge("plan").apply().conflicts == 0
