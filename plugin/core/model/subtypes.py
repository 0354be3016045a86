"""Features that span tables: a table whose key is a link to another's key holds a subtype of it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace

from .layout import Kind, Layout, Link, Table
from .text import tr

DISCRIMINATOR = "child_name"
VERSION = "version"


def parent_link(layout: Layout, table: Table) -> Link | None:
    return next((link for link in layout.links_from(table) if link.inherits), None)


def chain(layout: Layout, table: Table) -> list[Table]:
    """A table's ancestors from the root down, then the table itself."""
    link = parent_link(layout, table)
    return [*chain(layout, layout.by_id[link.target]), table] if link else [table]


def children(layout: Layout, table: Table) -> list[Table]:
    return [layout.by_id[link.table] for link in layout.links_to(table) if link.inherits]


def descent(layout: Layout, table: Table) -> list[Table]:
    """A table, then all its subtypes, each after its parent."""
    return [table, *(lower for child in children(layout, table) for lower in descent(layout, child))]


def family(layout: Layout, table: Table) -> list[Table]:
    """All tables that can hold a part of this table's features, the root first."""
    return descent(layout, chain(layout, table)[0])


def key_columns(layout: Layout, table: Table) -> tuple[int, ...]:
    """A table's key columns in the order of its root's, so that they hold the same values at every level."""
    link = parent_link(layout, table)
    if link is None:
        return tuple(column.id for column in table.key)
    return tuple(link.columns[link.target_columns.index(c)] for c in key_columns(layout, layout.by_id[link.target]))


def candidates(layout: Layout, table: Table) -> list[Link]:
    """The links that could make `table` a subtype."""

    def is_key(holder: Table, columns: tuple[int, ...]) -> bool:
        return holder.versioned and set(columns) == {column.id for column in holder.key}

    return [
        link
        for link in layout.links_from(table)
        if is_key(table, link.columns)
        and is_key(layout.by_id[link.target], link.target_columns)
        and all(level.id != table.id for level in chain(layout, layout.by_id[link.target]))
    ]


def with_parent(layout: Layout, table: Table, parent: Link | None) -> Layout:
    links = (replace(link, inherits=link == parent) if link.table == table.id else link for link in layout.links)
    return replace(layout, links=tuple(links))


def detected(layout: Layout, new_tables: Collection[int], fresh: Collection[Link]) -> Layout:
    """Apply the conventions to newly versioned tables and new links."""
    tables = (_with_conventions(table) if table.id in new_tables else table for table in layout.tables)
    layout = replace(layout, tables=tuple(tables))
    for table in layout.versioned:
        found = candidates(layout, table)
        # With two possible parents, a table is a subtype of neither.
        if len(found) == 1 and (found[0] in fresh or {table.id, found[0].target} & set(new_tables)):
            layout = with_parent(layout, table, found[0])
    return layout


def problems(layout: Layout) -> Iterator[str]:
    """A subtype's layer shows its ancestors' columns too, so no name may stand for two of them."""
    for table in layout.versioned:
        for ancestor in chain(layout, table)[:-1]:
            taken = {c.name for c in ancestor.columns if c not in ancestor.key and c.id != ancestor.discriminator}
            for column in (column for column in table.columns if column.name in taken):
                yield tr(
                    "{table} is a subtype of {ancestor}, yet both have a column {column}. Rename one. If the link is "
                    "only one-to-one, untick the subtype in QGIS, or give --no-subtype for {table}.",
                    table=table.name,
                    ancestor=ancestor.name,
                    column=column.name,
                )


def _with_conventions(table: Table) -> Table:
    named = {column.name.lower(): column for column in table.columns}
    discriminator, version = named.get(DISCRIMINATOR), named.get(VERSION)
    in_key = len(table.key) > 1 and version in table.key
    return replace(
        table,
        discriminator=discriminator.id if discriminator and discriminator.kind in (Kind.TEXT, Kind.ENUM) else None,
        version=version.id if version and version.kind is Kind.INTEGER and in_key else None,
    )
