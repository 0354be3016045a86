"""Carrying out the user's decisions on conflicts, and taking them back."""

from __future__ import annotations

import json
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from ..model.conflicts import ConflictKind, Side
from ..model.errors import InvalidInputError
from ..model.layout import Column, Reaction, Table
from ..model.text import tr
from ..model.values import Value, Values, in_transit
from . import conflicts
from .clashes import Clash
from .conflicts import Entry
from .copy import LocalCopy
from .linking import LocalLink
from .records import Record, Shelf, Version, packed, unpacked
from .sql import Sql, joined, sql

Choices = Mapping[str, "Side | Value"]


def resolve(copy: LocalCopy, ids: Collection[int] | None, take: Side | None, fields: Choices) -> int:
    """Resolve these conflicts. With None: all of them, and those that doing so brings up. Returns how many."""
    with copy.syncing():
        stored = copy.db.rows(sql("SELECT * FROM versioning_conflicts"))
        resolver, tried, count = _Resolver(copy, take, fields), set[int](), 0
        while batch := [e for e in conflicts.entries(copy) if e.id not in tried and (ids is None or e.id in ids)]:
            resolver.touched.clear()
            with conflicts.watching(copy):
                for entry in batch:
                    # An earlier decision of this batch may have settled this one too.
                    if not resolver.touched & _parties(entry):
                        tried.add(entry.id)
                        count += resolver.decide(entry, strict=ids is not None and len(ids) == 1)
        if resolver.before or count:
            _remember(copy, resolver.before, stored)
    return count


def undo(copy: LocalCopy) -> bool:
    """Take back the latest decision. Returns whether there was one."""
    with copy.syncing():
        for choice, records, removed in copy.db.rows(sql("SELECT * FROM versioning_choices ORDER BY id DESC LIMIT 1")):
            shelf = Shelf(copy)
            with conflicts.watching(copy):
                for table_id, before, left in json.loads(records):
                    table = copy.layout.by_id[table_id]
                    record, now = _thawed(table, before), shelf[table_id].get(before[0])
                    if (now and now.mine) != unpacked(table, left):
                        raise InvalidInputError(
                            tr(
                                "{table} {key} was edited since, so that choice stays.",
                                table=table.name,
                                key=record.key(table),
                            )
                        )
                    shelf[table_id].store(record)
                copy.db.execute_each(
                    sql("REPLACE INTO versioning_conflicts VALUES (?, ?, ?, ?, ?, ?, ?, ?)"),
                    json.loads(removed),
                )
            copy.db.execute(sql("DELETE FROM versioning_choices WHERE id = ?"), [choice])
            return True
    return False


def can_undo(copy: LocalCopy) -> bool:
    return bool(copy.db.value(sql("SELECT count(*) FROM versioning_choices")))


