"""The structure of a repository: tables, columns, rules and links.

Tables and columns are known by numbers that survive renaming. The JSON form of a `Layout` is part of both
storage formats, so a new field needs a default.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any

from .geometry import STAND_INS
from .names import pick
from .spatial_rules import Demand, SpatialRule
from .text import tr

INSTANT = "timestamp with time zone"
# A working copy numbers its extras from here on, far above the ids that a repository hands out.
FIRST_EXTRA_ID = 1_000_000_000
# An older Geostrata fails on a field that it does not know, so these are stored only where they are used.
_LATER_FIELDS = ("relations", "spatial_rules", "stamps", "no_stamps")


class Kind(str, Enum):
    """How a column's values are held and edited outside PostgreSQL."""

    INTEGER = "integer"
    REAL = "real"
    LONG_NUMBER = "long number"
    BOOLEAN = "boolean"
    TEXT = "text"
    ENUM = "enum"
    DATE = "date"
    TIMESTAMP = "timestamp"
    UUID = "uuid"
    JSON = "json"
    BYTES = "bytes"
    GEOMETRY = "geometry"
    OTHER = "other"


class Fill(str, Enum):
    """Where a column's value comes from when a new feature has none."""

    NOTHING = "nothing"
    CONSTANT = "constant"
    RANDOM_UUID = "random uuid"
    DRAWN_KEY = "drawn key"  # provisional until the commit draws the real one
    SERVER = "server"
    COMPUTED = "computed"


@dataclass(frozen=True)
class Space:
    """What a geometry column accepts. `type` is PostGIS's name in capitals; `dimensions` is "", Z, M or ZM."""

    type: str
    dimensions: str
    srid: int
    declared: bool  # False: the column takes anything, and `srid` and `dimensions` are those of its data
    geography: bool = False

    @property
    def may_be_complex(self) -> bool:
        """Whether it can hold curves, surfaces or collections."""
        return self.type in (*STAND_INS, "GEOMETRY", "GEOMETRYCOLLECTION")


@dataclass(frozen=True)
class Column:
    """`id` stays when it is renamed, and `type` is as PostgreSQL declares it."""

    id: int
    name: str
    type: str
    base_type: str  # `type` with domains unwrapped and no length, so that a cast to it never truncates
    kind: Kind
    required: bool = False
    fill: Fill = Fill.NOTHING
    default: str | None = None  # PostgreSQL's expression
    constant: str | None = None  # the default's value as text, for Fill.CONSTANT
    length: int | None = None
    limit: int | None = None  # numbers stay below this, and at or above its negative
    choices: tuple[str, ...] = ()
    collation: str | None = None
    space: Space | None = None

    @property
    def approximated(self) -> bool:
        """Whether a working copy may hold less than the server's value."""
        return self.space is not None or self.base_type == "numeric"

    @property
    def is_instant(self) -> bool:
        return self.base_type == INSTANT

    @property
    def compares_exactly(self) -> bool:
        """Whether two values that PostgreSQL finds equal are also equal in a working copy."""
        if self.kind is Kind.TEXT:
            return not self.collation and not self.base_type.endswith("citext")
        return self.kind in (Kind.INTEGER, Kind.BOOLEAN, Kind.UUID, Kind.ENUM)


class RuleKind(str, Enum):
    PRIMARY_KEY = "primary key"
    UNIQUE = "unique"
    UNIQUE_INDEX = "unique index"
    EXCLUSION = "exclusion"
    CHECK = "check"


@dataclass(frozen=True)
class Term:
    """Two rows clash when `operator` holds between their values of `expression`, for every term of a rule."""

    expression: str
    operator: str


