"""Reading many rows through a binary COPY.

That takes one round trip, and the server works on while each batch is stored. NumPy takes a batch apart column by
column, in half the time that psycopg2 needs for the same rows as text.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import Any

import numpy as np

from ...model.values import Sink
from .session import Session
from .sql import Sql, joined, sql

_SIGNATURE, _HEADER_BYTES, _TRAILER = b"PGCOPY", 19, b"\xff\xff"
# A batch should fit the socket's buffer, or the server stands still while it is stored.
_BYTES_PER_COLUMN = 12_000


class Form(str, Enum):
    """The types in which values travel."""

    INTEGER = "bigint"
    REAL = "float8"
    TEXT = "text"
    BYTES = "bytea"


def pour(session: Session, values: Sequence[tuple[Sql, Form]], source: Sql, sink: Sink) -> None:
    """Give `sink` the values of each row of a FROM clause. It must not use the session."""
    batcher = _Batcher([form for _, form in values], sink)
    listed = joined(sql("({value})::{form}", value=value, form=sql(form.value)) for value, form in values)
    session.copy_out(sql("SELECT {listed} FROM {source}", listed=listed, source=source), batcher)
    batcher.flush()


class _Batcher:
    """The file that COPY writes to. The protocol sends each row in a message of its own."""

    def __init__(self, forms: list[Form], sink: Sink) -> None:
        self._forms, self._sink = forms, sink
        self._rows: list[bytes] = []
        self._size, self._full = 0, _BYTES_PER_COLUMN * len(forms)

    def write(self, row: bytes) -> None:
        self._rows.append(row)
        self._size += len(row)
        if self._size > self._full:
            self.flush()

    def flush(self) -> None:
        rows, self._rows, self._size = self._rows, [], 0
        # A row begins with its number of columns, which neither mark can be mistaken for.
        if rows and rows[0].startswith(_SIGNATURE):
            rows[0] = rows[0][_HEADER_BYTES:]
        if rows := [row for row in rows if len(row) > len(_TRAILER)]:
            self._sink(_columns(rows, self._forms))


def _columns(rows: list[bytes], forms: list[Form]) -> list[list[Any]]:
    """A row is its number of columns, then each value after its length, which is -1 for NULL."""
    # The padding lets a number be read in the place of a NULL at the very end.
    data = b"".join([*rows, bytes(8)])
    lengths, integers, reals = (_at_every_byte(data, form) for form in (">i4", ">i8", ">f8"))
    sizes = np.fromiter(map(len, rows), np.int64, len(rows))
    ends, columns = np.cumsum(sizes) - sizes + 2, []
    for form in forms:
        length, starts = lengths[ends], ends + 4
        ends = starts + np.maximum(length, 0)
        if length.max() < 0:
            columns.append([None] * len(rows))
            continue
        if form is Form.INTEGER:
            values = integers[starts].tolist()
        elif form is Form.REAL:
            # SQLite would store a NaN as NULL.
            values = _with(reals[starts].tolist(), "NaN", np.isnan(reals[starts]))
        elif form is Form.TEXT:
            values = [data[start:end].decode() for start, end in zip(starts.tolist(), ends.tolist())]
        else:
            # Python's sqlite3 takes a bytearray faster than bytes.
            buffer = bytearray(data)
            values = [buffer[start:end] for start, end in zip(starts.tolist(), ends.tolist())]
        columns.append(_with(values, None, length < 0))
    return columns


def _at_every_byte(data: bytes, form: str) -> Any:
    return np.ndarray(len(data) - 7, form, data, strides=(1,))


def _with(values: list[Any], value: Any, where: Any) -> list[Any]:
    for place in np.flatnonzero(where).tolist():
        values[place] = value
    return values
