"""Triggers and views that are written into the schema table must equal those that SQLite creates."""

import sqlite3

import pytest

from geostrata import FormatError, WorkingCopy
from geostrata.plugin.core.local.file import database
from geostrata.plugin.core.local.file.sql import name, sql
from geostrata.plugin.core.local.schema import definitions

MODEL = """
    CREATE TABLE "Old Trées" (id serial PRIMARY KEY, kind text DEFAULT 'oak', geom geometry(Geometry, 2154));
    CREATE TABLE visits (id serial PRIMARY KEY, tree integer REFERENCES "Old Trées" ON DELETE SET NULL);
    INSERT INTO "Old Trées" (geom) VALUES ('SRID=2154;POINT(1 1)'); INSERT INTO visits (tree) VALUES (1)"""
SCHEMA = "SELECT type, name, tbl_name, rootpage > 0, sql FROM sqlite_master ORDER BY rowid"


def ignore_writable_schema(_action, subject, *_):
    return sqlite3.SQLITE_IGNORE if subject == "writable_schema" else sqlite3.SQLITE_OK


@pytest.fixture
def defensive(monkeypatch):
    """Has later connections ignore that pragma, as SQLite does in its defensive mode."""
    plain = database.connect

    def connect(*arguments):
        opened = plain(*arguments)
        opened.connection.set_authorizer(ignore_writable_schema)
        return opened

    return lambda: monkeypatch.setattr(database, "connect", connect)


def test_both_ways_give_the_same_schema(db, defensive):
    repository = db.historized(MODEL)
    written = db.editor(repository, "written")
    defensive()
    created = db.editor(repository, "created")

    assert written.rows(SCHEMA) == created.rows(SCHEMA)
    assert written.value("PRAGMA integrity_check") == "ok"


@pytest.mark.parametrize("is_defensive", [False, True])
def test_triggers_are_renewed_when_a_column_comes(db, defensive, is_defensive):
    repository = db.historized(MODEL, live=True)
    editor = db.editor(repository)
    if is_defensive:
        defensive()
    db.run("ALTER TABLE s.visits ADD note text")
    repository.refresh()
    WorkingCopy(editor.path).update()
    editor.push("UPDATE visits_view SET note = 'dry'", 'DELETE FROM "Old Trées_view"')

    assert db.run("SELECT tree, note FROM s.visits") == [(None, "dry")]


def test_the_storing_connection_sees_them_until_it_rolls_back(db):
    editor = db.editor(db.historized(MODEL))
    with database.opened(editor.path) as opened:
        opened.run(sql("BEGIN"))
        definitions.store(opened, [definitions.view(name("one"), sql("SELECT 1"))])
        assert opened.value(sql("SELECT * FROM one")) == 1
        opened.run(sql("ROLLBACK"))
        assert not opened.has_table("one")


def test_a_faulty_one_is_never_kept(db):
    editor = db.editor(db.historized(MODEL))
    before = editor.rows(SCHEMA)
    with pytest.raises(FormatError), database.opened(editor.path) as opened, opened.transaction():
        definitions.store(opened, [definitions.view(name("broken"), sql("SELECT FROM"))])

    assert editor.rows(SCHEMA) == before


def test_an_update_names_the_users_own_objects_that_a_table_change_takes_along(db):
    repository = db.historized(MODEL)
    editor = db.editor(repository).edit(
        "CREATE INDEX by_tree ON visits (tree)", "CREATE TABLE mine (a)", "CREATE INDEX by_a ON mine (a)"
    )
    repository.add_column("visits", "note", "text")

    assert editor.update().notes == ("The file's tables were made anew, without your own by_tree.",)
    assert editor.rows("SELECT * FROM mine INDEXED BY by_a WHERE a = 1") == []