@dataclass(frozen=True)
class Rule:
    """A table's key, unique or exclusion rule, or check."""

    name: str
    kind: RuleKind
    definition: str | None  # what follows ADD CONSTRAINT name
    index: str | None = None  # what follows CREATE INDEX name ON table
    columns: tuple[int, ...] = ()
    terms: tuple[Term, ...] = ()
    condition: str | None = None  # a check's test, or the rows that a partial rule covers
    plain: bool = False  # unique over whole columns and all rows
    nulls_equal: bool = False
    deferrable: bool = False
    lifted: bool = True  # False: still a constraint of the table, as it holds for every version
    uses: tuple[str, ...] = ()  # what else its index was for, such as CLUSTER ON
    partition: tuple[str, ...] = ()  # schema and name, for a rule of one partition only
    comment: str | None = None


class Reaction(str, Enum):
    """What happens to linked rows when their target is deleted or changes its key."""

    NO_ACTION = "NO ACTION"
    RESTRICT = "RESTRICT"
    CASCADE = "CASCADE"
    SET_NULL = "SET NULL"
    SET_DEFAULT = "SET DEFAULT"

    @property
    def refuses(self) -> bool:
        return self in (Reaction.NO_ACTION, Reaction.RESTRICT)


class Policy(str, Enum):
    """What a new edition does at a link. Without one, rows that point in are cloned and rows pointed to are shared."""

    CLONE = "clone"
    SHARE = "share"
    SKIP = "skip"


@dataclass(frozen=True)
class Link:
    """A foreign key from `columns` of `table` to `target_columns` of `target`."""

    name: str
    table: int
    columns: tuple[int, ...]
    target: int
    target_columns: tuple[int, ...]
    on_delete: Reaction = Reaction.NO_ACTION
    on_update: Reaction = Reaction.NO_ACTION
    cleared: tuple[int, ...] = ()  # the columns that ON DELETE SET NULL or SET DEFAULT is limited to
    match_full: bool = False
    deferrable: bool = False
    deferred: bool = False
    validated: bool = True
    comment: str | None = None
    inherits: bool = False  # `table` holds a subtype of `target`
    policy: Policy | None = None

    @property
    def when_deleted(self) -> Reaction:
        """The parts of one feature go together, whatever their foreign key says."""
        return Reaction.CASCADE if self.inherits else self.on_delete

    @property
    def when_rekeyed(self) -> Reaction:
        return Reaction.CASCADE if self.inherits else self.on_update

    @property
    def owns(self) -> bool:
        """Whether a new edition of the target clones the rows that link to it."""
        return self.policy in (None, Policy.CLONE)


@dataclass(frozen=True)
class Step:
    """Along the link named `link` of `table`: to its target, or else back from there."""

    table: int
    link: str
    forward: bool


@dataclass(frozen=True)
class Route:
    """The way to a related feature's column."""

    name: str
    steps: tuple[Step, ...]
    column: int


@dataclass(frozen=True)
class Table:
    """A versioned table, a plain one at the other end of a link, or an extra of a working copy."""

    id: int
    schema: str
    name: str
    columns: tuple[Column, ...]
    versioned: bool = True
    since: int = 1  # trunk's revision that historized it
    reloaded: int = 0  # trunk's last revision that found its head views gone, so that any value may have changed
    partitioned: bool = False
    partitions: tuple[str, ...] = ()
    inherits: bool = False  # it has a parent by INHERITS, which hands its columns down
    rules: tuple[Rule, ...] = ()
    triggers: tuple[str, ...] = ()  # the user's triggers that fire at commit
    dropped: tuple[Column, ...] = ()  # under the names that now hide them
    last_column_id: int = 0
    discriminator: int | None = None  # the column that names a feature's direct subtype
    version: int | None = None  # the key column that numbers a feature's editions
    strict: bool = False  # committed features are read-only
    related: tuple[Route, ...] = ()  # shown read-only on its layer
    spatial_rules: tuple[SpatialRule, ...] = ()
    stamps: tuple[int, ...] = ()  # the columns that the owner has named as stamps
    no_stamps: tuple[int, ...] = ()  # and those that are none, whatever they look like

    @property
    def extra(self) -> bool:
        """Whether it is a view or plain table that only the working copy knows."""
        return self.id >= FIRST_EXTRA_ID

    @cached_property
    def by_id(self) -> dict[int, Column]:
        return {column.id: column for column in self.columns}

    @cached_property
    def key(self) -> tuple[Column, ...]:
        """The primary key's columns; none for a table without one."""
        keys = [rule for rule in self.rules if rule.kind is RuleKind.PRIMARY_KEY and not rule.partition]
        return self.these(keys[0].columns) if keys else ()

    @cached_property
    def geometries(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if column.space)

    @cached_property
    def curvable(self) -> bool:
        return any(column.space and column.space.may_be_complex for column in self.geometries)

    @cached_property
    def plain_rules(self) -> tuple[Rule, ...]:
        return tuple(rule for rule in self.rules if rule.plain and not rule.partition)

    def these(self, ids: Iterable[int]) -> tuple[Column, ...]:
        return tuple(self.by_id[column] for column in ids)

    def stored(self, column: Column) -> Column | None:
        """What a column of an earlier revision is today, even if dropped. None: its values are gone."""
        return next((today for today in self.columns + self.dropped if today.id == column.id), None)

    def column(self, typed: str) -> Column:
        return pick(typed, {column.name: column for column in self.columns}, tr("column"))


