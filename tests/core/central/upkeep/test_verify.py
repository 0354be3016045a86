import pytest

from geostrata import Repository

LATEST = "WHERE id = 1 AND trunk_rev_end IS NULL"


@pytest.mark.parametrize(
    ("damage", "found"),
    [
        ("UPDATE nodes SET trunk_rev_end = 0 WHERE id = 3", "end before they begin"),
        ("UPDATE nodes SET trunk_rev_begin = 99 WHERE id = 3", "at no revision of the branch"),
        (f"UPDATE nodes SET trunk_parent = 999 {LATEST}", "parent that does not lead to them"),
        (f"DELETE FROM nodes {LATEST}", "child that does not follow them"),
        (
            "UPDATE nodes SET trunk_rev_end = NULL, trunk_child = NULL WHERE id = 1",
            "at the same time as another version",
        ),
        ("UPDATE nodes SET id = 2 WHERE id = 3", "has the same id"),
        ("UPDATE nodes SET tag = 'N2' WHERE id = 3", "has the same tag"),
        ("DELETE FROM nodes WHERE id = 2", "pipes 2: It links to nodes 2"),
        ("DELETE FROM revisions WHERE rev = 2", "missing or misplaced"),
        ("DELETE FROM versioning_touched WHERE rev = 2", "missing from the list"),
        ("DROP TRIGGER versioning_guard ON nodes", "nodes is not guarded"),
    ],
)
def test_each_kind_of_damage_is_found(db, damage, found):
    db.load("water")
    repository = Repository(db.dsn, "water").historize()
    editor = db.editor(repository)
    editor.push("UPDATE nodes_view SET depth = 9 WHERE id = 1")
    editor.push("UPDATE zones_view SET label = 'x'")
    assert repository.verify() == []

    db.run(f"SET geostrata.maintenance = on; SET search_path = water; {damage}")

    assert found in "\n".join(repository.verify())


def test_a_plain_table_that_links_to_a_missing_feature_is_found(db):
    db.load("water")
    db.run("CREATE TABLE bills (node int REFERENCES water.nodes); INSERT INTO bills VALUES (3), (NULL)")
    repository = Repository(db.dsn, "water").historize()
    assert repository.verify() == []

    db.run("SET session_replication_role = replica; INSERT INTO bills VALUES (77)")

    assert repository.verify() == ["public.bills links to nodes 77, which trunk lacks."]
