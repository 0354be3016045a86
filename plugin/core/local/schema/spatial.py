"""Spatial indexes, and registering views with SpatiaLite so that QGIS opens them as layers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ...model.geometry import DIMENSION_CODES, STAND_INS, TYPE_CODES
from ...model.layout import Column, Space
from ...model.values import CoordinateSystem
from ..file.database import Database
from ..file.local_copy import LocalCopy
from ..file.naming import FID, Drawing, LocalTable
from ..file.sql import Sql, joined, name, sql
from . import rtree
from .definitions import Definition, trigger, view

_VIEW_REGISTERS = ("views_geometry_columns_statistics", "views_geometry_columns_field_infos", "views_geometry_columns")
_TABLE_REGISTERS = (
    "geometry_columns_auth",
    "geometry_columns_statistics",
    "geometry_columns_field_infos",
    "geometry_columns",
)


def define_systems(db: Database, systems: Iterable[CoordinateSystem]) -> None:
    rows = [(0, "NONE", 0, "", "Undefined"), *((s.srid, s.authority, s.code, s.proj, s.wkt) for s in systems)]
    statement = "REPLACE INTO spatial_ref_sys (srid, auth_name, auth_srid, proj4text, srtext) VALUES (?, ?, ?, ?, ?)"
    db.execute_each(sql(statement), rows)


def index(db: Database, local: LocalTable, cells: Mapping[int, list[rtree.Array]] | None = None) -> None:
    """`cells`, by column id, spare reading the geometries back."""
    for column in local.table.geometries:
        rtree.build(db, local, column, cells[column.id] if cells else rtree.read_cells(db, local, column))


def unindex(db: Database, local: LocalTable) -> None:
    db.run(*(sql("DROP TABLE {rtree}", rtree=name(local.rtree(column))) for column in local.table.geometries))


def register(copy: LocalCopy) -> None:
    """List all tables and views in SpatiaLite's registers."""
    tables, views, figures = [], [], []
    for local in copy.tables.values():
        tables += [_table_entry(local.name, local.names[c.id], c.space) for c in local.table.columns if c.space]
        holder = copy.tables[local.holder]
        extents = {column.id: rtree.extent(copy.db, holder, column) for column in holder.table.geometries}
        for drawing, shown, stored in _drawn(local):
            layer, source = (drawing.view, local.names[shown.id]), (holder.name, holder.names[stored.id])
            if drawing.view != local.view_name and shown.space:
                source = _family_table(drawing), local.names[shown.id]
                # QGIS lets a layer of a multi type hold single parts too.
                tables.append(_table_entry(*source, replace(shown.space, type=f"MULTI{drawing.type}")))
            views.append((*layer, FID, *source, not local.table.versioned))
            count = copy.db.value(sql("SELECT count(*) FROM {rows}", rows=_rows_of(local, drawing, shown)))
            figures.append((*layer, count, *extents[stored.id]))
    for register_, values, rows in (
        ("geometry_columns", "?, ?, ?, 1", tables),
        # Tables are hidden and read-only, so that QGIS offers only their views.
        ("geometry_columns_auth", "1, 1", [entry[:2] for entry in tables]),
        ("views_geometry_columns", "?, lower(?), lower(?), ?", views),
        # Without these figures QGIS scans the table on opening, and guesses each field's type from its values.
        ("views_geometry_columns_statistics", "datetime('now'), ?, ?, ?, ?, ?", figures),
    ):
        statement = sql("INSERT INTO {t} VALUES (lower(?), lower(?), {values})", t=name(register_), values=Sql(values))
        copy.db.execute_each(statement, rows)


def family_tables(local: LocalTable) -> Iterator[Sql]:
    """QGIS takes a view's type from its table, so each family of a mixed column gets an empty one."""
    for drawing, shown, _ in _drawn(local):
        if drawing.view != local.view_name:
            yield sql("CREATE TABLE {table} ({g} BLOB)", table=name(_family_table(drawing)), g=local.column(shown))


def family_views(copy: LocalCopy, local: LocalTable) -> Iterator[Definition]:
    """The features of each family of a mixed column, and their spatial index."""
    for drawing, shown, stored in _drawn(local):
        if drawing.view != local.view_name:
            tree = name(copy.tables[local.holder].rtree(stored))
            yield view(name(drawing.view), sql("SELECT * FROM {rows}", rows=_rows_of(local, drawing, shown)))
            yield view(name(f"idx_{_family_table(drawing)}_{local.names[shown.id]}"), sql("SELECT * FROM {t}", t=tree))


