"""Arguments and options that several commands share."""

from __future__ import annotations

import functools
import os
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from ..core.api import Repository, WorkingCopy
from ..core.model.errors import InvalidInputError
from ..core.model.scope import Area, Relation

Command = Callable[..., None]
Pairs = tuple[tuple[str, str], ...]


class _File(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        # The shells of Windows leave ~ to the program. Path.expanduser would fail on a name such as ~draft.sqlite.
        at_home = sys.platform == "win32" and re.match(r"~[/\\]", os.fspath(value))
        return super().convert(Path.home() / os.fspath(value)[2:] if at_home else value, param, ctx)


ACT_FIRST = 3
FILE = _File(dir_okay=False, path_type=Path)
FILE_OR_FOLDER = _File(path_type=Path)

json_flag = click.option("--json", "json", is_flag=True, help="Print JSON.")
table_option = click.option("--table", metavar="T", help="Only this table.")
key_option = click.option("--key", metavar="K", help="Only the feature with this key.")
author_option = click.option("--author", metavar="NAME", help="Who is credited. Default: the database role.")
related_option = click.option(
    "--related",
    metavar="T CONDITION",
    nargs=2,
    multiple=True,
    help='Only the features of T with, say, "theme.active = true".',
)
extra_option = click.option(
    "--extra",
    "extras",
    metavar="SCHEMA.NAME",
    multiple=True,
    callback=lambda _context, _option, typed: [_dotted(text, "SCHEMA.NAME") for text in typed],
    help="Also hold this view or plain table, read-only.",
)
RELATION = "TABLE.COLUMN=TARGET.COLUMN"
SIDE = click.Choice(["mine", "theirs"], case_sensitive=False)


def command(example: str, name: str | None = None) -> Callable[[Command], click.Command]:
    """A command whose help ends in an example."""
    return click.command(name, epilog=f"\b\nExample:\n  geostrata {example}")


def on_repository(function: Command) -> Command:
    """Take DB and SCHEMA, and pass a `Repository`."""

    @click.argument("db")
    @click.argument("schema")
    @functools.wraps(function)
    def wrapper(db: str, schema: str, **options: Any) -> None:
        function(Repository(db, schema), **options)

    return wrapper


def on_copy(function: Command) -> Command:
    """Take FILE, and pass a `WorkingCopy`."""

    @click.argument("file", type=FILE)
    @click.option("--db", metavar="DB", help="Connect with this instead of the connection stored in the file.")
    @functools.wraps(function)
    def wrapper(file: Path, db: str | None, **options: Any) -> None:
        with WorkingCopy(file, dsn=db).kept_open() as copy:
            function(copy, **options)

    return wrapper


def with_area(function: Command) -> Command:
    """Take --bbox, --polygon and --srid, and pass an `area`."""

    @click.option("--bbox", metavar="W,S,E,N", help="Only what touches this extent.")
    @click.option("--polygon", metavar="WKT", help="Only what touches this polygon.")
    @click.option("--srid", metavar="SRID", help="The system of those coordinates. Default: each table's own.")
    @functools.wraps(function)
    def wrapper(*arguments: Any, bbox: str | None, polygon: str | None, srid: str | None, **options: Any) -> None:
        function(*arguments, area=_area(bbox, polygon, srid), **options)

    return wrapper


def grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """The values of a repeated `--option TABLE VALUE`, by table."""
    found: dict[str, list[str]] = {}
    for table, value in pairs:
        found.setdefault(table, []).append(value)
    return found


def conditions(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """The SQL conditions of a repeated `--where`, joined for each table."""
    return {
        table: sql[0] if len(sql) == 1 else " AND ".join(f"({s})" for s in sql) for table, sql in grouped(pairs).items()
    }


def relation(typed: str) -> Relation:
    """A composite one has commas between its columns."""
    ends = [_dotted(end, RELATION) for end in _split(typed, "=", RELATION)]
    (table, columns), (target, target_columns) = ends
    return Relation(table, tuple(columns.split(",")), target, tuple(target_columns.split(",")))


def _dotted(typed: str, form: str) -> tuple[str, str]:
    first, second = (re.sub(r'^"(.*)"$', r"\1", part) for part in _split(typed, ".", form))
    return first, second


def _split(typed: str, mark: str, form: str) -> list[str]:
    """In two, at the one `mark` that is not between double quotes."""
    parts = [part.strip() for part in re.split(rf'{re.escape(mark)}(?=(?:[^"]*"[^"]*")*[^"]*$)', typed)]
    if len(parts) != 2 or not all(parts):
        raise click.UsageError(f"Write {form}, not {typed}. Put a name that has a dot in double quotes.")
    return parts


def srid_number(typed: str | None) -> int | None:
    code = re.fullmatch(r"(?:epsg:)?(\d{1,6})", typed.strip(), re.IGNORECASE) if typed else None
    if typed and not code:
        raise click.UsageError("--srid takes a number such as 4326.")
    return int(code[1]) if code else None


def _area(bbox: str | None, polygon: str | None, srid: str | None) -> Area | None:
    number = srid_number(srid)
    if srid and not (bbox or polygon):
        raise click.UsageError("--srid takes a number such as 4326, and goes with --bbox or --polygon.")
    if bbox and polygon:
        raise click.UsageError("Give --bbox or --polygon, not both.")
    if bbox is None:
        return Area(polygon, number) if polygon else None
    # Semicolons between the numbers leave the comma free for decimals.
    parts = bbox.replace(",", ".").split(";") if ";" in bbox else bbox.replace(",", " ").split()
    try:
        west, south, east, north = map(float, parts)
        return Area.box(west, south, east, north, number)
    except (ValueError, InvalidInputError):
        raise click.UsageError(
            "--bbox takes four numbers: west,south,east,north, the smaller ones first. "
            "Across 180°, west is a positive longitude and east a negative one."
        ) from None
