"""What PostgreSQL's own catalogs say about tables. Nothing here writes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .round_trips import Answer
from .session import Session
from .sql import Sql, bigints, sql

_RELATIONS = """
    SELECT c.oid::bigint, n.nspname AS schema, c.relname AS name, c.relkind::text AS kind,
           c.relispartition AS is_partition, c.relrowsecurity AS row_security,
           ARRAY(SELECT rulename::text FROM pg_rewrite WHERE ev_class = c.oid ORDER BY 1) AS rules,
           c.relpersistence = 'u' AS unlogged, c.relreplident = 'd' AS keyed_for_replicas,
           CASE WHEN current_setting('server_version_num')::integer >= 180000 THEN (
               SELECT min(conname::text) FROM pg_constraint con
               WHERE c.oid IN (conrelid, confrelid) AND (
                   to_jsonb(con) @> '{{"conenforced": false}}' OR contype = 'n' AND NOT convalidated
                   OR contype = 'f' AND to_jsonb(con) @> '{{"conperiod": true}}'))
           END AS unknown_rule,
           c.reloftype <> 0 AS typed, greatest(c.reltuples, 0)::bigint AS estimate,
           pg_get_userbyid(c.relowner) AS owner, pg_has_role(c.relowner, 'USAGE') AS owned,
           has_table_privilege(c.oid, 'TRIGGER') AS may_add_triggers,
           ARRAY(SELECT inhparent::bigint FROM pg_inherits WHERE inhrelid = c.oid) AS parents,
           ARRAY(SELECT inhrelid::bigint FROM pg_inherits WHERE inhparent = c.oid) AS children,
           EXISTS (SELECT FROM pg_depend
                   WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e') AS of_extension
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relkind IN ('r', 'p', 'f') AND {which}
    ORDER BY c.oid
"""

# OFFSET keeps the planner from reading whole catalogs for the sake of one table.
_COLUMNS = """
    WITH RECURSIVE layer AS (
        SELECT attrelid, attnum, atttypid AS type, atttypmod AS modifier, attnotnull AS required,
               NULL::text COLLATE "C" AS fallback, ARRAY[]::oid[] AS domains
        FROM pg_attribute WHERE attrelid = ANY ({oids}::oid[]) AND attnum > 0 AND NOT attisdropped
      UNION ALL
        SELECT attrelid, attnum, typbasetype, typtypmod, required OR typnotnull,
               coalesce(fallback, pg_get_expr(typdefaultbin, 0)), domains || t.oid
        FROM layer, LATERAL (SELECT * FROM pg_type WHERE oid = layer.type AND typtype = 'd' OFFSET 0) t
    )
    SELECT attrelid::bigint AS relation, attnum AS number, attname AS name, format_type(atttypid, atttypmod) AS type,
           t.typname AS base_name, format_type(t.oid, -1) AS base_type,
           format_type(t.oid, modifier) AS sized_type, required, attgenerated <> '' AS computed,
           CASE WHEN attidentity <> ''
                THEN format('nextval(%L::regclass)', pg_get_serial_sequence(attrelid::regclass::text, attname))
                ELSE coalesce(pg_get_expr(adbin, adrelid), fallback) END AS default,
           CASE WHEN typtype = 'e'
                THEN ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder)
           END AS choices,
           CASE WHEN attcollation <> t.typcollation THEN attcollation::regcollation::text END AS collation,
           CASE WHEN domains <> '{{}}'
                THEN ARRAY(SELECT pg_get_expr(conbin, 0) FROM pg_constraint
                           WHERE contypid = ANY (domains) AND contype = 'c' ORDER BY conname)
           END AS domain_checks
    FROM layer
    CROSS JOIN LATERAL (SELECT attname, atttypid, atttypmod, attgenerated, attidentity, attcollation FROM pg_attribute a
                        WHERE (a.attrelid, a.attnum) = (layer.attrelid, layer.attnum) OFFSET 0) a
    CROSS JOIN LATERAL (SELECT * FROM pg_type WHERE oid = layer.type AND typtype <> 'd' OFFSET 0) t
    LEFT JOIN LATERAL (SELECT * FROM pg_attrdef WHERE (adrelid, adnum) = (attrelid, attnum) OFFSET 0) d ON true
    ORDER BY attrelid, attnum
