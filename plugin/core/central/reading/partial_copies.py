"""Which features of a revision a partial working copy holds."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import psycopg2

from ...model import layer_fields
from ...model.errors import InvalidInputError
from ...model.layout import Layout, Link, Table
from ...model.scope import Scope
from ...model.text import tr
from ..catalog.naming import linked
from ..server.failures import reason_of
from ..server.sql import Sql, all_of, any_of, bigints, name, sql, verbatim
from .areas import AreaFilter
from .layer_rows import LayerRows
from .snapshots import Snapshot

# Features by table id.
Members = dict[int, set[int]]


def members(snapshot: Snapshot, layout: Layout, scope: Scope, also: Mapping[int, Collection[int]]) -> Members:
    """For each table that the scope narrows: what its filters select, `also` these, and all that they link to."""
    area = AreaFilter(snapshot.catalog.session, scope.area) if scope.area else None
    found: Members = {
        table.id: _filtered(snapshot, table, scope, area) for table in layout.tables if scope.filters(table)
    }
    followed = scope.followed(layout)
    for table_id in dict.fromkeys(link.table for link in followed):
        found[table_id] = _following(snapshot, layout, [link for link in followed if link.table == table_id], found)
    for table_id, features in also.items():
        if table_id in found and features:
            found[table_id].update(_matching(snapshot, layout.by_id[table_id], _among("v", features)))

    fresh = dict(found)
    while any(fresh.values()):
        last, fresh = fresh, {table_id: set() for table_id in found}
        for link in layout.links:
            # A feature's other parts come along, unless their table has a filter of its own.
            both_ways = link.inherits and not scope.filters(layout.by_id[link.table])
            for given, wanted in [(link.table, link.target), (link.target, link.table)][: 1 + both_ways]:
                if wanted in found and last.get(given):
                    rows = _linked(snapshot, layout, link, last[given], to_target=given == link.table)
                    fresh[wanted] |= rows - found[wanted]
                    found[wanted] |= rows
    return found


def _filtered(snapshot: Snapshot, table: Table, scope: Scope, area: AreaFilter | None) -> set[int]:
    shown = LayerRows(snapshot, snapshot.catalog.layout)
    flat, own = layer_fields.flattened(shown.layout, table), [shown.meets(table, scope.related.get(table.id, ()))]
    if table.id in scope.features:
        own.append(_among("r0", scope.features[table.id]))
    conditions: list[Sql] = []
    if table.id in scope.where:
        # The filter is kept in the file and may run under someone else's login. As one statement in a
        # read-only transaction, it can change nothing.
        if ";" in scope.where[table.id]:
            raise InvalidInputError(tr("A filter cannot contain a semicolon. In a text, write chr(59) for it."))
        conditions.append(sql("({condition}\n)", condition=verbatim(scope.where[table.id])))
    rows = shown.rows(table, all_of(own), [sql("r0.versioning_feature AS versioning_own")])
    try:
        if area and flat.geometries:
            conditions.insert(0, area.touches(flat, "v"))
        query = sql("SELECT versioning_own FROM ({rows}) v WHERE {all}", rows=rows, all=all_of(conditions))
        return {feature for (feature,) in snapshot.catalog.session.stream(query)}
    except (psycopg2.ProgrammingError, psycopg2.DataError, psycopg2.InternalError) as error:
        raise InvalidInputError(
            tr("The filter on {table} does not work: {reason}.", table=table.name, reason=reason_of(error))
        ) from error


def _following(snapshot: Snapshot, layout: Layout, links: list[Link], found: Members) -> set[int]:
    """The rows that link to a selected feature, or to nothing."""
    table = layout.by_id[links[0].table]
    unlinked = all_of(
        any_of(sql("{column} IS NULL", column=name("v", column.name)) for column in table.these(link.columns))
        for link in links
    )
    rows = _matching(snapshot, table, unlinked)
    for link in links:
        rows.update(_linked(snapshot, layout, link, found[link.target], to_target=False))
    return rows


def _linked(snapshot: Snapshot, layout: Layout, link: Link, features: Collection[int], *, to_target: bool) -> set[int]:
    """The features at one end of a link, given those at its other end."""
    given, wanted = layout.ends(link) if to_target else reversed(layout.ends(link))
    condition = sql(
        "EXISTS (SELECT FROM {given} g WHERE {holds} AND {among} AND {matches})",
        given=snapshot.versions(given),
        holds=snapshot.holds("g"),
        among=_among("g", features),
        matches=linked(layout, link, "g", "v") if to_target else linked(layout, link, "v", "g"),
    )
    return _matching(snapshot, wanted, condition)


def _among(alias: str, features: Collection[int]) -> Sql:
    return sql("{feature} IN (SELECT unnest({f}))", feature=name(alias, "versioning_feature"), f=bigints(features))


def _matching(snapshot: Snapshot, table: Table, condition: Sql) -> set[int]:
    query = sql(
        "SELECT versioning_feature FROM {versions} v WHERE {holds} AND {condition}",
        versions=snapshot.versions(table),
        holds=snapshot.holds("v"),
        condition=condition,
    )
    return {feature for (feature,) in snapshot.catalog.session.stream(query)}
