"""The three-way merge of one feature, used by update, merge and revert alike."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from .geometry import Geometry
from .layout import Table
from .shape_likeness import same_outline
from .stamps import later_side

V = TypeVar("V")


@dataclass(frozen=True)
class Merged(Generic[V]):
    """`values` is the result, None for a deleted feature. It holds mine wherever `conflicts` names a field."""

    values: Mapping[str, V] | None
    conflicts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Leeway:
    """What is no conflict in a table: its `stamps`, by name, and a shape that is only drawn in another order."""

    table: Table
    stamps: Collection[str] = ()
    mine_is_later: bool = True  # unless a stamp tells the time

    def same(self, field: str, one: object, other: object) -> bool:
        if one is None or other is None or all(column.name != field for column in self.table.geometries):
            return one == other
        return same_outline(*(shape if isinstance(shape, Geometry) else Geometry(str(shape)) for shape in (one, other)))


def three_way(
    base: Mapping[str, V] | None, mine: Mapping[str, V] | None, theirs: Mapping[str, V] | None, leeway: Leeway
) -> Merged[V]:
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

    def matters(side: Mapping[str, V], name: str) -> bool:
        return name not in leeway.stamps and not (name in origin and leeway.same(name, origin[name], side[name]))

    if mine is None or theirs is None:
        kept = mine or theirs or {}
        lost = tuple(name for name in edited(kept) if matters(kept, name))
        return Merged(mine if lost else None, lost)
    my_edits, conflicts = edited(mine), []
    values = {**theirs, **{name: mine[name] for name in my_edits}}
    for name in (name for name in edited(theirs) if name in my_edits and mine[name] != theirs[name]):
        if not matters(mine, name) or leeway.same(name, mine[name], theirs[name]):
            values[name] = theirs[name]
        elif matters(theirs, name):
            conflicts.append(name)
    stamps = [name for name in leeway.stamps if name in values]
    values.update(later_side(leeway.table, stamps, origin, mine, theirs, mine_is_later=leeway.mine_is_later))
    return Merged(values, tuple(conflicts))
