"""Writing edits to the live tables as ordinary statements, in an order that their constraints accept.

An edit is JSON: the table `t`, the feature `f`, the row's identity `at` unless it is new, and its values `v` by
column id unless it is deleted. These functions have their caller's rights and search path, as the user's triggers
expect.
"""

from __future__ import annotations

import json

from ...model.layout import Column, Kind, Table
from ..catalog.catalog import Catalog
from ..catalog.naming import qualified
from ..guards.definitions import BY_INDEX, SEARCH_PATH, Function
from ..server.sql import Sql, joined, name, sql
from . import identities

# Its detail is JSON: the table, the feature and the reason of each edit that was refused.
REFUSED = "GS001"
GONE, DISCARDED = "gone", "discarded"

# Pending edits have no order. Deletions go first, so that triggers see the final state, unless one could cascade to a
# row that is about to be relinked. What fails is tried again after the rest. When nothing moves any more, unique values
# are parked so that they can swap, and last the rest goes in one statement, for links that run in a circle.
_APPLY = """#variable_conflict use_variable
DECLARE todo jsonb[]; late jsonb[]; failed jsonb[]; batch jsonb; edit jsonb; problem text[]; moved boolean;
        parked boolean := false; refusals jsonb := '[]'; detail text;
BEGIN
    IF at_once THEN SET CONSTRAINTS ALL IMMEDIATE; ELSE SET CONSTRAINTS ALL DEFERRED; END IF;
    WITH given AS MATERIALIZED (
        SELECT e.*, (e.edit ->> 't')::integer AS t, e.edit ->> 'at' IS NULL AS inserts, e.edit ->> 'v' IS NULL AS deletes,
               ARRAY(SELECT jsonb_object_keys(nullif(e.edit -> 'v', 'null'))) AS fields
        FROM unnest(edits) WITH ORDINALITY e (edit, place)
    ), tables AS MATERIALIZED (
        SELECT g.t, (s.spec ->> 'depth')::integer AS depth, s.spec -> 'links' AS links,
               CASE WHEN s.spec ->> 'locate' = '' AND NOT {own}.versioning_has_logic((s.spec ->> 'live')::regclass)
                    THEN 1000 ELSE 1 END AS size
        FROM (SELECT DISTINCT g.t FROM given g) g, {own}.versioning_table(g.t) s (spec)
    ), batches AS (
        SELECT jsonb_agg(g.edit ORDER BY g.place) AS batch, g.deletes,
               bool_or(bool_or(NOT g.inserts AND g.links ?| g.fields)) OVER () AND g.deletes AS late,
               row_number() OVER (ORDER BY NOT g.deletes, CASE WHEN g.deletes THEN -g.depth ELSE g.depth END, g.t,
                                           g.inserts, min(g.place)) AS place
        FROM (SELECT *, (row_number() OVER (PARTITION BY g.t, g.inserts, g.deletes, g.fields ORDER BY g.place) - 1)
                        / s.size AS part FROM given g FULL JOIN (SELECT s.t AS id, s.depth, s.links, s.size FROM tables s) s
              ON s.id = g.t) g
        GROUP BY g.t, g.depth, g.inserts, g.deletes, g.fields, g.part
    )
    SELECT coalesce(array_agg(b.batch ORDER BY b.place) FILTER (WHERE NOT b.late), '{{}}'),
           array_agg(b.batch ORDER BY b.place) FILTER (WHERE b.late) INTO todo, late FROM batches b;
    LOOP
        failed := '{{}}'; moved := false;
        FOREACH batch IN ARRAY todo LOOP
            IF jsonb_array_length(batch) > 1 AND {own}.versioning_try(jsonb_build_array(batch)) IS NULL THEN
                moved := true;
                CONTINUE;
            END IF;
            FOR edit IN SELECT jsonb_array_elements(batch) LOOP
                problem := {own}.versioning_try(jsonb_build_array(jsonb_build_array(edit)));
                IF problem IS NULL THEN moved := true;
                ELSE failed := failed || jsonb_build_array(edit || jsonb_build_object('problem', problem)); END IF;
            END LOOP;
        END LOOP;
        -- Backwards, a chain that ran the wrong way takes one more pass and not one for each link.
        todo := ARRAY(SELECT f.batch FROM unnest(failed) WITH ORDINALITY f (batch, place) ORDER BY f.place DESC);
        IF moved AND failed <> '{{}}' THEN
            CONTINUE;
        ELSIF late IS NOT NULL THEN
            todo := late || todo; late := NULL;
        ELSIF failed = '{{}}' THEN
            EXIT;
        ELSIF NOT parked THEN
            PERFORM {own}.versioning_park(f.batch -> 0) FROM unnest(failed) f (batch)
            WHERE f.batch #>> '{{0,problem,0}}' = '23505' AND f.batch #>> '{{0,at}}' IS NOT NULL AND cardinality(failed) > 1;
            parked := true;
        ELSE
            EXIT WHEN cardinality(failed) BETWEEN 2 AND 200 AND {own}.versioning_try(to_jsonb(failed)) IS NULL;
            RAISE 'Some edits were refused' USING ERRCODE = {refused}, DETAIL = (
                SELECT jsonb_agg(ARRAY[f.batch #> '{{0,t}}', f.batch #> '{{0,f}}', f.batch #> '{{0,problem,1}}'])
                FROM unnest(failed) f (batch));
        END IF;
    END LOOP;
    BEGIN
        SET CONSTRAINTS ALL IMMEDIATE;
    EXCEPTION WHEN integrity_constraint_violation OR plpgsql_error OR data_exception THEN
        GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
        RAISE 'A deferred rule was broken' USING ERRCODE = {refused}, DETAIL = jsonb_build_array(
            jsonb_build_array(NULL, NULL, concat_ws('. ', SQLERRM, nullif(detail, ''))));
    END;
END
"""

