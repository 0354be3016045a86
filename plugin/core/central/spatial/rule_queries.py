"""The query of each spatial rule.

Its rows are breaches. `feature`, `other` and `part` tell one from the next; `size` may not grow; `key`,
`detail` and `place` are for people. `local/conflicts/shape_tests.py` asks SpatiaLite the same.
"""

from __future__ import annotations

from ...model.layout import Layout, Table
from ...model.spatial_rules import ROUNDING, Demand, SpatialRule
from ..server.sql import Sql, name, sql
from . import states
from .states import State

_INVALID = """
    SELECT f.feature, f.key, 0::bigint AS other, 0 AS part, 0 AS size, d.reason::text AS detail,
           ST_SetSRID(coalesce(d.location, ST_Envelope(f.shape)), ST_SRID(f.shape)) AS place
    FROM {features} f, ST_IsValidDetail(f.shape) d
    WHERE CASE WHEN d.valid OR {tolerance} = 0 THEN NOT d.valid
               ELSE NOT (ST_IsValidDetail(ST_RemoveRepeatedPoints(f.shape, {tolerance}))).valid END"""

# Only like shapes overlap: polygons in an area, lines along a stretch, and points in one place.
_OVERLAPPING = """
    SELECT f.feature, f.key, o.feature AS other, 0 AS part, x.size, o.key AS detail, x.place
    FROM (SELECT *, {reach} AS reach
          FROM (SELECT feature, key, ST_MakeValid(shape) AS shape, ST_Dimension(shape) AS dimension
                FROM {features} f OFFSET 0) f OFFSET 0) f,
    LATERAL {others} o,
    LATERAL (SELECT CASE WHEN o.feature = f.feature OR ST_Dimension(o.shape) <> f.dimension THEN NULL
                         WHEN f.dimension = 0 THEN CASE WHEN ST_DWithin(f.shape, o.shape, {tolerance})
                                                        THEN ST_ClosestPoint(f.shape, o.shape) END
                         WHEN {boxes_overlap} THEN ST_CollectionExtract(
                             ST_Intersection(f.shape, ST_MakeValid(o.shape)), f.dimension + 1) END AS place
             OFFSET 0) shared,
    LATERAL (SELECT ST_Collect(d.geom) AS place, sum(ST_Area(d.geom) + ST_Length(d.geom)) AS size
             FROM ST_Dump(CASE WHEN NOT ST_IsEmpty(shared.place) THEN shared.place END) d
             WHERE CASE f.dimension
                 WHEN 0 THEN true
                 WHEN 1 THEN ST_Length(shared.place) > greatest({tolerance}, {rounding})
                 ELSE 2 * ST_Area(d.geom) > {rounding} * ST_Perimeter(d.geom)
                      AND ({tolerance} = 0 OR NOT ST_IsEmpty(ST_Buffer(d.geom, -{tolerance} / 2))) END) x
    WHERE x.place IS NOT NULL"""
_BOXES_OVERLAP = """(f.dimension = 1 OR ST_XMin(f.shape) < ST_XMax(o.shape) AND ST_XMin(o.shape) < ST_XMax(f.shape)
                                    AND ST_YMin(f.shape) < ST_YMax(o.shape) AND ST_YMin(o.shape) < ST_YMax(f.shape))"""
# An overlap can only come or grow where a shape has gained, which is seldom near all its neighbours.
_GAINED = """coalesce((SELECT ST_Difference(ST_CollectionExtract(f.shape, f.dimension + 1),
                                            ST_CollectionExtract(ST_MakeValid(was.shape), f.dimension + 1))
                       FROM {was} was WHERE f.dimension > 0 AND ST_Dimension(was.shape) = f.dimension), f.shape)"""

# A zone can be huge, so only its part around the feature is looked at.
_AROUND = """(SELECT ST_MakeValid(ST_ClipByBox2D(o.shape, ST_Expand(Box2D(f.shape), 3 * f.slack))) AS shape
              FROM {others} o WHERE ST_Dimension(o.shape) = 2 OFFSET 0)"""
