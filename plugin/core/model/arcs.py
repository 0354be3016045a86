"""Where circular arcs run, which is beyond the three points that define each."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

from .geometry import Shape


@dataclass(frozen=True)
class Arc:
    start: complex
    chord: complex
    to_centre: complex
    side: float  # its sign tells on which side of the chord the arc lies

    @property
    def sweep(self) -> float:
        """The angle that it spans."""
        inner = abs(cmath.phase((self.to_centre - self.chord) / self.to_centre))
        return inner if _cross(self.chord, self.to_centre) * self.side < 0 else math.tau - inner

    def passes(self, point: complex, tolerance: float) -> bool:
        offset = point - self.start
        return abs(abs(offset - self.to_centre) - abs(self.to_centre)) <= tolerance and self._faces(offset)

    def compass_points(self) -> Iterator[complex]:
        """Those of its circle's east, north, west and south points that lie on it."""
        offsets = (self.to_centre + abs(self.to_centre) * direction for direction in (1, 1j, -1, -1j))
        return (self.start + offset for offset in offsets if self._faces(offset))

    def _faces(self, offset: complex) -> bool:
        return _cross(self.chord, offset) * self.side >= 0


def of_shape(shape: Shape) -> Iterator[Arc]:
    """Three points in a line make none."""
    points = [complex(x, y) for x, y, *_ in shape.vertices] if shape.type == "CIRCULARSTRING" else []
    for start, middle, end in zip(points[::2], points[1::2], points[2::2]):
        to_middle, chord = middle - start, end - start
        if side := _cross(chord, to_middle):
            yield Arc(start, chord, (abs(to_middle) ** 2 * chord - abs(chord) ** 2 * to_middle) * 1j / (2 * side), side)
        elif to_middle and not chord:
            # A closed arc is the whole circle, with the middle point opposite.
            yield Arc(start, chord, to_middle / 2, side)
    for part in shape.parts:
        yield from of_shape(part)


def bounds(shape: Shape) -> tuple[float, float, float, float]:
    """West, east, south and north of a shape that is not empty."""
    outermost = [(point.real, point.imag) for arc in of_shape(shape) for point in arc.compass_points()]
    xs, ys = zip(*((x, y) for x, y, *_ in (*shape.all_vertices(), *outermost) if not math.isnan(x)))
    return min(xs), max(xs), min(ys), max(ys)


def _cross(one: complex, other: complex) -> float:
    return (one.conjugate() * other).imag
