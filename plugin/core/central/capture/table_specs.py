"""What the server's functions know of each live table. All names and types in their statements come from here."""

from __future__ import annotations

import json

from ...model.layout import Column, Fill, Kind, Layout, Reaction, Table
from ..catalog.catalog import Catalog
from ..catalog.naming import listed, qualified
from ..guards.definitions import Function
from ..server.sql import Sql, joined, name, sql, verbatim
from . import identities, services

_HAS_LOGIC = """
BEGIN
    RETURN EXISTS (SELECT FROM pg_rewrite WHERE ev_class = live AND ev_enabled <> 'D') OR EXISTS (
        SELECT FROM pg_trigger WHERE NOT tgisinternal AND tgenabled <> 'D' AND tgname NOT LIKE 'versioning\\_%'
           AND tgrelid IN (SELECT live UNION SELECT relid FROM pg_partition_tree(live)));
END
"""
# Without the cast, the text would be parsed at each call.
_TABLE = """
DECLARE specs constant jsonb := {specs}::jsonb;
BEGIN
    RETURN CASE WHEN table_id IS NULL THEN specs ELSE specs -> table_id::text END;
END
"""
_LOCATE = """, LATERAL (SELECT m.tableoid, m.ctid FROM {rows} m WHERE {identity} IN ({at}, {now})
                        ORDER BY {identity} <> {at} LIMIT 1) m (relation, place)"""
_UNUSED = """SELECT d.value::text FROM (SELECT ({default})::{type} OFFSET 0) d (value)
             WHERE NOT EXISTS (SELECT FROM {history} h WHERE {column} = d.value AND {unique})"""


def functions(catalog: Catalog) -> list[Function]:
    text, specs = catalog.session.text, {table.id: _spec(catalog, table) for table in catalog.layout.versioned}
    lookup = text(sql(_TABLE, specs=json.dumps(specs)))
    return [
        Function("versioning_table", lookup, False, "table_id integer", "jsonb STABLE"),
        Function("versioning_has_logic", text(sql(_HAS_LOGIC)), False, "live regclass", "boolean STABLE"),
    ]


def edit_between(layout: Layout, table: Table) -> Sql:
    """The edit that makes row `n` of row `o`, where a full join may lack either. Its values are {} if they agree."""
    written = identities.written(table)

    def compared(column: Column) -> list[Column]:
        """A link goes whole, since a cascade may write all its columns meanwhile."""
        beside = {other for link in layout.links_from(table) if column.id in link.columns for other in link.columns}
        return [other for other in written if other.id == column.id or other.id in beside]

    fields = [
        sql(
            "({id}, o.versioning_feature IS NULL OR NOT record_image_eq(ROW({old}), ROW({new})), {text})",
            id=str(column.id),
            old=listed(compared(column), "o"),
            new=listed(compared(column), "n"),
            text=identities.text_of(name("n", column.name)),
        )
        for column in written
    ]
    return sql(
        """jsonb_build_object(
               't', {id}, 'f', coalesce(o.versioning_feature, n.versioning_feature),
               'at', CASE WHEN o.versioning_feature IS NOT NULL THEN {identity} END,
               'v', CASE WHEN n.versioning_feature IS NOT NULL THEN (
                   SELECT coalesce(jsonb_object_agg(f.id, f.text), '{{}}')
                   FROM (VALUES {fields}) f (id, differs, text) WHERE f.differs) END)""",
        id=table.id,
        identity=identities.of(table, "o"),
        fields=joined(fields),
    )


def _spec(catalog: Catalog, table: Table) -> dict[str, object]:
    """What the functions need to know of a table, as pieces of SQL."""
    text, layout, rows = catalog.session.text, catalog.layout, identities.live_rows(catalog, table)
    # The time zone is the caller's here, so an identity is spelled anew before it is compared.
    at, now = (identities.spelled(table, identities.parsed(table, name("x", when))) for when in ("at", "now"))
    located = sql("l.ctid = x.place AND l.tableoid = x.relation")
    unique = {column for rule in table.rules if rule.terms for column in rule.columns}
    return {
        "live": text(catalog.live_table(table)),
        "rows": text(rows),
        "history": text(qualified(table)),
        "depth": len(layout.narrowed([table]).tables),
        "follows": any(link.on_delete is Reaction.CASCADE for link in layout.links_from(table)),
        "key": [str(column.id) for column in table.key],
        "links": sorted({str(column) for link in layout.links_from(table) for column in link.columns}),
        "keys": sorted({str(column) for link in layout.links_to(table) for column in link.target_columns}),
        "locate": ""
        if table.key
        else text(sql(_LOCATE, rows=rows, identity=identities.of(table, "m"), at=at, now=now)),
        "match": text(identities.has_key(table, "l", sql("x.now")) if table.key else located),
        "edit": text(edit_between(layout, table)),
        "columns": {
            column.id: {
                "name": text(name(column.name)),
                "type": column.base_type,
                "draw": text(_draw(catalog, table, column)) if column.fill is Fill.DRAWN_KEY else None,
                "spare": text(spare) if column.id in unique and (spare := _spare(column, rows)) else None,
            }
            for column in identities.written(table)
        },
    }


def _draw(catalog: Catalog, table: Table, column: Column) -> Sql:
    return sql(
        _UNUSED,
        default=verbatim(services.drawing(catalog, column.default or "NULL")),
        type=verbatim(column.base_type),
        history=qualified(table),
        column=name("h", column.name),
        unique=any(rule.columns == (column.id,) for rule in table.plain_rules),
    )


def _spare(column: Column, rows: Sql) -> Sql | None:
    """A value that no row has, to park a unique column on."""
    spares = {
        Kind.INTEGER: "SELECT max({column}) + 1 FROM {rows}",
        Kind.TEXT: "left(gen_random_uuid()::text, {length})",
        Kind.UUID: "gen_random_uuid()",
    }
    if column.space and column.required:
        shape = (
            f"SRID={column.space.srid};{column.space.type.replace('GEOMETRY', 'POINT')} {column.space.dimensions} EMPTY"
        )
        return sql("{shape}", shape=shape.replace("POINTCOLLECTION", "GEOMETRYCOLLECTION"))
    spare = (
        spares.get(column.kind, "'empty'" if column.base_type.endswith("range") else None)
        if column.required
        else "NULL"
    )
    return sql(spare, column=name(column.name), rows=rows, length=column.length or 36) if spare else None
