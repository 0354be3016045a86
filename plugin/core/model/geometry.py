"""Geometry values: reading and writing well-known binary, and fitting a shape to a column's type."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

Vertex = tuple[float, ...]

TYPE_CODES = {
    "GEOMETRY": 0,
    "POINT": 1,
    "LINESTRING": 2,
    "POLYGON": 3,
    "MULTIPOINT": 4,
    "MULTILINESTRING": 5,
    "MULTIPOLYGON": 6,
    "GEOMETRYCOLLECTION": 7,
    "CIRCULARSTRING": 8,
    "COMPOUNDCURVE": 9,
    "CURVEPOLYGON": 10,
    "MULTICURVE": 11,
    "MULTISURFACE": 12,
    "POLYHEDRALSURFACE": 15,
    "TIN": 16,
    "TRIANGLE": 17,
}
DIMENSION_CODES = {"": 0, "Z": 1000, "M": 2000, "ZM": 3000}

# SpatiaLite holds none of these types. Each is shown and edited as the simple type beside it.
STAND_INS = {
    "CIRCULARSTRING": "LINESTRING",
    "COMPOUNDCURVE": "LINESTRING",
    "CURVEPOLYGON": "POLYGON",
    "MULTICURVE": "MULTILINESTRING",
    "MULTISURFACE": "MULTIPOLYGON",
    "POLYHEDRALSURFACE": "MULTIPOLYGON",
    "TIN": "MULTIPOLYGON",
    "TRIANGLE": "POLYGON",
}
SOLIDS = {kind: STAND_INS[kind] for kind in ("POLYHEDRALSURFACE", "TIN", "TRIANGLE")}

_TYPES = {code: name for name, code in TYPE_CODES.items()}
_CHAINS = ("LINESTRING", "CIRCULARSTRING")
_RINGED = ("POLYGON", "TRIANGLE")
_HAS_Z, _HAS_M, _HAS_SRID = 0x80000000, 0x40000000, 0x20000000


@dataclass(frozen=True)
class Shape:
    """A point or chain with `vertices`, or anything else with `parts`. A polygon's parts are its rings."""

    type: str
    vertices: tuple[Vertex, ...] = ()
    parts: tuple[Shape, ...] = ()

    def all_vertices(self) -> Iterator[Vertex]:
        yield from self.vertices
        for part in self.parts:
            yield from part.all_vertices()


def within(shape: Shape) -> Iterator[Shape]:
    """A shape, and its parts at any depth."""
    yield shape
    for part in shape.parts:
        yield from within(part)


def without_solids(shape: Shape) -> Shape:
    """With their faces as polygons."""
    return Shape(SOLIDS.get(shape.type, shape.type), shape.vertices, tuple(map(without_solids, shape.parts)))


@dataclass(frozen=True)
class Geometry:
    """A geometry value. `ewkb` is PostGIS's own text form: extended well-known binary in hexadecimal."""

    ewkb: str

    @classmethod
    def of(cls, shape: Shape, dimensions: str, srid: int) -> Geometry:
        flags = (_HAS_Z if "Z" in dimensions else 0) | (_HAS_M if "M" in dimensions else 0)
        body = _written(shape, flags)[5:]
        head = struct.pack("<BIi", 1, TYPE_CODES[shape.type] | flags | _HAS_SRID, srid)
        return cls((head + body).hex().upper())

    @cached_property
    def _read(self) -> _Reader:
        return _Reader(bytes.fromhex(self.ewkb))

    @property
    def shape(self) -> Shape:
        return self._read.shape

    @property
    def srid(self) -> int:
        return self._read.srid

    @property
    def dimensions(self) -> str:
        return self._read.dimensions

    @property
    def wkb(self) -> bytes:
        """ISO well-known binary, which QGIS, GDAL and Shapely read."""
        return _written(self.shape, DIMENSION_CODES[self.dimensions])

    @property
    def wkt(self) -> str:
        return _spelled(self.shape, self.dimensions)

    @property
    def with_srid(self) -> Geometry:
        """The same geometry with its SRID spelled out even where that is 0, as SpatiaLite needs it."""
        spelled = self.ewkb.startswith("01") and int(self.ewkb[8:10], 16) << 24 & _HAS_SRID
        return self if spelled else Geometry.of(self.shape, self.dimensions, self.srid)

    def as_type(self, column_type: str) -> Geometry:
        """This geometry, edited as a stand-in, in the form that a column of `column_type` accepts."""
        if column_type not in STAND_INS or self.shape.type != STAND_INS[column_type]:
            return self
        return Geometry.of(_recast(self.shape, column_type), self.dimensions, self.srid)

    def as_solid(self, kind: str) -> Geometry | None:
        """This geometry, edited as the stand-in of a solid, as one again. None where that type cannot hold it."""
        faces = self.shape.parts if self.shape.type == "MULTIPOLYGON" else (self.shape,)
        triangles = all([len(ring.vertices) for ring in face.parts] == [4] for face in faces)
        fits = self.shape.type == STAND_INS.get(kind) and (triangles or kind == "POLYHEDRALSURFACE")
        return self.as_type(kind) if fits else None

    def __str__(self) -> str:
        return self.wkt