class _Resolver:
    def __init__(self, copy: LocalCopy, take: Side | None, fields: Choices) -> None:
        self._copy, self._shelf, self._fields = copy, Shelf(copy), fields
        self._pending, self._take = conflicts.pending_side(copy), take
        self.before: dict[tuple[int, int], Record] = {}
        self.touched: set[tuple[int, int]] = set()

    def decide(self, entry: Entry, *, strict: bool) -> bool:
        """Returns whether the conflict is over."""
        table = self._copy.layout.by_id[entry.table_id]
        record = self._shelf[table.id].get(entry.fid)
        if record is None:
            return False
        if entry.dispute and record.mine and record.theirs:
            open_fields = self._by_field(table, record, record.mine, record.theirs, entry.dispute.fields)
            conflicts.set_dispute(self._copy, table, record.fid, replace(entry.dispute, fields=open_fields))
            return not open_fields
        if entry.clash and entry.clash.kind is ConflictKind.SAME_KEY:
            return self._unite(table, record, entry.clash)
        if self._take is None or self._fields:
            raise InvalidInputError(
                tr(
                    "{table} {key} is decided as a whole: take mine or theirs.",
                    table=table.name,
                    key=record.key(table),
                )
            )
        if entry.clash is None:
            self._put(table, record, record.mine if self._take is self._pending else record.theirs)
            conflicts.set_dispute(self._copy, table, record.fid, None)
            return True
        if self._take is not self._pending:
            self._give_up(table, record, entry.clash)
            return True
        return self._insist(table, record, entry.clash, strict=strict)

    def _by_field(
        self, table: Table, record: Record, ours: Values, others: Values, disputed: tuple[str, ...]
    ) -> tuple[str, ...]:
        """Store the chosen values in `record`. Returns the disputed fields that are still open."""
        choices: dict[str, Side | Value] = dict.fromkeys(disputed, self._take) if self._take else {}
        choices.update({table.column(field).name: choice for field, choice in self._fields.items()})
        picked = {f: (ours if c is self._pending else others)[f] for f, c in choices.items() if isinstance(c, Side)}
        self._put(table, record, {**(record.mine or {}), **picked})
        typed = {table.column(f): choice for f, choice in choices.items() if not isinstance(choice, Side)}
        if typed:
            self._type(table, record.fid, typed)
        return tuple(field for field in disputed if field not in choices)

    def _type(self, table: Table, fid: int, values: Mapping[Column, Value]) -> None:
        local = self._copy.tables[table.id]
        # What SpatiaLite cannot read must be refused by the view, not stored as NULL.
        settings = [
            sql(
                "{c} = coalesce(GeomFromEWKB({v}), {v})" if column.space else "{c} = {v}",
                c=local.column(column),
                v=Sql(f"?{n}"),
            )
            for n, column in enumerate(values, 1)
        ]
        with self._copy.as_user():
            statement = sql(
                "UPDATE {view} SET {settings} WHERE versioning_fid = ?",
                view=local.view,
                settings=joined(settings),
            )
            self._copy.db.execute(statement, [*map(in_transit, values.values()), fid])

    def _unite(self, table: Table, record: Record, clash: Clash) -> bool:
        """Make one feature of two with the same key: the one that the branch has."""
        for other in self._shelf[table.id].these([clash.other or 0]):
            ours, others = record.mine or {}, other.mine or {}
            disputed = tuple(f for f in conflicts.chosen_fields(table, record) if ours[f] != others[f])
            self._put(table, record, None)
            if self._by_field(table, other, ours, others, disputed):
                raise InvalidInputError(
                    tr(
                        "Choose a side for the other fields of {table} {key} too.",
                        table=table.name,
                        key=record.key(table),
                    )
                )
        return True

    def _give_up(self, table: Table, record: Record, clash: Clash) -> None:
        """Take back as little of the pending edit as ends the clash."""
        fields = [column.name for column in conflicts.columns_of(self._copy, clash)]
        mine, theirs = record.mine, record.theirs
        if (
            mine
            and clash.kind is ConflictKind.TARGET_DELETED
            and conflicts.link_of(self._copy, clash).on_delete is Reaction.SET_NULL
        ):
            self._put(table, record, {**mine, **dict.fromkeys(fields)})
        elif mine and theirs and any(mine[field] != theirs[field] for field in fields):
            self._put(table, record, {**mine, **{field: theirs[field] for field in fields}})
        else:
            self._put(table, record, theirs)

    def _insist(self, table: Table, record: Record, clash: Clash, *, strict: bool) -> bool:
        """Keep the pending edit, and change the other feature to suit it."""
        other_table = self._copy.layout.by_id[clash.other_table]
        other = self._shelf[other_table.id].get(clash.other) if clash.other else None
        if other is None or not other_table.versioned:
            if strict:
                raise InvalidInputError(
                    tr(
                        "What {table} {key} links to cannot be brought back. Relink it, or take the other side.",
                        table=table.name,
                        key=record.key(table),
                    )
                )
            return False
        if clash.kind is ConflictKind.TARGET_DELETED:
            self._put(other_table, other, other.base.values if other.base else None)
        elif clash.kind is ConflictKind.SAME_VALUE:
            self._clear_or_delete(
                table, other, [c for c in conflicts.columns_of(self._copy, clash) if not c.required][:1]
            )
        else:
            self._release_links(record, LocalLink(self._copy, conflicts.link_of(self._copy, clash)))
        return True

    def _release_links(self, target: Record, link: LocalLink) -> None:
        query = sql(
            """SELECT s.versioning_fid FROM {target} t JOIN {source} s ON s.versioning_fid > 0 AND {joins}
               WHERE t.versioning_fid = ?""",
            target=link.target.base,
            source=link.source.base,
            joins=link.joins("s", "t"),
        )
        table = link.source.table
        optional = [c for c in link.columns if not c.required and link.link.on_delete is not Reaction.CASCADE]
        for record in self._shelf[table.id].these(self._copy.db.values(query, [-target.fid])):
            if target.mine:
                self._put(
                    table,
                    record,
                    {**(record.mine or {}), **{a.name: target.mine[b.name] for a, b in link.pairs}},
                )
            else:
                self._clear_or_delete(table, record, optional)

    def _clear_or_delete(self, table: Table, record: Record, columns: list[Column]) -> None:
        cleared = {**(record.mine or {}), **{column.name: None for column in columns}}
        self._put(table, record, cleared if cleared != record.mine else None)

    def _put(self, table: Table, record: Record, values: Values | None) -> None:
        self.before.setdefault((table.id, record.fid), record)
        self.touched.add((table.id, record.fid))
        changed = record.with_values(values)
        self._shelf[table.id].store(changed)
        if not changed.pending:
            conflicts.set_dispute(self._copy, table, record.fid, None)


def _parties(entry: Entry) -> set[tuple[int, int]]:
    other = {(entry.clash.other_table, entry.clash.other or 0)} if entry.clash else set()
    return {(entry.table_id, entry.fid), *other}


def _remember(copy: LocalCopy, before: Mapping[tuple[int, int], Record], stored: list[Any]) -> None:
    shelf, records = Shelf(copy), []
    for (table_id, fid), record in before.items():
        table, now = copy.layout.by_id[table_id], shelf[table_id].get(fid)
        records.append([table_id, _frozen(table, record), packed(table, now.mine if now else None)])
    left = set(copy.db.rows(sql("SELECT * FROM versioning_conflicts")))
    removed = [row for row in stored if row not in left]
    copy.db.execute(
        sql("INSERT INTO versioning_choices (records, conflicts) VALUES (?, ?)"),
        [json.dumps(records), json.dumps(removed)],
    )


def _frozen(table: Table, record: Record) -> list[Any]:
    base = record.base and [
        record.base.id,
        record.base.begin,
        packed(table, record.base.values),
        record.base.curves,
        record.base.gone,
    ]
    return [record.fid, record.feature, base, packed(table, record.mine), record.unset]


def _thawed(table: Table, frozen: list[Any]) -> Record:
    fid, feature, base, mine, unset = frozen
    version = base and Version(base[0], base[1], unpacked(table, base[2]) or {}, *base[3:])
    return Record(fid, feature, version, unpacked(table, mine), unset)
