"""PostgreSQL's types: which kind each one is, and how its values are read."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from ...model.layout import Column, Fill, Kind, Space
from . import spatialite_blobs
from .binary_copy import Form
from .sql import Sql, joined, sql

_KINDS = {
    "int2": Kind.INTEGER,
    "int4": Kind.INTEGER,
    "int8": Kind.INTEGER,
    "float4": Kind.REAL,
    "float8": Kind.REAL,
    "money": Kind.LONG_NUMBER,
    "bool": Kind.BOOLEAN,
    "text": Kind.TEXT,
    "varchar": Kind.TEXT,
    "bpchar": Kind.TEXT,
    "citext": Kind.TEXT,
    "date": Kind.DATE,
    "timestamp": Kind.TIMESTAMP,
    "timestamptz": Kind.TIMESTAMP,
    "uuid": Kind.UUID,
    "json": Kind.JSON,
    "jsonb": Kind.JSON,
    "bytea": Kind.BYTES,
    "geometry": Kind.GEOMETRY,
    "geography": Kind.GEOMETRY,
}
_LIMITS = {"int2": 2**15, "int4": 2**31}
_DIGITS_OF_A_DOUBLE = 15
_DIGITS_OF_A_BIGINT = 18

_SIZE = re.compile(r"\((\d+)(?:,(-?\d+))?\)$")
_SPACE = re.compile(r"\((\w+?)(ZM|Z|M)?(?:,(\d+))?\)$")
_CONSTANT = re.compile(
    r"""\(*(?:'(?P<quoted>(?:[^']|'')*)'|(?P<bare>-?[\d.]+|true|false))\)?"""
    r"""(?:::(?:"(?:[^"]|"")*"|[a-z_][\w ]*?|\.|\[\]|\([\d,]+\))+\)?)*"""
)
_RANDOM_UUID = re.compile(r"(?:.+\.)?(?:gen_random_uuid|uuid_generate_v4)\(\)")

# A cast refuses what a double cannot hold.
_CLAMPED = """CASE WHEN abs({v}) < 1e-323 THEN 0 WHEN abs({v}) > 1.797e308 THEN sign({v})::float8 * 'Infinity'
                   ELSE {v}::float8 END"""

_FORMS = {Kind.INTEGER: Form.INTEGER, Kind.BOOLEAN: Form.INTEGER, Kind.REAL: Form.REAL, Kind.BYTES: Form.BYTES}


def column_of(found: Any, column_id: int) -> Column:
    """The column that a row of `introspection`'s column query describes."""
    kind = Kind.ENUM if found.choices else _KINDS.get(found.base_name, Kind.OTHER)
    column = Column(
        column_id,
        found.name,
        found.type,
        found.base_type,
        kind,
        required=found.required,
        default=found.default,
        limit=_LIMITS.get(found.base_name),
        choices=tuple(found.choices or ()),
        collation=found.collation,
    )
    size = _SIZE.search(found.sized_type)
    if found.base_name == "numeric":
        column = _numeric(column, size)
    elif kind is Kind.TEXT and size:
        column = replace(column, length=int(size[1]))
    elif kind is Kind.GEOMETRY:
        column = replace(column, space=_space(found.sized_type, geography=found.base_name == "geography"))
    return replace(column, fill=Fill.COMPUTED) if found.computed else _with_fill(column)


def _numeric(column: Column, size: re.Match[str] | None) -> Column:
    """A number stays a number in QGIS unless even its whole part could outgrow one."""
    if not size:
        return replace(column, kind=Kind.REAL)
    scale = int(size[2] or 0)
    whole_digits = int(size[1]) - scale
    if whole_digits > (_DIGITS_OF_A_DOUBLE if scale else _DIGITS_OF_A_BIGINT):
        return replace(column, kind=Kind.LONG_NUMBER)
    return replace(column, kind=Kind.REAL if scale else Kind.INTEGER, limit=10 ** max(whole_digits, 0))


def as_key(column: Column) -> Column:
    """A decimal that identifies features is held as text, since two of them can round to one double."""
    rounded = column.kind is Kind.REAL and column.base_type == "numeric"
    return replace(column, kind=Kind.LONG_NUMBER, limit=None) if rounded else column


