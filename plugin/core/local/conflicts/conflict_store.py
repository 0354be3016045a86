"""The one store of conflicts, for update, merge and revert.

Only what cannot be derived is stored: the common base and the disputed fields, or the name of the rule that two
features break. One side is always the feature's live record and the other its version from the server, so both
are always the latest. A clash that the user edits away is gone.

A record holds one pending edit. A second one, from a field package, waits here as its rival. That is stored under the
negative `fid`, where neither a discard nor a trigger removes it.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from ...model.conflicts import ConflictKind, Side
from ...model.errors import ConflictsError
from ...model.layout import Table
from ...model.values import Values
from ..edits.whole_features import WholeFeatures
from ..file.local_copy import LocalCopy
from ..file.records import Record, RecordsByTable, new_feature, packed, unpacked
from ..file.sql import sql
from . import clashes, relinking
from .clash import Clash


@dataclass(frozen=True)
class Dispute:
    """A conflict over a feature's own values. `base` lacks the fields that have no agreed origin."""

    base: Values | None
    fields: tuple[str, ...]
    other_rev: int | None = None  # in a merge, the revision that made the pending side
    package: str | None = None  # the field package that brought the pending side


@dataclass(frozen=True)
class Rival:
    """What the package `source` has made of a feature that began as `base`. No `values` means that it deleted it."""

    source: str
    base: Values | None
    values: Values | None
    fields: tuple[str, ...]
    exact: Mapping[str, str] = field(default_factory=dict)  # by field, a curve or solid of which `values` has less

    def applied_to(self, table: Table, mine: Values | None) -> Values | None:
        """The feature, if this side wins."""
        if self.values is None:
            return None
        if mine is None:
            return {column.name: self.values.get(column.name) for column in table.columns}
        return {**mine, **{name: self.values[name] for name in self.fields}}


@dataclass(frozen=True)
class Entry:
    """A stored conflict: a `dispute`, a `clash` or a `rival`."""

    id: int
    table_id: int
    fid: int
    dispute: Dispute | None = None
    clash: Clash | None = None
    rival: Rival | None = None

    @property
    def parties(self) -> list[tuple[int, int]]:
        """The records concerned, by table id and `fid`."""
        return [(self.table_id, self.fid), *([(self.clash.other_table, self.clash.other or 0)] if self.clash else [])]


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
    base = packed(table, found.base)
    if found.package and found.base is not None:
        base = json.dumps({**json.loads(base), "package": found.package})
    _store(copy, table, fid, base, found.fields, found.other_rev)


def set_rival(copy: LocalCopy, table: Table, fid: int, rival: Rival | None) -> None:
    if rival is None or not rival.fields:
        set_dispute(copy, table, -fid, None)
    else:
        states = [packed(table, state) for state in (rival.base, rival.values, rival.exact)]
        _store(copy, table, -fid, json.dumps([rival.source, *states]), rival.fields, None)


def rivalled(by_table: RecordsByTable, entry: Entry) -> Record:
    """The record of a conflict. A rival outlasts a new feature that is discarded."""
    return by_table[entry.table_id].get(entry.fid) or Record(entry.fid, new_feature(), None, None)


def _store(copy: LocalCopy, table: Table, fid: int, base: str, names: tuple[str, ...], other_rev: int | None) -> None:
    fields = json.dumps([column.id for column in table.columns if column.name in names])
    copy.db.execute(
        sql(
            """INSERT INTO versioning_conflicts (table_id, fid, rule, kind, base, fields, other_rev)
               VALUES (?, ?, '', '', ?, ?, ?)
               ON CONFLICT (table_id, fid, rule, kind) DO UPDATE SET base = excluded.base, fields = excluded.fields"""
        ),
        [table.id, fid, base, fields, other_rev],
    )


@contextmanager
def watching(copy: LocalCopy) -> Iterator[None]:
    """Turn the clashes that arise in the block into conflicts, and keep the user's links on their features."""
    known = clashes.find(copy)
    with relinking.links_followed(copy):
        yield
    note_clashes(copy, known)


