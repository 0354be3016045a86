"""Single values in SQLite: how each kind is declared, tidied as people type it, and found wrong."""

from __future__ import annotations

from dataclasses import dataclass

from ...model.geometry import STAND_INS
from ...model.layout import Column, Kind, Space
from ...model.text import listing, tr
from ...model.values import Value
from ..file.database import Database
from ..file.sql import Sql, joined, sql

# QGIS takes a field's type from these words. It would round a TIMESTAMP to milliseconds, so that stays text.
_DECLARED = {
    Kind.INTEGER: "INTEGER",
    Kind.BOOLEAN: "INTEGER",
    Kind.REAL: "REAL",
    Kind.DATE: "DATE",
    Kind.BYTES: "BLOB",
    Kind.GEOMETRY: "BLOB",
}

_TRIMMED = "CASE typeof({v}) WHEN 'text' THEN nullif(trim({v}), '') ELSE {v} END"

# 1,5 is a decimal comma. 1,500 could be either, and is left for the check to refuse.
_NUMBER = """CASE WHEN typeof({v}) <> 'text' THEN {v}
                  WHEN trim({v}) GLOB '*,[0-9][0-9][0-9]' AND trim({v}, ' -') NOT GLOB '0,*' THEN {v}
                  ELSE nullif(replace(trim({v}), ',', '.'), '') END"""

_BOOLEAN = """CASE WHEN lower(trim({v})) IN ('1', '1.0', 't', 'true', 'y', 'yes', 'on') THEN 1
                   WHEN lower(trim({v})) IN ('0', '0.0', 'f', 'false', 'n', 'no', 'off') THEN 0
                   ELSE nullif(trim({v}), '') END"""

# With the year last, a date is turned round only where day and month cannot be mistaken.
_DATE = """(SELECT CASE WHEN t GLOB '[0-9][0-9][0-9][0-9][/.][0-9][0-9][/.][0-9][0-9]*'
                            THEN substr(t, 1, 4) || '-' || substr(t, 6, 2) || '-' || substr(t, 9)
                        WHEN t NOT GLOB '[0-9][0-9][-/.][0-9][0-9][-/.][0-9][0-9][0-9][0-9]*' THEN t
                        WHEN substr(t, 1, 2) > '12' OR substr(t, 1, 2) = substr(t, 4, 2)
                            THEN substr(t, 7, 4) || '-' || substr(t, 4, 2) || '-' || substr(t, 1, 2) || substr(t, 11)
                        WHEN substr(t, 4, 2) > '12'
                            THEN substr(t, 7, 4) || '-' || substr(t, 1, 2) || '-' || substr(t, 4, 2) || substr(t, 11)
                        ELSE t END
            FROM (SELECT nullif(trim({v}), '') AS t))"""

_TIDY = {
    Kind.INTEGER: _TRIMMED,
    Kind.REAL: _NUMBER,
    Kind.LONG_NUMBER: _NUMBER,
    Kind.BOOLEAN: _BOOLEAN,
    Kind.DATE: _DATE,
    Kind.TIMESTAMP: _DATE,
    Kind.UUID: "nullif(lower(trim({v}, '{{}} ')), '')",
    Kind.JSON: "nullif({v}, '')",
    Kind.BYTES: "CAST({v} AS BLOB)",
}
_NO_SUCH_DAY = """{v} GLOB '????-??-??*' AND {v} NOT LIKE '%BC'
                  AND date(substr({v}, 1, 10), '+0 days') IS NOT substr({v}, 1, 10)"""
_NOT_FINITE = "lower({v}) IN ('nan', 'inf', '-inf', 'infinity', '-infinity')"


@dataclass(frozen=True)
class Fault:
    condition: Sql
    message: str


def declared(column: Column) -> Sql:
    return Sql(_DECLARED.get(column.kind, "TEXT"))


def tidied(column: Column, value: Sql) -> Sql:
    """`value` in the form in which the column stores it. What cannot be understood stays, for `faults` to find."""
    if column.space:
        return _tidied_geometry(column.space, value)
    if column.kind is Kind.ENUM:
        loose = [choice.strip().lower() for choice in column.choices]
        cases = [sql("WHEN {a} THEN {b}", a=a, b=b) for a, b in zip(loose, column.choices) if loose.count(a) == 1]
        return sql(
            """CASE WHEN {v} IN ({choices}) THEN {v} ELSE CASE lower(trim({v})) {cases} WHEN '' THEN NULL
               ELSE {v} END END""",
            v=value,
            choices=joined(column.choices),
            cases=joined(cases, " "),
        )
    return sql(_TIDY.get(column.kind, "{v}"), v=value)


