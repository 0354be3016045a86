"""Reading live tables into a layout."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ...model.layout import Layout, Link, Rule, Table
from ...model.text import tr
from ..catalog import naming
from ..catalog.catalog import Catalog
from ..guards import live_permissions, permissions
from ..server import introspection
from ..server.sql import sql
from . import describe
from .findings import Survey
from .surveyor import Surveyor, completed, is_users, own_rules

# A live table is the one that its capture's trigger is on. Its recorded column numbers hold until it is restored.
_CAPTURED = """
    SELECT s.table_id, c.oid::bigint, CASE WHEN s.relation = c.oid::bigint THEN s.numbers ELSE '{{}}' END
    FROM {sources} s
    JOIN pg_proc p ON proname = 'versioning_' || s.table_id || '_note' AND pronamespace = {home}::regnamespace
    JOIN pg_trigger ON tgfoid = p.oid AND tgname = 'versioning_capture_insert'
    JOIN pg_class c ON c.oid = tgrelid AND NOT relispartition AND pg_has_role(proowner, relowner, 'USAGE')
    JOIN pg_namespace n ON n.oid = relnamespace AND nspname = {schema}
"""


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

    def survey(self, adding: Collection[int]) -> Survey:
        survey, catalog = super().survey(adding), self._catalog
        oids = [survey.relations[table.id].oid for table in survey.before.versioned if table.id in survey.relations]
        if oids and not live_permissions.has_rights(catalog, owner := permissions.owner(catalog), oids):
            survey.unfit.append(
                tr(
                    "A table has another owner now, and is not recorded until a role with the rights of both that one "
                    'and {owner} runs "geostrata refresh".',
                    owner=owner,
                )
            )
        return survey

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