# Runs batches of like edits in one statement. Returns NULL, or else the error's code and its words.
_TRY = """#variable_conflict use_variable
DECLARE first jsonb := batches #> '{{0,0}}'; step text := current_setting('geostrata.step', true); statement text;
        count bigint; present bigint := 1; detail text;
BEGIN
    IF jsonb_array_length(batches) > 1 THEN
        IF batches @? '$[*][*].problem[0] ? (@ == "GS002")' THEN RETURN '{{}}'; END IF;
        statement := (SELECT 'WITH ' || string_agg(format('s%s AS (%s)', n, {own}.versioning_statement(batches -> n, n, false)),
                                                   ', ') || ' SELECT'
                      FROM generate_series(0, jsonb_array_length(batches) - 1) n);
    ELSE
        statement := {own}.versioning_statement(batches -> 0, 0, false);
        PERFORM set_config('geostrata.features', ((first ->> 't')::bigint || array_agg((e ->> 'f')::bigint))::text, true)
        FROM jsonb_array_elements(batches -> 0) e;
    END IF;
    EXECUTE statement USING batches;
    GET DIAGNOSTICS count = ROW_COUNT;
    PERFORM set_config('geostrata.features', '', true);
    IF count >= jsonb_array_length(batches -> 0) THEN RETURN NULL; END IF;
    IF jsonb_array_length(batches -> 0) > 1 THEN RAISE 'not all'; END IF;
    -- A trigger or rule may have done the work in its own way, or a cascade may have been there first.
    IF current_setting('geostrata.step', true) IS DISTINCT FROM step THEN RETURN NULL; END IF;
    IF first ->> 'at' IS NOT NULL THEN
        EXECUTE {own}.versioning_statement(batches -> 0, 0, true) INTO present USING batches;
        IF first ->> 'v' IS NULL AND present = 0 THEN RETURN NULL; END IF;
        IF first ->> 'v' IS NOT NULL AND present > 0 AND {own}.versioning_table((first ->> 't')::integer) -> 'links'
           ?& ARRAY(SELECT jsonb_object_keys(nullif(first -> 'v', 'null'))) THEN RETURN NULL; END IF;
    END IF;
    RAISE '%', CASE WHEN present = 0 THEN {gone} ELSE {discarded} END USING ERRCODE = 'GS002';
EXCEPTION
    WHEN lock_not_available OR transaction_rollback OR insufficient_privilege OR insufficient_resources THEN RAISE;
    WHEN OTHERS THEN
        GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
        RETURN ARRAY[SQLSTATE, concat_ws('. ', SQLERRM, nullif(detail, ''))];
END
"""

