"""Holding a branch's head to the schema's rules and links, counting live rows only.

Each check asks its question at once, and reads the answer only as it is iterated, so that all share a round trip.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import psycopg2.errors

from ...model.layout import Layout, Link, Rule, RuleKind, Table
from ...model.text import listing, tr
from ...model.violations import Violation
from ..catalog.naming import key_text, linked, listed, own_rows, rule_holder
from ..server.sql import Sql, all_of, any_of, joined, name, sql, verbatim
from .staging import Head, Stage, Staging


def violations(staging: Staging) -> list[Violation]:
    """Every feature that the staged head would hold against a rule: fields first, then rows, then links."""
    layout, stages = staging.catalog.layout, list(staging.stages.values())
    refusals = staging.refusals()
    refused = {violation.table for violation in refusals}
    staging.catalog.session.prepare(*(statement for stage in stages for statement in _prepared(stage)))
    rules = [(stage, rule) for stage in stages for rule in stage.table.rules]
    found: list[Iterable[Violation]] = [refusals]
    for stage in stages:
        found.append(_missing_values(staging, stage))
        found.append(_rewritten(staging, stage) if stage.table.strict else ())
        found.append(_homeless(staging, stage) if stage.table.partitioned else ())
    found += [_failed_check(staging, s, rule) for s, rule in rules if rule.kind is RuleKind.CHECK and rule.definition]
    found += [_clashes(staging, stage.table, stage.fresh, rule) for stage, rule in rules if rule.terms]
    for link in layout.links:
        table, target = layout.ends(link)
        # A refused new target is missing from the stage, and its links are not to blame for that.
        if link.table in staging.stages and target.name not in refused:
            # A NOT VALID link tolerates the rows that broke it before, until their link is edited.
            tolerated = not link.validated and staging.link_unedited(table, table.these(link.columns))
            rows = sql("(SELECT * FROM {fresh} f WHERE NOT {t})", fresh=staging.stages[table.id].fresh, t=tolerated)
            found.append(_dangling(staging, rows, link))
        if link.target in staging.stages and (table.versioned or _binds(staging)):
            found.append(_abandoned(staging, link))
    return list(chain(*found))


def _binds(head: Head) -> bool:
    """A plain table's link holds against trunk. To a live table it is a real foreign key, which the server checks."""
    return head.branch.origin is None and not head.catalog.live


def outside_effects(staging: Staging) -> list[str]:
    """A warning for each plain table whose rows a live table's foreign key will delete or change for good."""
    catalog, found = staging.catalog, []
    for link in catalog.layout.links if staging.branch.origin is None else ():
        table, target = catalog.layout.ends(link)
        if table.versioned or target.id not in staging.stages or link.on_delete.refuses or _binds(staging):
            continue
        deleted = sql(
            """SELECT * FROM ({vanished}) o WHERE NOT EXISTS (
                   SELECT FROM {fresh} n WHERE n.versioning_feature = o.versioning_feature)""",
            vanished=staging.vanished(link),
            fresh=staging.stages[target.id].fresh,
        )
        query = "SELECT EXISTS (SELECT FROM ({deleted}) f, {plain} v WHERE {linked})"
        try:
            with catalog.session.savepoint():
                parts = {"plain": own_rows(table), "linked": linked(catalog.layout, link, "v", "f")}
                reached = catalog.session.value(sql(query, deleted=deleted, **parts))
        except psycopg2.errors.InsufficientPrivilege:
            reached = catalog.session.value(sql("SELECT EXISTS ({deleted})", deleted=deleted))
        if reached:
            found.append(
                tr(
                    "{plain} is not versioned, so what {action} does to its rows for the deleted features of {table} "
                    "cannot be reverted.",
                    plain=f"{table.schema}.{table.name}",
                    action=f"ON DELETE {link.on_delete.value}",
                    table=target.name,
                )
            )
    return found


def breaches(head: Head, table: Table) -> list[Violation]:
    """What a whole table, as it stands, holds against its unique rules and links. This only reads."""
    source, alive = head.parts(table)[-1]
    rows = sql("(SELECT * FROM {source} v WHERE {alive})", source=source, alive=alive)
    clashes = [_clashes(head, table, rows, rule) for rule in table.rules if rule.terms]
    links = [link for link in head.catalog.layout.links_from(table) if link.validated]
    return list(chain(*clashes, *(_dangling(head, rows, link) for link in links)))


