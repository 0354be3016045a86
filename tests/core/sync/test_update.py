import pytest

from geostrata import ConflictKind, ConflictsError, Counts, InvalidInputError, Side
from support.fixtures import both_ways

PIPE = "SELECT diameter, material FROM pipes_view WHERE id = 1"


def clash(office, field, theirs, mine):
    """Commit `theirs` in the office while `mine` is pending in the field. Returns the field's conflicts."""
    field.edit(*mine.split(";"))
    office.push(*theirs.split(";"), author="Office")
    return field.update().conflicts


def test_edits_to_different_fields_merge_without_conflict(office, field):
    assert (
        clash(
            office, field, "UPDATE pipes_view SET diameter = 160", "UPDATE pipes_view SET material = 'PE' WHERE id = 1"
        )
        == []
    )
    assert field.row(PIPE) == (160, "PE")
    assert [change.changed for change in field.changes()] == [("material",)]


@pytest.mark.parametrize(
    "edit",
    [
        "UPDATE pipes_view SET diameter = 160",
        "DELETE FROM pipes_view WHERE id = 1",
        "INSERT INTO zones_view (code, label) VALUES ('Z', 'New')",
    ],
)
def test_identical_edits_merge_into_no_change(office, field, edit):
    assert clash(office, field, edit, edit) == []
    assert field.changes() == []


def test_a_conflict_keeps_base_mine_and_the_latest_of_theirs(office, field):
    clash(
        office,
        field,
        "UPDATE pipes_view SET diameter = 160, material = 'A'",
        "UPDATE pipes_view SET diameter = 125 WHERE id = 1",
    )
    office.push("UPDATE pipes_view SET diameter = 200, material = 'B'", author="Night shift")

    (conflict,) = field.update().conflicts
    assert (conflict.kind, conflict.fields) == (ConflictKind.FIELDS, ("diameter",))
    assert [side["diameter"] for side in (conflict.base, conflict.mine, conflict.theirs)] == [100, 125, 200]
    assert (conflict.credits[Side.THEIRS].author, field.row(PIPE)) == ("Night shift", (125, "B"))
    with pytest.raises(ConflictsError):
        field.commit("Too early")


def test_a_conflict_ends_when_they_take_their_edit_back_or_i_agree(office, field):
    assert (
        len(
            clash(
                office, field, "UPDATE pipes_view SET diameter = diameter + 1", "UPDATE pipes_view SET diameter = 125"
            )
        )
        == 2
    )
    office.push("UPDATE pipes_view SET diameter = 100 WHERE id = 1")

    assert [conflict.key for conflict in field.update().conflicts] == ["2"]
    assert field.edit("UPDATE pipes_view SET diameter = 81 WHERE id = 2").conflicts() == []


def test_conflicts_are_resolved_by_field_by_feature_or_in_bulk(office, field):
    clash(
        office,
        field,
        "UPDATE pipes_view SET diameter = 1, material = 'A', node = 3; UPDATE zones_view SET label = 'A'",
        "UPDATE pipes_view SET diameter = 2, material = 'B', node = NULL; UPDATE zones_view SET label = 'B'",
    )

    assert field.resolve(table="pipes", key="1", fields={"Material": Side.THEIRS, "diameter": "7"}) == 0
    assert field.conflicts("pipes", "1")[0].fields == ("node",)
    with pytest.raises(InvalidInputError, match="whole number"):
        field.resolve(table="pipes", key="1", fields={"node": "none"})
    assert field.resolve("mine", table="pipes") == 2
    assert field.resolve("theirs") == 3

    field.commit("Resolved")
    assert field.rows("SELECT diameter, material, node FROM pipes_view") == [(7, "A", None), (2, "B", None)]
    assert field.column("SELECT DISTINCT label FROM zones_view") == ["A"]


