"""Finding breaches: all that a state has, or those that a change brings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from ...model import rule_settings, spatial_rules
from ...model.geometry import Geometry
from ...model.layout import Table
from ...model.spatial_rules import ROUNDING, Breach, SpatialRule
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..server.sql import Sql, joined, name, sql
from . import rule_queries, states
from .states import State

_RESHAPED = """
    SELECT feature, was.feature IS NULL FROM {now} now FULL JOIN {before} was USING (feature)
    WHERE now.shape::bytea IS DISTINCT FROM was.shape::bytea"""

# A breach that was there may stay or shrink. It may also pass to another feature, as when its own is split.
_NEW = """
    WITH now AS MATERIALIZED ({now}), before AS MATERIALIZED ({before})
    SELECT feature, key, other, detail, place::text FROM now n
    WHERE NOT EXISTS (
        SELECT FROM before b WHERE (b.feature, b.other, b.part) = (n.feature, n.other, n.part)
           AND n.size <= b.size + {rounding} * greatest(ST_Perimeter(n.place), 1))
      AND NOT EXISTS (
        SELECT FROM before b WHERE b.place && ST_Expand(n.place, {slack})
           AND (b.other = 0 OR ARRAY[b.feature, b.other] && ARRAY[n.feature, n.other])
           AND ST_Covers(ST_Buffer(b.place, {slack}), n.place)
           AND NOT EXISTS (SELECT FROM now m WHERE (m.feature, m.other, m.part) = (b.feature, b.other, b.part)
                              AND ST_Area(ST_Intersection(m.place, n.place)) >= ST_Area(n.place) / 2
                              AND ST_Length(ST_Intersection(m.place, n.place)) >= ST_Length(n.place) / 2
                              AND ST_Intersects(m.place, n.place)))
    ORDER BY feature, other, part"""


def present(catalog: Catalog, state: State) -> Iterator[Breach]:
    """Two features that overlap are one breach."""
    for table in catalog.layout.versioned:
        for rule in table.spatial_rules:
            catalog.session.progress.report(tr("Checking {table}", table=table.name))
            query = sql(
                """SELECT feature, key, other, detail, place::text FROM ({all}) b WHERE feature > other
                   ORDER BY feature, other, part""",
                all=rule_queries.breaches(catalog.layout, state, table, rule, sql("true")),
            )
            yield from (_breach(catalog, table, rule, *row) for row in catalog.session.stream(query))


def brought(catalog: Catalog, now: State, before: Sequence[State], touched: Mapping[int, Sql]) -> list[Breach]:
    """The breaches that are in none of the states `before`, of which the first is the branch's own.

    `touched` has, by table id, a query for the features in which `now` may differ from that one.
    """
    layout, session, found = catalog.layout, catalog.session, []

    @cache
    def reshaped(table_id: int, column_id: int) -> dict[int, bool]:
        """Each with whether it is new."""
        if table_id not in touched:
            return {}
        table, which = layout.by_id[table_id], sql("v.versioning_feature IN ({t})", t=touched[table_id])
        new, old = (states.shapes(state, table, table.by_id[column_id], which) for state in (now, before[0]))
        return dict(session.rows(sql(_RESHAPED, now=new, before=old)))

    for table, rule in ((one, rule) for one in layout.versioned for rule in one.spatial_rules):
        own = reshaped(table.id, rule.column)
        moved = reshaped(rule.other, rule.other_column) if rule.other else {}
        features = {*own, *(_resting_on(catalog, table, rule, now, before[0], list(moved)) if moved else ())}
        which = states.among(features)
        suspects = rule_queries.breaches(layout, now, table, rule, which, since=before[0])
        if features and session.value(sql("SELECT count(*) FROM ({suspects}) b", suspects=suspects)):
            queries = [rule_queries.breaches(layout, state, table, rule, which) for state in (now, *before)]
            place = name("n", "place")
            query = sql(
                _NEW,
                now=queries[0],
                before=joined(queries[1:], " UNION ALL "),
                rounding=sql("{share} * {size}", share=ROUNDING, size=states.magnitude(place)),
                slack=states.slack(place, 0),
            )
            # The key of a new feature may be drawn for this attempt alone.
            found += [
                _breach(catalog, table, rule, feature, key, other, None if own.get(other) else detail, where)
                for feature, key, other, detail, where in session.rows(query)
            ]
    return found


def _resting_on(
    catalog: Catalog, table: Table, rule: SpatialRule, now: State, before: State, moved: list[int]
) -> list[int]:
    """The features that lie where some of the other table's were."""
    other, column, shape = catalog.layout.by_id[rule.other or 0], table.by_id[rule.column], name("was", "shape")
    box = sql("ST_Expand({g}, 2 * {slack})", g=shape, slack=states.slack(shape, rule.tolerance))
    query = sql(
        "SELECT DISTINCT f.feature FROM {was} was, LATERAL {near} f",
        was=states.shapes(before, other, other.by_id[rule.other_column or 0], states.among(moved)),
        near=states.shapes(now, table, column, states.meeting(column, box)),
    )
    return catalog.session.values(query)


def _breach(catalog: Catalog, table: Table, rule: SpatialRule, *row: Any) -> Breach:
    feature, key, other, detail, place = row
    problem = spatial_rules.problem(rule.demand, catalog.layout.by_id[rule.other or table.id].name, detail)
    label = str(rule_settings.named(catalog.layout, table, rule))
    return Breach(table.name, feature, key, label, problem, place and Geometry(place), other or None)
