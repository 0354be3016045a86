"""Sending edits to live tables: for good on trunk, and as a rehearsal for any other branch."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import partial
from typing import Any

from ...model.changes import Changeset, Edit
from ...model.errors import NotPermittedError, RulesError
from ...model.history import Branch
from ...model.layout import Table
from ...model.text import tr
from ...model.violations import Violation
from ..capture import catching_up, identities, services
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import CAPTURE_TRIGGERS, Membership, own_rows
from ..catalog.versions import all_versions
from ..server.sql import Sql, bigints, joined, name, sql
from . import live_cascades
from .drawn_keys import Undrawn
from .live_calls import patiently, violation
from .live_turns import Turn, Turns
from .rule_checks import strict_table
from .staging import stale_edit, storable

_EDITS = sql("ARRAY(SELECT edit FROM pg_temp.versioning_edits ORDER BY place)")
# A feature that the branch lacks comes back with all the values of the version that it starts from.
_ADDRESSED = """
    INSERT INTO pg_temp.versioning_edits
    SELECT s.place, jsonb_build_object(
               't', {id}, 'f', s.feature, 'o', s.moment,
               'at', CASE WHEN h.versioning_id IS NOT NULL THEN {identity} END,
               'v', CASE WHEN h.versioning_id IS NULL AND s.template IS NOT NULL
                         THEN (SELECT jsonb_object({ids}, ARRAY[{texts}]) FROM {versions} o
                               WHERE o.versioning_id = s.template) || s.fields ELSE s.fields END) || s.turn,
           s.template <> h.versioning_id
    FROM pg_temp.versioning_sent s LEFT JOIN {history} h ON h.versioning_feature = s.feature AND {alive}
    WHERE s.table_id = {id} AND CASE WHEN h.versioning_id IS NULL THEN s.fields IS NOT NULL
                                     ELSE s.fields IS DISTINCT FROM '{{}}' END"""
_BARRED = """
    SELECT edit -> 't', edit -> 'f', stale FROM pg_temp.versioning_edits
    WHERE stale OR edit ->> 'at' IS NOT NULL AND (edit ->> 't')::bigint = ANY ({strict})"""
# The live tables that this transaction may have written. One that has another name or schema now comes as NULL.
_WRITTEN = """
    SELECT DISTINCT CASE WHEN known THEN relname END
    FROM pg_locks JOIN pg_class c ON c.oid = coalesce(pg_partition_root(relation), relation)
    JOIN pg_namespace n ON n.oid = relnamespace,
    LATERAL (SELECT nspname = {schema} AND relname = ANY ({tables})) k (known)
    WHERE pid = pg_backend_pid() AND mode NOT IN ('AccessShareLock', 'RowShareLock')
      AND (known OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgname = {trigger}))"""
# Triggers, rules, and defaults or checks that call a function of the user's.
_ANY_LOGIC = """
    SELECT EXISTS (SELECT FROM ({captured}) c (live) WHERE {own}.versioning_has_logic(live) OR EXISTS (
        SELECT FROM pg_depend d WHERE refclassid = 'pg_proc'::regclass
           AND (classid, objid) IN (SELECT tableoid, oid FROM pg_attrdef WHERE adrelid = live
                                    UNION ALL SELECT tableoid, oid FROM pg_constraint WHERE conrelid = live)
           AND NOT EXISTS (SELECT FROM pg_depend e
                           WHERE (e.classid, e.objid, e.deptype) = (d.refclassid, d.refobjid, 'e'))))"""


def has_logic(catalog: Catalog) -> bool:
    """Whether editing the live tables can do more than their layout tells."""
    home = catalog.session.text(catalog.home)
    captured = sql(services.CAPTURED, trigger=CAPTURE_TRIGGERS["INSERT"], home=home)
    return bool(catalog.session.value(sql(_ANY_LOGIC, captured=captured, own=catalog.home)))


def with_triggers(catalog: Catalog, tables: Collection[int]) -> list[int]:
    """Those of these tables that have triggers or rules."""
    query = """SELECT t FROM unnest({tables}::integer[]) t
               WHERE {own}.versioning_has_logic(({own}.versioning_table(t) ->> 'live')::regclass)"""
    return catalog.session.values(sql(query, tables=list(tables), own=catalog.home)) if tables else []


def apply(catalog: Catalog, changeset: Changeset) -> Collection[Table]:
    """Run a commit's edits as ordinary SQL. Raises `RulesError`, and then has changed nothing.

    Returns the tables that this may have written, with its triggers and cascades.
    """
    session, by_name = catalog.session, {table.name: table for table in catalog.layout.versioned}
    _send(catalog, catalog.trunk, changeset)

    def call(at_once: bool) -> set[str | None]:
        query = "SELECT {own}.versioning_apply({edits}, {at_once}, false)"
        session.prepare(sql(query, own=catalog.home, edits=_EDITS, at_once=at_once))
        written = sql(_WRITTEN, schema=catalog.name, tables=list(by_name), trigger=CAPTURE_TRIGGERS["INSERT"])
        return {table for (table,) in session.ask(written)}

    written = patiently(catalog, call, beside_others=True)
    return [table for table in by_name.values() if written & {table.name, None}]


def overtaken(catalog: Catalog, rev: int) -> bool:
    """Whether a revision of trunk after `rev` has touched a feature whose edit was applied."""
    query = sql(
        """SELECT EXISTS (SELECT FROM {touched} t, unnest(t.features) touched (feature)
                          JOIN pg_temp.versioning_sent s USING (feature)
                          WHERE t.table_id = ANY ({tables}) AND t.branch_id = {trunk} AND t.rev > {rev}
                            AND s.table_id = t.table_id)""",
        touched=catalog.own("versioning_touched"),
        tables=[table.id for table in catalog.layout.versioned],
        trunk=catalog.trunk.id,
        rev=rev,
    )
    return bool(catalog.session.value(query))


def rehearse(catalog: Catalog, branch: Branch, changeset: Changeset) -> Changeset:
    """All that the edits would change if the live tables held this branch. Raises `RulesError`."""
    _send(catalog, branch, changeset)
    heads = (catalog.revision(one.head) for one in (catalog.trunk, branch))
    since = min((stretch.after for stretch in timeline.between(catalog, *heads)), default=catalog.trunk.head)

    def call(at_once: bool) -> list[Any]:
        query = (
            "SELECT {own}.versioning_rehearse({branch}, {since}, {edits}, {at_once}, current_setting('search_path'))"
        )
        return catalog.session.values(
            sql(query, own=catalog.home, branch=branch.id, since=since, edits=_EDITS, at_once=at_once)
        )

    changed = defaultdict(list)
    for edit in patiently(catalog, call):
        changed[edit["t"]].append(edit)
    by_id = catalog.layout.by_id
    return Changeset({t: partial(iter, _as_edits(catalog, branch, by_id[t], these)) for t, these in changed.items()})


def _send(catalog: Catalog, branch: Branch, changeset: Changeset) -> None:
    """Leave the edits in a temporary table, in the form that the server's functions take."""
    session, turns = catalog.session, Turns(catalog.layout, changeset.relinks)
    edits: Mapping[int, Callable[[], Iterable[Edit]]] = {
        **dict.fromkeys(sorted(turns.tables), partial(iter, ())),
        **changeset.edits,
    }
    tables = [catalog.layout.by_id[table] for table in edits]
    session.prepare(
        sql(
            """CREATE TEMP TABLE versioning_sent (table_id integer, feature bigint, template bigint, fields jsonb,
                                                  moment text, turn jsonb, place bigint GENERATED ALWAYS AS IDENTITY)
               ON COMMIT DROP;
               CREATE TEMP TABLE versioning_edits (place bigint, edit jsonb, stale boolean) ON COMMIT DROP"""
        )
    )
    refused: list[Violation] = []
    for done, table in enumerate(tables):
        session.progress.report(tr("Sending {table}", table=table.name), done / len(tables))
        rows = (_row(table, *one) for one in turns.of(table, storable(session, table, edits[table.id](), refused)))
        session.copy(sql("pg_temp.versioning_sent (table_id, feature, template, fields, moment, turn)"), rows)
    session.prepare(sql("ANALYZE pg_temp.versioning_sent"), *(_addressed(catalog, branch, table) for table in tables))
    sent = "SELECT feature FROM pg_temp.versioning_sent WHERE table_id = {id}"
    unrecorded = catching_up.unrecorded_rows(catalog, {t: sql(sent, id=t) for t in edits if branch.origin is None})
    barred = session.ask(sql(_BARRED, strict=bigints(table.id for table in tables if table.strict)))
    ((allowed,),) = session.ask(
        sql("SELECT {own}.versioning_may_write(current_user, {b})", own=catalog.home, b=branch.id)
    )
    if not allowed:
        raise NotPermittedError(tr("Your database role has no write permission on branch {name}.", name=branch.name))
    for table_id, feature, stale in barred:
        refused.append(violation(catalog, table_id, feature, stale_edit() if stale else strict_table()))
    if refused:
        raise RulesError(refused)
    catching_up.require_none(unrecorded)
    if any(changeset.reached.values()) and with_triggers(catalog, edits):
        live_cascades.leave_out(catalog, branch, changeset.reached)