def dangling_from_outside(head: Head, link: Link) -> list[str]:
    """The keys that a plain table links to and the head lacks. A role that may not read that table finds none."""
    layout, session = head.catalog.layout, head.catalog.session
    table, target = layout.ends(link)
    (source, alive), columns = head.parts(target)[-1], listed(table.these(link.columns), "f")
    readable = sql(
        """SELECT has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
           FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE (nspname, relname) = ({s}, {t})""",
        s=table.schema,
        t=table.name,
    )
    query = sql(
        """SELECT DISTINCT concat_ws(',', {columns}) FROM {table} f
           WHERE num_nulls({columns}) = 0 AND NOT EXISTS (SELECT FROM {source} v WHERE {alive} AND {linked})
           ORDER BY 1""",
        columns=columns,
        table=own_rows(table),
        source=source,
        alive=alive,
        linked=linked(layout, link, "f", "v"),
    )
    return session.values(query) if session.value(readable) else []


def _prepared(stage: Stage) -> Iterator[Sql]:
    keyed = {column for rule in stage.table.plain_rules for column in rule.columns}
    if keyed:
        yield sql("ANALYZE {fresh} ({columns})", fresh=stage.fresh, columns=listed(stage.table.these(keyed)))
    for rule in stage.table.rules:
        if rule.kind is RuleKind.EXCLUSION and rule.index:
            yield sql("CREATE INDEX ON {fresh} {how}", fresh=stage.fresh, how=verbatim(rule.index))


def _offenders(head: Head, table: Table, source: Sql, detail: Sql) -> Iterable[Any]:
    """Feature, key and `detail` of each row `f` in a FROM and WHERE clause."""
    query = sql(
        "SELECT f.versioning_feature, {key}, {d} FROM {source}",
        key=key_text(table, "f"),
        d=detail,
        source=source,
    )
    return head.catalog.session.ask(query)


def _missing_values(head: Head, stage: Stage) -> Iterable[Violation]:
    table = stage.table
    tests = {c.name: sql("num_nulls({value}) = 1", value=name("f", c.name)) for c in table.columns if c.required}
    if not tests:
        return []
    names = joined(sql("CASE WHEN {test} THEN {name} END", test=test, name=column) for column, test in tests.items())
    source = sql("{fresh} f WHERE {any}", fresh=stage.fresh, any=any_of(tests.values()))
    return (
        Violation(table.name, feature, key, tr("{column} needs a value.", column=columns))
        for feature, key, columns in _offenders(head, table, source, sql("array_to_string(ARRAY[{n}], ', ')", n=names))
    )


def _rewritten(head: Head, stage: Stage) -> Iterable[Violation]:
    source = sql("{ended} e JOIN {t} f USING (versioning_id)", ended=stage.ended, t=own_rows(stage.table))
    return (
        Violation(stage.table.name, feature, key, strict_table())
        for feature, key, _ in _offenders(head, stage.table, source, sql("NULL"))
    )


def strict_table() -> str:
    return tr("The table is strict: a committed feature is read-only. Discard this, and make a new edition.")


def _homeless(head: Head, stage: Stage) -> Iterable[Violation]:
    session, table = head.catalog.session, stage.table
    query = sql(
        "SELECT coalesce(pg_get_partition_constraintdef(relid), 'true') FROM pg_partition_tree({t}) WHERE isleaf",
        t=session.text(head.catalog.live_table(table)),
    )
    fits = any_of([sql("false"), *(sql("({b})", b=verbatim(bounds)) for bounds in session.values(query))])
    source = sql("{fresh} f WHERE ({fits}) IS NOT TRUE", fresh=stage.fresh, fits=fits)
    return (
        Violation(table.name, feature, key, tr("No partition of the table takes its values."))
        for feature, key, _ in _offenders(head, table, source, sql("NULL"))
    )


def _failed_check(head: Head, stage: Stage, rule: Rule) -> Iterable[Violation]:
    source = sql(
        "{fresh} f WHERE ({condition}) IS FALSE AND {here}",
        fresh=stage.fresh,
        condition=verbatim(rule.condition or "true"),
        here=_in_partition(head, stage.table, rule),
    )
    problem = tr("It breaks the rule {rule}: {condition}.", rule=rule.name, condition=rule.condition)
    return (
        Violation(stage.table.name, feature, key, problem, rule.name)
        for feature, key, _ in _offenders(head, stage.table, source, sql("NULL"))
    )


def _clashes(head: Head, table: Table, rows: Sql, rule: Rule) -> Iterable[Violation]:
    words = {"table": table.name, "rule": rule.name, "columns": listing([c.name for c in table.these(rule.columns)])}
    return (
        Violation(
            table.name,
            feature,
            key,
            tr("{table} {other} has the same {columns}.", other=others[-1], **words)
            if rule.plain
            else tr("It clashes with {table} {other} under the rule {rule}.", other=others[-1], **words),
            rule.name,
        )
        for feature, key, others in _by_feature(clashing(head, table, rows, rule))
    )


