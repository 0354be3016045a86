import sqlite3

import pytest

from geostrata import InvalidInputError, NotFoundError, TableSettings


def test_related_fields_follow_at_once_through_chains_and_never_count_as_edits(db, town):
    editor = db.editor(town)
    town.configure("plan", TableSettings(related=["Authority.Name", "authority.region.name"]))
    town.configure("rule", TableSettings(related=["zone.plan.authority.region.name"]))
    editor.update()
    shown = """SELECT "authority.name", "authority.region.name", "zone.plan.authority.region.name"
               FROM plan_view, rule_view"""
    assert editor.row(shown) == ("Harbour board", "Coast", "Coast")

    editor.edit("UPDATE region_view SET name = 'Shore'")
    assert editor.row(shown) == ("Harbour board", "Shore", "Shore")
    assert editor.edit("UPDATE authority_view SET region = NULL").row(shown) == ("Harbour board", None, None)
    assert [change.table for change in editor.changes()] == ["region", "authority"]
    with pytest.raises(sqlite3.IntegrityError, match="cannot be edited"):
        editor.edit("""UPDATE plan_view SET "authority.name" = 'x'""")

    editor.discard("authority")
    rev = editor.commit("Rename").revision.rev
    assert [next(town.features("plan", at))["authority.region.name"] for at in (1, rev)] == ["Coast", "Shore"]
    assert [change.table for change in town.diff(1, rev)] == ["region"]


def test_a_related_field_goes_with_its_column(db, town):
    town.configure("plan", TableSettings(related=["authority.name"]))
    editor = db.editor(town)
    town.drop_column("authority", "name")
    editor.update()

    assert "authority.name" not in editor.column("SELECT name FROM pragma_table_info('plan_view')")


@pytest.mark.parametrize("path", ["zone.land_use", "title", "authority.nonsense"])
def test_a_related_field_must_lead_to_one_value(town, path):
    with pytest.raises((InvalidInputError, NotFoundError)):
        town.configure("plan", TableSettings(related=[path]))


@pytest.mark.parametrize(
    ("table", "conditions", "keys"),
    [
        ("plan", ["theme.active = true"], [1]),
        ("plan", ["theme.scope = 'national'"], [1]),
        ("plan", ["theme.active = true", "theme.scope = national"], []),
        ("plan", ["theme.active = No", "THEME.scope == national"], [1]),
        ("plan", ["authority.region.name ~ OAS", "zone.rule.wording is not null"], [1]),
        ("plan", ["zone.land_use = park", "zone.rule.wording is not null"], []),
        ("plan", ["authority is null"], [2]),
        ("theme", ["plan.title <> x", "id >= 2"], [2]),
        ("zone", ["plan.authority.name = Harbour board'; --"], []),
        ("asset", ["valve.diameter > 50"], [2]),
    ],
)
def test_features_are_selected_viewed_and_checked_out_by_their_related_features(db, town, table, conditions, keys):
    editor = db.editor(town)
    editor.push("INSERT INTO plan_view (title) VALUES ('Unrelated')")

    assert [feature.values["id"] for feature in editor.select(table, conditions)] == keys
    assert editor.column(f"SELECT id FROM {table}_view WHERE {editor.select_filter(table, conditions)}") == keys
    assert [row["id"] for row in town.features(table, conditions=conditions)] == keys
    assert (
        db.editor(town, "part", tables=[table], related={table: conditions}).column(f"SELECT id FROM {table}_view")
        == keys
    )


def test_a_selection_looks_past_a_related_feature_that_does_not_match(db, town):
    editor = db.editor(town).edit(
        "INSERT INTO plan_view (id, title) VALUES (2, 'New port')",
        "INSERT INTO plan_theme_view (plan_id, plan_version, theme) VALUES (2, 1, 1)",
    )

    for title, themes in (("Old port", [1, 2]), ("New port", [1])):
        assert [feature.values["id"] for feature in editor.select("theme", [f"plan.title = {title}"])] == themes


def test_a_selection_joins_by_index(db, town):
    editor = db.editor(town)
    query = f"SELECT * FROM plan_view WHERE {editor.select_filter('plan', ['theme.active = true', 'zone.rule.id > 0'])}"

    steps = [step[-1] for step in editor.rows(f"EXPLAIN QUERY PLAN {query}") if "r0_" in step[-1]]
    assert len(steps) == 4
    assert all("INDEX versioning_" in step for step in steps)


@pytest.mark.parametrize(
    ("condition", "cause"), [("theme.active", "no condition"), ("themes.active = 1", "plan_theme, theme, zone")]
)
def test_a_condition_that_makes_no_sense_is_explained(db, town, condition, cause):
    with pytest.raises((InvalidInputError, NotFoundError), match=cause):
        db.editor(town).select("plan", [condition])
