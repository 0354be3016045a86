"""The columns that QGIS or the server's triggers are known to stamp, so that they are no conflict offline either."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from ...model import stamps
from ...model.feature_merge import Leeway
from ...model.layout import Table
from ..file.local_copy import LocalCopy
from ..file.sql import sql

EDITOR, TRIGGER = "editor", "trigger"


def leeway(copy: LocalCopy, table: Table) -> Leeway:
    query = sql("SELECT column_id FROM versioning_stamps WHERE table_id = ?")
    return Leeway(table, stamps.of(table, copy.db.values(query, [table.id]) if copy.is_current else ()))


def note(copy: LocalCopy, filler: str, columns: Mapping[int, Collection[int]]) -> None:
    """Replace what is known of these tables, by id. `filler` is `EDITOR` or `TRIGGER`."""
    if copy.is_current:
        forget = sql("DELETE FROM versioning_stamps WHERE table_id = ? AND filler = ?")
        copy.db.execute_each(forget, [(table, filler) for table in columns])
        rows = [(table, column, filler) for table, these in columns.items() for column in these]
        copy.db.execute_each(sql("INSERT INTO versioning_stamps VALUES (?, ?, ?)"), rows)
