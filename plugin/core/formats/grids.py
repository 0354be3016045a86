"""Text files and spreadsheets, whose headings may stand below a title, and whose cells are all text."""

from __future__ import annotations

import csv
import itertools
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from ..local.file.sql import joined, name, sql
from ..model.errors import InvalidInputError
from ..model.names import fold, tidy
from ..model.progress import Progress
from ..model.text import tr
from .sheets import ROW, TABLE, Sheet, SheetField, require_few_enough

# Its number as people see it, and its cells.
Line = tuple[int, Sequence[str]]
# Whether a heading is one that the caller has a use for.
Expected = Callable[[str], bool]

_DELIMITERS = ",;\t|"
_TITLE_ROWS, _MOST_COLUMNS, _REPORT_EVERY = 30, 1900, 20_000
# A detailed shape as text is far longer than the usual limit.
_LONGEST_CELL = 1 << 28
# Programs write a code as this formula, so that a spreadsheet keeps its zeros.
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "gesamtsumme", "somme", "total general")


def of_text(path: Path, encoding: str, expected: Expected, to: Path, progress: Progress) -> Sheet:
    def merit(delimiter: str) -> tuple[int, int]:
        best = 0, 0
        with suppress(InvalidInputError):
            for _, cells in itertools.islice(_lines(path, encoding, delimiter), 2 * _TITLE_ROWS):
                best = max(best, _merit(cells, expected))
        return best

    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    delimiter = max(_DELIMITERS, key=merit)
    sheet = of_lines(_lines(path, encoding, delimiter), path.name, expected, to, progress)
    return replace(sheet, semicolons=delimiter == ";")


def of_lines(lines: Iterable[Line], layer: str, expected: Expected, to: Path, progress: Progress) -> Sheet:
    filled = (line for line in lines if "".join(line[1]).strip())
    first = _first(filled)
    if not first:
        raise InvalidInputError(tr("{file} is empty.", file=layer))
    at = max(range(len(first)), key=lambda number: _merit(first[number][1], expected))
    headings = [tidy(cell) for cell in first[at][1]]
    while not headings[-1]:
        headings.pop()
    if len(headings) > _MOST_COLUMNS:
        raise InvalidInputError(tr("{file} has more than {count} columns.", file=layer, count=_MOST_COLUMNS))
    fields = tuple(SheetField(heading, f"c{n}") for n, heading in enumerate(headings))
    broken: list[tuple[int, str]] = []

    def rows() -> Iterator[tuple[object, ...]]:
        number, cells = first[at]
        for count, (number, cells) in enumerate(itertools.chain(first[at + 1 :], filled), 1):
            if count % _REPORT_EVERY == 0:
                progress.report(tr("Reading {file}", file=layer))
            require_few_enough(count, layer)
            if len(cells) < len(fields) or "".join(cells[len(fields) :]).strip():
                text = tr("It has {count:# cell|# cells} for {width} headings.", count=len(cells), width=len(fields))
                broken.append((number, text))
            else:
                yield (number, *map(_value, cells[: len(fields)]))
        if number != first[at][0] and _is_total(cells):
            broken.append(
                (number, tr("It seems to be a row of totals. Delete it; or, if it is a feature, move it up."))
            )

    with closing(sqlite3.connect(to)) as db, db:
        parts = {"t": name(TABLE), "row": name(ROW), "columns": joined(name(field.stored) for field in fields)}
        db.execute("PRAGMA synchronous = OFF")
        db.execute(sql("CREATE TABLE {t} ({row} INTEGER PRIMARY KEY, {columns})", **parts))
        db.executemany(sql("INSERT INTO {t} VALUES (?, {v})", v=joined([sql("?")] * len(fields)), **parts), rows())
    named = tuple(field for field in fields if field.name)
    return Sheet(to, layer, named, has_lines=True, plain_text=True, broken=tuple(broken))


def has_headings(lines: Iterator[Line], expected: Expected) -> bool:
    return any(_merit(cells, expected)[0] for _, cells in _first(lines))


def _value(cell: str) -> str | None:
    text = cell.strip()
    return (code[1] if text[:1] == "=" and (code := _KEPT_AS_TEXT.fullmatch(text)) else text) or None


def _is_total(cells: Sequence[str]) -> bool:
    label, *others = (cell.strip() for cell in cells if cell.strip())
    return fold(label).rstrip(": ") in _TOTALS and not any(letter.isalpha() for letter in "".join(others))


def _first(lines: Iterator[Line]) -> list[Line]:
    return list(itertools.islice(lines, _TITLE_ROWS))


def _merit(cells: Sequence[str], expected: Expected) -> tuple[int, int]:
    """How well a row would do for the headings. Without a known one, the fullest row does."""
    filled = {cell.strip() for cell in cells} - {""}
    known = sum(map(expected, filled))
    return known, min(len(filled), 2) if known else len(filled)


def _lines(path: Path, encoding: str, delimiter: str) -> Iterator[Line]:
    number = 1
    with path.open(encoding="utf-8-sig" if encoding == "utf-8" else encoding, newline="") as file:
        # Old programs end a file with this mark.
        reader = csv.reader(
            (line.rstrip("\x1a") for line in file), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        try:
            for cells in reader:
                yield number, cells
                number = reader.line_num + 1
        except UnicodeError:
            raise InvalidInputError(tr("{file} is not in {encoding}.", file=path.name, encoding=encoding)) from None
        except csv.Error as error:
            text = tr("{file} cannot be read from row {row} on: {reason}.", file=path.name, row=number, reason=error)
            raise InvalidInputError(text) from None