# The statement for batch `n` of its parameter; or the query that counts the rows that it would reach. Names and types
# come from the layout, and values only from that parameter.
_STATEMENT = """#variable_conflict use_variable
DECLARE t integer := batch #>> '{{0,t}}'; spec jsonb := {own}.versioning_table(t); source text; names text; items text;
BEGIN
    source := format(CASE jsonb_array_length(batch) WHEN 1 THEN '(SELECT $1 -> %s -> 0)'
                                                    ELSE 'jsonb_array_elements($1 -> %s)' END, n) || ' e (edit)';
    SELECT string_agg(c.value ->> 'name', ', '),
           string_agg(format('(x.edit -> ''v'' ->> %L)::%s', c.key, c.value ->> 'type'), ', ') INTO names, items
    FROM jsonb_each(spec -> 'columns') c WHERE batch #> '{{0,v}}' ? c.key;
    IF batch #>> '{{0,at}}' IS NULL THEN
        RETURN format('INSERT INTO %s %s OVERRIDING SYSTEM VALUE SELECT %s FROM (SELECT e.edit FROM %s) x',
                      spec ->> 'live', '(' || names || ')', items, source);
    END IF;
    source := format('(SELECT * FROM (SELECT e.edit, e.edit ->> ''at'' AS at, %I.versioning_now(%s, e.edit ->> ''at'') AS now
                                      FROM %s OFFSET 0) x %s OFFSET 0) x WHERE %s',
                     {schema}, t, source, spec ->> 'locate', spec ->> 'match');
    RETURN CASE WHEN counting THEN format('SELECT count(*) FROM %s l, %s', spec ->> 'rows', source)
                WHEN names IS NULL THEN format('DELETE FROM %s l USING %s', spec ->> 'rows', source)
                ELSE format('UPDATE %s l SET (%s) = ROW(%s) FROM %s', spec ->> 'rows', names, items, source) END;
END
"""

_PARK = """#variable_conflict use_variable
DECLARE c record; spare text; spares jsonb := '{{}}';
BEGIN
    FOR c IN SELECT * FROM jsonb_each({own}.versioning_table((edit ->> 't')::integer) -> 'columns') f
             WHERE edit -> 'v' ? f.key AND f.value ->> 'spare' IS NOT NULL LOOP
        EXECUTE format('SELECT (%s)::text', c.value ->> 'spare') INTO spare;
        spares := spares || jsonb_build_object(c.key, spare);
    END LOOP;
    IF spares <> '{{}}' THEN
        PERFORM {own}.versioning_try(jsonb_build_array(jsonb_build_array(edit || jsonb_build_object('v', spares))));
    END IF;
END
"""

# Where a row is, after what this transaction's statements and cascades did to it. NULL if it is gone.
_NOW = """#variable_conflict use_variable
DECLARE left_at record; after bigint := 0; found_at text := identity;
BEGIN
    LOOP
        SELECT n.step, n.come INTO left_at FROM {own}.versioning_notes n
        WHERE n.xact = txid_current_if_assigned() AND hashtext(n.gone) = hashtext(found_at)
          AND n.gone IS DISTINCT FROM n.come AND n.table_id + 0 = table_id AND n.gone = found_at AND n.step > after
        ORDER BY n.step LIMIT 1;
        EXIT WHEN NOT FOUND;
        found_at := left_at.come; after := left_at.step;
    END LOOP;
    IF after = 0 THEN RETURN identity; END IF;
    RETURN CASE WHEN has_table_privilege({actor}, {own}.versioning_table(table_id) ->> 'live', 'SELECT') THEN found_at END;
END
"""

