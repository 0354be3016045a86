"""What a survey finds, and how that differs from the recorded layout."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import Any

from ...model import stamps, table_settings
from ...model.layout import Layout, Link, Rule, Table
from ...model.table_settings import TableSettings
from ...model.text import tr
from ..server import introspection

_BEFORE_UPDATE = re.compile(r" BEFORE (?:\w+ OR )*UPDATE .* FOR EACH ROW ")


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
    one_to_one: list[Link] = field(default_factory=list)  # these would make subtypes, but for shared column names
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

    def stamped(self) -> dict[int, set[int]]:
        """By table id, the columns that its triggers stamp at each update."""
        found: dict[int, set[int]] = {}
        for table in self.layout.versioned:
            found[table.id] = set()
            for trigger in self.details.triggers[self.relations[table.id].oid] if self.details else ():
                if (trigger.enabled or trigger.name in table.triggers) and _BEFORE_UPDATE.search(trigger.definition):
                    arguments = trigger.arguments.split("\\000")
                    found[table.id] |= stamps.set_by_trigger(
                        table, trigger.function, trigger.source, arguments, trigger.definition
                    )
        return found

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
        # The wording of a rule follows the names of its columns.
        known = {(old.id, rule.name, rule.columns) for old in self.before.tables for rule in old.rules if found}
        new_rules = [(t, rule) for t, rule in self.new_rules if (t.id, rule.name, rule.columns) not in known]
        found += [tr("{table} has a new rule {rule}", table=t.name, rule=rule.name) for t, rule in new_rules]
        found += [tr("there is a new link {link}", link=link.name) for link in self.new_links]
        kept = {(link.table, link.name) for link in self.layout.links}
        lost = [link for link in self.before.links if (link.table, link.name) not in kept]
        found += [tr("the link {link} is gone", link=link.name) for link in lost]
        found += [tr("{table} has a new trigger {name}", table=r.name, name=t.name) for r, t in self.live_triggers]
        found += [
            tr("{table} is not guarded by Geostrata's triggers", table=relation.name) for _, relation in self.unguarded
        ]
        return found + [tr("the head view of {table} is gone", table=table.name) for table in self.headless]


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
