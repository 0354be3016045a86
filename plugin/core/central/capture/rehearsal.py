"""The server's functions that give the live tables another branch's state for a moment, to rehearse a commit."""

from __future__ import annotations

from ..catalog.catalog import Catalog
from ..guards.definitions import SEARCH_PATH, Function
from . import services
from .identities import PINNED

# Gives the live tables a branch's head, as revisions of trunk. A foreign key's own action can reach a row that the
# branch has otherwise, so it goes on until nothing differs. A rehearsal is undone, so it may drop what is in its way:
# its result is checked against all rules afterwards.
_BECOME = """
DECLARE edits jsonb[]; detail text; obstacle record;
BEGIN
    FOR pass IN 1..8 LOOP
        edits := {own}.versioning_differences(2147483647, branch, since);
        IF edits = '{{}}' THEN RETURN; END IF;
        IF rehearsing THEN PERFORM {own}.versioning_clear_way(edits); END IF;
        BEGIN
            PERFORM {own}.versioning_put(edits, rehearsing OR {repairable}), {own}.versioning_record(NULL, true, true);
        EXCEPTION WHEN SQLSTATE 'GS001' THEN
            GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
            FOR obstacle IN
                SELECT format('ALTER TABLE %s DROP CONSTRAINT IF EXISTS %I CASCADE', conrelid::regclass, conname)
                FROM pg_constraint WHERE rehearsing AND conrelid IN ({captured}) AND contype <> 'p' AND conislocal
                   AND conname IN (SELECT jsonb_array_elements(detail::jsonb) ->> 3)
                UNION ALL
                SELECT format('DROP INDEX IF EXISTS %s CASCADE', indexrelid::regclass)
                FROM pg_index JOIN pg_class c ON c.oid = indexrelid WHERE rehearsing AND indrelid IN ({captured})
                   AND relname IN (SELECT jsonb_array_elements(detail::jsonb) ->> 3)
                   AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid AND conrelid = indrelid)
            LOOP
                SET CONSTRAINTS ALL IMMEDIATE;
                EXECUTE obstacle.format;
            END LOOP;
            EXIT WHEN NOT FOUND;
        END;
    END LOOP;
    RAISE 'The live tables cannot take the state of this branch. %', detail::jsonb #>> '{{0,2}}';
END
"""

# Brings the live tables to a branch's head, applies the edits there with all their triggers, and takes it all back.
# Returns what changed, as edits. Where the owner may, foreign keys are off for the first step: a plain table may link
# to features that only trunk has.
_REHEARSE = """
DECLARE result jsonb[]; start integer; statement text;
BEGIN
    IF NOT {own}.versioning_may_write({actor}, branch) THEN
        RAISE '% has no write permission on branch %', {actor},
            (SELECT name FROM {own}.versioning_branches WHERE id = branch) USING ERRCODE = 'insufficient_privilege';
    END IF;
    {nothing_deferred}
    BEGIN
        PERFORM {own}.versioning_lock_tables();
        {note_unwatched}
        PERFORM {own}.versioning_record(NULL, true, true);
        FOR statement IN SELECT format('ALTER TABLE ONLY %s ENABLE ALWAYS TRIGGER %I', tgrelid::regclass, tgname)
                         FROM pg_trigger WHERE tgrelid IN ({captured}) AND tgname = ANY ({triggers})
                          AND tgenabled <> 'A' LOOP
            EXECUTE statement;
        END LOOP;
        {usual_path}
        BEGIN SET LOCAL session_replication_role = replica; EXCEPTION WHEN insufficient_privilege THEN END;
        PERFORM {own}.versioning_become(branch, since, true);
        IF current_setting('session_replication_role') = 'replica' THEN
            SET LOCAL session_replication_role = origin;
        END IF;
        start := (SELECT max(rev) FROM {own}.revisions);
        PERFORM {own}.versioning_apply(edits, at_once, false);
        {note_lately_unwatched}
        PERFORM {own}.versioning_record(NULL, true, true);
        result := {own}.versioning_differences(start, {trunk}, start);
        RAISE SQLSTATE 'GS009';
    EXCEPTION WHEN SQLSTATE 'GS009' THEN
    END;
    IF EXISTS (SELECT FROM (SELECT DISTINCT (e ->> 't')::integer FROM unnest(result) e) changed (t)
               WHERE NOT has_table_privilege({actor}, {own}.versioning_table(t) ->> 'history', 'SELECT')) THEN
        RAISE 'the triggers change a table that % may not read', {actor} USING ERRCODE = 'insufficient_privilege';
    END IF;
    RETURN QUERY SELECT unnest(result);
END
"""

