"""A file's shapes as values of a geometry column, and whether one differs from the column's own."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable
from dataclasses import replace

from ..formats import projections
from ..formats.projections import System
from ..model.errors import InvalidInputError
from ..model.geometry import STAND_INS, Geometry, Shape, Vertex, within, without_solids
from ..model.layout import Space
from ..model.shape_likeness import Likeness, members
from ..model.text import tr
from ..model.values import Value

# In metres, along each axis: what rounding to millimetres moves a vertex by, and what a change of datum and back does.
ROUNDING, REPROJECTION = 0.0006, 0.003

_COLLECTIONS = ("MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "MULTICURVE", "MULTISURFACE", "GEOMETRYCOLLECTION")
_UNREADABLE = (struct.error, KeyError, ValueError, RecursionError)


class Shapes:
    """Reads shapes that are in `source`, where their coordinates were rounded by `rounding` metres, into `target`."""

    def __init__(self, space: Space, source: System | None, target: System | None, rounding: float = 0) -> None:
        self._space, self.notes = space, set[str]()
        self._moved = source.to(target) if source and target and not source.equals(target) else None
        self.converts = self._moved is not None
        self._metres = (REPROJECTION if self.converts else ROUNDING) + rounding
        # Without a coordinate system, the unit may be a degree.
        self.tolerance = self._metres / (target.metres if target else projections.METRES_PER_DEGREE)

    def read(self, given: Geometry | None) -> Geometry | None:
        """In the column's system and type, with any curve that the column can hold, and its own dimensions."""
        shape = _filled(given.shape) if given else None
        if given is None or shape is None:
            return None
        _require_whole(shape)
        shape = self._moved(shape) if self._moved else shape
        return Geometry.of(self._fitted(Geometry.of(shape, given.dimensions, 0)), given.dimensions, self._space.srid)

    def completed(self, new: Value, was: Value) -> Value:
        """With the column's dimensions. A vertex that stays, or a moved point, keeps a height that the file lacks."""
        if not isinstance(new, Geometry):
            return new
        old = was if isinstance(was, Geometry) else None
        wanted = self._space.dimensions if self._space.declared else new.dimensions or (old.dimensions if old else "")
        if wanted == new.dimensions:
            return new
        before = list(old.shape.all_vertices()) if old else []
        reach = math.inf if len(before) == 1 == len(list(new.shape.all_vertices())) else self.tolerance

        def vertex(given: Vertex) -> Vertex:
            numbers = dict(zip(new.dimensions, given[2:]))
            if not set(wanted) <= set(numbers):
                near = (v for v in before if max(abs(v[0] - given[0]), abs(v[1] - given[1])) <= reach)
                numbers = {**dict(zip(old.dimensions if old else "", next(near, ())[2:])), **numbers}
            if not set(wanted) <= set(numbers):
                self.notes.add(tr("The file lacks heights or measures. New vertices get 0."))
            return (*given[:2], *(numbers.get(axis, 0.0) for axis in wanted))

        if not set(new.dimensions) <= set(wanted):
            self.notes.add(tr("The table cannot hold the file's heights or measures. They are left out."))
        return Geometry.of(_mapped(new.shape, vertex), wanted, new.srid)

    def same(self, old: Value, new: Value, *, curved: bool = False) -> bool:
        """`curved` tells that `old` holds the segments of a curve."""
        if not (isinstance(old, Geometry) and isinstance(new, Geometry)) or old == new:
            return old == new
        shared = "".join(axis for axis in old.dimensions if axis in new.dimensions)
        likeness = Likeness((self.tolerance, self.tolerance, *[self._metres] * len(shared)))
        before, after = _with_axes(in_segments(old), shared), _with_axes(new, shared)
        curved = curved or _has(old.shape, ("CIRCULARSTRING",))
        if _has(after, ("CIRCULARSTRING",)):
            return curved and likeness.traces(before, after)
        after = _with_axes(in_segments(new), shared)
        return likeness.same(before, after) or (curved and likeness.same_curve(before, after))

    def _fitted(self, geometry: Geometry) -> Shape:
        declared, shape = self._space.type, geometry.shape
        if declared == "GEOMETRY":
            return shape
        parts = shape.parts if shape.type in _COLLECTIONS else (shape,)
        if declared == "GEOMETRYCOLLECTION":
            return Shape(declared, parts=parts)
        wanted, simple = STAND_INS.get(declared, declared), tuple(members(in_segments(geometry).shape))
        if any(member.type != wanted.removeprefix("MULTI") for member in simple):
            raise InvalidInputError(
                tr("The shape is a {type}, and must be a {wanted}.", type=shape.type, wanted=wanted)
            )
        if len(simple) > 1 and not wanted.startswith("MULTI"):
            raise InvalidInputError(tr("The shape has {count} parts, and must have one.", count=len(simple)))
        if _has(shape, ("CIRCULARSTRING",)):
            if curve := _as_curve(parts, declared):
                return curve
            self.notes.add(tr("The table cannot hold the file's curves. They become straight segments."))
        return Shape(wanted, parts=simple) if wanted.startswith("MULTI") else simple[0]