def test_decisions_can_be_undone_until_the_feature_is_edited(office, field):
    before = clash(office, field, "UPDATE pipes_view SET diameter = 1", "UPDATE pipes_view SET diameter = 2")
    field.resolve("theirs", only=before[:1])
    field.resolve("mine")

    assert [field.undo_resolve() for _ in range(3)] == [True, True, False]
    assert field.conflicts() == before

    field.resolve("theirs")
    field.edit("UPDATE pipes_view SET diameter = 3")
    with pytest.raises(InvalidInputError, match="edited since"):
        field.undo_resolve()


NODES, LINKS = "SELECT id, tag FROM nodes_view WHERE id > 1", "SELECT id, node FROM pipes_view WHERE id > 1"
EDIT_3, DELETE_3 = "UPDATE nodes_view SET tag = 'X' WHERE id = 3", "DELETE FROM nodes_view WHERE id = 3"
NEW_PIPE, RELINK = "INSERT INTO pipes_view (id, node) VALUES (9, 3)", "UPDATE pipes_view SET node = 3 WHERE id = 2"
ZONE = "INSERT INTO zones_view (code, label) VALUES ('Z', '{}')"


@pytest.mark.parametrize("side", ["mine", "theirs"])
@pytest.mark.parametrize(
    ("theirs", "mine", "kind", "query", "outcomes"),
    [
        (DELETE_3, EDIT_3, "edited and deleted", NODES, ([(2, "N2"), (3, "X")], [(2, "N2")])),
        (EDIT_3, DELETE_3, "edited and deleted", NODES, ([(2, "N2")], [(2, "N2"), (3, "X")])),
        (
            ZONE.format("t"),
            ZONE.format("m"),
            "same key",
            "SELECT label FROM zones_view WHERE code = 'Z'",
            ([("m",)], [("t",)]),
        ),
        (
            EDIT_3,
            "UPDATE nodes_view SET tag = 'X' WHERE id = 2",
            "same value",
            NODES,
            ([(2, "X"), (3, None)], [(2, "N2"), (3, "X")]),
        ),
        (DELETE_3, NEW_PIPE, "target deleted", LINKS, ([(2, 2), (9, 3)], [(2, 2)])),
        (DELETE_3, RELINK, "target deleted", LINKS, ([(2, 3)], [(2, 2)])),
        (NEW_PIPE, DELETE_3, "still linked", LINKS, ([(2, 2), (9, None)], [(2, 2), (9, 3)])),
        (
            NEW_PIPE,
            "UPDATE nodes_view SET id = 30 WHERE id = 3",
            "still linked",
            LINKS,
            ([(2, 2), (9, 30)], [(2, 2), (9, 3)]),
        ),
    ],
)
def test_each_kind_of_conflict_ends_in_a_commit_with_either_side(
    office, field, side, theirs, mine, kind, query, outcomes
):
    (conflict,) = clash(office, field, theirs, mine)
    assert conflict.kind.value == kind
    assert conflict.outcome(Side.MINE) != conflict.outcome(Side.THEIRS)

    assert field.resolve(side) == 1
    field.commit("Resolved")
    office.update()

    assert sorted(office.rows(query)) == sorted(field.rows(query)) == outcomes[side == "theirs"]


def test_a_clash_that_is_edited_away_is_gone(office, field):
    clash(office, field, ZONE.format("t"), ZONE.format("m"))
    field.edit("UPDATE zones_view SET code = 'Y' WHERE label = 'm'").commit("Keep both")

    assert field.rows("SELECT code, label FROM zones_view WHERE code > 'X' ORDER BY 1") == [("Y", "m"), ("Z", "t")]


def test_my_new_link_follows_their_change_of_key(office, field):
    assert clash(office, field, "UPDATE nodes_view SET id = 30 WHERE id = 3", NEW_PIPE) == []
    assert field.value("SELECT node FROM pipes_view WHERE id = 9") == 30


