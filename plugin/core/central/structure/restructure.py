"""Making a repository match a survey of its tables, as a recorded revision."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...model import subtypes, table_settings
from ...model.errors import InvalidInputError, RulesError
from ...model.history import Branch, RevisionKind
from ...model.layout import Column, Fill, Layout, Table
from ...model.text import tr
from ..capture import installing
from ..catalog import revisions
from ..catalog.catalog import Catalog
from ..catalog.naming import COLUMN_TYPES, Membership, branch_columns, own_rows, qualified
from ..catalog.revisions import Draft
from ..catalog.versions import all_versions
from ..guards import history_guards, implied_rights, link_guards, permissions
from ..server.sql import Sql, joined, name, sql
from ..survey.findings import Survey
from ..writing import rule_checks
from ..writing.staging import Head
from . import archive, constraints, head_views, history_tables, history_types, shape_indexes, user_views


def enact(catalog: Catalog, survey: Survey, message: str, author: str | None) -> int:
    """Record the surveyed layout. All branches share their tables, so each gets a revision; returns trunk's."""
    session, recorded = catalog.session, catalog.layout if survey.before.tables else survey.before
    layout = table_settings.pruned(survey.layout if catalog.live else _with_reworded_rules(catalog, survey))
    if problems := list(subtypes.problems(layout)):
        raise InvalidInputError("\n".join(problems))
    altered = [old for old in survey.before.versioned if layout.by_id.get(old.id) != old]
    catalog.lock_tables(altered, catalog.branches)
    views = user_views.views_on(session, catalog.schema, [] if catalog.live else [table.name for table in survey.added])
    kind = RevisionKind.STRUCTURE if survey.before.tables else RevisionKind.HISTORIZE
    revs = {branch.id: revisions.record(catalog, branch, Draft(kind, message, author)) for branch in catalog.branches}
    rev = min(revs.values())

    if catalog.live:
        history_tables.follow(catalog, survey)
        history_tables.create(catalog, survey, survey.added)
    else:
        lift(catalog, survey)
    for done, table in enumerate(survey.added):
        session.progress.report(tr("Historizing {table}", table=table.name), done / len(survey.added))
        if not table.inherits:
            _add_history_columns(catalog, table, revs)
    added = {table.id for table in survey.added}
    tables = tuple(replace(table, since=rev) if table.id in added else table for table in layout.tables)
    headless = {table.id for table in survey.headless}
    tables = tuple(replace(table, reloaded=rev) if table.id in headless else table for table in tables)
    store(catalog, replace(layout, rev=rev, tables=tables))
    equip(catalog, survey)
    user_views.repoint(session, views, catalog.trunk.head_schema, catalog.schema)
    _count_first_rows(catalog, survey.added, revs)
    # A live table that was altered has its new foreign key already, whatever a branch holds.
    if survey.added or not catalog.live:
        require_targets(catalog, recorded)
    return rev


def require_targets(catalog: Catalog, before: Layout) -> None:
    """A new link to a table that has a history binds every branch, and PostgreSQL has not checked that."""
    layout, older = catalog.layout, {table.id for table in before.versioned}
    known = {(link.table, link.name) for link in before.links if link.table in older}
    linking = {link.table for link in layout.links if link.target in older and (link.table, link.name) not in known}
    tables = [table for table in layout.versioned if table.id in linking]
    for branch in catalog.branches:
        if found := [breach for table in tables for breach in rule_checks.breaches(Head(catalog, branch), table)]:
            raise InvalidInputError(f"{branch.name}: {RulesError(found)}")


def lift(catalog: Catalog, survey: Survey) -> None:
    """Take off the tables whatever would refuse a second version of a feature, or alter an old one."""
    catalog.session.run(
        *(constraints.lift_link(survey.layout, link) for link in survey.new_links),
        *(constraints.lift_rule(table, rule) for table, rule in survey.new_rules),
        *(
            sql(
                "ALTER TABLE {t} DISABLE TRIGGER {name}",
                t=name(relation.schema, relation.name),
                name=name(trigger.name),
            )
            for relation, trigger in survey.live_triggers
        ),
    )


def store(catalog: Catalog, layout: Layout) -> None:
    layouts = catalog.own("versioning_layouts")
    catalog.session.run(sql("INSERT INTO {t} VALUES ({rev}, {json})", t=layouts, rev=layout.rev, json=layout.to_json()))
    catalog.forget()


