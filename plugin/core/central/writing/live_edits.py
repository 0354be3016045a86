"""Sending edits to live tables: for good on trunk, and as a rehearsal for any other branch."""

from __future__ import annotations

import json
import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, TypeVar

import psycopg2
import psycopg2.errors

from ...model.changes import Changeset, Edit
from ...model.errors import NotPermittedError, RulesError
from ...model.history import Branch, Revision
from ...model.layout import Table
from ...model.text import tr
from ...model.violations import Violation
from ..capture import applying, catching_up, identities, services
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import CAPTURE_TRIGGERS, Membership, key_text, listed, own_rows
from ..catalog.versions import all_versions
from ..server.session import LOCK_WAIT_SECONDS
from ..server.sql import Sql, bigints, joined, name, sql
from .drawn_keys import Undrawn
from .rule_checks import strict_table
from .staging import Stage, Staging, stale_edit, storable

T = TypeVar("T")

_EDITS = sql("ARRAY(SELECT edit FROM pg_temp.versioning_edits ORDER BY place)")
# A feature that the branch lacks comes back with all the values of the version that it starts from.
_ADDRESSED = """
    INSERT INTO pg_temp.versioning_edits
    SELECT s.place, jsonb_build_object(
               't', {id}, 'f', s.feature, 'at', CASE WHEN h.versioning_id IS NOT NULL THEN {identity} END,
               'v', CASE WHEN h.versioning_id IS NULL AND s.template IS NOT NULL
                         THEN (SELECT jsonb_object({ids}, ARRAY[{texts}]) FROM {versions} o
                               WHERE o.versioning_id = s.template) || s.fields ELSE s.fields END),
           s.template <> h.versioning_id
    FROM pg_temp.versioning_sent s LEFT JOIN {history} h ON h.versioning_feature = s.feature AND {alive}
    WHERE s.table_id = {id} AND CASE WHEN h.versioning_id IS NULL THEN s.fields IS NOT NULL
                                     ELSE s.fields IS DISTINCT FROM '{{}}' END"""
# Triggers, rules, and defaults or checks that call a function of the user's.
_ANY_LOGIC = """
    SELECT EXISTS (SELECT FROM ({captured}) c (live) WHERE {own}.versioning_has_logic(live) OR EXISTS (
        SELECT FROM pg_depend d WHERE refclassid = 'pg_proc'::regclass
           AND (classid, objid) IN (SELECT tableoid, oid FROM pg_attrdef WHERE adrelid = live
                                    UNION ALL SELECT tableoid, oid FROM pg_constraint WHERE conrelid = live)
           AND NOT EXISTS (SELECT FROM pg_depend e
                           WHERE (e.classid, e.objid, e.deptype) = (d.refclassid, d.refobjid, 'e'))))"""
# The edits from the versions `o` to the versions `n`.
_BETWEEN = """
    SELECT edit FROM (SELECT {edit} FROM ({old}) o FULL JOIN ({new}) n ON n.versioning_feature = o.versioning_feature
                      OFFSET 0) edits (edit) WHERE edit -> 'v' <> '{{}}'"""
_REACHED = """
    SELECT * FROM {history} WHERE {alive} AND versioning_feature IN (
        SELECT versioning_feature FROM {ended} UNION SELECT versioning_feature FROM {fresh} UNION ({touched}))"""
_DIFFER = """
    SELECT ARRAY(SELECT {identity} FROM ({a}) v ORDER BY 1) <> ARRAY(SELECT {identity} FROM ({b}) v ORDER BY 1)"""
_MEANT = """
    SELECT versioning_feature, {columns} FROM {fresh} UNION ALL SELECT versioning_feature, {columns} FROM {history}
    WHERE {before} AND versioning_feature IN (({touched}) EXCEPT SELECT versioning_feature FROM {ended})"""


def has_logic(catalog: Catalog) -> bool:
    """Whether editing the live tables can do more than their layout tells."""
    home = catalog.session.text(catalog.home)
    captured = sql(services.CAPTURED, trigger=CAPTURE_TRIGGERS["INSERT"], home=home)
    return bool(catalog.session.value(sql(_ANY_LOGIC, captured=captured, own=catalog.home)))


