"""Values that say more than a record can hold, such as a curve. A commit sends one while its field is unchanged."""

from __future__ import annotations

from ...model.layout import Table
from ...model.values import Value
from ..file.local_copy import LocalCopy
from ..file.records import Record, packed, unpacked
from ..file.sql import sql


def keep(copy: LocalCopy, table: Table, fid: int, field: str, shown: Value, exact: str | None) -> None:
    """`exact` is the server's own text for what the record holds as `shown`."""
    entry = [table.id, fid, table.column(field).id, packed(table, {field: shown}), exact]
    copy.db.execute(sql("REPLACE INTO versioning_exact VALUES (?, ?, ?, ?, ?, NULL)"), entry)


def borrow(copy: LocalCopy, table: Table, fid: int, field: str, shown: Value, version: int) -> None:
    """Like `keep`, for a value copied offline: the commit reads its text from that version."""
    entry = [table.id, fid, table.column(field).id, packed(table, {field: shown}), version]
    copy.db.execute(sql("REPLACE INTO versioning_exact VALUES (?, ?, ?, ?, NULL, ?)"), entry)


def of(copy: LocalCopy, table: Table, record: Record) -> dict[str, str | None]:
    """By field, those that still hold."""
    query = sql("SELECT shown, exact FROM versioning_exact WHERE table_id = ? AND fid = ? AND version IS NULL")
    return {
        field: exact
        for shown, exact in copy.db.rows(query, [table.id, record.fid])
        for field, value in (unpacked(table, shown) or {}).items()
        if record.mine and record.mine[field] == value
    }
