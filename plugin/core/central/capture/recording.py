"""Making one revision of a transaction's notes, at the last moment before it commits."""

from __future__ import annotations

from ..catalog.catalog import Catalog
from ..catalog.revisions import LONGEST_AUTHOR, LONGEST_MESSAGE
from ..guards.definitions import BY_INDEX, SEARCH_PATH, Function
from ..server.sql import bigints, joined, sql
from .comparing import function_name
from .identities import ACTOR
from .noting import DUE

# The lock must come after all row locks, or it could deadlock. So the first firing only queues a second one, behind
# the user's own deferred triggers. If that one fires at once, the cause is SET CONSTRAINTS and not the commit.
# Here and below, an assignment stands for PERFORM where it can, which would start a plan for each transaction.
_DUE = """
DECLARE rev integer;
BEGIN
    IF TG_RELID <> {notes}::regclass THEN RETURN NULL; END IF;
    IF NEW.depth > 0 AND pg_trigger_depth() > NEW.depth THEN
        SET CONSTRAINTS {own}.versioning_due DEFERRED;
        INSERT INTO {own}.versioning_notes (table_id, step, depth) VALUES (0, NEW.step, 0);
    ELSIF NEW.depth = 0 OR NEW.step::text <> nullif(current_setting('geostrata.step', true), '') THEN
        INSERT INTO {own}.versioning_notes (table_id, step, depth)
        SELECT 0, coalesce(nullif(current_setting('geostrata.step', true), '')::bigint, 0), pg_trigger_depth()
        FROM {own}.versioning_notes WHERE xact = txid_current() AND table_id = 0 AND step = NEW.step LIMIT 1;
    ELSE
        rev := {own}.versioning_record(NULL, false, false);
    END IF;
    RETURN NULL;
END
"""

# It fills the `open` revision, or else makes one if anything has changed. Unless it must `insist`, a table that was
# altered is left for `refresh`. What is `exempt` may change a locked trunk and strict tables.
_RECORD = """#variable_conflict use_variable
DECLARE tables integer[]; noted integer; counts integer[]; changes jsonb := '{{}}'; rev integer := open; parent integer;
        locked boolean; detail text; maintenance text := coalesce(current_setting('geostrata.maintenance', true), '');
BEGIN
    tables := ARRAY(SELECT DISTINCT n.table_id FROM {own}.versioning_notes n
                    WHERE n.xact = txid_current() AND n.table_id > 0 ORDER BY 1);
    IF tables <> '{{}}' OR open IS NOT NULL THEN
        PERFORM pg_advisory_xact_lock({lock}), set_config('geostrata.maintenance', 'on', true);
        SELECT coalesce(open, (SELECT r.rev + 1 FROM {own}.revisions r ORDER BY r.rev DESC LIMIT 1)), b.locked,
               (SELECT r.rev FROM {own}.revisions r WHERE r.branch_id = {trunk} ORDER BY r.rev DESC LIMIT 1)
        INTO rev, locked, parent FROM {own}.versioning_branches b WHERE b.id = {trunk};
        IF current_setting('transaction_isolation') IN ('repeatable read', 'serializable') THEN
            {unseen}
        END IF;
        FOREACH noted IN ARRAY tables LOOP
            BEGIN
                CASE noted {comparisons} ELSE counts := NULL; END CASE;
            EXCEPTION
            WHEN syntax_error_or_access_rule_violation OR data_exception OR integrity_constraint_violation THEN
                IF insist THEN RAISE; END IF;
                RAISE WARNING 'A table of % was altered, so its history waits for "geostrata refresh": %',
                    {name}, SQLERRM;
                CONTINUE;
            END;
            IF NOT exempt AND noted = ANY ({strict}) AND counts[2] + counts[3] > 0 THEN
                RAISE '% is strict: its committed features are read-only', {own}.versioning_table(noted) ->> 'live'
                    USING ERRCODE = 'insufficient_privilege';
            END IF;
            IF counts IS NOT NULL THEN changes := changes || jsonb_build_object(noted, counts); END IF;
        END LOOP;
        IF open IS NOT NULL THEN
            UPDATE {own}.revisions r SET changes = changes, xact = NULL WHERE r.rev = open;
        ELSIF changes = '{{}}' THEN
            rev := NULL;
        ELSIF locked AND NOT exempt THEN
            RAISE 'trunk of % is locked against edits', {name} USING ERRCODE = 'insufficient_privilege';
        ELSE
            INSERT INTO {own}.revisions (rev, parent, branch_id, branch, kind, date, role, changes, author, commit_msg)
            VALUES (rev, parent, {trunk}, {trunk_name}, 'commit', clock_timestamp(), {actor}, changes,
                    left(coalesce(nullif(trim(current_setting('geostrata.author', true)), ''), {actor}),
                         {longest_author}),
                    left(coalesce(nullif(trim(current_setting('geostrata.message', true)), ''),
                                  concat('Direct edit', ' in ' || nullif(current_setting('application_name'), ''))),
                         {longest_message}));
        END IF;
        maintenance := set_config('geostrata.maintenance', maintenance, true);
    END IF;
    DELETE FROM {own}.versioning_notes n WHERE n.xact = txid_current();
    RETURN rev;
END
"""
# Such a transaction does not see the revisions made since it began, but their unique indexes do. Trying each number
# tells whether trunk has it, another branch has it, or it is free.
_UNSEEN = """
            PERFORM FROM {own}.versioning_branches b WHERE b.id = {trunk} FOR SHARE;
            IF NOT FOUND THEN
                RAISE 'could not serialize access: % was historized meanwhile', {name}
                    USING ERRCODE = 'serialization_failure';
            END IF;
            LOOP
                BEGIN
                    INSERT INTO {own}.revisions (rev, branch_id, branch, kind, date)
                    VALUES (rev, {trunk}, '', '', now())
                    ON CONFLICT ON CONSTRAINT versioning_revisions_taken DO NOTHING;
                    RAISE SQLSTATE 'GS009';
                EXCEPTION
                    WHEN SQLSTATE 'GS009' THEN EXIT;
                    WHEN unique_violation THEN rev := rev + 1;
                    WHEN serialization_failure THEN
                        GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
                        IF detail <> '' THEN RAISE; END IF;
                        parent := rev; rev := rev + 1;
                END;
            END LOOP;"""


def functions(catalog: Catalog) -> list[Function]:
    text, own, trunk = catalog.session.text, catalog.home, catalog.trunk
    due = sql(_DUE, own=own, notes=text(catalog.own("versioning_notes")))
    record = sql(
        _RECORD,
        own=own,
        comparisons=joined(
            (
                sql("WHEN {id} THEN counts := {f}(rev);", id=table.id, f=catalog.own(function_name(table.id)))
                for table in catalog.layout.versioned
            ),
            " ",
        ),
        name=catalog.name,
        lock=catalog.revisions_key,
        trunk=trunk.id,
        trunk_name=trunk.name,
        unseen=sql(_UNSEEN, own=own, trunk=trunk.id, name=catalog.name),
        strict=bigints(table.id for table in catalog.layout.versioned if table.strict),
        actor=ACTOR,
        longest_author=LONGEST_AUTHOR,
        longest_message=LONGEST_MESSAGE,
    )
    settings, parameters = (
        (SEARCH_PATH, *BY_INDEX, "row_security=off", "lock_timeout=0"),
        "open integer, insist boolean, exempt boolean",
    )
    return [
        Function(DUE, text(due), as_owner=True, settings=(SEARCH_PATH, *BY_INDEX)),
        Function("versioning_record", text(record), False, parameters, "integer", settings),
    ]
