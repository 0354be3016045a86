"""What features held before the other side changed them, in the columns that rules look at.

That tells which node a pipe used to end on, and lets a decision take the other side's edit back.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...model.layout import Column, Table
from ...model.values import Feed, Values, named, part
from ..file.local_copy import LocalCopy
from ..file.naming import LocalTable, as_ewkb
from ..file.records import Record
from ..file.sql import name, sql
from ..schema import loading

# In place of a column's id, for a feature that was not there.
_ABSENT = 0


@dataclass(frozen=True)
class Earlier:
    """`values` is None for a feature that was not there. `version` has them exactly, on the server."""

    values: Values | None
    version: int = 0


class Tray:
    """They are gathered beside the file, as the inbox does, and stored with what it brings."""

    def __init__(self, copy: LocalCopy) -> None:
        self._copy, self._tables = copy, list[tuple[LocalTable, Sequence[Column], Collection[int]]]()

    def receive(self, local: LocalTable, columns: Sequence[Column], versions: Feed, absent: Collection[int]) -> None:
        loading.spool(self._copy.db, local, name("temp", local.own_name("earlier")), versions)
        self._tables.append((local, columns, absent))

    def store(self) -> None:
        """While a conflict is open, what is known already stays."""
        db, insert = self._copy.db, "INSERT OR IGNORE INTO versioning_earlier "
        for local, columns, absent in self._tables:
            spool = name("temp", local.own_name("earlier"))
            known = "SELECT {id}, versioning_feature, {column}, versioning_id, {value} FROM {spool}"
            db.run(
                *(sql(insert + known, id=local.id, column=c.id, value=local.column(c), spool=spool) for c in columns)
            )
            db.execute_each(sql(insert + "VALUES (?, ?, ?, 0, NULL)"), [(local.id, one, _ABSENT) for one in absent])
            db.run(sql("DROP TABLE {spool}", spool=spool))


def is_pending(record: Record, columns: Sequence[Column]) -> bool:
    fields = [column.name for column in columns]
    return part(record.mine, fields) != part(record.theirs, fields)


def of(copy: LocalCopy, table: Table, record: Record, columns: Sequence[Column]) -> Earlier | None:
    """Before its pending edit of these columns, or else before the other side's. None if it has neither."""
    if is_pending(record, columns):
        return Earlier(record.theirs and {column.name: record.theirs[column.name] for column in columns})
    query = "SELECT version, {value} FROM versioning_earlier WHERE table_id = ? AND feature = ? AND column_id = ?"
    if copy.db.rows(sql(query, value=None), [table.id, record.feature, _ABSENT]):
        return Earlier(None)
    values = {column: as_ewkb(name("value")) if column.space else name("value") for column in columns}
    rows = [row for c in columns for row in copy.db.rows(sql(query, value=values[c]), [table.id, record.feature, c.id])]
    return Earlier(named(columns, [value for _, value in rows]), rows[0][0]) if len(rows) == len(columns) else None