def _by_feature(offenders: Iterable[Any]) -> Iterator[tuple[int, str, list[str]]]:
    """Each feature once, with the last detail of each of its rows."""
    details: dict[tuple[int, str], list[str]] = {}
    for feature, key, *_, detail in offenders:
        details.setdefault((feature, key), []).append(detail)
    for (feature, key), found in details.items():
        yield feature, key, found


def clashing(head: Head, table: Table, rows: Sql, rule: Rule) -> Iterable[tuple[int, str, int, str]]:
    """Feature and key of each of `rows` that a unique or exclusion rule forbids, and of the one that is in its way."""
    terms = {f"versioning_term_{n}": term for n, term in enumerate(rule.terms)}
    values = joined(sql("{e} AS {n}", e=verbatim(term.expression), n=name(n)) for n, term in terms.items())
    covered = all_of([sql("({c})", c=verbatim(rule.condition or "true")), _in_partition(head, table, rule)])
    test = "(f.{n} {op} o.{n} OR f.{n} IS NULL AND o.{n} IS NULL)" if rule.nulls_equal else "f.{n} {op} o.{n}"
    clash = all_of(sql(test, n=name(n), op=verbatim(term.operator)) for n, term in terms.items())
    found = []
    for source, which in head.parts(table):
        pairs = sql(
            """(SELECT v.*, {values} FROM {rows} v WHERE {covered}) f
               JOIN (SELECT v.*, {values} FROM {source} v WHERE {covered} AND {which}) o
               ON {clash} AND f.versioning_feature <> o.versioning_feature""",
            values=values,
            rows=rows,
            covered=covered,
            source=source,
            which=which,
            clash=clash,
        )
        found.append(_offenders(head, table, pairs, sql("o.versioning_feature, {key}", key=key_text(table, "o"))))
    return chain(*found)


def _dangling(head: Head, rows: Sql, link: Link) -> Iterable[Violation]:
    """Those of `rows` that link to nothing."""
    layout = head.catalog.layout
    table, target = layout.ends(link)
    columns = table.these(link.columns)
    filled = (any_of if link.match_full else all_of)(sql("{c} IS NOT NULL", c=name("f", c.name)) for c in columns)
    absent = [
        sql(
            "NOT EXISTS (SELECT FROM {s} v WHERE {which} AND {linked})",
            s=source,
            which=which,
            linked=linked(layout, link, "f", "v"),
        )
        for source, which in head.parts(target)
    ]
    source = sql("{rows} f WHERE {conditions}", rows=rows, conditions=all_of([filled, *absent]))
    return (
        Violation(
            table.name,
            feature,
            key,
            tr(
                "It links to {target} {key}, which does not exist. Relink it, or add that.",
                target=target.name,
                key=to,
            ),
            link.name,
        )
        for feature, key, to in _offenders(head, table, source, sql("concat_ws(',', {c})", c=listed(columns, "f")))
    )


def _abandoned(head: Head, link: Link) -> Iterable[Violation]:
    """Keys that vanish while rows outside the stage still link to them."""
    table, target = head.catalog.layout.ends(link)
    session, (source, which) = head.catalog.session, head.parts(table)[-1]
    if not table.versioned:
        # The role may have no right to that table, and must not be shown only a part of it.
        if not session.value(sql("SELECT EXISTS ({vanished})", vanished=head.vanished(link))):
            return []
        session.prepare(sql("SET LOCAL row_security = off"))
    linking = sql(
        "({vanished}) f JOIN {source} v ON {which} AND {linked}",
        vanished=head.vanished(link),
        source=source,
        which=which,
        linked=linked(head.catalog.layout, link, "v", "f"),
    )
    label = key_text(table, "v") if table.versioned or table.key else sql("v.ctid::text")
    offenders = _offenders(head, target, linking, label)
    if not table.versioned:
        session.prepare(sql("SET LOCAL row_security = DEFAULT"))
    return still_linked(head.catalog.layout, link, offenders)


def still_linked(layout: Layout, link: Link, offenders: Iterable[Any]) -> Iterable[Violation]:
    """Each of `offenders` begins with a target's feature and key, and ends with the key of a row that links to it."""
    table, target = layout.ends(link)
    return (
        Violation(
            target.name,
            feature,
            key,
            tr(
                "{table} {keys} still links to it. Keep it, or relink that first.",
                table=table.name,
                keys=listing(keys),
            ),
            link.name,
        )
        for feature, key, keys in _by_feature(offenders)
    )


def _in_partition(head: Head, table: Table, rule: Rule) -> Sql:
    if not rule.partition:
        return sql("true")
    session = head.catalog.session
    query = sql(
        "SELECT pg_get_partition_constraintdef({p}::regclass)",
        p=session.text(rule_holder(table, rule)),
    )
    return sql("({bounds})", bounds=verbatim(session.value(query) or "true"))
