"""The core's results as JSON fields and as lines of text. The JSON fields are a promise to scripts."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict
from typing import Any

import click

from ..core.model import subtypes
from ..core.model.changes import Action, Change, Counts
from ..core.model.conflicts import BETWEEN_TWINS, Conflict, Side
from ..core.model.geometry import Geometry
from ..core.model.history import Revision
from ..core.model.layout import Layout
from ..core.model.text import counted
from ..core.model.values import Value, shown
from ..core.model.violations import Violation
from .options import ACT_FIRST
from .output import say

Fields = dict[str, Any]


def counts(tables: Mapping[str, Counts]) -> Fields:
    return {**asdict(Counts.of_all(tables)), "tables": {table: asdict(c) for table, c in tables.items()}}


def revision(made: Revision) -> Fields:
    names = ("rev", "branch", "author", "date", "message", "parent", "merged", "role")
    return {**{name: getattr(made, name) for name in names}, "kind": made.kind.value, **counts(made.tables)}


def change(one: Change) -> Fields:
    return {
        "table": one.table,
        "key": one.key,
        "feature": one.feature,
        "action": one.action.value,
        "fields": {field.name: {"old": field.old, "new": field.new} for field in one.fields},
        "warnings": one.warnings,
    }


def conflict(one: Conflict) -> Fields:
    names = ("table", "key", "fields", "base", "mine", "theirs", "other", "problem", "combined", "rule", "place")
    repair = one.repair and {"outcome": one.repair_outcome, "field": one.repair.field, "shape": one.repair.shape}
    return {**{name: getattr(one, name) for name in names}, "kind": one.kind.value, "repair": repair}


def violation(one: Violation) -> Fields:
    return {"table": one.table, "key": one.key, "rule": one.rule, "problem": one.problem, "place": one.place}


def table_settings(layout: Layout, typed: str) -> Fields:
    table = layout.table(typed)
    parent = subtypes.parent_link(layout, table)
    return {
        "subtype of": parent and layout.by_id[parent.target].name,
        "discriminator": table.discriminator and table.by_id[table.discriminator].name,
        "version": table.version and table.by_id[table.version].name,
        "strict": table.strict,
        "related": [route.name for route in table.related],
        "policies": {link.name: link.policy.value for link in layout.links_from(table) if link.policy},
    }


def say_changes(changes: Iterable[Change], indent: str = "") -> None:
    for one in changes:
        say(f"{indent}{one.action.value} {one.table} {one.key}")
        for field in one.fields if one.action is not Action.DELETED else ():
            before = f"{shown(field.old)} -> " if one.action is Action.MODIFIED else ""
            say(f"{indent}    {field.name}: {before}{shown(field.new)}")
        for warning in one.warnings:
            say(f"{indent}    Warning: {warning}")


def say_conflicts(conflicts: Iterable[Conflict]) -> None:
    for one in conflicts:
        feature = f"{one.table} {one.key}"
        say(f"{feature}: {one.problem}")
        states = {"base": one.base}
        for side in Side:
            is_second = side is not one.pending and one.kind in BETWEEN_TWINS and one.other != feature
            states[f"{side.value} ({one.other})" if is_second else side.value] = one.state(side)
        for field in one.fields:
            say(
                f"    {field}: "
                + ", ".join(f"{side} {_in_full(state.get(field))}" for side, state in states.items() if state)
            )
        if one.place:
            say(f"    place: {one.place}")
        for side in Side:
            credit = one.credits.get(side)
            say(
                f"    --take {side.value}: {one.outcome(side)}"
                + (f" (last changed by {credit.author}, revision {credit.rev})" if credit else "")
            )
        if one.repair:
            say(f"    --repair: {one.repair_outcome}")
        for field in one.combined:
            say(f"    --combine {field}: Use a geometry with the changes of both sides.")


def _in_full(value: Value) -> str:
    """A shape is printed whole, so that it can be given to `resolve --set`."""
    return value.wkt if isinstance(value, Geometry) else shown(value)


def stop_for(conflicts: Collection[Conflict]) -> None:
    """End the command with the status that asks the user to act, if there are any."""
    if conflicts:
        say(f"{counted(len(conflicts), 'conflict')} must be resolved before a commit. Run: geostrata resolve", err=True)
        raise click.exceptions.Exit(ACT_FIRST)


def say_cascaded(cascaded: Mapping[str, int]) -> None:
    for table, count in cascaded.items():
        say(f"Links also reach {counted(count, 'feature')} of {table} outside this working copy.")
