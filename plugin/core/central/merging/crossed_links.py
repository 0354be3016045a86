"""Links that one side of a merge made to a feature, while the other side took that feature's key from it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ...model.key_changes import KeyChanges, holders, keys_of
from ...model.layout import Link, Table
from ...model.text import tr
from ...model.values import key_of, part
from ...model.violations import Violation
from ..catalog import timeline
from .three_way import Texts, ThreeWay


class _Sides(NamedTuple):
    """The features of a table in which the two sides differ. One that a side lacks is None or missing there."""

    mine: Mapping[int, Texts | None]
    theirs: Mapping[int, Texts | None]
    merged: Mapping[int, Texts | None]


@dataclass(frozen=True)
class Crossed:
    """The row `feature` links to a key that `meant` no longer has. It can follow, unless that one is deleted."""

    link: Link
    feature: int
    key: str
    meant: int
    can_follow: bool


class CrossedLinks:
    def __init__(self, merge: ThreeWay) -> None:
        self._merge, self._layout = merge, merge.catalog.layout
        self._read: dict[int, _Sides] = {}

    @property
    def violations(self) -> list[Violation]:
        """For a preview: the links that will be conflicts, though they stay valid and so break no rule."""
        found = []
        for crossed in (crossed for crossed in self.found if not crossed.can_follow):
            table, target = self._layout.ends(crossed.link)
            problem = tr("The key that it links to has passed to another feature of {target}.", target=target.name)
            found.append(Violation(table.name, crossed.feature, crossed.key, problem, crossed.link.name))
        return found

    @cached_property
    def found(self) -> list[Crossed]:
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

    def _crossed(self, link: Link) -> Iterator[Crossed]:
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
                moved, passed_on = meant[merged] in changes.moved, meant[merged] in changes.taken_over
                if (moved and changes is since_theirs) or (passed_on and not link.inherits):
                    yield Crossed(link, feature, key_of(table, values, feature), meant[merged], moved)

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