def with_triggers(catalog: Catalog, tables: Iterable[int]) -> list[int]:
    """Those of these tables that have triggers or rules."""
    query = """SELECT t FROM unnest({tables}::integer[]) t
               WHERE {own}.versioning_has_logic(({own}.versioning_table(t) ->> 'live')::regclass)"""
    return catalog.session.values(sql(query, tables=list(tables), own=catalog.home))


def apply(catalog: Catalog, edits: Mapping[int, Iterable[Edit]]) -> None:
    """Run a commit's edits as ordinary SQL. Raises `RulesError`, and then has changed nothing."""
    _send(catalog, catalog.trunk, edits)
    sent = "SELECT feature FROM pg_temp.versioning_sent WHERE table_id = {id}"
    catching_up.require_recorded_rows(catalog, {table: sql(sent, id=table) for table in edits})
    call = "SELECT {own}.versioning_apply({edits}, {at_once})"
    _patiently(catalog, lambda at_once: catalog.session.run(sql(call, own=catalog.home, edits=_EDITS, at_once=at_once)))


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


def rehearse(catalog: Catalog, branch: Branch, edits: Mapping[int, Iterable[Edit]]) -> Changeset:
    """All that the edits would change if the live tables held this branch. Raises `RulesError`."""
    _send(catalog, branch, edits)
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
    for edit in _patiently(catalog, call):
        changed[edit["t"]].append(edit)
    by_id = catalog.layout.by_id
    return Changeset({t: partial(iter, _as_edits(catalog, branch, by_id[t], these)) for t, these in changed.items()})


def fill(staging: Staging, rev: int) -> Revision:
    """Give the open revision what was applied, or else put exactly what is staged into the live tables."""
    catalog, session = staging.catalog, staging.catalog.session
    old = "SELECT v.* FROM {ended} JOIN {history} v USING (versioning_id)"
    edits = [
        _between(stage, sql(old, ended=stage.ended, history=own_rows(stage.table)), sql("TABLE {t}", t=stage.fresh))
        for stage in staging.stages.values()
    ]

    def put(repairs: list[Any]) -> list[Any]:
        call = sql(
            """SELECT {own}.versioning_commit({edits}, ARRAY(SELECT jsonb_array_elements({repairs})),
                                              current_setting('search_path'))""",
            own=catalog.home,
            edits=sql("ARRAY({e})", e=joined(edits, " UNION ALL ")) if edits else "{}",
            repairs=json.dumps(repairs),
        )
        _patiently(catalog, lambda _: session.run(call))
        return _astray(staging, catalog.revision(rev)) if edits else []

    stages = dict(staging.stages)
    ended = {table: sql("SELECT versioning_feature FROM {e}", e=stage.ended) for table, stage in stages.items()}
    catching_up.require_recorded_rows(catalog, ended)
    session.run(sql("SAVEPOINT unrepaired" if edits else ""))
    if astray := put([]):
        session.run(sql("ROLLBACK TO unrepaired"))
        staging.stages = stages
        # Without its number, a row that comes back is the feature that had its key.
        if astray := put([edit if edit["at"] else {**edit, "f": None} for edit in astray]):
            problem = tr("A link of the live tables would change it otherwise. Make that change in a working copy")
            raise RulesError([_violation(catalog, edit["t"], edit["f"], problem) for edit in astray])
    return catalog.revision(rev)


def _between(stage: Stage, old: Sql, new: Sql) -> Sql:
    return sql(_BETWEEN, edit=applying.edit_between(stage.table), old=old, new=new)


def _astray(staging: Staging, revision: Revision) -> list[Any]:
    """The edits that trunk still lacks to be the staged head. A foreign key's own action may have gone further."""
    catalog, trunk, found = staging.catalog, Membership(staging.branch), []
    way = [timeline.Stretch(staging.branch, revision.rev - 1, revision.rev)]
    for table in (t for t in catalog.layout.versioned if t.name in revision.tables or t.id in staging.stages):
        stage, touched = staging.stage(table), timeline.features_touched(catalog, table, way)
        parts = {"ended": stage.ended, "fresh": stage.fresh, "touched": touched, "history": own_rows(table)}
        meant = sql(_MEANT, columns=listed(stage.written), before=trunk.at(revision.rev - 1), **parts)
        reached = sql(_REACHED, alive=trunk.alive, **parts)
        # Without a key, it does not matter which of two equal rows is which feature.
        if table.key or catalog.session.value(sql(_DIFFER, identity=identities.of(table, "v"), a=reached, b=meant)):
            found += catalog.session.values(_between(stage, reached, meant))
    return found


