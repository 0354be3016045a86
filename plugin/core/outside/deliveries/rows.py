"""A delivery's rows as values of its table, and the SQL that spots those which plainly equal a feature."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ...formats.sheets import ROW, Holds, Sheet, SheetField
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import Sql, all_of, any_of, joined, name, sql
from ...model.errors import InvalidInputError
from ...model.layout import Column, Kind
from ...model.text import tr
from ...model.values import Value, Values
from ..cells import MOMENTS, NUMBERS, Cell, has_lost_zeros
from ..spellings import Habits
from ..writer import is_left_open
from .mapping import Mapped
from .shape_fields import ShapeFields, plain_number


@dataclass(frozen=True)
class Told:
    """What the user has said of the file."""

    srid: int | None = None
    decimal: str | None = None
    day_first: bool | None = None


@dataclass(frozen=True)
class Row:
    number: int
    values: Values  # by column
    raw: dict[SheetField, Any]


class Rows:
    """The sheet is attached to the working copy as `source`."""

    def __init__(
        self, copy: LocalCopy, local: LocalTable, sheet: Sheet, source: Sql, mapped: Mapped, told: Told
    ) -> None:
        self._copy, self._local, self._sheet, self._told = copy, local, sheet, told
        self.source, self.layer = source, sheet.layer
        self._pairs = mapped.pairs
        self.fields = list(dict.fromkeys(field for field, _ in mapped.pairs))
        self.cells = {
            target.column: Cell(target.column, field, sheet, self._habits(field, target.column.kind))
            for field, target in mapped.pairs
            if not target.column.space
        }
        self.shapes = {}
        for column, space in ((column, column.space) for column in mapped.columns if column.space):
            axes = {to.axis: (f, self._habits(f, Kind.REAL)) for f, to in mapped.pairs if to.column == column}
            self.shapes[column] = ShapeFields(copy, local, column, space, axes, source, told.srid)

    @property
    def selected(self) -> Sql:
        """What `read` takes of the row `s`."""
        return joined([name("s", ROW), *(field.of("s") for field in self.fields)])

    def numbered(self, row: int) -> int:
        """What people call a row."""
        query = sql("SELECT count(*) FROM {source} WHERE {row} <= ?", source=self.source, row=name(ROW))
        return row if self._sheet.has_lines else int(self._copy.db.value(query, [row]))

    def fetched(self, query: Sql, parameters: Sequence[Any]) -> list[Any]:
        return self._sheet.rows(self._copy.db, query, parameters)

    def read(self, selected: Sequence[Any]) -> tuple[Row, list[str]]:
        """The row, and what is wrong with it."""
        raw, values, problems = dict(zip(self.fields, selected[1:])), dict[str, Value](), []
        for column in (*self.cells, *self.shapes):
            try:
                cell = self.cells.get(column)
                values[column.name] = cell.read(raw[cell.field]) if cell else self.shapes[column].of_row(raw)
            except InvalidInputError as error:
                problems.append(f"{column.name}: {error}")
        return Row(selected[0], values, raw), problems

    def differences(self, row: Row, old: Values, curved: Collection[str]) -> dict[str, Value]:
        """The row's values that really differ from a feature's."""
        found = {}
        for column, cell in self.cells.items():
            new = row.values[column.name]
            if not is_left_open(column, new) and not cell.same(old[column.name], new, row.raw[cell.field]):
                found[column.name] = new
        for column, shapes in self.shapes.items():
            if not shapes.same(old[column.name], row.values[column.name], curved=column.name in curved):
                found[column.name] = row.values[column.name]
        return found

    def doubts(self, changes: Values, old: Values) -> Iterator[str]:
        """A spreadsheet that opens a text file takes codes for numbers."""
        for column in (c for c in self.cells if c.kind is Kind.TEXT and c.name in changes and self._sheet.plain_text):
            if has_lost_zeros(str(old[column.name]), str(changes[column.name])):
                yield lost_zeros(column, changes[column.name], old[column.name])

    def completed(self, values: Values, old: Values) -> dict[str, Value]:
        """The values, with their shapes ready to be saved."""
        found = dict(values)
        for column, shapes in self.shapes.items():
            if column.name in values:
                found[column.name] = shapes.completed(values[column.name], old.get(column.name))
        return found

    def plainly_equal(self, column: Column, alias: str) -> Sql:
        """A condition that an index can serve, and that holds only if the row `s` has a feature's value."""
        cell, held = self.cells[column], self._local.column(column, alias)
        # The plus lets SQLite convert the cell to the column's type, and never the other way.
        given = plain_number(cell.field, cell.habits) if column.kind in NUMBERS else cell.field.of("s")
        return sql("{held} = +{given}", held=held, given=given)

    def plainly_same(self) -> Sql:
        """A condition that holds only if the row `s` has no difference from the feature `v`. It may miss some."""
        tests = [self._same_cell(column, cell) for column, cell in self.cells.items()]
        return all_of([*tests, *(shapes.plainly_same() for shapes in self.shapes.values())])

    def _same_cell(self, column: Column, cell: Cell) -> Sql:
        parts = {"v": self._local.column(column, "v"), "s": cell.field.of("s")}
        tests = [self.plainly_equal(column, "v"), sql("{v} IS NULL AND {s} IS NULL", **parts)]
        if column.kind is Kind.REAL and cell.field.holds is Holds.NUMBERS:
            tests.append(sql("typeof({v}) = 'real' AND abs({v} - {s}) <= 5e-15 * abs({v})", **parts))
        if column.kind is Kind.TIMESTAMP:
            tests.append(
                sql("{v} = replace(replace({s}, 'T', ' '), 'Z', {utc})", utc="+00" * column.is_instant, **parts)
            )
        if column.kind is Kind.DATE:
            tests.append(sql("{s} GLOB '????/??/??' AND {v} = replace({s}, '/', '-')", **parts))
        return any_of(tests)

    def _habits(self, field: SheetField, kind: Kind) -> Habits:
        def texts(fields: list[SheetField]) -> Iterator[str]:
            query = "SELECT {c} FROM {source} s WHERE typeof({c}) = 'text' AND {c} GLOB {telling}"
            for one in fields:
                telling = "*[.,]*" if kind in NUMBERS else "*[-/.]*[-/.]*[0-9][0-9][0-9][0-9]*"
                rows = self._copy.db.execute(sql(query, c=one.of("s"), source=self.source, telling=telling))
                yield from (text for (text,) in rows)

        kin = NUMBERS if kind in NUMBERS else MOMENTS
        others = [f for f, to in self._pairs if f != field and (Kind.REAL if to.axis else to.column.kind) in kin]
        groups, told = partial(map, texts, ([field], others)), self._told
        return Habits(groups, decimal=told.decimal, day_first=told.day_first, wary=self._sheet.semicolons)


def lost_zeros(column: Column, digits: Value, code: Value) -> str:
    text = tr("{digits} may be {code} without its zeros. Write it in full.", digits=digits, code=code)
    return f"{column.name}: {text}"
