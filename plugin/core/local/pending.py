"""The edits that wait for a commit: counting, listing, finding and discarding them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from ..model import names
from ..model.changes import Change, Counts, differing
from ..model.errors import NotFoundError
from ..model.layout import Table
from ..model.text import tr
from ..model.values import key_parts
from . import fields, linking
from .copy import LocalCopy
from .naming import LocalTable
from .records import Record, Records, Shelf, pending_fids
from .sql import all_of, sql


def counts(copy: LocalCopy) -> dict[int, Counts]:
    """The pending changes of each table that has some, by table id."""
    found = {}
    for local in copy.versioned:
        query = sql(
            """SELECT (SELECT count(*) FROM {t} INDEXED BY {pending} WHERE versioning_id < 0),
                      count({child}), count(*) - count({child})
               FROM {t} WHERE versioning_fid < 0 AND versioning_gone IS NULL""",
            t=local.base,
            pending=local.own("pending"),
            child=local.child,
        )
        live, updated, deleted = copy.db.rows(query)[0]
        if live or deleted:
            found[local.id] = Counts(live - updated, updated, deleted)
    return found


def fids(copy: LocalCopy, local: LocalTable) -> list[int]:
    return copy.db.values(pending_fids(local))


def changes(copy: LocalCopy, chosen: Mapping[int, Iterable[int]]) -> list[Change]:
    shelf = Shelf(copy)
    records = [(table_id, record) for table_id, these in chosen.items() for record in shelf[table_id].these(these)]
    return [change_of(copy.layout.by_id[table_id], record) for table_id, record in records if record.pending]


def with_linked(copy: LocalCopy, chosen: Mapping[int, Collection[int]]) -> dict[int, set[int]]:
    """`chosen`, with the other pending features without which their links would break."""
    ties: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    edited = counts(copy)
    for link in (link for link in linking.links(copy) if link.source.id in edited and link.target.id in edited):
        # A live link needs a target whose key is new; a key that goes needs the edits of all that linked to it.
        query = sql(
            """SELECT s.versioning_fid, t.versioning_fid FROM {source} s CROSS JOIN {target} t ON {joins}
               WHERE (s.versioning_id < 0 AND t.versioning_id < 0 OR s.versioning_fid < 0 AND t.versioning_fid < 0)
                 AND NOT EXISTS (SELECT 1 FROM {target} o WHERE o.versioning_fid = -t.versioning_fid
                                 AND coalesce(o.versioning_gone, t.versioning_gone) IS NULL AND {same_key})""",
            source=link.source.base,
            target=link.target.base,
            joins=link.joins("s", "t"),
            same_key=link.target.same("o", "t", link.keys),
        )
        for source, target in copy.db.rows(query):
            ends = [(link.source.id, abs(source)), (link.target.id, abs(target))]
            ties[ends[source < 0]].append(ends[source > 0])
    needed = [(table_id, fid) for table_id, these in chosen.items() for fid in these]
    found: dict[int, set[int]] = defaultdict(set)
    for table_id, fid in needed:
        if fid not in found[table_id]:
            found[table_id].add(fid)
            needed.extend(ties[table_id, fid])
    return found


def change_of(table: Table, record: Record) -> Change:
    changed = differing(record.theirs, record.mine)
    return Change(
        table.name,
        record.feature,
        record.key(table),
        record.theirs,
        record.mine,
        changed,
        record.fid,
        _warnings(table, record),
    )


def segment_warnings(copy: LocalCopy) -> list[str]:
    """A sentence for each curve that a commit would turn into segments."""
    found = []
    for local in copy.versioned:
        query = sql(
            "SELECT -versioning_fid FROM {t} WHERE versioning_fid < 0 AND versioning_curves IS NOT NULL",
            t=local.base,
        )
        for record in Records(copy, local).these(copy.db.values(query) if local.table.geometries else []):
            found += [
                f"{local.table.name} {record.key(local.table)}: {text}" for text in _warnings(local.table, record)
            ]
    return found


def anchored(copy: LocalCopy) -> dict[int, set[int]]:
    """By table, the features that a partial copy must keep: those with a pending change, and what they link to."""
    found: dict[int, set[int]] = {table_id: set() for table_id in copy.tables}
    edited = counts(copy)
    for local in (copy.tables[table_id] for table_id in edited):
        query = sql(
            """SELECT versioning_feature FROM {t} WHERE versioning_id < 0 UNION SELECT versioning_feature FROM {t}
               WHERE versioning_fid < 0""",
            t=local.base,
        )
        found[local.id].update(copy.db.values(query))
    for link in (link for link in linking.links(copy) if link.source.id in edited):
        query = sql(
            "SELECT t.versioning_feature FROM {source} n CROSS JOIN {target} t ON {joins} WHERE n.versioning_id < 0",
            source=link.source.base,
            target=link.target.base,
            joins=link.joins("n", "t"),
        )
        found[link.target.id].update(copy.db.values(query))
    return found


def find(copy: LocalCopy, local: LocalTable, key: str) -> list[int]:
    """The ids of the features, live or deleted, that have or had a key."""
    table, parts = local.table, key_parts(local.table, key)
    found = _with_key(copy, local, parts) or _with_key(copy, local, [names.tidy(part) for part in parts])
    if not found:
        raise NotFoundError(tr('{table} has no feature with the key "{key}".', table=table.name, key=key))
    return found


def discard(copy: LocalCopy, chosen: Mapping[int, Collection[int]]) -> int:
    """Put features back as the server has them. Returns how many had a pending change."""
    count = 0
    for table_id, these in chosen.items():
        records = Records(copy, copy.tables[table_id])
        for record in records.these(these):
            count += record.pending
            records.store(record.with_values(record.theirs))
        for store in ("versioning_conflicts", "versioning_exact"):
            forget = sql("DELETE FROM {store} WHERE table_id = ? AND fid = ?", store=sql(store))
            copy.db.execute_each(forget, [(table_id, fid) for fid in these])
    copy.db.run(sql("DELETE FROM versioning_choices"))
    return count


def abandon_merge(copy: LocalCopy) -> None:
    """Make an unfinished merge a plain working copy, so that no commit can claim to have merged anything."""
    copy.amend(merging=None)
    copy.db.run(sql("DELETE FROM versioning_exact"))


def _with_key(copy: LocalCopy, local: LocalTable, parts: list[str]) -> list[int]:
    equal = all_of(
        sql(
            "{column} = {value}",
            column=local.column(column),
            value=fields.tidied(column, sql("{part}", part=part)),
        )
        for column, part in zip(local.table.key, parts)
    )
    which = equal if local.table.key else sql("versioning_feature = {number}", number=parts[0])
    return copy.db.values(sql("SELECT DISTINCT abs(versioning_fid) FROM {t} WHERE {which}", t=local.base, which=which))


def _warnings(table: Table, record: Record) -> tuple[str, ...]:
    if not (record.base and record.base.curves and record.mine):
        return ()
    return tuple(
        tr(
            "{column} is a curve on the server. Because it was edited, it will become straight segments.",
            column=column.name,
        )
        for column in table.geometries
        if str(column.id) in record.base.curves.split(",")
        and record.mine[column.name] not in (None, record.base.values[column.name])
    )
