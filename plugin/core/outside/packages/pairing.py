"""Which row of a field package continues which known one.

Splitting or pasting copies a feature's identity and key. Overwriting a layer, or merging two copies, gives rows another
`fid`, and a deleted row's `fid` may be used again. So no single field tells, and the surest signs are tried first.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

from ...model import arcs
from ...model.geometry import Geometry
from ...model.layout import Table
from ...model.values import HIGHEST_RANDOM_KEY, Value, Values, part
from ..writer import GENERATED


@dataclass(frozen=True, eq=False)
class Row:
    fid: int
    identity: str | None
    values: Values


# Gives the fields in which two rows really differ.
Differing = Callable[[Values, Values], list[str]]
# What two rows must share, which is nothing if it is None, and what else must hold of the two.
_Sign = tuple[Callable[[Row], "Hashable | None"], Callable[[Row, Row], bool]]


def paired(
    table: Table,
    linking: list[str],
    packed: Mapping[int, Row],
    added: Mapping[int, Row],
    rows: Sequence[Row],
    differing: Differing,
) -> dict[int, Row]:
    """By feature. `added` are those that the package has brought before, and `linking` the fields of links."""
    found: dict[int, Row] = {}
    left = dict.fromkeys(rows)
    # The `fid` tells a packed feature from its copies, even from an equal one. A merge renumbers only added rows.
    by_fid: _Sign = (lambda row: row.identity and (row.identity, row.fid, _key(table, row)), _always)
    by_values, *others = _signs(table, linking, {row.fid for row in rows}, differing)
    tries = [(packed, by_fid), (added, by_values), (added, by_fid)]
    for known, (shared, holds) in (*tries, *(({**added, **packed}, sign) for sign in (by_values, *others))):
        waiting = defaultdict(list)
        for row in (row for row in left if shared(row) is not None):
            waiting[shared(row)].append(row)
        for feature, old in known.items():
            candidates = waiting.get(shared(old), ()) if feature not in found else ()
            if match := next((row for row in candidates if row in left and holds(old, row)), None):
                found[feature] = match
                del left[match]
    return found


def share_a_natural_key(table: Table, old: Row, row: Row) -> bool:
    natural = any(column.fill not in GENERATED for column in table.key)
    return natural and _key(table, row) is not None and _key(table, row) == _key(table, old)


def parents(row: Row, linking: list[str]) -> tuple[Value, ...] | None:
    values = part(row.values, linking)
    return values if any(value is not None for value in values) else None


def is_sure(table: Table, old: Row, row: Row, differing: Differing) -> bool:
    """Whether a pair cannot be two features that two crews have drawn."""
    changed, key = differing(old.values, row.values), _key(table, row)
    random = key and all(column.fill in GENERATED and _is_random(value) for column, value in zip(table.key, key))
    drawn = [column.name for column in table.geometries if old.values[column.name]]
    fresh = row.identity and not row.identity.isdigit() and row.identity == old.identity
    # Two crews that split one feature would share its vertices too.
    placed = drawn and (drawn[0] not in changed or (not old.identity and _is_reshaped(old, row, drawn[0])))
    return bool(not changed or fresh or (random and key == _key(table, old)) or placed)


def _is_reshaped(old: Row, row: Row, field: str) -> bool:
    """Whether most of its vertices have stayed."""
    shapes = (one.values[field] for one in (old, row))
    before, after = (set(shape.shape.all_vertices()) if isinstance(shape, Geometry) else set() for shape in shapes)
    return 2 * len(before & after) > len(before)


def _has_grown(table: Table, old: Row, row: Row) -> bool:
    """Whether its shape has been merged with another. QGIS makes a new row of that, with any values of either."""
    for column in table.geometries[:1]:
        before, after = old.values[column.name], row.values[column.name]
        if not (isinstance(before, Geometry) and isinstance(after, Geometry)):
            return False
        if set(before.shape.all_vertices()) & set(after.shape.all_vertices()):
            inner, outer = arcs.bounds(before.shape), arcs.bounds(after.shape)
            return outer[0] <= inner[0] and inner[1] <= outer[1] and outer[2] <= inner[2] and inner[3] <= outer[3]
    return False


def _is_random(key: Value) -> bool:
    """Anyone may type -1."""
    return isinstance(key, str) or (isinstance(key, int) and key <= HIGHEST_RANDOM_KEY)


def _key(table: Table, row: Row) -> tuple[Value, ...] | None:
    key = part(row.values, [column.name for column in table.key])
    return key if key and None not in key else None


def _always(*_: Row) -> bool:
    return True


def _signs(table: Table, linking: list[str], fids: set[int], differing: Differing) -> list[_Sign]:
    generated = all(column.fill in GENERATED for column in table.key)
    plain = [column.name for column in table.columns if column.compares_exactly]
    telling = [
        [c.name for c in table.these(rule.columns)]
        for rule in table.plain_rules
        if table.these(rule.columns) != table.key
    ]
    telling += [[column.name] for column in table.geometries[:1]]

    def equal(old: Row, row: Row) -> bool:
        return not differing(old.values, row.values)

    def alike(old: Row, row: Row) -> bool:
        filled = {field for field, value in old.values.items() if value is not None} - {c.name for c in table.key}
        kept = filled - set(differing(old.values, row.values))
        return 2 * len(kept) >= len(filled) or is_sure(table, old, row, differing)

    def owns_key(old: Row, row: Row) -> bool:
        """An app may give a new feature the number of one that was deleted."""
        return not generated or old.identity is None or alike(old, row) or _has_grown(table, old, row)

    def without_identity(old: Row, row: Row) -> bool:
        return old.identity is None and row.identity is None

    def bare_and_alike(old: Row, row: Row) -> bool:
        return old.identity is None and alike(old, row)

    def values_of(fields: list[str]) -> Callable[[Row], Hashable | None]:
        return lambda row: None if None in (values := part(row.values, fields)) else values

    return [
        (lambda row: (row.identity, part(row.values, plain)), equal),
        (lambda row: row.identity and _key(table, row) and (row.identity, _key(table, row)), _always),
        (lambda row: row.identity and (row.identity, row.fid), _always),
        (lambda row: _key(table, row), owns_key),
        # A copy that was given a key of its own is another feature.
        (lambda row: row.identity if generated else None, _always),
        (lambda row: part(row.values, plain), equal),
        *((values_of(fields), without_identity) for fields in telling),
        (lambda row: (row.fid, part(row.values, linking)), bare_and_alike),
        # Unless another row has its `fid`, it was deleted and not renumbered.
        (lambda row: parents(row, linking), lambda old, row: old.fid in fids and bare_and_alike(old, row)),
        (lambda row: row.fid, bare_and_alike),
    ]
