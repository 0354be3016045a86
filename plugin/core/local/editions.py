"""A new edition of a feature, beside the old one, with a copy of all that belongs to it."""

from __future__ import annotations

import uuid
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Optional, Protocol

from ..model import subtypes
from ..model.errors import InvalidInputError
from ..model.layout import Column, Fill, Kind, Link, Policy, Table
from ..model.text import listing, tr
from ..model.values import Value, Values
from .conflicts import clashes
from .edits import exact_values, finding
from .file.local_copy import LocalCopy
from .file.local_link import LocalLink
from .file.records import Record, RecordsByTable, new_feature, unset_mark
from .file.sql import sql

_Branch = tuple[Table, Record, Optional[Link]]


class Cloner(Protocol):
    """Any function that gets a row's copy for a new edition. It returns the values to use, or None to leave it out."""

    def __call__(self, row: dict[str, Value], /) -> Values | None: ...


@dataclass
class _Clone:
    table: Table
    source: Record
    fid: int
    values: dict[str, Value]
    overridden: set[str] = field(default_factory=set)


def add(copy: LocalCopy, table: Table, record: Record, cloners: Mapping[int, Cloner]) -> dict[int, list[int]]:
    """Add the new edition as pending features, within `LocalCopy.syncing`. Returns their ids by table."""
    known, tree = clashes.find(copy), _Tree(copy, cloners)
    tree.grow(table, record)
    made: dict[int, list[int]] = {}
    for clone in tree.clones:
        tree.store(clone)
        made.setdefault(clone.table.id, []).append(clone.fid)
    for clash in clashes.find(copy) - known:
        raise _cannot_make(copy.layout.by_id[clash.table_id], clashes.columns_of(copy, clash))
    return made


