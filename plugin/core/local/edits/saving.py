"""Writing the edits of layers through their views, in one transaction, and reading each one back."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

from ...model.changes import LayerEdits
from ...model.errors import RefusedEditError
from ...model.layout import Column, Fill
from ...model.text import tr
from ...model.values import Values
from ..file import database
from ..file.local_copy import LocalCopy
from ..file.records import Records
from ..file.sql import Sql, all_of, joined, sql
from ..schema import column_types
from . import stamp_columns

# Someone is waiting at a window that does not answer meanwhile.
_LOCK_WAIT_SECONDS = 3
_GENERATED = (Fill.DRAWN_KEY, Fill.RANDOM_UUID)

_Step = Callable[[], None]


def save(copy: LocalCopy, edits: Sequence[LayerEdits]) -> list[dict[int, int]]:
    """Links and unique values decide the order. A step that is refused gets a second try after all others."""
    layers = sorted((_Layer(copy, number, these) for number, these in enumerate(edits)), key=lambda layer: layer.depth)
    steps, refusals = _order(layers), dict[_Step, RefusedEditError]()
    with copy.db.waiting(seconds=_LOCK_WAIT_SECONDS):
        while failure := _attempt(copy, steps):
            step, refusal = failure
            if step in refusals or step == steps[-1] or refusal.gone:
                # A deletion that has moved ahead may have taken the feature along, and would hide the real cause.
                raise refusals.get(step, refusal) if refusal.gone else refusal
            refusals[step] = refusal
            steps.append(steps.pop(steps.index(step)))
    return [layer.new_ids for layer in sorted(layers, key=lambda layer: layer.number)]


@contextmanager
def reserved(path: Path) -> Iterator[None]:
    """In this block the file can be read, and nobody can write to it or lock readers out."""
    database.require_file(path)
    with database.explaining(path), closing(sqlite3.connect(path, timeout=_LOCK_WAIT_SECONDS)) as connection:
        connection.execute("BEGIN IMMEDIATE")
        yield


def _order(layers: list[_Layer]) -> list[_Step]:
    """Link targets are written first, and deleted last."""
    steps: list[_Step] = []
    for layer in layers:
        steps += [layer.change, layer.delete, layer.add] if layer is layers[-1] else [layer.change, layer.add]
    return [*steps, *(layer.delete for layer in reversed(layers[:-1]))]


def _attempt(copy: LocalCopy, steps: list[_Step]) -> tuple[_Step, RefusedEditError] | None:
    """A refusal rolls back the whole transaction, so each attempt starts afresh."""
    try:
        with copy.db.transaction():
            for step in steps:
                step()
    except RefusedEditError as refusal:
        return step, refusal
    return None


class _Layer:
    def __init__(self, copy: LocalCopy, number: int, edits: LayerEdits) -> None:
        self.number, self.new_ids, self._copy = number, dict[int, int](), copy
        self._db, self._edits, self._local = copy.db, edits, copy.table(edits.table)
        self.depth = len(copy.layout.narrowed([self._local.table]).tables)
        self._columns = {self._local.names[column.id]: column for column in self._local.shown.columns}
        self._exists = sql("SELECT 1 FROM {view} WHERE versioning_fid = ?", view=self._local.view)
        self._records = Records(copy, copy.tables[self._local.holder])
        self._updating, self._inserting = cache(self._update), cache(self._insert)

    def change(self) -> None:
        self._note_stamps()
        for fid, values in self._edits.changed.items():
            if names := self._writable(fid, values):
                update, check = self._updating(names)
                parameters = [*map(values.get, names), fid]
                with self._naming(fid):
                    self._db.execute(update, parameters)
                if not self._db.rows(check, parameters):
                    self._require_present([fid])
                    raise self._not_kept(fid)

    def delete(self) -> None:
        delete = sql("DELETE FROM {view} WHERE versioning_fid = ?", view=self._local.view)
        for fid in self._edits.deleted:
            with self._naming(fid):
                self._db.execute(delete, [fid])
            if self._db.rows(self._exists, [fid]):
                raise self._not_kept(fid)
        # In a table that links to itself, a cascade can reach a feature that the user means to keep.
        self._require_present(self._edits.changed if self._edits.deleted else ())

    def add(self) -> None:
        for given, values in self._edits.added.items():
            names = self._writable(given, values)
            insert, find = self._inserting(names)
            parameters = [values[name] for name in names]
            with self._naming(given):
                self._db.execute(insert, parameters)
            self.new_ids[given] = self._db.value(find, parameters)
            if self.new_ids[given] is None:
                raise self._not_kept(given)

    def _note_stamps(self) -> None:
        if (names := self._edits.stamps) is not None:
            fields = [field for field in self._local.fields if field.stored]
            stamped = [field for field in fields if self._local.names[field.column.id] in names]
            by_table = {t: [f.source.id for f in stamped if f.holder.id == t] for t in {f.holder.id for f in fields}}
            stamp_columns.note(self._copy, stamp_columns.EDITOR, by_table)

    def _writable(self, fid: int, values: Values) -> tuple[str, ...]:
        """As on the server, what a tool copies into a computed column is no edit."""
        for unknown in (name for name in values if name not in self._columns):
            reason = tr("{table} no longer has the field {field}.", table=self._local.table.name, field=unknown)
            raise RefusedEditError(reason, self.number, fid)
        return tuple(name for name in values if self._columns[name].fill is not Fill.COMPUTED)

    def _update(self, names: tuple[str, ...]) -> tuple[Sql, Sql]:
        """A statement and the query that confirms it. Both take the values, then the id."""
        given, local = self._parameters(names), self._local
        parts = {"view": local.view, "fid": Sql(f"?{len(names) + 1}")}
        settings = joined(sql("{c} = {v}", c=local.column(column), v=value) for column, value in given.items())
        held = all_of(self._holds(column, value) for column, value in given.items())
        return (
            sql("UPDATE {view} SET {settings} WHERE versioning_fid = {fid}", settings=settings, **parts),
            sql("SELECT 1 FROM {view} WHERE versioning_fid = {fid} AND {held}", held=held, **parts),
        )

    def _insert(self, names: tuple[str, ...]) -> tuple[Sql, Sql]:
        """A statement and the query for the id of what it added. A constant default fills only a field left out."""
        given, local = self._parameters(names), self._local
        values = {**{c: column_types.constant(c) for c in local.shown.columns if c.fill is Fill.CONSTANT}, **given}
        insert = sql(
            "INSERT INTO {view} ({columns}) VALUES ({values})",
            view=local.view,
            columns=joined([sql("versioning_fid"), *map(local.column, values)]),
            values=joined([0, *values.values()]),
        )
        # The triggers fill what is empty, and replace a generated value that was copied.
        held = all_of(
            sql(
                "({given} IS NULL OR {generated} OR {held})",
                given=column_types.tidied(column, value),
                generated=column.fill in _GENERATED,
                held=self._holds(column, value),
            )
            for column, value in given.items()
        )
        # A feature that comes back with its key has its old id.
        by_key = all_of([self._holds(c, values.get(c, sql("NULL"))) for c in local.shown.key] or [sql("0")])
        find = sql(
            """SELECT coalesce((SELECT versioning_fid FROM {view}
                                WHERE versioning_fid = (SELECT last_fid FROM versioning_state) AND {held}),
                               (SELECT versioning_fid FROM {view} WHERE {by_key} AND {held}))""",
            view=local.view,
            held=held,
            by_key=by_key,
        )
        return insert, find

    def _parameters(self, names: tuple[str, ...]) -> dict[Column, Sql]:
        """A shape that SpatiaLite cannot read goes on as it is, to be refused and not stored as NULL."""
        columns = [self._columns[name] for name in names]
        return {
            column: sql("coalesce(GeomFromWKB({v}), {v})" if column.space else "{v}", v=Sql(f"?{number}"))
            for number, column in enumerate(columns, 1)
        }

    def _holds(self, column: Column, value: Sql) -> Sql:
        return sql("{column} IS ({value})", column=self._local.column(column), value=column_types.tidied(column, value))

    def _require_present(self, fids: Iterable[int]) -> None:
        for fid in (fid for fid in fids if not self._db.rows(self._exists, [fid])):
            reason = tr("An edited feature is deleted, perhaps together with one that it links to.")
            for record in self._records.these([fid]):
                reason += " " + tr("This concerns feature {name}.", name=record.key(self._records.local.table))
            raise RefusedEditError(reason, self.number, fid, gone=True)

    def _not_kept(self, fid: int) -> RefusedEditError:
        reason = tr("The file did not keep an edit. Another program may have added a trigger to it.")
        return RefusedEditError(reason, self.number, fid)

    @contextmanager
    def _naming(self, fid: int) -> Iterator[None]:
        try:
            yield
        except sqlite3.IntegrityError as error:
            raise RefusedEditError(str(error), self.number, fid) from error
