"""A clash: a pending edit that cannot stand beside another feature."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...model.conflicts import ConflictKind, Repair
from ...model.geometry import Geometry
from ..file.sql import Sql, sql


@dataclass(frozen=True)
class Clash:
    """A pending feature against the feature `other` of table `other_table`, if the copy has a record of that.

    `columns` and `other_columns` are the ids of what the clash is about in each.
    """

    kind: ConflictKind
    table_id: int
    fid: int
    rule: str
    other_table: int = field(compare=False)
    other: int | None = field(compare=False)
    columns: tuple[int, ...] = field(default=(), compare=False)
    other_columns: tuple[int, ...] = field(default=(), compare=False)
    other_key: str | None = field(default=None, compare=False)  # of a feature that the copy lacks
    place: Geometry | None = field(default=None, compare=False)
    repair: Repair | None = field(default=None, compare=False)
    supports: bool = field(default=False, compare=False)  # the other rests on it, and any repair is for that


def is_settled(table_id: int | Sql, fid: Sql) -> Sql:
    """A feature whose own values are in conflict has no clashes yet."""
    query = (
        "NOT EXISTS (SELECT 1 FROM versioning_conflicts c WHERE c.table_id = {id} AND c.fid = {fid} AND c.rule = '')"
    )
    return sql(query, id=table_id, fid=fid)
