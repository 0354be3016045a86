"""A package's keys and links in the working copy's terms. A link follows its feature, whatever its key is now."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache

from ...local.file.local_copy import LocalCopy
from ...local.file.records import Record
from ...model.layout import Column, Fill, Link, Table
from ...model.values import Value, Values, in_transit, is_provisional, part
from ..writer import GENERATED, Writer
from .layers import Layer
from .returns import Edit, News


class Keys:
    """Everything is worked out from the copy as it is before the first edit is saved."""

    def __init__(self, copy: LocalCopy, writer: Writer, layers: Mapping[int, Layer], news: News) -> None:
        self._copy, self._writer, self._layers, self._news = copy, writer, layers, news
        self._edits = {(edit.layer.table.id, edit.feature): edit for edit in news.edits}
        self._shared: set[tuple[int, tuple[int, ...], tuple[Value, ...]]] = set()
        # By layer and `fid`: a column that links to a key which two features have, and their table.
        self.unclear: dict[tuple[str, int], tuple[str, str]] = {}
        # The links that were typed to a key which only the copy has, or perhaps the server.
        self.strangers: set[str] = set()
        self._given: set[tuple[int, int, Value]] = set()
        self._holders, self._own, self.record = cache(self._find_holders), cache(self._own_value), cache(self._record)

    def columns(self, layer: Layer) -> list[tuple[Column, Column]]:
        """Each packed column that can be edited, with what it is today."""
        today = self._copy.layout.by_id[layer.table.id].by_id
        return [
            (c, today[c.id]) for c in layer.table.columns if c.id in today and today[c.id].fill is not Fill.COMPUTED
        ]

    def translated(self, edit: Edit, values: Values, columns: Iterable[Column], *, now: bool) -> dict[str, Value]:
        """Some of a row's values, as it is `now` or was before."""
        return {column.name: self._value(edit, values, column, now, ()) for column in columns}

    def reunited(self) -> list[Edit]:
        """The rows that came before the feature that they link to, which has come now with another key."""
        found = []
        for (table, feature), row in self._news.now.items() if self._edits else ():
            if row and (table, feature) not in self._edits and (record := self.record(table, feature)) and record.mine:
                layer = self._layers[table]
                edit = Edit(layer, feature, row.values, row, layer.packed(feature) is not None)
                found += [edit] if self.late_links(edit) else []
        self._edits.update({(edit.layer.table.id, edit.feature): edit for edit in found})
        return found

    def late_links(self, edit: Edit) -> list[str]:
        """The fields that the crew has left as they were, and that mean a feature of the package only now."""
        found, table = [], self._copy.layout.by_id[edit.layer.table.id]
        for column, today in self.columns(edit.layer) if edit.before and edit.after else ():
            values = edit.after.values if edit.after else {}
            for link in self._links(table, today) if not _is_edited(edit, column) else ():
                key, place = self._key(edit, values, link), (link.target, link.target_columns)
                if key and key not in self._holders(*place, False) and key in self._holders(*place, True):
                    found += [column.name] if self._value(edit, values, column, True, ()) != values[column.name] else []
        return found

    def is_made_up(self, table: Table, column: Column) -> bool:
        """Whether Geostrata or the server gives each feature its own value in a column."""
        if column.fill is Fill.DRAWN_KEY:
            return self._copy.layout.key_origin(table, column) == (table.id, column.id)
        unique = any(rule.columns == (column.id,) for rule in table.plain_rules)
        return unique and column.fill in GENERATED and not self._links(table, column)

    def _record(self, table_id: int, feature: int) -> Record | None:
        """A feature that was united with another, or deleted and added again, goes by its key."""
        records, edit = self._writer.records[table_id], self._edits.get((table_id, feature))
        table, found = records.local.table, records.with_feature(feature)
        if (
            found
            or not (edit and edit.before and table.key)
            or any(c.fill in GENERATED or self._links(table, c) for c in table.key)
        ):
            return found
        key = [in_transit(edit.before.get(c.name)) for c in edit.layer.table.key]
        fids = (
            records.fids_where(records.local.equal_to_parameters(table.key), key) if len(key) == len(table.key) else []
        )
        return next((record for record in records.these(fids) if record.mine), None)

    def _links(self, table: Table, column: Column) -> list[Link]:
        links = (*self._copy.layout.links_from(table), *self._copy.layout.relations)
        return [link for link in links if link.table == table.id and column.id in link.columns]

    def _value(self, edit: Edit, values: Values, column: Column, now: bool, trail: tuple[object, ...]) -> Value:
        table = self._copy.layout.by_id[edit.layer.table.id]
        if self.is_made_up(table, table.by_id[column.id]):
            return self._own(table.id, edit.feature, column.id, now)
        for link in (link for link in self._links(table, column) if link not in trail):
            if key := self._key(edit, values, link):
                feature, target = (
                    self._holders(link.target, link.target_columns, now).get(key),
                    self._layers[link.target],
                )
                if now and _is_edited(edit, column):
                    self._note_doubts(edit, column, link, key, feature)
                wanted = target.table.by_id[link.target_columns[link.columns.index(column.id)]]
                if feature and (found := self._of_target(link, feature, wanted, now, (*trail, link))) is not None:
                    return found
        return values[column.name]

    def _key(self, edit: Edit, values: Values, link: Link) -> tuple[Value, ...]:
        """What a row links to; nothing if the link is empty, or the package lacks one of its ends."""
        packed, target = edit.layer.table, self._layers.get(link.target)
        if target and set(link.columns) <= set(packed.by_id) and set(link.target_columns) <= set(target.table.by_id):
            key = part(values, [column.name for column in packed.these(link.columns)])
            return () if None in key else key
        return ()

    def _note_doubts(self, edit: Edit, column: Column, link: Link, key: tuple[Value, ...], feature: int | None) -> None:
        target, records = self._layers[link.target].table, self._writer.records[link.target]
        if (link.target, link.target_columns, key) in self._shared:
            self.unclear[edit.layer.name, edit.after.fid if edit.after else 0] = column.name, target.name
        elif feature is None:
            has_key = records.local.equal_to_parameters(records.local.table.these(link.target_columns))
            if link.target in self._copy.partial or records.fids_where(has_key, list(map(in_transit, key))):
                self.strangers.add(f"{target.name} {','.join(map(str, key))}")

    def _of_target(self, link: Link, feature: int, column: Column, now: bool, trail: tuple[object, ...]) -> Value:
        edit, record = self._edits.get((link.target, feature)), self.record(link.target, feature)
        if now and edit and edit.after and (record is None or _is_edited(edit, column)):
            return self._value(edit, edit.after.values, column, now, trail)
        return record.known[self._copy.layout.by_id[link.target].by_id[column.id].name] if record else None

    def _own_value(self, table_id: int, feature: int, column_id: int, now: bool) -> Value:
        """A made-up value stays, unless the crew has typed a free one. Split and paste copy it, and apps invent one."""
        edit, table = self._edits[table_id, feature], self._copy.layout.by_id[table_id]
        column, record, name = (
            table.by_id[column_id],
            self.record(table_id, feature),
            edit.layer.table.by_id[column_id].name,
        )
        typed, before = edit.after.values[name] if edit.after else None, (edit.before or {}).get(name)
        usable = typed is not None and not is_provisional(typed) and self._is_free(table, column, typed)
        if record and not (now and usable and edit.before and typed != before and column.fill is not Fill.RANDOM_UUID):
            return record.known[column.name]
        if not now:
            return before
        copied = edit.before is None and self._holders(table_id, (column_id,), now).get((typed,)) != feature
        value = typed if usable and not copied else self._writer.generated(table, column)
        self._given.add((table_id, column_id, value))
        return value

    def _is_free(self, table: Table, column: Column, value: Value) -> bool:
        records = self._writer.records[table.id]
        taken = records.fids_where(records.local.equal_to_parameters([column]), [in_transit(value)])
        return not taken and (table.id, column.id, value) not in self._given

    def _find_holders(self, table_id: int, column_ids: tuple[int, ...], now: bool) -> dict[tuple[Value, ...], int]:
        """The feature that each key means in the package. An original goes before its copies, and a live one first."""
        layer, states = self._layers[table_id], self._news.now if now else self._news.before
        fields = [column.name for column in layer.table.these(column_ids)]
        packed = dict(layer.packed_keys(fields))
        edited = {feature: row for (table, feature), row in states.items() if table == table_id}
        keys = {**packed, **{feature: part(row.values, fields) for feature, row in edited.items() if row}}
        ranked = sorted(keys, key=lambda f: (f in edited and not edited[f], keys[f] != packed.get(f), f not in packed))
        holders = {keys[feature]: feature for feature in reversed(ranked)}
        for feature, row in ((f, row) for f, row in edited.items() if now and row and holders[keys[f]] != f):
            first = holders[keys[feature]]
            identity = original.identity if (original := edited.get(first)) else str(first)
            if row.identity is None or row.identity != identity:
                self._shared.add((table_id, column_ids, keys[feature]))
        return holders


def _is_edited(edit: Edit, column: Column) -> bool:
    return bool(edit.after and (not edit.before or edit.before[column.name] != edit.after.values[column.name]))
