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
from .outcomes import Texts
from .three_way import ThreeWay


class _Sides(NamedTuple):
    """The features of a table whose keys or links differ between the two sides. One that a side lacks is None there."""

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

    def violations(self, staged: list[Violation]) -> list[Violation]:
        """For a preview: add the links that are valid and yet conflicts, and leave out those that will follow."""
        by_id = self._layout.by_id
        following = {(by_id[c.link.table].name, c.feature, c.link.name) for c in self.found if c.can_follow}
        found = [one for one in staged if (one.table, one.feature, one.rule) not in following]
        for crossed in (crossed for crossed in self.found if not crossed.can_follow):
            table, target = self._layout.ends(crossed.link)
            problem = tr("The key that it links to has passed to another feature of {target}.", target=target.name)
            found.append(Violation(table.name, crossed.feature, crossed.key, problem, crossed.link.name))
        return found

    @property
    def notes(self) -> list[str]:
        """For a preview: the links that will change, though neither side has them so."""
        return [
            tr(
                "{table} {key} links to a feature of {target} that has a new key, and will follow it.",
                table=self._layout.by_id[crossed.link.table].name,
                key=crossed.key,
                target=self._layout.by_id[crossed.link.target].name,
            )
            for crossed in self.found
            if crossed.can_follow and not crossed.link.inherits
        ]

    @cached_property
    def found(self) -> list[Crossed]:
        links = [link for link in self._layout.links if all(end.versioned for end in self._layout.ends(link))]
        differing = [crossed for link in links if self._at_stake(link) for crossed in self._crossed(link)]
        return differing + [crossed for link in links if not link.inherits for crossed in self._coinciding(link)]

    def _at_stake(self, link: Link) -> bool:
        """Whether the merge may bring a new link, or pass a key on. Most do neither, and need read no more."""
        columns, keys = map(set, self._layout.paired_names(link))
        linking, linked = (self._merge.outcomes.get(table) for table in (link.table, link.target))
        return bool((linking and columns & linking.given) or (linked and keys & linked.given and keys & linked.taken))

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

    def _coinciding(self, link: Link) -> Iterator[Crossed]:
        """One side has linked a row to a key. The other has passed that key to the row's target, so they look alike."""
        merge, (table, target) = self._merge, self._layout.ends(link)
        if not (features := merge.relinked_alike.get(table.id)):
            return
        columns, keys = self._layout.paired_names(link)
        *sides, merged = (keys_of(side, keys) for side in self._differing(target))
        mine, theirs = map(holders, sides)
        passed = {key for key in mine.keys() & theirs.keys() if mine[key] != theirs[key]}
        for batch in merge.in_batches(features if passed else (), tr("Comparing {table}", table=table.name)):
            states = [merge.states(table, batch, revision) for revision in (merge.bases[-1], merge.mine, merge.theirs)]
            for feature in (feature for feature in batch if all(feature in side for side in states)):
                before, key, their_key = (part(side[feature].values, columns) for side in states)
                if before != key == their_key and key in passed:
                    for meant in [holder for holder in (mine[key], theirs[key]) if merged.get(holder) != key][:1]:
                        shown = key_of(table, states[1][feature].values, feature)
                        yield Crossed(link, feature, shown, meant, meant in merged)

    def _differing(self, table: Table) -> _Sides:
        if table.id not in self._read:
            merge, fields = self._merge, self._linking_fields(table)

            def cut(values: Texts | None) -> Texts | None:
                return values and {field: values[field] for field in fields if field in values}

            mine, theirs = {}, {}
            for batch in merge.touched(table, timeline.between(merge.catalog, merge.mine, merge.theirs)):
                sides = [
                    {feature: cut(state.values) for feature, state in merge.states(table, batch, revision).items()}
                    for revision in (merge.mine, merge.theirs)
                ]
                for feature in (feature for feature in batch if sides[0].get(feature) != sides[1].get(feature)):
                    mine[feature], theirs[feature] = (side.get(feature) for side in sides)
            changed = {o.feature: cut(o.values) for o in merge.outcomes.get(table.id, ()) if o.feature in mine}
            self._read[table.id] = _Sides(mine, theirs, {**mine, **changed})
        return self._read[table.id]

    def _linking_fields(self, table: Table) -> set[str]:
        """Its key, and its ends of all links."""
        fields = {column.name for column in table.key}
        for link in self._layout.links:
            for end, names in zip((link.table, link.target), self._layout.paired_names(link)):
                fields.update(names if end == table.id else ())
        return fields
