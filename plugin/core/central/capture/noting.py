"""The triggers on live tables. They only note which rows each statement touched, so their order does not matter.

A note has the identity of a row that is `gone`, of one that has `come`, or of both for an update. With neither, the
whole table must be compared. No trigger names a column, so none is in the way of an ALTER TABLE.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...model.layout import Table
from ..catalog.catalog import Catalog
from ..catalog.naming import CAPTURE_TRIGGERS, note_function
from ..guards.definitions import BY_INDEX, SEARCH_PATH, Function, Trigger
from ..server.sql import Sql, joined, sql
from . import identities

DUE = "versioning_due"

# No note outlives its transaction. Row-level security shuts out all but the owner, whatever is granted.
# So the planner takes this table for empty, and any index for as good as another. A lookup by identity or feature says
# `xact + 0` and `table_id + 0`, and repeats its index's condition. That leaves it no other index to read whole.
TABLES = """
    CREATE UNLOGGED TABLE {own}.versioning_notes (
        xact bigint NOT NULL DEFAULT txid_current(), table_id integer NOT NULL, step bigint NOT NULL,
        gone text, come text, feature bigint, depth integer
    );
    ALTER TABLE {own}.versioning_notes ENABLE ROW LEVEL SECURITY;
    CREATE INDEX versioning_notes_all ON {own}.versioning_notes (xact, table_id);
    CREATE INDEX versioning_notes_left ON {own}.versioning_notes ((xact + 0), hashtext(gone))
        WHERE gone IS NOT NULL AND gone IS DISTINCT FROM come;
    CREATE INDEX versioning_notes_entered ON {own}.versioning_notes ((xact + 0), hashtext(come))
        WHERE coalesce(gone <> come OR feature IS NOT NULL, false);
    CREATE INDEX versioning_notes_named ON {own}.versioning_notes ((xact + 0), feature) WHERE feature IS NOT NULL;
    CREATE TABLE {own}.versioning_sources (table_id integer PRIMARY KEY, relation bigint, numbers integer[]);
    DROP INDEX {own}.versioning_revisions_branch;
    ALTER TABLE {own}.revisions ADD CONSTRAINT versioning_revisions_taken UNIQUE (branch_id, rev)
"""

# A table that was renamed, or has lost a column of its identity, goes unnoted until `refresh`. The first note of a
# transaction brings one for table 0, whose deferred trigger records them all. A commit names its new features in
# `geostrata.features`, by table. Steps go by the clock, since drawing from a sequence would change `lastval()`.
_NOTE = """#variable_conflict use_variable
DECLARE step bigint; features bigint[];
BEGIN
    PERFORM FROM pg_class WHERE oid = TG_RELID AND pg_has_role(relowner, 'USAGE')
                            AND coalesce(pg_partition_root(oid), oid) = to_regclass({live});
    IF NOT FOUND THEN RETURN NULL; END IF;
    BEGIN
        IF TG_OP = 'DELETE' THEN PERFORM {identities} FROM old_rows r LIMIT 1;
        ELSIF TG_OP <> 'TRUNCATE' THEN PERFORM {identities} FROM new_rows r LIMIT 1; END IF;
    EXCEPTION WHEN undefined_column THEN RETURN NULL;
    END;
    IF NOT FOUND THEN RETURN NULL; END IF;
    step := set_config('geostrata.step', greatest(nullif(current_setting('geostrata.step', true), '')::bigint + 1,
                                                  (extract(epoch FROM clock_timestamp()) * 1e6)::bigint)::text, true);
    IF NOT EXISTS (SELECT FROM {own}.versioning_notes n WHERE n.xact = txid_current()) THEN
        SET CONSTRAINTS {own}.versioning_due DEFERRED;
        INSERT INTO {own}.versioning_notes (table_id, step, depth) VALUES (0, step, 0);
    END IF;
    IF pg_trigger_depth() = 1 THEN
        features := nullif(current_setting('geostrata.features', true), '')::jsonb ->> {id}::text;
    END IF;
    IF TG_OP = 'INSERT' THEN
        INSERT INTO {own}.versioning_notes (table_id, step, come, feature)
        SELECT {id}, step, {identity}, features[row_number() OVER ()] FROM new_rows r;
    ELSIF TG_OP = 'UPDATE' THEN
        {updated}
    ELSIF TG_OP = 'DELETE' THEN
        {deleted}
    ELSE
        {truncated}
    END IF;
    RETURN NULL;
END
"""
# PostgreSQL lists the old and the new rows of an update in the same order, which tells where a key has gone.
_UPDATED = """
        INSERT INTO {own}.versioning_notes (table_id, step, gone, come, feature)
        SELECT {id}, step, o.identity, n.identity, {feature}
        FROM (SELECT row_number() OVER (), {identity} FROM old_rows r) o (place, identity)
        FULL JOIN (SELECT row_number() OVER (), {identity} FROM new_rows r) n (place, identity) ON o.place = n.place;"""
_DELETED = """
        INSERT INTO {own}.versioning_notes (table_id, step, gone, feature)
        SELECT {id}, step, {identity}, {feature} FROM old_rows r;"""
_WHOLE = "INSERT INTO {own}.versioning_notes (table_id, step) VALUES ({id}, step);"


def function(catalog: Catalog, table: Table, heirs: Sequence[Table], *, inherited: bool) -> Function:
    """A statement on an `inherited` table also reaches its `heirs`, whose rows it lists as its own."""
    names = {column.name for column in table.columns}
    by_key = [t for t in (table, *heirs) if t.key and names.issuperset(column.name for column in t.key)]
    listed = by_key if inherited else [table]

    def notes(template: str) -> Sql:
        return joined((_note(catalog, t, template if t in listed else _WHOLE) for t in (table, *heirs)), "\n")

    body = sql(
        _NOTE,
        own=catalog.home,
        id=table.id,
        live=catalog.session.text(catalog.live_table(table)),
        identity=identities.of(table, "r"),
        identities=joined(identities.of(t, "r") for t in (table, *listed)),
        updated=notes(_UPDATED),
        deleted=notes(_DELETED),
        truncated=_note(catalog, table, _WHOLE),
    )
    settings = (SEARCH_PATH, *BY_INDEX, *identities.settings(table, *listed))
    return Function(note_function(table.id), catalog.session.text(body), as_owner=True, settings=settings)


def triggers(table: Table, relation: Any) -> list[Trigger]:
    """For a live table, or a partition of it."""
    rows = {"INSERT": (None, "new_rows"), "UPDATE": ("old_rows", "new_rows"), "DELETE": ("old_rows", None)}
    place, function_name = (relation.schema, relation.name), note_function(table.id)
    return [
        Trigger(*place, trigger, function_name, (event,), (), *rows.get(event, (None, None)), always=True)
        for event, trigger in CAPTURE_TRIGGERS.items()
    ]


def due_trigger(catalog: Catalog) -> Trigger:
    place, first = (catalog.schema, "versioning_notes", DUE), sql("NEW.table_id = 0")
    return Trigger(*place, DUE, ("INSERT",), each_row=True, when=first, always=True, deferred=True)


def _note(catalog: Catalog, table: Table, template: str) -> Sql:
    # Only its number tells a feature from another with the same values.
    feature = sql("NULL" if table.key else "features[1]")
    return sql(template, own=catalog.home, id=table.id, identity=identities.of(table, "r"), feature=feature)