def equip(catalog: Catalog, survey: Survey) -> None:
    """Give the tables the indexes, guards, head views and privileges that the stored layout needs."""
    session, layout = catalog.session, catalog.layout
    session.progress.report(tr("Building indexes and views"))
    if catalog.live:
        for table in layout.versioned:
            history_tables.index(catalog, table)
    else:
        session.run(*(step for table, rule in survey.new_rules for step in constraints.index_rule(table, rule)))
    _index_and_guard(catalog, survey)
    shape_indexes.create(catalog)
    headless = {table.id for table in survey.headless}
    changed = [
        (old, new)
        for old in survey.before.versioned
        if (new := layout.by_id.get(old.id))
        and (old.id in headless or _shown(old) != _shown(new) or (catalog.live and history_types.retyped(old, new)))
    ]
    for branch in catalog.branches:
        head_views.create(catalog, branch, survey.added)
        head_views.follow(catalog, branch, changed)
    archive.follow(catalog, survey.before)
    for table, column in (
        (new, column) for old, new in changed for column in new.columns if column.id not in old.by_id
    ):
        drawn, old = column.fill in (Fill.RANDOM_UUID, Fill.DRAWN_KEY, Fill.SERVER), survey.before.by_id[table.id]
        renewed = column.fill is not Fill.COMPUTED and column.name in (was.name for was in old.columns)
        if catalog.live and (drawn or renewed):
            history_tables.take_values(catalog, old, table, column)
        elif drawn:
            _give_one_value_to_each_feature(catalog, table, column)
    install_triggers(catalog, survey)
    permissions.extend(catalog, survey.added)
    implied_rights.settle(catalog, catalog.branches)


def install_triggers(catalog: Catalog, survey: Survey) -> None:
    """Those on tables that hold no history: the capture on live ones, or else the guards of links on plain ones."""
    if catalog.live:
        installing.install(catalog, survey)
    else:
        link_guards.install(catalog, survey.relations)


def guarded_relations(catalog: Catalog, survey: Survey, table: Table) -> list[tuple[str, str]]:
    """The schemas and names of the relations that hold a table's versions."""
    holders = [table] if catalog.live else [survey.relations[table.id], *survey.partitions[table.id]]
    return [(holder.schema, holder.name) for holder in holders]


def _index_and_guard(catalog: Catalog, survey: Survey) -> None:
    session, layout = catalog.session, catalog.layout
    added = {table.id for table in (*survey.added, *survey.unequipped)}
    for table in (table for table in layout.versioned if table.id in added):
        _index_history(catalog, table)
    # A new live table can seem guarded, by the triggers that it had as a partition.
    unguarded = {table.id for table, _ in survey.unguarded} | {table.id for table in survey.added}
    new_links = {(link.table, link.name) for link in survey.new_links}
    for link in layout.links:
        if layout.by_id[link.table].versioned and ((link.table, link.name) in new_links or link.table in added):
            constraints.index_link(session, layout.by_id[link.table], link)
    # A partition has no primary key any more, and without one a published table refuses updates.
    keyless = [
        part for _, part in survey.unguarded if part.is_partition and part.kind == "r" and part.keyed_for_replicas
    ]
    if keyless and not catalog.live and session.value(sql("SELECT EXISTS (SELECT FROM pg_publication)")):
        session.run(*(sql("ALTER TABLE {t} REPLICA IDENTITY FULL", t=name(part.schema, part.name)) for part in keyless))
    for table in layout.versioned:
        if table.id in unguarded or table.strict != survey.before.by_id[table.id].strict:
            for place in guarded_relations(catalog, survey, table):
                history_guards.guard_table(catalog, *place, table)


def branch_column_additions(prefix: str, first_rev: int | None) -> list[Sql]:
    """ADD COLUMN clauses. A constant default fills existing rows without rewriting them."""
    defaults = (first_rev, None, None, None)
    return [
        sql("ADD {column} {type} DEFAULT {default}", column=name(column), type=sql(kind), default=default)
        for column, kind, default in zip(branch_columns(prefix), COLUMN_TYPES, defaults)
    ]


