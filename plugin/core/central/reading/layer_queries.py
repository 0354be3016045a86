"""A revision's tables as queries for read-only layers, and the rows of such a layer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...model import layer_fields, subtypes, table_settings
from ...model.history import LayerQuery, Revision
from ...model.layout import Layout, Table
from ...model.values import Values, named
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed
from ..server import column_types
from ..server.sql import Sql, joined, name, sql, verbatim
from .layer_rows import LayerRows
from .snapshots import Snapshot


def layout_at(catalog: Catalog, rev: int) -> Layout:
    """The tables as they were named and defined at a revision, with today's choice of related fields."""
    then, today = catalog.layout_at(rev), catalog.layout
    if then.rev == today.rev:
        return today
    tables = {t.id: replace(t, related=today.by_id[t.id].related) for t in then.tables if t.id in today.by_id}
    links = tuple(link for link in then.links if link.table in tables and link.target in tables)
    return table_settings.pruned(replace(then, tables=tuple(tables.values()), links=links))


def rows_at(catalog: Catalog, revision: Revision) -> LayerRows:
    return LayerRows(Snapshot.of(catalog, revision), layout_at(catalog, revision.rev))


def revision_layer(shown: LayerRows, table: Table, conditions: Sequence[str] = ()) -> LayerQuery:
    session, flat = shown.snapshot.catalog.session, layer_fields.flattened(shown.layout, table)
    rows = shown.rows(table, shown.meets(table, conditions))
    query = sql("SELECT {columns}, versioning_feature FROM ({rows}) v", columns=listed(flat.columns), rows=rows)
    if conditions:
        # A value that its column cannot hold should fail here, not when the map is drawn.
        session.run(sql("{query} LIMIT 0", query=query))
    return LayerQuery(flat, session.text(query), "versioning_feature")


def blame_layer(shown: LayerRows, table: Table, conditions: Sequence[str] = ()) -> LayerQuery:
    catalog, flat = shown.snapshot.catalog, layer_fields.flattened(shown.layout, table)
    # Branches share a version, and the first to hold it is the one where it was made.
    branches = [branch for branch in catalog.all_branches.values() if branch.prefix]
    made = [
        sql("least({begins})", begins=joined(Membership(branch, f"r{level}").begin for branch in branches))
        for level in range(len(subtypes.chain(shown.layout, table)))
    ]
    query = sql(
        """SELECT {columns}, versioning_feature, r.rev::text AS versioning_revision, r.author AS versioning_author,
                  to_char(r.date, 'YYYY-MM-DD HH24:MI:SSOF') AS versioning_date, r.commit_msg AS versioning_message
           FROM ({rows}) v JOIN {revisions} r ON r.rev = versioning_made""",
        columns=listed(flat.columns, "v"),
        rows=shown.rows(
            table, shown.meets(table, conditions), [sql("greatest({m}) AS versioning_made", m=joined(made))]
        ),
        revisions=catalog.own("revisions"),
    )
    extras = ("versioning_revision", "versioning_author", "versioning_date", "versioning_message")
    return LayerQuery(flat, catalog.session.text(query), "versioning_feature", extras)


def rows(catalog: Catalog, layer: LayerQuery) -> Iterator[list[tuple[Any, ...]]]:
    """Batches of a layer's rows: the table's values in transit, then the extras."""
    query = sql(
        "SELECT {values} FROM ({layer}) v ORDER BY versioning_feature",
        values=joined([readable(layer.table, "v"), *map(name, layer.extras)]),
        layer=verbatim(layer.sql),
    )
    return catalog.session.batches(query)


def features(catalog: Catalog, layer: LayerQuery) -> Iterator[Values]:
    return (named(layer.table.columns, row) for batch in rows(catalog, layer) for row in batch)


def readable(table: Table, alias: str) -> Sql:
    return joined(column_types.readable(column, name(alias, column.name)) for column in table.columns)
