"""The one store of conflicts, for update, merge and revert.

Only what cannot be derived is stored: the common base and the disputed fields, or the name of the rule that two
features break. One side is always the feature's live record and the other its version from the server, so both
are always the latest. A clash that the user edits away is gone.
"""

from __future__ import annotations

import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime

from ..model.changes import differing
from ..model.conflicts import Conflict, ConflictKind, Credit, Side
from ..model.geometry import Geometry
from ..model.geometry_merge import combine
from ..model.layout import Column, Fill, Link, Table
from ..model.values import Values
from . import clashes
from .clashes import Clash
from .copy import LocalCopy
from .editing import unset_mark
from .records import Record, Shelf, packed, unpacked
from .sql import sql


@dataclass(frozen=True)
class Dispute:
    """A conflict over a feature's own values. `base` lacks the fields that have no agreed origin."""

    base: Values | None
    fields: tuple[str, ...]
    other_rev: int | None = None  # in a merge, the revision that made the pending side


@dataclass(frozen=True)
class Entry:
    """A stored conflict: either a `dispute` or a `clash`."""

    id: int
    table_id: int
    fid: int
    dispute: Dispute | None = None
    clash: Clash | None = None


def dispute(copy: LocalCopy, table: Table, fid: int) -> Dispute | None:
    query = sql("SELECT base, fields, other_rev FROM versioning_conflicts WHERE table_id = ? AND fid = ? AND rule = ''")
    return next((_dispute(table, *row) for row in copy.db.rows(query, [table.id, fid])), None)


def set_dispute(copy: LocalCopy, table: Table, fid: int, found: Dispute | None) -> None:
    if found is None or not found.fields:
        copy.db.execute(
            sql("DELETE FROM versioning_conflicts WHERE table_id = ? AND fid = ? AND rule = ''"),
            [table.id, fid],
        )
        return
    fields = json.dumps([column.id for column in table.columns if column.name in found.fields])
    copy.db.execute(
        sql(
            """INSERT INTO versioning_conflicts (table_id, fid, rule, kind, base, fields, other_rev)
               VALUES (?, ?, '', '', ?, ?, ?)
               ON CONFLICT (table_id, fid, rule, kind) DO UPDATE SET base = excluded.base, fields = excluded.fields"""
        ),
        [table.id, fid, packed(table, found.base), fields, found.other_rev],
    )


@contextmanager
def watching(copy: LocalCopy) -> Iterator[None]:
    """Turn the clashes that arise in the block into conflicts, and keep the user's links on their features."""
    known = clashes.find(copy)
    with clashes.links_followed(copy):
        yield
    note_clashes(copy, known)


def note_clashes(copy: LocalCopy, known: set[Clash]) -> None:
    """Store the clashes that are not `known`, and forget the stored ones that have ended."""
    shelf, found = Shelf(copy), clashes.find(copy)
    twins = [clash for clash in found - known if clash.kind is ConflictKind.SAME_KEY and not _differences(shelf, clash)]
    for clash in twins:
        for record in shelf[clash.table_id].these([clash.fid]):
            shelf[clash.table_id].store(record.with_values(None))
    found = clashes.find(copy) if twins else found
    for row_id, clash in _stored_clashes(copy).items():
        if clash not in found:
            copy.db.execute(sql("DELETE FROM versioning_conflicts WHERE id = ?"), [row_id])
    copy.db.execute_each(
        sql("INSERT OR IGNORE INTO versioning_conflicts (table_id, fid, rule, kind) VALUES (?, ?, ?, ?)"),
        sorted((clash.table_id, clash.fid, clash.rule, clash.kind.value) for clash in found - known),
    )


def entries(copy: LocalCopy) -> list[Entry]:
    """The conflicts that still stand."""
    query = sql("SELECT id, table_id, fid, base, fields, other_rev FROM versioning_conflicts WHERE rule = ''")
    found = [
        Entry(row_id, table_id, fid, dispute=_dispute(copy.layout.by_id[table_id], *rest))
        for row_id, table_id, fid, *rest in copy.db.rows(query)
    ]
    stored = _stored_clashes(copy)
    standing = {clash: clash for clash in clashes.find(copy)} if stored else {}
    keyed = {(clash.table_id, clash.fid) for clash in standing if clash.kind is ConflictKind.SAME_KEY}
    found += [
        Entry(row_id, clash.table_id, clash.fid, clash=standing[clash])
        for row_id, clash in stored.items()
        # Two features that are about to become one need no decision on their other unique values.
        if clash in standing and not (clash.kind is ConflictKind.SAME_VALUE and (clash.table_id, clash.fid) in keyed)
    ]
    return sorted(found, key=lambda entry: (entry.table_id, entry.fid, entry.id))


def store_credits(copy: LocalCopy, credits_: Iterable[Credit]) -> None:
    rows = [(credit.rev, credit.author, credit.date.isoformat()) for credit in credits_]
    copy.db.execute_each(sql("INSERT OR REPLACE INTO versioning_credits VALUES (?, ?, ?)"), rows)


