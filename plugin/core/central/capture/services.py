"""What a writer needs done with the owner's rights. Each function takes data, never SQL, and checks its caller."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..catalog.catalog import Catalog
from ..catalog.naming import CAPTURE_TRIGGERS
from ..guards.definitions import SEARCH_PATH, Function
from ..server.session import LOCK_WAIT_SECONDS
from ..server.sql import sql
from .identities import ACTOR

# A wait for a row is given up long before the server would look for a deadlock, so no other program is its victim.
ROW_WAIT = "50ms"
IMPATIENT = SEARCH_PATH, f"lock_timeout='{ROW_WAIT}'"
_SEQUENCE = re.compile(r"(?<![\w.])nextval\('((?:[^']|'')*)'::regclass\)")

# The live tables and their partitions, whatever they are called by now.
CAPTURED = """
    SELECT c.oid::regclass FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid JOIN pg_class c ON c.oid = tgrelid
    WHERE tgname = {trigger} AND pronamespace = {home}::regnamespace AND pg_has_role(proowner, relowner, 'USAGE')
    ORDER BY relispartition, c.oid"""

_HOLD = """
BEGIN
    IF NOT (pg_has_role({actor}, current_user, 'USAGE') OR {own}.versioning_may_write({actor}, {trunk})) THEN
        RAISE '% has no write permission on branch trunk', {actor} USING ERRCODE = 'insufficient_privilege';
    END IF;
    PERFORM {own}.versioning_lock_tables();
END
"""
# Keeps other writers off the live tables. It waits for one table at a time, holding none, and so cannot deadlock. That
# wait is long enough for autovacuum to give way.
_LOCK_TABLES = """
DECLARE tables regclass[] := ARRAY({captured}); busy regclass := tables[1]; one regclass;
        deadline timestamptz := clock_timestamp() + {patience};
BEGIN
    WHILE busy IS NOT NULL LOOP
        BEGIN
            SET LOCAL lock_timeout = '1500ms';
            FOREACH one IN ARRAY busy || tables LOOP
                busy := one;
                EXECUTE format('LOCK ONLY %s IN EXCLUSIVE MODE', one);
                SET LOCAL lock_timeout = {row_wait};
            END LOOP;
            RETURN;
        EXCEPTION WHEN lock_not_available THEN
            IF clock_timestamp() > deadline THEN RAISE; END IF;
            PERFORM pg_sleep(0.05);
        END;
    END LOOP;
END
"""

# Applies edits with the user's triggers and rules switched off. Constraints hold as ever.
_PUT = """
DECLARE switch record; restoring text[] := '{{}}'; statement text;
BEGIN
    IF edits = '{{}}' THEN RETURN; END IF;
    FOR switch IN
        SELECT tgrelid::regclass AS live, format('TRIGGER %I', tgname) AS what, tgenabled AS mode, place
        FROM unnest(ARRAY({captured})) WITH ORDINALITY c (live, place) JOIN pg_trigger ON tgrelid = live
        WHERE NOT tgisinternal AND tgenabled <> 'D' AND tgname NOT LIKE 'versioning\\_%'
        UNION ALL
        SELECT ev_class::regclass, format('RULE %I', rulename), ev_enabled, 0 FROM pg_rewrite
        WHERE ev_enabled <> 'D' AND ev_class IN (
            SELECT ({own}.versioning_table(t) ->> 'live')::regclass
            FROM (SELECT DISTINCT (e ->> 't')::integer FROM unnest(edits) e) edited (t))
        ORDER BY place
    LOOP
        EXECUTE format('ALTER TABLE ONLY %s DISABLE %s', switch.live, switch.what);
        restoring := restoring || format('ALTER TABLE ONLY %s ENABLE %s %s', switch.live,
            CASE switch.mode WHEN 'A' THEN 'ALWAYS' WHEN 'R' THEN 'REPLICA' END, switch.what);
    END LOOP;
    PERFORM {own}.versioning_apply(edits, false, repairable);
    FOREACH statement IN ARRAY restoring LOOP EXECUTE statement; END LOOP;
