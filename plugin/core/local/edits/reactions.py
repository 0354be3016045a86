"""What links do when records are deleted or change their keys outside the views, whose triggers would see to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ...model.layout import Reaction, Table
from ...model.values import Values, in_transit, part
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink
from ..file.records import Record, Records
from ..file.sql import sql
from ..schema import column_types


class Shift(NamedTuple):
    """A feature's values before and after. It is deleted if it has none after."""

    table: Table
    old: Values
    new: Values | None


# Is asked for each record that a shift reaches.
Spared = Callable[[LocalLink, Record, Shift], bool]
Put = Callable[[Table, Record, "Values | None"], None]


def follow(copy: LocalCopy, shifts: Iterable[Shift], put: Put, spared: Spared = lambda *_: False) -> None:
    """The shifts are stored already. What a link refuses stays as it is, and so becomes a clash."""
    wave = list(shifts)
    while wave:
        # All are found before any is changed, as one feature may have taken over another's key.
        due, wave = [found for shift in wave for found in _reached(copy, shift, spared)], []
        for link, fid, values in due:
            record = Records(copy, link.source).get(fid)
            if record and record.mine:
                new = None if values is None else {**record.mine, **values}
                put(link.source.table, record, new)
                wave.append(Shift(link.source.table, record.mine, new))


def _reached(copy: LocalCopy, shift: Shift, spared: Spared) -> Iterator[tuple[LocalLink, int, Values | None]]:
    for link in (LocalLink(copy, link) for link in copy.layout.links_to(shift.table)):
        keys = [column.name for column in link.keys]
        old, reaction = part(shift.old, keys), link.link.when_rekeyed if shift.new else link.link.when_deleted
        if reaction.refuses or old == part(shift.new, keys) or not link.source.table.versioned:
            continue
        query = sql(
            "SELECT versioning_fid FROM {t} s WHERE versioning_fid > 0 AND {linked} AND {orphaned}",
            t=link.source.base,
            linked=link.source.equal_to_parameters(link.columns),
            orphaned=1 if shift.new else sql("NOT {found}", found=link.has_target("s")),
        )
        for record in Records(copy, link.source).these(copy.db.values(query, list(map(in_transit, old)))):
            if not spared(link, record, shift):
                yield link, record.fid, _outcome(copy, link, reaction, shift.new)


def _outcome(copy: LocalCopy, link: LocalLink, reaction: Reaction, target: Values | None) -> Values | None:
    if reaction is Reaction.CASCADE:
        return target and {mine.name: target[theirs.name] for mine, theirs in link.pairs}
    cleared = [c for c in link.columns if target or c.id in (link.link.cleared or link.link.columns)]
    if reaction is Reaction.SET_NULL:
        return {column.name: None for column in cleared}
    return {column.name: column_types.constant_value(copy.db, column) for column in cleared}
