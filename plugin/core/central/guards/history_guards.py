"""The triggers by which the server itself protects history.

These functions run with the rights of whoever fires them, so attaching one to another table gains nothing.
"""

from __future__ import annotations

from ...model.layout import Table
from ..catalog.catalog import Catalog
from ..catalog.naming import CATALOG_TABLES
from ..catalog.revisions import LONGEST_AUTHOR, LONGEST_MESSAGE, well_formed
from ..server.sql import Sql, sql
from . import definitions
from .definitions import Function, Trigger

GUARD, AUDIT, ADMIT, NOTE = "versioning_guard", "versioning_audit", "versioning_admit", "versioning_note"
LINK_GUARD = "versioning_link"
FUNCTIONS = (GUARD, AUDIT, ADMIT, NOTE, LINK_GUARD)
# Writers add to these.
APPENDED = ("revisions", "versioning_touched")

_ALL_EVENTS = ("INSERT", "UPDATE", "DELETE", "TRUNCATE")

_MAINTAINING = """
    current_setting('geostrata.maintenance', true) = 'on'
    AND pg_has_role((SELECT relowner FROM pg_class WHERE oid = TG_RELID), 'USAGE')
"""

# A revision is open from its insertion to the end of that transaction. The date tells it from a restored
# revision whose transaction number has come round again.
_OPEN_REVISION = """
    SELECT r.rev, r.branch_id, r.changes, r.ids_after, b.prefix INTO open
    FROM (SELECT * FROM {revisions} ORDER BY rev DESC LIMIT 1) r JOIN {branches} b ON b.id = r.branch_id
    WHERE r.xact = txid_current() AND r.date >= transaction_timestamp()
"""

_GUARD = """
DECLARE open record;
BEGIN
    IF {maintaining} THEN RETURN NULL; END IF;
    IF TG_ARGV[0] = 'versions' AND TG_OP IN ('INSERT', 'UPDATE') AND pg_trigger_depth() = 1 THEN
        {open_revision};
        IF FOUND THEN RETURN NULL; END IF;
    END IF;
    RAISE '%.% is versioned and cannot be edited directly. '
          'Check out a working copy with Geostrata, edit that, and commit.',
        TG_TABLE_SCHEMA, TG_TABLE_NAME USING ERRCODE = 'object_not_in_prerequisite_state';
END
"""

# An open revision may add versions that begin with it, and end versions of its own branch. Nothing else.
# A new version must have a new id, or it would be taken for one of another branch.
# The features that it touches are noted here, so that no client can leave one out.
_AUDIT = """
DECLARE open record; wrong boolean; others text[];
BEGIN
    IF {maintaining} THEN RETURN NULL; END IF;
    {open_revision};
    IF TG_OP = 'INSERT' THEN
        SELECT array_agg(quote_ident(prefix || suffix)) INTO others
        FROM {branches}, unnest(ARRAY['_rev_begin', '_rev_end', '_parent', '_child']) suffix
        WHERE prefix <> '' AND (prefix <> open.prefix OR suffix IN ('_rev_end', '_child'));
        EXECUTE format('SELECT bool_or(%I IS DISTINCT FROM $1 OR (%s) IS NOT TRUE
                                       OR versioning_id <= $2 OR versioning_id > $3) FROM new_rows',
                       open.prefix || '_rev_begin', 'ROW(' || array_to_string(others, ', ') || ') IS NULL')
        INTO wrong USING open.rev, open.ids_after, coalesce(pg_sequence_last_value({ids}), 0);
    ELSE
        SELECT array_agg(quote_ident(attname)) INTO others FROM pg_attribute
        WHERE attrelid = TG_RELID AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
          AND attname NOT IN (open.prefix || '_rev_end', open.prefix || '_child');
        EXECUTE format('SELECT bool_or((o.%1$I < $1 AND o.%2$I IS NULL AND n.%2$I = $1 - 1
                                        AND record_image_eq(ROW(o.%3$s), ROW(n.%4$s))) IS NOT TRUE)
                        FROM old_rows o LEFT JOIN new_rows n USING (versioning_id)',
                       open.prefix || '_rev_begin', open.prefix || '_rev_end',
                       array_to_string(others, ', o.'), array_to_string(others, ', n.'))
        INTO wrong USING open.rev;
        IF TG_ARGV[1]::boolean AND wrong IS NOT NULL THEN
            RAISE '% is strict: its committed features are read-only', TG_TABLE_NAME
                USING ERRCODE = 'insufficient_privilege';
        END IF;
    END IF;
    IF wrong OR NOT open.changes ? TG_ARGV[0] THEN
        RAISE 'a revision can change only the head of its own branch, in the tables that it names'
            USING ERRCODE = 'insufficient_privilege';
    END IF;
    INSERT INTO {touched} SELECT TG_ARGV[0]::integer, open.branch_id, open.rev, array_agg(versioning_feature)
    FROM new_rows HAVING count(*) > 0;
    RETURN NULL;
END
"""