def from_wkb(wkb: str) -> Geometry:
    """From hexadecimal."""
    geometry = Geometry(wkb)
    try:
        _ = geometry.shape
    except _UNREADABLE:
        raise InvalidInputError(tr("The shape cannot be read.")) from None
    return geometry


def in_segments(geometry: Geometry) -> Geometry:
    """As a working copy can hold it."""
    shape = geometry.shape
    if shape.type != "GEOMETRYCOLLECTION" and not _has(shape, tuple(STAND_INS)):
        return geometry
    shape = without_solids(shape)
    if _has(shape, tuple(STAND_INS)):
        shape = projections.in_segments(Geometry.of(shape, geometry.dimensions, 0))
    if shape.type == "GEOMETRYCOLLECTION":
        shape = replace(shape, parts=tuple(members(shape)))
    return Geometry.of(shape, geometry.dimensions, geometry.srid)


def _as_curve(parts: tuple[Shape, ...], declared: str) -> Shape | None:
    if declared in ("MULTICURVE", "MULTISURFACE"):
        return Shape(declared, parts=parts)
    if declared == "COMPOUNDCURVE" and parts[0].type == "CIRCULARSTRING":
        return Shape(declared, parts=parts)
    unwrapped = parts[0].parts if len(parts[0].parts) == 1 else ()
    return next((shape for shape in (parts[0], *unwrapped) if shape.type == declared), None)


def _has(shape: Shape, types: tuple[str, ...]) -> bool:
    return any(part.type in types for part in within(shape))


def _filled(shape: Shape) -> Shape | None:
    """Without its empty parts."""
    parts = tuple(filter(None, map(_filled, shape.parts)))
    empty = not parts and all(math.isnan(vertex[0]) and math.isnan(vertex[1]) for vertex in shape.vertices)
    return None if empty else Shape(shape.type, shape.vertices, parts)


def _require_whole(shape: Shape) -> None:
    """PostGIS takes an invalid shape, but none of these."""
    for part in within(shape):
        if not all(math.isfinite(vertex[0] + vertex[1]) for vertex in part.vertices):
            raise InvalidInputError(tr("The shape cannot be read."))
        rings = [ring.vertices for ring in part.parts] if part.type == "POLYGON" else []
        if any(len(ring) < 4 or ring[0][:2] != ring[-1][:2] for ring in rings):
            raise InvalidInputError(tr("A ring of the shape is not closed."))
        if part.type == "LINESTRING" and len(part.vertices) == 1:
            raise InvalidInputError(tr("A line of the shape has only one vertex."))


def _with_axes(geometry: Geometry, axes: str) -> Shape:
    places = [0, 1, *(2 + geometry.dimensions.index(axis) for axis in axes)]
    same = axes == geometry.dimensions
    return geometry.shape if same else _mapped(geometry.shape, lambda vertex: tuple(vertex[at] for at in places))


def _mapped(shape: Shape, changed: Callable[[Vertex], Vertex]) -> Shape:
    return Shape(shape.type, tuple(map(changed, shape.vertices)), tuple(_mapped(part, changed) for part in shape.parts))
