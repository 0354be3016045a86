"""Writing layers to a GeoPackage, with curves, Z and M as they are."""

from __future__ import annotations

import itertools
import math
import struct
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..local.file.database import Database
from ..local.file.naming import FID, LocalTable
from ..local.file.sql import Sql, joined, name, sql
from ..local.schema import column_types
from ..model import arcs
from ..model.errors import InvalidInputError
from ..model.geometry import SOLIDS, STAND_INS, Geometry, within, without_solids
from ..model.layout import Column, Kind, Space
from ..model.text import tr
from ..model.values import CoordinateSystem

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
_LITTLE_ENDIAN, _WITH_BOUNDS, _EMPTY = 0x01, 0x02, 0x10
# Text in a column of numbers or dates would be read as 0, or not at all.
_UNWRITABLE = {Kind.REAL: ("NaN",), Kind.DATE: ("infinity", "-infinity")}
_PROHIBITED, _MANDATORY, _OPTIONAL = 0, 1, 2
# A layer must declare each of these that it holds.
_CURVES = STAND_INS.keys() - SOLIDS.keys()
_CURVES_DEFINITION = "http://www.geopackage.org/spec120/#extension_geometry_types"


def begin(db: Database, systems: Iterable[CoordinateSystem]) -> None:
    db.run(*map(Sql, _STANDARD_TABLES))
    rows = [(srid, "NONE", srid, "undefined") for srid in (-1, 0)]
    rows += [(system.srid, system.authority, system.code, system.wkt or "undefined") for system in systems]
    _define(db, rows)


def _define(db: Database, rows: Iterable[tuple[int, str, int, str]]) -> None:
    db.execute_each(
        sql("INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?2 || ':' || ?3, ?1, ?2, ?3, ?4, NULL)"), rows
    )


def layer_names(tables: Sequence[LocalTable]) -> dict[int, list[str]]:
    """By table id, a name for each geometry column's layer, or for the table alone. Tables have the first pick."""
    names: dict[int, list[str]] = {local.id: [] for local in tables}
    wishes = [(local.id, local.name) for local in tables]
    wishes += [(t.id, f"{t.name}_{t.names[column.id]}") for t in tables for column in t.table.geometries[1:]]
    wished = {wish.lower() for _, wish in wishes}
    taken: set[str] = set()
    for table_id, wish in wishes:
        layer = f"layer_{wish}" if wish.lower().startswith(("gpkg_", "rtree_", "sqlite_")) else wish
        if layer.lower() in (taken if layer == wish else taken | wished):
            layer = next(f"{layer}_{n}" for n in itertools.count(2) if f"{layer}_{n}".lower() not in taken | wished)
        taken.add(layer.lower())
        names[table_id].append(layer)
    return names


def add(
    db: Database,
    local: LocalTable,
    names: Sequence[str],
    extras: Sequence[str],
    batches: Iterable[list[tuple[Any, ...]]],
) -> None:
    """Write rows of the table's columns and then `extras`. Each geometry column makes a layer, as `names` says."""
    columns = local.table.columns
    plain = {n: _UNWRITABLE.get(column.kind, ()) for n, column in enumerate(columns) if not column.space}
    plain.update(dict.fromkeys(range(len(columns), len(columns) + len(extras)), ()))
    geometries: Sequence[Column | None] = local.table.geometries or [None]
    inserts = [_create(db, local, layer, geometry, extras) for layer, geometry in zip(names, geometries)]
    for batch in batches:
        rows = [[None if row[n] in unwritable else row[n] for n, unwritable in plain.items()] for row in batch]
        for layer, geometry, insert in zip(names, geometries, inserts):
            shapes: list[tuple[bytes | None, ...]] = [()] * len(batch)
            if geometry and geometry.space:
                at, types = columns.index(geometry), set[str]()
                shapes = [(_blob(row[at], geometry.space, types, layer),) for row in batch]
                _declare_curves(db, layer, local.names[geometry.id], types)
            db.execute_each(insert, ((*shape, *row) for shape, row in zip(shapes, rows)))


