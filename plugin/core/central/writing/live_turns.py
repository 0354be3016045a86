"""Which edits of live tables must wait for which, so that no cascade takes a row where it was not meant to go.

A link waits until its target has its key, and a deletion until the rows that survive it have left.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from ...model.changes import Edit, FeatureId, Relink
from ...model.layout import Layout, Reaction, Table

# An edit's `n`, `w` and `p`, as `capture/applying.py` explains them.
Turn = dict[str, object]


class Turns:
    def __init__(self, layout: Layout, relinks: Mapping[FeatureId, Relink]) -> None:
        self._layout, self._relinks, numbers = layout, relinks, itertools.count(1)
        targets = {target for relink in relinks.values() for target in relink.targets}
        # The events that others wait for: a feature has its key, or has left what is deleted.
        self._keyed = dict(zip(sorted(targets), numbers))
        self._left = dict(zip((feature for feature, relink in relinks.items() if relink.escapes), numbers))
        self._survivors: dict[FeatureId, list[int]] = defaultdict(list)
        for feature, number in self._left.items():
            for deleted in relinks[feature].escapes:
                self._survivors[deleted].append(number)

    @property
    def tables(self) -> set[int]:
        """Those that get edits here, also if they had none."""
        return {table for (table, _), relink in self._relinks.items() if relink.kept}

    def of(self, table: Table, edits: Iterable[Edit]) -> Iterator[tuple[Edit, Turn]]:
        """The edits, with the links that must be set back after a cascade."""
        ways_in = self._layout.links_to(table)
        links = {column for link in self._layout.links_from(table) for column in link.columns}
        keys = {column for link in ways_in for column in link.target_columns}
        followed = all(link.when_rekeyed.refuses or link.when_rekeyed is Reaction.CASCADE for link in ways_in)
        unsent = {f: one.kept for (table_id, f), one in self._relinks.items() if table_id == table.id and one.kept}
        for edit in edits:
            unsent.pop(edit.feature, None)
            if edit.values is not None:
                yield from self._parts((table.id, edit.feature), edit, keys, links)
            elif survivors := self._survivors.get((table.id, edit.feature)):
                yield edit, {"w": survivors, "p": dict.fromkeys(keys - links if followed else ())}
            else:
                yield edit, {}
        for feature, kept in unsent.items():
            yield from self._parts((table.id, feature), Edit(feature, None, kept), keys, links)

    def _parts(self, feature: FeatureId, edit: Edit, keys: set[int], links: set[int]) -> Iterator[tuple[Edit, Turn]]:
        """A new key does not wait with the feature's links, or two that link to each other would wait for ever."""
        keyed, left = ([events[feature]] if feature in events else [] for events in (self._keyed, self._left))
        if not (relink := self._relinks.get(feature)):
            yield edit, {"n": keyed} if keyed else {}
            return
        values = {**relink.kept, **(edit.values or {})}
        waits = [self._keyed[target] for target in sorted(relink.targets - {feature})]
        key = {column: values[column] for column in keys & values.keys()}
        if waits and key and not relink.added and links.isdisjoint(key):
            rest = {column: text for column, text in values.items() if column not in key}
            yield edit._replace(values=key), {"n": keyed}
            yield edit._replace(values=rest), {"n": left, "w": waits + keyed}
        else:
            yield edit._replace(values=values), {"n": keyed + left, "w": waits}
