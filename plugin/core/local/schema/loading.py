"""Storing versions from the server as they stream in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from ...model.values import ROW_HEAD, Batch, Feed
from ..file.database import Database
from ..file.local_copy import LocalCopy
from ..file.naming import LocalTable
from ..file.records import Version
from ..file.sql import Sql, name, sql
from . import indexes, rtree, spatial, structure


def load(copy: LocalCopy, local: LocalTable, feed: Feed, report: Callable[[int], None]) -> None:
    """Make a table with its spatial indexes. `report` gets the size of each batch."""
    structure.create_table(copy, local)
    copy.db.run(*indexes.of_edits(copy, local))
    into = sql("{t} ({columns})", t=local.base, columns=_columns(local))
    cells: dict[int, list[rtree.Array]] = defaultdict(list)
    count = 0

    def store(batch: Batch) -> None:
        nonlocal count
        copy.db.insert(into, batch)
        for column, values in zip(local.table.columns, batch[ROW_HEAD:]):
            if column.space:
                # SQLite numbers the rows of a new table from 1.
                cells[column.id].append(rtree.cells_of(values, first_fid=count + 1))
        count += len(batch[0])
        report(len(batch[0]))

    feed(store)
    spatial.index(copy.db, local, cells)


def spool(db: Database, local: LocalTable, table: Sql, feed: Feed) -> None:
    """Keep versions in a new temporary table."""
    db.run(
        sql(
            """CREATE TABLE {table} (versioning_feature INTEGER PRIMARY KEY, versioning_id, {begin}, versioning_curves,
                                     {declarations})""",
            table=table,
            begin=local.begin,
            declarations=structure.declarations(local),
        )
    )
    feed(lambda batch: db.insert(table, batch))


def spooled(local: LocalTable, table: Sql) -> Sql:
    """A query for the `Row`s of such a table."""
    return sql(
        "SELECT versioning_feature, versioning_id, {begin}, versioning_curves, {values} FROM {table} a",
        begin=local.begin,
        values=local.readable("a"),
        table=table,
    )


def versions(db: Database, local: LocalTable, feed: Feed) -> dict[int, Version]:
    """By feature, with their values as a record of the table would have them."""
    table = name("temp", "versioning_versions")
    spool(db, local, table, feed)
    rows = db.rows(spooled(local, table))
    db.run(sql("DROP TABLE {table}", table=table))
    return {row[0]: Version.of(local.table, row) for row in rows}


def _columns(local: LocalTable) -> Sql:
    return sql("versioning_feature, versioning_id, {b}, versioning_curves, {c}", b=local.begin, c=local.columns())