# What lies wholly outside can get no worse.
_OUTSIDE = """
    SELECT f.feature, f.key, 0::bigint AS other, 0 AS part, coalesce(x.size, 'Infinity') AS size, NULL::text AS detail,
           coalesce(x.rest, f.shape) AS place
    FROM (SELECT * FROM (SELECT feature, key, ST_MakeValid(shape) AS shape, {slack} AS slack
                         FROM {features} f OFFSET 0) f
          WHERE NOT EXISTS (
              SELECT FROM {around} o WHERE CASE WHEN ST_Covers(o.shape, f.shape) THEN true
                                                ELSE ST_Covers(ST_Buffer(o.shape, f.slack), f.shape) END) OFFSET 0) f
    LEFT JOIN LATERAL (SELECT rest, {rest} AS size FROM {around} o, ST_Difference(f.shape, o.shape) rest
                       WHERE {rest} < {whole} * (1 - 1e-9) ORDER BY size LIMIT 1) x ON true"""
_SIZE = "CASE ST_Dimension(f.shape) WHEN 0 THEN ST_NPoints({g}) WHEN 1 THEN ST_Length({g}) ELSE ST_Area({g}) END"

_LOOSE = """
    SELECT f.feature, f.key, 0::bigint AS other, 2 * coalesce(line.path[1], 1) + e.n AS part, 0 AS size,
           concat_ws(' ', ST_X(e.place), ST_Y(e.place)) AS detail, e.place
    FROM (SELECT *, {slack} AS slack FROM {features} f OFFSET 0) f, ST_Dump(f.shape) line,
         LATERAL (VALUES (0, ST_StartPoint(line.geom)), (1, ST_EndPoint(line.geom))) e (n, place)
    WHERE ST_Dimension(line.geom) = 1 AND NOT EXISTS (
        SELECT FROM {others} o WHERE ST_Dimension(o.shape) = 0 AND ST_Distance(o.shape, e.place) <= f.slack)"""


def breaches(
    layout: Layout, state: State, table: Table, rule: SpatialRule, which: Sql, since: State | None = None
) -> Sql:
    """Those of the rows `v` that meet a condition. With `since`, some that are no worse than then may be left out."""
    column, other = table.by_id[rule.column], layout.by_id[rule.other or table.id]
    shape, other_column = name("f", "shape"), other.by_id[rule.other_column or rule.column]
    wanted = "{which} AND NOT ST_IsEmpty({g}::geometry)"
    if rule.demand is Demand.VALID:
        # Seen from above, the walls of a solid have no area.
        wanted += " AND GeometryType({g}::geometry) !~ '^(POLYHEDRAL|TIN)'"
    parts = {
        "features": states.shapes(state, table, column, sql(wanted, which=which, g=name("v", column.name))),
        "tolerance": sql("{tolerance}::float8", tolerance=rule.tolerance),
        "slack": states.slack(shape, rule.tolerance),
    }

    def near(box: str) -> Sql:
        return states.shapes(state, other, other_column, states.meeting(other_column, sql(box, **parts)))

    if rule.demand is Demand.NO_OVERLAP:
        rounding = sql("({share} * {size})", share=ROUNDING, size=states.magnitude(shape))
        others = near("ST_Expand(f.reach, CASE f.dimension WHEN 0 THEN {tolerance} ELSE 0 END)")
        was = since and states.shapes(since, table, column, sql("v.versioning_feature = f.feature"))
        parts |= {"reach": sql(_GAINED, was=was) if was else shape, "boxes_overlap": sql(_BOXES_OVERLAP)}
        return sql(_OVERLAPPING, others=others, rounding=rounding, **parts)
    if rule.demand is Demand.WITHIN:
        sizes = {"rest": sql(_SIZE, g=name("rest")), "whole": sql(_SIZE, g=shape)}
        return sql(_OUTSIDE, around=sql(_AROUND, others=near("ST_Expand(f.shape, f.slack)")), **sizes, **parts)
    if rule.demand is Demand.ENDS_ON:
        return sql(_LOOSE, others=near("ST_Expand(e.place, f.slack)"), **parts)
    return sql(_INVALID, **parts)
