"""Keeping pending edits of columns and tables that the repository has dropped."""

from __future__ import annotations

from dataclasses import replace

from ...model.layout import Layout
from ...model.text import tr
from ...model.values import in_transit, shown
from ..conflicts import conflict_store
from ..edits import pending
from ..file.local_copy import LocalCopy
from ..file.records import Record, Records
from ..file.sql import sql


def set_aside(copy: LocalCopy, layout: Layout) -> list[str]:
    """Move the edits that have no place in `layout` to `versioning_set_aside`. Returns a sentence for each."""
    notes = []
    for table_id in pending.counts(copy):
        records, today = Records(copy, copy.tables[table_id]), layout.by_id.get(table_id)
        lost = [c.name for c in records.local.table.columns if today is None or c.id not in today.by_id]
        for record in records.pending() if lost else ():
            notes += _set_aside(copy, records, record, lost, layout.rev)
        if today is None:
            copy.db.execute(sql("DELETE FROM versioning_conflicts WHERE table_id = ?"), [table_id])
    return notes


def _set_aside(copy: LocalCopy, records: Records, record: Record, lost: list[str], rev: int) -> list[str]:
    table, key = records.local.table, record.key(records.local.table)
    mine, base = record.mine or {}, record.base.values if record.base else {}
    edits = {field: mine[field] for field in lost if mine and mine[field] != base.get(field)}
    copy.db.execute_each(
        sql("INSERT INTO versioning_set_aside VALUES (?, ?, ?, ?, ?)"),
        [(rev, table.name, key, field, in_transit(value)) for field, value in edits.items()],
    )
    if edits:
        record = record.with_values({**mine, **{field: base.get(field) for field in lost}})
        records.store(record)
    if found := conflict_store.dispute(copy, table, record.fid):
        left = tuple(field for field in found.fields if field not in lost and record.pending)
        conflict_store.set_dispute(copy, table, record.fid, replace(found, fields=left))
    return [
        tr(
            "{table} {key}: {field} was dropped. Your value, {value}, is kept in the table versioning_set_aside.",
            table=table.name,
            key=key,
            field=field,
            value=shown(value),
        )
        for field, value in edits.items()
    ]
