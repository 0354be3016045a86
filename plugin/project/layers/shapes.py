"""Geometries and areas, between the core and QGIS."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsGeometry

from ...core.model import longitudes
from ...core.model.errors import InvalidInputError
from ...core.model.geometry import Geometry
from ...core.model.scope import Area
from ...core.model.text import tr
from ...core.model.values import Values
from ..compat import TransformError, sure
from . import tree

# Straight edges bend in another coordinate system, so they get this many points between their ends.
_EDGE_POINTS = 16


def geometries(*states: Values | None) -> list[Geometry]:
    """Every geometry in these states of a feature."""
    return [value for values in states for value in (values or {}).values() if isinstance(value, Geometry)]


def on_map(these: Iterable[Geometry], crs: QgsCoordinateReferenceSystem) -> list[QgsGeometry]:
    """The geometries in a map's coordinates, without those that cannot be shown there."""
    placed = []
    for geometry in these:
        shape = QgsGeometry()
        shape.fromWkb(geometry.wkb)
        source = QgsCoordinateReferenceSystem(f"POSTGIS:{geometry.srid}")
        if move(shape, source, crs):
            placed.append(shape)
    return placed


def area(polygon: QgsGeometry, crs: QgsCoordinateReferenceSystem) -> Area:
    """A polygon as the server can read it. A coordinate system without an EPSG code gives way to WGS 84."""
    shape = QgsGeometry(sure(polygon.constGet()).segmentize()).densifyByCount(_EDGE_POINTS)
    if not crs.isValid():
        return Area(shape.asWkt())
    authority, _, code = crs.authid().partition(":")
    if authority == "EPSG":
        return Area(shape.asWkt(), int(code))
    shape = shape.forceRHR()
    sure(shape.get()).dropZValue()
    sure(shape.get()).dropMValue()
    if not move(shape, crs, QgsCoordinateReferenceSystem("EPSG:4326")) or not shape.boundingBox().isFinite():
        raise InvalidInputError(tr("The area reaches beyond the Earth. Zoom in and try again."))
    torn = Geometry(shape.asWkb().data().hex())
    return Area(Geometry.of(longitudes.unwrapped(torn.shape), "", 4326).wkt, 4326)


def move(shape: QgsGeometry, source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem) -> bool:
    """Transform a shape in place. Returns whether there is something to show."""
    try:
        shape.transform(QgsCoordinateTransform(source, target, tree.project()))
    except TransformError:
        return False
    return not shape.isEmpty()