def _space(sized_type: str, *, geography: bool) -> Space:
    declared = _SPACE.search(sized_type)
    srid = int(declared[3]) if declared and declared[3] else 4326 if geography else 0
    if not declared:
        return Space("GEOMETRY", "", srid, declared=False, geography=geography)
    return Space(declared[1].upper(), declared[2] or "", srid, declared=True, geography=geography)


def _with_fill(column: Column) -> Column:
    if column.default is None or column.default.startswith("NULL::"):
        return column
    constant = _CONSTANT.fullmatch(column.default)
    if constant and column.kind not in (Kind.GEOMETRY, Kind.BYTES):
        text = constant["bare"] or constant["quoted"].replace("''", "'")
        return replace(
            column, fill=Fill.CONSTANT, constant=re.sub("[$,]", "", text) if column.base_type == "money" else text
        )
    if column.kind is Kind.UUID and _RANDOM_UUID.fullmatch(column.default):
        return replace(column, fill=Fill.RANDOM_UUID)
    drawn = column.kind is Kind.INTEGER and "nextval(" in column.default
    return replace(column, fill=Fill.DRAWN_KEY if drawn else Fill.SERVER)


def exact(column: Column, value: Sql) -> Sql:
    """Text from which the server reads this very value again."""
    if column.space:
        return sql("{value}::geometry::text", value=value)
    # A cast to text would trim char(n), and would add a mask to inet. num_nulls sees through composites.
    return sql("CASE num_nulls({value}) WHEN 0 THEN format('%s', {value}) END", value=value)


def readable(column: Column, value: Sql) -> Sql:
    """The value as Python holds it. Geometries are exact."""
    if column.kind is Kind.INTEGER and column.base_type == "numeric":
        return sql("nullif({value}, 'NaN')::bigint", value=value)
    if column.kind is Kind.REAL and column.base_type == "numeric":
        return sql("{v}::float8" if column.limit else _CLAMPED, v=value)
    if column.base_type == "money":
        return sql("{value}::money::numeric::text", value=value)
    if column.kind is Kind.BOOLEAN:
        return sql("{value}::boolean::integer", value=value)
    if column.kind in (Kind.INTEGER, Kind.REAL, Kind.BYTES):
        return value
    return exact(column, value) if column.kind is Kind.OTHER or column.space else sql("{v}::text", v=value)


def editable(column: Column, value: Sql) -> tuple[Sql, Form]:
    """The value as a working copy holds it, and the form in which it travels there."""
    if column.space:
        return spatialite_blobs.blob(column.space, value), Form.BYTES
    # Widened without a detour through text, a `real` 1.1 would be 1.100000023841858.
    shown = sql("{value}::text", value=value) if column.base_type == "real" else readable(column, value)
    return shown, _FORMS.get(column.kind, Form.TEXT)


_ARCS = "CASE WHEN ST_HasArc({value}::geometry) THEN {id} END"
_SOLID = """
    {id} || CASE ST_GeometryType({value}::geometry)
        WHEN 'ST_PolyhedralSurface' THEN ':POLYHEDRALSURFACE' WHEN 'ST_Tin' THEN ':TIN'
        WHEN 'ST_Triangle' THEN ':TRIANGLE'
        WHEN 'ST_GeometryCollection' THEN CASE WHEN ST_AsText({value}::geometry) ~ '[(,](POLYHEDRAL|TIN|TRIANGLE)'
                                               THEN ':GEOMETRYCOLLECTION' END END"""


def curved(values: list[tuple[Column, Sql]]) -> Sql:
    """The id of each column whose value has arcs, and "id:TYPE" for a solid among other types; NULL for none."""
    spaces = [(column, column.space, value) for column, value in values if column.space]
    marks = [sql(_ARCS, value=value, id=column.id) for column, space, value in spaces if space.may_be_complex]
    marks += [
        sql(_SOLID, value=value, id=column.id) for column, space, value in spaces if space.type.startswith("GEOM")
    ]
    return sql("nullif(concat_ws(',', {marks}), '')", marks=joined(marks)) if marks else sql("NULL")
