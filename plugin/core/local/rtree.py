"""Building a table's spatial index."""

from __future__ import annotations

import struct

from ..model.layout import Column
from .database import Database
from .naming import LocalTable
from .sql import Sql, joined, name, sql

_CELL = struct.Struct(">q4f")


def build(db: Database, local: LocalTable, column: Column) -> None:
    parts = {"rtree": name(local.rtree(column)), "g": local.column(column), "t": local.base}
    db.run(
        sql("CREATE VIRTUAL TABLE {rtree} USING rtree(pkid, xmin, xmax, ymin, ymax)", **parts),
        sql(
            """INSERT INTO {rtree} SELECT versioning_fid, MbrMinX({g}), MbrMaxX({g}), MbrMinY({g}), MbrMaxY({g})
               FROM {t}
               WHERE versioning_fid > 0 AND MbrMinX({g}) <= MbrMaxX({g}) AND MbrMinY({g}) <= MbrMaxY({g})""",
            **parts,
        ),
    )


def extent(db: Database, local: LocalTable, column: Column) -> Sql:
    """West, south, east and north of all indexed geometries, read off the tree's root."""
    root = db.value(sql("SELECT data FROM {nodes} WHERE nodeno = 1", nodes=name(f"{local.rtree(column)}_node")))
    cells = list(_CELL.iter_unpack(root[4 : 4 + _CELL.size * int.from_bytes(root[2:4], "big")])) or [(0,) * 5]
    _, west, east, south, north = zip(*cells)
    return joined(max(min(bound, 1e300), -1e300) for bound in (min(west), min(south), max(east), max(north)))
