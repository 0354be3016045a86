"""Changing how a table takes part in subtypes, editions and related fields; and its rules and stamps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from . import names, routes, rule_settings, stamps, subtypes
from .errors import InvalidInputError
from .layout import Kind, Layout, Policy, Route, Table
from .spatial_rules import RuleSetting, SpatialRule
from .text import tr


@dataclass(frozen=True)
class TableSettings:
    """What to change about a table. None leaves a setting as it is, and "" means no column."""

    subtype: bool | None = None
    discriminator: str | None = None
    version: str | None = None
    strict: bool | None = None
    related: Sequence[str] | None = None  # all related fields to show, as dotted paths
    policies: Mapping[str, str] = field(default_factory=dict)  # clone, share or skip, by link, column or target
    stamps: Mapping[str, bool] = field(default_factory=dict)  # by column, whether it is one
    rules: Sequence[RuleSetting] = ()  # to add, or to give another tolerance
    dropped_rules: Sequence[RuleSetting] = ()


def applied(layout: Layout, table: Table, settings: TableSettings) -> Layout:
    if settings.subtype is not None:
        candidates = subtypes.candidates(layout, table)
        if settings.subtype and len(candidates) != 1:
            raise InvalidInputError(
                tr("The key of {table} must link to the key of exactly one versioned table.", table=table.name)
            )
        layout = subtypes.with_parent(layout, table, candidates[0] if settings.subtype else None)
    for typed, policy in settings.policies.items():
        layout = _with_policy(layout, table, typed, names.pick(policy, {p.value: p for p in Policy}, tr("policy")))
    changed = replace(
        table,
        strict=table.strict if settings.strict is None else settings.strict,
        discriminator=_discriminator(table, settings.discriminator),
        version=_version(table, settings.version),
        related=table.related if settings.related is None else _related(layout, table, settings.related),
        spatial_rules=rule_settings.changed(layout, table, list(settings.rules), list(settings.dropped_rules)),
    )
    changed = _with_stamps(changed, settings.stamps)
    return replace(layout, tables=tuple(changed if other.id == table.id else other for other in layout.tables))


def pruned(layout: Layout) -> Layout:
    """The layout without the settings whose columns or links are gone."""
    links = (
        replace(link, inherits=False)
        if link.inherits and link not in subtypes.candidates(layout, layout.by_id[link.table])
        else link
        for link in layout.links
    )
    tables = (
        replace(
            table,
            discriminator=table.discriminator if table.discriminator in table.by_id else None,
            version=table.version if table.version in [column.id for column in table.key] else None,
            related=tuple(route for route in table.related if routes.leads_somewhere(layout, table, route)),
            spatial_rules=tuple(rule for rule in table.spatial_rules if _has_its_columns(layout, table, rule)),
            stamps=tuple(column for column in table.stamps if column in table.by_id),
            no_stamps=tuple(column for column in table.no_stamps if column in table.by_id),
        )
        for table in layout.tables
    )
    return replace(layout, tables=tuple(tables), links=tuple(links))


def _has_its_columns(layout: Layout, table: Table, rule: SpatialRule) -> bool:
    ends = [(table, rule.column), (layout.by_id.get(rule.other or table.id), rule.other_column or rule.column)]
    return all(end and any(column.id == wanted for column in end.geometries) for end, wanted in ends)


def _with_stamps(table: Table, wanted: Mapping[str, bool]) -> Table:
    said = {**dict.fromkeys(table.stamps, True), **dict.fromkeys(table.no_stamps, False)}
    for column, is_stamp in ((table.column(typed), is_stamp) for typed, is_stamp in wanted.items()):
        if is_stamp and not stamps.can_be(table, column):
            raise InvalidInputError(tr("A key, a unique or computed column, or a shape cannot be a stamp."))
        said[column.id] = is_stamp
    yes, no = (tuple(sorted(column for column in said if said[column] is answer)) for answer in (True, False))
    return replace(table, stamps=yes, no_stamps=no)


def _with_policy(layout: Layout, table: Table, typed: str, policy: Policy) -> Layout:
    own = layout.links_from(table)
    choices = {layout.by_id[link.target].name: link for link in own if [o.target for o in own].count(link.target) == 1}
    choices.update({",".join(column.name for column in table.these(link.columns)): link for link in own})
    chosen = names.pick(typed, {**choices, **{link.name: link for link in own}}, tr("link"))
    if chosen.inherits or (policy is Policy.CLONE and not layout.by_id[chosen.target].versioned):
        raise InvalidInputError(tr("A subtype's rows always come along, and only versioned rows can be cloned."))
    return replace(
        layout, links=tuple(replace(link, policy=policy) if link == chosen else link for link in layout.links)
    )


def _discriminator(table: Table, typed: str | None) -> int | None:
    if not typed:
        return table.discriminator if typed is None else None
    column = table.column(typed)
    if column.kind not in (Kind.TEXT, Kind.ENUM) or column in table.key:
        raise InvalidInputError(tr("A discriminator is a text column outside the key."))
    return column.id


def _version(table: Table, typed: str | None) -> int | None:
    if not typed:
        return table.version if typed is None else None
    column = table.column(typed)
    if column.kind is not Kind.INTEGER or column not in table.key or len(table.key) == 1:
        raise InvalidInputError(tr("A version column is a whole number in a key of several columns."))
    return column.id


def _related(layout: Layout, table: Table, paths: Sequence[str]) -> tuple[Route, ...]:
    # A field that is shown already keeps its name, though a column on its way may have been renamed.
    known = {route.name: route for route in table.related}
    found = {route.name: route for route in (known.get(path) or routes.route(layout, table, path) for path in paths)}
    for route in found.values():
        column = routes.end_of(layout, table, route.steps).by_id[route.column]
        related = any(not routes.link_of(layout, step).inherits for step in route.steps)
        if not related or not all(step.forward for step in route.steps) or column.space:
            raise InvalidInputError(
                tr("{path} must lead along links to one value that is no geometry.", path=route.name)
            )
        if len(route.name.encode()) > names.IDENTIFIER_BYTES or any(c.name == route.name for c in table.columns):
            raise InvalidInputError(tr("{path} is taken, or longer than a column's name can be.", path=route.name))
    return tuple(found.values())
