"""The data that is measured: parcels on a grid, each with nine vertices, six attributes and a link."""

from __future__ import annotations

import itertools
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import psycopg2

from geostrata import Repository
from geostrata.plugin.demo.cluster import Cluster

SCHEMA = "land"
PER_ROW, SPACING = 1000, 20

_PARCELS = """
    CREATE SCHEMA land;
    CREATE TABLE land.districts (id serial PRIMARY KEY, name text);
    INSERT INTO land.districts (name) SELECT 'District ' || n FROM generate_series(1, 100) n;
    CREATE TABLE land.parcels (
        id serial, district integer, owner text, area double precision, surveyed date, built boolean,
        geom geometry(Polygon, 2154));
    INSERT INTO land.parcels (district, owner, area, surveyed, built, geom)
    SELECT n %% 100 + 1, 'Owner ' || n, n / 7.0, date '2000-01-01' + n %% 9000, n %% 3 = 0,
           ST_Buffer(ST_SetSRID(ST_Point(n %% %(row)s * %(step)s, n / %(row)s * %(step)s), 2154), 8, 2)
    FROM generate_series(1, %(size)s) n;
    ALTER TABLE land.parcels ADD PRIMARY KEY (id), ADD FOREIGN KEY (district) REFERENCES land.districts;
    CREATE INDEX ON land.parcels USING gist (geom);
    CREATE INDEX ON land.parcels (district)
"""

_numbers = itertools.count()


@dataclass(frozen=True)
class Site:
    """A database on the private server, and a folder for files. `live` is how it gets historized."""

    cluster: Cluster
    name: str
    folder: Path
    live: bool = False

    @property
    def dsn(self) -> str:
        return self.cluster.dsn(self.name)

    @property
    def repository(self) -> Repository:
        return Repository(self.dsn, SCHEMA)

    def historize(self) -> Repository:
        return self.repository.historize(live=self.live)

    def run(self, statement: str, parameters: Any = None) -> None:
        with closing(psycopg2.connect(self.dsn)) as connection:
            connection.autocommit = True
            connection.cursor().execute(statement, parameters)

    def size(self, schema: str) -> int:
        """The bytes of a schema's tables, with their indexes."""
        with closing(psycopg2.connect(self.dsn)) as connection, connection.cursor() as cursor:
            cursor.execute(
                """SELECT coalesce(sum(pg_total_relation_size(oid)), 0) FROM pg_class
                   WHERE relkind = 'r' AND relnamespace = to_regnamespace(%s)""",
                [schema],
            )
            return int(cursor.fetchone()[0])

    def rest(self) -> None:
        """Let the server finish what earlier work left to do, so that no measurement pays for it."""
        self.run("VACUUM ANALYZE")
        self.run("CHECKPOINT")

    def fill(self, size: int) -> None:
        self.run(_PARCELS, {"size": size, "row": PER_ROW, "step": SPACING})
        self.rest()

    def new_file(self, suffix: str = "sqlite") -> Path:
        return self.folder / f"{next(_numbers)}.{suffix}"

    @contextmanager
    def twin(self) -> Iterator[Site]:
        """A throwaway copy of the database."""
        name = f"twin_{next(_numbers)}"
        Site(self.cluster, "postgres", self.folder).run(f"CREATE DATABASE {name} TEMPLATE {self.name}")
        twin = replace(self, name=name)
        twin.run("CHECKPOINT")
        yield twin
        self.cluster.drop_database(name)


@contextmanager
def spatialite(path: Path) -> Iterator[sqlite3.Connection]:
    """One transaction on a file, as any SQLite client would make it."""
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.enable_load_extension(True)
        connection.load_extension("mod_spatialite")
        yield connection


def edit(path: Path, statement: str) -> None:
    with spatialite(path) as connection:
        connection.execute(statement)