def note_clashes(copy: LocalCopy, known: set[Clash]) -> None:
    """Store the clashes that are not `known`, and forget the stored ones that have ended."""
    by_table, found = RecordsByTable(copy), clashes.find(copy)
    keyed = [clash for clash in found - known if clash.kind is ConflictKind.SAME_KEY]
    # The same feature, added on both sides, is no conflict. One that spans tables must agree in all of them.
    twins = [
        clash
        for clash in keyed
        if clash.table_id not in copy.families and not clashes.differences(copy, by_table, clash)
    ]
    for clash in twins:
        for record in by_table[clash.table_id].these([clash.fid]):
            by_table[clash.table_id].store(record.with_values(None))
    found = clashes.find(copy) if twins else found
    ended = [row_id for row_id, clash in _stored_clashes(copy).items() if clash not in found]
    ended += [row_id for row_id, entry in _over_values(copy).items() if entry is None]
    copy.db.execute_each(sql("DELETE FROM versioning_conflicts WHERE id = ?"), [(row_id,) for row_id in ended])
    copy.db.execute_each(
        sql("INSERT OR IGNORE INTO versioning_conflicts (table_id, fid, rule, kind) VALUES (?, ?, ?, ?)"),
        sorted((clash.table_id, clash.fid, clash.rule, clash.kind.value) for clash in found - known),
    )


def tidy(copy: LocalCopy) -> bool:
    """Drop what was kept for conflicts, once there are none. Returns whether that is so."""
    if groups(copy):
        return False
    copy.db.run(*([sql("DELETE FROM versioning_earlier"), sql("DELETE FROM versioning_reported")] * copy.is_current))
    return True


def dismiss(copy: LocalCopy, entry: Entry) -> None:
    """For a clash that may stay as it is."""
    copy.db.execute(sql("DELETE FROM versioning_conflicts WHERE id = ?"), [entry.id])


def groups(copy: LocalCopy) -> dict[int, list[Entry]]:
    """The conflicts that still stand, by number. The parts of one feature share a conflict."""
    features, found = WholeFeatures(copy), dict[object, list[Entry]]()
    for entry in _entries(copy):
        subject: object = entry.id
        if features.spread(entry.table_id) and (
            entry.dispute or (entry.clash and entry.clash.kind is ConflictKind.SAME_KEY)
        ):
            subject = (
                *(whole.identity for whole in features.these({entry.table_id: [entry.fid]})),
                entry.clash is None,
            )
        found.setdefault(subject, []).append(entry)
    return {min(entry.id for entry in group): group for group in found.values()}


def require_none(copy: LocalCopy) -> None:
    if count := len(groups(copy)):
        raise ConflictsError(count)


def _over_values(copy: LocalCopy) -> dict[int, Entry | None]:
    """The disputes and rivals, by number. None is one that has ended."""
    query = sql("SELECT id, table_id, fid, base, fields, other_rev FROM versioning_conflicts WHERE rule = ''")
    by_table, found = RecordsByTable(copy), dict[int, "Entry | None"]()
    for row_id, table_id, fid, *stored in copy.db.rows(query):
        table, found[row_id] = copy.layout.by_id.get(table_id), None
        if table and fid > 0 and by_table[table_id].has(fid):
            found[row_id] = Entry(row_id, table_id, fid, dispute=_dispute(table, *stored))
        elif table and fid < 0 and (rival := _rival(table, by_table[table_id].get(-fid), *stored[:2])).fields:
            found[row_id] = Entry(row_id, table_id, -fid, rival=rival)
    return found


def _entries(copy: LocalCopy) -> list[Entry]:
    found = [entry for entry in _over_values(copy).values() if entry]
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


def pending_side(copy: LocalCopy) -> Side:
    """In a merge, "mine" is the branch that the copy is based on, and the pending edits are theirs."""
    return Side.THEIRS if copy.origin.merging else Side.MINE


def _dispute(table: Table, base: str, fields: str, other_rev: int | None) -> Dispute:
    ids = json.loads(fields)
    names = tuple(column.name for column in table.columns if column.id in ids)
    return Dispute(unpacked(table, base), names, other_rev, (json.loads(base) or {}).get("package"))


def _rival(table: Table, record: Record | None, states: str, fields: str) -> Rival:
    """With those of its fields in which it still differs from the record."""
    source, base, values, exact = json.loads(states)
    shapes = {name: str(text) for name, text in (unpacked(table, exact) or {}).items()}
    rival = Rival(
        source, unpacked(table, base), unpacked(table, values), _dispute(table, base, fields, None).fields, shapes
    )
    mine = record and record.mine
    if mine and rival.values:
        return replace(rival, fields=tuple(name for name in rival.fields if mine[name] != rival.values[name]))
    return rival if mine or rival.values else replace(rival, fields=())


def _stored_clashes(copy: LocalCopy) -> dict[int, Clash]:
    query = sql("SELECT id, kind, table_id, fid, rule FROM versioning_conflicts WHERE rule <> ''")
    return {
        row_id: Clash(ConflictKind(kind), table, fid, rule, 0, None)
        for row_id, kind, table, fid, rule in copy.db.rows(query)
    }