class _Reader:
    def __init__(self, data: bytes) -> None:
        self._data, self._at, self._order = data, 0, "<"
        self.srid, self.dimensions = 0, ""
        self.shape = self._shape()

    def _take(self, form: str) -> tuple[float, ...]:
        values = struct.unpack_from(self._order + form, self._data, self._at)
        self._at += struct.calcsize(self._order + form)
        return values

    def _count(self) -> int:
        return int(self._take("I")[0])

    def _vertices(self, count: int) -> tuple[Vertex, ...]:
        width = 2 + len(self.dimensions)
        return tuple(zip(*[iter(self._take(f"{count * width}d"))] * width))

    def _shape(self) -> Shape:
        self._order = "<" if self._take("B")[0] else ">"
        code = self._count()
        # ISO's form, which QGIS writes, counts dimensions in thousands.
        thousands, number = divmod(code & 0xFFFF, 1000)
        self.dimensions = "Z" * bool(code & _HAS_Z or thousands & 1) + "M" * bool(code & _HAS_M or thousands & 2)
        if code & _HAS_SRID:
            self.srid = max(int(self._take("i")[0]), 0)
        name = _TYPES[number]
        if name == "POINT":
            return Shape(name, self._vertices(1))
        if name in _CHAINS:
            return Shape(name, self._vertices(self._count()))
        if name in _RINGED:
            rings = [Shape("LINESTRING", self._vertices(self._count())) for _ in range(self._count())]
            return Shape(name, parts=tuple(rings))
        return Shape(name, parts=tuple(self._shape() for _ in range(self._count())))


def _written(shape: Shape, added_to_code: int) -> bytes:
    head = struct.pack("<BI", 1, TYPE_CODES[shape.type] + added_to_code)
    if shape.type == "POINT":
        return head + _chain(shape)[4:]
    if shape.type in _CHAINS:
        return head + _chain(shape)
    parts = [_chain(part) if shape.type in _RINGED else _written(part, added_to_code) for part in shape.parts]
    return head + struct.pack("<I", len(parts)) + b"".join(parts)


def _chain(shape: Shape) -> bytes:
    numbers = [number for vertex in shape.vertices for number in vertex]
    return struct.pack(f"<I{len(numbers)}d", len(shape.vertices), *numbers)


def _spelled(shape: Shape, dimensions: str, parent: str | None = None) -> str:
    items = [" ".join(repr(number).removesuffix(".0") for number in vertex) for vertex in shape.vertices]
    items += [_spelled(part, dimensions, shape.type) for part in shape.parts]
    body = f"({', '.join(items)})" if items else "EMPTY"
    if parent not in (None, "GEOMETRYCOLLECTION") and shape.type in ("POINT", "LINESTRING", *_RINGED):
        return body
    return " ".join(word for word in (shape.type, dimensions, body) if word)


def _recast(shape: Shape, column_type: str) -> Shape:
    if column_type == "COMPOUNDCURVE":
        return Shape(column_type, parts=(shape,))
    if column_type == "TIN":
        return Shape(column_type, parts=tuple(replace(part, type="TRIANGLE") for part in shape.parts))
    if column_type == "CIRCULARSTRING":
        # Such a column holds arcs only. An arc through a segment's midpoint is that segment.
        vertices = [shape.vertices[0]]
        for end in shape.vertices[1:]:
            vertices += [tuple((a + b) / 2 for a, b in zip(vertices[-1], end)), end]
        return Shape(column_type, tuple(vertices))
    return replace(shape, type=column_type)
