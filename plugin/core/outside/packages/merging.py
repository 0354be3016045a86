"""Saving a crew's edits in the working copy, three-way against what the crew began from.

Where the copy has a colleague's committed value, the crew's becomes the pending one, in dispute as after an update.
Where the copy has a pending value, that stays, and the crew's is its rival.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from ...local.conflicts import conflict_store
from ...local.conflicts.conflict_store import Dispute, Rival
from ...local.edits import stamp_columns
from ...local.edits.reactions import Shift
from ...local.file.local_copy import LocalCopy
from ...local.file.local_link import LocalLink
from ...local.file.records import Record
from ...model.changes import Counts
from ...model.errors import ConflictsError
from ...model.layout import Column, Fill, Reaction, Table
from ...model.stamps import later_side
from ...model.text import listing, tr
from ...model.values import Value, Values
from .. import writer
from ..writer import Problems, Writer
from .keys import Keys
from .layers import Layer
from .returns import Edit, News

# Gives a text with the new name of any attachment that it names.
Renamed = Callable[[Value], Value]


@dataclass(frozen=True)
class _Plan:
    """An edit in the copy's terms. `moved` has the fields in which the copy is not as the crew found it."""

    edit: Edit
    table: Table
    record: Record | None
    before: Values
    after: Values | None
    changed: Collection[str]
    moved: Collection[str]


