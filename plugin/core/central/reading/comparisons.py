"""The difference between two revisions: as data, and as queries for layers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...model import layer_fields, subtypes
from ...model.changes import Change, differing
from ...model.history import LayerQuery, Revision
from ...model.layout import Table
from ...model.values import key_of, named
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import equal, listed
from ..catalog.versions import all_versions
from ..server.sql import Sql, joined, name, sql
from . import layer_queries
from .layer_rows import LayerRows
from .snapshots import Snapshot

_SIDE = """
    SELECT {columns}, t.versioning_feature, {side}.versioning_id * 2 + {odd} AS versioning_row,
           CASE WHEN {other}.versioning_id IS NULL THEN {alone} ELSE {paired} END::text AS versioning_change,
           CASE WHEN {other}.versioning_id IS NOT NULL THEN array_to_string({fields}, ', ') END AS versioning_fields
    FROM {pairs} AND {side}.versioning_id IS NOT NULL AND ({every} OR {other}.versioning_id IS NULL)"""


class Comparison:
    """What leads from one revision, or from nothing, to another. A feature counts once, as its most specific type."""

    def __init__(self, catalog: Catalog, old: Revision | None, new: Revision) -> None:
        self._catalog, self._revisions = catalog, (old or new, new)
        self.layout = layer_queries.layout_at(catalog, max(new.rev, old.rev if old else 0))
        self._new = LayerRows(Snapshot.of(catalog, new), self.layout)
        self._old = LayerRows(Snapshot.of(catalog, old) if old else replace(self._new.snapshot, rev=0), self.layout)

    def touched(self) -> list[tuple[Table, Sql]]:
        """The tables that may differ, each with a query for the features that may."""
        catalog, found = self._catalog, []
        stretches = timeline.between(catalog, *self._revisions)
        changed = {
            t.id: timeline.features_touched(catalog, t, stretches) for t in timeline.tables_touched(catalog, stretches)
        }
        for table in self.layout.versioned:
            family = [catalog.layout.by_id[level.id] for level in subtypes.family(self.layout, table)]
            queries = [
                counterparts(catalog, level, family[0], changed[level.id]) for level in family if level.id in changed
            ]
            found += [(table, joined(queries, " UNION "))] if queries else []
        return found

    def changes(self, table: Table, candidates: Sql, limit: int | None = None) -> Iterator[Change]:
        flat = layer_fields.flattened(self.layout, table, stored_only=True)
        query = sql(
            """SELECT t.versioning_feature, a.versioning_id, b.versioning_id, {a}, {b}, {fields}
               FROM {pairs} ORDER BY 1 LIMIT {limit}""",
            limit=limit,
            a=layer_queries.readable(flat, "a"),
            b=layer_queries.readable(flat, "b"),
            fields=_changed_fields(flat),
            pairs=self._pairs(table, flat, candidates),
        )
        width = len(flat.columns)
        for feature, old_id, new_id, *values, fields in self._catalog.session.stream(query):
            old = named(flat.columns, values[:width]) if old_id else None
            new = named(flat.columns, values[width:]) if new_id else None
            changed = tuple(fields) if old and new else differing(old, new)
            yield Change(table.name, feature, key_of(flat, new or old or {}, feature), old, new, changed)

    def layer(self, table: Table, candidates: Sql, *, with_before: bool) -> LayerQuery:
        """Added, modified and deleted features; `with_before`, also the modified ones as they were."""
        flat = layer_fields.flattened(self.layout, table, stored_only=True)
        sides = (("b", "a", "added", "modified", True), ("a", "b", "deleted", "before", with_before))
        selects = [
            sql(
                _SIDE,
                columns=listed(flat.columns, side),
                side=name(side),
                odd=odd,
                other=name(other),
                alone=alone,
                paired=paired,
                every=every,
                fields=_changed_fields(flat),
                pairs=self._pairs(table, flat, candidates),
            )
            for odd, (side, other, alone, paired, every) in enumerate(sides)
        ]
        query = self._catalog.session.text(joined(selects, " UNION ALL "))
        return LayerQuery(flat, query, "versioning_row", ("versioning_change", "versioning_fields"))

    def layers_to_export(self) -> list[LayerQuery]:
        """A GeoPackage needs a layer, so without any difference, all tables come empty."""
        touched = self.touched() or [(table, sql("SELECT 0::bigint LIMIT 0")) for table in self.layout.versioned]
        return [self.layer(table, candidates, with_before=False) for table, candidates in touched]

    def _pairs(self, table: Table, flat: Table, candidates: Sql) -> Sql:
        """FROM and WHERE for each changed feature `t`, with its old state `a` and its new one `b`."""
        old, new = (side.rows(table, side.most_specific(table), stored_only=True) for side in (self._old, self._new))
        return sql(
            """({candidates}) t (versioning_feature)
               LEFT JOIN ({old}) a USING (versioning_feature) LEFT JOIN ({new}) b USING (versioning_feature)
               WHERE (num_nulls(a.versioning_id, b.versioning_id) = 1 OR {fields} <> '{{}}')""",
            candidates=candidates,
            old=old,
            new=new,
            fields=_changed_fields(flat),
        )


def counterparts(catalog: Catalog, table: Table, other: Table, features: Sql) -> Sql:
    """Given a query for features of one table of a family, one for those of another that ever shared their keys."""
    if table.id == other.id:
        return features
    mine, theirs = (level.these(subtypes.key_columns(catalog.layout, level)) for level in (table, other))
    return sql(
        """SELECT DISTINCT o.versioning_feature FROM {given} g JOIN {wanted} o ON {same}
           WHERE g.versioning_feature IN ({features})""",
        given=all_versions(catalog, table),
        wanted=all_versions(catalog, other),
        same=equal(mine, "g", theirs, "o"),
        features=features,
    )


def _changed_fields(table: Table) -> Sql:
    test = "CASE WHEN NOT record_image_eq(ROW({a}), ROW({b})) THEN {name} END"
    names = [sql(test, a=name("a", c.name), b=name("b", c.name), name=c.name) for c in table.columns]
    return sql("array_remove(ARRAY[{names}]::text[], NULL)", names=joined(names))
