"""One layer of another program's file, copied to a temporary SQLite file, with what its format could not hold."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any

from ..local.file.database import Database, temporary_folder
from ..local.file.sql import Sql, name, sql
from ..model.errors import InvalidInputError
from ..model.text import tr

MOST_ROWS = 5_000_000
TABLE, ROW = "versioning_sheet", "versioning_row"


class Holds(Enum):
    TEXT = auto()
    NUMBERS = auto()
    SINGLES = auto()  # numbers of 32 bits
    SHAPES = auto()  # as well-known binary
    OTHER = auto()  # dates and times as ISO text, lists as JSON, and bytes


@dataclass(frozen=True)
class SheetField:
    name: str
    stored: str  # its column in the temporary file
    holds: Holds = Holds.TEXT
    width: int = 0
    decimals: int | None = None
    system: str = ""  # the coordinate system that the file states for shapes, as well-known text

    def of(self, alias: str) -> Sql:
        return name(alias, self.stored)


@dataclass(frozen=True)
class Sheet:
    """Its rows are in the table `TABLE` of the file at `path`, and `ROW` numbers them."""

    path: Path
    layer: str
    fields: tuple[SheetField, ...]
    has_lines: bool = False  # people know its rows by `ROW`, and do not count them
    plain_text: bool = False  # it cannot tell NULL from an empty text, and may trim spaces
    drops_zeros: bool = False  # even a text field may have been a number
    semicolons: bool = False  # so its numbers may well have decimal commas
    encoding: str | None = None  # of any text that is not UTF-8
    notes: tuple[str, ...] = ()
    broken: tuple[tuple[int, str], ...] = ()  # rows that could not be read, each with the reason

    @contextmanager
    def attached(self, db: Database) -> Iterator[Sql]:
        """Make the file a part of `db`, which must not be in a transaction. Yields the table's name there."""
        db.execute(sql("ATTACH ? AS sheet"), [str(self.path)])
        try:
            db.run(*(sql("PRAGMA sheet.{p} = OFF", p=Sql(p)) for p in ("journal_mode", "synchronous")))
            yield name("sheet", TABLE)
        finally:
            db.run(sql("DETACH sheet"))

    def rows(self, db: Database, query: Sql, parameters: Sequence[Any]) -> list[Any]:
        """GDAL passes on text that breaks its format's encoding. What cannot be decoded comes as bytes."""
        usual, db.connection.text_factory = db.connection.text_factory, self._decoded
        try:
            return db.rows(query, parameters)
        finally:
            db.connection.text_factory = usual

    def _decoded(self, text: bytes) -> str | bytes:
        try:
            return text.decode()
        except UnicodeError:
            with suppress(UnicodeError):
                return text.decode(self.encoding or "utf-8")
        return text


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="geostrata-", dir=temporary_folder()) as folder:
        yield Path(folder)


def require_few_enough(rows: int, file: str) -> None:
    if rows > MOST_ROWS:
        raise InvalidInputError(tr("{file} has more than {count} rows. Split it.", file=file, count=f"{MOST_ROWS:,}"))
