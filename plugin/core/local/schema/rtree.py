"""Building a table's spatial index.

Filling SQLite's R-tree row by row takes longer than all the rest of a checkout. A large one is therefore packed
here, sort-tile-recursive, and written straight into the three tables that SQLite keeps it in.
"""

from __future__ import annotations

import json
import math
import sqlite3
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...model.layout import Column
from ..file.database import Database
from ..file.naming import LocalTable
from ..file.sql import Sql, name, sql

Array = Any  # the NumPy of older QGIS releases has no array annotations

WORTH_PACKING = 1000

# A node is its depth (in the root only), its number of cells, and the cells: an id and xmin, xmax, ymin, ymax.
_HEADER_BYTES = 4
_CELL = np.dtype([("id", ">i8"), ("box", ">f4", 4)])
# A SpatiaLite geometry has its box at a fixed place, as xmin, ymin, xmax, ymax.
_BOX = slice(6, 38)
_NO_BOX = np.full(4, np.nan, "<f8").tobytes()
# Room in each node spares the first edits a split.
_FILL = 0.85
_CHUNK = 50_000
_NODE_BITS = 24

_BOXES = """SELECT versioning_fid, MbrMinX({g}), MbrMaxX({g}), MbrMinY({g}), MbrMaxY({g}) FROM {t}
            WHERE versioning_fid > 0 AND MbrMinX({g}) <= MbrMaxX({g}) AND MbrMinY({g}) <= MbrMaxY({g})"""


def build(db: Database, local: LocalTable, column: Column, chunks: list[Array]) -> None:
    """Index a column. `chunks` have a cell for each live geometry, and are used up to save memory."""
    tree = local.rtree(column)
    db.run(sql("CREATE VIRTUAL TABLE {tree} USING rtree(pkid, xmin, xmax, ymin, ymax)", tree=name(tree)))
    cells = np.concatenate([np.empty(0, _CELL), *chunks]).astype(_CELL, copy=False)
    chunks.clear()
    if len(cells) < WORTH_PACKING or not _packed(db, tree, cells):
        db.run(sql("INSERT INTO {tree} " + _BOXES, tree=name(tree), g=local.column(column), t=local.base))


def cells_of(geometries: Sequence[bytes | None], first_fid: int) -> Array:
    """The cells of geometries from the server, which are little-endian, and whose ids follow each other."""
    data = b"".join([geometry[_BOX] if geometry else _NO_BOX for geometry in geometries])
    boxes: Array = np.frombuffer(data, "<f8").reshape(-1, 4)[:, [0, 2, 1, 3]]
    sound = (boxes[:, 0] <= boxes[:, 1]) & (boxes[:, 2] <= boxes[:, 3])
    return _cells(np.flatnonzero(sound) + first_fid, boxes[sound])


def read_cells(db: Database, local: LocalTable, column: Column) -> list[Array]:
    rows = db.execute(sql(_BOXES, g=local.column(column), t=local.base))
    chunks: Iterator[Array] = map(np.array, iter(lambda: rows.fetchmany(_CHUNK), []))
    return [_cells(chunk[:, 0], chunk[:, 1:]) for chunk in chunks]


def extent(db: Database, local: LocalTable, column: Column) -> tuple[float, float, float, float]:
    """West, south, east and north of all indexed geometries, read off the tree's root."""
    root = _root(db, local.rtree(column))
    boxes = np.frombuffer(root, _CELL, int.from_bytes(root[2:4], "big"), _HEADER_BYTES)["box"]
    west, east, south, north = np.nan_to_num(_around(boxes, np.array([0]))[0]).tolist() if len(boxes) else [0] * 4
    return west, south, east, north


def _root(db: Database, tree: str) -> bytes:
    return bytes(db.value(sql("SELECT data FROM {nodes} WHERE nodeno = 1", nodes=name(f"{tree}_node"))))


def _cells(ids: Array, boxes: Array) -> Array:
    cells = np.empty(len(ids), _CELL)
    cells["id"], cells["box"] = ids, _rounded_outward(boxes)
    return cells


def _rounded_outward(boxes: Array) -> Array:
    outward = np.array([-np.inf, np.inf, -np.inf, np.inf], np.float32)
    with np.errstate(over="ignore", invalid="ignore"):
        rounded = boxes.astype(np.float32)
        return np.where((boxes - rounded) * np.sign(outward) > 0, np.nextafter(rounded, outward), rounded)


def _packed(db: Database, tree: str, cells: Array) -> bool:
    """Write the tree level by level from its leaves. Returns False where SQLite allows no writing to its nodes."""
    size = len(_root(db, tree))
    per_node = int((size - _HEADER_BYTES) // _CELL.itemsize * _FILL)
    try:
        db.run(sql("DELETE FROM {nodes}", nodes=name(f"{tree}_node")))
    except sqlite3.OperationalError:
        return False
    depth, unused = 0, 2
    while True:
        count = math.ceil(len(cells) / per_node)
        cells, starts = _tiled(cells, count)
        numbers = np.arange(count) + (unused if count > 1 else 1)
        db.execute_each(
            sql("INSERT INTO {nodes} VALUES (?, ?)", nodes=name(f"{tree}_node")),
            zip(numbers.tolist(), _nodes(cells, starts, depth if count == 1 else 0, size)),
        )
        holders = np.repeat(numbers, np.diff(starts, append=len(cells)))
        _note_holders(db, name(f"{tree}_parent" if depth else f"{tree}_rowid"), cells["id"], holders)
        if count == 1:
            return True
        parents = np.empty(count, _CELL)
        parents["id"], parents["box"] = numbers, _around(cells["box"], starts)
        cells, depth, unused = parents, depth + 1, unused + count


def _tiled(cells: Array, count: int) -> tuple[Array, Array]:
    """Order the cells in vertical strips, each from south to north. Returns them, and where each node starts."""
    starts = np.arange(count) * len(cells) // count
    strips = starts[:: math.ceil(math.sqrt(count))].tolist()
    order = np.argsort(cells["box"][:, 0].astype(np.float32))
    south = cells["box"][:, 2].astype(np.float32)
    for start, end in zip(strips, [*strips[1:], len(cells)]):
        order[start:end] = order[start:end][np.argsort(south[order[start:end]])]
    return cells[order], starts


def _around(boxes: Array, starts: Array) -> Array:
    """The box around each run of boxes."""
    bounds = [
        (np.maximum if side % 2 else np.minimum).reduceat(boxes[:, side].astype(np.float32), starts)
        for side in range(4)
    ]
    return np.stack(bounds, axis=1)


def _nodes(cells: Array, starts: Array, depth: int, size: int) -> Iterator[bytes]:
    for start, end in zip(starts.tolist(), [*starts[1:].tolist(), len(cells)]):
        yield (depth.to_bytes(2, "big") + (end - start).to_bytes(2, "big") + cells[start:end].tobytes()).ljust(
            size, b"\0"
        )


def _note_holders(db: Database, table: Sql, ids: Array, holders: Array) -> None:
    """Record which node holds each id. Pairs travel as one number each, in order, which SQLite stores fastest."""
    pairs = np.sort(ids.astype(np.int64) << _NODE_BITS | holders)
    statement = sql(
        "INSERT INTO {table} SELECT value >> {bits}, value & {mask} FROM json_each(?)",
        table=table,
        bits=_NODE_BITS,
        mask=(1 << _NODE_BITS) - 1,
    )
    for start in range(0, len(pairs), _CHUNK):
        db.execute(statement, [json.dumps(pairs[start : start + _CHUNK].tolist())])
