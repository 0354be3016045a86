"""Where a pending shape and another feature break a spatial rule together, and what would repair that.

Two features that overlap are a clash. So are a feature that rests on nothing, and the one on which it used to rest.
A breach that the branch has by itself is none.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cache

from ...model import arcs
from ...model.conflicts import ConflictKind, Repair
from ...model.geometry import Geometry
from ...model.layout import Column
from ...model.spatial_rules import Demand, SpatialRule
from ...model.values import Values
from ..file.local_copy import LocalCopy
from ..file.naming import LocalTable, as_ewkb
from ..file.records import Record, RecordsByTable, is_edited, on_either_side
from ..file.sql import Sql, name, sql
from . import shape_tests
from .clash import Clash, is_settled
from .shape_tests import ShapeTests

_KINDS = {
    Demand.NO_OVERLAP: ConflictKind.OVERLAP,
    Demand.WITHIN: ConflictKind.OUTSIDE,
    Demand.ENDS_ON: ConflictKind.LOOSE_END,
}
# An overlap that has changed by less than this share has stayed as it was.
_SAME_SIZE = 1e-9

_NEAR = """{tree} tree ON tree.xmin <= MbrMaxX({g}) + {slack} AND tree.xmax >= MbrMinX({g}) - {slack}
                      AND tree.ymin <= MbrMaxY({g}) + {slack} AND tree.ymax >= MbrMinY({g}) - {slack}"""
_MAY_OVERLAP = """
    SELECT n.versioning_fid, o.versioning_fid FROM {t} n INDEXED BY {pending} CROSS JOIN {near}
    CROSS JOIN {t} o ON o.versioning_fid = tree.pkid AND o.versioning_fid <> n.versioning_fid
    WHERE n.versioning_id < 0 AND {reshaped} AND {settled}
      AND (ST_Dimension({g}) = 0 OR ST_Relate({g}, {other}, 'T********') = 1)"""
# The shapes that pending edits have done away with, and those that the other side has.
_FORMER = """
    SELECT -b.versioning_fid AS fid, {b} AS shape, 1 AS pending FROM {t} b
    WHERE b.versioning_fid < 0 AND b.versioning_gone IS NULL
      AND NOT EXISTS (SELECT 1 FROM {t} n WHERE n.versioning_fid = -b.versioning_fid AND {n} IS {b})
    UNION
    SELECT abs(b.versioning_fid), e.value, 0 FROM versioning_earlier e CROSS JOIN {t} b ON {its}
    WHERE e.table_id = {id} AND e.column_id = {column}"""
_MAY_HAVE_RESTED = """
    SELECT n.versioning_fid, was.fid, was.pending, {shape} FROM ({former}) was CROSS JOIN {near}
    CROSS JOIN {t} n ON n.versioning_fid = tree.pkid
    WHERE (was.pending OR n.versioning_id < 0 AND {reshaped}) AND {settled} ORDER BY was.pending"""
_SUPPORTS = """
    SELECT {g} FROM {tree} tree CROSS JOIN {t} o ON o.versioning_fid = tree.pkid
    WHERE tree.xmax >= ?1 - ?5 AND tree.xmin <= ?2 + ?5 AND tree.ymax >= ?3 - ?5 AND tree.ymin <= ?4 + ?5"""


def find(copy: LocalCopy, edited: Collection[int]) -> Iterator[Clash]:
    """`edited` are the ids of the tables that have pending edits."""
    for local in copy.versioned if copy.is_current else ():
        for rule in local.table.spatial_rules:
            if rule.demand in _KINDS and (local.id in edited or rule.other in edited):
                test = _Rule(copy, local, rule)
                yield from test.overlaps() if rule.demand is Demand.NO_OVERLAP else test.lost_supports()


class _Rule:
    def __init__(self, copy: LocalCopy, local: LocalTable, rule: SpatialRule) -> None:
        self._db, self._rule, self._local, self._other = copy.db, rule, local, copy.tables[rule.other or local.id]
        self._column = local.table.by_id[rule.column]
        self._other_column = self._other.table.by_id[rule.other_column or rule.column]
        self._tests, by_table = ShapeTests(copy.db, rule, self._column), RecordsByTable(copy)
        self._record = cache(lambda table, fid: next(by_table[table].these([fid])))
        self._parts = {"t": local.base, "reshaped": is_edited(local, (rule.column,))}

    def overlaps(self) -> Iterator[Clash]:
        local, column = self._local, self._column
        query = sql(
            _MAY_OVERLAP,
            pending=local.own("pending"),
            near=self._near(local.column(column, "n")),
            g=local.column(column, "n"),
            other=local.column(column, "o"),
            settled=self._settled(name("o", "versioning_fid")),
            **self._parts,
        )
        pairs = set(self._db.rows(query))
        # Two pending features have one clash, which is the later one's.
        for fids in sorted(pair for pair in pairs if pair[0] > pair[1] or pair[::-1] not in pairs):
            record, other = (self._record(local.id, fid) for fid in fids)
            now, before = (
                self._overlap(*sides) for sides in ((record.mine, other.mine), (record.theirs, other.theirs))
            )
            if now and not (before and now[0] <= before[0] * (1 + _SAME_SIZE)):
                shape, obstacle = _shape(record.mine, column), _shape(other.mine, column)
                clipped = shape and obstacle and self._tests.fitting(self._tests.outside(shape, obstacle), shape)
                # Points that are too near to each other share nothing that could be cut off.
                yield self._clash(record, other, 0, now[1], clipped if now[0] else None)

    def lost_supports(self) -> Iterator[Clash]:
        other, column = self._other, self._other_column
        former = sql(
            _FORMER,
            t=other.base,
            b=other.column(column, "b"),
            n=other.column(column, "n"),
            its=on_either_side("b", sql("b.versioning_feature = e.feature")),
            id=other.id,
            column=column.id,
        )
        parts = {"shape": as_ewkb(name("was", "shape")), "near": self._near(name("was", "shape")), "former": former}
        query = sql(_MAY_HAVE_RESTED, settled=self._settled(name("was", "fid")), **parts, **self._parts)
        for fid, support, pending, was in self._db.rows(query):
            record = self._record(self._local.id, fid)
            needs, old_needs = (self._needs(side) for side in (record.mine, None if pending else record.theirs))
            for part, need in enumerate(needs):
                if self._tests.supports(Geometry(was), need) and not self._is_supported(need):
                    was_loose = any(not self._is_supported(old) for old in old_needs[part : part + 1])
                    yield from [] if was_loose else [self._lost(record, self._record(other.id, support), part, need)]

    def _lost(self, record: Record, support: Record, part: int, need: Geometry) -> Clash:
        shape, now = _shape(record.mine, self._column), _shape(support.mine, self._other_column)
        if not (shape and now):
            return self._clash(record, support, part, need, None)
        if self._rule.demand is Demand.ENDS_ON:
            return self._clash(record, support, part, need, shape_tests.with_end_at(shape, part, now))
        clipped = self._tests.fitting(self._tests.inside(shape, now), shape)
        return self._clash(record, support, part, self._tests.outside(shape, now) or shape, clipped)

    def _clash(self, record: Record, other: Record, part: int, place: Geometry, mended: Geometry | None) -> Clash:
        """It belongs to the feature that the rule is on, unless only the other's shape is pending."""
        sides = [(self._local, record, self._column), (self._other, other, self._other_column)]
        own = _shape(record.mine, self._column) != _shape(record.theirs, self._column)
        (local, first, column), (other_local, second, other_column) = sides if own else sides[::-1]
        return Clash(
            _KINDS[self._rule.demand],
            local.id,
            first.fid,
            f"{self._local.id}/{self._rule.tag}/{part}/{second.fid}",
            other_local.id,
            second.fid,
            (column.id,),
            (other_column.id,),
            place=place,
            repair=Repair(self._column.name, mended) if mended else None,
            supports=not own,
        )

    def _overlap(self, one: Values | None, other: Values | None) -> tuple[float, Geometry] | None:
        a, b = _shape(one, self._column), _shape(other, self._column)
        return self._tests.overlap(a, b) if a and b else None

    def _needs(self, values: Values | None) -> list[Geometry]:
        return self._tests.needs(shape) if (shape := _shape(values, self._column)) else []

    def _is_supported(self, need: Geometry) -> bool:
        other, column = self._other, self._other_column
        query = sql(_SUPPORTS, g=other.readable("o", [column]), tree=name(other.rtree(column)), t=other.base)
        near = self._db.values(query, [*arcs.bounds(need.shape), self._tests.slack(need)])
        return any(self._tests.supports(Geometry(shape), need) for shape in near)

    def _near(self, shape: Sql) -> Sql:
        """The tree's boxes are rounded outwards, by far more than any rounding error."""
        return sql(_NEAR, tree=name(self._local.rtree(self._column)), g=shape, slack=self._rule.tolerance)

    def _settled(self, other: Sql) -> Sql:
        own = is_settled(self._local.id, name("n", "versioning_fid"))
        return sql("{own} AND {other}", own=own, other=is_settled(self._other.id, other))


def _shape(values: Values | None, column: Column) -> Geometry | None:
    shape = values and values[column.name]
    return shape if isinstance(shape, Geometry) and any(shape.shape.all_vertices()) else None
