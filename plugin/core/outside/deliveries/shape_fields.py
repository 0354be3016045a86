"""The fields of a delivery that make one geometry column: its own shapes, well-known text, or coordinates."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ...formats import projections
from ...formats.projections import WGS84, System
from ...formats.sheets import Holds, SheetField
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import Sql, all_of, any_of, joined, name, sql
from ...model.errors import InvalidInputError
from ...model.geometry import Geometry, Shape, Vertex
from ...model.layout import Column, Space
from ...model.text import tr
from ...model.values import Value
from .. import shapes
from ..shapes import Shapes
from ..spellings import NOTHING, Habits
from . import mapping, systems

_SAMPLED_ROWS, _SAMPLED_VERTICES = 200, 8
_EWKT = re.compile(r"(?:SRID=(\d{1,9});)?\s*(.+)", re.IGNORECASE | re.DOTALL)
_HEX = re.compile(r"(?:\\x)?(0[01](?:[0-9a-f]{2})+)", re.IGNORECASE)
# What formats commonly make of a shape.
_FORMS = ("{g}", "CastToSingle({g})", "CastToMulti({g})", "ST_ForcePolygonCW(CastToSingle({g}))")


def plain_number(field: SheetField, habits: Habits) -> Sql:
    """A cell of the row `s` with a decimal point, or NULL where its own point may mean something else."""
    if field.holds is not Holds.TEXT or not habits.may_have_commas or habits.decimal == ".":
        return field.of("s")
    pointed = "replace({c}, ',', '.')" if habits.decimal else "{c}"
    return sql("CASE WHEN NOT instr({c}, '.') THEN " + pointed + " END", c=field.of("s"))


class ShapeFields(Shapes):
    """`axes` has a field for "x", "y" and perhaps "z", or else a single one for ""."""

    def __init__(
        self,
        copy: LocalCopy,
        local: LocalTable,
        column: Column,
        space: Space,
        axes: Mapping[str, tuple[SheetField, Habits]],
        source: Sql,
        srid: int | None,
    ) -> None:
        self._db, self._axes, self._held = copy.db, axes, local.column(column, "v")
        stored = next(field for field in local.fields if field.column == column)
        self.tree = name(copy.tables[stored.holder.id].rtree(stored.source))
        self.indexes_layer = stored.holder.id == local.holder
        table, sample = System.numbered(copy.db, space.srid), self._sample(source)
        some = (itertools.islice(given.shape.all_vertices(), _SAMPLED_VERTICES) for given in sample)
        vertices = [vertex for chain in some for vertex in chain if math.isfinite(vertex[0] + vertex[1])]
        self._own_srid = None if srid else next((given.srid for given in sample if given.srid), 0)
        stated, extent = self._stated(table), self._extent()
        if number := srid or self._own_srid:
            system: System | None = System.required(copy.db, number)
        else:
            system = systems.chosen(stated, table, vertices, extent)
        self.assumed = not number and system is not stated  # that the file is in the table's system
        self._surroundings = systems.Surroundings(table, extent) if table else None
        super().__init__(space, system, table, systems.rounding(system, vertices))
        if self.converts and system and table:
            self.notes.add(tr("The shapes are converted from {one} to {other}.", one=system.name, other=table.name))

    def of_row(self, raw: Mapping[SheetField, Any]) -> Geometry | None:
        given = self._given(raw)
        if given and self._own_srid is not None and given.srid not in (0, self._own_srid):
            raise InvalidInputError(tr("Its SRID, {srid}, is not that of the other rows.", srid=given.srid))
        return self.read(given)

    def stray_point(self, value: Value) -> Vertex | None:
        """The start of a shape that has been read, if no feature of the table can be there."""
        start = next(value.shape.all_vertices(), None) if isinstance(value, Geometry) else None
        return start[:2] if start and self._surroundings and not self._surroundings.include(*start[:2]) else None

    def plainly_same(self) -> Sql:
        """A condition that holds only if the row `s` has the shape of the feature `v`."""
        if self.converts:
            return sql("0")
        if "" not in self._axes:
            test = "CAST({axis}({g}) AS REAL) = {cell}"
            return all_of(sql(test, axis=Sql(a), g=self._held, cell=plain_number(*f)) for a, f in self._axes.items())
        field, _ = self._axes[""]
        given = sql("{s}" if field.holds is Holds.SHAPES else "AsBinary(GeomFromText({s}))", s=field.of("s"))
        tests = [sql("{given} = AsBinary(" + form + ")", given=given, g=self._held) for form in _FORMS]
        return any_of([*tests, sql("{s} IS NULL AND {g} IS NULL", s=field.of("s"), g=self._held)])

    def _given(self, raw: Mapping[SheetField, Any]) -> Geometry | None:
        """The shape as the file has it."""
        cells = {axis: raw[field] for axis, (field, _) in self._axes.items() if not _is_empty(raw[field])}
        if not cells:
            return None
        if "" in cells:
            return shapes.from_wkb(cells[""].hex()) if isinstance(cells[""], bytes) else _from_text(str(cells[""]))
        if not {"x", "y"} <= set(cells):
            raise InvalidInputError(tr("It needs both X and Y."))
        numbers = (
            self._axes[a][1].number(str(c)) if isinstance(c, (str, bytes)) else c for a, c in sorted(cells.items())
        )
        return Geometry.of(Shape("POINT", (tuple(map(float, numbers)),)), "Z" * ("z" in cells), 0)

    def _stated(self, table: System | None) -> System | None:
        if "" in self._axes:
            return System.described(self._axes[""][0].system)
        in_degrees = mapping.loosely(self._axes["x"][0].name) in mapping.LONGITUDES
        return System.numbered(self._db, WGS84) if in_degrees and not (table and table.geographic) else None

    def _sample(self, source: Sql) -> list[Geometry]:
        fields, found = [field for field, _ in self._axes.values()], []
        query = sql(
            "SELECT {cells} FROM {source} s WHERE {first} IS NOT NULL LIMIT {most}",
            cells=joined(field.of("s") for field in fields),
            source=source,
            first=fields[0].of("s"),
            most=_SAMPLED_ROWS,
        )
        for cells in self._db.rows(query):
            with suppress(InvalidInputError):
                found.append(self._given(dict(zip(fields, cells))))
        return list(filter(None, found))

    def _extent(self) -> systems.Extent | None:
        query = "SELECT min(xmin), min(ymin), max(xmax), max(ymax) FROM (SELECT * FROM {tree} LIMIT 100000)"
        extent: systems.Extent = self._db.rows(sql(query, tree=self.tree))[0]
        return None if None in extent else extent


def _is_empty(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in NOTHING)


def _from_text(text: str) -> Geometry:
    if binary := _HEX.fullmatch(text.strip()):
        return shapes.from_wkb(binary[1])
    ((srid, wkt),) = _EWKT.findall(text.strip())
    if given := projections.from_wkt(wkt):
        return Geometry.of(given.shape, given.dimensions, int(srid)) if srid else given
    raise InvalidInputError(tr('"{text}" is no shape in well-known text.', text=text[:60]))