def test_bringing_back_a_feature_brings_up_what_it_links_to(office, field):
    clash(
        office,
        field,
        "DELETE FROM pipes_view WHERE id = 1; DELETE FROM nodes_view WHERE id = 1",
        "UPDATE pipes_view SET diameter = 5 WHERE id = 1",
    )

    field.resolve("mine", table="pipes", key="1")
    assert [(c.kind, c.other) for c in field.conflicts()] == [(ConflictKind.TARGET_DELETED, "nodes 1")]
    field.resolve("mine")

    assert field.pending() == [("nodes", "1", "added"), ("pipe_zones", "1,A", "added"), ("pipes", "1", "added")]
    assert field.commit("Back").revision.counts.inserted == 3


def test_a_value_list_is_refreshed_and_a_lost_value_is_a_conflict(db, awkward):
    editor = db.editor(awkward).edit("UPDATE pipes_view SET material = 'CI'")
    db.run("DELETE FROM lists.material WHERE code = 'CI'; INSERT INTO lists.material VALUES ('ST', 'Steel')")

    (conflict,) = editor.update().conflicts
    assert (conflict.other, editor.column("SELECT code FROM material_view")) == ("material CI", ["PE", "ST"])
    with pytest.raises(InvalidInputError, match="cannot be brought back"):
        editor.resolve("mine", only=[conflict])


def test_edits_of_different_vertices_are_offered_combined_but_never_applied_silently(office, field):
    reshape = "UPDATE pipes_view SET geom = GeomFromText('LINESTRING({})') WHERE id = 1"
    (conflict,) = clash(
        office, field, reshape.format("0 5, 10 0, 20 0, 30 0"), reshape.format("0 0, 10 0, 20 0, 25 1, 30 0")
    )
    assert conflict.mine["geom"].wkt == "LINESTRING (0 0, 10 0, 20 0, 25 1, 30 0)"

    field.resolve(only=[conflict], fields=conflict.combined)

    assert field.changes()[0].new["geom"].wkt == "LINESTRING (0 5, 10 0, 20 0, 25 1, 30 0)"
    assert field.conflicts() == []


def test_a_combined_geometry_that_is_invalid_is_not_offered(db):
    repository = db.historized(
        """CREATE TABLE t (geom geometry(Polygon)); INSERT INTO t
           VALUES ('POLYGON((0 0, 5 0, 10 0, 10 10, 5 10, 0 10, 0 0))')"""
    )
    reshape = "UPDATE t_view SET geom = GeomFromText('POLYGON((0 0, 5 {}, 10 0, 10 10, 5 {}, 0 10, 0 0))')"

    (conflict,) = clash(
        db.editor(repository, "a"), db.editor(repository, "b"), reshape.format(7, 10), reshape.format(0, 3)
    )

    assert conflict.combined == {}


def test_a_clean_copy_switches_branch_and_keeps_its_feature_ids(db, water, office):
    water.create_branch("plan")
    db.editor(water, "plan", branch="plan").push(EDIT_3, ZONE.format("plan"))
    office.push("DELETE FROM pipes_view WHERE id = 1", "INSERT INTO zones_view (code) VALUES ('T')")
    fids = office.rows("SELECT id, versioning_fid FROM nodes_view")

    office.switch("PLAN")

    assert office.column("SELECT code FROM zones_view ORDER BY 1") == ["A", "B", "C", "Z"]
    assert office.column("SELECT id FROM pipes_view ORDER BY 1") == [1, 2]
    assert office.rows("SELECT id, versioning_fid FROM nodes_view") == fids
    with pytest.raises(InvalidInputError, match="pending edits"):
        office.edit(DELETE_3).switch("trunk")
    assert office.commit("On the plan").revision.branch == "plan"


