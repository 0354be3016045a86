"""Which part of a branch a working copy holds."""

from __future__ import annotations

import json
import math
import re
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace

from .errors import InvalidInputError
from .layout import Layout, Link, Table
from .text import tr

_SPLIT_BOX = re.compile(r"MULTIPOLYGON\(\(\(\S+ \S+, 180\.0 [^()]+\)\), \(\(-180\.0 [^()]+\)\)\)")


@dataclass(frozen=True)
class Area:
    """A polygon in well-known text. Without `srid`, each table reads it in its own coordinates."""

    wkt: str
    srid: int | None = None

    @classmethod
    def box(cls, west: float, south: float, east: float, north: float, srid: int | None = None) -> Area:
        if crosses_180(west, south, east, north):
            return cls(
                f"MULTIPOLYGON({_rectangle(west, south, 180, north)}, {_rectangle(-180, south, east, north)})", srid
            )
        if not all(map(math.isfinite, (west, south, east, north))) or west > east or south > north:
            raise InvalidInputError(tr("An extent is west, south, east, north: the smaller numbers first."))
        return cls(f"POLYGON{_rectangle(west, south, east, north)}", srid)


def crosses_180(west: float, south: float, east: float, north: float) -> bool:
    """Whether these can be the degrees of an extent that runs from the eastern hemisphere on into the western."""
    return -180 <= east < 0 < west <= 180 and -90 <= south <= north <= 90


def is_split_box(area: Area) -> bool:
    """Whether `Area.box` made it for an extent across 180°, which makes sense in degrees only."""
    return bool(_SPLIT_BOX.fullmatch(area.wkt))


def _rectangle(west: float, south: float, east: float, north: float) -> str:
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return f"(({', '.join(f'{float(x)!r} {float(y)!r}' for x, y in corners)}))"


@dataclass(frozen=True)
class Relation:
    """A link that only the user's project knows, by the names of versioned tables and their columns.

    A commit replaces provisional keys along it. It is no constraint, and nothing cascades.
    """

    table: str
    columns: tuple[str, ...]
    target: str
    target_columns: tuple[str, ...]


@dataclass(frozen=True)
class Scope:
    """Filters by table id. No `tables` means all of them, including those added later."""

    tables: tuple[int, ...] = ()
    area: Area | None = None
    where: Mapping[int, str] = field(default_factory=dict)
    features: Mapping[int, Sequence[int]] = field(default_factory=dict)
    related: Mapping[int, Sequence[str]] = field(default_factory=dict)  # conditions on related features
    extras: tuple[tuple[str, str], ...] = ()  # views and plain tables, by schema and name

    def with_extras(self, extras: Iterable[tuple[str, str]]) -> Scope:
        given = list(extras)
        if any(isinstance(extra, str) or len(extra) != 2 or not all(extra) for extra in given):
            raise InvalidInputError(tr("Name each extra view or table by its schema and its name."))
        return replace(self, extras=tuple(dict.fromkeys([*self.extras, *((schema, name) for schema, name in given)])))

    def narrow(self, layout: Layout) -> Layout:
        """The tables that a copy with this scope holds."""
        return layout.narrowed(table for table in layout.versioned if table.id in (self.tables or [table.id]))

    def filters(self, table: Table) -> bool:
        """Whether the table has a filter of its own."""
        in_area = self.area is not None and bool(table.geometries)
        return table.versioned and (
            in_area or any(table.id in given for given in (self.where, self.features, self.related))
        )

    def followed(self, layout: Layout) -> list[Link]:
        """The links along which tables without a filter follow a filtered parent, parents first."""
        narrowed = {table.id for table in layout.tables if self.filters(table)}
        links: list[Link] = []
        while step := [link for link in layout.links if link.target in narrowed and link.table not in narrowed]:
            links += step
            narrowed |= {link.table for link in step}
        return links

    def partial(self, layout: Layout) -> frozenset[int]:
        """The tables of which the copy may lack rows."""
        filtered = {table.id for table in layout.tables if self.filters(table)}
        return frozenset(filtered | {link.table for link in self.followed(layout)})

    def refiltered(self, where: Mapping[int, str]) -> Scope:
        """With these SQL conditions in place of their tables' conditions of either kind; "" leaves none."""
        return replace(
            self,
            where={table: condition for table, condition in {**self.where, **where}.items() if condition.strip()},
            related={table: conditions for table, conditions in self.related.items() if table not in where},
        )

    def to_json(self) -> str:
        return json.dumps({**vars(self), "area": self.area and asdict(self.area)}, default=list)

    @classmethod
    def from_json(cls, text: str) -> Scope:
        fields = json.loads(text)
        return cls(
            tuple(fields["tables"]),
            Area(**fields["area"]) if fields["area"] else None,
            {int(table): condition for table, condition in fields["where"].items()},
            {int(table): array("q", features) for table, features in fields["features"].items()},
            {int(table): conditions for table, conditions in fields["related"].items()},
            tuple((schema, name) for schema, name in fields.get("extras", ())),
        )
