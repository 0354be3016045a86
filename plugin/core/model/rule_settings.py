"""Spatial rules as people name them, and as a layout holds them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from . import names
from .errors import InvalidInputError, NotFoundError
from .geometry import STAND_INS
from .layout import Column, Layout, Table
from .spatial_rules import Demand, RuleSetting, SpatialRule
from .text import listing, tr

_METRES_PER_DEGREE = 111_000


def changed(
    layout: Layout, table: Table, wanted: list[RuleSetting], dropped: list[RuleSetting]
) -> tuple[SpatialRule, ...]:
    """The table's rules afterwards. One that it has already takes the new tolerance."""
    rules = {rule.tag: rule for rule in table.spatial_rules}
    for setting in dropped:
        if rules.pop(_rule(layout, table, setting).tag, None) is None:
            raise NotFoundError(tr("{table} has no rule {rule}.", table=table.name, rule=setting))
    rules.update({rule.tag: rule for rule in (_rule(layout, table, setting) for setting in wanted)})
    return tuple(rules.values())


def named(layout: Layout, table: Table, rule: SpatialRule) -> RuleSetting:
    column, other = table.by_id[rule.column].name, layout.by_id.get(rule.other or 0)
    if other is None:
        return RuleSetting(rule.demand, None, rule.tolerance, column)
    return RuleSetting(rule.demand, other.name, rule.tolerance, column, other.by_id[rule.other_column or 0].name)


def distance(typed: str) -> float:
    """A tolerance as people type it. None at all is 0."""
    try:
        return _tolerance(float(typed.strip().replace(",", ".") or 0))
    except ValueError:
        return _tolerance(math.nan)


def shown_distance(tolerance: float, *, in_degrees: bool) -> str:
    """Whoever means centimetres and gives degrees has all but switched the rule off, and should see that."""
    if not (in_degrees and tolerance):
        return f"{tolerance:g}"
    metres = float(f"{tolerance * _METRES_PER_DEGREE:.2g}")
    return tr("{degrees} degrees, about {metres} m", degrees=f"{tolerance:g}", metres=f"{metres:g}")


def ruled_columns(layout: Layout) -> set[tuple[int, int]]:
    """By table id and column id, the shapes that any rule looks at."""
    rules = [(table, rule) for table in layout.versioned for rule in table.spatial_rules]
    return {(t.id, r.column) for t, r in rules} | {(r.other, r.other_column or 0) for _, r in rules if r.other}


def possible(layout: Layout, table: Table) -> Iterator[SpatialRule]:
    """Every rule that the table could have."""
    for demand in Demand:
        for column in _fitting(table, demand, own=True):
            if not demand.needs_other:
                yield SpatialRule(demand, column.id)
            for other in (other for other in layout.versioned if demand.needs_other and other.id != table.id):
                fitting = (c for c in _fitting(other, demand, own=False) if _srid(c) == _srid(column))
                yield from (SpatialRule(demand, column.id, 0.0, other.id, c.id) for c in fitting)


def _rule(layout: Layout, table: Table, setting: RuleSetting) -> SpatialRule:
    typed = re.sub(r"[\s_]+", "-", str(getattr(setting.demand, "value", setting.demand)).strip())
    demand = names.pick(typed, {demand.value: demand for demand in Demand}, tr("rule"))
    if demand.needs_other != bool(setting.other):
        raise InvalidInputError(tr("The rules within and ends-on name another table, and the others do not."))
    column = _column(table, demand, setting.column, own=True)
    if not setting.other:
        return SpatialRule(demand, column.id, _tolerance(setting.tolerance))
    other = names.pick(setting.other, {t.name: t for t in layout.versioned}, tr("versioned table"))
    if other.id == table.id:
        raise InvalidInputError(tr("The rules within and ends-on name another table, and the others do not."))
    other_column = _column(other, demand, setting.other_column, own=False)
    if _srid(column) != _srid(other_column):
        raise InvalidInputError(
            tr("{table} and {other} must have the same coordinate system.", table=table.name, other=other.name)
        )
    return SpatialRule(demand, column.id, _tolerance(setting.tolerance), other.id, other_column.id)


def _tolerance(given: float) -> float:
    if not (math.isfinite(given) and given >= 0):
        raise InvalidInputError(tr("A tolerance is a distance of 0 or more, in the units of the coordinates."))
    return float(given)


def _column(table: Table, demand: Demand, typed: str | None, *, own: bool) -> Column:
    fitting = {column.name: column for column in _fitting(table, demand, own=own)}
    if not fitting:
        wanted = {None: tr("shapes"), "POINT": tr("points"), "LINESTRING": tr("lines"), "POLYGON": tr("polygons")}
        words = {"table": table.name, "shapes": wanted[_family(demand, own=own)], "rule": demand.value}
        raise InvalidInputError(tr("{table} has no column of {shapes}, which the rule {rule} needs.", **words))
    if len(fitting) > 1 and not typed:
        raise InvalidInputError(
            tr("Name one of the columns {columns} of {table}.", columns=listing(list(fitting)), table=table.name)
        )
    return names.pick(typed or next(iter(fitting)), fitting, tr("column"))


def _family(demand: Demand, *, own: bool) -> str | None:
    if demand is Demand.ENDS_ON:
        return "LINESTRING" if own else "POINT"
    return None if own else "POLYGON"


def _fitting(table: Table, demand: Demand, *, own: bool) -> list[Column]:
    family = _family(demand, own=own)
    types = {c: STAND_INS.get(c.space.type, c.space.type).removeprefix("MULTI") for c in table.columns if c.space}
    return [column for column, kind in types.items() if family in (None, kind) or kind.startswith("GEOMETRY")]


def _srid(column: Column) -> int:
    return column.space.srid if column.space else 0