def _send(catalog: Catalog, branch: Branch, edits: Mapping[int, Iterable[Edit]]) -> None:
    """Leave the edits in a temporary table, in the form that the server's functions take."""
    session, tables = catalog.session, [catalog.layout.by_id[table] for table in edits]
    if not session.value(sql("SELECT {own}.versioning_may_write(current_user, {b})", own=catalog.home, b=branch.id)):
        raise NotPermittedError(tr("Your database role has no write permission on branch {name}.", name=branch.name))
    session.run(
        sql(
            """CREATE TEMP TABLE versioning_sent (table_id integer, feature bigint, template bigint, fields jsonb,
                                                  place bigint GENERATED ALWAYS AS IDENTITY) ON COMMIT DROP;
               CREATE TEMP TABLE versioning_edits (place bigint, edit jsonb, stale boolean) ON COMMIT DROP"""
        )
    )
    refused: list[Violation] = []
    for done, table in enumerate(tables):
        session.progress.report(tr("Sending {table}", table=table.name), done / len(tables))
        rows = (
            [str(table.id), str(feature), None if template is None else str(template), _as_json(values)]
            for feature, template, values in storable(session, table, edits[table.id], refused)
        )
        session.copy(sql("pg_temp.versioning_sent (table_id, feature, template, fields)"), rows)
    session.run(sql("ANALYZE pg_temp.versioning_sent"), *(_addressed(catalog, branch, table) for table in tables))
    barred = sql(
        """SELECT edit -> 't', edit -> 'f', stale FROM pg_temp.versioning_edits
           WHERE stale OR edit ->> 'at' IS NOT NULL AND (edit ->> 't')::bigint = ANY ({strict})""",
        strict=bigints(table.id for table in tables if table.strict),
    )
    for table_id, feature, stale in session.rows(barred):
        refused.append(_violation(catalog, table_id, feature, stale_edit() if stale else strict_table()))
    if refused:
        raise RulesError(refused)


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


def _patiently(catalog: Catalog, call: Callable[[bool], T]) -> T:
    """Make a call that applies edits. It backs off from rows that others hold, and names what is refused."""
    session, deadline = catalog.session, time.monotonic() + LOCK_WAIT_SECONDS
    unnamed: list[Violation] = []
    while True:
        try:
            with session.savepoint(), session.in_usual_time_zone(), session.waiting_for_locks(services.ROW_WAIT):
                result = call(bool(unnamed))
        except (psycopg2.errors.LockNotAvailable, psycopg2.errors.DeadlockDetected):
            if time.monotonic() > deadline:
                raise
            session.progress.report(tr("Waiting for other writers"))
            time.sleep(random.uniform(0.01, 0.2))  # noqa: S311  # nosec B311
            continue
        except psycopg2.Error as error:
            if error.pgcode != applying.REFUSED:
                raise
            refusals = json.loads(error.diag.message_detail or "[]")
            found = [_violation(catalog, *refusal) for refusal in refusals]
            # A deferred rule does not tell which edit broke it. Checked at once, it does.
            if refusals[0][0] is not None or unnamed:
                raise RulesError(found) from None
            unnamed = found
            continue
        if unnamed:
            raise RulesError(unnamed)
        return result


def _violation(
    catalog: Catalog, table_id: int | None, feature: int | None, reason: str, rule: str | None = None
) -> Violation:
    reasons = {
        applying.GONE: tr("It is no longer in the table. Another of these edits has taken it along"),
        applying.DISCARDED: tr("A trigger of the table discards this edit"),
    }
    problem = " ".join(reasons.get(reason, reason).rstrip(".").split()) + "."
    if table_id is None or feature is None:
        return Violation(catalog.name, 0, "", problem, rule)
    table = catalog.layout.by_id[table_id]
    latest = "SELECT {key} FROM {versions} v WHERE versioning_feature = {feature} ORDER BY versioning_id DESC LIMIT 1"
    key = catalog.session.value(sql(latest, key=key_text(table, "v"), versions=own_rows(table), feature=feature))
    return Violation(table.name, feature, key or f"#{feature}", problem, rule)
