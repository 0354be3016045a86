"""Comparing the real tables with the recorded layout. Nothing here writes.

Historize, adding a table, changing a column and recording an administrator's ALTER TABLE are all the same job:
survey the tables, then have `restructure.enact` make the repository match.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from ...model import subtypes, table_settings
from ...model.errors import InvalidInputError, StructureChangedError
from ...model.layout import Column, Fill, Kind, Layout, Link, Rule, RuleKind, Table
from ...model.table_settings import TableSettings
from ...model.text import listing, tr
from ..catalog import naming
from ..catalog.catalog import Catalog
from ..guards.history_guards import GUARD
from ..server import column_types, introspection
from ..server.session import Session
from ..server.sql import any_of, bigints, name, sql
from . import describe, unfit_tables

# A live table is the one that its capture's trigger is on. Its recorded column numbers hold until it is restored.
_CAPTURED = """
    SELECT s.table_id, c.oid::bigint, CASE WHEN s.relation = c.oid::bigint THEN s.numbers ELSE '{{}}' END
    FROM {sources} s
    JOIN pg_proc p ON proname = 'versioning_' || s.table_id || '_note' AND pronamespace = {home}::regnamespace
    JOIN pg_trigger ON tgfoid = p.oid AND tgname = 'versioning_capture_insert'
    JOIN pg_class c ON c.oid = tgrelid AND NOT relispartition AND pg_has_role(proowner, relowner, 'USAGE')
    JOIN pg_namespace n ON n.oid = relnamespace AND nspname = {schema}
