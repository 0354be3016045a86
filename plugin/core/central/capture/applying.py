"""Writing edits to the live tables as ordinary statements, in an order that their constraints accept.

An edit is JSON: the table `t`, the feature `f`, the row's identity `at` unless it is new, and its values `v` by
column id unless it is deleted. These functions have their caller's rights and search path, as the user's triggers
expect.
"""

from __future__ import annotations

import json

from ...model.layout import Column, Fill, Kind, Reaction, Table
from ..catalog.catalog import Catalog
from ..catalog.naming import qualified
from ..guards.definitions import BY_INDEX, SEARCH_PATH, Function
from ..server.sql import Sql, joined, name, sql, verbatim
from . import identities, services

# Its detail is JSON: the table, the feature, the reason and the rule of each edit that was refused.
REFUSED = "GS001"
GONE, DISCARDED = "gone", "discarded"

# Pending edits have no order, so this finds one. It returns batches of like edits, each for a round:
# 1. Deletions, so that triggers see the final state; then the rest, with the targets of links first. A row that a
#    cascade would delete comes after its target.
# 2. The deletions instead, if one could cascade to a row that is about to be relinked.
# 3. Links to a key that is changing hands, which a cascade would otherwise carry off with its former holder.
# A table with logic of its own gets one edit a statement, as from QGIS.
_BATCHES = """#variable_conflict use_column
BEGIN
    RETURN QUERY WITH given AS MATERIALIZED (
        SELECT e.*, (edit ->> 't')::integer AS t, edit ->> 'at' IS NULL AS inserts, edit ->> 'v' IS NULL AS deletes,
               ARRAY(SELECT jsonb_object_keys(nullif(edit -> 'v', 'null'))) AS fields
        FROM unnest(edits) WITH ORDINALITY e (edit, place)
    ), tables AS MATERIALIZED (
        SELECT t, (spec ->> 'depth')::integer AS depth, spec -> 'links' AS links, spec -> 'keys' AS keys,
               (spec -> 'follows')::boolean AS follows,
               CASE WHEN spec ->> 'locate' = '' AND NOT {own}.versioning_has_logic((spec ->> 'live')::regclass)
                    THEN 1000 ELSE 1 END AS size
        FROM (SELECT DISTINCT t FROM given) g, {own}.versioning_table(t) s (spec)
    ), known AS MATERIALIZED (
        SELECT * FROM given FULL JOIN tables USING (t)
    ), moving AS MATERIALIZED (
        SELECT DISTINCT edit -> 'v' ->> key AS value FROM known, jsonb_array_elements_text(keys) key
        WHERE t IN (SELECT t FROM known WHERE NOT inserts AND keys ?| fields) AND edit -> 'v' ->> key IS NOT NULL
    ), timed AS (
        SELECT *, CASE WHEN deletes AND (SELECT bool_or(NOT inserts AND links ?| fields) FROM known) THEN 2
                       WHEN NOT EXISTS (TABLE moving) THEN 1
                       WHEN EXISTS (SELECT FROM jsonb_array_elements_text(links) link
                                    WHERE edit -> 'v' ->> link IN (TABLE moving)) THEN 3 ELSE 1 END AS round
        FROM known
    )
    SELECT round, jsonb_agg(edit ORDER BY place)
    FROM (SELECT *, (row_number() OVER (PARTITION BY round, t, inserts, deletes, fields ORDER BY place) - 1) / size
          AS part FROM timed) parts
    GROUP BY round, t, depth, follows, inserts, deletes, fields, part
    ORDER BY round, NOT deletes, CASE WHEN deletes AND NOT follows THEN -depth ELSE depth END, t, inserts, min(place);
END
"""