def _add_history_columns(catalog: Catalog, table: Table, revs: Mapping[int, int]) -> None:
    sequence = catalog.id_sequence
    branches = [branch for branch in catalog.all_branches.values() if branch.prefix]
    additions = [
        sql("ADD versioning_id bigint NOT NULL DEFAULT nextval({sequence})", sequence=sequence),
        sql("ADD versioning_feature bigint NOT NULL DEFAULT currval({sequence})", sequence=sequence),
        *(clause for branch in branches for clause in branch_column_additions(branch.prefix, revs.get(branch.id))),
    ]
    filled = [name("versioning_feature"), *(Membership(branch).begin for branch in branches)]
    catalog.session.run(
        sql("ALTER TABLE {table} {additions}", table=qualified(table), additions=joined(additions)),
        *(sql("ALTER TABLE {table} ALTER {column} DROP DEFAULT", table=qualified(table), column=c) for c in filled),
    )


def _index_history(catalog: Catalog, table: Table) -> None:
    # A partitioned table's primary key would have to include the partition key.
    identity = (
        "CREATE INDEX {index} ON {table} (versioning_id)"
        if table.partitioned and not catalog.live
        else "ALTER TABLE {table} ADD CONSTRAINT {index} PRIMARY KEY (versioning_id)"
    )
    features = "CREATE INDEX {index} ON {table} (versioning_feature)"
    catalog.session.run(
        sql(identity, index=name(f"versioning_{table.id}_id"), table=qualified(table)),
        sql(features, index=name(f"versioning_{table.id}_feature"), table=qualified(table)),
        analyzed(table, catalog.branches),
    )


def analyzed(table: Table, branches: Sequence[Branch]) -> Sql:
    """Without statistics on the new columns, the planner takes a head for a sliver of its table."""
    columns = [column for branch in branches for column in (Membership(branch).begin, Membership(branch).end)]
    return sql("ANALYZE {table} (versioning_id, versioning_feature, {c})", table=qualified(table), c=joined(columns))


def _give_one_value_to_each_feature(catalog: Catalog, table: Table, column: Column) -> None:
    """A new column's default was drawn anew for every version, which a merge or revert would take for edits."""
    parts = {"table": qualified(table), "column": name(column.name), "versions": all_versions(catalog, table)}
    always = sql(
        "SELECT attidentity = 'a' FROM pg_attribute WHERE attrelid = {table}::regclass AND attname = {column}",
        table=catalog.session.text(qualified(table)),
        column=column.name,
    )
    generated = "ALTER TABLE {table} ALTER {column} SET GENERATED {how}" if catalog.session.value(always) else ""
    unify = """UPDATE {store} v SET {column} = last.{column}
               FROM (SELECT DISTINCT ON (versioning_feature) versioning_feature, versioning_id, {column}
                     FROM {versions} v ORDER BY versioning_feature, versioning_id DESC) last
               WHERE last.versioning_feature = v.versioning_feature AND last.versioning_id <> v.versioning_id"""
    catalog.session.run(
        sql(generated, how=sql("BY DEFAULT"), **parts),
        *(sql(unify, store=own_rows(table, schema), **parts) for schema in catalog.stores()),
        sql(generated, how=sql("ALWAYS"), **parts),
    )


def _count_first_rows(catalog: Catalog, tables: Sequence[Table], revs: Mapping[int, int]) -> None:
    counts = {t.id: [catalog.session.value(sql("SELECT count(*) FROM {t}", t=own_rows(t))), 0, 0] for t in tables}
    catalog.session.run(
        sql(
            "UPDATE {revisions} SET changes = {changes} WHERE rev = ANY ({revs})",
            revisions=catalog.own("revisions"),
            changes=json.dumps(counts),
            revs=list(revs.values()),
        )
    )


def _with_reworded_rules(catalog: Catalog, survey: Survey) -> Layout:
    tables = []
    for table in survey.layout.tables:
        old = survey.before.by_id.get(table.id)
        rules = list(table.rules)
        if old and old.versioned and not set(_shown(old)[1]) <= set(_shown(table)[1]):
            for rule in [rule for rule in old.rules if rule.lifted]:
                reworded = constraints.reworded(catalog.session, rule, old, table)
                place = rules.index(rule)
                rules[place : place + 1] = [reworded] if reworded else []
                if not reworded and rule.index:
                    catalog.session.run(constraints.drop_index(table, rule))
        tables.append(replace(table, rules=tuple(rules)))
    return replace(survey.layout, tables=tuple(tables))


def _shown(table: Table) -> tuple[str, list[tuple[int, str]]]:
    return table.name, [(column.id, column.name) for column in table.columns]
