"""Writing edits to the live tables as ordinary statements, in an order that their constraints accept.

An edit is JSON: the table `t`, the feature `f`, the row's identity `at` unless it is new, and its values `v` by
column id unless it is deleted. It may wait for the numbered events `w`, and bring about the events `n`. A deletion that
waits may park the keys `p` meanwhile.

These functions have their caller's rights and search path, as the user's triggers expect.
"""

from __future__ import annotations

from ..catalog.catalog import Catalog
from ..guards.definitions import BY_INDEX, GENERIC_PLAN, SEARCH_PATH, Function
from ..server.sql import sql
from . import identities
from .statements import GONE

# Its detail is JSON: the table, the feature, the reason and the rule of each edit that was refused.
REFUSED = "GS001"
WAITS = "waits"

# Returns batches of like edits, each for a round:
# 1. The edits in the order of their moments, unless they are many and no trigger looks on. Within a run of like
#    edits, or at one moment: deletions, then the rest, with the targets of links first. A row that a cascade would
#    delete comes after its target.
# 2. The deletions that could cascade to a row which is relinked later.
# 3. Links to a key that is changing hands, which a cascade would otherwise carry off with its former holder.
# A batch weighs about 1,000. A large edit weighs more, since JSON ends at 256 MB, and in a table with logic of its own
# each weighs all of that: it gets one edit a statement, as from QGIS.
# The edits are large, so they stay out of all sorts but the last, and out of the plan, which would copy them. That plan
# expects few, so the joins are full ones, which are never nested loops.
_BATCHES = """#variable_conflict use_column
BEGIN
    RETURN QUERY WITH given AS MATERIALIZED (
        SELECT e.*, (edit ->> 't')::integer AS t, edit ->> 'at' IS NULL AS inserts,
               nullif(edit -> 'v', 'null') IS NULL AS deletes,
               ARRAY(SELECT jsonb_object_keys(nullif(edit -> 'v', 'null'))) AS fields
        FROM unnest(edits) WITH ORDINALITY e (edit, place)
    ), tables AS MATERIALIZED (
        SELECT t, (spec ->> 'depth')::integer AS depth, spec -> 'links' AS links, spec -> 'keys' AS keys,
               (spec -> 'follows')::boolean AS follows,
               spec ->> 'locate' <> '' OR {own}.versioning_has_logic((spec ->> 'live')::regclass) AS singly
        FROM (SELECT DISTINCT t FROM given) g, {own}.versioning_table(t) s (spec)
    ), known AS MATERIALIZED (
        SELECT place, t, inserts, deletes, fields, depth, follows,
               CASE WHEN singly THEN 1000 ELSE 1 + pg_column_size(edit) / 32768 END AS weight,
               CASE WHEN cardinality(edits) <= 2000 OR (SELECT bool_or(singly) FROM tables)
                    THEN coalesce(edit ->> 'o', '') ELSE '' END COLLATE "C" AS moment,
               CASE WHEN keys ?| fields THEN ARRAY(SELECT edit -> 'v' ->> jsonb_array_elements_text(keys))
               END AS new_keys,
               CASE WHEN links ?| fields THEN ARRAY(SELECT edit -> 'v' ->> jsonb_array_elements_text(links))
               END AS targets
        FROM given FULL JOIN tables USING (t)
    ), moving AS MATERIALIZED (
        SELECT DISTINCT unnest(new_keys) FROM known
        WHERE t = ANY (ARRAY(SELECT DISTINCT t FROM known WHERE NOT inserts AND new_keys IS NOT NULL))
    ), timed AS (
        SELECT *, CASE WHEN deletes
                        AND moment <= (SELECT max(moment) FROM known WHERE NOT inserts AND targets IS NOT NULL) THEN 2
                       WHEN (SELECT bool_or(target IN (TABLE moving)) FROM unnest(targets) target) THEN 3
                       ELSE 1 END AS round,
               row_number() OVER made AS turn,
               moment <> lag(moment) OVER made AND NOT (inserts AND lag(inserts) OVER made)
                   AND (t, inserts, deletes) <> (lag(t) OVER made, lag(inserts) OVER made, lag(deletes) OVER made)
                   OR moment <> lag(moment) OVER made AND moment = lead(moment) OVER made AND t <> lead(t) OVER made
                   AS breaks
        FROM known WINDOW made AS (ORDER BY moment, t, place)
    ), runs AS (
        SELECT *, count(*) FILTER (WHERE breaks) OVER (ORDER BY turn) AS run FROM timed
    ), parts AS (
        SELECT *, (sum(weight) OVER (PARTITION BY round, run, t, inserts, deletes, fields ORDER BY turn) - weight)
                  / 1000 AS part FROM runs
    ), batched AS (
        SELECT round, array_agg(place ORDER BY turn) AS places, row_number() OVER (
            ORDER BY round, run, NOT deletes, CASE WHEN deletes AND NOT follows THEN -depth ELSE depth END, t, inserts,
                     min(turn)) AS n
        FROM parts GROUP BY round, run, t, depth, follows, inserts, deletes, fields, part
    )
    SELECT round, jsonb_agg(edit ORDER BY turn)
    FROM (batched CROSS JOIN unnest(places) WITH ORDINALITY p (place, turn)) FULL JOIN given USING (place)
    GROUP BY n, round ORDER BY n;
END
"""

