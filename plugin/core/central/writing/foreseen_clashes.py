"""Which of a working copy's rows would clash under the rules that only PostgreSQL can read. This writes nothing."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import NamedTuple

import psycopg2

from ...model import checks
from ...model.history import Branch
from ...model.layout import Fill, Rule, Table
from ...model.values import Values, in_transit, input_writer
from ..catalog.catalog import Catalog
from ..server.sql import Sql, bigints, joined, name, sql, verbatim
from . import rule_checks
from .staging import Head


class Pair(NamedTuple):
    feature: int
    other: int
    other_key: str


class _Edited(Head):
    """The head with some rows in place of its own."""

    def __init__(self, catalog: Catalog, branch: Branch, rows: Sql, features: Sql) -> None:
        super().__init__(catalog, branch)
        self._rows, self._features = rows, features

    def parts(self, table: Table) -> list[tuple[Sql, Sql]]:
        source, alive = super().parts(table)[0]
        kept = sql("{alive} AND v.versioning_feature NOT IN (SELECT unnest({f}))", alive=alive, f=self._features)
        return [(self._rows, sql("true")), (source, kept)]


def pairs(
    catalog: Catalog, branch: Branch, table: Table, rule: Rule, edited: Mapping[int, Values | None]
) -> list[Pair]:
    """`edited` is by feature. Where a value does not fit its column nothing is found, and the commit names that."""
    used = checks.columns_read(table, rule)
    columns = [c for c in table.columns if c.fill is not Fill.COMPUTED and (c in used or c in table.key)]
    computed = [
        column for column in table.columns if column.fill is Fill.COMPUTED and (column in used or column in table.key)
    ]
    writers = [(column.name, input_writer(column)) for column in columns]
    lines = [[f, *(write(in_transit(row[c])) for c, write in writers)] for f, row in edited.items() if row]
    given = joined(
        sql(
            "(line ->> {n})::{type} {collation} AS {c}",
            n=n,
            type=verbatim(c.type),
            c=name(c.name),
            collation=verbatim(f"COLLATE {c.collation}" if c.collation else ""),
        )
        for n, c in enumerate(columns, 1)
    )
    rows = sql(
        """(SELECT {all} FROM (SELECT (line ->> 0)::bigint AS versioning_feature, {given}
                               FROM json_array_elements({lines}) line) given)""",
        all=joined([sql("*"), *(sql("{e} AS {c}", e=verbatim(c.default or "NULL"), c=name(c.name)) for c in computed)]),
        given=given,
        lines=json.dumps(lines, ensure_ascii=catalog.session.encoding != "UTF8"),
    )
    try:
        with catalog.session.savepoint(), catalog.session.in_usual_time_zone():
            found = list(rule_checks.clashing(_Edited(catalog, branch, rows, bigints(edited)), table, rows, rule))
    except (
        psycopg2.DataError,
        psycopg2.IntegrityError,
        psycopg2.InternalError,
        psycopg2.ProgrammingError,
        psycopg2.NotSupportedError,
    ):
        return []
    return [Pair(feature, other, other_key) for feature, _, other, other_key in found]
