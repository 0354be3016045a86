"""Making one statement of some edits of a live table, and running it. `applying.py` says what an edit is."""

from __future__ import annotations

from ..catalog.catalog import Catalog
from ..guards.definitions import BY_INDEX, SEARCH_PATH, Function
from ..server.sql import sql
from . import identities

GONE, DISCARDED = "gone", "discarded"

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
    ELSIF batches @? '$[*][*].problem[0] ? (@ == "GS002")' OR batches @? '$[*][*].v.*.draw' THEN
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
    IF count > jsonb_array_length(batches -> 0) AND first ->> 'at' IS NOT NULL THEN
        RAISE 'another row has the same key';
    END IF;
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

# Where a row is, after what these edits and their cascades have done to it. NULL if it is gone.
_NOW = """#variable_conflict use_variable
DECLARE left_at record; found_at text := identity;
        after bigint := coalesce(nullif(current_setting('geostrata.after', true), ''), '0');
BEGIN
    LOOP
        SELECT n.step, n.come INTO left_at FROM {own}.versioning_notes n
        WHERE n.xact + 0 = txid_current_if_assigned() AND hashtext(n.gone) = hashtext(found_at)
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


def functions(catalog: Catalog) -> list[Function]:
    parts = {"own": catalog.home, "schema": catalog.schema, "actor": identities.ACTOR}

    def body(template: str) -> str:
        return catalog.session.text(sql(template, gone=GONE, discarded=DISCARDED, **parts))

    by_index = SEARCH_PATH, *BY_INDEX
    return [
        Function("versioning_statement", body(_STATEMENT), False, "batch jsonb, n integer, purpose text", "text"),
        Function("versioning_try", body(_TRY), False, "batches jsonb", "text[]", ()),
        Function("versioning_now", body(_NOW), True, "table_id integer, identity text", "text STABLE", by_index),
    ]