_HAS_LOGIC = """
BEGIN
    RETURN EXISTS (SELECT FROM pg_rewrite WHERE ev_class = live AND ev_enabled <> 'D') OR EXISTS (
        SELECT FROM pg_trigger WHERE NOT tgisinternal AND tgenabled <> 'D' AND tgname NOT LIKE 'versioning\\_%'
           AND tgrelid IN (SELECT live UNION SELECT relid FROM pg_partition_tree(live)));
END
"""
_TABLE = """
DECLARE specs constant jsonb := {specs};
BEGIN
    RETURN CASE WHEN table_id IS NULL THEN specs ELSE specs -> table_id::text END;
END
"""
_LOCATE = """, LATERAL (SELECT m.tableoid, m.ctid FROM {rows} m WHERE {identity} IN ({at}, {now})
                        ORDER BY {identity} <> {at} LIMIT 1) m (relation, place)"""


def functions(catalog: Catalog) -> list[Function]:
    specs = {table.id: _spec(catalog, table) for table in catalog.layout.versioned}
    parts = {"own": catalog.home, "schema": catalog.schema, "actor": identities.ACTOR, "specs": json.dumps(specs)}

    def body(template: str) -> str:
        return catalog.session.text(sql(template, refused=REFUSED, gone=GONE, discarded=DISCARDED, **parts))

    return [
        Function("versioning_table", body(_TABLE), False, "table_id integer", "jsonb STABLE"),
        Function("versioning_has_logic", body(_HAS_LOGIC), False, "live regclass", "boolean STABLE"),
        Function("versioning_statement", body(_STATEMENT), False, "batch jsonb, n integer, counting boolean", "text"),
        Function("versioning_try", body(_TRY), False, "batches jsonb", "text[]", ()),
        Function("versioning_park", body(_PARK), False, "edit jsonb", "void", ()),
        Function("versioning_apply", body(_APPLY), False, "edits jsonb[], at_once boolean", "void", ()),
        Function(
            "versioning_now",
            body(_NOW),
            True,
            "table_id integer, identity text",
            "text STABLE",
            (SEARCH_PATH, *BY_INDEX),
        ),
    ]


def edit_between(table: Table) -> Sql:
    """The edit that makes row `n` of row `o`, where a full join may lack either. Its values are {} if they agree."""
    fields = [
        sql(
            "({id}, o.versioning_feature IS NULL OR NOT record_image_eq(ROW({old}), ROW({new})), {text})",
            id=str(column.id),
            old=name("o", column.name),
            new=name("n", column.name),
            text=identities.text_of(name("n", column.name)),
        )
        for column in identities.written(table)
    ]
    return sql(
        """jsonb_build_object(
               't', {id}, 'f', coalesce(o.versioning_feature, n.versioning_feature),
               'at', CASE WHEN o.versioning_feature IS NOT NULL THEN {identity} END,
               'v', CASE WHEN n.versioning_feature IS NOT NULL THEN (
                   SELECT coalesce(jsonb_object_agg(f.id, f.text), '{{}}') FROM (VALUES {fields}) f (id, differs, text)
                   WHERE f.differs) END)""",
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
    unique = {column for rule in table.plain_rules for column in rule.columns}
    return {
        "live": text(catalog.live_table(table)),
        "rows": text(rows),
        "history": text(qualified(table)),
        "depth": len(layout.narrowed([table]).tables),
        "links": sorted({str(column) for link in layout.links_from(table) for column in link.columns}),
        "keys": sorted({str(column) for link in layout.links_to(table) for column in link.target_columns}),
        "locate": ""
        if table.key
        else text(sql(_LOCATE, rows=rows, identity=identities.of(table, "m"), at=at, now=now)),
        "match": text(identities.has_key(table, "l", sql("x.now")) if table.key else located),
        "edit": text(edit_between(table)),
        "columns": {
            column.id: {
                "name": text(name(column.name)),
                "type": column.base_type,
                "spare": text(spare) if column.id in unique and (spare := _spare(column, rows)) else None,
            }
            for column in identities.written(table)
        },
    }


def _spare(column: Column, rows: Sql) -> Sql | None:
    """A value that no row has, to park a unique column on."""
    spares = {
        Kind.INTEGER: "SELECT max({column}) + 1 FROM {rows}",
        Kind.TEXT: "left(gen_random_uuid()::text, {length})",
        Kind.UUID: "gen_random_uuid()",
    }
    spare = spares.get(column.kind) if column.required else "NULL"
    return sql(spare, column=name(column.name), rows=rows, length=column.length or 36) if spare else None