# What fails is tried again after the rest. When nothing moves any more, unique values are parked so that they can
# swap or pass on, and last the rest goes in one statement, for links that run in a circle.
# A value {"draw": [table, column, n]} stands for the nth new key. It is drawn at its first use, as by a plain INSERT.
# With `repairable`, the caller will put back a row that a cascade has taken along.
_APPLY = """#variable_conflict use_variable
DECLARE todo jsonb[]; deletions jsonb[]; links jsonb[]; failed jsonb[]; batch jsonb; edit jsonb; problem text[];
        moved boolean; parked boolean := false; vacated boolean := false; detail text; rule text;
        keys text[]; wanted record; own record; deleting boolean := false; relinking boolean; leaving jsonb[];
        past boolean[] := array_fill(false, ARRAY[cardinality(edits)]); event integer; released boolean := false;
BEGIN
    IF at_once THEN SET CONSTRAINTS ALL IMMEDIATE; ELSE SET CONSTRAINTS ALL DEFERRED; END IF;
    -- Rows are found by their keys, so no two may have the same even for a moment.
    FOR rule IN SELECT format('%s.%I', connamespace::regnamespace, conname) FROM pg_constraint
                WHERE contype = 'p' AND condeferrable AND conrelid IN (
                    SELECT ({own}.versioning_table(t) ->> 'live')::regclass
                    FROM (SELECT DISTINCT (e ->> 't')::integer FROM unnest(edits) e) edited (t)) LOOP
        EXECUTE format('SET CONSTRAINTS %s IMMEDIATE', rule);
    END LOOP;
    PERFORM set_config('geostrata.after', coalesce(current_setting('geostrata.step', true), ''), true);
    SELECT coalesce(array_agg(b.batch) FILTER (WHERE b.round = 1), '{{}}'),
           array_agg(b.batch) FILTER (WHERE b.round = 2), array_agg(b.batch) FILTER (WHERE b.round = 3)
    INTO todo, deletions, links FROM {own}.versioning_batches(edits) b;
    LOOP
        failed := '{{}}'; moved := false; relinking := links IS NOT NULL;
        FOREACH batch IN ARRAY todo LOOP
            IF batch #>> '{{0,v}}' IS NULL AND relinking AND NOT deleting THEN
                deletions := deletions || batch;
                CONTINUE;
            END IF;
            IF jsonb_array_length(batch) > 1 AND NOT batch @? '$[*].v.*.draw'
               AND NOT {own}.versioning_waits(batch, past) THEN
                IF {own}.versioning_try(jsonb_build_array(batch)) IS NULL THEN
                    {happened_in_batch}
                    moved := true;
                    CONTINUE;
                END IF;
            END IF;
            FOR edit IN SELECT jsonb_array_elements(batch) LOOP
                problem := CASE WHEN edit ? 'w' AND {own}.versioning_waits(edit, past) THEN ARRAY[NULL, {waits}] END;
                SELECT NULL::integer AS n, NULL::text AS field INTO own;
                FOR wanted IN SELECT f.key AS field, f.value #>> '{{draw,0}}' AS t, f.value #>> '{{draw,1}}' AS c,
                                     (f.value #>> '{{draw,2}}')::integer AS n
                              FROM jsonb_each(nullif(edit -> 'v', 'null')) f
                              WHERE f.value @? '$.draw' AND problem IS NULL LOOP
                    IF keys[wanted.n] IS NULL THEN
                        keys[wanted.n] := {own}.versioning_draw(wanted.t::integer, wanted.c);
                    END IF;
                    edit := jsonb_set(edit, ARRAY['v', wanted.field], to_jsonb(keys[wanted.n]));
                    IF (wanted.t, wanted.c) = (edit ->> 't', wanted.field) THEN
                        SELECT wanted.n, wanted.field INTO own;
                    END IF;
                END LOOP;
                problem := coalesce(problem, {own}.versioning_try(jsonb_build_array(jsonb_build_array(edit))));
                -- A trigger may have given the feature another key.
                IF problem IS NULL AND own.n IS NOT NULL THEN
                    keys[own.n] := coalesce({own}.versioning_key_of(edit, own.field), keys[own.n]);
                END IF;
                IF problem IS NULL OR repairable AND problem[2] = {gone} THEN
                    {happened_in_edit}
                    moved := true;
                ELSE
                    failed := failed || jsonb_build_array(edit || jsonb_build_object('problem', problem));
                    relinking := relinking OR edit ->> 'at' IS NOT NULL AND edit ->> 'v' IS NOT NULL;
                END IF;
            END LOOP;
        END LOOP;
        -- Backwards, a chain that ran the wrong way takes one more pass and not one for each link.
        todo := ARRAY(SELECT f.batch FROM unnest(failed) WITH ORDINALITY f (batch, place) ORDER BY f.place DESC);
        IF moved AND failed <> '{{}}' THEN
            CONTINUE;
        ELSIF deletions IS NOT NULL AND failed <> '{{}}' AND relinking AND NOT vacated THEN
            -- A row cannot go before its links have moved to the one that waits for its unique values. One statement
            -- can do all of that; or else those values are parked.
            leaving := ARRAY(SELECT jsonb_build_array(e)
                             FROM unnest(deletions) d (batch), jsonb_array_elements(d.batch) e
                             WHERE e -> 't' IN (SELECT f.batch #> '{{0,t}}' FROM unnest(failed) f (batch)
                                                WHERE f.batch #>> '{{0,problem,0}}' IN {taken}));
            vacated := true;
            IF leaving <> '{{}}' AND cardinality(leaving || failed) <= 200 AND NOT to_jsonb(failed) @? '$[*][0] ? (
                   @.problem[0] == "23505" && @.at != null)'
               AND NOT {own}.versioning_waits(to_jsonb(leaving || failed), past)
            THEN
                IF {own}.versioning_try(to_jsonb(leaving || failed)) IS NULL THEN
                    {happened_in_failed}
                    todo := '{{}}';
                    deletions := ARRAY(SELECT jsonb_build_array(e) FROM unnest(deletions) d (batch),
                                       jsonb_array_elements(d.batch) e WHERE jsonb_build_array(e) <> ALL (leaving));
                    CONTINUE;
                END IF;
            END IF;
            PERFORM {own}.versioning_park(l.batch -> 0) FROM unnest(leaving) l (batch);
        ELSIF deletions IS NOT NULL AND (failed <> '{{}}' OR links IS NULL) THEN
            todo := deletions || todo; deletions := NULL; deleting := true;
        ELSIF cardinality(failed) > 1 AND NOT parked THEN
            PERFORM {own}.versioning_park(f.batch -> 0) FROM unnest(failed) f (batch)
            WHERE f.batch #>> '{{0,problem,0}}' IN {taken} AND f.batch #>> '{{0,at}}' IS NOT NULL;
            parked := true;
        ELSIF links IS NOT NULL THEN
            todo := todo || links; links := NULL; parked := false;
        ELSIF to_jsonb(failed) @? '$[*][0].p' AND NOT released THEN
            -- The rows that a deletion waits for may be bound for the feature that waits for its key.
            PERFORM {own}.versioning_park(f.batch -> 0 || jsonb_build_object('v', f.batch #> '{{0,p}}'))
            FROM unnest(failed) f (batch) WHERE f.batch -> 0 ? 'p';
            released := true; parked := false;
        ELSE
            EXIT WHEN failed = '{{}}';
            -- A cascade comes at the end of the statement, and would take along the rows that wait.
            IF cardinality(failed) BETWEEN 2 AND 200 AND NOT ({own}.versioning_waits(to_jsonb(failed), past)
                                                              AND to_jsonb(failed) @? '$[*][0] ? (@.at != null)') THEN
                -- Unique values are checked row by row, so deletions go first and new rows last.
                todo := ARRAY(SELECT f.batch FROM unnest(failed) WITH ORDINALITY f (batch, place)
                              ORDER BY f.batch #>> '{{0,v}}' IS NOT NULL, f.batch #>> '{{0,at}}' IS NULL, f.place);
                EXIT WHEN {own}.versioning_try(to_jsonb(todo)) IS NULL;
            END IF;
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

_HAPPENED = "FOR event IN SELECT jsonb_path_query({edits}, '$[*].n[*]') LOOP past[event] := true; END LOOP;"
# A query would copy the array for each edit.
_WAITS = """
DECLARE event integer;
BEGIN
    FOR event IN SELECT jsonb_path_query(edits, '$[*].w[*]') LOOP
        IF past[event] IS NOT TRUE THEN RETURN true; END IF;
    END LOOP;
    RETURN false;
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

