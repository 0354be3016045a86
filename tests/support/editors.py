"""Test stand-ins for people: an administrator on the server, and an editor with a working copy."""

import sqlite3
from contextlib import closing
from pathlib import Path

import psycopg2

from geostrata import Repository, WorkingCopy

CASES = Path(__file__).parent.parent / "cases"


class Database:
    """Plain SQL on the server."""

    def __init__(self, dsn, folder):
        self.dsn = dsn
        self.folder = folder

    def run(self, statement, parameters=None):
        with closing(psycopg2.connect(self.dsn)) as connection, connection, connection.cursor() as cursor:
            cursor.execute(statement, parameters)
            return cursor.fetchall() if cursor.description else None

    def column(self, query):
        return [row[0] for row in self.run(query)]

    def value(self, query):
        (only,) = self.column(query)
        return only

    def vacuum(self):
        with closing(psycopg2.connect(self.dsn)) as connection:
            connection.autocommit = True
            connection.cursor().execute("VACUUM ANALYZE")

    def load(self, case):
        self.run((CASES / f"{case}.sql").read_text(encoding="utf-8"))

    def historized(self, definitions, schema="s", *, live=False):
        """A repository of the tables that `definitions` creates."""
        self.run(f'CREATE SCHEMA IF NOT EXISTS "{schema}"; SET search_path = "{schema}", public; {definitions}')
        return Repository(self.dsn, schema).historize(live=live)

    def editor(self, repository, name="copy", **options):
        return Editor(repository.checkout(self.folder / f"{name}.sqlite", **options).path)


class Editor(WorkingCopy):
    """A working copy that is also edited the way any SQLite client would."""

    def connect(self):
        connection = sqlite3.connect(self.path)
        connection.enable_load_extension(True)
        connection.load_extension("mod_spatialite")
        return connection

    def rows(self, statement, *parameters):
        with closing(self.connect()) as connection, connection:
            return connection.execute(statement, parameters).fetchall()

    def edit(self, *statements):
        for statement in statements:
            self.rows(statement)
        return self

    def column(self, query):
        return [row[0] for row in self.rows(query)]

    def row(self, query):
        (only,) = self.rows(query)
        return only

    def value(self, query):
        return self.row(query)[0]

    def push(self, *statements, message="Edit", author=None):
        """Update, edit and commit. Returns the revision's number."""
        self.update()
        return self.edit(*statements).commit(message, author=author).revision.rev

    def pending(self):
        return sorted((change.table, change.key, change.action.value) for change in self.changes())
