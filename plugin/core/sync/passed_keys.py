"""Keys that pass from one feature to another, where a partial copy cannot see all that is concerned."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from ..central.reading import key_holders
from ..central.reading.delta import Delta
from ..central.reading.snapshots import Snapshot
from ..central.writing import rule_checks
from ..local.file.local_copy import LocalCopy
from ..local.file.records import Records
from ..local.file.sql import all_of, sql
from ..model.changes import Changeset
from ..model.layout import Link
from ..model.violations import Violation

# Each feature whose key another has now, and whether it is deleted. A new feature can stand in for a deleted one.
_PASSED = """
    SELECT feature, deleted FROM (
        SELECT was.versioning_feature AS feature,
               NOT EXISTS (SELECT 1 FROM {t} b WHERE b.versioning_fid = -was.versioning_fid) AS deleted,
               NOT EXISTS (SELECT 1 FROM {t} b WHERE b.versioning_fid = -n.versioning_fid) AS heir_is_new
        FROM {t} was CROSS JOIN {t} n ON n.versioning_fid > 0 AND n.versioning_fid <> -was.versioning_fid AND {same}
        WHERE was.versioning_fid < 0 AND was.versioning_gone IS NULL)
    WHERE NOT (deleted AND heir_is_new)"""


def heirs(delta: Delta, needed: Mapping[int, Collection[int]]) -> Iterator[tuple[int, list[int]]]:
    """With their table's id, the features that have the key of a `needed` one which was deleted on the way."""
    links, changed = delta.snapshot.catalog.layout.links, delta.tables()
    for table in (table for table in changed if needed.get(table.id)):
        by_key = {link.target_columns: link for link in links if link.target == table.id}
        if by_key and (gone := delta.departures(table).keys() & set(needed[table.id])):
            yield from ((table.id, key_holders.heirs(delta.snapshot, link, gone)) for link in by_key.values())


def violations(copy: LocalCopy, head: Snapshot, changeset: Changeset) -> list[Violation]:
    """A link that stays valid breaks no rule of the server, though it would then lead to the wrong feature."""
    layout, found = head.catalog.layout, list[Violation]()
    for link in () if copy.origin.merging else layout.links:
        table, target = layout.ends(link)
        if table.id not in changeset.cascade_into or target.id not in changeset.edits or link.deferrable:
            continue
        if passed := _passed(copy, link):
            sent = passed & {edit.feature for edit in changeset.edits[target.id]()}
            held = Records(copy, copy.tables[table.id]).features() if table.id in copy.tables else set()
            unseen = ((*one, key) for *one, row, key in key_holders.linking_to(head, link, sent) if row not in held)
            found += rule_checks.still_linked(layout, link, unseen)
    return found


def _passed(copy: LocalCopy, link: Link) -> set[int]:
    """The targets whose key the copy has passed on, where the link neither follows nor lets go."""
    local = copy.tables[link.target]
    keys = local.table.these(link.target_columns)
    same = all_of(sql("{a} = {b}", a=local.column(key, "n"), b=local.column(key, "was")) for key in keys)
    rows = copy.db.rows(sql(_PASSED, t=local.base, same=same))
    return {feature for feature, deleted in rows if (link.when_deleted if deleted else link.when_rekeyed).refuses}
