"""Field values as Python holds them, and as text for PostgreSQL and for people."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Union

from . import dates
from .errors import InvalidInputError
from .geometry import STAND_INS, Geometry
from .layout import Column, Kind, Table
from .text import listing, tr

# A date, time, array or JSON value is its text, and a boolean is 0 or 1.
Value = Union[int, float, str, bytes, Geometry, None]
# By field name.
Values = Mapping[str, Value]

# One version: its feature, its id, its first revision, its curved columns, then each column's value in transit,
# that is with geometries as `Geometry.ewkb`.
Row = tuple[Any, ...]
ROW_HEAD = 4

# Versions on their way from the server: a list for each place in a `Row`, with geometries as SpatiaLite stores them.
Batch = Sequence[Sequence[Any]]
Sink = Callable[[Batch], None]
# Fetches versions when it is called, and gives them to a sink.
Feed = Callable[[Sink], None]

# The plugin draws provisional keys from here down. A number nearer to zero may well be a depth or a code.
HIGHEST_RANDOM_KEY = -1_000_000

_NEGATIVE = re.compile(r"-\d+")


@dataclass(frozen=True)
class CoordinateSystem:
    srid: int
    authority: str
    code: int
    proj: str
    wkt: str


def named(columns: Sequence[Column], raw: Sequence[Any]) -> dict[str, Value]:
    """Values by column name, from values in transit."""
    return {
        column.name: Geometry(value) if column.space and value is not None else value
        for column, value in zip(columns, raw)
    }


def in_transit(value: Value) -> int | float | str | bytes | None:
    return value.with_srid.ewkb if isinstance(value, Geometry) else value


def input_writer(column: Column) -> Callable[[Any], str | None]:
    """The function that turns a value in transit into the text from which PostgreSQL reads it."""
    if column.space and (declared := column.space.type) in STAND_INS:
        return lambda ewkb: ewkb and Geometry(ewkb).as_type(declared).ewkb
    return _as_instant if column.is_instant else _as_input


def _as_input(value: float | str | bytes | None) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return "\\x" + value.hex() if isinstance(value, bytes) else repr(value).removesuffix(".0")


def _as_instant(text: str | None) -> str | None:
    """A working copy holds UTC, also where SQL gave it no offset."""
    return text if text is None or text.endswith("+00") else dates.with_offset(text)


def is_provisional(value: Value) -> bool:
    """Whether a value of a drawn key is a stand-in that the commit replaces."""
    return isinstance(value, (int, str)) and bool(_NEGATIVE.fullmatch(str(value)))


def shown(value: Value, column: Column | None = None, most: int = 80) -> str:
    """A value in one short line."""
    if value is None:
        return "NULL"
    if isinstance(value, bytes):
        return tr("{count} bytes", count=len(value))
    if column and column.kind is Kind.BOOLEAN:
        return "true" if value else "false"
    text = str(value).replace("\n", "\\n")
    return text if len(text) <= most else text[: most - 1] + "…"


def key_of(table: Table, values: Values, feature: int) -> str:
    """A feature's key as users read and type it. Without a primary key, `#` and the feature's number."""
    if not table.key:
        return f"#{feature}"
    return ",".join("NULL" if values[column.name] is None else str(values[column.name]) for column in table.key)


def key_parts(table: Table, typed: str) -> list[str]:
    """A typed key's value for each key column; without a primary key, the feature's number."""
    if not table.key:
        if not re.fullmatch(r"#?\d{1,19}", typed.strip()):
            raise InvalidInputError(
                tr("{table} has no key. Name a feature by its number, as in #12.", table=table.name)
            )
        return [typed.strip().removeprefix("#")]
    parts = typed.split(",", len(table.key) - 1)
    if len(parts) < len(table.key):
        columns = listing([column.name for column in table.key])
        raise InvalidInputError(
            tr("A key of {table} is {columns}, with commas between them.", table=table.name, columns=columns)
        )
    return parts


def part(values: Values | None, fields: Iterable[str]) -> tuple[Value, ...]:
    """Some of a feature's values, or none if there is no feature."""
    return tuple(values.get(field) for field in fields) if values else ()
