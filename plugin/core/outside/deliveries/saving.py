"""Saving the matched rows of a delivery as edits of its table's layer, which may span a subtype's tables."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from ...formats.sheets import ROW
from ...local.conflicts import clashes
from ...local.conflicts.clash import Clash
from ...local.edits.whole_features import WholeFeature, WholeFeatures
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import name, sql
from ...model import subtypes
from ...model.changes import Counts
from ...model.conflicts import ConflictKind
from ...model.layout import Column, Table
from ...model.progress import Progress
from ...model.text import listing, tr
from ...model.values import Value, Values, part, shown
from ..writer import Problems, Writer
from .matching import Matching
from .oddities import Oddities
from .rows import Row, Rows

_REPORT_EVERY = 500
_ROW_OF = """SELECT row FROM sheet.versioning_matched WHERE fid = ?1
             UNION ALL SELECT row FROM sheet.versioning_new WHERE fid = ?1"""


class Saving:
    def __init__(
        self, copy: LocalCopy, local: LocalTable, rows: Rows, writer: Writer, problems: Problems, oddities: Oddities
    ) -> None:
        self._copy, self._db, self._local, self._rows = copy, copy.db, local, rows
        self._writer, self._problems, self._features = writer, problems, WholeFeatures(copy)
        self._chain, self._oddities = subtypes.chain(copy.layout, local.table), oddities
        self.overwritten: list[str] = []  # the keys of the features whose pending edits it replaces

    def run(self, matching: Matching, progress: Progress, *, replace: bool) -> Counts:
        known, row_number = clashes.find(self._copy, spatial=False), name("s", ROW)
        lacking = (
            "SELECT versioning_fid FROM {view} WHERE versioning_fid NOT IN (SELECT fid FROM sheet.versioning_matched)"
        )
        gone = self._db.values(sql(lacking, view=self._local.view)) if replace else []
        counts = Counts(matching.count("versioning_new"), matching.count("versioning_matched", "differs"), len(gone))

        def steps() -> Iterator[Callable[[], None]]:
            changed = sql("{r} IN (SELECT row FROM sheet.versioning_matched WHERE differs)", r=row_number)
            yield from (partial(self._change, row, matching) for row in matching.rows(changed))
            new = sql("{r} IN (SELECT row FROM sheet.versioning_new)", r=row_number)
            yield from (partial(self._add, row) for row in matching.rows(new))
            yield from (partial(self._delete, fid) for fid in gone)

        for done, step in enumerate(steps()):
            if done % _REPORT_EVERY == 0:
                progress.report(tr("Saving the differences"), done / counts.total)
            step()
        self._db.run(sql("CREATE INDEX sheet.versioning_new_by_fid ON versioning_new (fid)"))
        self._writer.cascade(lambda link, record, _: self._row_of(link.source.id, record.fid) is not None)
        for clash in sorted(clashes.find(self._copy, spatial=False) - known, key=lambda clash: clash.fid):
            self._problems.add(self._rows.layer, self._row_of(clash.table_id, clash.fid), self._described(clash))
        return counts

    def _change(self, row: Row, matching: Matching) -> None:
        fid = self._db.value(sql("SELECT fid FROM sheet.versioning_matched WHERE row = ?"), [row.number])
        old, curved = matching.feature(fid)
        changes, whole = self._rows.completed(self._rows.differences(row, old, curved), old), self._whole(fid)
        self._oddities.see_change(row, changes)
        if any(record.pending for record in whole.parts.values()):
            fields = list(changes)
            self.overwritten += [whole.key] if part(whole.mine, fields) != part(whole.theirs, fields) else []
        for table in self._chain:
            if own := self._share(table, changes):
                problems = self._writer.change(table, whole.parts[table.id], own)
                self._problems.add(self._rows.layer, row.number, *problems)

    def _add(self, row: Row) -> None:
        self._oddities.see_addition(row)
        values, key = self._rows.completed(row.values, {}), tuple[Value, ...]()
        for table, below in zip(self._chain, [*self._chain[1:], None]):
            own, columns = self._share(table, values), [c.name for c in self._key(table)]
            if below and table.discriminator:
                own[table.by_id[table.discriminator].name] = below.name
            record, problems = self._writer.add(table, {**own, **dict(zip(columns, key))})
            self._problems.add(self._rows.layer, row.number, *problems)
            key = part(record.known, columns)
            if table.id == self._local.holder:
                self._db.execute(sql("UPDATE sheet.versioning_new SET fid = ? WHERE row = ?"), [record.fid, row.number])

    def _delete(self, fid: int) -> None:
        whole = self._whole(fid)
        self.overwritten += [whole.key] if any(record.pending for record in whole.parts.values()) else []
        for table_id, record in whole.parts.items():
            self._problems.add(self._rows.layer, None, *self._writer.delete(self._copy.layout.by_id[table_id], record))

    def _whole(self, fid: int) -> WholeFeature:
        return next(self._features.these({self._local.holder: [fid]}))

    def _key(self, table: Table) -> tuple[Column, ...]:
        return table.these(subtypes.key_columns(self._copy.layout, table))

    def _share(self, table: Table, values: Values) -> dict[str, Value]:
        """Those of the layer's values that one of its tables holds. Each holds the key."""
        own = {f.source.name: f.column.name for f in self._local.fields if f.stored and f.holder.id == table.id}
        own.update({mine.name: layers.name for mine, layers in zip(self._key(table), self._key(self._local.table))})
        return {column: values[field] for column, field in own.items() if field in values}

    def _row_of(self, table_id: int, fid: int) -> int | None:
        if all(table.id != table_id for table in self._chain):
            return None
        fids = [
            w.parts[self._local.holder].fid
            for w in self._features.these({table_id: [fid]})
            if self._local.holder in w.parts
        ]
        row: int | None = self._db.value(sql(_ROW_OF), fids) if fids else None
        return row

    def _described(self, clash: Clash) -> str:
        table, other = (self._copy.layout.by_id[end] for end in (clash.table_id, clash.other_table))
        fields = [column.name for column in clashes.columns_of(self._copy, clash)]
        record, partner = (
            self._writer.records[t.id].get(fid or 0) for t, fid in ((table, clash.fid), (other, clash.other))
        )
        words = {
            "feature": f"{table.name} {record.key(table) if record else ''}",
            "other": f"{other.name} {partner.key(other) if partner else ''}".strip(),
            "fields": listing(fields),
            "values": listing([shown(value) for value in part(record.known if record else None, fields)]),
        }
        if clash.kind is ConflictKind.STILL_LINKED:
            return tr("{feature} would be deleted or get another key, but {other} links to it.", **words)
        if clash.kind is ConflictKind.TARGET_DELETED:
            return tr("{fields} is {values}, and {other} has no such feature.", **words)
        row = self._row_of(clash.other_table, clash.other or 0)
        words["other"] = words["other"] if row is None else tr("row {row}", row=self._rows.numbered(row))
        return tr("{fields} must be unique, and {other} has {values} too.", **words)
