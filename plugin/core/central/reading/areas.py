"""An area in the coordinates of each table, also where it crosses 180° or the edge of a table's projection."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ...model import longitudes
from ...model.errors import InvalidInputError
from ...model.geometry import Geometry
from ...model.layout import Column, Table
from ...model.scope import Area, is_split_box
from ...model.text import tr
from ..server.session import Session
from ..server.sql import Sql, any_of, joined, name, sql

_WGS84 = 4326
_SHIFTS = [turns * longitudes.TURN for turns in range(-2, 3)]
# Tables keep their longitudes from -180 to 180, or from 0 to 360.
_STORED_WEST, _STORED_EAST = -180, 360
# Any other projection is made for a region, and folds or tears what lies far outside it.
_WHOLE_WORLD = re.compile(r"\+proj=(merc|webmerc|eqc|cea|mill|gall|robin|moll|sinu|eqearth|natearth|wintri|eck\d)\b")
_POLAR = re.compile(r"\+lat_0=(-?90)\b")
_WIDEST_REGION = 60  # in degrees
# In metres. An area is cut a hair short of a map's edge, where features may lie.
_SEAM = 0.001
# In degrees. A geography that is wider may bend far off the straight line, or cross 180°.
_NEARLY_FLAT = 1
# On the globe an edge is an arc, and no polygon may cover half of it. Small tiles with short edges are near enough.
_TILES = """
    SELECT ST_Segmentize(tile, 0.1)
    FROM unnest(ARRAY[{pieces}]) piece, ST_Dump(ST_MakeValid(ST_CurveToLine(piece))) part,
         generate_series(-180, 120, 60) x, generate_series(-90, 30, 60) y,
         ST_MakeEnvelope(x, greatest(y, -89.9999), x + 60, least(y + 60, 89.9999), {srid}) box,
         ST_Intersection(part.geom, box) tile
    WHERE NOT ST_IsEmpty(tile)"""

# The condition that a geometry in a table's coordinates touches the area.
_Test = Callable[[Sql], Sql]


@dataclass(frozen=True)
class _System:
    srid: int
    proj: str
    wkt: str

    @property
    def geographic(self) -> bool:
        return "+proj=longlat" in self.proj or self.wkt.startswith(("GEOGCS", "GEOGCRS"))

    @property
    def regional(self) -> bool:
        return not (_WHOLE_WORLD.search(self.proj) or _POLAR.search(self.proj))

    @property
    def middle(self) -> float:
        """The central meridian."""
        if zone := re.search(r"\+zone=(\d+)", self.proj):
            return int(zone[1]) * 6 - 183
        given = re.search(r"\+lon_0=(-?[\d.]+)", self.proj)
        return float(given[1]) if given else 0

    @property
    def world(self) -> tuple[float, float, float, float]:
        """West, south, east and north of what a projection draws in one piece, in degrees."""
        # Only at ±180 does PROJ tell the two edges apart.
        reach, south, north = 180 - (1e-9 if self.middle else 0), -90.0, 90.0
        # Mercator's poles are infinitely far away, and so is the other pole from a polar map.
        if "+proj=merc" in self.proj:
            south, north = -89.9999, 89.9999
        elif pole := _POLAR.search(self.proj):
            south, north = (-89, north) if pole[1] == "90" else (south, 89)
        return self.middle - reach, south, self.middle + reach, north


def is_in_degrees(session: Session, srid: int) -> bool:
    return _system(session, srid).geographic


def _system(session: Session, srid: int) -> _System:
    query = "SELECT coalesce(max(proj4text), ''), coalesce(max(srtext), '') FROM spatial_ref_sys WHERE srid = {srid}"
    return _System(srid, *session.rows(sql(query, srid=srid))[0])


class AreaFilter:
    def __init__(self, session: Session, area: Area) -> None:
        self._session, self._area = session, area
        self._tests: dict[tuple[int, bool], _Test] = {}

    def touches(self, table: Table, alias: str) -> Sql:
        """The condition that one of a row's geometries touches the area."""
        return any_of(self._touches(table, column, alias) for column in table.geometries)

    def _touches(self, table: Table, column: Column, alias: str) -> Sql:
        srid, geography = (column.space.srid, column.space.geography) if column.space else (0, False)
        if (srid, geography) not in self._tests:
            self._tests[srid, geography] = self._test(table, srid, geography=geography)
        value = sql("{column}::geometry", column=name(alias, column.name))
        if column.space and (not column.space.declared or not srid):
            value = sql("ST_SetSRID({value}, {srid})", value=value, srid=srid)
        return self._tests[srid, geography](value)

    def _test(self, table: Table, srid: int, *, geography: bool) -> _Test:
        if not srid:
            return partial(_near, [sql("ST_GeomFromText({wkt}, 0)", wkt=self._area.wkt)])
        target = _system(self._session, srid)
        source = target if self._area.srid in (None, 0, srid) else _system(self._session, self._area.srid or 0)
        if is_split_box(self._area) and not source.geographic:
            raise InvalidInputError(
                tr(
                    "West is greater than east, but the extent is not read as longitudes on {table}. "
                    "Give the smaller number first, or the SRID 4326 for an extent across 180°.",
                    table=table.name,
                )
            )
        shape = sql("ST_GeomFromText({wkt}, {srid})", wkt=self._area.wkt, srid=source.srid)
        if not target.geographic:
            return self._projected(shape, source, target)
        pieces = self._at_every_turn(shape if source is target else _literal(self._in_degrees(shape, srid)))
        if not geography:
            return partial(_near, pieces)
        tiles = self._session.values(sql(_TILES, pieces=joined(pieces), srid=srid))
        return partial(_meets_on_the_globe, pieces, [_literal(Geometry(tile)) for tile in tiles])

    def _in_degrees(self, shape: Sql, srid: int) -> Geometry:
        flat = sql("ST_ForcePolygonCW(ST_Force2D(ST_CurveToLine({shape})))", shape=shape)
        torn = Geometry(self._session.value(sql("SELECT {moved}", moved=_transformed(flat, srid))))
        return Geometry.of(longitudes.unwrapped(torn.shape), "", srid)

    def _at_every_turn(self, shape: Sql) -> list[Sql]:
        """A shape in degrees, and its copies a whole turn away wherever a table may have features."""
        west, east = self._session.rows(sql("SELECT ST_XMin(s), ST_XMax(s) FROM {shape} s", shape=shape))[0]
        if west is None:
            return [shape]
        shifts = [shift for shift in _SHIFTS if shift and west + shift <= _STORED_EAST and east + shift >= _STORED_WEST]
        return [shape, *(sql("ST_Translate({shape}, {shift}, 0)", shape=shape, shift=shift) for shift in shifts)]

    def _projected(self, shape: Sql, source: _System, target: _System) -> _Test:
        # Only Mercator's map goes on beyond its edge.
        if source is target and "+proj=merc" not in target.proj:
            return partial(_near, [shape])
        whole = self._in_degrees(shape, source.srid if source.geographic else _WGS84)
        vertices, (west, south, east, north) = list(whole.shape.all_vertices()), target.world
        if target.regional and any(max(axis) - min(axis) > _WIDEST_REGION for axis in zip(*vertices)):
            return partial(_near_in_degrees, self._at_every_turn(_literal(whole)), whole.srid, target)
        if all(west < x < east and south < y < north for x, y in vertices):
            return partial(_near, [shape if source is target else _transformed(shape, target.srid)])
        return partial(_near, [*([shape] if source is target else []), *self._cut(whole, target)], within=_SEAM)

    def _cut(self, whole: Geometry, target: _System) -> list[Sql]:
        """A shape in degrees on a projection's map, cut where it leaves one edge to come back at the other."""
        query = sql(
            """SELECT {moved}
               FROM unnest(ARRAY[{shifts}]) shift, ST_Dump({whole}) part,
                    ST_Intersection(ST_MakeValid(ST_Translate(part.geom, shift, 0)), ST_MakeEnvelope({world})) piece
               WHERE NOT ST_IsEmpty(piece)""",
            moved=_transformed(sql("piece"), target.srid),
            shifts=joined(_SHIFTS),
            whole=_literal(whole),
            world=joined([*target.world, whole.srid]),
        )
        return [_literal(Geometry(piece)) for piece in self._session.values(query)]