# What fails is tried again after the rest. When nothing moves any more, unique values are parked so that they can
# swap or pass on, and last the rest goes in one statement, for links that run in a circle.
# A value {"draw": [table, column, n]} stands for the nth new key. It is drawn at its first use, as by a plain INSERT.
_APPLY = """#variable_conflict use_variable
DECLARE todo jsonb[]; deletions jsonb[]; links jsonb[]; failed jsonb[]; batch jsonb; edit jsonb; problem text[];
        moved boolean; parked boolean := false; vacated boolean := false; detail text; rule text;
        keys text[]; wanted record; own record;
BEGIN
    IF at_once THEN SET CONSTRAINTS ALL IMMEDIATE; ELSE SET CONSTRAINTS ALL DEFERRED; END IF;
    PERFORM set_config('geostrata.after', coalesce(current_setting('geostrata.step', true), ''), true);
    SELECT coalesce(array_agg(b.batch) FILTER (WHERE b.round = 1), '{{}}'),
           array_agg(b.batch) FILTER (WHERE b.round = 2), array_agg(b.batch) FILTER (WHERE b.round = 3)
    INTO todo, deletions, links FROM {own}.versioning_batches(edits) b;
    LOOP
        failed := '{{}}'; moved := false;
        FOREACH batch IN ARRAY todo LOOP
            IF jsonb_array_length(batch) > 1 AND NOT batch @? '$[*].v.*.draw' THEN
                problem := {own}.versioning_try(jsonb_build_array(batch));
                moved := moved OR problem IS NULL;
                CONTINUE WHEN problem IS NULL;
            END IF;
            FOR edit IN SELECT jsonb_array_elements(batch) LOOP
                SELECT NULL::integer AS n, NULL::text AS field INTO own;
                FOR wanted IN SELECT f.key AS field, f.value #>> '{{draw,0}}' AS t, f.value #>> '{{draw,1}}' AS c,
                                     (f.value #>> '{{draw,2}}')::integer AS n
                              FROM jsonb_each(nullif(edit -> 'v', 'null')) f WHERE f.value @? '$.draw' LOOP
                    IF keys[wanted.n] IS NULL THEN
                        keys[wanted.n] := {own}.versioning_draw(wanted.t::integer, wanted.c);
                    END IF;
                    edit := jsonb_set(edit, ARRAY['v', wanted.field], to_jsonb(keys[wanted.n]));
                    IF (wanted.t, wanted.c) = (edit ->> 't', wanted.field) THEN
                        SELECT wanted.n, wanted.field INTO own;
                    END IF;
                END LOOP;
                problem := {own}.versioning_try(jsonb_build_array(jsonb_build_array(edit)));
                -- A trigger may have given the feature another key.
                IF problem IS NULL AND own.n IS NOT NULL THEN
                    keys[own.n] := coalesce({own}.versioning_key_of(edit, own.field), keys[own.n]);
                END IF;
                IF problem IS NULL THEN moved := true;
                ELSE failed := failed || jsonb_build_array(edit || jsonb_build_object('problem', problem)); END IF;
            END LOOP;
        END LOOP;
        -- Backwards, a chain that ran the wrong way takes one more pass and not one for each link.
        todo := ARRAY(SELECT f.batch FROM unnest(failed) WITH ORDINALITY f (batch, place) ORDER BY f.place DESC);
        IF moved AND failed <> '{{}}' THEN
            CONTINUE;
        ELSIF deletions IS NOT NULL AND NOT vacated AND to_jsonb(failed) @? '$[*][0].problem[0] ? (@ == "23505")'
              AND to_jsonb(failed) @? '$[*][0] ? (@.at != null && @.problem[0] == "23503")' THEN
            -- A row cannot go before its links have moved to the one that waits for its unique values.
            PERFORM {own}.versioning_park(e) FROM unnest(deletions) d (batch), jsonb_array_elements(d.batch) e
            WHERE e -> 't' IN (SELECT f.batch #> '{{0,t}}' FROM unnest(failed) f (batch)
                               WHERE f.batch #>> '{{0,problem,0}}' = '23505');
            vacated := true;
        ELSIF deletions IS NOT NULL THEN
            todo := deletions || todo; deletions := NULL;
        ELSIF cardinality(failed) > 1 AND NOT parked THEN
            PERFORM {own}.versioning_park(f.batch -> 0) FROM unnest(failed) f (batch)
            WHERE f.batch #>> '{{0,problem,0}}' = '23505' AND f.batch #>> '{{0,at}}' IS NOT NULL;
            parked := true;
        ELSIF links IS NOT NULL THEN
            todo := todo || links; links := NULL; parked := false;
        ELSE
            EXIT WHEN failed = '{{}}';
            EXIT WHEN cardinality(failed) BETWEEN 2 AND 200 AND {own}.versioning_try(to_jsonb(failed)) IS NULL;
            RAISE 'Some edits were refused' USING ERRCODE = {refused}, DETAIL = (
                SELECT jsonb_agg(ARRAY[e -> 't', e -> 'f', e #> '{{problem,1}}', e #> '{{problem,2}}']
                                 ORDER BY e -> 't', e -> 'at', e -> 'f')
                FROM (SELECT f.batch -> 0 FROM unnest(failed) f (batch)) refused (e));
        END IF;
    END LOOP;
    BEGIN
        SET CONSTRAINTS ALL IMMEDIATE;
    EXCEPTION WHEN integrity_constraint_violation OR plpgsql_error OR data_exception THEN
        GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, rule = CONSTRAINT_NAME;
        RAISE 'A deferred rule was broken' USING ERRCODE = {refused}, DETAIL = jsonb_build_array(
            jsonb_build_array(NULL, NULL, concat_ws('. ', SQLERRM, nullif(detail, '')), nullif(rule, '')));
    END;
END
"""

