"""Writing a field package."""

from __future__ import annotations

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ...formats import geopackage
from ...local.conflicts import conflict_store
from ...local.file.database import Database
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.new_file import new_database
from ...local.file.sql import Sql, joined, sql
from ...model import dates
from ...model.deliveries import Packed
from ...model.errors import GeostrataError, InvalidInputError
from ...model.geometry import STAND_INS
from ...model.layout import Column, Kind, Space
from ...model.progress import Progress
from ...model.scope import Area
from ...model.text import tr
from ...model.values import CoordinateSystem
from .. import writer
from . import areas, manifest
from .manifest import IDENTITY, Manifest

_BATCH = 2000
_TEXT, _NUMBER = Sql("TEXT"), Sql("INTEGER")


def pack(copy: LocalCopy, folder: Path, area: Area | None, progress: Progress) -> Packed:
    """The features are packed as the layers show them, with their pending edits."""
    writer.require_ready(copy)
    conflict_store.require_none(copy)
    origin, path = copy.origin, folder / manifest.FILE
    about = Manifest(str(uuid.uuid4()), origin.repository, origin.branch, origin.base, copy.layout)
    chosen = areas.chosen(copy, area)
    counts = {
        local.id: copy.db.value(sql("SELECT count(*) FROM {t} r WHERE {chosen}", t=local.base, chosen=chosen[local.id]))
        for local in copy.tables.values()
    }
    if sum(counts.values()) > manifest.MOST_FEATURES:
        text = tr("A field package holds at most {count} features. Pack an area.", count=f"{manifest.MOST_FEATURES:,}")
        raise InvalidInputError(text)
    with _made(folder), new_database(path) as db:
        systems = sql("SELECT srid, auth_name, auth_srid, proj4text, srtext FROM spatial_ref_sys")
        geopackage.begin(db, [CoordinateSystem(*row) for row in copy.db.rows(systems)])
        inserts = {local.id: _create(db, local, about.layers[local.id]) for local in copy.tables.values()}
        db.execute(geopackage.create(db, manifest.ABOUT, "fid", None, {"about": _TEXT}), [about.to_json()])
        columns = {"table_id": _NUMBER, "feature": _TEXT, "layer_fid": _NUMBER, "cells": _TEXT}
        keep, done = geopackage.create(db, manifest.PACKED, "fid", None, columns), 0
        for local in copy.tables.values():
            for batch in _batches(copy, local, chosen[local.id]):
                progress.report(tr("Packing {table}", table=local.table.name), done / sum(counts.values()))
                _write(db, local, inserts[local.id], keep, batch)
                done += len(batch)
        progress.point_of_no_return()
    layers = {
        (local.id, column.id if column else None): layer
        for local in copy.tables.values()
        for layer, column in zip(about.layers[local.id], local.table.geometries or [None])
    }
    return Packed(path, {about.layers[table][0]: count for table, count in counts.items()}, layers)


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    """All else in a package's folder counts as attached by the crew, so it must begin empty."""
    new = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(not file.name.startswith(".") for file in folder.iterdir()):
            raise InvalidInputError(tr("The folder {folder} is not empty. Choose a new one.", folder=folder))
    except OSError as error:
        raise GeostrataError(tr("{path} cannot be written: {reason}.", path=folder, reason=error.strerror)) from None
    try:
        yield
    finally:
        with suppress(OSError):
            if new and not any(folder.iterdir()):
                folder.rmdir()


def _create(db: Database, local: LocalTable, layers: list[str]) -> list[Sql]:
    """No rule is declared: QGIS would invent values for a unique column, and Mergin Maps would fail on them."""
    plain = {local.names[c.id]: _declared(c) for c in local.table.columns if not c.space}
    key = {local.names[c.id]: plain[local.names[c.id]] for c in local.table.key if not c.space}
    shapes: list[tuple[str, Space] | None] = [
        (local.names[c.id], _simple(c.space)) for c in local.table.geometries if c.space
    ]
    return [
        geopackage.create(db, layer, manifest.fid_name(local), shape, {**(key if number else plain), IDENTITY: _TEXT})
        for number, (layer, shape) in enumerate(zip(layers, shapes or [None]))
    ]


def _simple(space: Space) -> Space:
    return replace(space, type=STAND_INS.get(space.type, space.type))


def _declared(column: Column) -> Sql:
    """No default either: QGIS would take a value that equals it for no value, and not save it."""
    return sql("TEXT({length})", length=column.length) if column.length else geopackage.declared_type(column)


def _batches(copy: LocalCopy, local: LocalTable, chosen: Sql) -> Iterator[list[tuple[int, str, list[Any]]]]:
    """Each row's number in the layer, its feature, and its cells."""
    columns = local.table.columns
    # The shape of a column that takes any system must not be put down in the wrong one.
    shape = "CASE WHEN SRID({c}) IN (0, {srid}) THEN AsBinary({c}) ELSE SRID({c}) END"
    values = [sql(shape if c.space else "{c}", c=local.column(c), srid=c.space and c.space.srid) for c in columns]
    query = sql(
        """SELECT coalesce(versioning_feature, -versioning_fid), {values} FROM {t} r
           WHERE {chosen} ORDER BY versioning_fid""",
        values=joined(values),
        t=local.base,
        chosen=chosen,
    )
    rows, cells, done = copy.db.execute(query), list(map(_cell, columns)), 0
    while batch := rows.fetchmany(_BATCH):
        if any(isinstance(row[at], int) for at, c in enumerate(columns, 1) if c.space for row in batch):
            text = tr("A GeoPackage layer cannot mix coordinate systems, as {table} does.", table=local.table.name)
            raise InvalidInputError(text)
        yield [
            (number, str(feature), [None if value is None else cell(value) for cell, value in zip(cells, row)])
            for number, (feature, *row) in enumerate(batch, done + 1)
        ]
        done += len(batch)


def _cell(column: Column) -> Callable[[Any], Any]:
    """What a GeoPackage cannot hold is left empty, and stays as it is unless the crew fills it in."""
    if column.kind is Kind.REAL:
        return lambda value: value if isinstance(value, float) else None
    if column.kind is Kind.DATE:
        return lambda text: text if len(text) == len("2030-12-31") and text[0].isdigit() else None
    return partial(_clock, instant=column.is_instant) if column.kind is Kind.TIMESTAMP else lambda value: value


def _clock(text: str, *, instant: bool) -> str | None:
    """A time as this computer's clock shows it. In a DATETIME field, QGIS would show UTC and take local time."""
    with suppress(InvalidInputError):
        if found := dates.read(dates.as_local(dates.with_offset(text)) if instant else text):
            return found[0].isoformat(timespec="seconds")
    return None


def _write(
    db: Database, local: LocalTable, inserts: list[Sql], keep: Sql, batch: list[tuple[int, str, list[Any]]]
) -> None:
    columns = local.table.columns
    shapes = [(at, geopackage.header(column.space.srid)) for at, column in enumerate(columns) if column.space]
    for number, insert in enumerate(inserts):
        places = [columns.index(column) for column in (local.table.key if number else columns) if not column.space]
        rows = (
            [
                *(row[at] and head + row[at] for at, head in shapes[number : number + 1]),
                *(row[at] for at in places),
                feature,
            ]
            for _, feature, row in batch
        )
        db.execute_each(insert, rows)
    db.execute_each(keep, ((local.id, feature, fid, manifest.as_json(row)) for fid, feature, row in batch))