class _Tree:
    def __init__(self, copy: LocalCopy, cloners: Mapping[int, Cloner]) -> None:
        self._copy, self._layout, self._by_table, self._cloners = copy, copy.layout, RecordsByTable(copy), cloners
        self._by_source: dict[tuple[int, int], _Clone | None] = {}
        self._versions: dict[object, int] = {}
        self.clones: list[_Clone] = []

    def grow(self, table: Table, record: Record) -> None:
        """Clone the feature and, breadth first, its tree. Each row is cloned once, however it is reached."""
        queue: deque[_Branch] = deque([(table, record, None)])
        while queue:
            table, record, came_by = queue.popleft()
            if (table.id, record.fid) not in self._by_source:
                self._by_source[table.id, record.fid] = clone = self._clone(table, record)
                if clone:
                    self.clones.append(clone)
                    queue.extend(self._branches(table, record, came_by))
        if not self.clones:
            raise InvalidInputError(tr("The cloning function left out the feature itself."))
        # A row met early can link to one cloned later, and a key can pass along several links.
        for _ in self.clones:
            if not sum(map(self._relink, self.clones)):
                break

    def store(self, clone: _Clone) -> None:
        table, old = clone.table, clone.source.known
        emptied = [c for c in table.columns if clone.values[c.name] is None and old[c.name] is not None]
        if lacking := [c for c in emptied if c.required and c.fill not in (Fill.SERVER, Fill.COMPUTED)]:
            raise _cannot_make(table, lacking)
        unset = (clone.source.unset or "") + "".join(unset_mark(c) for c in emptied if c.fill is Fill.SERVER)
        self._by_table[table.id].store(Record(clone.fid, new_feature(), None, clone.values, unset))
        if base := clone.source.base:
            kept = [c.name for c in table.columns if c.approximated and clone.values[c.name] == base.values[c.name]]
            for name in kept:
                exact_values.borrow(self._copy, table, clone.fid, name, clone.values[name], base.id)

    def _branches(self, table: Table, record: Record, came_by: Link | None) -> Iterator[_Branch]:
        # The other rows that point to a cloned target keep the old one.
        inward = [link for link in self._layout.links_to(table) if link.inherits or (link.owns and link != came_by)]
        if table.id in self._layout.cut_off or any(
            link.table in self._copy.partial and not link.inherits for link in inward
        ):
            raise InvalidInputError(
                tr(
                    "This partial copy may lack rows that belong to {table}. Make the edition in a whole checkout.",
                    table=table.name,
                )
            )
        for link in inward:
            yield from (
                (self._layout.by_id[link.table], row, None) for row in self._linked(link, record, forward=False)
            )
        for link in self._layout.links_from(table):
            if link.inherits or link.policy is Policy.CLONE:
                yield from (
                    (self._layout.by_id[link.target], row, link) for row in self._linked(link, record, forward=True)
                )

    def _linked(self, link: Link, record: Record, *, forward: bool) -> Iterator[Record]:
        ends = LocalLink(self._copy, link)
        given, wanted = ("s", "t") if forward else ("t", "s")
        query = sql(
            """SELECT {wanted}.versioning_fid FROM {source} s JOIN {target} t ON {joins}
               WHERE {given}.versioning_fid = ? AND {wanted}.versioning_fid > 0 ORDER BY 1""",
            source=ends.source.base,
            target=ends.target.base,
            joins=ends.joins("s", "t"),
            given=sql(given),
            wanted=sql(wanted),
        )
        return self._by_table[link.target if forward else link.table].these(self._copy.db.values(query, [record.fid]))

    def _clone(self, table: Table, record: Record) -> _Clone | None:
        clone = _Clone(table, record, self._copy.reserve_fids(1) + 1, dict(record.known))
        clone.values.update({column.name: None for column in table.columns if column.fill is Fill.COMPUTED})
        self._relink(clone)
        if table.version and not self._renewed(clone, table.key) and not subtypes.parent_link(self._layout, table):
            edition = (table.id, *(clone.values[column.name] for column in table.key if column.id != table.version))
            self._versions[edition] = max(
                self._versions.get(edition, 0) + 1, finding.next_edition(self._copy, table, clone.values)
            )
            clone.values[table.by_id[table.version].name] = self._versions[edition]
        for rule in table.plain_rules:
            columns = table.these(rule.columns)
            if not self._renewed(clone, columns):
                clone.values.update({c.name: self._fresh(clone, c) for c in columns if self._is_generated(table, c)})
        if table.id in self._cloners:
            wanted = self._cloners[table.id](dict(clone.values))
            if wanted is None:
                return None
            given = {table.column(name).name: value for name, value in wanted.items()}
            clone.overridden = {name for name, value in given.items() if clone.values[name] != value}
            clone.values.update(given)
        return clone

    def _relink(self, clone: _Clone) -> bool:
        """Point a clone at the clones of its targets. Returns whether that changed it."""
        before = dict(clone.values)
        for link in self._layout.links_from(clone.table):
            pairs = [(mine, theirs) for mine, theirs in self._layout.pairs(link) if mine.name not in clone.overridden]
            for target in self._linked(link, clone.source, forward=True):
                if twin := self._by_source.get((link.target, target.fid)):
                    clone.values.update({mine.name: twin.values[theirs.name] for mine, theirs in pairs})
                elif link.policy is Policy.SKIP:
                    clone.values.update({mine.name: None for mine, _ in pairs})
        return clone.values != before

    @staticmethod
    def _renewed(clone: _Clone, columns: tuple[Column, ...]) -> bool:
        return any(clone.values[column.name] != clone.source.known[column.name] for column in columns)

    def _is_generated(self, table: Table, column: Column) -> bool:
        drawn = self._layout.key_origin(table, column) == (table.id, column.id)
        return drawn or column.fill in (Fill.RANDOM_UUID, Fill.SERVER)

    def _fresh(self, clone: _Clone, column: Column) -> Value:
        if column.fill is not Fill.DRAWN_KEY:
            return str(uuid.uuid4()) if column.fill is Fill.RANDOM_UUID else None
        local = self._copy.tables[clone.table.id]
        lowest = sql(
            "SELECT min(CAST({c} AS INTEGER)) FROM {t} WHERE versioning_id < 0", c=local.column(column), t=local.base
        )
        key = min(self._copy.db.value(lowest) or 0, 0) - clone.fid
        return key if column.kind is Kind.INTEGER else str(key)


def _cannot_make(table: Table, columns: Iterable[Column]) -> InvalidInputError:
    return InvalidInputError(
        tr(
            "No edition was made: no new {columns} can be made for the copy of {table}. "
            "Give that a default, or set the link that leads there to share or skip.",
            columns=listing([column.name for column in columns]),
            table=table.name,
        )
    )
