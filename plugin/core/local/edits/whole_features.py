"""A feature as users see it: one whole, though its subtypes spread it over the records of several tables."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from ...model import layer_fields, subtypes
from ...model.layer_fields import Field
from ...model.layout import Table
from ...model.values import Values, in_transit, key_of
from ..file.local_copy import LocalCopy
from ..file.records import Record, RecordsByTable


@dataclass(frozen=True)
class WholeFeature:
    """`parts` holds its records by table id, the root's first. `table` is its most specific type, flattened."""

    table: Table
    parts: Mapping[int, Record]
    fields: tuple[Field, ...]
    fid: int  # in the layer of its type

    @property
    def identity(self) -> tuple[int, int]:
        table_id, root = next(iter(self.parts.items()))
        return table_id, root.fid

    @property
    def feature(self) -> int:
        return next(iter(self.parts.values())).feature

    @property
    def key(self) -> str:
        return key_of(self.table, self.state(lambda _, part: part.known) or {}, self.feature)

    @property
    def mine(self) -> Values | None:
        return self.state(lambda _, part: part.mine)

    @property
    def theirs(self) -> Values | None:
        return self.state(lambda _, part: part.theirs)

    def state(self, side: Callable[[int, Record], Values | None]) -> Values | None:
        """One side's values of all parts together; None where the side has none of them."""
        states = {table_id: side(table_id, part) for table_id, part in self.parts.items()}
        if len(states) == 1 or all(state is None for state in states.values()):
            return next(iter(states.values()))
        # While a conflict is open, the parts that are not disputed may be gone already.
        known = {table_id: self.parts[table_id].known if state is None else state for table_id, state in states.items()}
        return {field.column.name: known.get(field.holder.id, {}).get(field.source.name) for field in self.fields}


class WholeFeatures:
    def __init__(self, copy: LocalCopy) -> None:
        self._copy, self.by_table = copy, RecordsByTable(copy)
        self._shapes: dict[int, tuple[Table, tuple[Field, ...]]] = {}

    def spread(self, table_id: int) -> bool:
        """Whether this table's features can have parts in other tables."""
        return table_id in self._copy.families

    def of(self, table_id: int, record: Record) -> WholeFeature:
        copy, given, parts = self._copy, self._copy.layout.by_id[table_id], {}
        for table in copy.families.get(table_id, [given]):
            if part := record if table.id == table_id else self._part(table, given, record):
                parts[table.id] = part
        specific = copy.tables[list(parts)[-1]]
        if specific.id not in self._shapes:
            stored = tuple(field for field in specific.fields if field.stored)
            self._shapes[specific.id] = layer_fields.flattened(copy.layout, specific.table, stored_only=True), stored
        table, fields = self._shapes[specific.id]
        return WholeFeature(table, parts, fields, parts.get(specific.holder, record).fid)

    def these(self, chosen: Mapping[int, Collection[int]]) -> Iterator[WholeFeature]:
        """The features that these records, by table id and `fid`, belong to; each once."""
        seen: set[tuple[int, int]] = set()
        for table_id, fids in chosen.items():
            for record in self.by_table[table_id].these(fid for fid in sorted(fids) if (table_id, fid) not in seen):
                whole = self.of(table_id, record)
                seen.update((part_table, part.fid) for part_table, part in whole.parts.items())
                yield whole

    def completed(self, chosen: Mapping[int, Collection[int]]) -> dict[int, set[int]]:
        """These records with the other parts of their features."""
        found = {table_id: set(fids) for table_id, fids in chosen.items()}
        for whole in self.these({table_id: fids for table_id, fids in chosen.items() if self.spread(table_id)}):
            for table_id, part in whole.parts.items():
                found.setdefault(table_id, set()).add(part.fid)
        return found

    def _part(self, table: Table, given: Table, record: Record) -> Record | None:
        """The record in `table` with the key of `record`. A key may have been deleted and then used again."""
        layout, local = self._copy.layout, self._copy.tables[table.id]
        columns = table.these(subtypes.key_columns(layout, table))
        key = [record.known[column.name] for column in given.these(subtypes.key_columns(layout, given))]
        records = self.by_table[table.id]
        found = records.these(records.fids_where(local.equal_to_parameters(columns), list(map(in_transit, key))))
        alike = [
            p for p in found if [p.known[c.name] for c in columns] == key and (p.base is None) == (record.base is None)
        ]
        return min(alike, key=lambda part: (part.mine is None) != (record.mine is None), default=None)
