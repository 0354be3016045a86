"""What a table's layer shows: its own columns, those it inherits, its features' types, and related fields."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum

from . import routes, subtypes
from .layout import Column, Fill, Kind, Layout, Rule, Step, Table

TYPE_FIELD = "versioning_type"

# Far more than a table ever has columns, so that an inherited column's id never meets an own one.
_IDS_PER_TABLE = 100_000


class Role(Enum):
    OWN = "own"
    INHERITED = "inherited"
    TYPE = "type"
    RELATED = "related"


@dataclass(frozen=True)
class Field:
    """`column` is the field as shown. Its value is `source` of the row of `holder` that `steps` lead to."""

    column: Column
    role: Role
    holder: Table
    source: Column
    steps: tuple[Step, ...] = ()

    @property
    def stored(self) -> bool:
        """Whether it is a part of the feature, and not just derived for display."""
        return self.role in (Role.OWN, Role.INHERITED)


def fields(layout: Layout, table: Table) -> tuple[Field, ...]:
    found = _stored_fields(layout, table)
    if subtypes.children(layout, table):
        column = Column(-1, TYPE_FIELD, "text", "text", Kind.TEXT, fill=Fill.COMPUTED)
        found.append(Field(column, Role.TYPE, table, column))
    for number, route in enumerate(table.related, 2):
        holder = routes.end_of(layout, table, route.steps)
        source = holder.by_id[route.column]
        column = replace(
            source, id=-number, name=route.name, required=False, fill=Fill.COMPUTED, default=None, constant=None
        )
        found.append(Field(column, Role.RELATED, holder, source, route.steps))
    return tuple(found)


def flattened(layout: Layout, table: Table, *, stored_only: bool = False) -> Table:
    """The table as if all its fields were its own columns."""
    shown = [field for field in fields(layout, table) if field.stored or not stored_only]
    if all(field.column is field.source and field.stored for field in shown) and not table.related:
        return table
    ids = {(field.holder.id, field.source.id): field.column.id for field in shown if field.stored}

    def inherited(level: Table, rule: Rule) -> list[Rule]:
        columns = tuple(ids.get((level.id, column), 0) for column in rule.columns)
        return [replace(rule, columns=columns)] if all(columns) else []

    levels = subtypes.chain(layout, table)[::-1]
    rules = [moved for level in levels for rule in level.rules for moved in inherited(level, rule)]
    return replace(table, columns=tuple(field.column for field in shown), rules=tuple(rules), related=())


def downward(layout: Layout, table: Table) -> list[tuple[Table, tuple[Step, ...]]]:
    """A table's subtypes with the steps that lead to them, each before its parent."""
    found = []
    for link in (link for link in layout.links_to(table) if link.inherits):
        child, step = layout.by_id[link.table], routes.step_along(link, forward=False)
        found += [*((lower, (step, *steps)) for lower, steps in downward(layout, child)), (child, (step,))]
    return found


def _stored_fields(layout: Layout, table: Table) -> list[Field]:
    """The key once, then the columns of each level from the root down. The nearest discriminator hides the others."""
    levels = list(routes.upward(layout, table))
    root = levels[-1][0]
    root_key = dict(zip(subtypes.key_columns(layout, table), root.these(subtypes.key_columns(layout, root))))
    found: dict[str, Field] = {}
    for level, steps in levels:
        for column in (column for column in level.columns if not (steps and column in level.key)):
            shown = replace(column, id=column.id + level.id * _IDS_PER_TABLE) if steps else column
            if column.id == level.discriminator and subtypes.children(layout, level):
                shown = replace(shown, fill=Fill.COMPUTED)
            elif root is not table and not steps and column.id in root_key:
                shown = replace(shown, fill=root_key[column.id].fill)
            found.setdefault(column.name, Field(shown, Role.INHERITED if steps else Role.OWN, level, column, steps))
    if root is table:
        return list(found.values())
    return sorted(found.values(), key=lambda field: (field.column.id not in root_key, -len(field.steps)))