# Runs batches in one statement, in their order. Returns NULL, or else the error's code, its words and its rule.
_TRY = """#variable_conflict use_variable
DECLARE first jsonb := batches #> '{{0,0}}'; step text := current_setting('geostrata.step', true); statement text;
        several boolean := jsonb_array_length(batches) > 1; count bigint; present bigint := 1; detail text; rule text;
BEGIN
    -- A cascade may have set these links already, and the triggers must not see that twice.
    IF NOT several AND step <> current_setting('geostrata.after') AND first ->> 'at' IS NOT NULL
       AND jsonb_array_length(batches -> 0) = 1 AND first ->> 'v' IS NOT NULL
       AND {own}.versioning_table((first ->> 't')::integer) -> 'links'
           ?& ARRAY(SELECT jsonb_object_keys(nullif(first -> 'v', 'null'))) THEN
        EXECUTE {own}.versioning_statement(batches -> 0, 0, 'done') INTO count USING batches;
        IF count > 0 THEN RETURN NULL; END IF;
    END IF;
    IF NOT several THEN
        statement := {own}.versioning_statement(batches -> 0, 0, 'edit');
    ELSIF batches @? '$[*][*].problem[0] ? (@ == "GS002")' THEN
        RETURN '{{}}';
    ELSE
        SELECT 'WITH ' || string_agg(format('s%s AS (%s RETURNING 1)', n, s.text), ', ') ||
               ' SELECT ' || string_agg(format('(SELECT count(*) FROM s%s)', n), ', ') INTO statement
        FROM generate_series(0, jsonb_array_length(batches) - 1) n,
             {own}.versioning_statement(batches -> n, n, 'edit') s (text);
    END IF;
    PERFORM set_config('geostrata.features', jsonb_object_agg(t, features)::text, true) FROM (
        SELECT e ->> 't', array_agg((e ->> 'f')::bigint ORDER BY place)::text
        FROM jsonb_path_query(batches, 'strict $[*][*]') WITH ORDINALITY edits (e, place)
        WHERE NOT several OR e ->> 'at' IS NULL GROUP BY 1) named (t, features);
    EXECUTE statement USING batches;
    GET DIAGNOSTICS count = ROW_COUNT;
    PERFORM set_config('geostrata.features', '', true);
    IF count >= jsonb_array_length(batches -> 0) THEN RETURN NULL; END IF;
    IF jsonb_array_length(batches -> 0) > 1 THEN
        IF first ->> 'v' IS NULL THEN RETURN NULL; END IF;
        RAISE 'not all';
    END IF;
    -- A trigger or rule may have done the work in its own way, or a cascade may have been there first.
    IF current_setting('geostrata.step', true) IS DISTINCT FROM step THEN RETURN NULL; END IF;
    IF first ->> 'at' IS NOT NULL THEN
        EXECUTE {own}.versioning_statement(batches -> 0, 0, 'count') INTO present USING batches;
        IF first ->> 'v' IS NULL AND present = 0 THEN RETURN NULL; END IF;
    END IF;
    RAISE '%', CASE WHEN present = 0 THEN {gone} ELSE {discarded} END USING ERRCODE = 'GS002';
EXCEPTION
    WHEN lock_not_available OR transaction_rollback OR insufficient_resources THEN RAISE;
    WHEN OTHERS THEN
        GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, rule = CONSTRAINT_NAME;
        RETURN ARRAY[SQLSTATE, concat_ws('. ', SQLERRM, nullif(detail, '')), nullif(rule, '')];
END
"""

