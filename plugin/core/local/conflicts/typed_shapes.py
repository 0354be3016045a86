"""A shape that the user gives as text: WKT, EWKT, or PostGIS's hexadecimal form."""

from __future__ import annotations

import re

from ...model.errors import InvalidInputError
from ...model.geometry import Geometry, within
from ...model.layout import Column
from ...model.text import tr
from ...model.values import Value
from ..file.database import Database
from ..file.sql import sql

_WKT = re.compile(
    r"(?:SRID\s*=\s*(?P<srid>\d{1,6})\s*;)?\s*(?P<type>[A-Z]+?)\s*(?P<marks>Z?M?)\s*(?P<body>\(.*)", re.DOTALL
)
_TYPE = re.compile(r"([A-Z]+?)\s*Z?M?\s*(?=\()")


def read(db: Database, column: Column, typed: str) -> Value:
    """Without an SRID it has the column's. The view then checks it as any other shape."""
    text = typed.strip().upper()
    if re.fullmatch(r"[0-9A-F]+", text):
        return text
    if found := _WKT.fullmatch(text):
        # EWKT leaves the dimensions to be counted, and SpatiaLite reads it only in some spellings.
        first = re.split(r"[,)]", found["body"].rpartition("(")[2])[0]
        marks = found["marks"] or {3: "Z", 4: "ZM"}.get(len(first.split()), "")
        wkt = _TYPE.sub(rf"\1 {marks}", found["type"] + found["body"])
        wkb = db.value(sql("SELECT hex(AsBinary(GeomFromText(?)))"), [wkt])
        if wkb and column.space:
            shape = Geometry(wkb)
            rings = (ring.vertices for part in within(shape.shape) if part.type == "POLYGON" for ring in part.parts)
            if any(ring[0][:2] != ring[-1][:2] for ring in rings):
                raise InvalidInputError(tr("Each ring of {column} must end where it starts.", column=column.name))
            return Geometry.of(shape.shape, shape.dimensions, int(found["srid"] or column.space.srid))
    raise InvalidInputError(
        tr("{column} takes a whole shape without curves in well-known text, such as POINT (1 2).", column=column.name)
    )
