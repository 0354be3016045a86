"""Relations that only a project knows, and provisional keys that nothing would replace."""

from contextlib import closing

import pytest

from geostrata import InvalidInputError, Relation, RulesError
from support.editors import Editor
from support.fixtures import both_ways

OF_TREE = Relation("visits", ("tree",), "trees", ("id",))
NEW_TREE = "INSERT INTO trees_view (id, kind) VALUES (-61133241, 'ash')"
NEW_VISIT = "INSERT INTO visits_view (id, tree) VALUES (-7000001, -61133241)"


@pytest.fixture
def park(db, live):
    return db.historized(
        """CREATE TABLE trees (id serial PRIMARY KEY, kind text, depth int);
           CREATE TABLE visits (id serial PRIMARY KEY, tree smallint, note text);
           CREATE TABLE tags (tree int PRIMARY KEY);
           CREATE TABLE photos (id serial PRIMARY KEY, subject text);
           INSERT INTO trees (kind) VALUES ('oak'), ('elm'); INSERT INTO visits (tree) VALUES (1)""",
        live=live,
    )


def on_server(park, table, field):
    return [feature[field] for feature in park.features(table)]


@both_ways
def test_a_child_gets_the_real_key_of_its_new_parent(db, park):
    copy = db.editor(park, relations=[OF_TREE]).edit(NEW_TREE, NEW_VISIT)

    assert copy.status(offline=True).warnings == ()
    copy.commit("Plant")

    assert sorted(on_server(park, "visits", "tree")) == [1, 3]
    assert copy.column("SELECT tree FROM visits_view ORDER BY 1") == [1, 3]
    assert copy.layout().links == ()


@both_ways
def test_keys_follow_a_chain_also_in_edits_that_stay_pending(db, park):
    chain = [Relation("photos", ("subject",), "tags", ("tree",)), Relation("tags", ("tree",), "trees", ("id",))]
    copy = db.editor(park, relations=chain)
    copy.edit(
        NEW_TREE,
        "INSERT INTO tags_view (tree) VALUES (-61133241)",
        "INSERT INTO photos_view (subject) VALUES ('-61133241')",
    )

    copy.commit("Plant", only=copy.changes("trees"))

    assert (copy.value("SELECT tree FROM tags_view"), copy.value("SELECT subject FROM photos_view")) == (3, "3")
    copy.commit("Tag")
    assert on_server(park, "photos", "subject") == ["3"]


@both_ways
def test_committing_only_the_child_takes_its_new_parent_along(db, park):
    copy = db.editor(park, relations=[OF_TREE]).edit(NEW_TREE, NEW_VISIT, "DELETE FROM trees_view WHERE id = 2")

    copy.commit("Visit", only=copy.changes("visits"))

    assert sorted(on_server(park, "visits", "tree")) == [1, 3]
    assert copy.pending() == [("trees", "2", "deleted")]


def test_a_relation_is_no_constraint_and_nothing_cascades(db, park):
    copy, other = db.editor(park, relations=[OF_TREE]), db.editor(park, "other")
    copy.edit("INSERT INTO visits_view (tree) VALUES (2), (99), (-1)", "DELETE FROM trees_view WHERE id = 1")
    other.push("UPDATE trees_view SET id = 20 WHERE id = 2")

    assert copy.update().conflicts == []
    copy.commit("Visit")

    assert sorted(on_server(park, "visits", "tree")) == [-1, 1, 2, 99]


def test_a_column_can_take_keys_from_several_tables_or_draw_its_own(db, park):
    subjects = [Relation("photos", ("subject",), table, ("id",)) for table in ("trees", "visits")]
    both = [Relation("visits", ("id",), "trees", ("id",)), Relation("trees", ("id",), "visits", ("id",))]
    db.run("SELECT setval('s.trees_id_seq', 50)")
    copy = db.editor(park, relations=subjects + both).edit(
        NEW_TREE,
        "INSERT INTO visits_view (id) VALUES (-7000001), (-61133241)",
        "INSERT INTO photos_view (subject) VALUES ('-61133241'), ('-7000001')",
    )

    copy.commit("Plant")

    assert sorted(on_server(park, "visits", "id")) == [1, 2, 51]
    assert sorted(on_server(park, "photos", "subject")) == ["2", "51"]


@both_ways
def test_a_key_that_nothing_would_replace_is_refused_until_a_relation_is_added(db, park):
    copy = db.editor(park).edit(NEW_TREE, "INSERT INTO tags_view (tree) VALUES (-61133241)")

    (warning,) = copy.status(offline=True).warnings
    assert warning.startswith("tags -61133241: tree holds -61133241, the provisional key of a new feature of trees")
    assert [violation.message for violation in copy.check().violations] == [warning]
    for only in (None, copy.changes("trees"), copy.changes("tags")):
        with pytest.raises(RulesError, match="Add a relation"):
            copy.commit("Plant", only=only)

    Editor(copy.path, dsn="host=/nowhere").add_relations([Relation("tags", ("tree",), "trees", ("id",))])
    copy.commit("Plant")
    assert on_server(park, "tags", "tree") == on_server(park, "trees", "id")[2:]


