"""Combining two edits of one geometry that changed different vertices or parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import TypeVar

from .geometry import Geometry, Shape

T = TypeVar("T")


class _OverlapError(Exception):
    """Both sides changed the same place."""


def combine(base: Geometry, mine: Geometry, theirs: Geometry) -> Geometry | None:
    """The geometry with both edits, or None where they overlap. It may be invalid."""
    if len({(geometry.srid, geometry.dimensions) for geometry in (base, mine, theirs)}) > 1:
        return None
    try:
        return Geometry.of(_shapes(base.shape, mine.shape, theirs.shape), base.dimensions, base.srid)
    except _OverlapError:
        return None


def _shapes(base: Shape, mine: Shape, theirs: Shape) -> Shape:
    if not base.type == mine.type == theirs.type:
        raise _OverlapError
    if base.parts:
        return replace(base, parts=_sequences(base.parts, mine.parts, theirs.parts, _shapes))
    sides = [shape.vertices for shape in (base, mine, theirs)]
    # A ring's first vertex is also its last, and moving it is one edit.
    closed = all(len(vertices) > 1 and vertices[0] == vertices[-1] for vertices in sides)
    old, one, other = (vertices[:-1] if closed else vertices for vertices in sides)
    merged = _sequences(old, one, other, _refuse)
    return replace(base, vertices=merged + merged[:1] if closed else merged)


def _refuse(*_versions: T) -> T:
    raise _OverlapError


def _sequences(
    base: Sequence[T], mine: Sequence[T], theirs: Sequence[T], both: Callable[[T, T, T], T]
) -> tuple[T, ...]:
    """Apply both sides' edits to `base`. `both` merges one item that each side replaced by one."""
    edits = _edits(base, mine)
    for span, items in _edits(base, theirs).items():
        ours = edits.setdefault(span, items)
        if ours != items:
            if not span[1] - span[0] == len(ours) == len(items) == 1:
                raise _OverlapError
            edits[span] = (both(base[span[0]], ours[0], items[0]),)
    merged: list[T] = []
    at = 0
    for (start, end), items in sorted(edits.items(), key=lambda edit: edit[0]):
        if start < at:
            raise _OverlapError
        merged += [*base[at:start], *items]
        at = end
    return (*merged, *base[at:])


def _edits(base: Sequence[T], side: Sequence[T]) -> dict[tuple[int, int], tuple[T, ...]]:
    """What replaces each changed span of `base`. A run of moved items counts as one edit an item."""
    edits: dict[tuple[int, int], tuple[T, ...]] = {}
    for verb, start, end, first, last in SequenceMatcher(None, base, side, autojunk=False).get_opcodes():
        if verb == "replace" and end - start == last - first:
            edits.update({(start + n, start + n + 1): (side[first + n],) for n in range(end - start)})
        elif verb != "equal":
            edits[start, end] = tuple(side[first:last])
    return edits