END
"""

# The user's own functions may name things without their schema. Only an owner may choose where those are looked up.
_USUAL_PATH = """
    PERFORM set_config('search_path', CASE WHEN pg_has_role({actor}, current_user, 'USAGE') THEN path ELSE concat_ws(
        ', ',
        coalesce((SELECT substr(setting, 13) FROM pg_db_role_setting, unnest(setconfig) setting
                  WHERE setting LIKE 'search_path=%' AND setrole IN (0, quote_ident(current_user)::regrole)
                    AND setdatabase IN (0, (SELECT oid FROM pg_database WHERE datname = current_database()))
                  ORDER BY setrole DESC, setdatabase DESC LIMIT 1), '"$user", public'),
        (SELECT string_agg(DISTINCT extnamespace::regnamespace::text, ', ') FROM pg_extension
         WHERE extname <> 'plpgsql'),
        'pg_temp') END, true);"""

# Applying edits fires all that the transaction has deferred, and before PostgreSQL 18 with the owner's rights. So the
# caller must not have written a table of its own that can defer a trigger or an index's check.
_NOTHING_DEFERRED = """
    IF NOT pg_has_role({actor}, current_user, 'USAGE') AND EXISTS (
        SELECT FROM pg_locks l JOIN pg_class c ON c.oid = l.relation JOIN pg_trigger t ON t.tgrelid = c.oid
        WHERE l.pid = pg_backend_pid() AND l.mode = 'RowExclusiveLock' AND t.tgdeferrable
          AND NOT (t.tgisinternal AND t.tgconstrrelid <> 0) AND NOT pg_has_role(c.relowner, current_user, 'USAGE')
          AND c.oid NOT IN ({captured})
    ) THEN
        RAISE 'this transaction has written another table that has deferred triggers'
            USING ERRCODE = 'insufficient_privilege';
    END IF;"""

# A model's logic may switch off all triggers of a table for a moment. Switched on again, ours have lost their ALWAYS,
# and the whole table must be compared. With `lately`, only if that happened in this transaction.
_NOTE_UNWATCHED = """
    INSERT INTO {own}.versioning_notes (table_id, step)
    SELECT DISTINCT split_part(proname, '_', 2)::integer, 0
    FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_trigger t ON tgfoid = p.oid
    WHERE tgname = {trigger} AND pronamespace = {home}::regnamespace AND tgenabled <> 'A'
      AND proname ~ '^versioning_[0-9]+_note$' AND (NOT {lately} OR age(t.xmin) <= 0);"""

# Fills the revision that the caller has opened on trunk with what its transaction did. Only a merge or revert may
# bring `edits`, which bypass the triggers, and `repairs` for what the actions of foreign keys make of those.
_COMMIT = """
DECLARE open record;
BEGIN
    SELECT rev, kind INTO STRICT open FROM (SELECT * FROM {own}.revisions ORDER BY rev DESC LIMIT 1) r
    WHERE xact = txid_current() AND date >= transaction_timestamp() AND branch_id = {trunk} AND changes = '{{}}';
    IF edits || repairs <> '{{}}' AND open.kind = 'commit' OR EXISTS (
        SELECT FROM (SELECT DISTINCT (e ->> 't')::integer, CASE WHEN e ->> 'at' IS NULL THEN 'INSERT'
                                                                WHEN e ->> 'v' IS NULL THEN 'DELETE' ELSE 'UPDATE' END
                     FROM unnest(edits || repairs) e) needs (t, privilege)
        WHERE has_table_privilege({actor}, {own}.versioning_table(t) ->> 'live', privilege) IS NOT TRUE
    ) THEN
        RAISE '% has no write permission on branch trunk', {actor} USING ERRCODE = 'insufficient_privilege';
    END IF;
    IF edits || repairs <> '{{}}' THEN {nothing_deferred} END IF;
    {note_lately_unwatched}
    {usual_path}
    PERFORM {own}.versioning_put(edits, {repairable}), {own}.versioning_put(repairs, false);
    PERFORM {own}.versioning_record(open.rev, true, false);