# With foreign keys on, rows of plain tables that link to a feature would keep it from being deleted or rekeyed.
_CLEAR_WAY = """
DECLARE k record;
BEGIN
    IF current_setting('session_replication_role') = 'replica' THEN RETURN; END IF;
    FOR k IN
        SELECT conrelid::regclass AS plain, spec, rows,
               (SELECT string_agg(format('p.%I = l.%I', a.attname, b.attname), ' AND ')
                FROM unnest(conkey, confkey) u (mine, theirs)
                JOIN pg_attribute a ON (a.attrelid, a.attnum) = (conrelid, mine)
                JOIN pg_attribute b ON (b.attrelid, b.attnum) = (confrelid, theirs)) AS linked
        FROM (SELECT {own}.versioning_table(t) AS spec, array_agg(at) AS rows
              FROM (SELECT (e ->> 't')::integer, e ->> 'at' FROM unnest(edits) e
                    WHERE e ->> 'v' IS NULL OR {own}.versioning_table((e ->> 't')::integer) -> 'keys'
                          ?| ARRAY(SELECT jsonb_object_keys(nullif(e -> 'v', 'null')))) leaving (t, at)
              GROUP BY t) tables
        JOIN pg_constraint ON confrelid = (spec ->> 'live')::regclass AND contype = 'f' AND conparentid = 0
        WHERE conrelid NOT IN ({captured}) AND spec ->> 'locate' = '' AND has_table_privilege(conrelid, 'DELETE')
    LOOP
        EXECUTE format('DELETE FROM %s p USING %s l, unnest($1) x (now) WHERE %s AND %s',
                       k.plain, k.spec ->> 'rows', k.spec ->> 'match', k.linked) USING k.rows;
    END LOOP;
END
"""

# The edits that lead from trunk at a revision to a branch's head, among the features touched after `since`. With 0,
# among all.
_DIFFERENCES = """
DECLARE spec record; features bigint[]; part jsonb[]; result jsonb[] := '{{}}';
        branches integer[] := ARRAY(SELECT id FROM {own}.versioning_branches);
        head text := (SELECT prefix FROM {own}.versioning_branches WHERE id = branch);
BEGIN
    FOR spec IN SELECT * FROM jsonb_each({own}.versioning_table(NULL)) LOOP
        features := ARRAY(SELECT DISTINCT unnest(t.features) FROM {own}.versioning_touched t
                          WHERE t.table_id = spec.key::integer AND t.branch_id = ANY (branches) AND t.rev > since);
        CONTINUE WHEN features = '{{}}' AND since > 0;
        EXECUTE format(
            'SELECT array_agg(edit) FROM (
                 SELECT %1$s AS edit
                 FROM (SELECT * FROM %2$s WHERE %3$s AND %4$I <= $2 AND coalesce(%5$I >= $2, true)) o
                 FULL JOIN (SELECT * FROM %2$s WHERE %3$s AND %6$I IS NOT NULL AND %7$I IS NULL) n
                 ON n.versioning_feature = o.versioning_feature
                 WHERE o.versioning_id IS DISTINCT FROM n.versioning_id OFFSET 0) edits
             WHERE edit -> ''v'' <> ''{{}}''',
            spec.value ->> 'edit', spec.value ->> 'history',
            CASE WHEN since > 0 THEN 'versioning_feature IN (SELECT unnest($1))' ELSE 'true' END,
            {begin}, {end}, head || '_rev_begin', head || '_rev_end') INTO part USING features, trunk_at;
        result := result || part;
    END LOOP;
    RETURN result;
END
"""


def functions(catalog: Catalog) -> list[Function]:
    function, span = services.maker(catalog), "trunk_at integer, branch integer, since integer"
    rehearsal = "branch integer, since integer, edits jsonb[], at_once boolean, path text"
    return [
        function("differences", _DIFFERENCES, span, "jsonb[]", SEARCH_PATH, *PINNED),
        function("become", _BECOME, "branch integer, since integer, rehearsing boolean", "void"),
        function("clear_way", _CLEAR_WAY, "edits jsonb[]", "void"),
        function("rehearse", _REHEARSE, rehearsal, "SETOF jsonb", *services.IMPATIENT, as_owner=True),
    ]
