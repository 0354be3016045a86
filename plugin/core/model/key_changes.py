"""Following a link by feature, when one side links to a key while the other side changes that key.

A link means the feature that had its key when the link was made. Update, merge and conflict resolution all ask here
what became of that feature.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from .values import Value, Values, part

Key = tuple[Value, ...]
Keys = Mapping[int, Key]  # by feature


@dataclass(frozen=True)
class KeyChanges:
    """The keys of a link's targets, `then` when the links were made and `now`. A deleted feature has none."""

    then: Keys
    now: Keys

    @cached_property
    def moved(self) -> Keys:
        """The new keys of the features that have one. A link can follow them."""
        return {f: self.now[f] for f in self._lost if f in self.now}

    @cached_property
    def taken_over(self) -> set[int]:
        """The features whose key another has now. A link that stays is valid, but leads to the wrong one."""
        held = set(self.now.values())
        return {feature for feature in self._lost if self.then[feature] in held}

    @cached_property
    def _lost(self) -> list[int]:
        return [feature for feature, key in self.then.items() if None not in key and self.now.get(feature) != key]


def keys_of(features: Mapping[int, Values | None], fields: list[str]) -> Keys:
    return {feature: part(values, fields) for feature, values in features.items() if values}


def holders(keys: Keys) -> dict[Key, int]:
    """The feature that a link to each key means."""
    return {key: feature for feature, key in keys.items() if None not in key}