def described(copy: LocalCopy, ids: Collection[int] | None = None) -> list[Conflict]:
    shelf, pending = Shelf(copy), pending_side(copy)
    known = {
        rev: Credit(rev, author, datetime.fromisoformat(date))
        for rev, author, date in copy.db.rows(sql("SELECT rev, author, date FROM versioning_credits"))
    }
    found = []
    for entry in (entry for entry in entries(copy) if ids is None or entry.id in ids):
        table = copy.layout.by_id[entry.table_id]
        for record in shelf[table.id].these([entry.fid]):
            conflict, rival = _described(copy, shelf, entry, record)
            revs = {
                pending.other: rival and rival.base and (rival.base.gone or rival.base.begin),
                pending: entry.dispute and entry.dispute.other_rev,
            }
            conflict = replace(
                conflict, credits={side: known[rev] for side, rev in revs.items() if rev in known and rev}
            )
            flipped = replace(conflict, mine=conflict.theirs, theirs=conflict.mine, pending=pending)
            found.append(conflict if pending is Side.MINE else flipped)
    return found


def pending_side(copy: LocalCopy) -> Side:
    """In a merge, "mine" is the branch that the copy is based on, and the pending edits are theirs."""
    return Side.THEIRS if copy.origin.merging else Side.MINE


def link_of(copy: LocalCopy, clash: Clash) -> Link:
    return next(
        link
        for link in copy.layout.links
        if (link.table == clash.table_id and link.name == clash.rule) or f"{link.table}:{link.name}" == clash.rule
    )


def columns_of(copy: LocalCopy, clash: Clash) -> tuple[Column, ...]:
    """The columns of the pending feature that a clash is about."""
    table = copy.layout.by_id[clash.table_id]
    if clash.kind in (ConflictKind.SAME_KEY, ConflictKind.SAME_VALUE):
        return table.these(next(rule.columns for rule in table.plain_rules if rule.name == clash.rule))
    link = link_of(copy, clash)
    return table.these(link.columns if clash.kind is ConflictKind.TARGET_DELETED else link.target_columns)


def chosen_fields(table: Table, record: Record) -> list[str]:
    """The fields of a new feature that the user gave, and did not leave to the server."""
    mine = record.mine or {}
    return [
        column.name
        for column in table.columns
        if column.fill is not Fill.COMPUTED
        and (mine[column.name] is not None or unset_mark(column) not in (record.unset or ""))
    ]


def _described(copy: LocalCopy, shelf: Shelf, entry: Entry, record: Record) -> tuple[Conflict, Record | None]:
    """The conflict with the pending side as mine, and the record whose version is the other side."""
    table = copy.layout.by_id[entry.table_id]
    kind = ConflictKind.FIELDS if record.mine and record.theirs else ConflictKind.EDITED_AND_DELETED
    found = entry.dispute or Dispute(record.theirs, ())
    conflict = Conflict(
        entry.id,
        kind,
        table.name,
        record.feature,
        record.fid,
        record.key(table),
        found.fields,
        found.base,
        record.mine,
        record.theirs,
    )
    if entry.clash is None:
        return replace(conflict, combined=dict(_combined(copy, conflict))), record
    clash, other_table = entry.clash, copy.layout.by_id[entry.clash.other_table]
    other = shelf[other_table.id].get(clash.other) if clash.other else None
    fields = tuple(column.name for column in columns_of(copy, clash))
    key = other.key(other_table) if other else ",".join(str((record.mine or {})[field]) for field in fields)
    conflict = replace(conflict, kind=clash.kind, fields=fields, other=f"{other_table.name} {key}")
    if other and clash.kind in (ConflictKind.SAME_KEY, ConflictKind.SAME_VALUE):
        same_key = clash.kind is ConflictKind.SAME_KEY
        conflict = replace(conflict, theirs=other.mine, fields=_differences(shelf, clash) if same_key else fields)
    return conflict, other


def _combined(copy: LocalCopy, conflict: Conflict) -> Iterator[tuple[str, Geometry]]:
    for field in conflict.fields:
        base, mine, theirs = ((side or {}).get(field) for side in (conflict.base, conflict.mine, conflict.theirs))
        if isinstance(base, Geometry) and isinstance(mine, Geometry) and isinstance(theirs, Geometry):
            both = combine(base, mine, theirs)
            if both and copy.db.value(sql("SELECT ST_IsValid(GeomFromEWKB(?))"), [both.ewkb]) == 1:
                yield field, both


def _differences(shelf: Shelf, clash: Clash) -> tuple[str, ...]:
    records = shelf[clash.table_id]
    mine, theirs = records.these([clash.fid, clash.other or 0])
    chosen = chosen_fields(records.local.table, mine)
    return tuple(field for field in differing(theirs.mine, mine.mine) if field in chosen)


def _dispute(table: Table, base: str, fields: str, other_rev: int | None) -> Dispute:
    ids = json.loads(fields)
    return Dispute(unpacked(table, base), tuple(c.name for c in table.columns if c.id in ids), other_rev)


def _stored_clashes(copy: LocalCopy) -> dict[int, Clash]:
    query = sql("SELECT id, kind, table_id, fid, rule FROM versioning_conflicts WHERE rule <> ''")
    return {
        row_id: Clash(ConflictKind(kind), table, fid, rule, 0, None)
        for row_id, kind, table, fid, rule in copy.db.rows(query)
    }