@pytest.mark.parametrize("way", ["my deletion", "their deletion", "merged deletion", "deletion on the target"])
def test_a_feature_that_survives_its_deletion_keeps_what_hung_on_it(db, way):
    repository = db.historized(
        """CREATE TABLE n (id int PRIMARY KEY, note text); INSERT INTO n VALUES (1), (2);
           CREATE TABLE p (id int PRIMARY KEY, a int REFERENCES n ON DELETE CASCADE, b int REFERENCES n
           ON DELETE CASCADE);
           CREATE TABLE v (id int PRIMARY KEY, p int REFERENCES p ON DELETE CASCADE);
           INSERT INTO p VALUES (1, 1, NULL), (2, 1, 2); INSERT INTO v VALUES (1, 1), (2, 2)"""
    )
    edits = ["UPDATE n_view SET note = 'in use' WHERE id = 1", "DELETE FROM n_view"]
    first, second = edits if way in ("my deletion", "merged deletion") else edits[::-1]
    repository.create_branch("plan")
    late = db.editor(repository, "late", branch="trunk" if way in ("my deletion", "their deletion") else "plan")
    db.editor(repository).push(first)

    if late.status().branch == "plan":
        late.push(second)
        repository.merge("plan").apply(take="mine" if first == edits[0] else "theirs")
    else:
        late.edit(second).update()
        late.resolve("theirs" if first == edits[0] else "mine")
        late.commit("Decided")

    assert [db.column(f"SELECT id FROM s_trunk_rev_head.{table}") for table in "npv"] == [[1], [1], [1]]


def test_a_feature_that_survives_my_deletion_gets_its_links_back(db):
    repository = db.historized(
        """CREATE TABLE n (id int PRIMARY KEY, note text); INSERT INTO n VALUES (1);
           CREATE TABLE p (id int PRIMARY KEY, n int REFERENCES n ON DELETE SET NULL); INSERT INTO p VALUES (1, 1)"""
    )
    late = db.editor(repository, "late").edit("DELETE FROM n_view")
    db.editor(repository).push("UPDATE n_view SET note = 'in use'")
    late.update()

    late.resolve("theirs")

    assert late.pending() == []


@pytest.fixture
def street(db, live):
    return db.historized(
        """CREATE TABLE n (id int PRIMARY KEY, note text); INSERT INTO n VALUES (1);
           CREATE TABLE p (id int PRIMARY KEY, n int NOT NULL REFERENCES n ON DELETE CASCADE);
           CREATE TABLE v (id int PRIMARY KEY, p int REFERENCES p ON DELETE CASCADE);
           INSERT INTO p VALUES (1, 1), (2, 1); INSERT INTO v VALUES (1, 1), (2, 2)""",
        live=live,
    )


@both_ways
@pytest.mark.parametrize("merging", [False, True], ids=["update", "merge"])
@pytest.mark.parametrize(
    ("edit", "pipes"),
    [("INSERT INTO p_view (id, n) VALUES (3, 1)", [1, 3]), ("UPDATE n_view SET note = 'in use'", [1])],
    ids=["linked", "edited"],
)
def test_a_feature_that_is_brought_back_has_its_children_but_for_those_that_i_deleted(db, street, merging, edit, pipes):
    street.create_branch("plan")
    late = db.editor(street, "late", branch="plan" if merging else "trunk")
    late.edit("DELETE FROM p_view WHERE id = 2", edit)
    db.editor(street).push("DELETE FROM n_view")

    if merging:
        late.commit("Planned")
        street.merge("plan").apply(take="theirs")
    else:
        late.update()
        late.resolve("mine")
        late.commit("Decided")

    assert [db.column(f"SELECT id FROM s_trunk_rev_head.{table} ORDER BY 1") for table in "npv"] == [[1], pipes, [1]]


def test_an_update_counts_only_features_that_differ(water, office, field):
    water.revert(office.push("UPDATE pipes_view SET diameter = diameter + 1")).apply()
    office.push("UPDATE pipes_view SET diameter = 999 WHERE id = 1")

    assert field.update().arrived == Counts(updated=1)
