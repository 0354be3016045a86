"""What is new in a field package, beside what it has brought before.

Its folder may also have been copied for a second crew. That copy lacks the first crew's edits without undoing them. So
a package continues an earlier return only if it still has some of that one's edits, or comes from the same folder.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ...local.edits import brought
from ...local.file.local_copy import LocalCopy
from ...local.file.records import packed, unpacked
from ...model.text import tr
from ...model.values import Values
from . import pairing
from .layers import Layer
from .pairing import Row
from .reading import Package

# By table id and feature. None is a deleted one.
States = dict[tuple[int, int], "Row | None"]


@dataclass(frozen=True)
class Edit:
    """`before` is None for a row that has never come, and `after` for a deleted one."""

    layer: Layer
    feature: int
    before: Values | None
    after: Row | None
    packed: bool  # False: the crew has added the feature
    doubtful: bool = False  # it takes back what came before, but the package may just be another copy

    def entry(self, fid: int) -> brought.Entry:
        row = self.after
        state = row and [row.fid, row.identity, packed(self.layer.table, row.values)]
        return brought.Entry(self.layer.table.id, fid, self.feature, json.dumps(state))


@dataclass
class News:
    edits: list[Edit] = field(default_factory=list)
    strands: list[int] = field(default_factory=list)  # those that it continues
    before: States = field(default_factory=dict)  # all that differed from the packed state when it last came
    now: States = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


@dataclass
class _Likeness:
    """How a package stands to the edits that came before."""

    now: States = field(default_factory=dict)
    kept: int = 0
    deleted: int = 0  # rows that came before, and that this very file has since lost
    undone: set[tuple[int, int]] = field(default_factory=set)

    @property
    def continues(self) -> bool:
        return bool(self.kept or (self.deleted and not self.undone))


def is_outdated(copy: LocalCopy, package: Package) -> bool:
    """Whether this very file has come before, and a later state of it since."""
    earlier = brought.returns(copy, package.about.id)
    latest = {one.strand: one.digest for one in earlier}
    return package.digest in {one.digest for one in earlier} - set(latest.values())


def news(copy: LocalCopy, package: Package, layers: Mapping[int, Layer]) -> News:
    earlier, found = brought.returns(copy, package.about.id), News()
    states = {strand: _states(copy, strand, layers) for strand in sorted({one.strand for one in earlier})}
    found.strands = [strand for strand in states if _likeness(package, layers, states[strand]).continues]
    found.strands = found.strands or [one.strand for one in earlier if one.folder == str(package.folder)][-1:]
    if not found.strands and any(states.values()):
        found.notes.append(
            tr("It has none of the edits that this package brought before, so it counts as a second crew's copy.")
        )
    # Where two strands differ, one that the package agrees with has brought that edit already.
    for place, row in (item for strand in found.strands for item in states[strand].items()):
        if place not in found.before or not _differs(layers[place[0]], row, layers[place[0]].changed.get(place[1])):
            found.before[place] = row
    likeness = _likeness(package, layers, found.before)
    doubtful = likeness.undone if len(likeness.undone) > likeness.kept else set()
    found.now, continuing = likeness.now, set(likeness.now.values())
    for layer in layers.values():
        for row in (row for row in layer.new if row not in continuing):
            number = _number(package, layer, row)
            while (layer.table.id, number) in found.now:
                number ^= number >> 7
            found.now[layer.table.id, number] = row
    for place in dict.fromkeys([*found.now, *found.before]):
        layer, original = layers[place[0]], layers[place[0]].packed(place[1])
        old, new = found.before.get(place, original), found.now.get(place, original)
        if _differs(layer, old, new):
            found.edits.append(
                Edit(layer, place[1], old.values if old else None, new, bool(original), place in doubtful)
            )
    return found


def _differs(layer: Layer, old: Row | None, new: Row | None) -> bool:
    return bool(layer.differing(old.values, new.values)) if old and new else old is not new


def _states(copy: LocalCopy, strand: int, layers: Mapping[int, Layer]) -> States:
    found: States = {}
    for entry in (entry for entry in brought.entries(copy, strand) if entry.table_id in layers):
        state, table = json.loads(entry.state), layers[entry.table_id].table
        found[entry.table_id, entry.feature] = state and Row(state[0], state[1], unpacked(table, state[2]) or {})
    return found


def _likeness(package: Package, layers: Mapping[int, Layer], before: States) -> _Likeness:
    found = _Likeness({(table, f): row for table, layer in layers.items() for f, row in layer.changed.items()})
    added: dict[int, dict[int, Row]] = {table: {} for table in layers}
    for (table, feature), old in before.items():
        if original := layers[table].packed(feature):
            kept = list(_kept(layers[table], original, old, found.now.get((table, feature), original)))
            found.kept += any(kept)
            found.undone.update([] if all(kept) else [(table, feature)])
        elif old:
            added[table][feature] = old
    for table, known in added.items():
        layer = layers[table]
        pairs = pairing.paired(layer.table, known, layer.new, layer.differing, fids_hold=False)
        found.now.update({(table, feature): row for feature, row in pairs.items()})
        for feature, old in known.items():
            if feature in pairs:
                found.kept += pairing.is_sure(layer.table, old, pairs[feature], layer.differing)
            elif package.has_had(layer.name, old.fid):
                found.deleted += 1
            else:
                found.undone.add((table, feature))
    return found


def _kept(layer: Layer, original: Row, old: Row | None, new: Row | None) -> Iterator[bool]:
    """For each edit that came before, whether it is still there. One that was edited over tells nothing."""
    if old is None:
        yield new is None
    elif new:
        edited, since = layer.differing(original.values, new.values), layer.differing(old.values, new.values)
        for name in layer.differing(original.values, old.values):
            yield from [name not in since] if name not in since or name not in edited else []


def _number(package: Package, layer: Layer, row: Row) -> int:
    """The feature number of a new row. It is the same in every working copy, so that only one of them adds it."""
    own = row.identity and not row.identity.isdigit() and layer.new_identities[row.identity] == 1
    marks = [
        package.about.id,
        layer.table.id,
        row.identity,
        *([] if own else [row.fid, packed(layer.table, row.values)]),
    ]
    return int.from_bytes(hashlib.sha256(json.dumps(marks).encode()).digest()[:8], "big") >> 2 | 1 << 62
