"""Turning what `introspection` found into the columns, rules and links of a layout."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...model.layout import Column, Fill, Kind, Link, Reaction, Rule, RuleKind, Table, Term
from ..catalog.naming import DROPPED
from ..server import column_types

_RULE_KINDS = {
    "p": RuleKind.PRIMARY_KEY,
    "u": RuleKind.UNIQUE,
    "i": RuleKind.UNIQUE_INDEX,
    "x": RuleKind.EXCLUSION,
}
CLUSTER, REPLICA_IDENTITY = "CLUSTER ON", "REPLICA IDENTITY USING INDEX"
REACTIONS = dict(zip("arcnd", Reaction))
_NAME = r'(?:"(?:[^"]|"")*"|[^ ."]+)'
_UP_TO_THE_METHOD = re.compile(rf"^CREATE (?:UNIQUE )?INDEX {_NAME} ON (?:ONLY )?{_NAME}\.{_NAME} ")
_VALUE_OUTSIDE_QUOTES = re.compile(r"""('[^']*'|"[^"]*")|\bVALUE\b""")


def index_rule(found: Any, columns: Sequence[Column]) -> Rule:
    kind = _RULE_KINDS[found.kind]
    return Rule(
        found.name,
        kind,
        found.definition,
        _UP_TO_THE_METHOD.sub("", found.index),
        _ids(columns, found.columns),
        tuple(map(Term, found.expressions, found.operators)),
        found.condition,
        plain=kind is not RuleKind.EXCLUSION and found.whole_columns and found.condition is None,
        nulls_equal=found.nulls_equal,
        deferrable=found.deferrable,
        uses=tuple(use for use, on in ((CLUSTER, found.clustered), (REPLICA_IDENTITY, found.identifies)) if on),
        comment=found.comment,
    )


def check_rule(found: Any, columns: Sequence[Column]) -> Rule:
    # PostgreSQL applies a NOT VALID check whenever a row is updated, so it would refuse to end an old version.
    return Rule(
        found.name,
        RuleKind.CHECK,
        found.definition,
        columns=_ids(columns, found.columns),
        condition=found.condition,
        lifted=not found.validated,
        comment=found.comment,
    )


def domain_rules(found: Any, column: Column) -> list[Rule]:
    quoted = '"' + column.name.replace('"', '""') + '"'
    return [
        Rule(
            column.type,
            RuleKind.CHECK,
            None,
            columns=(column.id,),
            condition=_VALUE_OUTSIDE_QUOTES.sub(lambda token: token[1] or quoted, check),
            lifted=False,
        )
        for check in found.domain_checks or ()
    ]


def link(found: Any, table: Table, target: Table) -> Link:
    return Link(
        found.name,
        table.id,
        _ids(table.columns, found.columns),
        target.id,
        _ids(target.columns, found.target_columns),
        REACTIONS[found.on_delete],
        REACTIONS[found.on_update],
        _ids(table.columns, found.cleared),
        found.match_full,
        found.deferrable,
        found.deferred,
        found.validated,
        found.comment,
    )


def in_context(
    column: Column, rules: Sequence[Rule], triggers: Sequence[Any] = (), *, thorough: bool = False
) -> Column:
    """The column with what only its table's rules and triggers reveal about where its values come from."""
    in_key = any(rule.plain and column.id in rule.columns for rule in rules)
    if column.fill is Fill.SERVER and in_key and column.kind in (Kind.INTEGER, Kind.TEXT):
        return replace(column, fill=Fill.DRAWN_KEY)
    if column.fill is Fill.NOTHING and column.required:
        field = rf'new\."?{re.escape(column.name)}\b"?'
        assignment = re.compile(rf"{field}\s*:?=|into\s+(?:strict\s+)?{field}", re.IGNORECASE)
        if any(assignment.search(t.source) or (thorough and _may_fill(t, column)) for t in triggers):
            return replace(column, fill=Fill.SERVER)
    return column


def _may_fill(trigger: Any, column: Column) -> bool:
    """Whether a trigger is given the column's name, sets the whole row, or selects into several of its fields."""
    field = rf'new\."?{re.escape(column.name)}\b'
    setting = rf"\bnew\s*:?=|into\s+(?:strict\s+)?(?:new\b(?!\.)|(?:[\w.\"]+\s*,\s*)+{field})"
    named = column.name in trigger.arguments.split("\\000")
    return " INSERT " in trigger.definition and bool(named or re.search(setting, trigger.source, re.IGNORECASE))


def as_dropped(table: Table, column: Column) -> Column:
    """Under the name that hides it, and free of whatever would refuse a NULL or keep a type from being dropped."""
    kept = column.type if column.space or column.length else column.base_type
    if "." in kept and not column.space:
        kept, column = "text", replace(column, base_type="text", kind=Kind.TEXT, choices=(), length=None)
    hidden = f"{DROPPED}{table.id}_{column.id}"
    return replace(column, name=hidden, type=kept, required=False, fill=Fill.NOTHING, default=None, constant=None)


def keyed(table: Table, links: Sequence[Link]) -> Table:
    """The table with the columns of its primary key and its links in a form that tells all values apart."""
    keys = {column.id for column in table.key}
    keys.update(column for link in links if link.table == table.id for column in link.columns)
    keys.update(column for link in links if link.target == table.id for column in link.target_columns)
    return replace(table, columns=tuple(column_types.as_key(c) if c.id in keys else c for c in table.columns))


def _ids(columns: Sequence[Column], names: Sequence[str]) -> tuple[int, ...]:
    ids = {column.name: column.id for column in columns}
    return tuple(ids[name] for name in names if name in ids)
