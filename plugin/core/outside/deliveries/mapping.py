"""Which column each field of a delivery is for."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ...formats.sheets import Holds, SheetField
from ...model import names
from ...model.deliveries import DeliveryError
from ...model.layout import Column, Fill, Table
from ...model.text import listing, tr

# How many values a field and a column have in common.
Shared = Callable[[SheetField, Column], int]

_CUT_BYTES, _MOST_ALIKE = 10, 7
_NUMBERED = re.compile(r"(.{8})(?:_\d|\d\d)")
_SHAPE_HEADINGS = ("wkt", "ewkt", "wkb", "wktgeom", "geom", "geometry", "geometrie", "thegeom", "shape", "geomwkt")
LONGITUDES, LATITUDES = ("lon", "lng", "long", "longitude"), ("lat", "latitude")
_AXES = {
    "x": ("x", "xcoord", "coordx", "pointx", "easting", "east", "e", "rechtswert", "ost", *LONGITUDES),
    "y": ("y", "ycoord", "coordy", "pointy", "northing", "north", "n", "hochwert", "nord", *LATITUDES),
    "z": ("z", "zcoord", "coordz", "pointz"),
}


class Target(NamedTuple):
    """A column, or one axis of a column of points."""

    column: Column
    axis: str = ""

    def __str__(self) -> str:
        return f"{self.column.name}.{self.axis}" if self.axis else self.column.name


@dataclass(frozen=True)
class Mapped:
    """A field is in `pairs` twice if it is both a column of its own and a coordinate."""

    fields: Sequence[SheetField]
    pairs: Sequence[tuple[SheetField, Target]]

    @property
    def shown(self) -> dict[str, str | None]:
        targets = {field: str(target) for field, target in reversed(self.pairs)}
        return {field.name: targets.get(field) for field in self.fields}

    @property
    def columns(self) -> list[Column]:
        return list(dict.fromkeys(target.column for _, target in self.pairs))

    def without(self, columns: Sequence[Column]) -> Mapped:
        return Mapped(self.fields, [pair for pair in self.pairs if pair[1].column not in columns])


def targets(table: Table) -> dict[str, Target]:
    """All that a field can be mapped to, by name."""
    columns = [column for column in table.columns if column.fill is not Fill.COMPUTED]
    points = [c for c in columns if c.space and c.space.type in ("POINT", "MULTIPOINT", "GEOMETRY")]
    found = [*map(Target, columns), *(Target(column, axis) for column in points for axis in _AXES)]
    return {str(target): target for target in found}


def loosely(name: str) -> str:
    """A heading without case, accents, spaces and signs."""
    return re.sub(r"[\W_]+", "", names.fold(name)) or name


def is_expected(table: Table, given: Sequence[str], heading: str) -> bool:
    known = (*(column.name for column in table.columns), *given, *_SHAPE_HEADINGS, *_AXES["x"], *_AXES["y"])
    return loosely(heading) in map(loosely, known)


def mapped(table: Table, fields: Sequence[SheetField], given: Mapping[str, str | None], shared: Shared) -> Mapped:
    """`given` is what the user has chosen, by field. The other fields go by their names."""
    choices, by_name = targets(table), {field.name: field for field in fields}
    said = {names.pick(name, by_name, tr("field")).name: column for name, column in given.items()}
    pairs = [(by_name[name], names.pick(column, choices, tr("column"))) for name, column in said.items() if column]
    for way in (_by_name, partial(_by_cut_name, shared), _as_shapes, _as_coordinates):
        free = [f for f in fields if f.name not in said and (way is _as_coordinates or f not in dict(pairs))]
        pairs += way(free, [t for t in choices.values() if t.column not in [taken.column for _, taken in pairs]], table)
    found = Mapped(fields, pairs)
    _require_clear(found)
    return found


_Pairs = list[tuple[SheetField, Target]]


def _by_name(fields: list[SheetField], free: list[Target], table: Table) -> _Pairs:
    """The closest spelling wins. Two that are equally close both come back, to be refused."""
    pairs: _Pairs = []
    for loosen in (str, names.fold, loosely):
        left = [target for target in free if not target.axis and target not in [taken for _, taken in pairs]]
        pairs += [
            (field, target)
            for field in fields
            for target in left
            if field not in dict(pairs) and loosen(field.name) == loosen(target.column.name) and _suits(field, target)
        ]
    return pairs


def _by_cut_name(shared: Shared, fields: list[SheetField], free: list[Target], table: Table) -> _Pairs:
    """A shapefile cuts names to ten bytes. Where two become one, it numbers the later ones; so the values tell."""
    pairs: _Pairs = []
    plain = [target for target in free if not target.column.space and len(target.column.name.encode()) >= _CUT_BYTES]
    cut = [field for field in fields if len(field.name) <= _CUT_BYTES <= len(field.name.encode()) + 1]
    for field in cut:
        alike = [target for target in plain if names.fold(field.name) in _cuts(target.column.name)]
        later = [
            f for f in cut if f is not field and (n := _NUMBERED.fullmatch(f.name)) and field.name.startswith(n[1])
        ]
        if 1 < len(alike) == len(later) + 1 <= _MOST_ALIKE:
            pairs += _likeliest([field, *later], alike, shared)
        else:
            pairs += [(field, one) for one in alike]
    for field in (field for field in cut if field not in dict(pairs)):
        # The first of them had a name that needed no cutting.
        stem = (found := _NUMBERED.fullmatch(field.name)) and names.fold(found[1])
        left = (target for target in plain if target not in [taken for _, taken in pairs])
        pairs += [(field, target) for target in left if stem and names.fold(target.column.name).startswith(stem)]
    return pairs


def _likeliest(fields: list[SheetField], alike: list[Target], shared: Shared) -> _Pairs:
    merits = {(field, target): shared(field, target.column) for field in fields for target in alike}
    orders = (list(zip(fields, order)) for order in itertools.permutations(alike))
    return max(orders, key=lambda order: sum(merits[pair] for pair in order))


def _as_shapes(fields: list[SheetField], free: list[Target], table: Table) -> _Pairs:
    shapes = [field for field in fields if field.holds is Holds.SHAPES]
    shapes = shapes or [field for field in fields if loosely(field.name) in _SHAPE_HEADINGS]
    return list(zip(shapes, (target for target in map(Target, table.geometries[:1]) if target in free)))


def _as_coordinates(fields: list[SheetField], free: list[Target], table: Table) -> _Pairs:
    if any(field.holds is Holds.SHAPES for field in fields):
        return []
    by_heading = {loosely(field.name): field for field in fields}
    found = [
        (next((by_heading[heading] for heading in _AXES[target.axis] if heading in by_heading), None), target)
        for target in free
        if target.axis and target.column == table.geometries[0]
    ]
    pairs = [(field, target) for field, target in found if field]
    return pairs if {"x", "y"} <= {target.axis for _, target in pairs} else []


def _cuts(name: str) -> set[str]:
    """An accent takes one byte or two, by the encoding."""
    return {names.fold(name[:_CUT_BYTES]), names.fold(name.encode()[:_CUT_BYTES].decode(errors="ignore"))}


def _suits(field: SheetField, target: Target) -> bool:
    return field.holds is not Holds.SHAPES or bool(target.column.space and not target.axis)


def _require_clear(found: Mapped) -> None:
    for problem in _problems(found):
        error = DeliveryError(problem)
        error.mapping = found.shown
        raise error


def _problems(found: Mapped) -> Iterator[str]:
    for field, target in found.pairs:
        rivals = [other.name for other, its in found.pairs if its == target]
        columns = [its for other, its in found.pairs if other == field and not its.axis]
        axes = {its.axis for _, its in found.pairs if its.column == target.column}
        if len(rivals) > 1:
            yield tr("{fields} could each be {column}. Map only one to it.", fields=listing(rivals), column=target)
        if len(columns) > 1:
            yield tr("{field} could be {columns}. Map it to one of them.", field=field.name, columns=listing(columns))
        if not _suits(field, target):
            yield tr("{field} holds shapes, and {column} cannot.", field=field.name, column=target)
        if axes not in ({""}, {"x", "y"}, {"x", "y", "z"}):
            yield tr("{column} needs either a field with shapes, or both X and Y.", column=target.column.name)
