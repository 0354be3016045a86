"""A revision's features, and the difference between two revisions: as data, and as queries for layers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..model.changes import Change, differing
from ..model.history import LayerQuery, Revision
from ..model.layout import Table
from ..model.values import Values, key_of, named
from . import timeline, types
from .catalog import Catalog
from .snapshots import Snapshot
from .sql import Sql, joined, name, sql, verbatim
from .timeline import Stretch


def tables_at(catalog: Catalog, rev: int) -> list[Table]:
    """The tables as they were named and defined at a revision."""
    return [table for table in catalog.layout_at(rev).versioned if table.id in catalog.layout.by_id]


def features(snapshot: Snapshot, table: Table) -> Iterator[Values]:
    query = sql(
        "SELECT {values} FROM {versions} v WHERE {holds} ORDER BY versioning_feature",
        values=readable_values(snapshot, table, "v"),
        versions=snapshot.versions(table),
        holds=snapshot.holds("v"),
    )
    return (named(table.columns, row) for row in snapshot.catalog.session.stream(query))


def revision_layer(snapshot: Snapshot, table: Table) -> LayerQuery:
    query = sql(
        "SELECT {columns}, versioning_feature FROM {versions} v WHERE {holds}",
        columns=shown_columns(snapshot, table, "v"),
        versions=snapshot.versions(table),
        holds=snapshot.holds("v"),
    )
    return LayerQuery(table, snapshot.catalog.session.text(query), "versioning_feature")


def layer_rows(catalog: Catalog, layer: LayerQuery) -> Iterator[list[tuple[Any, ...]]]:
    """Batches of a layer's rows: the table's values in transit, then the extras."""
    values = [types.readable(column, name(column.name)) for column in layer.table.columns]
    query = sql(
        "SELECT {values} FROM ({layer}) v",
        values=joined([*values, *map(name, layer.extras)]),
        layer=verbatim(layer.sql),
    )
    return catalog.session.batches(query)


class Comparison:
    """What leads from one revision to another, on any branches."""

    def __init__(self, catalog: Catalog, old: Revision, new: Revision) -> None:
        self._catalog = catalog
        self._old, self._new = Snapshot.of(catalog, old), Snapshot.of(catalog, new)
        self._stretches: list[Stretch] = timeline.between(catalog, old, new)
        touched = {table.id for table in timeline.tables_touched(catalog, self._stretches)}
        self.tables = [table for table in tables_at(catalog, max(old.rev, new.rev)) if table.id in touched]

    def changes(self, table: Table) -> Iterator[Change]:
        query = sql(
            """SELECT t.versioning_feature, a.versioning_id, b.versioning_id, {old}, {new}, {fields}
               FROM {pairs} ORDER BY 1""",
            old=readable_values(self._old, table, "a"),
            new=readable_values(self._new, table, "b"),
            fields=self._changed_fields(table),
            pairs=self._pairs(table),
        )
        width = len(table.columns)
        for feature, old_id, new_id, *values, fields in self._catalog.session.stream(query):
            old = named(table.columns, values[:width]) if old_id else None
            new = named(table.columns, values[width:]) if new_id else None
            changed = tuple(fields) if old and new else differing(old, new)
            yield Change(table.name, feature, key_of(table, new or old or {}, feature), old, new, changed)

    def layer(self, table: Table, *, with_before: bool) -> LayerQuery:
        """Added, modified and deleted features; `with_before`, also the modified ones as they were."""
        select = """SELECT {columns}, {side}.versioning_feature, {side}.versioning_id,
                           CASE WHEN {other}.versioning_id IS NULL THEN {alone} ELSE {paired} END::text
                               AS versioning_change,
                           CASE WHEN {other}.versioning_id IS NOT NULL THEN array_to_string({fields}, ', ') END
                               AS versioning_fields
                    FROM {pairs} AND {side}.versioning_id IS NOT NULL AND ({every} OR {other}.versioning_id IS NULL)"""
        sides = (("b", "a", "added", "modified", True), ("a", "b", "deleted", "before", with_before))
        query = joined(
            (
                sql(
                    select,
                    columns=shown_columns(self._new, table, side),
                    side=name(side),
                    other=name(other),
                    alone=alone,
                    paired=paired,
                    every=every,
                    fields=self._changed_fields(table),
                    pairs=self._pairs(table),
                )
                for side, other, alone, paired, every in sides
            ),
            " UNION ALL ",
        )
        extras = ("versioning_change", "versioning_fields")
        return LayerQuery(table, self._catalog.session.text(query), "versioning_id", extras)

    def _pairs(self, table: Table) -> Sql:
        """FROM and WHERE for each changed feature `t`, with its old version `a` and its new one `b`."""
        return sql(
            """({touched}) t
               LEFT JOIN {old} a ON a.versioning_feature = t.versioning_feature AND {in_old}
               LEFT JOIN {new} b ON b.versioning_feature = t.versioning_feature AND {in_new}
               WHERE a.versioning_id IS DISTINCT FROM b.versioning_id
                 AND (a.versioning_id IS NULL OR b.versioning_id IS NULL OR {fields} <> '{{}}')""",
            touched=timeline.features_touched(self._catalog, self._catalog.layout.by_id[table.id], self._stretches),
            old=self._old.versions(table),
            new=self._new.versions(table),
            in_old=self._old.holds("a"),
            in_new=self._new.holds("b"),
            fields=self._changed_fields(table),
        )

    def _changed_fields(self, table: Table) -> Sql:
        names = [
            sql(
                "CASE WHEN NOT record_image_eq(ROW({a}), ROW({b})) THEN {name} END",
                a=self._old.value(table, column, "a"),
                b=self._new.value(table, column, "b"),
                name=column.name,
            )
            for column in table.columns
        ]
        return sql("array_remove(ARRAY[{names}]::text[], NULL)", names=joined(names))


def readable_values(snapshot: Snapshot, table: Table, alias: str) -> Sql:
    return joined(types.readable(column, snapshot.value(table, column, alias)) for column in table.columns)


def shown_columns(snapshot: Snapshot, table: Table, alias: str) -> Sql:
    return joined(sql("{v} AS {n}", v=snapshot.value(table, c, alias), n=name(c.name)) for c in table.columns)
