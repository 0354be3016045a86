"""Filling a new table with versions from the server, as fast as SQLite takes them."""

from __future__ import annotations

from collections.abc import Sequence

from ..model.layout import Column
from ..model.values import ROW_HEAD, Row
from .database import Database
from .naming import LocalTable
from .sql import joined, sql

_WITH_MANY_VERTICES = ("LINESTRING", "POLYGON", "MULTILINESTRING", "MULTIPOLYGON")


def load(db: Database, local: LocalTable, rows: Sequence[Row]) -> None:
    """Append versions to a table that has no triggers or indexes yet."""
    head = sql(
        "INSERT INTO {t} (versioning_feature, versioning_id, {begin}, versioning_curves, {columns})",
        t=local.base,
        begin=local.begin,
        columns=local.columns(),
    )
    marks, decoders = [sql("?")] * ROW_HEAD, {}
    for place, column in enumerate(local.table.columns, ROW_HEAD):
        if column.space and _is_flat(column):
            marks.append(sql("GeomFromWKB(?, {srid})", srid=column.space.srid))
            decoders[place] = _decoded
        else:
            marks.append(local.placeholder(column))
    db.insert(head, sql("({marks})", marks=joined(marks)), rows, decoders)


def _is_flat(column: Column) -> bool:
    space = column.space
    return bool(space and space.declared and space.srid and not space.dimensions and space.type in _WITH_MANY_VERTICES)


def _decoded(ewkb: str | None) -> bytes | None:
    """Plain WKB, which SpatiaLite reads four times as fast as the hexadecimal text."""
    return None if ewkb is None else bytes.fromhex(f"{ewkb[:8]}00{ewkb[18:]}")
