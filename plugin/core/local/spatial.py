"""Registering views with SpatiaLite, so that QGIS opens them as layers with a spatial index."""

from __future__ import annotations

from collections.abc import Iterable

from ..model.geometry import DIMENSION_CODES, TYPE_CODES
from ..model.layout import Column, Space
from ..model.values import CoordinateSystem
from . import rtree
from .database import Database
from .naming import FID, Drawing, LocalTable
from .sql import name, sql

_REGISTERS = {
    "view_name": (
        "views_geometry_columns_statistics",
        "views_geometry_columns_field_infos",
        "views_geometry_columns",
    ),
    "f_table_name": (
        "geometry_columns_auth",
        "geometry_columns_statistics",
        "geometry_columns_field_infos",
        "geometry_columns",
    ),
}


def define_systems(db: Database, systems: Iterable[CoordinateSystem]) -> None:
    rows = [(0, "NONE", 0, "", "Undefined"), *((s.srid, s.authority, s.code, s.proj, s.wkt) for s in systems)]
    db.execute_each(
        sql(
            """INSERT OR REPLACE INTO spatial_ref_sys (srid, auth_name, auth_srid, proj4text, srtext)
               VALUES (?, ?, ?, ?, ?)"""
        ),
        rows,
    )


def register(db: Database, local: LocalTable) -> None:
    for drawing in local.drawings():
        column = drawing.column
        if column is None or column.space is None:
            continue
        if drawing.view == local.view_name:
            holder = local.name
            rtree.build(db, local, column)
        else:
            holder = _make_family(db, local, drawing, column)
        _register(db, local, drawing, column.space, holder, local.names[column.id])
        _describe(db, local, drawing, column)


def unregister(db: Database, local: LocalTable) -> None:
    for drawing in local.drawings():
        if drawing.column is None:
            continue
        holder = local.name
        if drawing.view == local.view_name:
            db.run(sql("DROP TABLE {rtree}", rtree=name(local.rtree(drawing.column))))
        else:
            holder = f"{drawing.view}_type"
            index = name(f"idx_{holder}_{local.names[drawing.column.id]}")
            db.run(
                sql("DROP VIEW {v}", v=name(drawing.view)),
                sql("DROP VIEW {i}", i=index),
                sql("DROP TABLE {t}", t=name(holder)),
            )
        for key, registers in _REGISTERS.items():
            entry = drawing.view if key == "view_name" else holder
            db.run(
                *(sql("DELETE FROM {r} WHERE {key} = lower({e})", r=name(r), key=name(key), e=entry) for r in registers)
            )


def _make_family(db: Database, local: LocalTable, drawing: Drawing, column: Column) -> str:
    """A view of one family of a mixed column. QGIS takes a view's type from its table, so it gets an empty one."""
    holder = f"{drawing.view}_type"
    parts = {"view": name(drawing.view), "holder": name(holder), "column": local.column(column)}
    db.run(
        sql(
            "CREATE VIEW {view} AS SELECT * FROM {all} WHERE GeometryType({column}) GLOB {pattern}",
            all=local.view,
            pattern=f"*{drawing.type}*",
            **parts,
        ),
        sql("CREATE TABLE {holder} ({column} BLOB)", **parts),
        sql(
            "CREATE VIEW {i} AS SELECT * FROM {r}",
            i=name(f"idx_{holder}_{local.names[column.id]}"),
            r=name(local.rtree(column)),
        ),
    )
    return holder


def _register(db: Database, local: LocalTable, drawing: Drawing, space: Space, holder: str, column: str) -> None:
    # A family is registered as its multi type, which QGIS lets hold single parts too.
    shape = drawing.type if holder == local.name else f"MULTI{drawing.type}"
    parts = {"holder": holder, "column": column, "view": drawing.view}
    db.run(
        sql(
            "INSERT INTO geometry_columns VALUES (lower({holder}), lower({column}), {type}, {dimensions}, {srid}, 1)",
            type=TYPE_CODES[shape or "GEOMETRY"] + DIMENSION_CODES[space.dimensions],
            dimensions=2 + len(space.dimensions),
            srid=space.srid,
            **parts,
        ),
        sql("INSERT INTO geometry_columns_auth VALUES (lower({holder}), lower({column}), 1, 1)", **parts),
        sql(
            """INSERT INTO views_geometry_columns
               VALUES (lower({view}), lower({column}), {fid}, lower({holder}), lower({column}), {read_only})""",
            fid=FID,
            read_only=not local.table.versioned,
            **parts,
        ),
    )


def _describe(db: Database, local: LocalTable, drawing: Drawing, column: Column) -> None:
    """Without these figures QGIS scans the table on opening, and guesses each field's type from its values."""
    db.run(
        sql(
            """INSERT INTO views_geometry_columns_statistics
               SELECT lower({view}), lower({column}), datetime('now'), (SELECT count(*) FROM {counted}), {extent}""",
            view=drawing.view,
            column=local.names[column.id],
            counted=name(drawing.view),
            extent=rtree.extent(db, local, column),
        )
    )
