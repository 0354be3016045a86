"""What a deletion took along, for when a conflict is decided against that deletion."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.layout import Reaction, Table
from ...model.values import Values
from ..file.local_copy import LocalCopy
from ..file.local_link import local_links
from ..file.records import Record, Records
from ..file.sql import all_of, sql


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
               WHERE t.versioning_fid = ? AND s.versioning_gone IS ? AND {supported}""",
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
