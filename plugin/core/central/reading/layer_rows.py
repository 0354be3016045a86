"""A table at a revision as its layer shows it, and conditions on its related features."""

from __future__ import annotations

from collections.abc import Sequence

from ...model import layer_fields, routes
from ...model.layer_fields import Field, Role
from ...model.layout import Layout, Step, Table
from ...model.routes import Match, Test
from ..catalog.naming import own_rows
from ..server.sql import Sql, all_of, joined, name, sql, verbatim
from .snapshots import Snapshot


class LayerRows:
    """Queries on a snapshot, in the tables and names of `layout`."""

    def __init__(self, snapshot: Snapshot, layout: Layout) -> None:
        self.snapshot, self.layout = snapshot, layout

    def rows(self, table: Table, which: Sql, extra: Sequence[Sql] = (), *, stored_only: bool = False) -> Sql:
        """A query for the layer's fields, with the `versioning_feature` and `versioning_id` of each one's root.

        In `which` and `extra`, the table's own row is `r0`, and those of its ancestors are `r1` and so on.
        """
        up = list(routes.upward(self.layout, table))[-1][1]
        values = [
            sql("{value} AS {name}", value=self._value(table, field), name=name(field.column.name))
            for field in layer_fields.fields(self.layout, table)
            if field.stored or not stored_only
        ]
        root = f"r{len(up)}"
        return sql(
            "SELECT {values} FROM {versions} r0 {joins} WHERE {holds} AND {which}",
            values=joined([*values, name(root, "versioning_feature"), name(root, "versioning_id"), *extra]),
            versions=self._source(table),
            joins=self._joins(table, up, "r"),
            holds=self._holds(table, "r0"),
            which=which,
        )

    def most_specific(self, table: Table) -> Sql:
        """The condition that no subtype has a row for the feature `r0`."""
        below = [steps for _, steps in layer_fields.downward(self.layout, table) if len(steps) == 1]
        return all_of(sql("NOT EXISTS {row}", row=self._along(table, steps, sql("1"))) for steps in below)

    def meets(self, table: Table, conditions: Sequence[str]) -> Sql:
        """The condition that `r0` meets conditions on itself and its related features."""
        return self._meets(routes.match(self.layout, table, conditions), "r0")

    def _meets(self, match: Match, alias: str) -> Sql:
        related = [
            sql(
                "EXISTS (SELECT FROM {source} {other} WHERE {reached} AND {meets})",
                source=self._source(inner.table),
                other=name(f"{alias}_"),
                reached=self._reached(step, alias, f"{alias}_"),
                meets=self._meets(inner, f"{alias}_"),
            )
            for step, inner in match.steps.items()
        ]
        tests = [_test(self.snapshot.value(match.table, test.column, alias), test) for test in match.tests]
        return all_of([*tests, *related])

    def _value(self, table: Table, field: Field) -> Sql:
        if field.role is Role.TYPE:
            below = layer_fields.downward(self.layout, table)
            types = [self._along(table, steps, sql("{name}::text", name=lower.name)) for lower, steps in below]
            return sql("coalesce({types}, {own})", types=joined(types), own=table.name)
        value = self.snapshot.value(field.holder, field.source, f"{'r' if field.stored else 'd'}{len(field.steps)}")
        return value if field.stored else self._along(table, field.steps, value)

    def _along(self, table: Table, steps: Sequence[Step], value: Sql) -> Sql:
        """`value` of the row that `steps` lead to from `r0`; the rows on the way are `d1` and so on."""
        first = routes.end_of(self.layout, table, steps[:1])
        return sql(
            "(SELECT {value} FROM {first} d1 {joins} WHERE {reached})",
            value=value,
            first=self._source(first),
            joins=self._joins(first, steps[1:], "d", 1),
            reached=self._reached(steps[0], "r0", "d1"),
        )

    def _joins(self, table: Table, steps: Sequence[Step], stem: str, first: int = 0) -> Sql:
        clauses = []
        for number, step in enumerate(steps, first):
            table, alias = routes.end_of(self.layout, table, [step]), f"{stem}{number + 1}"
            reached = self._reached(step, f"{stem}{number}", alias)
            clauses.append(
                sql("JOIN {t} {alias} ON {reached}", t=self._source(table), alias=name(alias), reached=reached)
            )
        return joined(clauses, " ")

    def _reached(self, step: Step, origin: str, alias: str) -> Sql:
        link, value = routes.link_of(self.layout, step), self.snapshot.value
        table, target = self.layout.ends(link)
        linking, linked = (origin, alias) if step.forward else (alias, origin)
        equal = [
            sql("{a} = {b}", a=value(table, a, linking), b=value(target, b, linked)) for a, b in self.layout.pairs(link)
        ]
        return all_of([*equal, self._holds(target if step.forward else table, alias)])

    def _source(self, table: Table) -> Sql:
        today = self.snapshot.catalog.layout.by_id[table.id]
        return self.snapshot.versions(table) if today.versioned else own_rows(today)

    def _holds(self, table: Table, alias: str) -> Sql:
        return self.snapshot.holds(alias) if self.snapshot.catalog.layout.by_id[table.id].versioned else sql("true")


def _test(value: Sql, test: Test) -> Sql:
    if test.value is None:
        return sql("{value} {operator}", value=value, operator=verbatim(test.operator))
    if test.operator == "~":
        return sql("strpos(lower({value}::text), lower({part})) > 0", value=value, part=test.value)
    return sql("{value} {operator} {typed}", value=value, operator=verbatim(test.operator), typed=test.value)
