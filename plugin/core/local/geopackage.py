"""Writing layers to a GeoPackage, with curves, Z and M as they are."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable, Sequence
from typing import Any

from ..model.errors import InvalidInputError
from ..model.geometry import STAND_INS, Geometry
from ..model.layout import Column, Kind, Space
from ..model.text import tr
from ..model.values import CoordinateSystem
from . import fields
from .database import Database
from .naming import LocalTable
from .sql import Sql, joined, name, sql

_STANDARD_TABLES = (
    "PRAGMA application_id = 0x47504B47",
    "PRAGMA user_version = 10200",
    """CREATE TABLE gpkg_spatial_ref_sys (
           srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
           organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT)""",
    """CREATE TABLE gpkg_contents (
           table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
           description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
           min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
           srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id))""",
    """CREATE TABLE gpkg_geometry_columns (
           table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
           geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
           z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name))""",
    """CREATE TABLE gpkg_extensions (
           table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL,
           scope TEXT NOT NULL, UNIQUE (table_name, column_name, extension_name))""",
)
_LITTLE_ENDIAN, _EMPTY = 0x01, 0x10
_PROHIBITED, _MANDATORY, _OPTIONAL = 0, 1, 2


def begin(db: Database, systems: Iterable[CoordinateSystem]) -> None:
    db.run(*map(Sql, _STANDARD_TABLES))
    rows = [(srid, "NONE", srid, "undefined") for srid in (-1, 0)]
    rows += [(system.srid, system.authority, system.code, system.wkt or "undefined") for system in systems]
    db.execute_each(
        sql("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?2 || ':' || ?3, ?1, ?2, ?3, ?4, NULL)"), rows
    )


def add(db: Database, local: LocalTable, extras: Sequence[str], batches: Iterable[list[tuple[Any, ...]]]) -> None:
    """Write rows of the table's columns and then `extras`. Each further geometry column makes a layer of its own."""
    columns = local.table.columns
    plain = [n for n, column in enumerate(columns) if not column.space] + list(
        range(len(columns), len(columns) + len(extras))
    )
    layers = []
    for number, geometry in enumerate(local.table.geometries or [None]):
        layer = f"{local.name}_{local.names[geometry.id]}" if geometry and number else local.name
        layers.append((_create(db, local, layer, geometry, extras), columns.index(geometry) if geometry else None))
    for batch in batches:
        for insert, at in layers:
            shapes = [()] * len(batch) if at is None else [(_blob(row[at], columns[at].space),) for row in batch]
            db.execute_each(insert, ((*shape, *(row[n] for n in plain)) for shape, row in zip(shapes, batch)))


def _create(db: Database, local: LocalTable, layer: str, geometry: Column | None, extras: Sequence[str]) -> Sql:
    """Create and register a layer. Returns the statement that adds a row."""
    space = geometry.space if geometry else None
    declared = {local.column(geometry): Sql(space.type)} if geometry and space else {}
    for column in (column for column in local.table.columns if not column.space):
        declared[local.column(column)] = Sql("BOOLEAN") if column.kind is Kind.BOOLEAN else fields.declared(column)
    declared.update({name(extra): Sql("TEXT") for extra in extras})
    db.run(
        sql(
            "CREATE TABLE {layer} (versioning_fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {columns})",
            layer=name(layer),
            columns=joined(sql("{name} {type}", name=column, type=kind) for column, kind in declared.items()),
        )
    )
    contents = sql("INSERT INTO gpkg_contents (table_name, identifier, data_type, srs_id) VALUES (?1, ?1, ?2, ?3)")
    db.execute(contents, [layer, "features" if space else "attributes", space and space.srid])
    if geometry and space:
        z, m = (
            _OPTIONAL if not space.declared else _MANDATORY if axis in space.dimensions else _PROHIBITED
            for axis in "ZM"
        )
        place = [layer, local.names[geometry.id]]
        db.execute(
            sql("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)"),
            [*place, space.type, space.srid, z, m],
        )
        if space.type in STAND_INS:
            extension = [
                f"gpkg_geom_{space.type}",
                "http://www.geopackage.org/spec120/#extension_geometry_types",
            ]
            db.execute(sql("INSERT INTO gpkg_extensions VALUES (?, ?, ?, ?, 'read-write')"), [*place, *extension])
    marks = joined([sql("?")] * len(declared))
    return sql(
        "INSERT INTO {layer} ({columns}) VALUES ({marks})",
        layer=name(layer),
        columns=joined(declared),
        marks=marks,
    )


def _blob(ewkb: str | None, space: Space | None) -> bytes | None:
    if ewkb is None:
        return None
    geometry = Geometry(ewkb)
    if space and geometry.srid not in (0, None, space.srid):
        raise InvalidInputError(tr("A GeoPackage layer cannot mix coordinate systems, as this table does."))
    empty = all(math.isnan(vertex[0]) for vertex in geometry.shape.all_vertices())
    return (
        struct.pack("<2sBBi", b"GP", 0, _LITTLE_ENDIAN | (_EMPTY if empty else 0), space.srid if space else 0)
        + geometry.wkb
    )
