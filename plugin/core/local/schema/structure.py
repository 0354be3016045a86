"""Creating a working copy's tables, views and triggers, and reshaping them when the layout changes."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.layout import Column, Fill, Layout, Table
from ...model.text import listing, tr
from ..file.local_copy import FORMAT, LocalCopy
from ..file.local_link import local_links
from ..file.naming import LocalTable
from ..file.records import unset_mark
from ..file.sql import Sql, joined, sql
from . import column_types, definitions, indexes, link_rules, spatial, table_triggers, view_triggers, views
from .definitions import Definition

_BOOKKEEPING = "versioning_feature, versioning_id, versioning_curves, versioning_unset, versioning_gone"
# What a provisional key needs, as a number and as text.
_KEY_LIMIT, _KEY_LENGTH = 2**31, 11
_USERS_OWN = sql(
    """SELECT name FROM sqlite_master
       WHERE type IN ('index', 'trigger') AND sql IS NOT NULL AND name NOT GLOB 'versioning_*'"""
)


def create_table(copy: LocalCopy, local: LocalTable) -> None:
    # No constraints: SQLite would refuse with ABORT, after which QGIS loses saves.
    copy.db.run(
        sql(
            """CREATE TABLE {t} (
                   versioning_fid INTEGER PRIMARY KEY, versioning_feature INTEGER, versioning_id INTEGER,
                   {begin} INTEGER, {end} INTEGER, {parent} INTEGER, {child} INTEGER,
                   versioning_curves TEXT, versioning_unset TEXT, versioning_gone INTEGER,
                   {columns})""",
            t=local.base,
            begin=local.begin,
            end=local.end,
            parent=local.parent,
            child=local.child,
            columns=declarations(local),
        )
    )


def outbox(local: LocalTable, table: Sql) -> Sql:
    """Makes the table for what a commit sends. It stays, because a change of schema has every connection parse it."""
    return sql(
        """CREATE TABLE IF NOT EXISTS {table} (
               versioning_fid INTEGER PRIMARY KEY, versioning_feature, versioning_template, versioning_deleted,
               versioning_edited, versioning_unset, {columns})""",
        table=table,
        columns=declarations(local),
    )


def declarations(local: LocalTable) -> Sql:
    return joined(
        sql("{name} {type}", name=local.column(c), type=column_types.declared(c)) for c in local.table.columns
    )


def finish(copy: LocalCopy) -> None:
    """Give the tables, which have their rows and spatial indexes, their other indexes, views and triggers."""
    db = copy.db
    for local in definitions.creating_for(db, copy.tables.values()):
        copy.note_fids(local)
        db.run(*indexes.of_edits(copy, local), *indexes.of_live_records(copy, local), *spatial.family_tables(local))
        db.run(*([outbox(local, local.own("sent"))] if local.table.versioned else []))
    for local in definitions.creating_for(db, copy.tables.values()):
        views.create(copy, local)
        db.run(*(indexes.of_stand_in(copy, local) if local.mirrored else ()))
    spatial.register(copy)
    families = [view for local in copy.tables.values() for view in spatial.family_views(copy, local)]
    definitions.store(db, [*families, *_triggers(copy)])


def renew_triggers(copy: LocalCopy) -> None:
    definitions.drop_triggers(copy.db)
    definitions.store(copy.db, list(_triggers(copy)))


def _triggers(copy: LocalCopy) -> Iterator[Definition]:
    links = local_links(copy)
    for local in copy.tables.values():
        yield from table_triggers.triggers(local)
        yield from spatial.triggers(copy, local)
        yield from views.triggers(copy, local)
        yield from view_triggers.triggers(copy, local, links)
    for number, link in enumerate(links):
        if link.target.table.versioned:
            yield from link_rules.triggers(link, number)


def reshape(copy: LocalCopy, layout: Layout, branch: str) -> list[str]:
    """Move to another layout or branch name. Records, pending ones too, keep their values by column id.

    Returns a note if indexes or triggers of the user's went with their tables or views.
    """
    db, before = copy.db, copy.tables
    theirs = set(db.values(_USERS_OWN))
    definitions.drop_triggers(db)
    for old in before.values():
        spatial.unregister(db, old)
        views.drop(copy, old)
    copy.store_layout(layout)
    copy.amend(branch=branch)
    rebuilt = [key for key in {*before, *copy.tables} if _shape(before.get(key)) != _shape(copy.tables.get(key))]
    for old in (before[key] for key in rebuilt if key in before):
        spatial.unindex(db, old)
        # The modern way would check the user's own views, while those that they read are gone.
        db.run(
            sql("PRAGMA legacy_alter_table = ON"),
            sql("ALTER TABLE {t} RENAME TO {spare}", t=old.base, spare=old.own("outdated")),
            sql("PRAGMA legacy_alter_table = OFF"),
        )
    for key in rebuilt:
        if key in copy.tables:
            create_table(copy, copy.tables[key])
        if key in before:
            if key in copy.tables and (before[key].table.versioned or before[key].table.extra):
                _carry_over(copy, before[key], copy.tables[key])
            db.run(sql("DROP TABLE {spare}", spare=before[key].own("outdated")))
        if key in copy.tables:
            spatial.index(db, copy.tables[key])
    finish(copy)
    lost = sorted(theirs - set(db.values(_USERS_OWN)))
    return [tr("The file's tables were made anew, without your own {names}.", names=listing(lost))] if lost else []


def relate(copy: LocalCopy, layout: Layout) -> None:
    """Move to a layout that differs only in its relations, whose columns may hold provisional keys from now on."""
    before = copy.layout
    copy.store_layout(layout)
    # A change of schema can fail the next statement of another open connection, so it is avoided where possible.
    if copy.format < FORMAT or any(
        layout.key_sources(table, column) and not before.key_sources(table, column)
        for table in layout.versioned
        for column in table.columns
        if _refuses_provisional(layout, table, column)
    ):
        renew_triggers(copy)


def _refuses_provisional(layout: Layout, table: Table, column: Column) -> bool:
    """Whether its checks must know that it can hold a provisional key."""
    linked = any(column.id in link.columns for link in layout.links_from(table))
    return linked or (column.limit or _KEY_LIMIT) < _KEY_LIMIT or (column.length or _KEY_LENGTH) < _KEY_LENGTH


def needs_mending(copy: LocalCopy) -> bool:
    return any(views.widened(copy, local) for local in copy.tables.values())


def _shape(local: LocalTable | None) -> object:
    if local is None:
        return None
    columns = [(column.id, local.names[column.id], column.kind, column.space) for column in local.table.columns]
    return local.name, local.branch, local.table.versioned, columns


def _carry_over(copy: LocalCopy, old: LocalTable, new: LocalTable) -> None:
    added = [column for column in new.table.columns if column.id not in old.names]
    kept = [column for column in new.table.columns if column.id in old.names]

    def history(local: LocalTable) -> Sql:
        return joined([sql("versioning_fid"), Sql(_BOOKKEEPING), local.begin, local.end, local.parent, local.child])

    copy.db.run(
        sql(
            "INSERT INTO {t} ({columns}) SELECT {values} FROM {spare}",
            t=new.base,
            columns=joined([history(new), *map(new.column, kept + added)]),
            values=joined([history(old), *map(old.column, kept), *map(column_types.constant, added)]),
            spare=old.own("outdated"),
        ),
        sql(
            """UPDATE {t} SET versioning_unset = coalesce(versioning_unset, '') || {marks}
               WHERE versioning_id < 0 AND {parent} IS NULL""",
            t=new.base,
            parent=new.parent,
            marks="".join(unset_mark(column) for column in added if column.fill is not Fill.CONSTANT),
        ),
    )
