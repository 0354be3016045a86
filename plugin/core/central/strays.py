"""Links that one side of a merge made to a key, while the other side took that key from its feature."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ..model.changes import takeover_note
from ..model.layout import Link, Table
from ..model.values import Value, key_of, part
from . import timeline
from .merging import Texts, ThreeWay


@dataclass(frozen=True)
class _Sides:
    """A feature in which the two sides differ. None stands for its absence."""

    feature: int
    mine: Texts | None
    theirs: Texts | None
    merged: Texts | None


@dataclass(frozen=True)
class _Stray:
    link: Link
    key: str
    can_follow: bool


class Strays:
    def __init__(self, merge: ThreeWay) -> None:
        self._merge, self._layout = merge, merge.catalog.layout
        self._read: dict[int, list[_Sides]] = {}

    @property
    def can_follow(self) -> bool:
        """Whether a link of the other side reaches its feature again once it is given the feature's new key."""
        return any(stray.can_follow for stray in self._found)

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings of the other links, where they stay valid and so break no rule."""
        keys: dict[Link, list[str]] = {}
        for stray in (stray for stray in self._found if not (stray.can_follow or stray.link.inherits)):
            keys.setdefault(stray.link, []).append(stray.key)
        return tuple(takeover_note(*self._layout.ends(link), these) for link, these in keys.items())

    @cached_property
    def _found(self) -> list[_Stray]:
        links = (link for link in self._layout.links if all(end.versioned for end in self._layout.ends(link)))
        return [stray for link in links if self._at_stake(link) for stray in self._strays(link)]

    def _at_stake(self, link: Link) -> bool:
        """Whether the merge brings a new link, or passes a key on. Most do neither, and need read no more."""
        columns, keys = self._layout.paired_names(link)
        linking, linked = (self._merge.outcomes.get(table, ()) for table in (link.table, link.target))
        moves = [(part(o.before, keys), part(o.merged.values, keys)) for o in linked]
        return bool({old for old, new in moves if old and old != new} & {new for _, new in moves}) or any(
            part(o.merged.values, columns) not in ((), part(o.before, columns)) for o in linking
        )

    def _strays(self, link: Link) -> Iterator[_Stray]:
        (table, target), (columns, keys) = self._layout.ends(link), self._layout.paired_names(link)
        my_moves, their_moves = dict[object, tuple[Value, ...]](), dict[object, tuple[Value, ...]]()
        for sides in self._differing(target):
            for moves, values in ((my_moves, sides.mine), (their_moves, sides.theirs)):
                old, new = part(values, keys), part(sides.merged, keys)
                if old and old != new and None not in old:
                    moves[old] = new
        taken = {part(sides.merged, keys) for sides in self._differing(target)}
        for sides in self._differing(table) if my_moves or their_moves else ():
            mine, theirs, merged = (part(values, columns) for values in (sides.mine, sides.theirs, sides.merged))
            moves = my_moves if merged == mine else their_moves
            if sides.merged and mine != theirs and merged in moves:
                can_follow = moves is their_moves and bool(moves[merged])
                if can_follow or merged in taken:
                    yield _Stray(link, key_of(table, sides.merged, sides.feature), can_follow)

    def _differing(self, table: Table) -> list[_Sides]:
        if table.id not in self._read:
            merge, catalog = self._merge, self._merge.catalog
            stretches = timeline.between(catalog, merge.mine, merge.theirs)
            features = sorted(catalog.session.values(timeline.features_touched(catalog, table, stretches)))
            mine, theirs = (
                {feature: state.values for feature, state in merge.states(table, features, revision).items()}
                for revision in (merge.mine, merge.theirs)
            )
            merged = {**mine, **{o.feature: o.merged.values for o in merge.outcomes.get(table.id, ())}}
            self._read[table.id] = [_Sides(f, mine.get(f), theirs.get(f), merged.get(f)) for f in features]
        return self._read[table.id]
