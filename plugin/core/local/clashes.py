"""Where pending edits clash with other features: unique rules and links, as far as the copy can see."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..model.conflicts import ConflictKind
from ..model.layout import Rule, RuleKind
from . import linking, pending
from .copy import LocalCopy
from .linking import LocalLink
from .naming import LocalTable
from .records import Shelf
from .sql import Sql, all_of, joined, name, sql


@dataclass(frozen=True)
class Clash:
    """A pending feature against the feature `other` of table `other_table`, if the copy has a record of that."""

    kind: ConflictKind
    table_id: int
    fid: int
    rule: str
    other_table: int = field(compare=False)
    other: int | None = field(compare=False)


def find(copy: LocalCopy, only: tuple[int, int] | None = None) -> set[Clash]:
    """All clashes, or those of one feature. A feature whose own values are in conflict has none yet."""
    edited = [copy.tables[table_id] for table_id in ([only[0]] if only else pending.counts(copy))]
    links = linking.links(copy) if edited else []
    found: set[Clash] = set()
    for local in edited:
        settled = sql(
            """NOT EXISTS (SELECT 1 FROM versioning_conflicts
               WHERE table_id = {id} AND fid = abs(n.versioning_fid) AND rule = '')""",
            id=local.id,
        )
        live, kept = (
            (
                sql("n.versioning_fid = {fid} AND n.versioning_id < 0", fid=only[1]),
                sql("n.versioning_fid = -{fid}", fid=only[1]),
            )
            if only
            else (sql("n.versioning_id < 0"), sql("n.versioning_fid < 0"))
        )
        for rule in local.table.plain_rules:
            found.update(_same_values(copy, local, rule, all_of([live, settled])))
        for link in links:
            if link.source.id == local.id and link.exact:
                found.update(_without_target(copy, link, all_of([live, settled])))
            if link.target.id == local.id and link.exact:
                found.update(_still_linked(copy, link, all_of([kept, settled])))
    return found


@contextmanager
def links_followed(copy: LocalCopy) -> Iterator[None]:
    """Keep the links that the user made pointing at the same features, should the block change their keys."""
    db, edited = copy.db, pending.counts(copy)
    links = [link for link in linking.links(copy) if link.source.id in edited and link.target.table.versioned]
    notes = [name("temp", f"versioning_followed_{number}") for number in range(len(links))]
    for link, note in zip(links, notes):
        db.run(
            sql(
                """CREATE TABLE {note} AS
                   SELECT n.versioning_fid AS versioning_source, t.versioning_fid AS versioning_target, {columns}
                   FROM {source} n CROSS JOIN {target} t ON t.versioning_fid > 0 AND {joins}
                   WHERE n.versioning_id < 0 AND {edited}""",
                note=note,
                columns=joined(
                    sql("{c} AS {n}", c=link.source.column(c, "n"), n=link.source.column(c)) for c in link.columns
                ),
                source=link.source.base,
                target=link.target.base,
                joins=link.joins("n", "t"),
                edited=_edited(link.source, link.link.columns),
            )
        )
    yield
    shelf = Shelf(copy)
    # A relinked column can be a key that others link to in turn.
    while sum(_relink(copy, shelf, link, note) for link, note in zip(links, notes)):
        pass
    db.run(*(sql("DROP TABLE {note}", note=note) for note in notes))


def _relink(copy: LocalCopy, shelf: Shelf, link: LocalLink, note: Sql) -> int:
    moved = copy.db.rows(
        sql(
            """SELECT versioning_source, {keys} FROM {note} was
               CROSS JOIN {target} t ON t.versioning_fid = versioning_target
               CROSS JOIN {source} n ON n.versioning_fid = versioning_source
               WHERE {unchanged} AND {joins} IS NOT 1""",
            keys=link.target.columns("t", link.keys),
            note=note,
            target=link.target.base,
            source=link.source.base,
            unchanged=link.source.same("was", "n", link.columns),
            joins=link.joins("n", "t"),
        )
    )
    records = shelf[link.source.id]
    for fid, *key in moved:
        for record in records.these([fid]):
            records.store(record.with_values({**(record.mine or {}), **{c.name: v for c, v in zip(link.columns, key)}}))
        copy.db.execute(sql("DELETE FROM {note} WHERE versioning_source = ?", note=note), [fid])
    return len(moved)


def _edited(local: LocalTable, columns: tuple[int, ...]) -> Sql:
    """Whether the live record `n` differs in these columns from what the branch has."""
    return sql(
        """NOT EXISTS (SELECT 1 FROM {t} b
                       WHERE b.versioning_fid = -n.versioning_fid AND b.versioning_gone IS NULL AND {same})""",
        t=local.base,
        same=local.same("b", "n", local.table.these(columns)),
    )


def _same_values(copy: LocalCopy, local: LocalTable, rule: Rule, which: Sql) -> Iterator[Clash]:
    test = "{a} IS {b}" if rule.nulls_equal else "{a} = {b}"
    query = sql(
        """SELECT n.versioning_fid, o.versioning_fid, NOT EXISTS (
                      SELECT 1 FROM {t} WHERE versioning_fid = -n.versioning_fid AND versioning_gone IS NULL)
           FROM {t} n CROSS JOIN {t} o ON o.versioning_fid > 0 AND o.versioning_fid <> n.versioning_fid AND {equal}
           WHERE {which} AND {edited}""",
        t=local.base,
        equal=all_of(
            sql(test, a=local.column(c, "o"), b=local.column(c, "n")) for c in local.table.these(rule.columns)
        ),
        which=which,
        edited=_edited(local, rule.columns),
    )
    for fid, other, is_new in copy.db.rows(query):
        kind = ConflictKind.SAME_KEY if is_new and rule.kind is RuleKind.PRIMARY_KEY else ConflictKind.SAME_VALUE
        yield Clash(kind, local.id, fid, rule.name, local.id, other)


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
            yield Clash(ConflictKind.TARGET_DELETED, link.source.id, fid, link.link.name, link.target.id, other)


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
        )
