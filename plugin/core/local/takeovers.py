"""Links that an update left valid, but pointing at another feature, which took over the key."""

from __future__ import annotations

from collections.abc import Iterator

from ..model.changes import takeover_note
from . import linking, pending
from .copy import LocalCopy
from .records import Records
from .sql import sql

# `was` is the server's version of the feature that had the key, `t` has it now, and `n` links to it.
# Either this copy gave the key away and the link has just arrived, or the other way round.
_STRAYED = """
    SELECT n.versioning_fid FROM {target} was
    CROSS JOIN {target} t ON t.versioning_fid > 0 AND t.versioning_feature <> was.versioning_feature AND {same}
    CROSS JOIN {source} n ON n.versioning_fid > 0 AND {joins}
    WHERE was.versioning_fid < 0 AND CASE WHEN was.versioning_gone IS NULL THEN n.versioning_id > 0 AND n.{begin} > ?1
                                          ELSE n.versioning_id < 0 AND was.versioning_gone > ?1 END"""


def notes(copy: LocalCopy, since: int) -> Iterator[str]:
    """Warnings about what arrived after a revision."""
    edited = pending.counts(copy)
    for link in linking.links(copy):
        source, target = link.source, link.target
        if link.link.inherits or not (source.table.versioned and target.table.versioned):
            continue
        if source.id not in edited and target.id not in edited:
            continue
        query = sql(
            _STRAYED,
            target=target.base,
            source=source.base,
            same=target.same("t", "was", link.keys),
            joins=link.joins("n", "t"),
            begin=source.begin,
        )
        if keys := [record.key(source.table) for record in Records(copy, source).these(copy.db.values(query, [since]))]:
            yield takeover_note(source.table, target.table, keys)
