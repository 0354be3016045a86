"""Saving edits from outside as records, with the defaults, checks and cascades that the views would apply.

A view refuses at the first fault, and wants edits in the right order. Here every fault is listed, and what one edit
breaks a later one may mend. What is still broken between features at the end is a clash.
"""

from __future__ import annotations

import uuid
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from ..local.edits import exact_values, reactions
from ..local.edits.reactions import Shift, Spared
from ..local.file.local_copy import LocalCopy
from ..local.file.local_link import LocalLink
from ..local.file.records import Record, RecordsByTable, new_feature, unset_mark
from ..local.file.sql import Sql, joined, sql
from ..local.schema import column_types
from ..local.schema.column_types import Fault
from ..local.schema.edit_statements import EditStatements
from ..model.deliveries import MOST_LISTED, BadRow, DeliveryError
from ..model.errors import ActionNeededError
from ..model.geometry import Geometry
from ..model.layout import Column, Fill, Table
from ..model.text import listing, tr
from ..model.values import Value, Values, in_transit, part
from . import shapes

GENERATED = (Fill.DRAWN_KEY, Fill.RANDOM_UUID, Fill.SERVER)
_TESTS_PER_QUERY = 500


class Problems:
    """Counts all bad rows, and keeps the first."""

    def __init__(self) -> None:
        self._rows, self.count = list[BadRow](), 0

    def add(self, layer: str, row: int | None, *problems: str) -> None:
        self.count += len(problems)
        if len(self._rows) < MOST_LISTED:
            self._rows += [BadRow(layer, row, problem) for problem in problems]

    def require_none(self, numbered: Callable[[int], int] = int, advice: Iterable[str] = ()) -> None:
        if self.count:
            rows = [row if row.row is None else replace(row, row=numbered(row.row)) for row in self._rows]
            raise DeliveryError.of_rows(rows, self.count, *advice)


def require_ready(copy: LocalCopy) -> None:
    if copy.origin.merging:
        raise ActionNeededError(tr("Finish the merge first."))
    if copy.origin.ticket:
        raise ActionNeededError(tr("A commit was interrupted. Commit again to finish it first."))


def is_left_open(column: Column, value: Value) -> bool:
    """Whether an empty cell leaves this column to the database, and does not ask for NULL."""
    return value is None and (column.fill in GENERATED or (column.fill is Fill.CONSTANT and column.required))


def split(values: Values) -> tuple[dict[str, Value], dict[str, str]]:
    """The values as a record holds them, and the exact text of the shapes that lose something by that."""
    shown = {f: shapes.in_segments(v) if isinstance(v, Geometry) else v for f, v in values.items()}
    return shown, {f: v.ewkb for f, v in values.items() if isinstance(v, Geometry) and v != shown[f]}