@dataclass(frozen=True)
class Layout:
    """All tables and links, as of revision `rev`."""

    rev: int
    tables: tuple[Table, ...]
    links: tuple[Link, ...] = ()
    last_table_id: int = 0
    cut_off: tuple[int, ...] = ()  # in a narrowed layout, the tables that own rows of a table left out
    relations: tuple[Link, ...] = ()  # in a working copy, the project's own: they only carry provisional keys

    @cached_property
    def by_id(self) -> dict[int, Table]:
        return {table.id: table for table in self.tables}

    @cached_property
    def versioned(self) -> tuple[Table, ...]:
        return tuple(table for table in self.tables if table.versioned)

    def table(self, typed: str) -> Table:
        """The table with this name. A versioned one wins over a plain one of another schema."""
        ordered = sorted(self.tables, key=lambda table: table.versioned)
        return pick(typed, {table.name: table for table in ordered}, tr("table"))

    def links_from(self, table: Table) -> list[Link]:
        return self._links_by_table[table.id][0]

    def links_to(self, table: Table) -> list[Link]:
        return self._links_by_table[table.id][1]

    @cached_property
    def _links_by_table(self) -> dict[int, tuple[list[Link], list[Link]]]:
        found: dict[int, tuple[list[Link], list[Link]]] = defaultdict(lambda: ([], []))
        for link in self.links:
            found[link.table][0].append(link)
            found[link.target][1].append(link)
        return found

    def ends(self, link: Link) -> tuple[Table, Table]:
        return self.by_id[link.table], self.by_id[link.target]

    def pairs(self, link: Link) -> list[tuple[Column, Column]]:
        """Each linking column with the column it points to."""
        table, target = self.ends(link)
        return list(zip(table.these(link.columns), target.these(link.target_columns)))

    def paired_names(self, link: Link) -> tuple[list[str], list[str]]:
        """The names of the linking columns, and of those that they point to."""
        pairs = self.pairs(link)
        return [mine.name for mine, _ in pairs], [theirs.name for _, theirs in pairs]

    def key_origin(self, table: Table, column: Column) -> tuple[int, int] | None:
        """The table and column that draw this column's values, through any chain of links."""
        return next(reversed(self._drawn(self.key_trail(table, column, relations=False))), None)

    def key_sources(self, table: Table, column: Column) -> list[tuple[int, int]]:
        """All whose provisional keys a commit replaces in this column, also through relations; the farthest last."""
        drawn = {(t, c): (self.by_id[t], self.by_id[t].by_id[c]) for t, c in self._drawn(self.key_trail(table, column))}
        origins = [ids for ids, place in drawn.items() if self.key_origin(*place) == ids]
        return sorted(origins, key=lambda ids: -len(self.key_trail(*drawn[ids])))

    def key_trail(self, table: Table, column: Column, *, relations: bool = True) -> list[tuple[int, int]]:
        """This table and column, then those that it points to through any chain."""
        trail = [(table.id, column.id)]
        for table_id, column_id in trail:
            related = [link for link in self.relations if relations and link.table == table_id]
            for link in (*self.links_from(self.by_id[table_id]), *related):
                if column_id in link.columns and self.by_id[link.target].versioned:
                    step = (link.target, link.target_columns[link.columns.index(column_id)])
                    if step not in trail:
                        trail.append(step)
        return trail

    def _drawn(self, trail: list[tuple[int, int]]) -> list[tuple[int, int]]:
        return [(table, column) for table, column in trail if self.by_id[table].by_id[column].fill is Fill.DRAWN_KEY]

    def with_relations(self, relations: Iterable[Link]) -> Layout:
        """With those of these relations whose tables and columns it has."""

        def has(table: int, columns: tuple[int, ...]) -> bool:
            return table in self.by_id and self.by_id[table].versioned and set(columns) <= set(self.by_id[table].by_id)

        kept = tuple(r for r in relations if has(r.table, r.columns) and has(r.target, r.target_columns))
        return self if kept == self.relations else replace(self, relations=kept)

    def narrowed(self, tables: Iterable[Table]) -> Layout:
        """Only `tables` and, through any chain, their subtypes and the tables that they link to or rest on."""
        kept = dict.fromkeys(table.id for table in tables)
        queue = [self.by_id[table_id] for table_id in kept]
        for table in (table for table in queue if table.versioned):
            ends = [link.target for link in self.links_from(table)]
            ends += [link.table for link in self.links_to(table) if link.inherits]
            ends += [rule.other for rule in table.spatial_rules if rule.other in self.by_id and rule.other]
            queue.extend(self.by_id[end] for end in dict.fromkeys(ends) if end not in kept)
            kept.update(dict.fromkeys(ends))
        links = [link for link in self.links if self.by_id[link.table].versioned]
        return replace(
            self,
            tables=tuple(table for table in self.tables if table.id in kept),
            links=tuple(link for link in links if link.table in kept),
            cut_off=tuple(
                sorted({link.target for link in links if link.table not in kept and link.owns} & kept.keys())
            ),
        )

    def to_json(self) -> str:
        return json.dumps(self, default=_stored)

    @classmethod
    def from_json(cls, text: str) -> Layout:
        return cls(**_revived(json.loads(text), tables=_table, links=_link, relations=_link))


