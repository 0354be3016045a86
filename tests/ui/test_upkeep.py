"""Columns, tables, permissions, the archive, and recovering from a changed server."""

import pytest
from qgis.core import QgsProject

from geostrata import Repository
from geostrata.plugin.project import connections
from support.editors import Database
from support.logins import SECRET, save_guarded_connection
from support.qgis_analyst import change, feature, save
from support.qgis_window import save_connection


@pytest.fixture
def layers(analyst, office):
    return analyst.open(office)


def test_columns_are_added_renamed_and_dropped_and_the_layer_follows(analyst, office, layers):
    pipes = layers["pipes"]
    save(change(pipes, "id = 1", diameter=160))
    analyst.manage("Columns…")
    columns = analyst.dialog("Columns").fill("Table", "pipes")

    columns.click("Add…")
    analyst.dialog("Add a column").fill("Name", "laid").fill("Type", "date").click("Add column")
    columns.click_row("diameter").click("Rename…")
    analyst.dialog("Rename").fill("New name", "bore").click("Rename")
    columns.click_row("material").click("Drop…")
    analyst.dialog("Drop").click("Drop")
    analyst.bar.click("Update my working copy")

    assert pipes.fields().names() == ["versioning_fid", "id", "node", "bore", "laid"]
    assert pipes.editorWidgetSetup(pipes.fields().indexOf("laid")).type() == "DateTime"
    assert feature(pipes, "id = 1")["bore"] == 160
    save(change(pipes, "id = 2", bore=90))
    assert office.column("SELECT bore FROM pipes_view ORDER BY id") == [160, 90]


def test_a_column_is_linked_to_another_table(analyst, water, layers):
    water.add_column("pipes", "outlet", "integer")
    analyst.manage("Columns…")

    analyst.dialog("Columns").fill("Table", "pipes").click_row("outlet").click("Link…")
    analyst.dialog("Link a column").fill("Links to", "nodes").fill("On deleting that", "Empty the field").click(
        "Add link"
    )

    link = water.layout().links[-1]
    assert (link.name, link.on_delete.value) == ("pipes_outlet_fkey", "SET NULL")


def test_a_dialog_grows_to_show_a_refusal_beside_its_entries(analyst, layers):
    analyst.manage("Columns…")
    analyst.dialog("Columns").fill("Table", "pipes").click_row("material").click("Link…")
    prompt = analyst.dialog("Link a column").fill("Links to", "nodes")
    height = prompt.entry("Links to").height()

    prompt.click("Add link")

    assert "nodes needs a primary key" in prompt.text
    assert prompt.entry("Links to").height() == height


def test_an_added_table_joins_the_group_on_update(analyst, db, layers):
    db.run("CREATE TABLE water.wells (id serial PRIMARY KEY, geom geometry(Point, 2154))")

    analyst.manage("Add tables…")
    analyst.dialog("Historize").click("Historize")
    analyst.panel.click("Update")

    assert analyst.layer("office", "wells").isValid()


def test_plain_alter_table_is_noticed_and_recorded(analyst, db, layers):
    db.run("ALTER TABLE water.nodes RENAME TO junctions; ALTER TABLE water.junctions RENAME tag TO code")

    analyst.panel.click("Update")
    analyst.bar.click("Record table changes")
    analyst.bar.click("Update my working copy")

    assert analyst.layer("office", "junctions") is layers["nodes"]
    assert feature(layers["nodes"], "id = 1")["code"] == "N1"
    assert all(relation.isValid() for relation in QgsProject.instance().relationManager().relations().values())


def test_a_project_finds_its_layers_after_the_file_was_reshaped_without_it(
    analyst, db, water, office, layers, tmp_path
):
    assert QgsProject.instance().write(str(tmp_path / "map.qgs"))
    QgsProject.instance().clear()
    db.run("ALTER TABLE water.nodes RENAME TO junctions")
    water.refresh()
    office.update()

    QgsProject.instance().read(str(tmp_path / "map.qgs"))
    analyst.wait()

    assert analyst.layer("office", "nodes").featureCount() == 3
    assert "office (trunk)" in analyst.panel.text


def test_permissions_are_ticked_by_role_and_branch(analyst, db, water, layers):
    db.run("CREATE ROLE ui_planner; CREATE ROLE ui_reader")
    water.create_branch("plan")
    analyst.manage("Permissions…")

    analyst.dialog("Permissions").tick("ui_planner", 3).tick("ui_reader", 1).click("Save")

    granted = {permission.role: permission.writes for permission in water.permissions()}
    assert (granted["ui_planner"], granted["ui_reader"]) == (("plan",), ())
    analyst.manage("Permissions…")
    analyst.dialog("Permissions").tick("ui_planner", 1).click("Save")
    assert "ui_planner" not in [permission.role for permission in water.permissions()]


