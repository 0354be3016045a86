"""Views and plain tables that a working copy holds besides the repository's own. They are described anew each time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import psycopg2

from ...model.errors import GeostrataError
from ...model.layout import Column, Fill, Space, Table
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..server import column_types, introspection
from ..server.failures import reason_of
from ..server.sql import name, sql
from ..survey import describe

# A materialized view is locked while it is refreshed, and an update should not wait that out.
_LOCK_WAIT = "5s"
_FAMILIES = ("POINT", "LINESTRING", "POLYGON")
_FIND = """
    SELECT c.oid::bigint FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE (nspname::text, relname::text) = ({schema}, {name}) AND relkind IN ('r', 'p', 'f', 'v', 'm')"""
_SHAPES = """
    SELECT upper(substr(ST_GeometryType(g), 4)), ST_SRID(g), ST_Zmflag(g)
    FROM (SELECT {column}::geometry FROM {table}) v (g) WHERE NOT ST_IsEmpty(g)
    GROUP BY 1, 2, 3 ORDER BY count(*) DESC, 1, 2, 3"""


class UnreadableError(GeostrataError):
    """An extra is gone, or the server refuses to read it. The transaction can go on."""

    def __init__(self, table: Table, reason: str) -> None:
        words = {"schema": table.schema, "name": table.name, "reason": reason}
        super().__init__(tr("{schema}.{name} cannot be read: {reason}.", **words))


@contextmanager
def reading(catalog: Catalog, table: Table) -> Iterator[None]:
    """Turn the server's errors in the block into an `UnreadableError`."""
    session = catalog.session
    try:
        with session.savepoint(), session.waiting_for_locks(_LOCK_WAIT):
            yield
    except psycopg2.Error as error:
        if session.progress.cancelled or not error.pgcode or error.pgcode.startswith(("08", "57P")):
            raise
        raise UnreadableError(table, reason_of(error)) from error


def described(catalog: Catalog, old: Table) -> Table:
    """The extra as it is today. A column keeps its id for as long as nothing about it changes."""
    session = catalog.session
    oid = session.value(sql(_FIND, schema=old.schema, name=old.name))
    if oid is None:
        raise UnreadableError(old, tr("there is no such view or table"))
    with reading(catalog, old):
        session.run(sql("SELECT * FROM {table} LIMIT 0", table=name(old.schema, old.name)))
    details, before = introspection.details(session, [oid]), {column.name: column for column in old.columns}
    if not details.columns[oid]:
        raise UnreadableError(old, tr("it has no columns"))
    columns, last_id = [], old.last_column_id
    for found in details.columns[oid]:
        was = before.get(found.name)
        column = replace(column_types.column_of(found, 0), fill=Fill.NOTHING, default=None, constant=None)
        if column.space and column.space.type == "GEOMETRY":
            with reading(catalog, old):
                column = replace(
                    column, space=_observed(catalog, old, column, column.space, was.space if was else None)
                )
        if not was or replace(column, id=was.id) != was:
            last_id += 1
            was = replace(column, id=last_id)
        columns.append(was)
    keys = [describe.index_rule(found, columns) for found in details.index_rules[oid] if found.kind == "p"]
    rules = tuple(replace(key, lifted=False) for key in keys)
    return replace(old, columns=tuple(columns), rules=rules, last_column_id=last_id)


def _observed(catalog: Catalog, table: Table, column: Column, space: Space, was: Space | None) -> Space:
    """A view's computed geometry declares no type or coordinate system, so its rows must tell."""
    rows = catalog.session.rows(sql(_SHAPES, column=name(column.name), table=name(table.schema, table.name)))
    if not rows:
        return was or replace(space, srid=space.srid or _usual_srid(catalog))
    shapes = {shape for shape, _, _ in rows}
    fitting = [family for family in _FAMILIES if shapes == {family}]
    fitting += [f"MULTI{family}" for family in _FAMILIES if shapes <= {family, f"MULTI{family}"}]
    fitting.append("GEOMETRY")
    # Layers are open on the type that it had, so that stays while the rows fit it.
    shape = was.type if was and was.type in fitting else fitting[0]
    return replace(space, type=shape, srid=rows[0][1], dimensions=("", "M", "Z", "ZM")[rows[0][2]])


def _usual_srid(catalog: Catalog) -> int:
    srids = Counter(c.space.srid for table in catalog.layout.versioned for c in table.columns if c.space)
    return max(srids, key=srids.__getitem__, default=0)
