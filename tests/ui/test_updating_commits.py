"""What a commit brings back: by updating first, and from live tables."""

import pytest

from support.fixtures import both_ways, on_live_tables
from support.qgis_analyst import change, feature, save

DEEPENING = """
    CREATE FUNCTION water.deepen() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        UPDATE water.nodes SET depth = NEW.diameter WHERE id = NEW.node;
        INSERT INTO water.zones VALUES ('W', 'Works');
        RETURN NULL;
    END $$;
    CREATE TRIGGER deepen AFTER UPDATE ON water.pipes FOR EACH ROW EXECUTE FUNCTION water.deepen()"""


@pytest.fixture
def layers(analyst, office):
    """With a pipe widened."""
    opened = analyst.open(office)
    save(change(opened["pipes"], "id = 1", diameter=160))
    analyst.wait(lambda: analyst.panel.can("Commit…"))
    return opened


def commit_dialog(analyst):
    analyst.panel.click("Commit…")
    return analyst.dialog("Commit").fill("Message", "Widen")


@both_ways
def test_update_and_commit_takes_in_all_that_is_new_by_then(analyst, water, field, layers):
    field.push("UPDATE pipes_view SET material = 'PE' WHERE id = 1")
    dialog = commit_dialog(analyst)
    water.rename_column("nodes", "depth", "level")
    layers["pipes"].startEditing()

    dialog.click("Update and commit")

    assert water.log()[0].message == "Widen"
    assert feature(layers["pipes"], "id = 1")["material"] == "PE"
    assert feature(layers["nodes"], "id = 1")["level"] == 1.5
    assert layers["pipes"].isEditable()


@both_ways
def test_the_notes_of_the_update_are_shown(analyst, water, layers):
    save(change(layers["pipes"], "id = 1", material="PE"))
    water.drop_column("pipes", "material")

    commit_dialog(analyst).click("Update and commit")

    assert "is committed" in analyst.message
    assert "material" in analyst.message


@both_ways
def test_a_real_conflict_opens_the_reviewer(analyst, water, field, layers):
    field.push("UPDATE pipes_view SET diameter = 200 WHERE id = 1")

    commit_dialog(analyst).click("Update and commit")
    analyst.dialog("Conflicts").click("Keep mine").click("Commit…")
    analyst.dialog("Commit").click("Commit")

    assert water.log()[0].message == "Widen"


@on_live_tables
def test_what_the_triggers_did_shows_in_the_layers(analyst, db, layers):
    db.run(DEEPENING)

    commit_dialog(analyst).click("Commit")

    assert feature(layers["nodes"], "id = 1")["depth"] == 160
    assert layers["zones"].featureCount() == 4


@on_live_tables
def test_a_conflict_with_an_edit_that_was_left_out_is_announced(analyst, db, layers):
    db.run(DEEPENING)
    save(change(layers["nodes"], "id = 1", depth=3))
    analyst.wait()

    commit_dialog(analyst).tick("1 · N1").click("Commit")

    assert "is committed" in analyst.message
    analyst.bar.click("Resolve conflicts…")
    assert analyst.dialog("Conflicts")
