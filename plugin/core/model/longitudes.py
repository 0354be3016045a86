"""Shapes in longitude and latitude that cross 180°."""

from __future__ import annotations

from dataclasses import replace

from .geometry import Shape, Vertex

TURN = 360


def unwrapped(shape: Shape) -> Shape:
    """A shape that a transformation tore at 180°, whole again: its longitudes run on past that line.

    It must be flat, with short straight edges and clockwise outer rings.
    """
    if shape.type != "POLYGON" or not shape.parts:
        return replace(shape, vertices=_continuous(shape.vertices), parts=tuple(map(unwrapped, shape.parts)))
    outer, *holes = (_continuous(ring.vertices) for ring in shape.parts)
    if turns := _turns(outer):
        # The ring goes round a pole, which lies on its right.
        pole = -90.0 if turns > 0 else 90.0
        outer = (*outer, (outer[-1][0], pole), (outer[0][0], pole), outer[0])
    west = min(x for x, _ in outer)
    # A hole round the pole has no such outline, and is filled.
    rings = [outer, *(_moved(hole, -((hole[0][0] - west) // TURN)) for hole in holes if not _turns(hole))]
    return replace(shape, parts=tuple(Shape("LINESTRING", ring) for ring in rings))


def _continuous(vertices: tuple[Vertex, ...]) -> tuple[Vertex, ...]:
    chain = list(vertices[:1])
    for x, y in vertices[1:]:
        chain.append((x + TURN * round((chain[-1][0] - x) / TURN), y))
    return tuple(chain)


def _turns(ring: tuple[Vertex, ...]) -> int:
    """How often it circles the Earth, eastwards."""
    return round((ring[-1][0] - ring[0][0]) / TURN)


def _moved(vertices: tuple[Vertex, ...], turns: float) -> tuple[Vertex, ...]:
    return tuple((x + TURN * turns, y) for x, y in vertices)
