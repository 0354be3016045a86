"""The same schema twice: with live tables, and plain in another database."""

from contextlib import closing

import psycopg2
import pytest

from geostrata import Repository
from support.editors import Database

_TABLES = """SELECT oid::regclass::text FROM pg_class WHERE relkind = 'r' AND relnamespace IN (
                 SELECT oid FROM pg_namespace WHERE nspname IN ('r', 'trail')) ORDER BY 1"""

NETWORK = """
    CREATE TABLE node (id serial PRIMARY KEY, geom geometry(Point, 2154), pipes int NOT NULL DEFAULT 0);
    CREATE TABLE pipe (id serial PRIMARY KEY, start int NOT NULL REFERENCES node, note text,
                       geom geometry(LineString, 2154));
    CREATE SCHEMA trail; CREATE TABLE trail.log (what text);
    CREATE FUNCTION join_up() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF NEW.note = 'no' THEN RAISE 'not that'; END IF;
        SELECT id INTO NEW.start FROM r.node WHERE ST_Equals(geom, ST_StartPoint(NEW.geom));
        IF NOT FOUND THEN
            INSERT INTO r.node (geom) VALUES (ST_StartPoint(NEW.geom)) RETURNING id INTO NEW.start;
        END IF;
        UPDATE r.node SET pipes = pipes + 1 WHERE id = NEW.start;
        INSERT INTO trail.log VALUES ('pipe');
        RETURN NEW; END $$;
    CREATE TRIGGER join_up BEFORE INSERT ON pipe FOR EACH ROW EXECUTE FUNCTION join_up();
    INSERT INTO node (geom) VALUES ('SRID=2154;POINT(0 0)')"""


def new_pipe(x, note="new"):
    return f"INSERT INTO pipe_view (note, geom) VALUES ('{note}', GeomFromText('LINESTRING({x} 0, {x} 9)', 2154))"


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