def test_old_versions_are_archived_and_the_repository_stays_sound(analyst, office):
    office.push("UPDATE nodes_view SET depth = 1")
    office.push("UPDATE nodes_view SET depth = 2")
    analyst.open(office)

    analyst.manage("Archive old versions…")
    analyst.dialog("Archive").fill("Ended before", "2").click("Archive")
    assert analyst.message == "3 versions archived."
    analyst.manage("Verify")

    assert analyst.message == "water is sound."


def test_verify_offers_the_repair_of_a_privilege(analyst, db, layers):
    db.run("GRANT ALL ON water.nodes TO PUBLIC")
    analyst.manage("Verify")

    analyst.bar.click("Upgrade and repair…")
    analyst.dialog("Upgrade and repair").click("Upgrade")

    assert Repository(db.dsn, "water").verify() == []


def test_unhistorize_asks_first(analyst, db, layers):
    versioned = "SELECT to_regclass('water.revisions') IS NOT NULL"
    analyst.manage("Unhistorize…")
    assert db.value(versioned)

    analyst.dialog("Unhistorize").click("Unhistorize")

    assert not db.value(versioned)
    assert "The history is in" in analyst.message


def test_a_copy_follows_its_server_to_a_new_connection(analyst, db, cluster, office, layers):
    name, admin = db.value("SELECT current_database()"), Database(cluster.dsn(), None)
    admin.run(f"ALTER DATABASE {name} RENAME TO moved")
    try:
        save_connection("Moved", cluster.dsn("moved"))
        analyst.notice_news()
        assert "Offline" in analyst.panel.text

        analyst.more("Change the connection…")
        analyst.dialog("Change the connection").fill("Connection", "Moved").click("Connect")

        assert "water in moved · revision 1 · up to date" in analyst.panel.text
    finally:
        admin.run(f"ALTER DATABASE moved RENAME TO {name}")


def test_edits_are_rescued_from_a_copy_of_another_repository(analyst, db, office):
    office.edit("UPDATE nodes_view SET depth = 42 WHERE id = 1")
    db.run("DROP SCHEMA water, water_trunk_rev_head CASCADE")
    db.load("water")
    Repository(db.dsn, "water").historize()
    analyst.open(office)

    analyst.panel.click("Rescue edits…")
    analyst.dialog("Rescue").click("Rescue")

    assert "office-rescued (trunk)" in analyst.panel.text
    assert ("depth", "1.5", "42.0") in analyst.panel.rows()


@pytest.mark.parametrize("kept_in", ["the user's head", "the connection", "an authentication configuration"])
def test_a_password_works_everywhere_and_is_stored_nowhere(analyst, guarded, tmp_path, kept_in):
    save_guarded_connection("Test", guarded, kept_in)

    analyst.panel.click("Check out…")
    if kept_in == "the user's head":
        analyst.dialog("Check out").click("Log in…")
        analyst.dialog("Log in").fill("Password", SECRET).click("Log in")
    analyst.dialog("Check out").click("Check out")
    analyst.panel.tab("History").click_row("Historize").choose("With this revision", "View on the map")

    assert analyst.layer("water at revision 1", "nodes").featureCount() == 3
    assert QgsProject.instance().write(str(tmp_path / "map.qgs"))
    for file in ("map.qgs", "water.sqlite"):
        assert b"s3cret" not in (tmp_path / file).read_bytes()


def test_a_service_name_is_a_connection(analyst, db, water, tmp_path, monkeypatch):
    (tmp_path / "services").write_text("[waterworks]\n" + "\n".join(db.dsn.split()) + "\n")
    monkeypatch.setenv("PGSERVICEFILE", str(tmp_path / "services"))
    save_connection("Test", "service='waterworks'")

    analyst.check_out(tmp_path / "mine.sqlite")

    assert [connection.dsn for connection in connections.known()] == ["service=waterworks"]
    assert "water in waterworks · revision 1 · up to date" in analyst.panel.text


def test_the_panel_offers_the_upgrade_of_an_earlier_releases_repository(analyst, db, released):
    db.load("water")
    released(f"Repository({db.dsn!r}, 'water').historize()")
    water = Repository(db.dsn, "water")
    analyst.open(db.editor(water))
    analyst.manage("Verify")
    assert "water is sound. Its owner can upgrade water" in analyst.message

    analyst.panel.click("Upgrade and repair…")
    analyst.dialog("Upgrade and repair").click("Upgrade")

    assert "water is up to date" in analyst.message
    assert not water.needs_upgrade()
    assert not analyst.panel.can("Upgrade and repair…")
