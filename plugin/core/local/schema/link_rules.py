"""Foreign keys at edit time: cascades, and the faults that SQLite can see."""

from __future__ import annotations

from copy import copy as shallow_copy

from ...model.layout import Reaction
from ...model.text import listing, tr
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink
from ..file.naming import LocalTable
from ..file.records import REACHED_MARK
from ..file.sql import Sql, joined, sql
from . import column_types
from .column_types import Fault
from .definitions import Definition, trigger
from .table_triggers import deleted, edited, refuse


def triggers(link: LocalLink, number: int) -> list[Definition]:
    """ON UPDATE actions, and ON DELETE SET NULL or SET DEFAULT."""
    target, made = link.target, []
    if not link.link.when_rekeyed.refuses:
        event = sql("AFTER UPDATE OF {keys}", keys=target.columns(these=link.keys))
        step = _reaction(link, link.link.when_rekeyed, link.link.columns)
        made.append(trigger(target.own(f"rekey_{number}"), event, target.base, edited(target, link.keys), [step]))
    if link.link.when_deleted in (Reaction.SET_NULL, Reaction.SET_DEFAULT):
        step = _reaction(link, link.link.when_deleted, link.link.cleared or link.link.columns, marked=True)
        made.append(trigger(target.own(f"unlink_{number}"), sql("AFTER DELETE"), target.base, deleted(), [step]))
    return made


def deletion(local: LocalTable, fid: Sql, all_links: list[LocalLink]) -> list[Sql]:
    """Statements that delete a record with all that cascades from it, unless a link forbids that.

    A trigger does not fire itself again, so chains and cycles are gathered by one recursive query.
    """
    reached, cascades = [local], []
    for table in reached:
        for link in all_links:
            if link.target.id == table.id and link.link.when_deleted is Reaction.CASCADE:
                cascades.append(link)
                reached.extend([link.source] if link.source not in reached else [])
    steps = [
        sql(
            """SELECT {source_id}, s.versioning_fid FROM versioning_doomed d
               JOIN {target} t ON d.table_id = {target_id} AND t.versioning_fid = d.fid
               JOIN {source} s ON s.versioning_fid > 0 AND {joins}""",
            source=link.source.base,
            source_id=link.source.id,
            target=link.target.base,
            target_id=link.target.id,
            joins=link.joins("s", "t"),
        )
        for link in cascades
    ]
    gather = sql(
        """INSERT INTO versioning_reached
           SELECT * FROM (WITH RECURSIVE versioning_doomed (table_id, fid) AS ({steps}) SELECT *
           FROM versioning_doomed)""",
        steps=joined([sql("SELECT {id}, {fid}", id=local.id, fid=fid), *steps], " UNION "),
    )

    def doomed(table: LocalTable, alias: str) -> Sql:
        if not cascades:
            return sql("({a}versioning_fid = {fid} AND {this})", a=Sql(alias), fid=fid, this=table.id == local.id)
        return sql(
            "{a}versioning_fid IN (SELECT fid FROM versioning_reached WHERE table_id = {id})",
            a=Sql(alias),
            id=table.id,
        )

    refusals = [
        refuse(
            [Fault(link.has_source("t", sql("NOT {d}", d=doomed(link.source, "s."))), _still_linked(link))],
            sql("{target} t WHERE {doomed}", target=link.target.base, doomed=doomed(link.target, "t.")),
        )
        for link in all_links
        if link.target in reached and _guards_target(link, link.link.when_deleted)
    ]
    deletes = [sql("DELETE FROM {t} WHERE {doomed}", t=table.base, doomed=doomed(table, "")) for table in reached]
    if not cascades:
        return [*refusals, *deletes]
    # The first row is the record that the user has deleted.
    mark = """UPDATE {t} SET versioning_unset = versioning_unset || {mark} WHERE versioning_fid IN (
                  SELECT -fid FROM versioning_reached
                  WHERE table_id = {id} AND rowid > (SELECT min(rowid) FROM versioning_reached))"""
    marks = [sql(mark, t=t.base, mark=REACHED_MARK, id=t.id) for t in reached]
    return [gather, *refusals, *deletes, *marks, sql("DELETE FROM versioning_reached")]


def dangling(copy: LocalCopy, link: LocalLink) -> Fault | None:
    """The fault of a record `n` that links to nothing, where SQLite can tell."""
    if not link.exact or link.link.deferrable or link.link.inherits or link.target.id in copy.partial:
        return None
    # A provisional key may belong to a new feature of a layer that QGIS has yet to save.
    condition = sql("{f} AND NOT {p} AND NOT {t}", f=link.filled("n"), p=link.provisional("n"), t=link.has_target("n"))
    message = tr(
        "{table}: {columns} links to a feature of {target} that does not exist. If it is new, save that layer first.",
        table=link.source.table.name,
        columns=listing([column.name for column in link.columns]),
        target=link.target.table.name,
    )
    return Fault(condition, message)


def abandoned(link: LocalLink, shown: LocalTable) -> Fault | None:
    """The fault of changing a key that is still linked to. `shown` names the target's columns in OLD."""
    if not _guards_target(link, link.link.when_rekeyed):
        return None
    as_shown = shallow_copy(link)
    as_shown.target = shown
    return Fault(as_shown.has_source("OLD"), _still_linked(link))


def _guards_target(link: LocalLink, reaction: Reaction) -> bool:
    """Whether SQLite can tell, row by row. Within one table, the same statement may yet remove the other row."""
    at_once = not link.link.deferrable and link.source.id != link.target.id
    return reaction is Reaction.RESTRICT or (reaction is Reaction.NO_ACTION and at_once)


def _still_linked(link: LocalLink) -> str:
    return tr(
        "{target}: features of {table} still link to this one. Relink or delete them first, and save that layer.",
        target=link.target.table.name,
        table=link.source.table.name,
    )


def _reaction(link: LocalLink, reaction: Reaction, columns: tuple[int, ...], *, marked: bool = False) -> Sql:
    mark = sql("versioning_unset = coalesce(versioning_unset, '') || {mark}", mark=REACHED_MARK)
    settings = [mark] if marked else []
    for mine, theirs in link.pairs:
        value = link.target.column(theirs, "NEW") if reaction is Reaction.CASCADE else sql("NULL")
        if reaction is Reaction.SET_DEFAULT:
            value = column_types.constant(mine)
        if mine.id in columns:
            settings.append(sql("{column} = {value}", column=link.source.column(mine), value=value))
    return sql(
        "UPDATE {source} SET {settings} WHERE versioning_fid > 0 AND {joins}",
        source=link.source.base,
        settings=joined(settings),
        joins=link.joins(link.source.name, "OLD"),
    )
