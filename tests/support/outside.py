"""Other programs: one that exports the server's tables, and a crew's app."""

import shutil
import sqlite3
import subprocess
from contextlib import closing

from osgeo import ogr


def ogr2ogr(target, source, *options):
    subprocess.run(["ogr2ogr", str(target), str(source), *options], check=True, capture_output=True)
    return target


def exported(db, file, query, *options):
    return ogr2ogr(db.folder / file, f"PG:{db.dsn}", "-sql", query, "-nln", "delivery", *options)


class Crew:
    """Edits a package with plain SQLite, which has no SpatiaLite."""

    def __init__(self, folder):
        self.folder, self.path = folder, folder / "data.gpkg"

    @classmethod
    def of(cls, copy, name="crew", **options):
        return cls(copy.pack(copy.path.parent / name, **options).path.parent)

    def copied(self, name):
        return Crew(shutil.copytree(self.folder, self.folder.with_name(name)))

    def rows(self, statement):
        with closing(sqlite3.connect(self.path)) as connection, connection:
            connection.create_function("shape", 1, _shape)
            return connection.execute(statement).fetchall()

    def edit(self, *statements):
        for statement in statements:
            self.rows(statement)
        return self.folder


def _shape(wkt):
    return b"GP\0\1" + (2154).to_bytes(4, "little") + ogr.CreateGeometryFromWkt(wkt).ExportToIsoWkb(ogr.wkbNDR)