def _row(table: Table, edit: Edit, turn: Turn) -> list[str | None]:
    template = None if edit.template is None else str(edit.template)
    return [str(table.id), str(edit.feature), template, _as_json(edit.values), edit.moment, json.dumps(turn)]


def _as_json(values: Mapping[int, str | None] | None) -> str | None:
    if values is None:
        return None
    marked = {column: {"draw": text.place} if isinstance(text, Undrawn) else text for column, text in values.items()}
    return json.dumps(marked, ensure_ascii=False)


def _addressed(catalog: Catalog, branch: Branch, table: Table) -> Sql:
    columns = identities.written(table)
    return sql(
        _ADDRESSED,
        id=table.id,
        identity=identities.of(table, "h"),
        ids=[str(column.id) for column in columns],
        texts=joined(identities.text_of(name("o", column.name)) for column in columns),
        versions=all_versions(catalog, table),
        history=own_rows(table),
        alive=Membership(branch, "h").alive,
    )


def _as_edits(catalog: Catalog, branch: Branch, table: Table, changed: list[Any]) -> list[Edit]:
    query = sql(
        "SELECT versioning_feature, versioning_id FROM {t} WHERE {alive} AND versioning_feature = ANY ({features})",
        t=own_rows(table),
        alive=Membership(branch).alive,
        features=bigints(edit["f"] for edit in changed),
    )
    versions = dict(catalog.session.rows(query))
    return [
        Edit(edit["f"], None, None)
        if edit["v"] is None
        else Edit(edit["f"], versions.get(edit["f"]), {int(column): text for column, text in edit["v"].items()})
        for edit in changed
    ]
