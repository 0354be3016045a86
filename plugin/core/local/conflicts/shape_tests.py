"""One spatial rule, tested on single shapes with SpatiaLite, and the shapes that would meet it.

`central/spatial/rule_queries.py` asks PostGIS the same, and has the last word.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...model import arcs, heights
from ...model.geometry import STAND_INS, Geometry, Shape
from ...model.layout import Column
from ...model.shape_likeness import members
from ...model.spatial_rules import LEAST_BUFFER, ROUNDING, Demand, SpatialRule
from ..file.database import Database
from ..file.naming import FAMILIES, as_ewkb
from ..file.sql import Sql, name, sql

_PAIR = "(SELECT GeomFromEWKB(?1) AS a, GeomFromEWKB(?2) AS b)"
_SHARED = """(SELECT a, CASE WHEN ST_Dimension(a) <> ST_Dimension(b) THEN NULL
                             WHEN ST_Dimension(a) = 0 THEN CASE WHEN ST_Distance(a, b) <= ?3 THEN a END
                             ELSE CollectionExtract(ST_Intersection(a, b), ST_Dimension(a) + 1) END AS x
              FROM {pair} LIMIT 1)"""
_OVERLAP = """
    SELECT coalesce(ST_Area(x), 0) + CASE ST_Dimension(a) WHEN 1 THEN ST_Length(x) ELSE 0 END, {place} FROM {shared}
    WHERE x IS NOT NULL AND CASE ST_Dimension(a)
        WHEN 0 THEN 1
        WHEN 1 THEN ST_Length(x) > max(?3, ?4)
        ELSE 2 * ST_Area(x) > ?4 * ST_Perimeter(x) AND (?3 = 0 OR ST_Area(ST_Buffer(x, -?3 / 2.0)) > 0) END"""
_COVERS = """SELECT ST_Dimension(a) = 2 AND (ST_Covers(a, b) = 1 OR ST_Covers(
                        ST_Buffer(ST_Intersection(a, ST_Expand(b, 3 * ?3)), ?3), b) = 1) FROM {pair}"""
_MEETS = "SELECT ST_Dimension(a) = 0 AND ST_Distance(a, b) <= ?3 FROM {pair}"
_IS_SLIVER = "SELECT 2 * ST_Area(a) <= ?3 * ST_Perimeter(a) FROM {pair}"


class ShapeTests:
    def __init__(self, db: Database, rule: SpatialRule, column: Column) -> None:
        self._db, self._rule, self._column = db, rule, column

    def slack(self, shape: Geometry) -> float:
        return max(self._rule.tolerance, LEAST_BUFFER * _magnitude(shape))

    def overlap(self, one: Geometry, other: Geometry) -> tuple[float, Geometry] | None:
        """Its size and place."""
        query = sql(_OVERLAP, place=as_ewkb(name("x")), shared=sql(_SHARED, pair=Sql(_PAIR)))
        rows = self._db.rows(query, [*_given(one, other), self._rule.tolerance, ROUNDING * _magnitude(one)])
        return (rows[0][0], Geometry(rows[0][1])) if rows else None

    def needs(self, shape: Geometry) -> list[Geometry]:
        """What must rest on a feature of the other table: all of the shape, or each of its ends."""
        if self._rule.demand is Demand.WITHIN:
            return [shape]
        ends = (line.vertices[at] for line in _lines(shape) for at in (0, -1))
        return [Geometry.of(Shape("POINT", (vertex,)), shape.dimensions, shape.srid) for vertex in ends]

    def supports(self, support: Geometry, need: Geometry) -> bool:
        return bool(
            self._ask(_COVERS if self._rule.demand is Demand.WITHIN else _MEETS, support, need, self.slack(need))
        )

    def outside(self, shape: Geometry, other: Geometry) -> Geometry | None:
        return self._combined("ST_Difference", shape, other)

    def inside(self, shape: Geometry, other: Geometry) -> Geometry | None:
        return self._combined("ST_Intersection", shape, other)

    def fitting(self, cut: Geometry | None, whole: Geometry) -> Geometry | None:
        """What is left of a shape, if anything, and if its column can take that."""
        family = whole.shape.type.removeprefix("MULTI")
        if cut is None or "M" in whole.dimensions or family not in FAMILIES:
            return None
        left = heights.draped(cut.shape, whole.shape) if whole.dimensions else cut.shape
        if left is None:
            return None
        parts = [part for part in members(left) if part.type == family and not self._is_sliver(part, whole)]
        declared = self._column.space.type if self._column.space else ""
        if len(parts) == 1 and whole.shape.type == family:
            return Geometry.of(parts[0], whole.dimensions, whole.srid)
        takes_several = parts and STAND_INS.get(declared, declared) != family
        return (
            Geometry.of(Shape(f"MULTI{family}", parts=tuple(parts)), whole.dimensions, whole.srid)
            if takes_several
            else None
        )

    def _is_sliver(self, part: Shape, whole: Geometry) -> bool:
        shape = Geometry.of(part, whole.dimensions, whole.srid)
        return part.type == "POLYGON" and bool(self._ask(_IS_SLIVER, shape, shape, ROUNDING * _magnitude(whole)))

    def _combined(self, function: str, one: Geometry, other: Geometry) -> Geometry | None:
        """Without heights."""
        query = "SELECT {x} FROM (SELECT {function}(CastToXY(a), CastToXY(b)) AS x FROM {pair} LIMIT 1)"
        statement = sql(query, x=as_ewkb(name("x")), function=Sql(function), pair=Sql(_PAIR))
        found = self._db.value(statement, _given(one, other))
        return Geometry(found) if found else None

    def _ask(self, query: str, one: Geometry, other: Geometry, distance: float) -> Any:
        return self._db.value(sql(query, pair=Sql(_PAIR)), [*_given(one, other), distance])


def with_end_at(shape: Geometry, end: int, points: Geometry) -> Geometry | None:
    """The line with one of its ends, numbered as by `needs`, on the nearest of these points. Its height stays."""
    line, at = list(_lines(shape))[end // 2], -(end % 2)
    old = line.vertices[at]
    new = min(points.shape.all_vertices(), key=lambda vertex: abs(complex(*vertex[:2]) - complex(*old[:2])))
    vertices = list(line.vertices)
    vertices[at] = (*new[:2], *old[2:])
    if len({vertex[:2] for vertex in vertices}) == 1:
        return None

    def moved(part: Shape) -> Shape:
        return (
            replace(part, vertices=tuple(vertices))
            if part is line
            else replace(part, parts=tuple(map(moved, part.parts)))
        )

    return Geometry.of(moved(shape.shape), shape.dimensions, shape.srid)


def _lines(shape: Geometry) -> Iterator[Shape]:
    return (part for part in members(shape.shape) if part.type == "LINESTRING")


def _given(*shapes: Geometry) -> list[str]:
    return [shape.with_srid.ewkb for shape in shapes]


def _magnitude(shape: Geometry) -> float:
    return max(1.0, *map(abs, arcs.bounds(shape.shape)))
