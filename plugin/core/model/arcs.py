"""How far circular arcs reach, which is beyond the three points that define each."""

from __future__ import annotations

import math
from collections.abc import Iterator

from .geometry import Shape, Vertex


def bounds(shape: Shape) -> tuple[float, float, float, float]:
    """West, east, south and north of a shape that is not empty."""
    xs, ys = zip(*((x, y) for x, y, *_ in _outermost(shape) if not math.isnan(x)))
    return min(xs), max(xs), min(ys), max(ys)


def _outermost(shape: Shape) -> Iterator[Vertex]:
    yield from (points := shape.vertices)
    for arc in zip(points[::2], points[1::2], points[2::2]) if shape.type == "CIRCULARSTRING" else ():
        yield from _compass_points(*(complex(x, y) for x, y, *_ in arc))
    for part in shape.parts:
        yield from _outermost(part)


def _compass_points(start: complex, middle: complex, end: complex) -> Iterator[Vertex]:
    """Those of its circle's east, north, west and south points that lie on an arc."""
    to_middle, chord = middle - start, end - start
    side = _cross(chord, to_middle)
    if chord and not side:
        return
    # A closed arc is the whole circle, with the middle point opposite.
    offset = (abs(to_middle) ** 2 * chord - abs(chord) ** 2 * to_middle) * 1j / (2 * side) if chord else to_middle / 2
    for direction in (1, 1j, -1, -1j):
        to_point = offset + abs(offset) * direction
        if _cross(chord, to_point) * side >= 0:
            yield (start + to_point).real, (start + to_point).imag


def _cross(one: complex, other: complex) -> float:
    return (one.conjugate() * other).imag
