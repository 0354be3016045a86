"""Whether two shapes are the same one, whatever a file format has done to it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from . import arcs
from .geometry import SOLIDS, STAND_INS, Geometry, Shape, Vertex, within

T = TypeVar("T")

_SIMPLE = ("POINT", "LINESTRING", "POLYGON")
# Programs cut an arc into segments that turn by less than this.
_STEP = math.radians(7)


@dataclass(frozen=True)
class Likeness:
    """`tolerances` has one for each number of a vertex."""

    tolerances: tuple[float, ...]

    def same(self, one: Shape, other: Shape) -> bool:
        """Without arcs. A line's direction counts, but not that of a ring, its start, or the parts' order."""
        return _paired(list(members(one)), list(members(other)), self._same_member)

    def traces(self, segments: Shape, curve: Shape) -> bool:
        """Whether `segments` are those of `curve`, however finely they were cut."""
        bends, corners = list(arcs.of_shape(curve)), _without_arcs(curve)
        kept, met, near = list(corners.all_vertices()), set[arcs.Arc](), self.tolerances[0]

        def is_corner(vertex: Vertex) -> bool:
            on = {arc for arc in bends if arc.passes(complex(*vertex[:2]), near)}
            if not on or any(self._close(vertex, corner) for corner in kept):
                return True
            met.update(on)
            return False

        return self.same(_only(segments, is_corner), corners) and all(a in met or a.sweep < _STEP for a in bends)

    def same_curve(self, one: Shape, other: Shape) -> bool:
        """Whether these can be the segments into which two programs have cut one curve."""
        (corners, bulge), (other_corners, other_bulge) = _corners(one), _corners(other)
        most = bulge + other_bulge + self.tolerances[0]
        return _paired(corners, other_corners, self._close) and max(_gap(one, other), _gap(other, one)) <= most

    def _close(self, one: Vertex, other: Vertex) -> bool:
        return all(
            abs(a - b) <= most or (math.isnan(a) and math.isnan(b)) for a, b, most in zip(one, other, self.tolerances)
        )

    def _same_chain(self, one: Sequence[Vertex], other: Sequence[Vertex]) -> bool:
        return len(one) == len(other) and (one == other or all(map(self._close, one, other)))

    def _same_ring(self, one: Shape, other: Shape) -> bool:
        ring = one.vertices[:-1]
        return any(
            self._same_chain(ring, way[start:] + way[:start])
            for way in (other.vertices[:-1], other.vertices[:0:-1])
            for start in range(len(way))
            if len(way) == len(ring) and self._close(ring[0], way[start])
        )

    def _same_member(self, one: Shape, other: Shape) -> bool:
        if one.type != "POLYGON" or other.type != "POLYGON":
            return one.type == other.type and self._same_chain(one.vertices, other.vertices)
        holes = list(one.parts[1:]), list(other.parts[1:])
        return self._same_ring(one.parts[0], other.parts[0]) and _paired(*holes, self._same_ring)


def same_outline(one: Geometry, other: Geometry) -> bool:
    """Whether they differ at most in the order of their parts, and in where and which way their rings run."""
    forms = [(geometry.srid, geometry.dimensions, geometry.shape.type) for geometry in (one, other)]
    if any(part.type in (*SOLIDS, "GEOMETRYCOLLECTION") for g in (one, other) for part in within(g.shape)):
        return one == other
    return forms[0] == forms[1] and Likeness((0,) * 5).same(_arcs_marked(one.shape), _arcs_marked(other.shape))


def members(shape: Shape) -> Iterator[Shape]:
    """Its points, lines and polygons."""
    if shape.type in _SIMPLE:
        yield from [shape] if shape.vertices or shape.parts else []
    else:
        for part in shape.parts:
            yield from members(part)


def _paired(ones: list[T], others: list[T], same: Callable[[T, T], bool]) -> bool:
    left = list(others)
    for one in ones if len(ones) == len(others) else ():
        at = next((n for n, other in enumerate(left) if same(one, other)), None)
        if at is None:
            return False
        del left[at]
    return len(ones) == len(others)


def _without_arcs(curve: Shape) -> Shape:
    """With a chord for each arc."""
    parts = tuple(map(_without_arcs, curve.parts))
    if curve.type == "COMPOUNDCURVE":
        return Shape("LINESTRING", tuple(v for n, part in enumerate(parts) for v in part.vertices[bool(n) :]))
    if curve.type == "CIRCULARSTRING":
        return Shape("LINESTRING", curve.vertices[::2])
    return Shape("POLYGON" if curve.type == "CURVEPOLYGON" else curve.type, curve.vertices, parts)


def _arcs_marked(shape: Shape) -> Shape:
    """As a simple shape, in which each vertex has a further number: whether it is the middle of an arc."""
    parts, bent = tuple(map(_arcs_marked, shape.parts)), shape.type == "CIRCULARSTRING"
    if shape.type == "COMPOUNDCURVE":
        return _without_arcs(Shape(shape.type, parts=parts))
    vertices = tuple((*vertex, bent * n % 2) for n, vertex in enumerate(shape.vertices))
    return Shape(STAND_INS.get(shape.type, shape.type), vertices, parts)


def _only(shape: Shape, wanted: Callable[[Vertex], bool]) -> Shape:
    return Shape(shape.type, tuple(filter(wanted, shape.vertices)), tuple(_only(part, wanted) for part in shape.parts))


def _chains(shape: Shape) -> Iterator[tuple[Vertex, ...]]:
    return (chain.vertices for member in members(shape) for chain in member.parts or [member])


def _corners(shape: Shape) -> tuple[list[Vertex], float]:
    """The vertices that cannot lie within an arc, and how far an arc can stray from the segments between the others."""
    corners, bulge = [], 0.0
    for chain in _chains(shape):
        closed = len(chain) > 1 and chain[0] == chain[-1]
        corners += [] if closed else [chain[0], chain[-1]]
        walk = (chain[-2], *chain) if closed else chain
        for before, here, after in zip(walk, walk[1:], walk[2:]):
            a, b = (complex(q[0] - p[0], q[1] - p[1]) for p, q in ((before, here), (here, after)))
            turn = abs(cmath.phase(b * a.conjugate()))
            if turn > _STEP:
                corners.append(here)
            else:
                bulge = max(bulge, min(abs(a), abs(b)) * turn / 8)
    return corners, bulge


def _gap(one: Shape, other: Shape) -> float:
    """How far a vertex of one lies from the other, at most."""
    chains = [np.array([complex(*vertex[:2]) for vertex in (*chain, chain[-1])]) for chain in _chains(other)]
    starts, steps = np.concatenate([c[:-1] for c in chains]), np.concatenate([np.diff(c) for c in chains])
    lengths = np.maximum(abs(steps) ** 2, 1e-300)

    def distance(vertex: Vertex) -> float:
        offsets = complex(*vertex[:2]) - starts
        return float(abs(offsets - steps * np.clip((offsets * steps.conjugate()).real / lengths, 0, 1)).min())

    return max(map(distance, one.all_vertices()))
