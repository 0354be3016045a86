"""What a deletion took along, for when a conflict is decided against that deletion."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ...model.layout import Reaction, Table
from ...model.values import Values
from ..file.local_copy import LocalCopy
from ..file.local_link import local_links
from ..file.naming import LocalTable
from ..file.records import REACHED_MARK, Record, Records, is_deleted_here
from ..file.sql import all_of, sql

# The `versioning_unset` of a feature that the branch has deleted, and the user too, and not by a cascade.
_AGREED_MARK = "="
_MEANT = "SELECT versioning_fid FROM {t} b WHERE {deleted} AND instr(b.versioning_unset, {reached}) IS NOT TRUE"
_AGREE = """
    UPDATE {t} SET versioning_unset = {agreed}
    WHERE versioning_fid IN (SELECT value FROM json_each(?)) AND versioning_gone IS NOT NULL"""


@contextmanager
def agreed_deletions_noted(copy: LocalCopy, tables: Iterable[LocalTable]) -> Iterator[None]:
    """As the block brings in the branch's deletions, note those that the user has made too: they stay."""
    meant = [
        (local, copy.db.values(sql(_MEANT, t=local.base, deleted=is_deleted_here(local, "b"), reached=REACHED_MARK)))
        for local in tables
    ]
    yield
    for local, fids in meant:
        copy.db.execute(sql(_AGREE, t=local.base, agreed=_AGREED_MARK), [json.dumps(fids)])


def taken_along(copy: LocalCopy, table: Table, fid: int, gone: int | None) -> Iterator[tuple[Table, Record, Values]]:
    """The features that were deleted or unlinked with this one, and the values that undo that.

    `gone` is the revision that deleted it, or None for a pending deletion. The feature must be live again.
    """
    links = local_links(copy)
    for link in links:
        source = link.source
        if link.target.id != table.id or link.link.inherits or not source.table.versioned:
            continue
        # A feature that also hangs on another deleted one stays deleted.
        others = [other for other in links if other.source.id == source.id and other is not link]
        query = sql(
            """SELECT -s.versioning_fid FROM {target} t JOIN {source} s ON s.versioning_fid < 0 AND {joins}
               WHERE t.versioning_fid = ? AND s.versioning_gone IS ? AND s.versioning_unset IS NOT {agreed}
                 AND {supported}""",
            agreed=_AGREED_MARK,
            target=link.target.base,
            source=source.base,
            joins=link.joins("s", "t"),
            supported=all_of(sql("(NOT ({f}) OR {t})", f=o.filled("s"), t=o.has_target("s")) for o in others),
        )
        for record in Records(copy, source).these(copy.db.values(query, [fid, gone])):
            reaction, mine, theirs = link.link.when_deleted, record.mine, record.theirs
            if reaction is Reaction.CASCADE and mine is None:
                yield source.table, record, record.known
            elif reaction is Reaction.SET_NULL and mine and theirs and None in [mine[c.name] for c in link.columns]:
                yield source.table, record, {**mine, **{c.name: theirs[c.name] for c in link.columns}}
