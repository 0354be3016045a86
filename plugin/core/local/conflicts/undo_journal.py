"""The journal of choices made on conflicts, by which they can be taken back."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...model.errors import InvalidInputError
from ...model.layout import Table
from ...model.text import tr
from ..file.local_copy import LocalCopy
from ..file.records import Record, RecordsByTable, Version, packed, unpacked
from ..file.sql import sql
from . import conflict_store

_CONFLICTS = sql("SELECT * FROM versioning_conflicts")


@contextmanager
def journaled(copy: LocalCopy) -> Iterator[dict[tuple[int, int], Record]]:
    """Yields a mapping in which the block notes each record, by table id and `fid`, before it first changes it."""
    before: dict[tuple[int, int], Record] = {}
    stored = copy.db.rows(_CONFLICTS)
    yield before
    by_table, records, left = RecordsByTable(copy), [], set(copy.db.rows(_CONFLICTS))
    for (table_id, fid), record in before.items():
        table, now = copy.layout.by_id[table_id], by_table[table_id].get(fid)
        records.append([table_id, _frozen(table, record), packed(table, now.mine if now else None)])
    if records:
        entry = [json.dumps(records), json.dumps([row for row in stored if row not in left])]
        copy.db.execute(sql("INSERT INTO versioning_choices (records, conflicts) VALUES (?, ?)"), entry)


def undo(copy: LocalCopy) -> bool:
    """Take back the latest choice. Returns whether there was one."""
    latest = sql("SELECT id, records, conflicts FROM versioning_choices ORDER BY id DESC LIMIT 1")
    with copy.syncing():
        for choice, records, removed in copy.db.rows(latest):
            copy.db.execute(sql("DELETE FROM versioning_choices WHERE id = ?"), [choice])
            with conflict_store.watching(copy):
                _put_back(copy, json.loads(records))
                copy.db.execute_each(
                    sql("REPLACE INTO versioning_conflicts VALUES (?, ?, ?, ?, ?, ?, ?, ?)"), json.loads(removed)
                )
            return True
    return False


def forget(copy: LocalCopy) -> None:
    """An update or a discard changes the records that the journal would put back, so undo goes no further."""
    copy.db.run(sql("DELETE FROM versioning_choices"))


def can_undo(copy: LocalCopy) -> bool:
    return bool(copy.db.value(sql("SELECT count(*) FROM versioning_choices")))


def _put_back(copy: LocalCopy, records: list[Any]) -> None:
    by_table = RecordsByTable(copy)
    for table_id, before, left in records:
        table = copy.layout.by_id[table_id]
        record = _thawed(table, before)
        now = by_table[table_id].get(record.fid)
        if (now and now.mine) != unpacked(table, left):
            raise InvalidInputError(
                tr("{table} {key} was edited since, so that choice stays.", table=table.name, key=record.key(table))
            )
        by_table[table_id].store(record)


def _frozen(table: Table, record: Record) -> list[Any]:
    base = record.base
    version = base and [base.id, base.begin, packed(table, base.values), base.curves, base.gone]
    return [record.fid, record.feature, version, packed(table, record.mine), record.unset]


def _thawed(table: Table, frozen: list[Any]) -> Record:
    fid, feature, base, mine, unset = frozen
    version = base and Version(base[0], base[1], unpacked(table, base[2]) or {}, *base[3:])
    return Record(fid, feature, version, unpacked(table, mine), unset)
