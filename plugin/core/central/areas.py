"""An area in the coordinates of each table, also where it crosses 180° or the edge of a table's projection."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ..model import longitudes
from ..model.errors import InvalidInputError
from ..model.geometry import Geometry
from ..model.layout import Column, Table
from ..model.scope import Area, is_split_box
from ..model.text import tr
from .server import Session
from .sql import Sql, any_of, joined, name, sql

_WGS84 = 4326
_SHIFTS = [turns * longitudes.TURN for turns in range(-2, 3)]
# Tables keep their longitudes from -180 to 180, or from 0 to 360.
_STORED_WEST, _STORED_EAST = -180, 360


@dataclass(frozen=True)
class _System:
    srid: int
    proj: str
    wkt: str

    @property
    def geographic(self) -> bool:
        return "+proj=longlat" in self.proj or self.wkt.startswith(("GEOGCS", "GEOGCRS"))

    @property
    def world(self) -> tuple[float, float, float, float]:
        """West, south, east and north of what a projection draws in one piece, in degrees."""
        given = re.search(r"\+lon_0=(-?[\d.]+)", self.proj)
        middle = float(given[1]) if given else 0
        # Only at ±180 does PROJ tell the two edges apart. Mercator's poles are infinitely far away.
        reach, north = 180 - (1e-9 if middle else 0), 89.9999 if "+proj=merc" in self.proj else 90
        return middle - reach, -north, middle + reach, north


class AreaFilter:
    def __init__(self, session: Session, area: Area) -> None:
        self._session, self._area = session, area
        self._pieces: dict[int, list[Sql]] = {}

    def touches(self, table: Table, alias: str) -> Sql:
        """The condition that one of a row's geometries touches the area."""
        return any_of(self._touches(table, column, alias) for column in table.geometries)

    def _touches(self, table: Table, column: Column, alias: str) -> Sql:
        srid = column.space.srid if column.space else 0
        if srid not in self._pieces:
            self._pieces[srid] = self._placed(table, srid)
        value = sql("{column}::geometry", column=name(alias, column.name))
        if column.space and (not column.space.declared or not srid):
            value = sql("ST_SetSRID({value}, {srid})", value=value, srid=srid)
        # Distance, unlike ST_Intersects, also works on invalid polygons.
        return any_of(sql("ST_DWithin({value}, {piece}, 0)", value=value, piece=piece) for piece in self._pieces[srid])

    def _placed(self, table: Table, srid: int) -> list[Sql]:
        if not srid:
            return [sql("ST_GeomFromText({wkt}, 0)", wkt=self._area.wkt)]
        target = self._system(srid)
        source = target if self._area.srid in (None, 0, srid) else self._system(self._area.srid or 0)
        if is_split_box(self._area) and not source.geographic:
            raise InvalidInputError(
                tr(
                    "West is greater than east, but the extent is not read as longitudes on {table}. "
                    "Give the smaller number first, or the SRID 4326 for an extent across 180°.",
                    table=table.name,
                )
            )
        shape = sql("ST_GeomFromText({wkt}, {srid})", wkt=self._area.wkt, srid=source.srid)
        if source is target:
            return self._at_every_turn(shape) if target.geographic else [shape]
        if target.geographic:
            return self._at_every_turn(_literal(self._in_degrees(shape, srid)))
        return self._projected(shape, source, target)

    def _system(self, srid: int) -> _System:
        query = sql(
            "SELECT coalesce(max(proj4text), ''), coalesce(max(srtext), '') FROM spatial_ref_sys WHERE srid = {srid}",
            srid=srid,
        )
        return _System(srid, *self._session.rows(query)[0])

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

    def _projected(self, shape: Sql, source: _System, target: _System) -> list[Sql]:
        """The shape on a projection's map, cut where it leaves one edge to come back at the other."""
        whole = self._in_degrees(shape, source.srid if source.geographic else _WGS84)
        west, south, east, north = target.world
        if all(west < x < east and south < y < north for x, y in whole.shape.all_vertices()):
            return [_transformed(shape, target.srid)]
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


def _transformed(shape: Sql, srid: int) -> Sql:
    # Straight edges bend in another projection.
    return sql(
        "ST_Transform(ST_Segmentize({s}, greatest((ST_Perimeter({s}) + ST_Length({s})) / 256, 1e-9)), {to})",
        s=shape,
        to=srid,
    )


def _literal(geometry: Geometry) -> Sql:
    return sql("CAST({ewkb} AS geometry)", ewkb=geometry.ewkb)
