"""Stamps: the columns that only tell when a feature was last edited, or by whom. They never conflict.

A column is one if its name says so, if a trigger or a default of QGIS fills it at each edit, or if the owner says so.
A wrong guess would lose an edit, so whatever is in doubt is no stamp.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple, TypeVar

from . import dates, names
from .layout import Column, Fill, Kind, Table

V = TypeVar("V")

_CLOCKS = (Kind.TIMESTAMP, Kind.DATE)  # the more exact first
_EDITED = "(edited|modified|updated)"
# Without signs, accents and capitals.
_NAMED_WHEN = re.compile(
    rf"last(edit|modification|update|change|changed|{_EDITED})(date|time|at|on)?|{_EDITED}(at|on)"
    r"|geaendertam|geandertam|letzteaenderung|letzteanderung|modifiele|dernieremodification"
)
_NAMED_WHO = re.compile(
    rf"last(edit|change|changed|{_EDITED})(user|by)|lasteditor|{_EDITED}by|geaendertvon|geandertvon|modifiepar"
)
_NOW_OR_USER = re.compile(
    r"\b(now|(clock|statement|transaction|current)_timestamp|localtimestamp|current_date|(current_|session_)?user"
    r"|current_role|current_setting|txid_current)\b"
)
_COMMENT = re.compile(r"('[^']*')|--[^\n]*|/\*.*?\*/", re.DOTALL)
_STEP = re.compile(
    r"\b(?P<end>end\s+(if|case))\b|\b(?P<verb>if|elsif|elseif|when)\b(?P<condition>.*?)\bthen\b"
    r"|\b(?P<otherwise>else)\b|\b(?P<leave>return\s+new)\s*;"
    # An expression has its END before the next semicolon, and is passed over.
    r"|\bcase\b[^;]*?\bend\b|\bcase\b(?P<subject>.*?)(?=\bwhen\b)"
    r'|\bnew\s*\.\s*(?P<field>"[^"]+"|\w+)\s*:?=(?P<value>[^;]*);',
    re.DOTALL,
)
_LIMITS = re.compile(
    r" UPDATE (?:OF (?P<columns>.*?) )?ON .* FOR EACH ROW (?:WHEN (?P<condition>.*) )?EXECUTE ", re.DOTALL
)
_STAMPING_FUNCTIONS = ("moddatetime", "insert_username")


class _Block(NamedTuple):
    """An open IF or CASE statement."""

    subject: str  # what a CASE compares
    conditions: list[tuple[str, bool]]  # those so far, and whether they hold


def of(table: Table, found: Collection[int] = ()) -> list[str]:
    """The names of a table's stamps. `found` are the ids of the columns that triggers or QGIS are known to fill."""
    recognised = {*found, *(column.id for column in table.columns if _is_named_so(column))} - set(table.no_stamps)
    return [c.name for c in table.columns if c.id in {*table.stamps, *recognised} and can_be(table, c)]


def can_be(table: Table, column: Column) -> bool:
    unique = any(column.id in rule.columns for rule in table.plain_rules)
    return not (unique or column.space or column.fill is Fill.COMPUTED)


def later_side(
    table: Table,
    stamps: Collection[str],
    base: Mapping[str, V],
    mine: Mapping[str, V],
    theirs: Mapping[str, V],
    *,
    mine_is_later: bool,
) -> dict[str, V]:
    """The stamps of the later edit, if both sides have stamped the feature. They belong together."""
    stamped = [{name for name in stamps if name not in base or side[name] != base[name]} for side in (mine, theirs)]
    if not all(stamped):
        return {}
    clocks = {column.name: column.kind for column in table.columns if column.kind in _CLOCKS}

    def latest(side: Mapping[str, V], kind: Kind) -> str:
        # A clock that only one side has set says nothing: a trigger sets the other's at its commit.
        of_both = (name for name in stamped[0] & stamped[1] if clocks.get(name) is kind)
        return max((_in_order(str(side[name] or ""), kind) for name in of_both), default="")

    one, other = ([latest(side, kind) for kind in _CLOCKS] for side in (mine, theirs))
    later, its = (mine, stamped[0]) if one > other or (one == other and mine_is_later) else (theirs, stamped[1])
    return {name: later[name] for name in stamps if name in its or name not in clocks}


