"""Heights for a shape that was cut on the map. GEOS would mix in those of whatever it was cut with."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from .geometry import Shape, Vertex, within


def draped(flat: Shape, model: Shape) -> Shape | None:
    """Each vertex at the height that `model` has at its nearest point. None if that has two heights in one place."""
    own = {vertex[:2]: vertex[2] for vertex in model.all_vertices()}
    if any(own[vertex[:2]] != vertex[2] for vertex in model.all_vertices()):
        return None

    def height(vertex: Vertex) -> float:
        return own[vertex[:2]] if vertex[:2] in own else min(_nearest(vertex, model))[1]

    def lifted(part: Shape) -> Shape:
        vertices = tuple((*vertex[:2], height(vertex)) for vertex in part.vertices)
        return replace(part, vertices=vertices, parts=tuple(map(lifted, part.parts)))

    return lifted(flat)


def _nearest(vertex: Vertex, model: Shape) -> Iterator[tuple[float, float]]:
    """The distance and the height of each segment's nearest point."""
    for chain in (part.vertices for part in within(model)):
        for start, end in zip(chain, chain[1:] or chain):
            way, offset = (complex(*to[:2]) - complex(*start[:2]) for to in (end, vertex))
            share = min(1.0, max(0.0, (offset / way).real)) if way else 0.0
            yield abs(offset - share * way), start[2] + share * (end[2] - start[2])
