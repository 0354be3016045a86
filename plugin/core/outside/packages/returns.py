"""What is new in a field package, beside what it has brought before.

Its folder may also have been copied for a second crew. That copy lacks the first crew's edits without undoing them. So
a package continues an earlier return only if it still has some of that one's edits, or comes from the same folder.
Where it may yet be a copy or an older state, what it takes back is put to the user as a conflict.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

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
    new: list[tuple[Layer, Row]] = field(default_factory=list)
    kept: int = 0
    deleted: int = 0  # rows that came before, and that this very file has since lost
    undone: set[tuple[int, int]] = field(default_factory=set)
    unsure: set[tuple[int, int]] = field(default_factory=set)  # rows that a second crew could have added alike
    older: bool = False  # it has never had a row that came before

    @property
    def continues(self) -> bool:
        return bool(self.kept or self.deleted or (self.unsure and not self.undone))


def is_outdated(copy: LocalCopy, package: Package) -> bool:
    """Whether this very file has come before, and a later state of it since."""
    earlier = brought.returns(copy, package.about.id)
    latest = {one.strand: one.digest for one in earlier}
    return package.digest in {one.digest for one in earlier} - set(latest.values())


def news(copy: LocalCopy, package: Package, layers: Mapping[int, Layer]) -> News:
    earlier, found = brought.returns(copy, package.about.id), News()
    states = {strand: _states(copy, strand, layers) for strand in sorted({one.strand for one in earlier})}
    here = [one.strand for one in earlier if one.folder == str(package.folder)][-1:]
    found.strands = [s for s in states if _likeness(package, layers, states[s], wary=True).continues] or here
    if not found.strands and any(states.values()):
        found.notes.append(
            tr(
                "It has none of the edits that this package brought before, so it counts as a second crew's copy. "
                "If it is the same crew's, look for features that are there twice, and for edits that they took back."
            )
        )
    found.before = _joined(layers, [states[strand] for strand in found.strands])
    moved = {one.strand: one.folder for one in earlier}.get(here[0] if here else 0) != str(package.folder)
    likeness = _likeness(package, layers, found.before, wary=moved)
    found.now = likeness.now
    for layer, row in likeness.new:
        number = _number(package, layer, row)
        while (layer.table.id, number) in found.now:
            number ^= number >> 7
        found.now[layer.table.id, number] = row
    edits = list(_edits(layers, found))
    replaced = likeness.older or (not (likeness.kept or likeness.deleted) and len(edits) > 1)
    doubtful = likeness.unsure | (likeness.undone if moved or replaced else set())
    found.edits = [replace(edit, doubtful=(edit.layer.table.id, edit.feature) in doubtful) for edit in edits]
    if doubtful:
        found.notes.append(
            tr(
                "It lacks {count:an edit|# edits} that it brought before, so it may be an older state or a second "
                "copy. Decide in the conflicts what is to stay.",
                count=len(doubtful),
            )
        )
    return found


def _joined(layers: Mapping[int, Layer], strands: list[States]) -> States:
    """Where two strands differ, one that the package agrees with has brought that edit already."""
    changed = {table: layer.differences({}).changed for table, layer in layers.items() if len(strands) > 1}
    found: States = {}
    for (table, feature), row in (item for states in strands for item in states.items()):
        if (table, feature) not in found or not _differs(layers[table], row, changed[table].get(feature)):
            found[table, feature] = row
    return found


def _edits(layers: Mapping[int, Layer], found: News) -> Iterator[Edit]:
    for table, feature in dict.fromkeys([*found.now, *found.before]):
        original = layers[table].packed(feature)
        old, new = found.before.get((table, feature), original), found.now.get((table, feature), original)
        if _differs(layers[table], old, new):
            yield Edit(layers[table], feature, old.values if old else None, new, bool(original))


def _differs(layer: Layer, old: Row | None, new: Row | None) -> bool:
    return bool(layer.differing(old.values, new.values)) if old and new else old is not new


def _states(copy: LocalCopy, strand: int, layers: Mapping[int, Layer]) -> States:
    found: States = {}
    for entry in (entry for entry in brought.entries(copy, strand) if entry.table_id in layers):
        state, table = json.loads(entry.state), layers[entry.table_id].table
        found[entry.table_id, entry.feature] = state and Row(state[0], state[1], unpacked(table, state[2]) or {})
    return found


def _likeness(package: Package, layers: Mapping[int, Layer], before: States, *, wary: bool) -> _Likeness:
    """If it is `wary`, a row continues one that came before only where two crews cannot have added one each."""
    found = _Likeness()
    for table, layer in layers.items():
        came = {feature: (layer.packed(feature), old) for (its, feature), old in before.items() if its == table}
        added = {feature: old for feature, (original, old) in came.items() if old and not original}
        changed, again, new = layer.differences(added)
        for feature, (original, old) in came.items():
            kept = list(_kept(layer, original, old, changed.get(feature, original))) if original else []
            found.kept += any(kept)
            found.undone.update([] if all(kept) else [(table, feature)])
        for feature, old in added.items():
            row, reached = again.get(feature), package.last_fid(layer.name) >= old.fid
            sure = row is not None and pairing.is_sure(layer.table, old, row, layer.differing)
            found.kept += sure
            if row and (sure or not wary or pairing.share_a_natural_key(layer.table, old, row)):
                changed[feature] = row
            elif row and _has_same_parents(layer, old, row):
                changed[feature] = row
                found.unsure.add((table, feature))
            elif reached and not (row or package.has_fid(layer.name, old.fid)):
                found.deleted += 1
            else:
                new += [row] if row else []
                found.undone.add((table, feature))
                found.older |= not reached
        found.now.update({(table, feature): row for feature, row in changed.items()})
        found.new += [(layer, row) for row in new]
    if found.kept and not wary:
        _pair_the_redrawn(found, before)
    return found


def _pair_the_redrawn(found: _Likeness, before: States) -> None:
    """An added row of which only the `fid` has stayed was most likely edited all over. Its user is asked."""
    came = {(place[0], old.fid): place for place in found.undone if (old := before[place]) and not old.identity}
    for layer, row in list(found.new):
        if not row.identity and (place := came.get((layer.table.id, row.fid))):
            found.new.remove((layer, row))
            found.now[place] = row
            found.unsure.add(place)


def _has_same_parents(layer: Layer, old: Row, row: Row) -> bool:
    """For a row without a shape, that is all that tells where it is."""
    parents = pairing.parents(old, layer.linking)
    return not layer.table.geometries and parents is not None and parents == pairing.parents(row, layer.linking)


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
    own = row.identity and not row.identity.isdigit() and layer.identities[row.identity] == 1
    marks = [
        package.about.id,
        layer.table.id,
        row.identity,
        *([] if own else [row.fid, packed(layer.table, row.values)]),
    ]
    return int.from_bytes(hashlib.sha256(json.dumps(marks).encode()).digest()[:8], "big") >> 2 | 1 << 62
