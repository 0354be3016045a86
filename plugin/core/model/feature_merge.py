"""The three-way merge of one feature, used by update, merge and revert alike."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

V = TypeVar("V")


@dataclass(frozen=True)
class Merged(Generic[V]):
    """`values` is the result, None for a deleted feature. It holds mine wherever `conflicts` names a field."""

    values: Mapping[str, V] | None
    conflicts: tuple[str, ...] = ()


def three_way(base: Mapping[str, V] | None, mine: Mapping[str, V] | None, theirs: Mapping[str, V] | None) -> Merged[V]:
    """Combine two states of a feature that both began as `base`. None means that the feature is absent.

    A field missing from `base` has no agreed origin, so it conflicts unless both sides are equal.
    """
    if theirs in (base, mine):
        return Merged(mine)
    if mine == base:
        return Merged(theirs)
    origin = base or {}

    def edited(side: Mapping[str, V]) -> list[str]:
        return [name for name in side if name not in origin or side[name] != origin[name]]

    if mine is None or theirs is None:
        return Merged(mine, tuple(edited(mine or theirs or {})))
    my_edits = edited(mine)
    conflicts = tuple(name for name in edited(theirs) if name in my_edits and mine[name] != theirs[name])
    return Merged({**theirs, **{name: mine[name] for name in my_edits}}, conflicts)