def _create(db: Database, local: LocalTable, layer: str, geometry: Column | None, extras: Sequence[str]) -> Sql:
    declared = {local.names[c.id]: declared_type(c) for c in local.table.columns if not c.space}
    shape = (local.names[geometry.id], geometry.space) if geometry and geometry.space else None
    return create(db, layer, FID, shape, {**declared, **dict.fromkeys(extras, Sql("TEXT"))})


def declared_type(column: Column) -> Sql:
    return Sql("BOOLEAN") if column.kind is Kind.BOOLEAN else column_types.declared(column)


def create(db: Database, layer: str, fid: str, shape: tuple[str, Space] | None, columns: Mapping[str, Sql]) -> Sql:
    """Create and register a layer. Returns the statement that adds a row: any shape, and then the other columns."""
    shape_type = SOLIDS.get(shape[1].type, shape[1].type) if shape else ""
    declared = {**({shape[0]: Sql(shape_type)} if shape else {}), **columns}
    parts = {"layer": name(layer), "fid": name(fid), "names": joined(map(name, declared))}
    definitions = joined(sql("{name} {type}", name=name(column), type=kind) for column, kind in declared.items())
    db.run(sql("CREATE TABLE {layer} ({fid} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {c})", c=definitions, **parts))
    contents = sql("INSERT INTO gpkg_contents (table_name, identifier, data_type, srs_id) VALUES (?1, ?1, ?2, ?3)")
    db.execute(contents, [layer, "features" if shape else "attributes", shape and shape[1].srid])
    if shape:
        column, space = shape
        # PostGIS accepts an SRID that it has no definition of.
        _define(db, [(space.srid, "NONE", space.srid, "undefined")])
        z, m = (
            _OPTIONAL if not space.declared else _MANDATORY if axis in space.dimensions else _PROHIBITED
            for axis in "ZM"
        )
        register = sql("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)")
        db.execute(register, [layer, column, shape_type, space.srid, z, m])
        _declare_curves(db, layer, column, {shape_type})
    return sql("INSERT INTO {layer} ({names}) VALUES ({marks})", marks=joined([sql("?")] * len(declared)), **parts)


def header(srid: int, flags: int = 0, bounds: Sequence[float] = ()) -> bytes:
    """What comes before a shape's well-known binary."""
    return struct.pack(f"<2sBBi{len(bounds)}d", b"GP", 0, _LITTLE_ENDIAN | flags, srid, *bounds)


def _declare_curves(db: Database, layer: str, column: str, types: set[str]) -> None:
    db.execute_each(
        sql("INSERT OR IGNORE INTO gpkg_extensions VALUES (?, ?, ?, ?, 'read-write')"),
        [(layer, column, f"gpkg_geom_{kind}", _CURVES_DEFINITION) for kind in sorted(types & _CURVES)],
    )


def _blob(ewkb: str | None, space: Space, seen: set[str], layer: str) -> bytes | None:
    """A geometry as a GeoPackage stores it. Its type and those of its parts are added to `seen`."""
    if ewkb is None:
        return None
    geometry = Geometry(ewkb)
    if geometry.srid not in (0, None, space.srid):
        raise InvalidInputError(tr("A GeoPackage layer cannot mix coordinate systems, as {table} does.", table=layer))
    types = {part.type for part in within(geometry.shape)}
    seen |= types
    # The standard has no such surfaces.
    if not types.isdisjoint(SOLIDS):
        geometry = Geometry.of(without_solids(geometry.shape), geometry.dimensions, space.srid)
    empty = all(math.isnan(vertex[0]) for vertex in geometry.shape.all_vertices())
    # Without its bounds, GDAL takes a curve to stay between its points.
    bounds = arcs.bounds(geometry.shape) if "CIRCULARSTRING" in types and not empty else ()
    return header(space.srid, (_EMPTY if empty else 0) | (_WITH_BOUNDS if bounds else 0), bounds) + geometry.wkb
