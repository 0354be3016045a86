"""Where pending edits clash with other features: rules and links, as far as the copy can see."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.conflicts import ConflictKind
from ...model.layout import Column, Link, Rule, RuleKind
from ..edits import pending, stamp_columns
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink, local_links
from ..file.naming import LocalTable
from ..file.records import RecordsByTable, is_edited
from ..file.sql import Sql, all_of, sql
from . import reported_clashes, spatial_clashes
from .clash import Clash, is_settled


def find(copy: LocalCopy, *, spatial: bool = True) -> set[Clash]:
    """All clashes. A feature whose own values are in conflict has none yet."""
    edited = pending.edited_tables(copy)
    links = local_links(copy) if edited else []
    found = set(reported_clashes.find(copy) if edited else ())
    found.update(spatial_clashes.find(copy, {local.id for local in edited}) if spatial else ())
    for local in edited:
        settled = is_settled(local.id, sql("abs(n.versioning_fid)"))
        live, kept = sql("n.versioning_id < 0"), sql("n.versioning_fid < 0")
        for rule in local.table.plain_rules:
            found.update(_same_values(copy, local, rule, all_of([live, settled])))
        for link in links:
            # Whether the parts of a feature stay together is decided with the feature.
            if not link.exact or link.link.inherits:
                continue
            if link.source.id == local.id:
                found.update(_without_target(copy, link, all_of([live, settled])))
            if link.target.id == local.id:
                found.update(_still_linked(copy, link, all_of([kept, settled])))
    # Two editions with one key have like rows below them. Deciding on the editions settles those.
    editions = [clash for clash in found if clash.kind is ConflictKind.SAME_EDITION]
    below = {row for clash in editions for row in new_tree(copy, clash.table_id, clash.fid)[1:]}
    return {clash for clash in found if (clash.table_id, clash.fid) not in below}


def new_tree(copy: LocalCopy, table_id: int, fid: int) -> list[tuple[int, int]]:
    """A record, then the new ones that link to it through any chain, by table id and `fid`."""
    tree = {(table_id, fid): None}
    queue = list(tree)
    for target, target_fid in queue:
        for link in (LocalLink(copy, link) for link in copy.layout.links_to(copy.layout.by_id[target])):
            query = sql(
                """SELECT {id}, n.versioning_fid FROM {target} t CROSS JOIN {source} n
                   ON n.versioning_fid > 0 AND {joins}
                   WHERE t.versioning_fid = ? AND n.versioning_id < 0 AND {is_new}""",
                id=link.source.id,
                target=link.target.base,
                source=link.source.base,
                joins=link.joins("n", "t"),
                is_new=is_edited(link.source, ()),
            )
            fresh = [row for row in copy.db.rows(query, [target_fid]) if row not in tree]
            tree.update(dict.fromkeys(fresh))
            queue.extend(fresh)
    return list(tree)


def link_of(copy: LocalCopy, clash: Clash) -> Link:
    return next(
        link
        for link in copy.layout.links
        if (link.table == clash.table_id and link.name == clash.rule) or f"{link.table}:{link.name}" == clash.rule
    )


def columns_of(copy: LocalCopy, clash: Clash) -> tuple[Column, ...]:
    """The columns of the pending feature that a clash is about."""
    return copy.layout.by_id[clash.table_id].these(clash.columns)


def differences(copy: LocalCopy, by_table: RecordsByTable, clash: Clash) -> tuple[str, ...]:
    """The fields that the user gave a new feature, and that differ in the other feature with its key."""
    records = by_table[clash.table_id]
    mine, theirs = records.these([clash.fid, clash.other or 0])
    leeway = stamp_columns.leeway(copy, records.local.table)
    fields = (field for field in mine.chosen_fields(records.local.table) if field not in leeway.stamps)
    return tuple(field for field in fields if not leeway.same(field, mine.known[field], theirs.known[field]))


def _same_values(copy: LocalCopy, local: LocalTable, rule: Rule, which: Sql) -> Iterator[Clash]:
    test = "{a} IS {b}" if rule.nulls_equal else "{a} = {b}"
    query = sql(
        """SELECT n.versioning_fid, o.versioning_fid, NOT EXISTS (
                      SELECT 1 FROM {t} b WHERE b.versioning_fid = -n.versioning_fid AND b.versioning_gone IS NULL)
           FROM {t} n CROSS JOIN {t} o ON o.versioning_fid > 0 AND o.versioning_fid <> n.versioning_fid AND {equal}
           WHERE {which} AND {edited}""",
        t=local.base,
        equal=all_of(
            sql(test, a=local.column(c, "o"), b=local.column(c, "n")) for c in local.table.these(rule.columns)
        ),
        which=which,
        edited=is_edited(local, rule.columns),
    )
    found = copy.db.rows(query)
    pairs = {(fid, other) for fid, other, _ in found}
    # Two pending features have one clash, which is the later one's.
    for fid, other, is_new in (row for row in found if row[0] > row[1] or (row[1], row[0]) not in pairs):
        same_key = ConflictKind.SAME_EDITION if local.table.version else ConflictKind.SAME_KEY
        kind = same_key if is_new and rule.kind is RuleKind.PRIMARY_KEY else ConflictKind.SAME_VALUE
        yield Clash(kind, local.id, fid, rule.name, local.id, other, rule.columns)


def _without_target(copy: LocalCopy, link: LocalLink, which: Sql) -> Iterator[Clash]:
    former = """(SELECT -t.versioning_fid FROM {target} t
                 WHERE t.versioning_fid < 0 AND t.versioning_gone IS {test} AND {joins})"""
    gone, removed_here = (
        sql(former, target=link.target.base, joins=link.joins("n", "t"), test=sql(test))
        for test in ("NOT NULL", "NULL")
    )
    query = sql(
        """SELECT n.versioning_fid, {gone} FROM {source} n
           WHERE {which} AND {filled} AND NOT {linked} AND {removed_here} IS NULL""",
        source=link.source.base,
        gone=gone,
        removed_here=removed_here,
        which=which,
        filled=link.filled("n"),
        linked=link.has_target("n"),
    )
    for fid, other in copy.db.rows(query):
        # In a partial table, the target may simply not be here.
        if other or link.target.id not in copy.partial:
            yield Clash(
                ConflictKind.TARGET_DELETED,
                link.source.id,
                fid,
                link.link.name,
                link.target.id,
                other,
                link.link.columns,
            )


def _still_linked(copy: LocalCopy, link: LocalLink, which: Sql) -> Iterator[Clash]:
    query = sql(
        """SELECT -n.versioning_fid, min(s.versioning_fid)
           FROM {target} n CROSS JOIN {source} s ON s.versioning_fid > 0 AND {joins}
           WHERE {which} AND n.versioning_gone IS NULL AND NOT {linked} GROUP BY 1""",
        target=link.target.base,
        source=link.source.base,
        joins=link.joins("s", "n"),
        which=which,
        linked=link.has_target("s"),
    )
    for fid, other in copy.db.rows(query):
        yield Clash(
            ConflictKind.STILL_LINKED,
            link.target.id,
            fid,
            f"{link.source.id}:{link.link.name}",
            link.source.id,
            other,
            link.link.target_columns,
        )
