"""Reading one revision of one branch, in the form that a working copy stores."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial

from ...model.history import Branch, Revision
from ...model.layout import Column, Table
from ...model.values import CoordinateSystem, Feed
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, own_rows
from ..catalog.versions import all_versions
from ..server import binary_copy, column_types
from ..server.binary_copy import Form
from ..server.sql import Sql, bigints, name, sql


@dataclass(frozen=True)
class Snapshot:
    catalog: Catalog
    branch: Branch
    rev: int

    @classmethod
    def of(cls, catalog: Catalog, revision: Revision) -> Snapshot:
        return cls(catalog, catalog.all_branches[revision.branch_id], revision.rev)

    def versions(self, table: Table) -> Sql:
        """For a FROM clause, among which `holds` selects."""
        return all_versions(self.catalog, self.catalog.layout.by_id[table.id], self.rev, only_of=self.branch)

    def holds(self, alias: str) -> Sql:
        """The condition for the versions that this revision shows."""
        return Membership(self.branch, alias).at(self.rev)

    def value(self, table: Table, column: Column, alias: str) -> Sql:
        """A column as any revision's layout knows it, whatever became of it since."""
        today = self._today(table).stored(column)
        return (
            name(alias, today.name) if today else sql("NULL::{type}", type=sql("geometry" if column.space else "text"))
        )

    def feed(self, table: Table, features: Collection[int] | None = None) -> Feed:
        """All of a table, or these features."""
        if not table.versioned:
            rows = sql("{table} v", table=_plain_rows(self._today(table)))
            return self._feed(table, [sql("row_number() OVER ()"), sql("1"), sql("1")], rows)
        chosen = sql("true") if features is None else sql("versioning_feature = ANY ({f})", f=bigints(features))
        return self.feed_where(table, chosen)

    def feed_where(self, table: Table, which: Sql) -> Feed:
        head = [name("versioning_feature"), name("versioning_id"), Membership(self.branch).begin]
        rows = sql("{v} v WHERE {holds} AND {which}", v=self.versions(table), holds=self.holds("v"), which=which)
        return self._feed(table, head, rows)

    def digest(self, table: Table) -> str:
        """A fingerprint of a plain table's content, which has no revisions to tell when it changes."""
        query = sql(
            "SELECT count(*) || '/' || coalesce(sum(hashtextextended(v.*::text, 0)), 0) FROM {table} v",
            table=_plain_rows(table),
        )
        return str(self.catalog.session.value(query))

    def estimate(self, tables: Collection[Table]) -> int:
        """Roughly how many rows the tables hold."""
        query = sql(
            """SELECT sum(greatest(reltuples, 0))::bigint FROM pg_class
               WHERE oid IN (SELECT to_regclass(t) FROM unnest({tables}::text[]) t)""",
            tables=[self.catalog.session.text(name(table.schema, table.name)) for table in tables],
        )
        return int(self.catalog.session.value(query) or 0)

    def _feed(self, table: Table, head: list[Sql], rows: Sql) -> Feed:
        today = self._today(table)
        columns = [(today.stored(column) or column, self.value(table, column, "v")) for column in table.columns]
        if table.extra:
            columns = [(column, _as_typed(column, value)) for column, value in columns]
        values = [
            *((number, Form.INTEGER) for number in head),
            (column_types.curved(columns), Form.TEXT),
            *(column_types.editable(column, value) for column, value in columns),
        ]
        return partial(binary_copy.pour, self.catalog.session, values, rows)

    def _today(self, table: Table) -> Table:
        return table if table.extra else self.catalog.layout.by_id[table.id]


def _plain_rows(table: Table) -> Sql:
    """An extra has the rows that its layer shows on the server, so also those of tables that inherit from it."""
    return name(table.schema, table.name) if table.extra else own_rows(table)


def _as_typed(column: Column, value: Sql) -> Sql:
    """An extra that mixes single and multi geometries has the multi type."""
    multi = column.space and column.space.type.startswith("MULTI")
    return sql("ST_Multi({value}::geometry)", value=value) if multi else value


def coordinate_systems(catalog: Catalog, tables: Collection[Table]) -> list[CoordinateSystem]:
    query = sql(
        """SELECT srid, coalesce(auth_name, 'NONE'), coalesce(auth_srid, srid), coalesce(proj4text, ''),
                  coalesce(srtext, '')
           FROM spatial_ref_sys WHERE srid = ANY ({srids})""",
        # A GeoPackage must define WGS 84, used or not.
        srids=bigints({4326, *(c.space.srid for table in tables for c in table.columns if c.space)}),
    )
    return [CoordinateSystem(*row) for row in catalog.session.rows(query)]


def exact_values(catalog: Catalog, table: Table, column_id: int, versions: Collection[int]) -> dict[int, str | None]:
    """One column of these versions, as exact text."""
    if column_id not in table.by_id:
        return {}
    query = sql(
        "SELECT versioning_id, {value} FROM {source} v WHERE versioning_id = ANY ({versions})",
        value=column_types.exact(table.by_id[column_id], name(table.by_id[column_id].name)),
        source=all_versions(catalog, table),
        versions=bigints(versions),
    )
    return dict(catalog.session.stream(query))