# Anyone who may create tables can make one with a branch's columns, but not the owner's head view of it.
_BARRED = """NOT EXISTS (SELECT FROM pg_class r JOIN pg_class head ON head.relowner = r.relowner
                       JOIN pg_namespace n ON n.oid = head.relnamespace AND nspname = b.head_schema::name
                       JOIN pg_class c ON c.relname = head.relname AND c.relnamespace = r.relnamespace
                       JOIN pg_attribute a ON attrelid = c.oid AND attname = (b.prefix || '_rev_end')::name
                       WHERE r.oid = TG_RELID AND head.relkind = 'v' AND c.relkind IN ('r', 'p')
                         AND has_column_privilege(c.oid, attnum, 'UPDATE'))"""
# With live tables, the capture alone writes trunk's versions, and numbers its own revisions.
_BARRED_LIVE = "NOT {own}.versioning_may_write(current_user, b.id) OR b.origin IS NULL AND NEW.changes <> '{{}}'"
_NUMBERED = "IF NEW.rev IS NOT NULL AND {maintaining} THEN RETURN NEW; END IF; "
_ADMIT = """
DECLARE b record;
BEGIN
    {numbered}PERFORM pg_advisory_xact_lock({lock});
    SELECT * INTO STRICT b FROM {branches} WHERE id = NEW.branch_id;
    IF ({maintaining}) IS NOT TRUE THEN
        IF b.locked OR b.deleted THEN
            RAISE 'branch % is locked', b.name USING ERRCODE = 'insufficient_privilege';
        END IF;
        IF {barred} THEN
            RAISE '% has no write permission on branch %', current_user, b.name
                USING ERRCODE = 'insufficient_privilege';
        END IF;
        IF NEW.kind NOT IN ('commit', 'merge', 'revert') THEN
            RAISE 'only the owner can make a revision of the kind %', NEW.kind USING ERRCODE = 'insufficient_privilege';
        END IF;
        IF length(NEW.commit_msg) > {longest_message} OR length(NEW.author) > {longest_author} THEN
            RAISE 'the message or the author of this revision is too long' USING ERRCODE = 'check_violation';
        END IF;
    END IF;
    IF NOT {well_formed} THEN
        RAISE 'the kind or the changes of this revision are malformed' USING ERRCODE = 'check_violation';
    END IF;
    IF NEW.merged IS NOT NULL AND NOT EXISTS (SELECT FROM {revisions} r JOIN {branches} o ON o.id = r.branch_id
                                              WHERE r.rev = NEW.merged AND o.prefix <> '' AND NEW.kind = 'merge') THEN
        RAISE 'only a merge can have a second parent, which must exist' USING ERRCODE = 'check_violation';
    END IF;
    NEW.rev := (SELECT coalesce(max(rev), 0) + 1 FROM {revisions});
    NEW.parent := coalesce((SELECT max(rev) FROM {revisions} WHERE branch_id = b.id), b.origin);
    NEW.branch := b.name;
    NEW.date := clock_timestamp();
    NEW.role := current_user;
    NEW.author := coalesce(NEW.author, current_user);
    NEW.xact := txid_current();
    NEW.ids_after := coalesce(pg_sequence_last_value({ids}), 0);
    RETURN NEW;
END
"""

