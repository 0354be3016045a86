"""Ways along links to the fields of related features, and conditions on them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from . import names, subtypes
from .errors import InvalidInputError
from .layout import Column, Layout, Link, Route, Step, Table
from .text import tr

OPERATORS = ("=", "!=", "<", "<=", ">", ">=", "~", "is null", "is not null")

_SPELLINGS = {"<>": "!=", "==": "="}
_PART = re.compile(r'"((?:[^"]|"")+)"|([^."]+)')
_CONDITION = re.compile(
    r'\s*(?P<path>(?:"[^"]*"|[^"=<>!~])+?)\s*'
    r"(?:(?P<null>\sis\s+(?:not\s+)?null)\s*|(?P<operator><=|>=|<>|!=|==|[=<>~])\s*(?P<value>.*?)\s*)",
    re.IGNORECASE | re.DOTALL,
)


@dataclass(frozen=True)
class Test:
    column: Column
    operator: str
    value: str | None


@dataclass
class Match:
    """What one row must meet: `tests` on itself, and for each step, one related row that meets all of its match."""

    table: Table
    tests: list[Test] = field(default_factory=list)
    steps: dict[Step, Match] = field(default_factory=dict)


def link_of(layout: Layout, step: Step) -> Link:
    return next(link for link in layout.links_from(layout.by_id[step.table]) if link.name == step.link)


def end_of(layout: Layout, table: Table, steps: Iterable[Step]) -> Table:
    for step in steps:
        table = layout.by_id[link_of(layout, step).target if step.forward else step.table]
    return table


def step_along(link: Link, *, forward: bool = True) -> Step:
    return Step(link.table, link.name, forward)


def upward(layout: Layout, table: Table) -> Iterator[tuple[Table, tuple[Step, ...]]]:
    """A table and each of its ancestors, with the steps that lead there."""
    steps: tuple[Step, ...] = ()
    yield table, steps
    while link := subtypes.parent_link(layout, table):
        table, steps = layout.by_id[link.target], (*steps, step_along(link))
        yield table, steps


def neighbours(layout: Layout, table: Table) -> dict[str, tuple[Step, ...]]:
    """The related tables by the names that users call them: a linking column, or else a table."""
    columns: dict[str, tuple[Step, ...]] = {}
    tables: dict[str, list[tuple[Step, ...]]] = {}
    partners: dict[str, list[tuple[Step, ...]]] = {}
    for level, up in upward(layout, table):
        for link in (link for link in layout.links_from(level) if level.versioned and not link.inherits):
            way = (*up, step_along(link))
            tables.setdefault(layout.by_id[link.target].name, []).append(way)
            if len(link.columns) == 1:
                columns.setdefault(level.by_id[link.columns[0]].name, way)
        for link in (link for link in layout.links_to(level) if layout.by_id[link.table].versioned):
            way, source = (*up, step_along(link, forward=False)), layout.by_id[link.table]
            tables.setdefault(source.name, []).append(way)
            for onward in (onward for onward in layout.links_from(source) if onward != link and not link.inherits):
                partners.setdefault(layout.by_id[onward.target].name, []).append((*way, step_along(onward)))
    # A table that is reached in several ways goes by the name of each way's last link.
    found = {name: ways[0] for name, ways in {**partners, **tables}.items() if len(ways) == 1}
    several = {way[-1].link: way for ways in {**partners, **tables}.values() if len(ways) > 1 for way in ways}
    return {**{link: way for link, way in several.items() if way not in columns.values()}, **found, **columns}


def route(layout: Layout, table: Table, typed: str) -> Route:
    """The field that a dotted path such as `authority.region.name` means."""
    parts = [quoted.replace('""', '"') or bare.strip() for quoted, bare in _PART.findall(typed)] or [typed]
    steps: tuple[Step, ...] = ()
    spelled = []
    for part in parts[:-1]:
        options = neighbours(layout, end_of(layout, table, steps))
        spelled.append(names.pick(part, {name: name for name in options}, tr("link")))
        steps += options[spelled[-1]]
    fields = _fields(layout, end_of(layout, table, steps))
    spelled.append(names.pick(parts[-1], {name: name for name in fields}, tr("column")))
    up, column = fields[spelled[-1]]
    return Route(".".join(map(_quoted, spelled)), steps + up, column.id)


def paths(layout: Layout, table: Table, *, single: bool, depth: int = 2) -> list[str]:
    """The dotted paths to related fields; with `single`, only those that lead to one value."""
    found = []
    for name, steps in neighbours(layout, table).items() if depth else ():
        if not single or all(step.forward for step in steps):
            other = end_of(layout, table, steps)
            own = [_quoted(field) for field, (_, column) in _fields(layout, other).items() if not column.space]
            found += [f"{_quoted(name)}.{rest}" for rest in own + paths(layout, other, single=True, depth=depth - 1)]
    return found


def leads_somewhere(layout: Layout, table: Table, way: Route) -> bool:
    """Whether a stored route still has all its links and its column."""
    links = {(link.table, link.name) for link in layout.links}
    intact = all((step.table, step.link) in links for step in way.steps)
    return intact and way.column in end_of(layout, table, way.steps).by_id


def match(layout: Layout, table: Table, conditions: Iterable[str]) -> Match:
    """Conditions such as `theme.active = true`. Those on one link must hold for the same related row."""
    root = Match(table)
    for typed in conditions:
        parsed = _CONDITION.fullmatch(typed)
        if parsed is None:
            raise InvalidInputError(
                tr(
                    '"{text}" is no condition. Write a field, one of {operators}, and a value.',
                    text=typed,
                    operators=", ".join(OPERATORS),
                )
            )
        way, node = route(layout, table, parsed["path"]), root
        for step in way.steps:
            node = node.steps.setdefault(step, Match(end_of(layout, node.table, [step])))
        operator = names.fold(parsed["null"] or parsed["operator"])
        node.tests.append(
            Test(node.table.by_id[way.column], _SPELLINGS.get(operator, operator), _unquoted(parsed["value"]))
        )
    return root


def _fields(layout: Layout, table: Table) -> dict[str, tuple[tuple[Step, ...], Column]]:
    found: dict[str, tuple[tuple[Step, ...], Column]] = {}
    for level, up in upward(layout, table):
        found.update({column.name: (up, column) for column in level.columns if column.name not in found})
    return found


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if re.search(r'[."=<>!~]|^\s|\s$', name) else name


def _unquoted(value: str | None) -> str | None:
    if value and len(value) > 1 and value[0] == value[-1] and value[0] in "'\"":
        return value[1:-1].replace(value[0] * 2, value[0])
    return value