# The key that the last statement has added a feature with, if this column is all of it.
_KEY_OF = """#variable_conflict use_variable
DECLARE spec jsonb := {own}.versioning_table((edit ->> 't')::integer);
BEGIN
    IF spec -> 'key' <> jsonb_build_array(column_id) OR NOT has_table_privilege({actor}, spec ->> 'history', 'SELECT')
    THEN RETURN NULL; END IF;
    RETURN (SELECT n.come FROM {own}.versioning_notes n
            WHERE n.xact + 0 = txid_current_if_assigned() AND n.feature = (edit ->> 'f')::bigint LIMIT 1);
END
"""


def functions(catalog: Catalog) -> list[Function]:
    def body(template: str) -> str:
        codes = {"refused": REFUSED, "gone": GONE, "waits": WAITS, "taken": sql("('23505', '23P01')")}
        done = {"batch": "batch", "edit": "edit", "failed": "to_jsonb(failed)"}
        codes |= {f"happened_in_{what}": sql(_HAPPENED, edits=sql(edits)) for what, edits in done.items()}
        return catalog.session.text(sql(template, own=catalog.home, actor=identities.ACTOR, **codes))

    by_index, generic = (SEARCH_PATH, *BY_INDEX), (SEARCH_PATH, GENERIC_PLAN)
    batches = "TABLE (round integer, batch jsonb)"
    return [
        Function("versioning_batches", body(_BATCHES), False, "edits jsonb[]", batches, generic),
        Function("versioning_draw", body(_DRAW), False, "table_id integer, column_id text", "text", ()),
        Function("versioning_key_of", body(_KEY_OF), True, "edit jsonb, column_id text", "text STABLE", by_index),
        Function("versioning_waits", body(_WAITS), False, "edits jsonb, past boolean[]", "boolean IMMUTABLE"),
        Function("versioning_park", body(_PARK), False, "edit jsonb", "void", ()),
        Function(
            "versioning_apply", body(_APPLY), False, "edits jsonb[], at_once boolean, repairable boolean", "void", ()
        ),
    ]
