"""Loads the world's countries and provinces into plain PostGIS tables.

The data is Natural Earth's (naturalearthdata.com, public domain), as simplified for QGIS's `world_map.gpkg`.
"""

from __future__ import annotations

import os
import sys
from contextlib import closing
from pathlib import Path
from typing import Any

import psycopg2
from osgeo import gdal
from psycopg2 import sql
from psycopg2.extras import execute_values

_TABLES = sql.SQL("""
    CREATE SCHEMA IF NOT EXISTS {schema};
    CREATE TABLE {schema}.countries (
        id      serial PRIMARY KEY,
        name    text NOT NULL UNIQUE,
        iso_a2  varchar(2) UNIQUE,
        iso_a3  varchar(3) UNIQUE,
        geom    geometry(MultiPolygon, 4326)
    );
    CREATE TABLE {schema}.provinces (
        id          serial PRIMARY KEY,
        country_id  integer REFERENCES {schema}.countries (id),
        name        text NOT NULL,
        fips        varchar(5),
        area_km2    numeric(12, 1),
        geom        geometry(MultiPolygon, 4326)
    );
""")

# The code -1 lumps together disputed and leased areas, which are no country. Tokelau's name is missing.
_READ_COUNTRIES = """
    SELECT coalesce(name, CASE iso_a2 WHEN 'TK' THEN 'Tokelau' ELSE iso_a2 END) AS label,
           iso_a2, nullif(iso_a3, '-99') AS code, geom
    FROM countries
    WHERE iso_a2 <> '-1'
    ORDER BY label
"""

_READ_PROVINCES = """
    SELECT fid + 0 AS place, iso_a2, coalesce(name, admin) AS label, fips, geom
    FROM states_provinces
    ORDER BY fid
"""

_WRITE_COUNTRIES = sql.SQL("""
    INSERT INTO {schema}.countries (name, iso_a2, iso_a3, geom)
    SELECT name, iso_a2, iso_a3, ST_Multi(ST_GeomFromWKB(wkb, 4326))
    FROM (VALUES %s) AS source (name, iso_a2, iso_a3, wkb)
""")

# 6933 is an equal-area projection of the whole globe.
_WRITE_PROVINCES = sql.SQL("""
    INSERT INTO {schema}.provinces (country_id, name, fips, area_km2, geom)
    SELECT countries.id, source.name, source.fips, ST_Area(ST_Transform(shape, 6933)) / 1e6, ST_Multi(shape)
    FROM (VALUES %s) AS source (fid, iso_a2, name, fips, wkb)
    CROSS JOIN ST_GeomFromWKB(wkb, 4326) AS shape
    LEFT JOIN {schema}.countries USING (iso_a2)
    ORDER BY source.fid
""")

_INDEXES = sql.SQL("""
    CREATE INDEX ON {schema}.countries USING gist (geom);
    CREATE INDEX ON {schema}.provinces USING gist (geom);
    CREATE INDEX ON {schema}.provinces (country_id);
    ANALYZE {schema}.countries, {schema}.provinces;
""")


def load_world(dsn: str, schema: str = "world") -> None:
    """Create and fill `countries` and `provinces` in one transaction. Ids are the same on every load.

    A province in a disputed or leased area has no `country_id`.
    """
    countries, provinces = (_read(find_world_map(), query) for query in (_READ_COUNTRIES, _READ_PROVINCES))
    name = sql.Identifier(schema)
    # execute_values reads every % in its statement as a placeholder, inside identifiers too.
    escaped_name = sql.Identifier(schema.replace("%", "%%"))
    with closing(psycopg2.connect(dsn)) as connection, connection, connection.cursor() as cursor:
        cursor.execute(_TABLES.format(schema=name))
        execute_values(cursor, _WRITE_COUNTRIES.format(schema=escaped_name), countries)
        execute_values(cursor, _WRITE_PROVINCES.format(schema=escaped_name), provinces, page_size=1000)
        cursor.execute(_INDEXES.format(schema=name))


def find_world_map() -> Path:
    """Return the `world_map.gpkg` of the installed QGIS, without loading QGIS."""
    prefixes = [os.environ.get("QGIS_PREFIX_PATH"), sys.prefix, "/usr/local", "/usr"]
    folders = [Path(prefix, "share/qgis") for prefix in prefixes if prefix]
    folders += [Path(share, "qgis") for share in os.environ.get("XDG_DATA_DIRS", "").split(":") if share]
    folders += sorted(Path("/Applications").glob("QGIS*.app/Contents/Resources"))
    for folder in folders:
        file = folder / "resources/data/world_map.gpkg"
        if file.is_file():
            return file.resolve()
    raise FileNotFoundError(
        "QGIS's world_map.gpkg was not found. Install QGIS, or set QGIS_PREFIX_PATH to where it is installed."
    )


def _read(world_map: Path, query: str) -> list[tuple[Any, ...]]:
    """Each row with its geometry as WKB. GDAL reads it, because some editions hold SpatiaLite blobs too."""
    gdal.UseExceptions()
    source = gdal.OpenEx(str(world_map), gdal.OF_VECTOR | gdal.OF_READONLY)
    rows = source.ExecuteSQL(query)
    try:
        return [(*row.items().values(), bytes(row.geometry().ExportToIsoWkb())) for row in rows]
    finally:
        source.ReleaseResultSet(rows)
