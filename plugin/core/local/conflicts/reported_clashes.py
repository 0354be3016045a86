"""The clashes that the copy cannot work out from its records: the server found them, or they lie in what happened.

Each is stored with the values of its two features, and stands for as long as they keep those.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...model.conflicts import ConflictKind
from ..file.local_copy import LocalCopy
from ..file.records import RecordsByTable, packed
from ..file.sql import sql
from .clash import Clash, is_settled


def report(copy: LocalCopy, clashes: Iterable[Clash]) -> None:
    by_table = RecordsByTable(copy)
    for clash in clashes:
        about = [clash.other_table, clash.other, clash.columns, clash.other_columns, clash.other_key]
        row = [clash.kind.value, clash.table_id, clash.fid, clash.rule, json.dumps(about), _states(by_table, clash)]
        copy.db.execute(sql("REPLACE INTO versioning_reported VALUES (?, ?, ?, ?, ?, ?)"), row)


def withdraw(copy: LocalCopy, kind: ConflictKind, table_id: int) -> None:
    copy.db.execute(sql("DELETE FROM versioning_reported WHERE kind = ? AND table_id = ?"), [kind.value, table_id])


def find(copy: LocalCopy, *, disputed_too: bool = False) -> Iterator[Clash]:
    query = sql(
        "SELECT kind, table_id, fid, rule, about, states FROM versioning_reported r WHERE {settled}",
        settled=disputed_too or is_settled(sql("r.table_id"), sql("r.fid")),
    )
    by_table = RecordsByTable(copy)
    for kind, table_id, fid, rule, about, states in copy.db.rows(query) if copy.is_current else ():
        other_table, other, columns, other_columns, other_key = json.loads(about)
        clash = Clash(ConflictKind(kind), table_id, fid, rule, other_table, other, other_key=other_key)
        clash = replace(clash, columns=tuple(columns), other_columns=tuple(other_columns))
        if {table_id, other_table} <= set(copy.tables) and _states(by_table, clash) == states:
            yield clash


def _states(by_table: RecordsByTable, clash: Clash) -> str:
    found = []
    for table_id, fid, ids in (
        (clash.table_id, clash.fid, clash.columns),
        (clash.other_table, clash.other or 0, clash.other_columns),
    ):
        table, record = by_table[table_id].local.table, by_table[table_id].get(fid)
        mine = record.mine if record else None
        values = mine and {column.name: mine[column.name] for column in table.columns if column.id in ids}
        found.append(packed(table, values))
    return json.dumps(found)
