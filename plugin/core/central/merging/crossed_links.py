"""Links that one side of a merge made to a feature, while the other side took that feature's key from it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...model.key_changes import KeyChanges, holders, keys_of, takeover_note
from ...model.layout import Link, Table
from ...model.values import key_of, part
from ..catalog import timeline
from .three_way import Texts, ThreeWay


class _Sides(NamedTuple):
    """The features of a table in which the two sides differ. One that a side lacks is None or missing there."""

    mine: Mapping[int, Texts | None]
    theirs: Mapping[int, Texts | None]
    merged: Mapping[int, Texts | None]


@dataclass(frozen=True)
class _Crossed:
    link: Link
    key: str
    can_follow: bool


class CrossedLinks:
    def __init__(self, merge: ThreeWay) -> None:
        self._merge, self._layout = merge, merge.catalog.layout
        self._read: dict[int, _Sides] = {}

    @property
    def can_follow(self) -> bool:
        """Whether a link of the other side reaches its feature again once it is given the feature's new key."""
        return any(crossed.can_follow for crossed in self._found)

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings of the other links, where they stay valid and so break no rule."""
        keys: dict[Link, list[str]] = {}
        for crossed in (crossed for crossed in self._found if not (crossed.can_follow or crossed.link.inherits)):
            keys.setdefault(crossed.link, []).append(crossed.key)
        return tuple(takeover_note(*self._layout.ends(link), these) for link, these in keys.items())

    @cached_property
    def _found(self) -> list[_Crossed]:
        links = (link for link in self._layout.links if all(end.versioned for end in self._layout.ends(link)))
        return [crossed for link in links if self._at_stake(link) for crossed in self._crossed(link)]

    def _at_stake(self, link: Link) -> bool:
        """Whether the merge brings a new link, or passes a key on. Most do neither, and need read no more."""
        columns, keys = self._layout.paired_names(link)
        linking, linked = (self._merge.outcomes.get(table, ()) for table in (link.table, link.target))
        before, after = {o.feature: o.before for o in linked}, {o.feature: o.merged.values for o in linked}
        return bool(KeyChanges(keys_of(before, keys), keys_of(after, keys)).taken_over) or any(
            part(o.merged.values, columns) not in ((), part(o.before, columns)) for o in linking
        )

    def _crossed(self, link: Link) -> Iterator[_Crossed]:
        (table, target), (columns, keys) = self._layout.ends(link), self._layout.paired_names(link)
        my_keys, their_keys, merged_keys = (keys_of(side, keys) for side in self._differing(target))
        since_mine, since_theirs = KeyChanges(my_keys, merged_keys), KeyChanges(their_keys, merged_keys)
        if not (since_theirs.moved or since_theirs.taken_over or since_mine.taken_over):
            return
        sides, my_holders, their_holders = self._differing(table), holders(my_keys), holders(their_keys)
        for feature, values in sorted(sides.merged.items()):
            mine, theirs, merged = (part(side.get(feature), columns) for side in sides)
            changes, meant = (since_mine, my_holders) if merged == mine else (since_theirs, their_holders)
            if values and mine != theirs and merged in meant:
                can_follow = changes is since_theirs and meant[merged] in changes.moved
                if can_follow or meant[merged] in changes.taken_over:
                    yield _Crossed(link, key_of(table, values, feature), can_follow)

    def _differing(self, table: Table) -> _Sides:
        if table.id not in self._read:
            merge, catalog = self._merge, self._merge.catalog
            stretches = timeline.between(catalog, merge.mine, merge.theirs)
            features = sorted(catalog.session.values(timeline.features_touched(catalog, table, stretches)))
            mine, theirs = (
                {feature: state.values for feature, state in merge.states(table, features, revision).items()}
                for revision in (merge.mine, merge.theirs)
            )
            merged = {**mine, **{o.feature: o.merged.values for o in merge.outcomes.get(table.id, ())}}
            self._read[table.id] = _Sides(mine, theirs, {feature: merged.get(feature) for feature in features})
        return self._read[table.id]