# The audit writes the list of touched features with the writer's own rights, so the writer could too. An entry
# for its open revision can only make readers look at a feature in vain.
_NOTE = """
DECLARE open record;
BEGIN
    IF {maintaining} THEN RETURN NEW; END IF;
    {open_revision};
    IF (NEW.rev = open.rev AND NEW.branch_id = open.branch_id AND open.changes ? NEW.table_id::text
        AND array_ndims(NEW.features) = 1) IS NOT TRUE OR array_position(NEW.features, NULL) IS NOT NULL THEN
        RAISE 'a revision can list only features of its own branch, in the tables that it names'
            USING ERRCODE = 'insufficient_privilege';
    END IF;
    RETURN NEW;
END
"""


def guard_catalog(catalog: Catalog) -> None:
    definitions.create(catalog, functions(catalog), on_catalog(catalog))


def guard_table(catalog: Catalog, schema: str, relation: str, table: Table | None) -> None:
    wanted = on_table(schema, relation, table)
    catalog.session.run(*(definitions.removal(*trigger.place) for trigger in wanted))
    definitions.create(catalog, [], wanted)


def functions(catalog: Catalog) -> list[Function]:
    bodies = {GUARD: _GUARD, AUDIT: _AUDIT, ADMIT: _ADMIT, NOTE: _NOTE}
    return [Function(function, catalog.session.text(_body(catalog, body))) for function, body in bodies.items()]


def on_catalog(catalog: Catalog) -> list[Trigger]:
    schema = catalog.schema
    return [
        *(
            Trigger(schema, table, GUARD, GUARD, _ALL_EVENTS[table in APPENDED :], ("catalog",), before=True)
            for table in CATALOG_TABLES
        ),
        Trigger(schema, "revisions", ADMIT, ADMIT, ("INSERT",), before=True, each_row=True),
        Trigger(schema, "versioning_touched", NOTE, NOTE, ("INSERT",), before=True, each_row=True),
    ]


def on_table(schema: str, relation: str, table: Table | None) -> list[Trigger]:
    """They refuse edits of `table`, or of a partition of it, outside a revision. With no `table`, all edits."""
    guard = Trigger(schema, relation, GUARD, GUARD, _ALL_EVENTS, ("versions" if table else "sealed",), before=True)
    if table is None:
        return [guard]
    arguments = (str(table.id), str(table.strict))
    return [
        guard,
        Trigger(schema, relation, f"{AUDIT}_insert", AUDIT, ("INSERT",), arguments, new_rows="new_rows"),
        Trigger(schema, relation, f"{AUDIT}_update", AUDIT, ("UPDATE",), arguments, "old_rows", "new_rows"),
    ]


def _body(catalog: Catalog, template: str) -> Sql:
    tables = {"revisions": catalog.own("revisions"), "branches": catalog.own("versioning_branches")}
    return sql(
        template,
        maintaining=sql(_MAINTAINING),
        barred=sql(_BARRED_LIVE if catalog.live else _BARRED, own=catalog.home),
        numbered=sql(_NUMBERED if catalog.live else "", maintaining=sql(_MAINTAINING)),
        open_revision=sql(_OPEN_REVISION, **tables),
        lock=catalog.revisions_key,
        touched=catalog.own("versioning_touched"),
        ids=catalog.id_sequence,
        well_formed=well_formed("new"),
        longest_message=LONGEST_MESSAGE,
        longest_author=LONGEST_AUTHOR,
        **tables,
    )