def constant(column: Column) -> Sql:
    """The column's constant default; NULL if it has none."""
    return tidied(column, sql("{constant}", constant=column.constant))


def constant_value(db: Database, column: Column) -> Value:
    """The same as a record holds it."""
    form = "CAST({v} AS {type})" if column.kind in (Kind.INTEGER, Kind.REAL) else "{v}"
    value: Value = db.value(sql("SELECT " + form, v=constant(column), type=declared(column)))
    return value


def faults(column: Column, value: Sql) -> list[Fault]:
    """What can be wrong with a stored value that is not NULL. Each message follows the column's name."""
    if column.space:
        return _geometry_faults(column.space, value)
    rules = _rules(column.kind)
    if column.kind is Kind.ENUM:
        rules["{v} NOT IN ({choices})"] = tr("must be one of: {choices}.", choices=listing(column.choices))
    if column.length:
        rules["length(rtrim({v}, ' ')) > {length}"] = tr("can hold {count} characters.", count=column.length)
    if column.limit:
        rules["typeof({v}) <> 'text' AND ({v} >= {limit} OR {v} < -{limit})"] = tr(
            "must lie between -{limit} and {limit}.", limit=column.limit
        )
    parts = {"v": value, "choices": joined(column.choices), "length": column.length, "limit": column.limit}
    return [Fault(sql(condition, **parts), message) for condition, message in rules.items()]


def _rules(kind: Kind) -> dict[str, str]:
    number = tr("must be a number. Write no thousands separator, and a point for decimals.")
    if kind in (Kind.DATE, Kind.TIMESTAMP):
        return {
            "{v} NOT GLOB '[0-9][0-9][0-9][0-9]*' AND {v} NOT LIKE '%infinity'": tr(
                "is ambiguous or no date. Write the year first, as in 2030-12-31."
            ),
            _NO_SUCH_DAY: tr("is not a date in the calendar."),
        }
    return {
        Kind.INTEGER: {"typeof({v}) <> 'integer'": tr("must be a whole number.")},
        Kind.REAL: {"typeof({v}) <> 'real' AND NOT " + _NOT_FINITE: number},
        Kind.LONG_NUMBER: {"{v} GLOB '*[^0-9.eE+-]*' AND NOT " + _NOT_FINITE: number},
        Kind.BOOLEAN: {"{v} NOT IN (0, 1)": tr("must be true or false.")},
        Kind.UUID: {"length(replace({v}, '-', '')) <> 32 OR {v} GLOB '*[^0-9a-f-]*'": tr("must be a UUID.")},
        Kind.JSON: {"typeof({v}) <> 'text' OR NOT json_valid({v})": tr("must be valid JSON.")},
        Kind.BYTES: {},
    }.get(
        kind,
        {"typeof({v}) <> 'text' OR instr(CAST({v} AS BLOB), x'00')": tr("must be text, without NUL characters.")},
    )


def _tidied_geometry(space: Space, value: Sql) -> Sql:
    wanted = STAND_INS.get(space.type, space.type)
    if wanted == "GEOMETRYCOLLECTION":
        shaped = sql("CastToGeometryCollection({v})", v=value)
    elif wanted == "GEOMETRY":
        shaped = value
    else:
        shaped = sql("CastToMulti({v})" if wanted.startswith("MULTI") else "CastToSingle({v})", v=value)
    # A cast gives NULL for what it cannot convert, and that must not pass for a cleared geometry.
    return sql(
        "coalesce(SetSRID({shaped}, CASE WHEN SRID({v}) > 0 THEN SRID({v}) ELSE {srid} END), {v})",
        shaped=shaped,
        v=value,
        srid=space.srid,
    )


def _geometry_faults(space: Space, value: Sql) -> list[Fault]:
    wanted = STAND_INS.get(space.type, space.type)
    found = [Fault(sql("GeometryType({v}) IS NULL", v=value), tr("must be a SpatiaLite geometry."))]
    if wanted != "GEOMETRY":
        spelled = f"{wanted} {space.dimensions}".strip()
        found.append(Fault(sql("GeometryType({v}) <> {t}", v=value, t=spelled), tr("must be a {type}.", type=spelled)))
    if space.declared and space.srid:
        message = tr("must be in the coordinate system with SRID {srid}.", srid=space.srid)
        found.append(Fault(sql("SRID({v}) <> {srid}", v=value, srid=space.srid), message))
    return found
