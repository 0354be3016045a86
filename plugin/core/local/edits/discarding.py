"""Dropping pending edits, with what their deletions have done to other features."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping

from ...model.layout import Reaction
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink, local_links
from ..file.records import REACHED_MARK, Records, is_deleted_here
from ..file.sql import sql
from . import brought, pending
from .whole_features import WholeFeatures

_Fid = tuple[int, int]  # with its table's id first

_REACHED = """
    SELECT -b.versioning_fid, -was.versioning_fid FROM {target} was
    CROSS JOIN {source} b ON b.versioning_fid < 0 AND b.versioning_gone IS NULL AND {joins}
    LEFT JOIN {source} n ON n.versioning_fid = -b.versioning_fid
    WHERE {deleted} AND (n.versioning_fid IS NULL) = {cascades}
      AND instr(CASE WHEN {cascades} THEN b.versioning_unset ELSE n.versioning_unset END, {mark})"""


def discard(copy: LocalCopy, chosen: Mapping[int, Collection[int]]) -> int:
    """Put features back as the server has them. Returns how many had a pending change."""
    features, edited = WholeFeatures(copy), {local.id for local in pending.edited_tables(copy)}
    links = [link for link in local_links(copy) if edited.issuperset([link.source.id, link.target.id])]
    returning = _with_cascades(copy, links, features.completed(chosen))
    count = sum(any(part.pending for part in whole.parts.values()) for whole in features.these(returning))
    returning = features.completed(returning)
    for link in (link for link in links if link.link.when_deleted is Reaction.SET_NULL):
        _link_again(copy, link, returning.get(link.target.id, ()))
    for table_id, these in returning.items():
        records = Records(copy, copy.tables[table_id])
        for record in records.these(these):
            records.store(record.with_values(record.theirs))
        for store in ("versioning_conflicts", "versioning_exact"):
            forget = sql("DELETE FROM {store} WHERE table_id = ? AND fid = ?", store=sql(store))
            copy.db.execute_each(forget, [(table_id, fid) for fid in these])
        brought.forget(copy, table_id, these)
    return count


def abandon_merge(copy: LocalCopy) -> None:
    """Make an unfinished merge a plain working copy, so that no commit can claim to have merged anything."""
    copy.amend(merging=None)
    copy.db.run(sql("DELETE FROM versioning_exact"))


def _with_cascades(copy: LocalCopy, links: list[LocalLink], chosen: dict[int, set[int]]) -> dict[int, set[int]]:
    """A feature that a cascade has deleted comes back once all that it depends on does."""
    causes: dict[_Fid, set[_Fid]] = defaultdict(set)
    effects: dict[_Fid, list[_Fid]] = defaultdict(list)
    for link in (link for link in links if link.link.when_deleted is Reaction.CASCADE):
        for fid, cause in _reached(copy, link):
            causes[link.source.id, fid].add((link.target.id, cause))
            effects[link.target.id, cause].append((link.source.id, fid))
    returning = [(table_id, fid) for table_id, fids in chosen.items() for fid in fids]
    found: dict[int, set[int]] = defaultdict(set)
    for table_id, fid in returning:
        found[table_id].add(fid)
        for effect in effects.pop((table_id, fid), ()):
            causes[effect].discard((table_id, fid))
            returning += [] if causes[effect] else [effect]
    return dict(found)


def _link_again(copy: LocalCopy, link: LocalLink, targets: Collection[int]) -> None:
    """Unless the user has given a feature another link since."""
    cleared = [column.name for column in link.source.table.these(link.link.cleared or link.link.columns)]
    records = Records(copy, link.source)
    for record in records.these([fid for fid, cause in _reached(copy, link) if cause in targets]):
        if record.mine and record.theirs and all(record.mine[field] is None for field in cleared):
            records.store(record.with_values({**record.mine, **{field: record.theirs[field] for field in cleared}}))


def _reached(copy: LocalCopy, link: LocalLink) -> list[tuple[int, int]]:
    """The `fid` of each feature that the link's ON DELETE action has reached, and that of its deleted target."""
    query = sql(
        _REACHED,
        target=link.target.base,
        source=link.source.base,
        joins=link.joins("b", "was"),
        deleted=is_deleted_here(link.target, "was"),
        cascades=link.link.when_deleted is Reaction.CASCADE,
        mark=REACHED_MARK,
    )
    return copy.db.rows(query)
