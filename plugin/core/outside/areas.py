"""Whether a feature of a working copy touches an area, which may be in another coordinate system."""

from __future__ import annotations

from ..formats import gdal
from ..formats.projections import System
from ..local.file.local_copy import LocalCopy
from ..local.file.naming import LocalTable
from ..local.file.sql import Sql, any_of, sql
from ..model.errors import InvalidInputError
from ..model.geometry import Geometry
from ..model.layout import Table
from ..model.scope import Area
from ..model.text import tr

# Straight edges bend in another coordinate system.
_PIECES = 64


def touches(copy: LocalCopy, local: LocalTable, table: Table, area: Area) -> Sql:
    """The condition that any of the shapes of `table`, which is the stored or the shown one, does."""
    return any_of(
        sql(
            "MbrIntersects({g}, {area}) = 1 AND ST_Intersects({g}, {area}) <> 0",
            g=local.column(column),
            area=sql("GeomFromText({wkt}, {srid})", wkt=_wkt(copy, area, column.space.srid), srid=column.space.srid),
        )
        for column in table.geometries
        if column.space
    )


def _wkt(copy: LocalCopy, area: Area, srid: int) -> str:
    query = sql("SELECT hex(AsBinary(ST_Segmentize(g, ST_Perimeter(g) / ?))) FROM (SELECT GeomFromText(?) g)")
    outline = copy.db.value(query, [_PIECES, area.wkt])
    if not outline:
        raise InvalidInputError(tr("The area is no polygon in well-known text."))
    if area.srid in (None, srid) or not srid:
        return area.wkt
    with gdal.quietly():
        moved = System.required(copy.db, area.srid or 0).to(System.required(copy.db, srid))
        return Geometry.of(moved(Geometry(outline).shape), "", srid).wkt
