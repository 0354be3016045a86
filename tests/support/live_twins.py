"""The same schema twice: with live tables, and plain in another database."""

from contextlib import closing

import psycopg2
import pytest

from geostrata import Repository
from support.editors import Database

_TABLES = """SELECT oid::regclass::text FROM pg_class WHERE relkind = 'r' AND relnamespace IN (
                 SELECT oid FROM pg_namespace WHERE nspname IN ('r', 'trail')) ORDER BY 1"""


def rows(db):
    """All rows of the schemas `r` and `trail`."""
    return {table: sorted(db.column(f"SELECT t::text FROM ONLY {table} t")) for table in db.column(_TABLES)}


def table_rows(db, table, schema="r"):
    columns = f"""SELECT string_agg(quote_ident(attname), ', ' ORDER BY attname) FROM pg_attribute
                  WHERE attrelid = 'r.{table}'::regclass AND attnum > 0 AND NOT attisdropped"""
    return sorted(db.column(f"SELECT ROW({db.value(columns)})::text FROM {schema}.{table}"))


def head(db, branch, table):
    return table_rows(db, table, f"r_{branch}_rev_head")


def connected(db):
    connection = psycopg2.connect(db.dsn)
    connection.autocommit = True
    return closing(connection)


class Twins:
    def __init__(self, db, plain):
        self.db, self.plain = db, plain
        self.repository = Repository(db.dsn, "r")

    def define(self, definitions):
        self.run(f"CREATE SCHEMA r; SET search_path = r, public; {definitions}")
        return self.repository.historize(live=True)

    def load(self, model):
        for side in (self.db, self.plain):
            side.load(f"models/{model}")
        return self.repository.historize(live=True)

    def run(self, statement):
        for side in (self.db, self.plain):
            side.run(statement)

    def agree(self):
        assert rows(self.db) == rows(self.plain)
        assert self.repository.verify() == []


@pytest.fixture
def twins(cluster, db):
    name = db.value("SELECT current_database()") + "_plain"
    yield Twins(db, Database(cluster.create_database(name), db.folder))
    cluster.drop_database(name)