def _stored(part: Any) -> dict[str, Any]:
    values = ((name, getattr(part, name)) for name in part.__dataclass_fields__)
    return {name: value for name, value in values if value or name not in _LATER_FIELDS}


def _revived(fields: dict[str, Any], **makers: Any) -> dict[str, Any]:
    """JSON fields with lists as tuples, and each named field (or its items) passed through its maker."""
    for name, value in fields.items():
        make = makers.get(name)
        if isinstance(value, list):
            fields[name] = tuple(map(make, value) if make else value)
        elif make and value is not None:
            fields[name] = make(value)
    return fields


def _column(fields: dict[str, Any]) -> Column:
    return Column(**_revived(fields, kind=Kind, fill=Fill, space=lambda space: Space(**space)))


def _rule(fields: dict[str, Any]) -> Rule:
    return Rule(**_revived(fields, kind=RuleKind, terms=lambda term: Term(**term)))


def _spatial_rule(fields: dict[str, Any]) -> SpatialRule:
    return SpatialRule(**_revived(fields, demand=Demand))


def _route(fields: dict[str, Any]) -> Route:
    return Route(**_revived(fields, steps=lambda step: Step(**step)))


def _table(fields: dict[str, Any]) -> Table:
    return Table(
        **_revived(fields, columns=_column, dropped=_column, rules=_rule, related=_route, spatial_rules=_spatial_rule)
    )


def _link(fields: dict[str, Any]) -> Link:
    return Link(**_revived(fields, on_delete=Reaction, on_update=Reaction, policy=Policy))
