"""A key that passes to another feature misleads no link, though the copy holds only a part of the data."""

import pytest

from geostrata import ConflictKind, InvalidInputError, RulesError
from support.fixtures import both_ways
from support.two_sides import in_update_and_merge, meet

LINKED = """CREATE TABLE n (id int PRIMARY KEY, name text); INSERT INTO n VALUES (1, 'meant'), (2, 'other');
            CREATE TABLE p (id int PRIMARY KEY, n int REFERENCES n)"""
LINK = "INSERT INTO p_view (id, n) VALUES (7, 1)"
DELETE, REKEY = "DELETE FROM n_view WHERE id = 1", "UPDATE n_view SET id = 9 WHERE id = 1"
TAKE = "UPDATE n_view SET id = 1 WHERE id = 2"
TARGET = "SELECT name FROM s_trunk_rev_head.p JOIN s_trunk_rev_head.n ON n.id = p.n"


@both_ways
@pytest.mark.parametrize("freeing", [DELETE, REKEY], ids=["deleted", "rekeyed"])
@pytest.mark.parametrize("part", [{"tables": ["n"]}, {"where": {"p": "id < 7"}}], ids=["absent", "filtered"])
def test_a_key_cannot_pass_on_while_a_row_outside_the_copy_links_to_it(db, live, freeing, part):
    copy, _ = meet(db, db.historized(LINKED, live=live), "update", first=[LINK], second=[freeing, TAKE], **part)

    assert [v.problem for v in copy.check().violations] == ["p 7 still links to it. Keep it, or relink that first."]
    with pytest.raises(RulesError, match="p 7 still links to it"):
        copy.commit("Renumbered")
    assert db.column(TARGET) == ["meant"]


def test_a_key_that_nothing_links_to_passes_on(db):
    repository = db.historized(LINKED)
    db.editor(repository, tables=["n"]).push(DELETE, TAKE)

    assert [(row["id"], row["name"]) for row in repository.features("n")] == [(1, "other")]


@pytest.mark.parametrize("linking_first", [True, False])
def test_a_partial_copy_gets_the_conflict_and_can_keep_its_side(db, linking_first):
    first, second = ([LINK], [DELETE, TAKE]) if linking_first else ([DELETE, TAKE], [LINK])
    where = {"p": "id < 99"} if linking_first else {"n": "name = 'meant'"}
    copy, side = meet(db, db.historized(LINKED), "update", first=first, second=second, where=where)

    assert [conflict.kind for conflict in copy.conflicts()] == [ConflictKind.KEY_PASSED]
    copy.resolve(side)
    copy.commit("Decided")
    assert db.column(TARGET) == ["other"]


FOLLOWING = """CREATE TABLE n (id int PRIMARY KEY, name text); INSERT INTO n VALUES (1, 'former'), (2, 'meant');
               CREATE TABLE p (id int PRIMARY KEY, n int DEFAULT 2 REFERENCES n ON UPDATE CASCADE ON DELETE {});
               INSERT INTO p VALUES (1, 1), (2, 2)"""
SWAP = [REKEY, TAKE, "UPDATE n_view SET id = 2 WHERE id = 9"]


@both_ways
@in_update_and_merge
@pytest.mark.parametrize("linking_first", [True, False])
def test_a_new_link_is_not_mistaken_for_one_that_has_followed_a_swap(db, live, way, linking_first):
    relink = ["UPDATE p_view SET n = 2 WHERE id = 1"]
    first, second = (relink, SWAP) if linking_first else (SWAP, relink)
    copy, _ = meet(db, db.historized(FOLLOWING.format("CASCADE"), live=live), way, first=first, second=second)
    if copy:
        copy.commit("Both")

    assert db.column(TARGET) == ["meant", "meant"]


def test_a_discard_gives_no_key_to_two_features_and_links_follow_it(db):
    editor = db.editor(db.historized(FOLLOWING.format("CASCADE"))).edit(DELETE, TAKE)
    before = editor.changes()

    with pytest.raises(InvalidInputError, match="Another feature has taken the key of n 1"):
        editor.discard(only=[change for change in editor.changes("n") if change.new is None])
    assert editor.changes() == before

    editor.discard("n")
    assert editor.pending() == []


@pytest.mark.parametrize("action", ["CASCADE", "SET DEFAULT"])
def test_a_discarded_deletion_leaves_no_row_deleted_or_on_its_default(db, action):
    editor = db.editor(db.historized(FOLLOWING.format(action))).edit("UPDATE p_view SET n = 1", DELETE)
    editor.discard("n")

    assert editor.pending() == []
