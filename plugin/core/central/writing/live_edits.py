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
from ...model.errors import RulesError
from ...model.history import Branch, Revision
from ...model.layout import Table
from ...model.text import tr
from ...model.violations import Violation
from ..capture import applying, identities, services
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..catalog.naming import CAPTURE_TRIGGERS, Membership, key_text, own_rows
from ..catalog.versions import all_versions
from ..server.session import LOCK_WAIT_SECONDS
from ..server.sql import Sql, bigints, joined, name, sql
from .staging import Staging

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
           AND NOT EXISTS (SELECT FROM pg_depend e WHERE (e.classid, e.objid, e.deptype) = (d.refclassid, d.refobjid, 'e'))))"""
_INEXACT = """
    SELECT {key} FROM (SELECT versioning_feature FROM {ended} UNION SELECT versioning_feature FROM {fresh}
                       UNION ({touched})) e
    LEFT JOIN {fresh} f USING (versioning_feature)
    LEFT JOIN (SELECT * FROM {history} WHERE {alive}) h USING (versioning_feature)
    WHERE e.versioning_feature IS NOT NULL AND CASE
        WHEN f.versioning_feature IS NOT NULL THEN h.versioning_id IS NULL OR ROW({staged})::text <> ROW({stored})::text
        ELSE h.versioning_id IS NOT NULL OR e.versioning_feature NOT IN (SELECT versioning_feature FROM {ended}) END"""


def has_logic(catalog: Catalog) -> bool:
    """Whether editing the live tables can do more than their layout tells."""
    home = catalog.session.text(catalog.home)
    captured = sql(services.CAPTURED, trigger=CAPTURE_TRIGGERS["INSERT"], home=home)
    return bool(catalog.session.value(sql(_ANY_LOGIC, captured=captured, own=catalog.home)))


def apply(catalog: Catalog, edits: Mapping[int, Iterable[Edit]]) -> None:
    """Run a commit's edits as ordinary SQL. Raises `RulesError`, and then has changed nothing."""
    _send(catalog, catalog.trunk, edits)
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
    catalog = staging.catalog
    selects = [
        sql(
            """SELECT edit FROM (SELECT {edit} FROM (SELECT v.* FROM {ended} JOIN {history} v USING (versioning_id)) o
                                 FULL JOIN {fresh} n ON n.versioning_feature = o.versioning_feature OFFSET 0) e (edit)
               WHERE edit -> 'v' <> '{{}}'""",
            edit=applying.edit_between(stage.table),
            ended=stage.ended,
            fresh=stage.fresh,
            history=own_rows(stage.table),
        )
        for stage in staging.stages.values()
    ]
    edits = sql("ARRAY({selects})", selects=joined(selects, " UNION ALL ")) if selects else sql("'{{}}'")
    call = sql("SELECT {own}.versioning_commit({edits}, current_setting('search_path'))", own=catalog.home, edits=edits)
    _patiently(catalog, lambda _: catalog.session.run(call))
    revision = catalog.revision(rev)
    if selects:
        _require_exact(staging, revision)
    return revision


def _require_exact(staging: Staging, revision: Revision) -> None:
    """A foreign key's own action can reach a row that the staged head has otherwise."""
    catalog, way = staging.catalog, [timeline.Stretch(staging.branch, revision.rev - 1, revision.rev)]
    problem = tr("A link of the live tables would change it otherwise. Make that change in a working copy first.")
    for table in (t for t in catalog.layout.versioned if t.name in revision.tables or t.id in staging.stages):
        stage, columns = staging.stage(table), identities.written(table)
        query = sql(
            _INEXACT,
            key=joined([sql("e.versioning_feature"), key_text(table, "h")]),
            ended=stage.ended,
            fresh=stage.fresh,
            touched=timeline.features_touched(catalog, table, way),
            history=own_rows(table),
            alive=Membership(staging.branch).alive,
            staged=joined(name("f", column.name) for column in columns),
            stored=joined(name("h", column.name) for column in columns),
        )
        if found := catalog.session.rows(query):
            raise RulesError([Violation(table.name, feature, key or f"#{feature}", problem) for feature, key in found])


def _send(catalog: Catalog, branch: Branch, edits: Mapping[int, Iterable[Edit]]) -> None:
    """Leave the edits in a temporary table, in the form that the server's functions take."""
    session, tables = catalog.session, [catalog.layout.by_id[table] for table in edits]
    session.run(
        sql(
            """CREATE TEMP TABLE versioning_sent (table_id integer, feature bigint, template bigint, fields jsonb,
                                                  place bigint GENERATED ALWAYS AS IDENTITY) ON COMMIT DROP;
               CREATE TEMP TABLE versioning_edits (place bigint, edit jsonb, stale boolean) ON COMMIT DROP"""
        )
    )
    rows = (
        [str(table), str(feature), None if template is None else str(template), _as_json(values)]
        for table, these in edits.items()
        for feature, template, values in these
    )
    session.copy(sql("pg_temp.versioning_sent (table_id, feature, template, fields)"), rows)
    session.run(sql("ANALYZE pg_temp.versioning_sent"), *(_addressed(catalog, branch, table) for table in tables))
    stale = session.rows(sql("SELECT edit -> 't', edit -> 'f' FROM pg_temp.versioning_edits WHERE stale"))
    if stale:
        reason = tr("The branch has another version of it. Discard this edit and check out again")
        raise RulesError([_violation(catalog, table, feature, reason) for table, feature in stale])


def _as_json(values: Mapping[int, str | None] | None) -> str | None:
    return None if values is None else json.dumps(values, ensure_ascii=False)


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


def _violation(catalog: Catalog, table_id: int | None, feature: int | None, reason: str) -> Violation:
    reasons = {
        applying.GONE: tr("It is no longer in the table. Another of these edits may have taken it along"),
        applying.DISCARDED: tr("A trigger of the table discards this edit"),
    }
    problem = " ".join(reasons.get(reason, reason).rstrip(".").split()) + "."
    if table_id is None or feature is None:
        return Violation(catalog.name, 0, "", problem)
    return Violation(catalog.layout.by_id[table_id].name, feature, f"#{feature}", problem)
