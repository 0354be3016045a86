import pytest

from geostrata import InvalidInputError, NotFoundError, NotPermittedError, WrongRepositoryError


def depths(repository, rev):
    return {row["id"]: row["depth"] for row in repository.features("nodes", rev)}


@pytest.mark.parametrize("name", ["plan_2030", "Étude Nord", 'l\'"eau" 100%'])
def test_a_branch_is_checked_out_and_committed_to_by_itself(db, water, name):
    water.create_branch(name)
    db.editor(water, branch=f" {name.upper()} ").push("UPDATE nodes_view SET depth = 9 WHERE id = 1")

    assert (depths(water, name)[1], depths(water, "trunk")[1]) == (9, 1.5)
    quoted = name.replace('"', '""')
    assert db.value(f'SELECT max(depth) FROM "water_{quoted}_rev_head".nodes') == 9
    assert db.value(f'SELECT max("{quoted}_rev_begin") FROM water.nodes') == 3


def test_a_branch_starts_from_any_revision_of_any_branch(db, water, office):
    for depth in range(2, 7):
        office.push(f"UPDATE nodes_view SET depth = {depth}")
    water.create_branch("old", 3)
    editor = db.editor(water, branch="old")
    first = editor.push("DELETE FROM nodes_view WHERE id = 3")
    editor.push("UPDATE nodes_view SET depth = 0")

    assert water.create_branch("older", first).origin == first
    assert depths(water, "older") == {1: 3, 2: 3}


@pytest.mark.parametrize("name", ["", "12", "2030-01-01", "TRUNK", "é" * 27, "versioning_x", "a\x07b", "Audit"])
def test_a_name_that_would_be_ambiguous_or_too_long_is_refused(water, name):
    water.create_release("audit")
    with pytest.raises(InvalidInputError):
        water.create_branch(name)


def test_a_branch_whose_columns_would_clash_with_the_users_is_refused(db):
    with pytest.raises(InvalidInputError, match=r"t\.plan_parent"):
        db.historized("CREATE TABLE t (plan_parent int)").create_branch("plan")


def test_a_renamed_branch_keeps_its_history_and_working_copies(db, water):
    water.create_branch("plan")
    editor = db.editor(water, branch="plan").edit("UPDATE nodes_view SET depth = 9")
    water.rename_branch("plan", "Plan B")

    assert editor.commit("Before update").revision.branch == "Plan B"
    editor.edit("UPDATE nodes_view SET depth = 10").push()
    assert editor.value('SELECT max("Plan B_rev_begin") FROM nodes') == 4
    assert [revision.branch for revision in water.log()] == ["Plan B"] * 3 + ["trunk"]


def test_a_locked_branch_takes_no_commit_or_merge(water, office):
    water.create_branch("plan")
    water.lock_branch("trunk")
    for attempt in (office.edit("UPDATE nodes_view SET depth = 9").commit, lambda _: water.merge("plan").apply()):
        with pytest.raises(NotPermittedError, match="locked"):
            attempt("Try")

    water.lock_branch("trunk", locked=False)
    assert office.commit("Now").revision.rev == 3


def test_a_release_never_moves(water, office):
    water.create_release("Audit 2030", note="As handed over")
    office.push("UPDATE nodes_view SET depth = 9")

    assert depths(water, "audit 2030")[1] == 1.5
    with pytest.raises(InvalidInputError, match="already"):
        water.create_release("Audit 2030")
    assert [(release.name, release.rev, release.note) for release in water.releases()] == [
        ("Audit 2030", 1, "As handed over")
    ]


@pytest.mark.parametrize("kept_by", ["merge", "release", "branch", None])
def test_a_deleted_branch_stays_readable_if_it_mattered_and_else_hands_on_its_columns(db, water, kept_by):
    water.create_branch("plan")
    editor = db.editor(water, branch="plan")
    rev = editor.push("UPDATE nodes_view SET depth = 9")
    if kept_by:
        {
            "merge": lambda: water.merge("plan").apply(),
            "release": lambda: water.create_release("v1", rev),
            "branch": lambda: water.create_branch("sub", rev),
        }[kept_by]()
    width = "SELECT relnatts FROM pg_class WHERE oid = 'water.nodes'::regclass"
    columns = db.value(width)

    water.delete_branch("plan")
    water.create_branch("plan", 1)

    assert depths(water, "plan") == depths(water, 1)
    with pytest.raises(WrongRepositoryError, match="was deleted"):
        editor.update()
    assert db.value(width) == columns + (4 if kept_by else 0)
    if kept_by:
        assert depths(water, rev)[1] == 9
    else:
        with pytest.raises(NotFoundError, match="went with the deleted branch"):
            depths(water, rev)


def test_trunk_cannot_be_renamed_or_deleted(water):
    for attempt in (lambda: water.rename_branch("trunk", "main"), lambda: water.delete_branch("trunk")):
        with pytest.raises(InvalidInputError):
            attempt()


def test_the_column_limit_is_stated_when_it_is_reached(db):
    repository = db.historized(f"CREATE TABLE t ({', '.join(f'c{n} int' for n in range(1590))})")
    repository.create_branch("last")

    with pytest.raises(InvalidInputError, match="1600"):
        repository.create_branch("one more")