class Merging:
    def __init__(self, copy: LocalCopy, source: str, layers: Mapping[int, Layer], news: News, renamed: Renamed) -> None:
        self._copy, self._source, self._layers, self._news, self._renamed = copy, source, layers, news, renamed
        self._writer, self.problems = Writer(copy), Problems()
        self._keys = Keys(copy, self._writer, layers, news)
        self._stamps = cache(lambda table_id: stamp_columns.leeway(copy, copy.layout.by_id[table_id]).stamps)
        self.notes: list[str] = []
        self.counts: dict[str, Counts] = {}

    def run(self, report: Callable[[float], object]) -> list[tuple[Edit, int]]:
        """Returns each edit with the `fid` of its record, or 0."""
        plans = list(map(self._plan, [*self._news.edits, *self._keys.reunited()]))
        for (layer, fid), (column, target) in self._keys.unclear.items():
            text = tr(
                "{column} names two features of {table}. Give one of them another key.", column=column, table=target
            )
            self.problems.add(layer, fid, text)
        groups = conflict_store.groups(self._copy).values()
        disputed = {party for group in groups for entry in group for party in entry.parties}
        if any(plan.record and (plan.table.id, plan.record.fid) in disputed for plan in plans):
            raise ConflictsError(len(groups))
        saved = []
        with conflict_store.watching(self._copy):
            for done, plan in enumerate(plans):
                report(done / len(plans))
                saved.append((plan.edit, self._save(plan)))
            self._writer.cascade(self._is_news_to_the_crew)
        self.notes = list(self._writer.notes)
        if strangers := sorted(self._keys.strangers):
            text = tr(
                "The crew linked to {features}, which the package lacks. Check that they meant the repository's. "
                "If they add their own later, the links move to that.",
                features=listing(strangers),
            )
            self.notes.append(text)
        return saved

    def _plan(self, edit: Edit) -> _Plan:
        layer, table = edit.layer, self._copy.layout.by_id[edit.layer.table.id]
        record, columns = self._keys.record(table.id, edit.feature), self._keys.columns(layer)
        today = {column.name: now for column, now in columns}
        fields = layer.differing(edit.before, edit.after.values) if edit.before and edit.after else list(today)
        fields += self._keys.late_links(edit)

        def side(values: Values | None, *, now: bool) -> dict[str, Value]:
            found = self._keys.translated(edit, values, [column for column, _ in columns], now=now) if values else {}
            return {field: self._renamed(value) for field, value in found.items()}

        before, after = side(edit.before, now=False), side(edit.after.values if edit.after else None, now=True)
        held, curved = self._held(layer, record) if record and record.known else ({}, set())
        open_ended = [f for f in today if not edit.packed and _may_be_filled(today[f], (before or after)[f])]
        moved = set(layer.differing(held, before, curved)) if before and not edit.doubtful else set(today)
        if after and record and record.mine:
            differing = layer.differing(held, after, curved)
            fields = [f for f in fields if f in differing and not (f in open_ended and after[f] is None)]
        stamps = [field for field in today if today[field].name in self._stamps(table.id)]
        if after and record and record.mine:
            later = later_side(layer.table, stamps, before, after, held, mine_is_later=True)
            fields = [f for f in fields if f not in later or later[f] == after[f]]
        moved -= {*stamps, *(open_ended if edit.doubtful else self._as_filled(layer, open_ended, held))}
        for field, shapes in layer.shapes.items():
            after.update({field: shapes.completed(after[field], held.get(field))} if field in after else {})
        return _Plan(
            edit,
            table,
            record,
            {today[field].name: value for field, value in before.items()},
            {today[field].name: value for field, value in after.items()} if edit.after else None,
            [today[field].name for field in fields if field in today],
            [today[field].name for field in today if field in moved],
        )

    def _as_filled(self, layer: Layer, fields: list[str], held: Values) -> Iterator[str]:
        """Of the fields that the crew left open, those in which the copy cannot hold anybody's edit."""
        table = self._copy.layout.by_id[layer.table.id]
        for field, column in ((c.name, now) for c, now in self._keys.columns(layer) if c.name in fields):
            if column.fill is Fill.CONSTANT:
                yield from [field] if layer.same(field, held.get(field), self._writer.default(table, column)) else []
            elif column.fill is not Fill.SERVER or self._keys.is_made_up(table, column):
                yield field

    def _held(self, layer: Layer, record: Record) -> tuple[Values, set[str]]:
        """The copy's values, and its curved fields, by the names that the package has for them."""
        values, curved = self._writer.exact(self._copy.layout.by_id[layer.table.id], record)
        columns = self._keys.columns(layer)
        return {c.name: values[now.name] for c, now in columns}, {c.name for c, now in columns if now.name in curved}

    def _save(self, plan: _Plan) -> int:
        record = plan.record
        if plan.after is None:
            if record and record.mine:
                self._delete(plan, record)
        elif record is None:
            record = self._add(plan, plan.after)
        elif plan.changed:
            self._change(plan, record, plan.after)
        return record.fid if record else 0

    def _add(self, plan: _Plan, values: Values) -> Record:
        """Also for an edit of a feature that the copy no longer has."""
        edit, table = plan.edit, plan.table
        # Beyond the part that the copy holds, the feature may well live on.
        number = None if edit.before and table.id in self._copy.partial else edit.feature
        # A row with an identity is a copy or comes from the package's project, so it has had its defaults.
        bare = edit.after is not None and edit.after.identity is None
        given = {field: value for field, value in values.items() if value is not None or not bare}
        record, problems = self._writer.add(table, given, number)
        self._note(plan, Counts(inserted=1), problems)
        if edit.before or edit.doubtful:
            self._dispute(plan, record, plan.changed)
        return record

    def _change(self, plan: _Plan, record: Record, values: Values) -> None:
        if record.mine is None and record.theirs:
            self._rival(plan, record, plan.changed)
            return
        moved = [field for field in plan.changed if field in plan.moved or record.mine is None]
        rivalled = _pending(record, moved) if record.mine else []
        if changes := {field: values[field] for field in plan.changed if field not in rivalled}:
            self._note(plan, Counts(updated=1), self._writer.change(plan.table, record, changes))
        self._dispute(plan, record, [field for field in moved if field not in rivalled])
        self._rival(plan, record, rivalled)

    def _delete(self, plan: _Plan, record: Record) -> None:
        if _pending(record, plan.moved):
            self._rival(plan, record, plan.moved)
        else:
            self._note(plan, Counts(deleted=1), self._writer.delete(plan.table, record))
            self._dispute(plan, record, plan.moved)

    def _dispute(self, plan: _Plan, record: Record, fields: Collection[str]) -> None:
        if fields:
            base = {**(record.theirs or {}), **writer.split(plan.before)[0]}
            conflict_store.set_dispute(
                self._copy, plan.table, record.fid, Dispute(base, tuple(fields), package=self._source)
            )

    def _rival(self, plan: _Plan, record: Record, fields: Collection[str]) -> None:
        if not fields:
            return
        values, exact = writer.split(plan.after or {})
        # Should a deleted feature come back, it is the copy's with the crew's edits.
        whole = {**record.known, **{field: values[field] for field in fields}} if values else None
        base = {**record.known, **writer.split(plan.before)[0]}
        conflict_store.set_rival(
            self._copy, plan.table, record.fid, Rival(self._source, base, whole, tuple(fields), exact)
        )
        if values:
            self.problems.add(
                plan.edit.layer.name,
                _row(plan),
                *self._writer.tried(plan.table, record, {f: values[f] for f in fields}),
            )

    def _note(self, plan: _Plan, counts: Counts, problems: list[str]) -> None:
        self.counts[plan.table.name] = self.counts.get(plan.table.name, Counts()) + counts
        self.problems.add(plan.edit.layer.name, _row(plan), *problems)

    def _is_news_to_the_crew(self, link: LocalLink, record: Record, _: Shift) -> bool:
        """A deletion takes along only what the crew saw. Anything else is left to clash with it."""
        if link.link.inherits or link.link.when_deleted is not Reaction.CASCADE:
            return False
        layer = self._layers.get(link.source.id)
        row = self._news.now.get((link.source.id, record.feature)) or (layer.packed(record.feature) if layer else None)
        if layer is None or row is None:
            return True
        held, curved = self._held(layer, record)
        table = link.source.table
        own = {
            c.name
            for c, now in self._keys.columns(layer)
            if self._copy.layout.key_sources(table, now) or _may_be_filled(now, row.values[c.name])
        }
        return not own.issuperset(layer.differing(held, {f: self._renamed(v) for f, v in row.values.items()}, curved))


def _may_be_filled(column: Column, value: Value) -> bool:
    return value is None and column.fill is not Fill.NOTHING


def _row(plan: _Plan) -> int | None:
    return plan.edit.after.fid if plan.edit.after else None


def _pending(record: Record, fields: Collection[str]) -> list[str]:
    return [field for field in fields if not record.theirs or record.known[field] != record.theirs[field]]