"""


@dataclass
class Survey:
    """The layout that the real tables call for, and what stands between them and it."""

    before: Layout
    layout: Layout
    relations: dict[int, Any] = field(default_factory=dict)  # by table id
    partitions: dict[int, list[Any]] = field(default_factory=dict)
    details: introspection.Details | None = None
    new_rules: list[tuple[Table, Rule]] = field(default_factory=list)  # still constraints, to be lifted
    new_links: list[Link] = field(default_factory=list)
    live_triggers: list[tuple[Any, Any]] = field(default_factory=list)  # relation and trigger, to be disabled
    unguarded: list[tuple[Table, Any]] = field(default_factory=list)
    headless: list[Table] = field(default_factory=list)
    capture_triggers: list[tuple[Any, Any]] = field(default_factory=list)  # relation and trigger, on live tables
    unequipped: list[Table] = field(default_factory=list)  # with a history, but not yet its indexes and guards
    unfit: list[str] = field(default_factory=list)  # a sentence for each reason why a table can hold no history

    @property
    def added(self) -> list[Table]:
        known = {table.id for table in self.before.versioned}
        return [table for table in self.layout.versioned if table.id not in known]

    def column_numbers(self, table: Table) -> list[int]:
        """PostgreSQL's own numbers of a table's columns, which a rename leaves alone."""
        found = self.details.columns[self.relations[table.id].oid] if self.details else []
        numbers = {column.name: column.number for column in found}
        return [numbers[column.name] for column in table.columns]

    def configure(self, table: Table, wanted: TableSettings) -> None:
        self.layout = table_settings.applied(self.layout, self.layout.by_id[table.id], wanted)

    def with_guards_restored(self) -> Survey:
        """As it will be once the recorded tables and partitions have their guards again."""
        recorded = self.before.by_id
        new = [
            (t, part) for t, part in self.unguarded if part.is_partition and part.name not in recorded[t.id].partitions
        ]
        return replace(self, unguarded=new)

    def differences(self) -> list[str]:
        """What was altered since the layout was recorded, in phrases."""
        found = [phrase for old in self.before.tables for phrase in _table_differences(old, self.layout)]
        found += [tr("{table} has a new rule {rule}", table=t.name, rule=rule.name) for t, rule in self.new_rules]
        found += [tr("there is a new link {link}", link=link.name) for link in self.new_links]
        kept = {(link.table, link.name) for link in self.layout.links}
        lost = [link for link in self.before.links if (link.table, link.name) not in kept]
        found += [tr("the link {link} is gone", link=link.name) for link in lost]
        found += [tr("{table} has a new trigger {name}", table=r.name, name=t.name) for r, t in self.live_triggers]
        found += [tr("{table} is not guarded", table=relation.name) for _, relation in self.unguarded]
        return found + [tr("the head view of {table} is gone", table=table.name) for table in self.headless]


def require_recorded(catalog: Catalog, tables: Iterable[Table]) -> None:
    """Refuse to work on tables that no longer are what the layout says."""
    part = replace(catalog.layout, tables=tuple(tables), links=())
    # A trigger of one live table can write any other.
    part = catalog.layout if catalog.live and part.tables else part
    require_unaltered(surveyed(catalog, part) if part.tables else Survey(part, part))


def require_unaltered(survey: Survey) -> None:
    if survey.unfit:
        remedy = tr("The tables' owner must undo that. Your edits are safe meanwhile.")
        raise InvalidInputError(" ".join([*survey.unfit, remedy]))
    if differences := survey.differences():
        raise StructureChangedError(
            tr(
                "The tables were altered outside Geostrata: {differences}. Their owner records that with "
                '"Record table changes" in QGIS, or "geostrata refresh". Your edits are safe meanwhile.',
                differences=listing(differences),
            )
        )


def surveyed(
    catalog: Catalog, before: Layout, adding: Collection[int] = (), renewed: Collection[tuple[int, int]] = ()
) -> Survey:
    """Survey the tables of `before`, and the tables with the oids `adding` as new members.

    The live columns that are `renewed`, by table id and column id, count as other ones than were recorded.
    """
    if former := next((table.schema for table in before.versioned if table.schema != catalog.schema), None):
        raise InvalidInputError(tr("This schema was historized as {schema}. Give it that name again.", schema=former))
    if catalog.live:
        return LiveSurveyor(catalog, before, renewed).survey(adding)
    prefixes = [branch.prefix for branch in catalog.all_branches.values()]
    views = [table.name for table in before.versioned]
    sources = introspection.view_sources(catalog.session, catalog.trunk.head_schema, views) if views else {}
    return Surveyor(catalog.session, before, prefixes, sources).survey(adding)


class Surveyor:
    _live = False

    def __init__(
        self, session: Session, before: Layout, prefixes: list[str], sources: dict[str, tuple[int, list[int]]]
    ) -> None:
        self._session = session
        self._sources = sources
        self._bookkeeping = {column for prefix in prefixes if prefix for column in naming.branch_columns(prefix)}
        self._survey = Survey(before, before)
        self._last_id = before.last_table_id

    def survey(self, adding: Collection[int]) -> Survey:
        survey = self._survey
        relations, known = self._find(adding)
        versioned = {oid for oid, table in known.items() if table.versioned} | set(adding)
        parts = {oid: self._partitions(relations[oid]) for oid in versioned}
        keys = [
            key
            for key in introspection.foreign_keys(self._session, versioned)
            if "versioning_id" not in key.target_columns and not set(key.columns) & self._bookkeeping
        ]
        linked = {oid for key in keys for oid in (key.relation, key.target)} - set(relations)
        if linked:
            relations.update(introspection.relations(self._session, sql("c.oid = ANY ({o})", o=bigints(linked))))
        every = [*relations, *(part.oid for group in parts.values() for part in group)]
        survey.details = details = introspection.details(self._session, every)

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

    def _find(self, adding: Collection[int]) -> tuple[dict[int, Any], dict[int, Table]]:
        """The real tables by oid, and the recorded table that each one is."""
        before = self._survey.before
        viewed = {table.id: self._sources[table.name][0] for table in before.versioned if table.name in self._sources}
        by_name = {self._place(table): table for table in before.tables if table.id not in viewed}
        which = any_of(
            [
                sql("c.oid = ANY ({oids})", oids=bigints([*adding, *viewed.values()])),
                *(sql("(n.nspname, c.relname) = ({s}, {t})", s=schema, t=table) for schema, table in by_name),
            ]
        )
        relations = introspection.relations(self._session, which)
        known = {oid: by_name[r.schema, r.name] for oid, r in relations.items() if (r.schema, r.name) in by_name}
        known.update({oid: before.by_id[table_id] for table_id, oid in viewed.items() if oid in relations})
        return relations, known

    def _place(self, table: Table) -> tuple[str, str]:
        return table.schema, table.name

    def _partitions(self, relation: Any) -> list[Any]:
        if relation.kind != "p":
            return []
        which = sql("c.oid IN (SELECT relid FROM pg_partition_tree({oid}::oid) WHERE level > 0)", oid=relation.oid)
        return list(introspection.relations(self._session, which).values())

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
            own = _rules(table, holder, details)
            rules += own
            survey.new_rules += [(table, rule) for rule in own if rule.lifted]
            triggers = details.triggers[holder.oid]
            if not any(trigger.name == GUARD and trigger.enabled for trigger in triggers):
                survey.unguarded.append((table, holder))
            survey.live_triggers += [(holder, t) for t in triggers if t.enabled and _is_users(t)]
        firing = [t for t in details.triggers[relation.oid] if _is_users(t) and (t.enabled or t.name in old.triggers)]
        # A recorded column must not seem redefined only because a later Geostrata reads triggers better.
        settled = {column.id for column in old.columns if old.versioned and column.fill is not Fill.SERVER}
        return replace(
            _completed(table, found, rules, firing, table.by_id.keys() - settled),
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


class LiveSurveyor(Surveyor):
    """Live tables keep their constraints and triggers, so all is read from them. Their versions are elsewhere."""

    _live = True

    def __init__(self, catalog: Catalog, before: Layout, renewed: Collection[tuple[int, int]] = ()) -> None:
        self._catalog, self._renewed = catalog, renewed
        super().__init__(catalog.session, before, [], {})
        views = [table.name for table in before.versioned]
        self._headed = introspection.view_sources(catalog.session, catalog.trunk.head_schema, views) if views else {}
        query = sql(
            _CAPTURED,
            sources=catalog.own("versioning_sources"),
            home=catalog.session.text(catalog.home),
            schema=catalog.name,
        )
        for table_id, oid, numbers in catalog.session.rows(query) if views else ():
            if table_id in before.by_id:
                self._sources[before.by_id[table_id].name] = oid, numbers

    def _place(self, table: Table) -> tuple[str, str]:
        return self._catalog.name if table.versioned else table.schema, table.name

    def _links(self, found: list[Link], tables: dict[int, Table]) -> tuple[Link, ...]:
        known = {(link.table, link.name): link for link in self._survey.before.links}
        links = []
        for link in (replace(link, comment=None) for link in found):
            was = known.get((link.table, link.name), link)
            links.append(replace(link, inherits=was.inherits, policy=was.policy))
        self._survey.new_links = [link for link in links if link not in self._survey.before.links]
        # The order of oids changes with a restore.
        return tuple(sorted(links, key=lambda link: (link.table, link.name)))

    def _versioned(self, old: Table, relation: Any, details: introspection.Details) -> Table:
        survey, found = self._survey, details.columns[relation.oid]
        table = self._with_live_columns(old, relation, found)
        if old.versioned and old.name not in self._headed:
            survey.headless.append(table)
        rules: list[Rule] = []
        for holder in (relation, *survey.partitions[old.id]):
            rules += [replace(rule, comment=None, uses=()) for rule in _rules(table, holder, details)]
            ours = [t for t in details.triggers[holder.oid] if t.name in naming.CAPTURE_TRIGGERS.values()]
            survey.capture_triggers += [(holder, trigger) for trigger in ours]
            if sum(trigger.enabled for trigger in ours) < len(naming.CAPTURE_TRIGGERS):
                survey.unguarded.append((table, holder))
        survey.new_rules += [(table, rule) for rule in rules if rule.lifted and rule not in old.rules]
        firing = [trigger for trigger in details.triggers[relation.oid] if _is_users(trigger) and trigger.enabled]
        return _completed(table, found, rules, firing, table.by_id.keys())

    def _with_live_columns(self, old: Table, relation: Any, found: list[Any]) -> Table:
        """Columns go by their numbers, or else by their names. One that is dropped stays in the history."""
        kept = tuple(column for column in old.columns if (old.id, column.id) not in self._renewed)
        numbers, present = self._sources.get(old.name, (0, []))[1], {row.number for row in found}
        by_number = {n: column for n, column in zip(numbers, old.columns) if n in present and column in kept}
        by_name = {column.name: column for column in kept if column not in by_number.values()}
        by_number = {**{row.number: by_name[row.name] for row in found if row.name in by_name}, **by_number}
        table = self._with_columns(replace(old, columns=kept), relation, found, by_number)
        dropped = [describe.as_dropped(table, column) for column in old.columns if column.id not in table.by_id]
        return replace(
            table, schema=self._catalog.schema, versioned=True, inherits=False, dropped=(*old.dropped, *dropped)
        )


def _rules(table: Table, holder: Any, details: introspection.Details) -> list[Rule]:
    partition = (holder.schema, holder.name) if holder.is_partition else ()
    rules = [describe.index_rule(found, table.columns) for found in details.index_rules[holder.oid]]
    checks = [found for found in details.checks[holder.oid] if found.own or not partition]
    rules += [describe.check_rule(found, table.columns) for found in checks]
    return [replace(rule, partition=partition) for rule in rules]


def _completed(table: Table, found: list[Any], rules: list[Rule], firing: list[Any], fresh: Collection[int]) -> Table:
    """The table with all its rules, and with what those and its triggers tell of its columns."""
    by_name = {column.name: column for column in table.columns}
    rules = [*rules, *(rule for c in found if c.name in by_name for rule in describe.domain_rules(c, by_name[c.name]))]
    before = [trigger for trigger in firing if " BEFORE " in trigger.definition]
    return replace(
        table,
        columns=tuple(describe.in_context(c, rules, before, thorough=c.id in fresh) for c in table.columns),
        rules=tuple(sorted(rules, key=lambda rule: (list(RuleKind).index(rule.kind), rule.name))),
    )


def _is_users(trigger: Any) -> bool:
    return not trigger.name.startswith(naming.RESERVED) and not trigger.cloned


def _holds(link: Link, tables: dict[int, Table]) -> bool:
    """Whether both ends of a recorded link still exist."""
    ends = ((link.table, link.columns), (link.target, link.target_columns))
    return all(table in tables and set(columns) <= set(tables[table].by_id) for table, columns in ends)


def _table_differences(old: Table, layout: Layout) -> list[str]:
    new = layout.by_id.get(old.id)
    if new is None:
        return [tr("{table} is gone", table=old.name)]
    found = [tr("{old} was renamed to {new}", old=old.name, new=new.name)] if old.name != new.name else []
    for column in old.columns:
        label, today = f"{old.name}.{column.name}", new.by_id.get(column.id)
        if today is None:
            found.append(tr("{column} was dropped", column=label))
        elif today.name != column.name:
            found.append(tr("{old} was renamed to {new}", old=label, new=today.name))
        elif today != column and (old.versioned or today.kind != column.kind):
            found.append(tr("{column} was redefined", column=label))
    if old.versioned:
        added = [column for column in new.columns if column.id not in old.by_id]
        found += [tr("{column} was added", column=f"{old.name}.{column.name}") for column in added]
        lost = sorted(set(old.partitions) - set(new.partitions))
        found += [tr("the partition {name} is gone, with its history", name=partition) for partition in lost]
        kept = [rule for rule in new.rules if not rule.lifted or rule in old.rules]
        if not found and list(old.rules) != kept:
            found.append(tr("the checks of {table} changed", table=old.name))
    return found
