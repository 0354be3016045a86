"""One value on its way from QGIS to a working copy.

QGIS knows arrays, JSON and times in a working copy as text only, but its tools put lists, maps and dates there.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from qgis.core import QgsGeometry, QgsInterval, QgsWkbTypes
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime

from ...core.model import dates, literals
from ...core.model.geometry import Geometry
from ...core.model.layout import INSTANT, Column, Kind, Space
from ...core.model.values import Value
from ..compat import is_null, sure

_NUMBERS = (Kind.INTEGER, Kind.REAL, Kind.BOOLEAN)
_SRID_PREFIX = re.compile(r"^\s*SRID=\d+;", re.IGNORECASE)


def stored(value: Any, column: Column) -> Value:
    """What cannot be understood goes on as text, for the working copy to refuse."""
    if is_null(value):
        return None
    if isinstance(value, (QByteArray, bytes)):
        return bytes(value)
    if column.space:
        return _shape(value, column.space)
    if column.kind in _NUMBERS and isinstance(value, (int, float)):
        return _number(value, column)
    if column.kind is Kind.JSON:
        return _json(value)
    if isinstance(value, QDateTime):
        value = _part_of(value, column)
    if column.base_type.endswith("[]") and isinstance(value, str) and isinstance(listed := _parsed(value), list):
        value = listed
    text = as_text(value, column.base_type)
    return dates.as_utc(text) if column.is_instant else text


def as_text(value: Any, base_type: str) -> str:
    """A value that is not NULL, as PostgreSQL reads it for a type."""
    if isinstance(value, Mapping) and base_type.endswith("hstore"):
        return literals.hstore({key: None if is_null(v) else as_text(v, "text") for key, v in value.items()})
    if isinstance(value, Mapping) or (isinstance(value, (list, tuple)) and base_type in ("json", "jsonb")):
        return _dumped(value)
    if isinstance(value, (list, tuple)):
        return literals.array(_items(value, base_type.removesuffix("[]")))
    if isinstance(value, QDateTime):
        moment = value.toUTC() if base_type == INSTANT else value
        return moment.toString(Qt.DateFormat.ISODateWithMs)
    if isinstance(value, (QDate, QTime)):
        return value.toString(Qt.DateFormat.ISODateWithMs).removesuffix(".000")
    if isinstance(value, QgsInterval):
        return f"{value.seconds():f} seconds"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, QgsGeometry):
        return value.asWkt()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _number(value: float, column: Column) -> Value:
    if not isinstance(value, float):
        return int(value) if abs(value) < 2**63 else float(value)
    # SQLite would store a NaN as NULL.
    if math.isnan(value):
        return "NaN"
    whole = column.kind is Kind.INTEGER and abs(value) < 2**63
    return int(Decimal(value).to_integral_value(ROUND_HALF_UP)) if whole else value


def _part_of(moment: QDateTime, column: Column) -> QDateTime | QDate | QTime:
    if column.kind is Kind.DATE:
        return moment.date()
    return moment.time() if column.base_type == "time without time zone" else moment


def _json(value: Any) -> str:
    """A PostGIS layer gives a JSON string without its quotation marks."""
    meant_as_json = isinstance(value, str) and (value.lstrip()[:1] in '{["' or _parsed(value) is not value)
    return value if meant_as_json else _dumped(value)


def _parsed(text: str) -> object:
    try:
        return json.loads(text, parse_constant=lambda _: text)
    except (ValueError, RecursionError):
        return text


def _dumped(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=lambda other: None if is_null(other) else as_text(other, ""))


def _items(value: Any, item_type: str) -> Any:
    if isinstance(value, (list, tuple)):
        return [_items(item, item_type) for item in value]
    return None if is_null(value) else as_text(value, item_type)


def _shape(value: Any, space: Space) -> Value:
    """Well-known binary in segments, with the column's dimensions."""
    geometry = value if isinstance(value, QgsGeometry) else QgsGeometry.fromWkt(_SRID_PREFIX.sub("", str(value)))
    if geometry.isNull():
        return str(value) or None
    if geometry.isEmpty():
        return None
    shape = sure(geometry.constGet())
    shape = sure(shape.segmentize() if QgsWkbTypes.isCurvedType(shape.wkbType()) else shape.clone())
    for axis, add, drop in (("Z", shape.addZValue, shape.dropZValue), ("M", shape.addMValue, shape.dropMValue)):
        if axis in space.dimensions:
            add(0)
        else:
            drop()
    wkb = bytes(shape.asWkb())
    # QGIS has a second, older way to write heights, which SpatiaLite does not read.
    return Geometry(wkb.hex()).wkb if shape.is3D() else wkb