"""

_NAMES_OF = """ARRAY(SELECT attname::text FROM unnest({numbers}) WITH ORDINALITY k (number, place)
                     JOIN pg_attribute ON (attrelid, attnum) = ({relation}, number) ORDER BY place)"""

_INDEX_RULES = """
    SELECT indrelid::bigint AS relation, coalesce(conname, x.relname) AS name, coalesce(contype::text, 'i') AS kind,
           pg_get_constraintdef(con.oid) AS definition,
           pg_get_indexdef(indexrelid) AS index,
           {columns} AS columns, indexprs IS NULL AS whole_columns,
           ARRAY(SELECT '(' || pg_get_indexdef(indexrelid, n, false) || ')' || CASE
                     WHEN indcollation[n - 1] <> 0 THEN ' COLLATE ' || indcollation[n - 1]::regcollation ELSE '' END
                 FROM generate_series(1, indnkeyatts) n ORDER BY n) AS expressions,
           ARRAY(SELECT format('OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname)
                 FROM generate_series(1, indnkeyatts) n JOIN pg_opclass class ON class.oid = indclass[n - 1]
                 JOIN pg_operator o ON o.oid = coalesce(conexclop[n], (
                     SELECT amopopr FROM pg_amop WHERE amopfamily = opcfamily AND amopstrategy = 3
                        AND amoplefttype = opcintype AND amoprighttype = opcintype))
                 ORDER BY n) AS operators,
           pg_get_expr(indpred, indrelid) AS condition,
           coalesce((to_jsonb(i) ->> 'indnullsnotdistinct')::boolean, false) AS nulls_equal,
           NOT indimmediate AS deferrable, indisclustered AS clustered, indisreplident AS identifies,
           coalesce(obj_description(con.oid, 'pg_constraint'), obj_description(x.oid, 'pg_class')) AS comment
    FROM pg_index i JOIN pg_class x ON x.oid = indexrelid
    LEFT JOIN pg_constraint con ON conindid = indexrelid AND conrelid = indrelid AND contype IN ('p', 'u', 'x')
    WHERE indrelid = ANY ({oids}::oid[]) AND (indisunique OR indisexclusion) AND NOT x.relispartition
      AND pg_get_indexdef(indexrelid, 1, false) <> 'versioning_id'
    ORDER BY contype = 'p' DESC NULLS LAST, 2
"""

_CHECKS = """
    SELECT conrelid::bigint AS relation, conname AS name, pg_get_constraintdef(oid) AS definition,
           pg_get_expr(conbin, conrelid) AS condition, {columns} AS columns, convalidated AS validated,
           conislocal AS own, obj_description(oid, 'pg_constraint') AS comment
    FROM pg_constraint WHERE conrelid = ANY ({oids}::oid[]) AND contype = 'c' ORDER BY conname
"""

_FOREIGN_KEYS = """
    SELECT conrelid::bigint AS relation, conname AS name, {columns} AS columns,
           confrelid::bigint AS target, {target_columns} AS target_columns, {cleared} AS cleared,
           confdeltype::text AS on_delete, confupdtype::text AS on_update, confmatchtype = 'f' AS match_full,
           condeferrable AS deferrable, condeferred AS deferred, convalidated AS validated,
           obj_description(oid, 'pg_constraint') AS comment
    FROM pg_constraint con
    WHERE contype = 'f' AND conparentid = 0 AND (conrelid = ANY ({oids}::oid[]) OR confrelid = ANY ({oids}::oid[]))
    ORDER BY conrelid, conname
"""

_TRIGGERS = """
    SELECT tgrelid::bigint AS relation, tgname AS name, tgenabled IN ('O', 'A') AS enabled, tgparentid <> 0 AS cloned,
           pg_get_triggerdef(t.oid) AS definition, tgrelid::regclass::text AS table_text,
           CASE WHEN starts_with(tgname, 'versioning_') THEN '' ELSE prosrc END AS source,
           proname AS function, encode(tgargs, 'escape') AS arguments,
           (SELECT nspname FROM pg_namespace WHERE oid = pronamespace) AS function_schema
    FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid
    WHERE tgrelid = ANY ({oids}::oid[]) AND NOT tgisinternal ORDER BY tgname
"""


_VIEW_SOURCES = r"""
    SELECT relname AS view, substring(ev_action::text, ':resorigtbl (\d+)')::bigint AS oid,
           ARRAY(SELECT split_part(rest, ' ', 1)::integer
                 FROM unnest((string_to_array(ev_action::text, ':resorigcol '))[2:]) rest) AS numbers
    FROM pg_rewrite JOIN pg_class c ON c.oid = ev_class JOIN pg_namespace n ON n.oid = relnamespace
    WHERE nspname = {schema} AND relkind = 'v' AND ev_type = '1' AND relname = ANY ({views}::name[])
"""

_NAMED = """
    SELECT c.oid FROM unnest({schemas}::name[], {tables}::name[]) named (schema, relation)
    JOIN pg_namespace n ON nspname = named.schema JOIN pg_class c ON (relnamespace, relname) = (n.oid, named.relation)
"""

# A setting holds the tables, so that the questions about them need not wait for the answer to this one.
_SURROUNDINGS = """
    WITH core AS (SELECT oid, relkind FROM pg_class WHERE oid = ANY (ARRAY({core})::oid[]))
    SELECT FROM set_config('geostrata.tables', ARRAY(
        SELECT oid FROM core UNION ({others})
        UNION SELECT relid FROM (SELECT * FROM core WHERE relkind = 'p' OFFSET 0) whole, pg_partition_tree(oid)
        UNION SELECT unnest(ARRAY[conrelid, confrelid]) FROM pg_constraint WHERE contype = 'f' AND conparentid = 0
                 AND (conrelid IN (SELECT oid FROM core) OR confrelid IN (SELECT oid FROM core)))::text, true)
"""
SURROUNDING_OIDS = sql("(SELECT current_setting('geostrata.tables')::oid[])")


@dataclass(frozen=True)
class Details:
    """The parts of some tables, each by the oid of its table. Definitions name every schema in full."""

    columns: dict[int, list[Any]]
    index_rules: dict[int, list[Any]]
    checks: dict[int, list[Any]]
    triggers: dict[int, list[Any]]


class Surroundings:
    """All about some tables, their partitions and the tables that they link with, in one round trip.

    `core` is a query for their oids. Those of `others` come alone. Only pg_catalog may be on the search path.
    """

    def __init__(self, session: Session, core: Sql, others: Sql) -> None:
        session.prepare(sql(_SURROUNDINGS, core=core, others=others))
        oids = SURROUNDING_OIDS
        self._relations = session.ask(sql(_RELATIONS, which=sql("c.oid = ANY ({oids}::oid[])", oids=oids)))
        self.foreign_keys, self._details = session.ask(_foreign_keys(oids)), _ask_details(session, oids)

    @cached_property
    def relations(self) -> dict[int, Any]:
        return {found.oid: found for found in self._relations}

    @cached_property
    def details(self) -> Details:
        return Details(*map(_by_table, self._details))

    def partitions(self, relation: Any) -> list[Any]:
        """At any depth, by oid."""
        children = [self.relations[oid] for oid in relation.children if relation.kind == "p" and oid in self.relations]
        below = [part for child in children for part in (child, *self.partitions(child))]
        return sorted(below, key=lambda part: part.oid)


def relations(session: Session, which: Sql) -> dict[int, Any]:
    """Tables by oid. `which` is a condition on pg_class `c` and pg_namespace `n`."""
    return {found.oid: found for found in session.records(sql(_RELATIONS, which=which))}


def named(places: Collection[tuple[str, str]]) -> Sql:
    """A query for the oids of the relations with these schemas and names."""
    return sql(_NAMED, schemas=[schema for schema, _ in places], tables=[table for _, table in places])


def details(session: Session, oids: Collection[int]) -> Details:
    with session.searching("pg_catalog", only=True):
        answers = _ask_details(session, bigints(oids))
    return Details(*map(_by_table, answers))


def _ask_details(session: Session, oids: Sql) -> list[Answer]:
    keys = sql("(indkey::smallint[])[0:indnkeyatts - 1]")
    return [
        session.ask(sql(_COLUMNS, oids=oids)),
        session.ask(sql(_INDEX_RULES, oids=oids, columns=_names_of(keys, sql("indrelid")))),
        session.ask(sql(_CHECKS, oids=oids, columns=_names_of(sql("conkey"), sql("conrelid")))),
        session.ask(sql(_TRIGGERS, oids=oids)),
    ]


def _foreign_keys(oids: Sql) -> Sql:
    # confdelsetcols came with PostgreSQL 15.
    cleared = sql("translate(to_jsonb(con) ->> 'confdelsetcols', '[]', '{{}}')::smallint[]")
    return sql(
        _FOREIGN_KEYS,
        oids=oids,
        columns=_names_of(sql("conkey"), sql("conrelid")),
        target_columns=_names_of(sql("confkey"), sql("confrelid")),
        cleared=_names_of(cleared, sql("conrelid")),
    )


def _by_table(rows: Iterable[Any]) -> dict[int, list[Any]]:
    grouped = defaultdict(list)
    for found in rows:
        grouped[found.relation].append(found)
    return grouped


def view_sources(schema: str, views: Collection[str]) -> Sql:
    """A query for each simple `view`, with the `oid` of its table and the `numbers` of the columns that it shows.

    These follow renames, and unlike stored oids and numbers they are right after a dump and restore.
    """
    return sql(_VIEW_SOURCES, schema=schema, views=list(views))


def present_views(session: Session, schema: str, views: Collection[str]) -> Answer:
    return session.ask(sql("SELECT view FROM ({sources}) s", sources=view_sources(schema, views)))


def triggers(session: Session, table: Sql) -> list[Any]:
    oids = sql("ARRAY[{table}::regclass]", table=session.text(table))
    with session.searching("pg_catalog", only=True):
        return session.records(sql(_TRIGGERS, oids=oids))


def schemas(session: Session) -> dict[str, Any]:
    """The user's schemas, each with the `marks` that tell what it holds, which are tables of Geostrata's."""
    query = """SELECT nspname AS name, has_schema_privilege(n.oid, 'USAGE') AS usable,
                      ARRAY(SELECT relname::text FROM pg_class WHERE relnamespace = n.oid
                            AND relname IN ('versioning_repository', 'versioning_notes')) AS marks
               FROM pg_namespace n WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' ORDER BY 1"""
    return {schema.name: schema for schema in session.ask(sql(query))}


def _names_of(numbers: Sql, relation: Sql) -> Sql:
    return sql(_NAMES_OF, numbers=numbers, relation=relation)
