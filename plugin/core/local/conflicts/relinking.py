"""Keeping pending links on their features when keys change, and reporting the links that cannot follow."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...model.conflicts import ConflictKind
from ...model.key_changes import Key, KeyChanges, Keys, holders, keys_of
from ...model.layout import Column
from ...model.values import Values, named, part
from ..edits import pending
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink, local_links, local_relations
from ..file.records import Record, Records, is_edited
from ..file.sql import all_of, sql
from . import reported_clashes
from .clash import Clash

_PENDING = "{source} n CROSS JOIN {target} t ON t.versioning_fid > 0 AND {joins} WHERE n.versioning_id < 0 AND {edited}"
# Either this copy has edited the target and the link is the branch's, or the link is pending and the target gone.
_CROSSED = """
    {target} t CROSS JOIN {source} n ON n.versioning_fid > 0 AND {joins}
    WHERE t.versioning_fid < 0 AND (t.versioning_gone IS NULL) <> (n.versioning_id < 0 AND {edited})"""
# The keys of some features, and of any that has the key of their version from the server.
_KEYS_NOW = """
    SELECT t.versioning_feature, {keys} FROM json_each(?1) meant
    CROSS JOIN {target} t ON t.versioning_fid > 0 AND t.versioning_feature = meant.value
    UNION ALL
    SELECT t.versioning_feature, {keys} FROM json_each(?1) meant
    CROSS JOIN {target} was ON was.versioning_fid < 0 AND was.versioning_feature = meant.value
    CROSS JOIN {target} t ON t.versioning_fid > 0 AND {same}"""


class _Row(NamedTuple):
    fid: int
    values: Key  # of its linking columns
    meant: int  # the feature that it was linked to


@dataclass
class _Made:
    """Some rows of a link, and the keys of their targets, as they were when the rows were linked."""

    link: LocalLink
    rows: list[_Row]
    keys: Keys


@contextmanager
def links_followed(copy: LocalCopy) -> Iterator[None]:
    """Keep the links that the user made pointing at the same features, should the block change their keys."""
    edited = {local.id for local in pending.edited_tables(copy)}
    made = [
        _read(copy, link, _PENDING, edited=is_edited(link.source, link.link.columns))
        for link in local_links(copy)
        if link.source.id in edited and link.target.table.versioned
    ]
    # A relation follows its feature only from a provisional key to the real one.
    made += [
        _read(copy, link, _PENDING, edited=all_of([is_edited(link.source, link.link.columns), link.provisional("n")]))
        for link in local_relations(copy)
        if link.source.id in edited and link.drawn
    ]
    yield
    _follow(copy, made)


def follow_from(copy: LocalCopy, targets: Mapping[int, Mapping[int, Values]]) -> None:
    """The same for pending links that were made elsewhere, to these features, which are by table id and number."""
    made = []
    for link in (link for link in local_links(copy) if link.target.id in targets):
        columns, key_columns = copy.layout.paired_names(link.link)
        keys = keys_of(targets[link.target.id], key_columns)
        meant, rows = holders(keys), []
        for record in Records(copy, link.source).pending():
            if (key := part(record.mine, columns)) in meant and key != part(record.theirs, columns):
                rows.append(_Row(record.fid, key, meant[key]))
        made.append(_Made(link, rows, keys))
    _follow(copy, made)


@contextmanager
def crossed_links_settled(copy: LocalCopy) -> Iterator[None]:
    """As the block joins two sides, see to the links that one has made to a key which the other has passed on."""
    edited = {local.id for local in pending.edited_tables(copy)}
    links = [
        link
        for link in local_links(copy)
        if edited & {link.source.id, link.target.id} and link.source.table.versioned and link.target.table.versioned
        if not link.link.inherits
    ]
    before = [_misled(copy, link) for link in links]
    yield
    for link, known in zip(links, before):
        for fid, meant in sorted(_misled(copy, link) - known):
            settle_crossed(copy, link, Records(copy, link.source).get(fid), meant)


def settle_crossed(copy: LocalCopy, link: LocalLink, record: Record | None, meant: int) -> None:
    """Have a link follow the feature that it meant, whose key another has. If that one is deleted, they clash."""
    target, own = Records(copy, link.target).with_feature(meant), link.link
    if not (record and record.mine and target):
        return
    if target.mine:
        relinked = {**record.mine, **{mine.name: target.mine[theirs.name] for mine, theirs in link.pairs}}
        Records(copy, link.source).store(record.with_values(relinked))
        return
    sides = [(own.table, record.fid, own.columns), (own.target, target.fid, own.target_columns)]
    (table, fid, columns), (other_table, other, other_columns) = sides[::-1] if target.pending else sides
    rule = f"{own.table}/{record.fid}/{own.name}"
    clash = Clash(ConflictKind.KEY_PASSED, table, fid, rule, other_table, other, columns, other_columns)
    reported_clashes.report(copy, [clash] if copy.is_current else [])


def _misled(copy: LocalCopy, link: LocalLink) -> set[tuple[int, int]]:
    """The `fid` of each row that links to a key which has changed hands, with the feature that had it."""
    made = _read(copy, link, _CROSSED, edited=is_edited(link.source, link.link.columns))
    taken_over = _key_changes(copy, made).taken_over if made.rows else set()
    return {(row.fid, row.meant) for row in made.rows if row.meant in taken_over}


def _follow(copy: LocalCopy, links: list[_Made]) -> None:
    # A relinked column can be a key that others link to in turn.
    while sum(_relink(copy, made) for made in links if made.rows):
        pass


def _relink(copy: LocalCopy, made: _Made) -> int:
    """Give each row its target's new key, once, unless it was linked elsewhere meanwhile. Returns how many."""
    moved, records = _key_changes(copy, made).moved, Records(copy, made.link.source)
    columns, due = [column.name for column in made.link.columns], [row for row in made.rows if row.meant in moved]
    made.rows = [row for row in made.rows if row.meant not in moved]
    for row in due:
        for record in records.these([row.fid]):
            if part(record.mine, columns) == row.values:
                records.store(record.with_values({**record.known, **dict(zip(columns, moved[row.meant]))}))
    return len(due)


def _read(copy: LocalCopy, link: LocalLink, pairs: str, **parts: object) -> _Made:
    """`pairs` is a FROM and WHERE clause for the linking records `n` with their targets `t`."""
    query = sql(
        "SELECT n.versioning_fid, t.versioning_feature, {values}, {keys} FROM {pairs}",
        values=link.source.readable("n", link.columns),
        keys=link.target.readable("t", link.keys),
        pairs=sql(pairs, source=link.source.base, target=link.target.base, joins=link.joins("n", "t"), **parts),
    )
    rows, keys = [], {}
    for fid, meant, *values in copy.db.rows(query):
        rows.append(_Row(fid, _key(link.columns, values), meant))
        keys[meant] = _key(link.keys, values[len(link.columns) :])
    return _Made(link, rows, keys)


def _key_changes(copy: LocalCopy, made: _Made) -> KeyChanges:
    target, columns = made.link.target, made.link.keys
    query = sql(
        _KEYS_NOW, target=target.base, keys=target.readable("t", columns), same=target.same("t", "was", columns)
    )
    found = copy.db.rows(query, [json.dumps(list({row.meant for row in made.rows}))])
    return KeyChanges(made.keys, {feature: _key(columns, values) for feature, *values in found})


def _key(columns: Sequence[Column], in_transit: Sequence[Any]) -> Key:
    return tuple(named(columns, in_transit).values())
