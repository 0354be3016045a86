"""Which coordinate system a delivery's shapes are in."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from ...formats.projections import METRES_PER_DEGREE, System
from ...model.errors import InvalidInputError
from ...model.geometry import Shape, Vertex
from ...model.text import tr

# West, south, east and north.
Extent = tuple[float, float, float, float]

_FEWEST_DECIMALS, _MOST_DECIMALS = 6, 9
# In metres. A new feature this far from all others is no surprise.
_NEAR = 20_000


def chosen(
    stated: System | None, table: System | None, sample: Sequence[Vertex], extent: Extent | None
) -> System | None:
    """The file's own; or else the table's, unless the `sample` of the file speaks against it."""
    if not sample or table is None:
        return stated
    x, y = (sorted(vertex[axis] for vertex in sample)[len(sample) // 2] for axis in (0, 1))
    # A GeoJSON file is in degrees by law, but often is not.
    if stated and (_are_degrees(x, y) or not stated.geographic) and not _is_swapped(stated, table, x, y, extent):
        return stated
    if stated and _are_degrees(x, y):
        fits = False
    elif table.geographic:
        fits = _are_degrees(x, y) and not (
            extent and _is_near(y, x, extent, table) and not _is_near(x, y, extent, table)
        )
    elif extent and _is_near(x, y, extent, table):
        fits = True
    else:
        swapped = extent and _is_near(y, x, extent, table)
        fits = not swapped and not _are_degrees(x, y) and table.is_used_at(x, y)
    if fits:
        return table
    raise InvalidInputError(
        tr(
            "The file states no usable coordinate system, and a point such as {x} {y} does not suit the table's, "
            "{system}. Name the file's SRID, such as 4326 for degrees. Or X and Y may be swapped.",
            x=x,
            y=y,
            system=table.name,
        )
    )


class Surroundings:
    """Where a table's features can be. Elsewhere, a surveyor has put 0 for unknown, lost a digit or swapped X and Y."""

    def __init__(self, table: System, extent: Extent | None) -> None:
        self._table, self._extent, self._step = table, extent, _NEAR / table.metres
        # Asking GDAL is slow, so it is asked once for each square.
        self._is_used_at = cache(table.is_used_at)

    def include(self, x: float, y: float) -> bool:
        extent, step = self._extent, self._step
        if extent and _is_near(x, y, extent, self._table):
            return True
        if extent and (x == y == 0 or _is_near(y, x, extent, self._table)):
            return False
        return self._is_used_at(x - math.fmod(x, step), y - math.fmod(y, step))


def rounding(system: System | None, sample: Sequence[Vertex]) -> float:
    """How many metres a vertex may be off, because the file has cut its degrees to a few decimals."""
    numbers = [number for vertex in sample for number in vertex[:2]]
    for decimals in range(_FEWEST_DECIMALS, _MOST_DECIMALS + 1) if system and system.geographic else ():
        if all(abs(round(number, decimals) - number) < 1e-13 for number in numbers):
            return METRES_PER_DEGREE * math.pow(10, -decimals) / math.sqrt(2)
    return 0


def _is_swapped(stated: System, table: System, x: float, y: float, extent: Extent | None) -> bool:
    """Whether degrees lie by the table's features only the other way round."""

    def is_near(*point: float) -> bool:
        with suppress(InvalidInputError):
            ((east, north),) = stated.to(table)(Shape("POINT", (point,))).vertices
            return bool(extent and _is_near(east, north, extent, table))
        return False

    return stated.geographic and abs(x) <= 90 and not is_near(x, y) and is_near(y, x)


def _are_degrees(x: float, y: float) -> bool:
    return abs(x) <= 360 and abs(y) <= 90


def _is_near(x: float, y: float, extent: Extent, system: System) -> bool:
    west, south, east, north = extent
    margin = max(east - west, north - south, _NEAR / system.metres)
    return west - margin <= x <= east + margin and south - margin <= y <= north + margin