# The statement for batch `n` of its parameter; or a query that counts the rows that it would reach, or those of them
# that are `done`. Names and types come from the layout, and values only from that parameter.
_STATEMENT = """#variable_conflict use_variable
DECLARE t integer := batch #>> '{{0,t}}'; spec jsonb := {own}.versioning_table(t); source text; names text; items text;
        present text;
BEGIN
    source := format(CASE jsonb_array_length(batch) WHEN 1 THEN '(SELECT $1 -> %s -> 0)'
                                                    ELSE 'jsonb_array_elements($1 -> %s)' END, n) || ' e (edit)';
    SELECT string_agg(c.value ->> 'name', ', '), string_agg('l.' || (c.value ->> 'name'), ', '),
           string_agg(format('(x.edit -> ''v'' ->> %L)::%s', c.key, c.value ->> 'type'), ', ')
    INTO names, present, items
    FROM jsonb_each(spec -> 'columns') c WHERE batch #> '{{0,v}}' ? c.key;
    IF batch #>> '{{0,at}}' IS NULL THEN
        RETURN format('INSERT INTO %s %s OVERRIDING SYSTEM VALUE SELECT %s FROM (SELECT e.edit FROM %s) x',
                      spec ->> 'live', '(' || names || ')', items, source);
    END IF;
    source := format('(SELECT * FROM (SELECT e.edit, e.edit ->> ''at'' AS at,
                                             %I.versioning_now(%s, e.edit ->> ''at'') AS now
                                      FROM %s OFFSET 0) x %s OFFSET 0) x WHERE %s',
                     {schema}, t, source, spec ->> 'locate', spec ->> 'match');
    RETURN CASE WHEN purpose = 'count' THEN format('SELECT count(*) FROM %s l, %s', spec ->> 'rows', source)
                WHEN purpose = 'done' THEN format('SELECT count(*) FROM %s l, %s AND ROW(%s)::text = ROW(%s)::text',
                                                  spec ->> 'rows', source, present, items)
                WHEN names IS NULL THEN format('DELETE FROM %s l USING %s', spec ->> 'rows', source)
                ELSE format('UPDATE %s l SET (%s) = ROW(%s) FROM %s', spec ->> 'rows', names, items, source) END;
END
"""

