"""How a shape changed, in a few words."""

from __future__ import annotations

import math
from functools import lru_cache

from qgis.core import QgsCoordinateReferenceSystem, QgsDistanceArea, QgsGeometry, QgsPointXY, QgsUnitTypes

from ...core.model.geometry import Geometry, Vertex
from ...core.model.text import tr
from ..compat import LINE, POLYGON, TransformError
from . import tree

# A smaller change of size would read as 0%.
_NOTICEABLE = 0.0005


class _Ruler:
    """Measures on the ellipsoid where the plane would mislead: in degrees, and in Mercator's metres."""

    def __init__(self, srid: int) -> None:
        self._crs = crs = QgsCoordinateReferenceSystem(f"POSTGIS:{srid}")
        self._measure = QgsDistanceArea()
        self._measure.setSourceCrs(crs, tree.project().transformContext())
        if crs.isGeographic() or crs.projectionAcronym() == "merc":
            self._measure.setEllipsoid(crs.ellipsoidAcronym() or "WGS84")

    def size(self, shape: QgsGeometry) -> float:
        return self._measure.measureArea(shape) if shape.type() == POLYGON else self._measure.measureLength(shape)

    def distance(self, start: Vertex, end: Vertex) -> str:
        length = self._measure.measureLine(QgsPointXY(*start[:2]), QgsPointXY(*end[:2]))
        if not self._crs.isValid():
            return _rounded(length)
        metres = self._measure.convertLengthMeasurement(length, QgsUnitTypes.decodeDistanceUnit("meters")[0])
        unit, size = next((u for u in (("km", 1000), ("m", 1), ("cm", 0.01)) if metres >= u[1]), ("mm", 0.001))
        return f"{_rounded(metres / size)} {unit}"


# A list asks again whenever it is painted.
@lru_cache(maxsize=128)
def described(old: Geometry, new: Geometry) -> str:
    """Such as "moved 3.2 m", "area +4%" or "length -12%"."""
    try:
        return (old.srid == new.srid and _measured(old, new, _Ruler(new.srid))) or tr("reshaped")
    except TransformError:
        return tr("reshaped")


def _measured(old: Geometry, new: Geometry, ruler: _Ruler) -> str | None:
    before, after = list(old.shape.all_vertices()), list(new.shape.all_vertices())
    if not (before and after and all(math.isfinite(n) for vertex in (*before, *after) for n in vertex[:2])):
        return None
    steps = list(zip(before, after)) if len(before) == len(after) else []
    moves = [(start, end) for start, end in steps if start[:2] != end[:2]]
    if steps and not moves:
        return tr("Z or M changed") if before != after else None
    if moves and _all_alike(steps):
        return tr("moved {distance}", distance=ruler.distance(*moves[len(moves) // 2]))
    if before == after[::-1]:
        return tr("reversed")
    if resized := _resized(old, new, ruler):
        return resized
    if moves:
        farthest = max(moves, key=lambda move: math.dist(move[0][:2], move[1][:2]))
        return tr("reshaped by up to {distance}", distance=ruler.distance(*farthest))
    added = len(after) - len(before)
    if added > 0:
        return tr("{count:# vertex|# vertices} added", count=added)
    return tr("{count:# vertex|# vertices} removed", count=-added)


def _all_alike(steps: list[tuple[Vertex, Vertex]]) -> bool:
    """A move on a map in another coordinate system shifts the vertices only nearly alike."""
    shifts = [(end[0] - start[0], end[1] - start[1]) for start, end in steps]
    return all(math.dist(shift, shifts[0]) <= math.hypot(*shifts[0]) / 50 for shift in shifts)


def _resized(old: Geometry, new: Geometry, ruler: _Ruler) -> str | None:
    before, after = QgsGeometry(), QgsGeometry()
    before.fromWkb(old.wkb)
    after.fromWkb(new.wkb)
    if before.type() != after.type():
        return tr("reshaped")
    size = ruler.size(before) if after.type() in (LINE, POLYGON) else 0
    growth = ruler.size(after) / size - 1 if size else 0
    if not math.isfinite(growth) or abs(growth) < _NOTICEABLE:
        return None
    percent = ("+" if growth > 0 else "-") + _rounded(abs(growth) * 100)
    if after.type() == POLYGON:
        return tr("area {percent}%", percent=percent)
    return tr("length {percent}%", percent=percent)


def _rounded(number: float) -> str:
    return f"{number:.0f}" if number >= 10 else f"{number:.2g}"