def _near(pieces: list[Sql], value: Sql, within: float = 0) -> Sql:
    # Distance, unlike ST_Intersects, also works on invalid polygons.
    return any_of(sql("ST_DWithin({value}, {piece}, {d})", value=value, piece=piece, d=within) for piece in pieces)


def _near_in_degrees(pieces: list[Sql], srid: int, system: _System, value: Sql) -> Sql:
    """This uses no index, but an area of that size takes most of a region's table anyway."""
    # Counted from 0 to 360, a shape of the Pacific stays whole.
    moved = "ST_ShiftLongitude(ST_Transform({v}, {srid}))" if abs(system.middle) > 90 else "ST_Transform({v}, {srid})"
    return _near(pieces, sql(moved, v=value, srid=srid))


def _meets_on_the_globe(pieces: list[Sql], tiles: list[Sql], value: Sql) -> Sql:
    return sql(
        "CASE WHEN ST_XMax({v}) - ST_XMin({v}) > {flat} THEN {round} ELSE {near} END",
        v=value,
        flat=_NEARLY_FLAT,
        round=any_of(sql("ST_Intersects({v}::geography, {tile}::geography)", v=value, tile=tile) for tile in tiles),
        near=_near(pieces, value),
    )


def _transformed(shape: Sql, srid: int) -> Sql:
    # Straight edges bend in another projection.
    return sql(
        "ST_Transform(ST_Segmentize({s}, greatest((ST_Perimeter({s}) + ST_Length({s})) / 256, 1e-9)), {to})",
        s=shape,
        to=srid,
    )


def _literal(geometry: Geometry) -> Sql:
    return sql("CAST({ewkb} AS geometry)", ewkb=geometry.ewkb)
