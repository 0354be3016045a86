"""Coordinate systems, and what else GDAL does to shapes. Call these within `gdal.quietly`."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..local.file.database import Database
from ..local.file.sql import sql
from ..model.errors import InvalidInputError
from ..model.geometry import Geometry, Shape, Vertex
from ..model.text import tr
from . import gdal

WGS84 = 4326
METRES_PER_DEGREE = 111_320
Moved = Callable[[Shape], Shape]


@dataclass(frozen=True)
class System:
    reference: Any

    @classmethod
    def described(cls, text: str) -> System | None:
        osr = gdal.module("osr")
        reference = osr.SpatialReference()
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        return cls(reference) if text and reference.SetFromUserInput(text) == 0 else None

    @classmethod
    def numbered(cls, db: Database, srid: int) -> System | None:
        """A working copy defines the systems of its own tables, also custom ones."""
        query = sql("SELECT auth_name || ':' || auth_srid, srtext, proj4text FROM spatial_ref_sys WHERE srid = ?")
        texts = [*(text for row in db.rows(query, [srid]) for text in row), f"EPSG:{srid}", f"ESRI:{srid}"]
        return next(filter(None, map(cls.described, texts)), None) if srid > 0 else None

    @classmethod
    def required(cls, db: Database, srid: int) -> System:
        if system := cls.numbered(db, srid):
            return system
        raise InvalidInputError(tr("There is no coordinate system with SRID {srid}.", srid=srid))

    @property
    def name(self) -> str:
        return str(self.reference.GetName())

    @cached_property
    def geographic(self) -> bool:
        return bool(self.reference.IsGeographic())

    @property
    def metres(self) -> float:
        """The length of its unit, at most."""
        return METRES_PER_DEGREE if self.geographic else float(self.reference.GetLinearUnits())

    def equals(self, other: System) -> bool:
        options = ["IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS"]
        return bool(self.reference.IsSame(other.reference, options))

    def is_used_at(self, x: float, y: float) -> bool:
        """Whether a point lies in or near the part of the world that it is meant for."""
        world, area = System.described(f"EPSG:{WGS84}"), self.reference.GetAreaOfUse()
        if world is None or area is None:
            return True
        try:
            ((east, north),) = self.to(world)(Shape("POINT", ((x, y),))).vertices
        except InvalidInputError:
            return False
        width = (area.east_lon_degree - area.west_lon_degree) % 360 or 360
        near = area.south_lat_degree - 2 <= north <= area.north_lat_degree + 2
        return bool(near and (east - area.west_lon_degree + 4) % 360 <= width + 8)

    def to(self, other: System) -> Moved:
        """Heights and measures stay as they are."""
        transformation = gdal.module("osr").CreateCoordinateTransformation(self.reference, other.reference)
        words = {"one": self.name, "other": other.name}
        if transformation is None:
            raise InvalidInputError(tr("{one} cannot be converted to {other}.", **words))

        def vertices(given: tuple[Vertex, ...]) -> tuple[Vertex, ...]:
            points = transformation.TransformPoints([vertex[:2] for vertex in given]) if given else ()
            if not all(math.isfinite(point[0] + point[1]) for point in points):
                raise InvalidInputError(tr("The shape cannot be converted from {one} to {other}.", **words))
            return tuple((*point[:2], *vertex[2:]) for point, vertex in zip(points, given))

        def moved(shape: Shape) -> Shape:
            return Shape(shape.type, vertices(shape.vertices), tuple(map(moved, shape.parts)))

        return moved


def from_wkt(text: str) -> Geometry | None:
    shape = gdal.module("ogr").CreateGeometryFromWkt(text)
    return None if shape is None else Geometry(shape.ExportToIsoWkb().hex())


def in_segments(geometry: Geometry) -> Shape:
    curve = gdal.module("ogr").CreateGeometryFromWkb(geometry.wkb)
    if curve is None:
        raise InvalidInputError(tr("The shape cannot be read."))
    return Geometry(curve.GetLinearGeometry().ExportToIsoWkb().hex()).shape