def unregister(db: Database, local: LocalTable) -> None:
    _forget(db, _TABLE_REGISTERS, "f_table_name", local.name)
    for drawing, shown, _ in _drawn(local):
        _forget(db, _VIEW_REGISTERS, "view_name", drawing.view)
        if drawing.view != local.view_name:
            table = _family_table(drawing)
            views = (drawing.view, f"idx_{table}_{local.names[shown.id]}")
            db.run(*(sql("DROP VIEW {view}", view=name(one)) for one in views), sql("DROP TABLE {t}", t=name(table)))
            _forget(db, _TABLE_REGISTERS, "f_table_name", table)


def triggers(copy: LocalCopy, local: LocalTable) -> Iterator[Definition]:
    """Keep the R-trees, and the count and extent that QGIS reads on opening, true for the live records.

    SpatiaLite's own triggers would index old versions too, and they refuse with ABORT.
    """
    if local.mirrored:
        return
    count = "UPDATE views_geometry_columns_statistics SET row_count = row_count + {step} WHERE view_name = lower({v})"
    added, removed = ([sql(count, step=step, v=local.view_name)] for step in (1, -1))
    for column in local.table.geometries:
        parts = {"rtree": name(local.rtree(column)), "new": local.column(column, "NEW")}
        remove = sql("DELETE FROM {rtree} WHERE pkid = OLD.versioning_fid", **parts)
        add = sql(
            """INSERT INTO {rtree}
               SELECT NEW.versioning_fid, MbrMinX({new}), MbrMaxX({new}), MbrMinY({new}), MbrMaxY({new})
               WHERE MbrMinX({new}) <= MbrMaxX({new}) AND MbrMinY({new}) <= MbrMaxY({new})""",
            **parts,
        )
        widen = list(_widening(copy, local, column))
        added, removed = [add, *widen, *added], [remove, *removed]
        moved = sql("OLD.versioning_fid > 0 AND NOT {same}", same=local.same("OLD", "NEW", [column]))
        event = sql("AFTER UPDATE OF {column}", column=local.column(column))
        yield trigger(local.own(f"index_{column.id}"), event, local.base, moved, [remove, add, *widen])
    yield trigger(local.own("index_insert"), sql("AFTER INSERT"), local.base, sql("NEW.versioning_fid > 0"), added)
    yield trigger(local.own("index_delete"), sql("AFTER DELETE"), local.base, sql("OLD.versioning_fid > 0"), removed)


def _widening(copy: LocalCopy, local: LocalTable, column: Column) -> Iterator[Sql]:
    """Stretch the recorded extent of each view that draws this column, if the new geometry lies outside it."""
    bound = "{bound} = CASE WHEN row_count THEN {wider}({bound}, {of}({new})) ELSE {of}({new}) END"
    new = local.column(column, "NEW")
    bounds = joined(
        sql(bound, bound=Sql(f"extent_{wider}_{axis}"), wider=Sql(wider), of=Sql(f"Mbr{wider}{axis}"), new=new)
        for wider in ("min", "max")
        for axis in "xy"
    )
    for other in (copy.tables[table.id] for table in copy.families.get(local.id, [local.table])):
        for drawing, shown, stored in _drawn(other) if other.holder == local.id else ():
            if stored == column and drawing.view == other.view_name:
                yield sql(
                    """UPDATE views_geometry_columns_statistics SET {bounds}
                       WHERE view_name = lower({view}) AND view_geometry = lower({shown}) AND (
                           MbrMinX({new}) < extent_min_x OR MbrMaxX({new}) > extent_max_x
                           OR MbrMinY({new}) < extent_min_y OR MbrMaxY({new}) > extent_max_y)""",
                    bounds=bounds,
                    view=drawing.view,
                    shown=other.names[shown.id],
                    new=new,
                )


def _drawn(local: LocalTable) -> list[tuple[Drawing, Column, Column]]:
    """Each drawing that has a geometry, with that column as the view shows it and as its table stores it."""
    stored = {field.column.id: field.source for field in local.fields}
    return [(drawing, drawing.column, stored[drawing.column.id]) for drawing in local.drawings() if drawing.column]


def _family_table(drawing: Drawing) -> str:
    return f"{drawing.view}_type"


def _rows_of(local: LocalTable, drawing: Drawing, shown: Column) -> Sql:
    """A FROM clause for the features that a drawing has."""
    if drawing.view == local.view_name:
        return local.view
    return sql("{v} WHERE GeometryType({g}) GLOB {p}", v=local.view, g=local.column(shown), p=f"*{drawing.type}*")


def _table_entry(table: str, column: str, space: Space) -> tuple[object, ...]:
    code = TYPE_CODES[STAND_INS.get(space.type, space.type)] + DIMENSION_CODES[space.dimensions]
    return table, column, code, 2 + len(space.dimensions), space.srid


def _forget(db: Database, registers: Iterable[str], key: str, entry: str) -> None:
    db.run(*(sql("DELETE FROM {r} WHERE {key} = lower({e})", r=name(r), key=name(key), e=entry) for r in registers))
