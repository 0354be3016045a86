"""Importing a delivery: read it, map its fields, match its rows, and save the differences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ...formats import gdal, sheets, sources
from ...formats.sheets import Sheet, SheetField
from ...local.conflicts import conflict_store, undo_journal
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import Sql, sql
from ...model.changes import Counts
from ...model.deliveries import DeliveryError, Imported
from ...model.errors import InvalidInputError, NotFoundError
from ...model.layout import Column, Fill, Kind
from ...model.progress import Progress
from ...model.text import listing, tr
from .. import writer
from ..writer import Problems, Writer
from . import keys, mapping, unseen
from .matching import Matching
from .oddities import Oddities
from .rows import Rows, Told
from .saving import Saving

_SAMPLES = 2000
_ROW_NUMBERS = ("fid", "ogc_fid", "objectid")


@dataclass(frozen=True)
class Delivery:
    """A file, and what the user has said of it."""

    path: Path
    layer: str | None
    key: Sequence[str]
    columns: Mapping[str, str | None]
    encoding: str | None
    told: Told
    replace: bool
    add_unseen: bool


class _Rehearsed(Exception):
    """Rolls a dry run back."""


def run(copy: LocalCopy, local: LocalTable, delivery: Delivery, progress: Progress, *, dry_run: bool) -> Imported:
    _require_ready(copy, local, delivery)
    with gdal.quietly(), sheets.scratch_folder() as scratch:
        sheet, layers = sources.read(
            delivery.path,
            delivery.layer,
            scratch,
            progress,
            table=local.table.name,
            expected=partial(mapping.is_expected, local.shown, list(delivery.columns)),
            encoding=delivery.encoding,
            samples=partial(_texts, copy, local),
        )
        shown: dict[str, str | None] = dict.fromkeys(field.name for field in sheet.fields)
        with _explained(layers, shown), sheet.attached(copy.db) as source, suppress(_Rehearsed), copy.syncing():
            mapped = mapping.mapped(local.shown, sheet.fields, delivery.columns, partial(_shared, copy, local, source))
            shown.update(mapped.shown)
            numbering = mapped
            key, mapped = keys.chosen(local.shown, mapped, delivery.key, delivery.columns)
            shown.update(mapped.shown)
            imported = _import(
                copy, local, Rows(copy, local, sheet, source, mapped, delivery.told), sheet, key, delivery, progress
            )
            keys.require_clear_links(copy, local, source, numbering, mapped, delivery.columns)
            if dry_run:
                raise _Rehearsed
            progress.point_of_no_return()
    kept = [c.name for c in local.shown.columns if c not in mapped.columns and c.fill is not Fill.COMPUTED]
    return replace(imported, layers=layers, mapping=shown, kept=kept)


def _import(
    copy: LocalCopy,
    local: LocalTable,
    rows: Rows,
    sheet: Sheet,
    key: Sequence[Column],
    delivery: Delivery,
    progress: Progress,
) -> Imported:
    writing, problems = Writer(copy), Problems()
    for number, problem in sheet.broken:
        problems.add(sheet.layer, number, problem)
    if delivery.replace and not (sheet.broken or copy.db.rows(sql("SELECT 1 FROM {t} LIMIT 1", t=rows.source))):
        raise InvalidInputError(tr("{layer} has no rows, so it would delete every feature.", layer=sheet.layer))
    matching, oddities = Matching(copy, local, rows, key, writing, problems), Oddities(copy, local, rows, key, problems)
    saving = Saving(copy, local, rows, writing, problems, oddities)
    matching.run(progress)
    # The feature of a row that cannot be read would count as lacking.
    counts = saving.run(matching, progress, replace=delivery.replace and not problems.count)
    problems.require_none(rows.numbered, oddities.advice())
    if not delivery.add_unseen:
        unseen.require_none(copy, local, key)
    if counts.total:
        undo_journal.forget(copy)
    notes = [*sheet.notes, *(note for shapes in rows.shapes.values() for note in sorted(shapes.notes))]
    notes += [
        *_warnings(copy, local, counts, saving.overwritten),
        *writing.notes,
        *oddities.advice(),
        *oddities.notes(),
    ]
    if matching.on_top:
        notes.append(tr("{count:# new feature lies|# new features lie} exactly on another.", count=matching.on_top))
    if counts.updated and any(rows.cells[c].field.stored == sheets.ROW and c.name.lower() in _ROW_NUMBERS for c in key):
        notes.append(tr("The key is the file's own numbering of its rows. Check that it is the table's too."))
    unchanged = matching.count("versioning_matched") - counts.updated
    return Imported(local.table.name, sheet.layer, (), counts, unchanged, {}, [c.name for c in key], (), tuple(notes))


def _require_ready(copy: LocalCopy, local: LocalTable, delivery: Delivery) -> None:
    writer.require_ready(copy)
    if not local.table.versioned:
        raise InvalidInputError(tr("{table} is not versioned, so it is read-only here.", table=local.table.name))
    if delivery.told.decimal not in (None, ".", ","):
        raise InvalidInputError(tr("A decimal mark is a point or a comma."))
    conflict_store.require_none(copy)


def _warnings(copy: LocalCopy, local: LocalTable, counts: Counts, overwritten: Sequence[str]) -> Iterator[str]:
    if overwritten:
        yield tr("It replaces your pending edits of {table} {keys}.", table=local.table.name, keys=listing(overwritten))
    if counts.inserted and local.id in copy.partial:
        yield tr("This working copy holds a part of the table. Features that lie outside it count as new.")


def _texts(copy: LocalCopy, local: LocalTable) -> list[str]:
    """Some that tell encodings apart."""
    found = [text for column in local.shown.columns for text in (column.name, *column.choices)]
    query = "SELECT DISTINCT {c} FROM {view} WHERE {c} GLOB '*[^ -~]*' LIMIT {most}"
    for column in (column for column in local.shown.columns if column.kind is Kind.TEXT):
        found += copy.db.values(sql(query, c=local.column(column), view=local.view, most=_SAMPLES))
    return found


def _shared(copy: LocalCopy, local: LocalTable, source: Sql, field: SheetField, column: Column) -> int:
    """How many of a column's first values a field has too."""
    query = """SELECT count(*) FROM (SELECT {c} AS value FROM {view} LIMIT {most})
               WHERE value IN (SELECT +{f} FROM {source} s LIMIT 50 * {most})"""
    parts = {"c": local.column(column), "view": local.view, "f": field.of("s"), "source": source}
    return int(copy.db.value(sql(query, most=_SAMPLES, **parts)))


@contextmanager
def _explained(layers: Sequence[str], shown: Mapping[str, str | None]) -> Iterator[None]:
    """Have a refusal tell what a dialog needs for putting it right."""
    try:
        yield
    except (InvalidInputError, NotFoundError) as cause:
        error = cause if isinstance(cause, DeliveryError) else DeliveryError(str(cause))
        error.layers, error.mapping = list(layers), error.mapping or shown
        raise error from None
