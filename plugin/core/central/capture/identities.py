"""How the capture names a row: by its key, or in a table without one by all its values, as one text."""

from __future__ import annotations

from ...model.layout import Column, Fill, Kind, RuleKind, Table
from ..catalog.catalog import Catalog
from ..server.sql import Sql, all_of, joined, name, sql, verbatim

# As a `Session` pins them, so that both spell a value alike.
PINNED = (
    "DateStyle=iso",
    "IntervalStyle=postgres",
    "TimeZone=utc",
    "extra_float_digits=3",
    "bytea_output=hex",
    "lc_monetary='C'",
    "array_nulls=on",
)
# The role that the client acts as, also within a function that runs as its owner.
ACTOR = sql("coalesce(nullif(current_setting('role'), 'none'), session_user)::name")


def live_rows(catalog: Catalog, table: Table) -> Sql:
    """Without the rows of tables that inherit from it."""
    return sql("{t}" if table.partitioned else "ONLY {t}", t=catalog.live_table(table))


def written(table: Table) -> list[Column]:
    return [column for column in table.columns if column.fill is not Fill.COMPUTED]


def columns(table: Table) -> list[Column]:
    return list(table.key) or written(table)


def settings(*tables: Table) -> tuple[str, ...]:
    """What a function must pin to spell the identities of these tables. Each setting costs time."""
    steady = all(c.kind in (Kind.INTEGER, Kind.TEXT, Kind.UUID) for table in tables for c in table.key)
    return () if steady and all(len(table.key) == 1 for table in tables) else PINNED


def text_of(value: Sql) -> Sql:
    """Text from which the server reads this very value again."""
    return sql("CASE num_nulls({value}) WHEN 0 THEN format('%s', {value}) END", value=value)


def of(table: Table, alias: str) -> Sql:
    return spelled(table, [name(alias, column.name) for column in columns(table)])


def spelled(table: Table, values: list[Sql]) -> Sql:
    if len(table.key) == 1:
        return sql("{key}::text", key=values[0])
    return sql("ARRAY[{values}]::text[]::text", values=joined(map(text_of, values)))


def parsed(table: Table, identity: Sql) -> list[Sql]:
    part = "{identity}::{type}" if len(table.key) == 1 else "({identity}::text[])[{place}]::{type}"
    return [
        sql(part, identity=identity, place=place, type=verbatim(column.base_type))
        for place, column in enumerate(columns(table), 1)
    ]


def has_key(table: Table, alias: str, identity: Sql) -> Sql:
    """A condition that the key's index serves."""
    (rule,) = (rule for rule in table.plain_rules if rule.kind is RuleKind.PRIMARY_KEY)
    return all_of(
        sql("{column} {equals} {value}", column=name(alias, column.name), equals=verbatim(term.operator), value=value)
        for column, term, value in zip(table.key, rule.terms, parsed(table, identity))
    )
