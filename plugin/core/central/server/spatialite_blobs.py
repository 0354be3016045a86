"""Geometries in SpatiaLite's own form. The server makes them in a fraction of the time that SpatiaLite would take.

That form is well-known binary after an SRID and a bounding box, with a mark where each part has its byte order.
"""

from __future__ import annotations

from ...model.layout import Space
from .sql import Sql, sql

_BLOB = """
    CASE WHEN NOT ST_IsEmpty({g}) THEN
        decode('0001', 'hex') || {srid} || substr(ST_AsBinary(ST_BoundingDiagonal({flat}, true), 'NDR'), 10)
        || decode('7c', 'hex') || {body} || decode('fe', 'hex') END"""

_SINGLE = "substr(ST_AsBinary({g}, 'NDR'), 2)"

# SpatiaLite knows no empty or nested parts, and puts points before lines before polygons.
_PARTS = """
    substr(ST_AsBinary({g}, 'NDR'), 2, 4) || (
        SELECT {count} || string_agg(overlay(ST_AsBinary(part.geom, 'NDR') PLACING decode('69', 'hex') FROM 1), ''
                                     ORDER BY ST_Dimension(part.geom), part.path)
        FROM ST_Dump({g}) part WHERE NOT ST_IsEmpty(part.geom))"""

_MULTI = """
    CASE ST_NumGeometries({g}) WHEN 1 THEN overlay({single} PLACING decode('69', 'hex') FROM 9) ELSE {parts} END"""

_ANY = "CASE WHEN ST_IsCollection({g}) THEN {parts} ELSE {single} END"

_SIMPLIFIED = """
    (SELECT {blob} FROM (
        SELECT CASE WHEN ST_IsEmpty({g}) THEN NULL
                    WHEN ST_GeometryType({g}) IN ('ST_Tin', 'ST_PolyhedralSurface')
                        THEN ST_Multi(ST_CollectionExtract(ST_ForceSFS({g}), 3))
                    WHEN ST_GeometryType({g}) = 'ST_GeometryCollection' THEN ST_ForceCollection({filled})
                    WHEN ST_GeometryType({g}) IN ('ST_MultiCurve', 'ST_MultiSurface') AND ST_NumGeometries({g}) > 1
                        THEN {filled}
                    ELSE ST_ForceSFS({g}) END OFFSET 0) simple (shape))"""

# ST_ForceSFS fails on some empty parts, and gives others a vertex.
_FILLED = """
    (SELECT ST_Collect(ST_ForceSFS(part.shape) ORDER BY place.n)
     FROM generate_series(1, ST_NumGeometries({g})) place (n), ST_GeometryN({g}, place.n) part (shape)
     WHERE NOT ST_IsEmpty(part.shape))"""


def blob(space: Space, value: Sql) -> Sql:
    """A geometry reduced to what SpatiaLite can store. An empty one is NULL."""
    geometry = sql("{value}::geometry", value=value)
    if space.may_be_complex:
        return sql(
            _SIMPLIFIED, g=geometry, filled=sql(_FILLED, g=geometry), blob=_blob(space, sql("simple.shape"), _ANY)
        )
    return _blob(space, geometry, _MULTI if space.type.startswith("MULTI") else "{single}")


def _blob(space: Space, g: Sql, body: str) -> Sql:
    parts = sql(_PARTS, g=g, count=_little_endian(sql("count(*)::integer")))
    return sql(
        _BLOB,
        g=g,
        srid=_little_endian(sql("{srid}" if space.declared and space.srid else "ST_SRID({g})", srid=space.srid, g=g)),
        flat=g if space.declared and not space.dimensions else sql("ST_Force2D({g})", g=g),
        body=sql(body, g=g, single=sql(_SINGLE, g=g), parts=parts),
    )


def _little_endian(number: Sql) -> Sql:
    return sql("int4send(({n} << 24) | (({n} & 65280) << 8) | (({n} >> 8) & 65280) | ({n} >> 24))", n=number)
