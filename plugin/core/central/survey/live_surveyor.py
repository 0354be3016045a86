"""Reading live tables into a layout."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from ...model import subtypes
from ...model.layout import Layout, Link, Rule, Table
from ...model.text import tr
from ..catalog import naming
from ..catalog.catalog import Catalog
from ..guards import privileges
from ..server import introspection
from ..server.sql import Sql, bigints, sql
from . import describe
from .findings import Survey
from .surveyor import Surveyor, completed, is_users, own_rules

# The tables with each capture's trigger, which a detached partition keeps too. Recorded oids and column numbers hold
# until a restore.
_CAPTURED = """
    SELECT s.table_id, c.oid::bigint, relname AS name, s.relation = c.oid::bigint AS recorded, s.numbers
    FROM {sources} s
    JOIN pg_proc p ON proname = ('versioning_' || s.table_id || '_note')::name AND pronamespace = {home}::regnamespace
    JOIN pg_trigger ON tgfoid = p.oid AND tgname = 'versioning_capture_insert'
    JOIN pg_class c ON c.oid = tgrelid AND NOT relispartition AND pg_has_role(proowner, relowner, 'USAGE')
    JOIN pg_namespace n ON n.oid = relnamespace AND nspname = {schema}
    WHERE s.table_id = ANY ({ids}) ORDER BY c.oid
"""
_OF_OTHER_OWNERS = """
    SELECT oid::bigint, owner FROM pg_class, ({owner}) repository (owner)
    WHERE oid = ANY ({oids}::oid[]) AND NOT pg_has_role(owner, relowner, 'USAGE')"""
_TABLES = """
    SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
    WHERE nspname = {schema} AND relkind IN ('r', 'p') AND NOT relispartition"""


class LiveSurveyor(Surveyor):
    """Live tables keep their constraints and triggers, so all is read from them. Their versions are elsewhere."""

    _live = True

    def __init__(self, catalog: Catalog, before: Layout, renewed: Collection[tuple[int, int]] = ()) -> None:
        self._catalog, self._renewed = catalog, renewed
        super().__init__(catalog.session, before, [], catalog.trunk.head_schema if before.versioned else "")
        self._headed: set[str] = set()
        self._owners: list[Any] = []

    def survey(self, adding: Collection[int]) -> Survey:
        survey = super().survey(adding)
        _keep_clashing_tables_apart(survey)
        oids = {survey.relations[table.id].oid for table in survey.before.versioned if table.id in survey.relations}
        if owner := next((row.owner for row in self._owners if row.oid in oids), None):
            survey.unfit.append(
                tr(
                    "A table has another owner now, and is not recorded until a role with the rights of both that one "
                    'and {owner} runs "geostrata refresh".',
                    owner=owner,
                )
            )
        return survey

    def _source_query(self) -> Sql:
        ids = {table.id for table in self._survey.before.versioned}
        return _captured(self._catalog, ids) if ids else super()._source_query()

    def _read_sources(self, rows: Iterable[Any]) -> dict[str, tuple[int, list[int]]]:
        catalog, before = self._catalog, self._survey.before
        if not before.versioned:
            return {}
        views = introspection.present_views(self._session, self._head_schema, [t.name for t in before.versioned])
        query = sql(_OF_OTHER_OWNERS, owner=privileges.owner_query(catalog), oids=introspection.SURROUNDING_OIDS)
        self._owners = list(self._session.ask(query))
        self._headed = {view for (view,) in views}
        return _sources(catalog, before, rows)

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
            rules += [replace(rule, comment=None, uses=()) for rule in own_rules(table, holder, details)]
            ours = [t for t in details.triggers[holder.oid] if t.name in naming.CAPTURE_TRIGGERS.values()]
            survey.capture_triggers += [(holder, trigger) for trigger in ours]
            if sum(trigger.enabled for trigger in ours) < len(naming.CAPTURE_TRIGGERS):
                survey.unguarded.append((table, holder))
        survey.new_rules += [(table, rule) for rule in rules if rule.lifted and rule not in old.rules]
        firing = [trigger for trigger in details.triggers[relation.oid] if is_users(trigger) and trigger.enabled]
        return completed(table, found, rules, firing, table.by_id.keys())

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


def _captured(catalog: Catalog, ids: Collection[int]) -> Sql:
    sources, home = catalog.own("versioning_sources"), catalog.session.text(catalog.home)
    return sql(_CAPTURED, sources=sources, home=home, schema=catalog.name, ids=bigints(ids))


def _sources(catalog: Catalog, before: Layout, found: Iterable[Any]) -> dict[str, tuple[int, list[int]]]:
    """The live tables that their capture tells. The rest go by name."""
    session = catalog.session
    named = {(table.id, table.name) for table in before.versioned}
    likeliest_last = sorted(found, key=lambda one: (one.recorded, (one.table_id, one.name) in named))
    captured = {one.table_id: one for one in likeliest_last}
    sources = {table.name: captured[table.id] for table in before.versioned if table.id in captured}
    if renamed := {name for name, one in sources.items() if one.name != name}:
        # A loader has set the old table aside and put a new one in its place, which programs now take for it.
        others = session.records(_captured(catalog, catalog.layout.by_id.keys() - {t.id for t in before.versioned}))
        taken = {one.name for one in (*captured.values(), *others)}
        newcomers = set(session.values(sql(_TABLES, schema=catalog.name))) - taken
        sources = {name: one for name, one in sources.items() if name not in renamed & newcomers}
    return {name: (one.oid, one.numbers if one.recorded else []) for name, one in sources.items()}


def _keep_clashing_tables_apart(survey: Survey) -> None:
    """A model need not change for the sake of a guess: a table that cannot be a subtype is not taken for one."""
    layout = survey.layout
    if not any(subtypes.problems(layout)):
        return
    known = {link.table for link in survey.before.links if link.inherits}
    guessed = [link for link in layout.links if link.inherits and link.table not in known]
    guessed.sort(key=lambda link: len(subtypes.chain(survey.layout, survey.layout.by_id[link.table])))
    for link in guessed:
        layout = subtypes.with_parent(layout, layout.by_id[link.table], None)
    for link in guessed:
        table = layout.by_id[link.table]
        joined = subtypes.with_parent(layout, table, replace(link, inherits=False))
        if any(subtypes.problems(joined)):
            survey.one_to_one.append(link)
        else:
            layout = joined
    survey.layout = layout
