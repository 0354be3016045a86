"""What an owner demands of a table's shapes, beyond what PostgreSQL's constraints can say."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from .geometry import Geometry
from .text import tr

# As shares of the largest coordinate. A vertex that is snapped to a slanted edge lies beside it by a rounding error,
# which is no breach. GEOS needs more room than that to draw a buffer.
ROUNDING, LEAST_BUFFER = 1e-14, 1e-11


class Demand(str, Enum):
    VALID = "valid"
    NO_OVERLAP = "no-overlap"
    WITHIN = "within"
    ENDS_ON = "ends-on"

    @property
    def needs_other(self) -> bool:
        return self in (Demand.WITHIN, Demand.ENDS_ON)


@dataclass(frozen=True)
class SpatialRule:
    """A demand on a geometry column, by ids. For within and ends-on, `other` is the table that it rests on."""

    demand: Demand
    column: int
    tolerance: float = 0.0  # in the units of the column's coordinates
    other: int | None = None
    other_column: int | None = None

    @property
    def tag(self) -> str:
        """Tells it from the table's other rules, whatever their tolerances."""
        return f"{self.demand.value}/{self.column}/{self.other or ''}/{self.other_column or ''}"


@dataclass(frozen=True)
class RuleSetting:
    """A `SpatialRule` by names. A column needs naming only where its table has several that fit."""

    demand: Demand | str
    other: str | None = None
    tolerance: float = 0.0
    column: str | None = None
    other_column: str | None = None

    def __str__(self) -> str:
        return " ".join(filter(None, (getattr(self.demand, "value", self.demand), self.other)))


@dataclass(frozen=True)
class Breach:
    """A feature that breaks a spatial rule at `place`. `rule` reads as it is typed, such as "within zones"."""

    table: str
    feature: int
    key: str
    rule: str
    problem: str
    place: Geometry | None
    other_feature: int | None = None  # the one that it overlaps

    @property
    def message(self) -> str:
        return f"{self.table} {self.key}: {self.problem}"


def problem(demand: Demand, other_table: str, detail: str | None) -> str:
    """`detail` is why a shape is invalid, the key of what it overlaps unless that is new, or the loose end."""
    if demand is Demand.VALID:
        return tr("Its shape is not valid: {reason}.", reason=detail)
    if demand is Demand.WITHIN:
        return tr("It does not lie within one feature of {table}.", table=other_table)
    if demand is Demand.ENDS_ON:
        return tr("Its end at {place} is on no feature of {table}.", place=detail, table=other_table)
    if detail is None:
        return tr("It overlaps another new feature.")
    return tr("It overlaps {table} {key}.", table=other_table, key=detail)