def set_by_trigger(table: Table, function: str, source: str, arguments: list[str], definition: str = "") -> set[int]:
    """The columns that a function, run before each update of a row, gives the time, the user or the next number.

    The trigger's `definition` can limit it to some updates, which makes them data, such as who approved a feature.
    """
    body = _COMMENT.sub(lambda match: match[1] or " ", source).lower()
    generic = function in _STAMPING_FUNCTIONS or ("tg_argv" in body and _NOW_OR_USER.search(body) and "if " not in body)
    filled = {*_assigned(body), *(map(str.lower, arguments) if generic else ())}
    if limits := _LIMITS.search(definition):
        watched = {name.strip('"').lower() for name in (limits["columns"] or "").split(", ")} | filled
        editable = {c.name.lower() for c in table.columns if c not in table.key and c.fill is not Fill.COMPUTED}
        if limits["columns"] and not editable <= watched:
            return set()
        filled = {field for field in filled if not _reads_others((limits["condition"] or "").lower(), field)}
    return {column.id for column in table.columns if column.name.lower() in filled}


def _in_order(moment: str, kind: Kind) -> str:
    """As a text that sorts by time. A working copy holds the offset that an SQL client gave."""
    return dates.as_utc(dates.with_offset(moment)) if moment and kind is Kind.TIMESTAMP else moment


def _is_named_so(column: Column) -> bool:
    pattern = _NAMED_WHEN if column.kind in _CLOCKS else _NAMED_WHO if column.kind is Kind.TEXT else None
    return bool(pattern and pattern.fullmatch(re.sub(r"[\W_]", "", names.fold(column.name))))


def _assigned(body: str) -> Iterator[str]:
    """The fields of NEW that PL/pgSQL stamps, unless that depends on other fields or happens only at INSERT."""
    blocks: list[_Block] = []
    exits: list[list[tuple[str, bool]]] = []  # the conditions of each RETURN so far
    for step in _STEP.finditer(body):
        conditions = [condition for block in blocks for condition in block.conditions]
        if step["verb"] == "if":
            blocks.append(_Block("", [(step["condition"], True)]))
        elif step["subject"] is not None:
            blocks.append(_Block(step["subject"], []))
        elif blocks and (step["verb"] or step["otherwise"]):
            subject, before = blocks[-1]
            own = f"{subject} {step['condition']}" if step["verb"] else ""
            blocks[-1] = _Block(subject, [*((text, False) for text, _ in before), (own, True)])
        elif step["end"]:
            del blocks[-1:]
        elif step["leave"] and all(_admits_updates(text, holds=holds) for text, holds in conditions):
            exits.append(conditions)
        elif step["value"]:
            field = step["field"].strip('"')
            counts = re.fullmatch(
                rf'\s*(coalesce\()?(old|new)\."?{re.escape(field)}"?(, ?0\))?\s*\+\s*1\s*', step["value"]
            )
            tells = _NOW_OR_USER.search(re.sub(r"'[^']*'", "", step["value"])) and not re.search(
                r"\b(new|old)\s*\.", step["value"]
            )
            reached = all(_passes_updates(text, field, holds=holds) for text, holds in conditions)
            skipped = any(_reads_others(text, field) for way in exits for text, _ in way)
            if (counts or tells) and reached and not skipped:
                yield field


def _passes_updates(condition: str, field: str, *, holds: bool) -> bool:
    """Whether every update that changes a row, and leaves `field` alone, gets past this condition."""
    return not _reads_others(condition, field) and _admits_updates(condition, holds=holds)


def _reads_others(condition: str, field: str) -> bool:
    """Whether it asks more of the row than whether that, or `field`, has changed."""
    named = {name.strip('"') for name in re.findall(r'\b(?:new|old)\s*\.\s*("[^"]+"|\w+)', condition)}
    return bool(named - {field} or (named and "old" not in condition))


def _admits_updates(condition: str, *, holds: bool) -> bool:
    if "tg_op" not in condition:
        return True
    denied = bool(re.search(r"tg_op\s*(<>|!=|not\b)", condition))
    return (("'update'" in condition) != denied) == holds