END
"""

_MAY_WRITE = """
BEGIN
    RETURN EXISTS (
        SELECT FROM {own}.versioning_branches b, jsonb_each({own}.versioning_table(NULL)) spec
        WHERE b.id = branch AND NOT b.deleted AND CASE WHEN b.origin IS NULL
            THEN has_any_column_privilege(role, to_regclass(spec.value ->> 'live'), 'INSERT, UPDATE')
                 OR has_table_privilege(role, to_regclass(spec.value ->> 'live'), 'DELETE')
            ELSE has_column_privilege(role, spec.value ->> 'history', b.prefix || '_rev_end', 'UPDATE') END);
END
"""

# An identity column needs no right to its sequence, and a branch's writer has none.
_NEXT = """
BEGIN
    IF NOT has_table_privilege({actor}, {revisions}, 'INSERT') THEN
        RAISE '% may write no branch', {actor} USING ERRCODE = 'insufficient_privilege';
    END IF;
    IF NOT EXISTS (SELECT FROM unnest({sequences}::text[]) known WHERE to_regclass(known) = sequence) THEN
        RAISE '% belongs to no versioned table', sequence USING ERRCODE = 'insufficient_privilege';
    END IF;
    RETURN nextval(sequence);
END
"""


def functions(catalog: Catalog) -> list[Function]:
    function = maker(catalog)
    return [
        function("may_write", _MAY_WRITE, "role name, branch integer", "boolean STABLE", SEARCH_PATH),
        function("put", _PUT, "edits jsonb[], repairable boolean", "void"),
        function("lock_tables", _LOCK_TABLES, "", "void", *IMPATIENT),
        function("hold", _HOLD, "", "void", SEARCH_PATH, as_owner=True),
        function("next", _NEXT, "sequence regclass", "bigint", SEARCH_PATH, as_owner=True),
        function("commit", _COMMIT, "edits jsonb[], repairs jsonb[], path text", "void", *IMPATIENT, as_owner=True),
    ]


def maker(catalog: Catalog) -> Callable[..., Function]:
    """Makes a function of a template, which may use any of the parts below."""
    text, own, prefix = catalog.session.text, catalog.home, catalog.trunk.prefix
    defaults = [column.default or "" for table in catalog.layout.versioned for column in table.columns]
    capture = {"own": own, "trigger": CAPTURE_TRIGGERS["INSERT"], "home": text(own)}
    captured = sql(CAPTURED, **capture)
    parts = {
        "own": own,
        "actor": ACTOR,
        "trunk": catalog.trunk.id,
        "begin": f"{prefix}_rev_begin",
        "end": f"{prefix}_rev_end",
        "captured": captured,
        "nothing_deferred": sql(_NOTHING_DEFERRED, actor=ACTOR, captured=captured),
        "triggers": list(CAPTURE_TRIGGERS.values()),
        "note_unwatched": sql(_NOTE_UNWATCHED, lately=False, **capture),
        "note_lately_unwatched": sql(_NOTE_UNWATCHED, lately=True, **capture),
        "revisions": text(catalog.own("revisions")),
        "usual_path": sql(_USUAL_PATH, actor=ACTOR),
        "patience": f"{LOCK_WAIT_SECONDS // 2}s",
        "row_wait": ROW_WAIT,
        # Rows of a plain table that a cascade takes along could not be put back.
        "repairable": all(
            catalog.layout.by_id[link.table].versioned or link.on_delete.refuses for link in catalog.layout.links
        ),
        "sequences": sorted({found.replace("''", "'") for default in defaults for found in _SEQUENCE.findall(default)}),
    }

    def function(
        what: str, template: str, parameters: str, returns: str, *settings: str, as_owner: bool = False
    ) -> Function:
        return Function(f"versioning_{what}", text(sql(template, **parts)), as_owner, parameters, returns, settings)

    return function


def drawing(catalog: Catalog, default: str) -> str:
    """A column's default, in the form in which any writer of the repository may evaluate it."""
    draw = catalog.session.text(catalog.own("versioning_next"))
    return _SEQUENCE.sub(lambda call: draw + call[0].removeprefix("nextval"), default) if catalog.live else default
