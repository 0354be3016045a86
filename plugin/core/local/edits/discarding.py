"""Dropping pending edits, with what their deletions have done to other features."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from ...model.errors import InvalidInputError
from ...model.layout import Reaction
from ...model.text import tr
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink, local_links
from ..file.naming import LocalTable
from ..file.records import REACHED_MARK, Records, is_deleted_here
from ..file.sql import Sql, all_of, sql
from ..schema import column_types
from . import brought, pending
from .whole_features import WholeFeatures

_Fid = tuple[int, int]  # with its table's id first

_REACHED = """
    SELECT -b.versioning_fid, -was.versioning_fid FROM {target} was
    CROSS JOIN {source} b ON b.versioning_fid < 0 AND b.versioning_gone IS NULL AND {joins}
    LEFT JOIN {source} n ON n.versioning_fid = -b.versioning_fid WHERE {deleted} AND {outcome}"""
_DELETED = "SELECT -b.versioning_fid, b.versioning_unset FROM {t} b WHERE {deleted}"
_KEY_TAKEN = """
    SELECT n.versioning_fid FROM json_each(?) returning_fids CROSS JOIN {t} n ON n.versioning_fid = returning_fids.value
    CROSS JOIN {t} heir ON heir.versioning_fid > 0 AND heir.versioning_fid <> n.versioning_fid AND {same} LIMIT 1"""


@dataclass(frozen=True)
class _Cascade:
    """Deleted features, and those that went with them."""

    causes: set[_Fid]
    taken: set[_Fid]


def discard(copy: LocalCopy, chosen: Mapping[int, Collection[int]]) -> int:
    """Put features back as the server has them. Returns how many had a pending change."""
    features, edited = WholeFeatures(copy), {local.id for local in pending.edited_tables(copy)}
    links = [link for link in local_links(copy) if edited.issuperset([link.source.id, link.target.id])]
    returning = _with_cascades(copy, links, features.completed(chosen))
    count = sum(any(part.pending for part in whole.parts.values()) for whole in features.these(returning))
    returning = features.completed(returning)
    for link in (link for link in links if link.link.when_deleted in (Reaction.SET_NULL, Reaction.SET_DEFAULT)):
        _link_again(copy, link, returning.get(link.target.id, ()))
    for table_id, these in returning.items():
        records = Records(copy, copy.tables[table_id])
        for record in records.these(these):
            records.store(record.with_values(record.theirs))
        for store in ("versioning_conflicts", "versioning_exact"):
            forget = sql("DELETE FROM {store} WHERE table_id = ? AND fid = ?", store=sql(store))
            copy.db.execute_each(forget, [(table_id, fid) for fid in these])
        brought.forget(copy, table_id, these)
    for link in (link for link in local_links(copy) if link.target.id in returning):
        _require_own_key(copy, link, returning[link.target.id])
    return count


def abandon_merge(copy: LocalCopy) -> None:
    """Make an unfinished merge a plain working copy, so that no commit can claim to have merged anything."""
    copy.amend(merging=None)
    copy.db.run(sql("DELETE FROM versioning_exact"))


def _with_cascades(copy: LocalCopy, links: list[LocalLink], chosen: dict[int, set[int]]) -> dict[int, set[int]]:
    """A feature that a cascade has deleted comes back once all that it depends on does."""
    waiting: dict[_Fid, list[_Cascade]] = defaultdict(list)
    for cascade in _cascades(copy, [link for link in links if link.link.when_deleted is Reaction.CASCADE]):
        for cause in cascade.causes:
            waiting[cause].append(cascade)
    returning = [(table_id, fid) for table_id, fids in chosen.items() for fid in fids]
    found: dict[int, set[int]] = defaultdict(set)
    for table_id, fid in returning:
        found[table_id].add(fid)
        for cascade in waiting.pop((table_id, fid), ()):
            cascade.causes.remove((table_id, fid))
            returning += () if cascade.causes else cascade.taken
    return dict(found)


def _cascades(copy: LocalCopy, links: list[LocalLink]) -> list[_Cascade]:
    causes: dict[_Fid, set[_Fid]] = defaultdict(set)
    for link in links:
        taken = sql("n.versioning_fid IS NULL AND instr(b.versioning_unset, {mark})", mark=REACHED_MARK)
        for fid, cause in _reached(copy, link, taken):
            causes[link.source.id, fid].add((link.target.id, cause))
    by_link = [_Cascade(these, {feature}) for feature, these in causes.items()]
    return by_link + _by_moment(copy, links, but=causes.keys())


def _by_moment(copy: LocalCopy, links: list[LocalLink], but: Collection[_Fid]) -> list[_Cascade]:
    """A feature that was relinked first shows no trace of its new target, but for having gone at the same moment."""
    cascades: dict[tuple[int, str], _Cascade] = defaultdict(lambda: _Cascade(set(), set()))
    for link in links:
        for fid, moment in _deleted(copy, link.source):
            if moment.endswith(REACHED_MARK) and (link.source.id, fid) not in but:
                cascades[link.source.id, moment.rstrip(REACHED_MARK)].taken.add((link.source.id, fid))
        for fid, moment in _deleted(copy, link.target):
            cascade = cascades.get((link.source.id, moment.rstrip(REACHED_MARK)))
            if cascade and (link.target.id, fid) not in cascade.taken:
                cascade.causes.add((link.target.id, fid))
    return list(cascades.values())


def _link_again(copy: LocalCopy, link: LocalLink, targets: Collection[int]) -> None:
    """Unless the user has given a feature another link since."""
    cleared = link.source.table.these(link.link.cleared or link.link.columns)
    values = [
        None if link.link.when_deleted is Reaction.SET_NULL else column_types.constant(column) for column in cleared
    ]
    unlinked = [sql("{c} IS {value}", c=link.source.column(c, "n"), value=v) for c, v in zip(cleared, values)]
    reached = _reached(copy, link, all_of([sql("instr(n.versioning_unset, {mark})", mark=REACHED_MARK), *unlinked]))
    records = Records(copy, link.source)
    for record in records.these([fid for fid, cause in reached if cause in targets]):
        if record.mine and record.theirs:
            records.store(record.with_values({**record.mine, **{c.name: record.theirs[c.name] for c in cleared}}))


def _require_own_key(copy: LocalCopy, link: LocalLink, fids: Collection[int]) -> None:
    """No link could tell two features with one key apart."""
    target = link.target
    same = all_of(sql("{a} = {b}", a=target.column(key, "heir"), b=target.column(key, "n")) for key in link.keys)
    taken = copy.db.values(sql(_KEY_TAKEN, t=target.base, same=same), [json.dumps(list(fids))])
    for record in Records(copy, target).these(taken):
        problem = tr(
            "Another feature has taken the key of {table} {key}. Discard both, or give that one another key first.",
            table=target.table.name,
            key=record.key(target.table),
        )
        raise InvalidInputError(problem)


def _reached(copy: LocalCopy, link: LocalLink, outcome: Sql) -> list[tuple[int, int]]:
    """Each `fid` that the server links to a deleted target, with that one's. `b` is that version, and `n` is live."""
    parts = {"target": link.target.base, "source": link.source.base, "deleted": is_deleted_here(link.target, "was")}
    return copy.db.rows(sql(_REACHED, joins=link.joins("b", "was"), outcome=outcome, **parts))


def _deleted(copy: LocalCopy, local: LocalTable) -> list[tuple[int, str]]:
    """With the moment of each deletion, where that is known."""
    return [row for row in copy.db.rows(sql(_DELETED, t=local.base, deleted=is_deleted_here(local, "b"))) if row[1]]