@pytest.mark.parametrize(
    ("kind", "held"), [("int[]", "{1,KEY}"), ("text", '{"KEY","1"}'), ("text", "Tree KEY"), ("jsonb", "[KEY]")]
)
def test_a_key_within_a_list_or_a_text_is_refused(db, park, kind, held):
    park.add_column("visits", "seen", kind)
    see = "UPDATE visits_view SET seen = '" + held + "'"
    copy = db.editor(park, relations=[Relation("visits", ("seen",), "trees", ("id",))])
    copy.edit(NEW_TREE, see.replace("KEY", "-61133241"))

    (warning,) = copy.status(offline=True).warnings
    assert warning.startswith("visits 1: seen contains -61133241, the provisional key of a new feature of trees")
    for only in (None, copy.changes("trees"), copy.changes("visits")):
        with pytest.raises(RulesError, match="Take it out"):
            copy.commit("Plant", only=only)

    copy.edit(see.replace("KEY", "-611332410")).commit("Plant")
    assert "-611332410" in str(on_server(park, "visits", "seen"))


def test_a_small_integer_takes_provisional_keys_once_it_has_a_relation(db, park):
    copy = db.editor(park).edit(NEW_TREE)

    copy.add_relations([OF_TREE])

    copy.edit(NEW_VISIT).commit("Visit")
    assert sorted(on_server(park, "visits", "tree")) == [1, 3]


def test_the_key_of_a_parent_that_was_given_up_is_refused(db, park):
    copy = db.editor(park, relations=[OF_TREE]).edit(NEW_TREE, NEW_VISIT)
    copy.discard("trees")

    with pytest.raises(RulesError, match="a provisional key that no feature has now"):
        copy.commit("Visit")


def test_honest_negative_numbers_are_committed(db, park):
    copy = db.editor(park).edit("INSERT INTO trees_view (id, depth) VALUES (-3, -3), (-61133241, -5000000)")

    copy.commit("Plant")

    assert {-3, -5000000} <= set(on_server(park, "trees", "depth"))


@both_ways
def test_a_relation_outlasts_a_rename_and_a_rescue_and_goes_with_its_column(db, park):
    copy = db.editor(park, relations=[OF_TREE]).edit(NEW_TREE, NEW_VISIT)
    park.rename_column("visits", "tree", "plant")
    copy.update()

    Editor(copy.rescue(db.folder / "rescued.sqlite").path).commit("Plant")

    assert sorted(on_server(park, "visits", "plant")) == [1, 3]
    park.drop_column("visits", "plant")
    copy.update()
    assert copy.layout().relations == ()


def test_only_a_usable_relation_makes_the_file_one_that_older_programs_refuse(db, park):
    copy = db.editor(park, tables=["visits", "tags"])
    copy.add_relations([OF_TREE, Relation("visits", ("nothing",), "tags", ("tree",))])
    assert copy.row("SELECT format, instr(layout, 'relations') FROM versioning_copy") == (2, 0)

    copy.add_relations([Relation("visits", ("tree",), "tags", ("tree",))] * 2)

    assert (copy.value("SELECT format FROM versioning_copy"), len(copy.layout().relations)) == (3, 1)
    with pytest.raises(InvalidInputError, match="as many columns"):
        copy.add_relations([Relation("visits", ("tree", "id"), "tags", ("tree",))])


@both_ways
def test_relations_can_be_composite_and_reach_subtypes(db, town):
    town.add_column("asset", "plan_id", "int")
    town.add_column("asset", "plan_version", "int")
    town.add_column("rule", "valve", "int")
    copy = db.editor(town)
    with closing(copy.connect()) as as_qgis:
        as_qgis.execute("INSERT INTO plan_view (id, version) VALUES (-3000000, 1)")
        as_qgis.commit()
        copy.add_relations(
            [
                Relation("valve", ("plan_id", "plan_version"), "plan", ("id", "version")),
                Relation("rule", ("valve",), "valve", ("id",)),
            ]
        )
        as_qgis.execute(
            "INSERT INTO valve_view (id, diameter, plan_id, plan_version) VALUES (-4000000, 9, -3000000, 1)"
        )
        as_qgis.execute("UPDATE rule_view SET valve = -4000000")
        as_qgis.commit()

    copy.commit("Plan a valve", only=copy.changes("rule"))

    assert (on_server(town, "rule", "valve"), on_server(town, "valve", "plan_id")) == ([4], [None, 2])
    assert copy.pending() == []