class Writer:
    """Works within `LocalCopy.syncing`. The methods that save return what is wrong with the feature."""

    def __init__(self, copy: LocalCopy) -> None:
        self._copy, self.records = copy, RecordsByTable(copy)
        self.notes: list[str] = []
        self._shifts, self._relinked = list[Shift](), set[tuple[int, int, str]]()
        self._last_old_fid, self._lowest = copy.reserve_fids(0), dict[tuple[int, int], int]()
        self._tests, self._constant = cache(self._make_tests), cache(partial(column_types.constant_value, copy.db))

    def exact(self, table: Table, record: Record) -> tuple[Values, set[str]]:
        """A live record with the curves that it is to commit, and the fields that hold the segments of the server's."""
        if not table.curvable:
            return record.known, set()
        kept = exact_values.of(self._copy, table, record)
        curves = {c.name: Geometry(text) for c in table.geometries if (text := kept.get(c.name))}
        marks, base = ((record.base.curves or "").split(","), record.base.values) if record.base else ([], {})
        curved = {c.name for c in table.geometries if str(c.id) in marks and base[c.name] == record.known[c.name]}
        return {**record.known, **curves}, curved

    def default(self, table: Table, column: Column) -> Value:
        return self._constant(column) if column.fill is Fill.CONSTANT else self.generated(table, column)

    def generated(self, table: Table, column: Column) -> Value:
        """A value for a new feature that has none, unless it is the server that makes one."""
        if column.fill is Fill.RANDOM_UUID:
            return str(uuid.uuid4())
        if self._copy.layout.key_origin(table, column) != (table.id, column.id):
            return None
        place, local = (table.id, column.id), self._copy.tables[table.id]
        if place not in self._lowest:
            query = sql("SELECT min({c}) FROM {t} WHERE {c} < 0", c=local.column(column), t=local.base)
            self._lowest[place] = min(int(self._copy.db.value(query) or 0), -self._last_old_fid)
        self._lowest[place] -= 1
        return self._lowest[place]

    def add(self, table: Table, given: Values, feature: int | None = None) -> tuple[Record, list[str]]:
        """As in a view, the key of a feature whose deletion is pending brings that feature back."""
        stated = {
            c.name: given[c.name] for c in table.columns if c.name in given and not is_left_open(c, given[c.name])
        }
        if deleted := self._deleted_with_key(table, stated):
            return deleted, self._save(table, deleted, {**deleted.known, **stated}, list(stated))
        values = {c.name: stated[c.name] if c.name in stated else self.default(table, c) for c in table.columns}
        unset = "".join(unset_mark(c) for c in table.columns if c.fill is Fill.SERVER and values[c.name] is None)
        record = Record(self._copy.reserve_fids(1) + 1, feature or new_feature(), None, None, unset or None)
        return record.with_values(values), self._save(table, record, values, list(values))

    def change(self, table: Table, record: Record, changes: Values) -> list[str]:
        keys = {c.name for link in self._copy.layout.links_to(table) for c in table.these(link.target_columns)}
        linking = {c.name for link in self._copy.layout.links_from(table) for c in table.these(link.columns)}
        self._relinked.update((table.id, record.fid, field) for field in linking.intersection(changes))
        values = {**record.known, **changes}
        if keys.intersection(changes):
            self._shifts.append(Shift(table, record.known, values))
        return self._save(table, record, values, list(changes))

    def tried(self, table: Table, record: Record, changes: Values) -> list[str]:
        """What would be wrong after these changes, which are not kept."""
        self._copy.db.run(sql("SAVEPOINT trial"))
        problems = self._save(table, record, {**record.known, **changes}, list(changes))
        self._copy.db.run(sql("ROLLBACK TO trial"), sql("RELEASE trial"))
        return problems

    def delete(self, table: Table, record: Record) -> list[str]:
        if links := self._copy.layout.links_to(table):
            keys = [column.name for link in links for column in table.these(link.target_columns)]
            self._shifts.append(Shift(table, dict(zip(keys, part(record.known, keys))), None))
        self.records[table.id].store(record.with_values(None))
        return list(_strictness(table, record))

    def cascade(self, kept: Spared) -> None:
        """Call this last. `kept` tells which features a deletion must not take along."""

        def spared(link: LocalLink, record: Record, shift: Shift) -> bool:
            if shift.new is None:
                return kept(link, record, shift)
            # A link that was written here means the key's new holder.
            written = any((link.source.id, record.fid, column.name) in self._relinked for column in link.columns)
            return written or record.fid > self._last_old_fid

        def put(table: Table, record: Record, values: Values | None) -> None:
            self.records[table.id].store(record.with_values(values))
            reached.add((table.name, record.fid))

        reached: set[tuple[str, int]] = set()
        reactions.follow(self._copy, self._shifts, put, spared)
        if tables := [f"{table} ({count})" for table, count in sorted(Counter(t for t, _ in reached).items())]:
            self.notes.append(tr("Links also change or delete features of {tables}.", tables=listing(tables)))

    def _deleted_with_key(self, table: Table, values: Values) -> Record | None:
        records, key = self.records[table.id], [in_transit(values.get(column.name)) for column in table.key]
        fids = records.fids_where(records.local.equal_to_parameters(table.key), key) if key and None not in key else []
        found = list(records.these(fids))
        return None if any(r.mine for r in found) else next((r for r in found if r.theirs), None)

    def _save(self, table: Table, record: Record, values: Values, edited: Sequence[str]) -> list[str]:
        (shown, exact), records = split({field: values[field] for field in edited}), self.records[table.id]
        records.store(record.with_values({**values, **shown}))
        for field, text in exact.items():
            for stored in records.these([record.fid]):
                exact_values.keep(self._copy, table, record.fid, field, stored.known[field], text)
        problems = list(_strictness(table, record))
        for query, faults in self._tests(table.id, record.base is not None):
            for broken, (columns, fault) in zip(self._copy.db.rows(query, [record.fid])[0], faults):
                problems += [fault.message] if broken and any(column.name in edited for column in columns) else []
        return problems

    def _make_tests(self, table_id: int, updating: bool) -> list[tuple[Sql, list[tuple[Sequence[Column], Fault]]]]:
        local = self._copy.tables[table_id]
        faults = EditStatements(self._copy, local, local.table, []).own_faults(updating=updating)
        groups = [faults[at : at + _TESTS_PER_QUERY] for at in range(0, len(faults), _TESTS_PER_QUERY)]
        query = "SELECT {tests} FROM {t} n WHERE n.versioning_fid = ?"
        return [(sql(query, tests=joined(f.condition for _, f in group), t=local.base), group) for group in groups]


def _strictness(table: Table, record: Record) -> Iterator[str]:
    if table.strict and record.base:
        yield tr("{table} is strict: a committed feature is read-only. Make a new edition.", table=table.name)
