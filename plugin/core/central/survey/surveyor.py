"""Reading tables that hold their own history into a layout."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from ...model import subtypes
from ...model.layout import Column, Fill, Kind, Layout, Link, Rule, RuleKind, Table
from ..catalog import naming
from ..guards.history_guards import GUARD
from ..server import column_types, introspection
from ..server.session import Session
from ..server.sql import Sql, bigints, name, sql
from . import describe, unfit_tables
from .findings import Survey


class Surveyor:
    _live = False

    def __init__(self, session: Session, before: Layout, prefixes: list[str], head_schema: str = "") -> None:
        self._session, self._head_schema = session, head_schema
        self._bookkeeping = {column for prefix in prefixes if prefix for column in naming.branch_columns(prefix)}
        self._survey = Survey(before, before)
        self._last_id = before.last_table_id
        # By recorded name, the oid and column numbers of each table that can be told by more than its name.
        self._sources: dict[str, tuple[int, list[int]]] = {}

    def survey(self, adding: Collection[int]) -> Survey:
        survey, found = self._survey, self._look(adding)
        known = self._recognized(found.relations)
        versioned = {oid for oid, table in known.items() if table.versioned} | set(adding)
        keys = [
            key
            for key in found.foreign_keys
            if versioned & {key.relation, key.target}
            and "versioning_id" not in key.target_columns
            and not set(key.columns) & self._bookkeeping
        ]
        members = {*known, *adding}
        linked = {oid for key in keys for oid in (key.relation, key.target)} - members
        relations = {oid: found.relations[oid] for oid in (*sorted(members), *sorted(linked)) if oid in found.relations}
        parts = {oid: found.partitions(relations[oid]) for oid in versioned}
        survey.details = details = found.details

        tables = {}
        for oid, relation in relations.items():
            table = known.get(oid) or self._new_table(relation)
            if oid in versioned:
                survey.partitions[table.id] = parts[oid]
                tables[oid] = self._versioned(table, relation, details)
                survey.unfit += unfit_tables.reasons(self._session, tables[oid], relation, parts[oid], live=self._live)
            else:
                tables[oid] = self._plain(table, relation, details)
            survey.relations[table.id] = relation
        by_id = {table.id: table for table in sorted(tables.values(), key=lambda table: table.id)}
        links = self._links([describe.link(key, tables[key.relation], tables[key.target]) for key in keys], by_id)
        survey.layout = Layout(
            survey.before.rev, tuple(describe.keyed(t, links) for t in by_id.values()), links, self._last_id
        )
        survey.layout = subtypes.detected(survey.layout, [table.id for table in survey.added], survey.new_links)
        return survey

    def _links(self, found: list[Link], tables: dict[int, Table]) -> tuple[Link, ...]:
        """A recorded link is no foreign key any more, so each one that is found is new."""
        self._survey.new_links = found
        return (*(link for link in self._survey.before.links if _holds(link, tables)), *found)

    def _look(self, adding: Collection[int]) -> introspection.Surroundings:
        """Ask the server for all that the survey needs."""
        before, views = self._survey.before, self._source_query()
        core = sql(
            "SELECT unnest({adding})::oid UNION ALL SELECT oid::oid FROM ({views}) s UNION ALL {named}",
            adding=bigints(adding),
            views=views,
            named=introspection.named([self._place(table) for table in before.versioned]),
        )
        plain = introspection.named([self._place(table) for table in before.tables if not table.versioned])
        with self._session.searching("pg_catalog", only=True):
            found = introspection.Surroundings(self._session, core, plain)
            self._sources = self._read_sources(self._session.ask(views))
        return found

    def _source_query(self) -> Sql:
        return introspection.view_sources(self._head_schema, [table.name for table in self._survey.before.versioned])

    def _read_sources(self, rows: Iterable[Any]) -> dict[str, tuple[int, list[int]]]:
        return {row.view: (row.oid, row.numbers) for row in rows}

    def _recognized(self, relations: dict[int, Any]) -> dict[int, Table]:
        """By oid, the recorded table that each of the real ones is."""
        before = self._survey.before
        viewed = {table.id: self._sources[table.name][0] for table in before.versioned if table.name in self._sources}
        by_name = {self._place(table): table for table in before.tables if table.id not in viewed}
        known = {oid: by_name[r.schema, r.name] for oid, r in relations.items() if (r.schema, r.name) in by_name}
        return {**known, **{oid: before.by_id[table_id] for table_id, oid in viewed.items() if oid in relations}}

    def _place(self, table: Table) -> tuple[str, str]:
        return table.schema, table.name

    def _new_table(self, relation: Any) -> Table:
        self._last_id += 1
        return Table(self._last_id, relation.schema, relation.name, (), versioned=False)

    def _plain(self, old: Table, relation: Any, details: introspection.Details) -> Table:
        table = self._with_columns(old, relation, details.columns[relation.oid], {})
        keys = [describe.index_rule(r, table.columns) for r in details.index_rules[relation.oid] if r.kind == "p"]
        return replace(table, rules=tuple(replace(key, lifted=False) for key in keys))

    def _versioned(self, old: Table, relation: Any, details: introspection.Details) -> Table:
        survey = self._survey
        found = [
            column
            for column in details.columns[relation.oid]
            if column.name not in (*self._bookkeeping, "versioning_id", "versioning_feature")
        ]
        numbers = self._sources[old.name][1] if old.versioned and old.name in self._sources else []
        table = replace(self._with_columns(old, relation, found, dict(zip(numbers, old.columns))), versioned=True)
        if old.versioned and not numbers:
            survey.headless.append(table)

        rules = [rule for rule in old.rules if rule.lifted and old.versioned]
        for holder in (relation, *survey.partitions[old.id]):
            own = own_rules(table, holder, details)
            rules += own
            survey.new_rules += [(table, rule) for rule in own if rule.lifted]
            triggers = details.triggers[holder.oid]
            if not any(trigger.name == GUARD and trigger.enabled for trigger in triggers):
                survey.unguarded.append((table, holder))
            survey.live_triggers += [(holder, t) for t in triggers if t.enabled and is_users(t)]
        firing = [t for t in details.triggers[relation.oid] if is_users(t) and (t.enabled or t.name in old.triggers)]
        # A recorded column must not seem redefined only because a later Geostrata reads triggers better.
        settled = {column.id for column in old.columns if old.versioned and column.fill is not Fill.SERVER}
        return replace(
            completed(table, found, rules, firing, table.by_id.keys() - settled),
            triggers=tuple(trigger.name for trigger in firing),
            partitions=tuple(sorted(part.name for part in survey.partitions[old.id])),
        )

    def _with_columns(self, old: Table, relation: Any, found: list[Any], by_number: dict[int, Column]) -> Table:
        by_name = {column.name: column for column in old.dropped + (() if by_number else old.columns)}
        last_id = old.last_column_id
        columns = []
        for row in found:
            was = by_number.get(row.number) or by_name.get(row.name)
            if was is None:
                last_id += 1
            column = column_types.column_of(row, was.id if was else last_id)
            # A survey of some tables alone does not see all the links that make a column a key.
            column = (
                column_types.as_key(column) if was and was.kind is Kind.LONG_NUMBER and was.type == row.type else column
            )
            columns.append(self._with_observed_space(column, was, relation))
        columns.sort(key=lambda column: column.id)
        return replace(
            old,
            schema=relation.schema,
            name=relation.name,
            columns=tuple(column for column in columns if not column.name.startswith(naming.DROPPED)),
            dropped=tuple(column for column in columns if column.name.startswith(naming.DROPPED)),
            partitioned=relation.kind == "p",
            inherits=bool(relation.parents),
            last_column_id=last_id,
        )

    def _with_observed_space(self, column: Column, was: Column | None, relation: Any) -> Column:
        """A column that declares no coordinate system is shown in that of its first geometry."""
        if not column.space or column.space.declared:
            return column
        if was and was.space and not was.space.declared:
            return replace(column, space=was.space)
        query = sql(
            "SELECT ST_SRID({g}::geometry), ST_Zmflag({g}::geometry) FROM {table} WHERE {g} IS NOT NULL LIMIT 1",
            g=name(column.name),
            table=name(relation.schema, relation.name),
        )
        for srid, flag in self._session.rows(query):
            return replace(column, space=replace(column.space, srid=srid, dimensions=("", "M", "Z", "ZM")[flag]))
        return column


def own_rules(table: Table, holder: Any, details: introspection.Details) -> list[Rule]:
    partition = (holder.schema, holder.name) if holder.is_partition else ()
    rules = [describe.index_rule(found, table.columns) for found in details.index_rules[holder.oid]]
    checks = [found for found in details.checks[holder.oid] if found.own or not partition]
    rules += [describe.check_rule(found, table.columns) for found in checks]
    return [replace(rule, partition=partition) for rule in rules]


def completed(table: Table, found: list[Any], rules: list[Rule], firing: list[Any], fresh: Collection[int]) -> Table:
    """The table with all its rules, and with what those and its triggers tell of its columns."""
    by_name = {column.name: column for column in table.columns}
    rules = [*rules, *(rule for c in found if c.name in by_name for rule in describe.domain_rules(c, by_name[c.name]))]
    before = [trigger for trigger in firing if " BEFORE " in trigger.definition]
    return replace(
        table,
        columns=tuple(describe.in_context(c, rules, before, thorough=c.id in fresh) for c in table.columns),
        rules=tuple(sorted(rules, key=lambda rule: (list(RuleKind).index(rule.kind), rule.name))),
    )


def is_users(trigger: Any) -> bool:
    return not trigger.name.startswith(naming.RESERVED) and not trigger.cloned


def _holds(link: Link, tables: dict[int, Table]) -> bool:
    """Whether both ends of a recorded link still exist."""
    ends = ((link.table, link.columns), (link.target, link.target_columns))
    return all(table in tables and set(columns) <= set(tables[table].by_id) for table, columns in ends)
