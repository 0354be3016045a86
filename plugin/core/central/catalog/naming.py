"""The names of a repository's objects, and the conditions that select versions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ...model.history import Branch
from ...model.layout import Column, Layout, Link, Rule, Table
from ...model.names import fitted
from ..server.sql import Sql, all_of, joined, name, sql, verbatim

RESERVED = "versioning_"
DROPPED = "versioning_dropped_"
SUFFIXES = ("_rev_begin", "_rev_end", "_parent", "_child")
COLUMN_TYPES = ("integer", "integer", "bigint", "bigint")
CAPTURE_TRIGGERS = {event: f"{RESERVED}capture_{event.lower()}" for event in ("INSERT", "UPDATE", "DELETE", "TRUNCATE")}
CATALOG_TABLES = (
    "revisions",
    "versioning_repository",
    "versioning_layouts",
    "versioning_branches",
    "versioning_releases",
    "versioning_touched",
)


@dataclass(frozen=True)
class Membership:
    """A branch's four columns, optionally of the table aliased `alias`."""

    branch: Branch
    alias: str | None = None

    def _column(self, suffix: str) -> Sql:
        column = self.branch.prefix + suffix
        return name(self.alias, column) if self.alias else name(column)

    @property
    def begin(self) -> Sql:
        return self._column("_rev_begin")

    @property
    def end(self) -> Sql:
        return self._column("_rev_end")

    @property
    def parent(self) -> Sql:
        return self._column("_parent")

    @property
    def child(self) -> Sql:
        return self._column("_child")

    @property
    def alive(self) -> Sql:
        return sql("({end} IS NULL AND {begin} IS NOT NULL)", begin=self.begin, end=self.end)

    def at(self, rev: int) -> Sql:
        return sql(
            "(({end} IS NULL OR {end} >= {rev}) AND {begin} <= {rev})",
            begin=self.begin,
            end=self.end,
            rev=rev,
        )

    @property
    def span(self) -> Sql:
        """The revisions that show a version, as a range that an index can hold. It means nothing off this branch."""
        return sql("int4range(least({begin}, {end} + 1), {end} + 1)", begin=self.begin, end=self.end)

    def began(self, after: int, until: int) -> Sql:
        return sql("({begin} > {after} AND {begin} <= {until})", begin=self.begin, after=after, until=until)

    def ended(self, after: int, until: int) -> Sql:
        return sql("({end} >= {after} AND {end} < {until})", end=self.end, after=after, until=until)


def branch_columns(prefix: str) -> list[str]:
    return [prefix + suffix for suffix in SUFFIXES]


def head_schema(schema: str, branch: str) -> str:
    return fitted(f"{schema}_{branch}", "_rev_head")


def history_schema(schema: str) -> str:
    """Where the history of live tables is."""
    return fitted(schema, "_versions")


def note_function(table_id: int) -> str:
    return f"{RESERVED}{table_id}_note"


def archive_schema(schema: str) -> str:
    return fitted(schema, "_archive")


def qualified(table: Table) -> Sql:
    return name(table.schema, table.name)


def rule_holder(table: Table, rule: Rule) -> Sql:
    """The table, or the partition of it, that a rule is on."""
    return name(*rule.partition) if rule.partition else qualified(table)


def own_rows(table: Table, schema: str | None = None) -> Sql:
    """The table without the rows of tables that inherit from it."""
    only = sql("" if table.partitioned else "ONLY ")
    return sql("{only}{table}", only=only, table=name(schema or table.schema, table.name))


def listed(columns: Iterable[Column], alias: str | None = None) -> Sql:
    return joined(name(alias, column.name) if alias else name(column.name) for column in columns)


def equal(these: Iterable[Column], alias: str, those: Iterable[Column], other: str) -> Sql:
    return all_of(
        sql("{a} = {b} {collation}", a=name(alias, a.name), b=name(other, b.name), collation=deciding_collation(a, b))
        for a, b in zip(these, those)
    )


def deciding_collation(column: Column, target: Column) -> Sql:
    """Between two collations PostgreSQL does not choose. A foreign key goes by that of its target."""
    differ = target.collation and column.collation not in (None, target.collation)
    return sql("COLLATE {collation}", collation=verbatim(target.collation or "")) if differ else sql("")


def linked(layout: Layout, link: Link, source: str, target: str) -> Sql:
    """The condition that the row aliased `source` links to the one aliased `target`."""
    columns, keys = zip(*layout.pairs(link))
    return equal(columns, source, keys, target)


def key_text(table: Table, alias: str) -> Sql:
    """A row's key as `values.key_of` spells it."""
    if not table.key:
        return sql("'#' || {feature}", feature=name(alias, "versioning_feature"))
    return sql("concat_ws(',', {columns})", columns=listed(table.key, alias))
