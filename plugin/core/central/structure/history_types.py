"""Keeping the history's columns of the same types as the live ones, whatever an administrator did to those."""

from __future__ import annotations

from dataclasses import replace

import psycopg2

from ...model.layout import Column, Fill, Kind, Layout, Table
from ..capture import identities
from ..catalog.catalog import Catalog
from ..catalog.naming import own_rows
from ..server.sql import Sql, joined, name, sql, verbatim
from ..survey.findings import Survey

_STORED = """
    SELECT relname, attname, format_type(atttypid, atttypmod) FROM pg_attribute JOIN pg_class c ON c.oid = attrelid
    JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = {schema} AND relkind = 'r' AND NOT attisdropped"""
_RELABELLED = """
    SELECT EXISTS (SELECT FROM (SELECT ST_AsBinary({c}::geometry) FROM {live} WHERE {c} IS NOT NULL LIMIT 100) l (shape)
                   JOIN {history} h ON ST_AsBinary(h.{stored}::geometry) = l.shape)"""
_FORCED = {"": "ST_Force2D", "Z": "ST_Force3DZ", "M": "ST_Force3DM", "ZM": "ST_Force4D"}


def as_stored(catalog: Catalog) -> tuple[Layout, set[tuple[int, int]]]:
    """The layout with the types that the history really has, since a type can be renamed or dropped.

    A column that went with its type is added again, empty. Returns those too, by table id and column id.
    """
    session, lost = catalog.session, set[tuple[int, int]]()
    with session.searching("pg_catalog", only=True):
        types = {(table, column): kind for table, column, kind in session.rows(sql(_STORED, schema=catalog.schema))}

    def stored(table: Table, column: Column) -> Column:
        if kind := types.get((table.name, column.name)):
            return replace(column, type=kind)
        lost.add((table.id, column.id))
        add = "ALTER TABLE {t} ADD IF NOT EXISTS {c} text"
        session.run(*(sql(add, t=name(schema, table.name), c=name(column.name)) for schema in catalog.stores()))
        return Column(column.id, column.name, "text", "text", Kind.TEXT)

    tables = (
        replace(t, columns=tuple(stored(t, c) for c in t.columns), dropped=tuple(stored(t, c) for c in t.dropped))
        if t.versioned
        else t
        for t in catalog.layout.tables
    )
    return replace(catalog.layout, tables=tuple(tables)), lost


def retyped(old: Table, new: Table) -> list[tuple[Column, Column]]:
    return [(was, today) for was in old.columns if (today := new.stored(was)) and today.type != was.type]


def unconvertible(catalog: Catalog, survey: Survey) -> set[tuple[int, int]]:
    """By table id and column id, the columns whose earlier values do not fit their new type."""
    found = set()
    for old, new in ((old, new) for old in survey.before.versioned if (new := survey.layout.by_id.get(old.id))):
        for was, today in retyped(old, new):
            if was.space and not today.space:
                # Its spatial indexes would fit no other type.
                found.add((old.id, was.id))
                continue
            value = _converted(was, today, was.name, relabelled=True)
            insert = "INSERT INTO pg_temp.versioning_probe SELECT {value} FROM {t}"
            try:
                with catalog.session.savepoint():
                    catalog.session.run(
                        sql(
                            "CREATE TEMP TABLE versioning_probe ({c})", c=definition(replace(today, fill=Fill.NOTHING))
                        ),
                        *(sql(insert, value=value, t=own_rows(old, schema)) for schema in catalog.stores()),
                        sql("DROP TABLE pg_temp.versioning_probe"),
                    )
            except (psycopg2.DataError, psycopg2.ProgrammingError, psycopg2.IntegrityError, psycopg2.InternalError):
                found.add((old.id, was.id))
    return found


def retyping(catalog: Catalog, table: Table, was: Column, today: Column, stored: str) -> Sql:
    """The clause of ALTER TABLE for a column that is called `stored` there. The history has its old name yet."""
    relabelled = False
    if was.space and today.space and was.space.srid != today.space.srid:
        # Shapes that kept their coordinates were only given another system's name.
        parts = {"c": name(today.name), "live": identities.live_rows(catalog, table), "history": own_rows(table)}
        probe = sql(_RELABELLED, stored=name(was.name), **parts)
        relabelled = not (was.space.srid and today.space.srid) or bool(catalog.session.value(probe))
    using = _converted(was, today, stored, relabelled=relabelled)
    return sql("ALTER {c} TYPE {type} USING {using}", c=name(stored), type=_type(today), using=using)


def definition(column: Column) -> Sql:
    computed = "GENERATED ALWAYS AS ({how}) STORED" if column.fill is Fill.COMPUTED else ""
    return joined([name(column.name), _type(column), sql(computed, how=verbatim(column.default or ""))], " ")


def _converted(was: Column, today: Column, stored: str, *, relabelled: bool) -> Sql:
    """The assignment that follows refuses what is too long, where a cast would cut it."""
    if not (was.space and today.space and today.space.declared):
        return sql("{c}::text::{type}", c=name(stored), type=verbatim(today.base_type))
    shape = sql("{forced}({c}::geometry)", forced=sql(_FORCED[today.space.dimensions]), c=name(stored))
    shape = sql("ST_Multi({s})", s=shape) if today.space.type.startswith("MULTI") else shape
    moved = "ST_SetSRID" if relabelled or was.space.srid == today.space.srid else "ST_Transform"
    return sql("{moved}({shape}, {srid})", moved=sql(moved), shape=shape, srid=today.space.srid)


def _type(column: Column) -> Sql:
    collated = "{type} COLLATE {collation}" if column.collation else "{type}"
    return sql(collated, type=verbatim(column.type), collation=verbatim(column.collation or ""))
