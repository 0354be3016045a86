import pytest

from geostrata import Area, InvalidInputError, RulesError

WEST = Area.box(5, -1, 50, 1)


def held(editor):
    return {
        local.name: sorted(row[1] for row in editor.rows(f"SELECT * FROM {local.view}")) for local in editor.tables()
    }


@pytest.mark.parametrize(
    "options",
    [
        {"area": WEST},
        {"area": Area("POLYGON((5 -1, 50 -1, 5 1, 5 -1))", 2154)},
        {"features": {"pipes": ["1"], "nodes": []}},
        {"where": {"pipes": "diameter > 90 AND material LIKE 'C%' -- cast iron", "nodes": "false"}},
    ],
)
def test_a_filter_brings_linked_parents_and_the_rows_that_hang_on_its_features(db, water, options):
    assert held(db.editor(water, **options)) == {
        "nodes": [1],
        "pipes": [1],
        "pipe_zones": [1],
        "zones": ["A", "B", "C"],
    }


def test_an_area_in_another_system_is_transformed(db, water):
    ((x, y),) = db.run("SELECT ST_X(p), ST_Y(p) FROM ST_Transform('SRID=2154;POINT(500 500)'::geometry, 4326) p")

    assert held(db.editor(water, area=Area.box(x - 1e-4, y - 1e-4, x + 1e-4, y + 1e-4, 4326)))["nodes"] == [3]


def test_chosen_tables_bring_the_tables_that_they_link_to(db, water):
    assert held(db.editor(water, tables=["pipes"])) == {"nodes": [1, 2, 3], "pipes": [1, 2]}


def test_update_follows_features_in_and_out_but_never_drops_a_pending_edit(db, water, office):
    part = db.editor(water, "part", where={"nodes": "depth < 5", "pipes": "false"})
    part.edit("UPDATE nodes_view SET tag = 'mine' WHERE id = 2")
    office.push("UPDATE nodes_view SET depth = CASE id WHEN 3 THEN 1 ELSE 9 END")

    assert part.update().conflicts == []
    assert part.rows("SELECT id, tag, depth FROM nodes_view ORDER BY 1") == [(2, "mine", 9), (3, "N3", 1)]

    part.commit("Tag")
    part.update()
    assert held(part)["nodes"] == [3]
    assert db.value("SELECT count(*) FROM water_trunk_rev_head.nodes") == 3


def test_a_cascade_into_what_was_left_out_is_carried_out_and_reported(db, water):
    pipes = db.editor(water, "pipes", tables=["pipes"]).edit("DELETE FROM pipes_view WHERE id = 1")
    assert pipes.check().cascaded == pipes.commit("Remove").cascaded == {"pipe_zones": 1}

    zones = db.editor(water, "zones", tables=["zones"]).edit("UPDATE zones_view SET code = 'Z' WHERE code = 'A'")
    assert zones.commit("Rename").cascaded == {"pipe_zones": 1}
    assert db.run("SELECT pipe, zone FROM water_trunk_rev_head.pipe_zones ORDER BY 2") == [(2, "B"), (2, "Z")]


def test_the_server_checks_rules_against_the_whole_table(db, water):
    part = db.editor(water, area=WEST).edit("UPDATE nodes_view SET tag = 'N3'", "UPDATE pipes_view SET node = 99")
    with pytest.raises(RulesError, match=r"nodes 3 has the same tag(.|\n)*nodes 99, which does not exist"):
        part.commit("Blind")

    part.discard()
    part.push("UPDATE pipes_view SET node = 3")
    part.update()
    assert held(part)["nodes"] == [3]


def test_a_deleted_target_is_a_conflict_in_a_partial_copy_too(db, water, office):
    part = db.editor(water, "part", where={"nodes": "id = 3"}).edit("INSERT INTO pipes_view (node) VALUES (3)")
    office.push("DELETE FROM nodes_view WHERE id = 3")

    assert [conflict.other for conflict in part.update().conflicts] == ["nodes 3"]
    part.update()
    part.resolve("mine")
    assert part.commit("Back").revision.counts.inserted == 2


@pytest.mark.parametrize("condition", ["nonsense > 1", "id = 'x'", "true); DELETE FROM water.nodes; SELECT (1"])
def test_a_filter_that_does_not_work_is_explained(db, water, condition):
    with pytest.raises(InvalidInputError, match="filter"):
        db.editor(water, where={"nodes": condition})


def test_a_filter_can_be_replaced_after_its_column_was_renamed(db, water):
    part = db.editor(water, tables=["zones"], where={"zones": "label = 'Hill'"})
    water.rename_column("zones", "label", "name")
    with pytest.raises(InvalidInputError, match="filter on zones"):
        part.update()

    part.update(where={"zones": "name = 'Marsh'"})
    assert held(part) == {"zones": ["C"]}
    part.update(where={"zones": ""})
    assert held(part) == {"zones": ["A", "B", "C"]}


def test_rows_left_on_the_server_follow_keys_that_are_swapped(db):
    repository = db.historized(
        """CREATE TABLE n (id int PRIMARY KEY, code text); INSERT INTO n VALUES (1, 'a'), (2, 'b');
           CREATE TABLE p (id int PRIMARY KEY, n int REFERENCES n ON UPDATE CASCADE);
           INSERT INTO p VALUES (1, 1), (2, 2)"""
    )

    db.editor(repository, tables=["n"]).push(
        *(f"UPDATE n_view SET id = {new} WHERE id = {old}" for old, new in ((1, 9), (2, 1), (9, 2)))
    )

    assert db.column("SELECT code FROM s_trunk_rev_head.p JOIN s_trunk_rev_head.n ON n.id = p.n ORDER BY p.id") == [
        "a",
        "b",
    ]


def test_rows_left_on_the_server_go_with_a_deleted_feature_whose_key_passes_on(db):
    repository = db.historized(
        """CREATE TABLE n (id int PRIMARY KEY); INSERT INTO n VALUES (1), (2);
           CREATE TABLE p (id int PRIMARY KEY, n int REFERENCES n ON UPDATE CASCADE ON DELETE CASCADE);
           INSERT INTO p VALUES (1, 1), (2, 2)"""
    )

    db.editor(repository, tables=["n"]).push("DELETE FROM n_view WHERE id = 1", "UPDATE n_view SET id = 1")

    assert db.run("SELECT id, n FROM s_trunk_rev_head.p") == [(2, 1)]
