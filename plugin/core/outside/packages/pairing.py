"""Which row of a field package continues which known one.

Splitting or pasting copies a feature's identity and key. Overwriting a layer, or merging two copies, gives rows another
`fid`, and a deleted row's `fid` may be used again. So no single field tells, and the surest signs are tried first.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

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
    table: Table, known: Mapping[int, Row], rows: Sequence[Row], differing: Differing, *, fids_hold: bool
) -> dict[int, Row]:
    """By feature. With `fids_hold`, the `fid` tells an original from its copies, even from an equal one."""
    found: dict[int, Row] = {}
    left = dict.fromkeys(rows)
    for shared, holds in _signs(table, differing, fids_hold=fids_hold):
        waiting = defaultdict(list)
        for row in (row for row in left if shared(row) is not None):
            waiting[shared(row)].append(row)
        for feature, old in known.items():
            candidates = waiting.get(shared(old), ()) if feature not in found else ()
            if match := next((row for row in candidates if row in left and holds(old, row)), None):
                found[feature] = match
                del left[match]
    return found


def is_sure(table: Table, old: Row, row: Row, differing: Differing) -> bool:
    """Whether a pair cannot be two features that two crews have drawn."""
    changed, key = differing(old.values, row.values), _key(table, row)
    random = key and all(column.fill in GENERATED and _is_random(value) for column, value in zip(table.key, key))
    drawn = [column.name for column in table.geometries if old.values[column.name]]
    fresh = row.identity and not row.identity.isdigit() and row.identity == old.identity
    return bool(not changed or fresh or (random and key == _key(table, old)) or (drawn and drawn[0] not in changed))


def _is_random(key: Value) -> bool:
    """Anyone may type -1."""
    return isinstance(key, str) or (isinstance(key, int) and key <= HIGHEST_RANDOM_KEY)


def _key(table: Table, row: Row) -> tuple[Value, ...] | None:
    key = part(row.values, [column.name for column in table.key])
    return key if key and None not in key else None


def _signs(table: Table, differing: Differing, *, fids_hold: bool) -> list[_Sign]:
    generated = all(column.fill in GENERATED for column in table.key)
    plain = [column.name for column in table.columns if column.compares_exactly]

    def always(*_: Row) -> bool:
        return True

    def equal(old: Row, row: Row) -> bool:
        return not differing(old.values, row.values)

    def alike(old: Row, row: Row) -> bool:
        filled = [field for field, value in old.values.items() if value is not None]
        kept = set(filled) - set(differing(old.values, row.values))
        return old.identity is None and (2 * len(kept) >= len(filled) or is_sure(table, old, row, differing))

    by_fid: _Sign = (lambda row: row.identity and (row.identity, row.fid, _key(table, row)), always)
    by_values: _Sign = (lambda row: (row.identity, part(row.values, plain)), equal)
    return [
        *((by_fid, by_values) if fids_hold else (by_values, by_fid)),
        (lambda row: row.identity and _key(table, row) and (row.identity, _key(table, row)), always),
        (lambda row: row.identity and (row.identity, row.fid), always),
        (lambda row: _key(table, row), always),
        # A copy that was given a key of its own is another feature.
        (lambda row: row.identity if generated else None, always),
        (lambda row: part(row.values, plain), equal),
        (lambda row: row.fid, alike),
    ]