_PARK = """#variable_conflict use_variable
DECLARE c record; spare text; spares jsonb := '{{}}'; spec jsonb := {own}.versioning_table((edit ->> 't')::integer);
BEGIN
    FOR c IN SELECT * FROM jsonb_each(spec -> 'columns') f WHERE f.value ->> 'spare' IS NOT NULL
                AND CASE WHEN edit ->> 'v' IS NULL THEN NOT spec -> 'keys' ? f.key ELSE edit -> 'v' ? f.key END LOOP
        EXECUTE format('SELECT (%s)::text', c.value ->> 'spare') INTO spare;
        spares := spares || jsonb_build_object(c.key, spare);
    END LOOP;
    IF spares <> '{{}}' THEN
        edit := edit || jsonb_build_object('v', spares, 'f', NULL);
        PERFORM {own}.versioning_try(jsonb_build_array(jsonb_build_array(edit)));
    END IF;
END
"""

# A value of a column's default that no version has.
_DRAW = """#variable_conflict use_variable
DECLARE spec jsonb := {own}.versioning_table(table_id); drawn text;
BEGIN
    FOR attempt IN 1..1000000 LOOP
        EXECUTE spec #>> ARRAY['columns', column_id, 'draw'] INTO drawn;
        IF drawn IS NOT NULL THEN RETURN drawn; END IF;
    END LOOP;
    RAISE 'The sequence of % gives only keys that are taken. It must be moved on', spec ->> 'live';
END
"""
_UNUSED = """SELECT d.value::text FROM (SELECT ({default})::{type} OFFSET 0) d (value)
             WHERE NOT EXISTS (SELECT FROM {history} h WHERE {column} = d.value AND {unique})"""

# The key that the last statement has added a feature with, if this column is all of it.
_KEY_OF = """#variable_conflict use_variable
DECLARE spec jsonb := {own}.versioning_table((edit ->> 't')::integer);
BEGIN
    IF spec -> 'key' <> jsonb_build_array(column_id) OR NOT has_table_privilege({actor}, spec ->> 'history', 'SELECT')
    THEN RETURN NULL; END IF;
    RETURN (SELECT n.come FROM {own}.versioning_notes n
            WHERE n.xact = txid_current_if_assigned() AND n.feature = (edit ->> 'f')::bigint LIMIT 1);
END
"""

# Where a row is, after what these edits and their cascades have done to it. NULL if it is gone.
_NOW = """#variable_conflict use_variable
DECLARE left_at record; found_at text := identity;
        after bigint := coalesce(nullif(current_setting('geostrata.after', true), ''), '0');
BEGIN
    LOOP
        SELECT n.step, n.come INTO left_at FROM {own}.versioning_notes n
        WHERE n.xact = txid_current_if_assigned() AND hashtext(n.gone) = hashtext(found_at)
          AND n.gone IS DISTINCT FROM n.come AND n.table_id + 0 = table_id AND n.gone = found_at AND n.step > after
          AND n.feature IS NULL
        ORDER BY n.step LIMIT 1;
        EXIT WHEN NOT FOUND;
        found_at := left_at.come; after := left_at.step;
    END LOOP;
    IF found_at = identity THEN RETURN identity; END IF;
    IF has_table_privilege({actor}, {own}.versioning_table(table_id) ->> 'live', 'SELECT') THEN RETURN found_at; END IF;
    RETURN NULL;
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
        Function("versioning_statement", body(_STATEMENT), False, "batch jsonb, n integer, purpose text", "text"),
        Function("versioning_batches", body(_BATCHES), False, "edits jsonb[]", "TABLE (round integer, batch jsonb)"),
        Function("versioning_try", body(_TRY), False, "batches jsonb", "text[]", ()),
        Function("versioning_draw", body(_DRAW), False, "table_id integer, column_id text", "text", ()),
        Function("versioning_key_of", body(_KEY_OF), True, "edit jsonb, column_id text", "text STABLE"),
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
    unique = {column for rule in table.plain_rules for column in rule.columns}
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
        "edit": text(edit_between(table)),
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
    spare = spares.get(column.kind) if column.required else "NULL"
    return sql(spare, column=name(column.name), rows=rows, length=column.length or 36) if spare else None
