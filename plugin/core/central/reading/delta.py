"""What a working copy must fetch to get from its revision to a snapshot."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...model.layout import Column, Table
from ...model.values import Feed
from ..catalog import timeline
from ..catalog.naming import Membership
from ..catalog.timeline import Stretch
from ..catalog.versions import all_versions
from ..server.column_types import exact
from ..server.sql import Sql, all_of, bigints, name, sql
from .snapshots import Snapshot


class Delta:
    """The way to a snapshot along `stretches`. The features in `also`, by table id, count as changed on it."""

    def __init__(
        self, snapshot: Snapshot, stretches: list[Stretch], also: Mapping[int, list[int]] | None = None
    ) -> None:
        self.snapshot, self._stretches, self._also = snapshot, stretches, also or {}
        self._catalog = snapshot.catalog

    @classmethod
    def since(cls, snapshot: Snapshot, rev: int, also: Mapping[int, list[int]] | None = None) -> Delta:
        """From an earlier revision of the snapshot's own branch."""
        return cls(snapshot, [Stretch(snapshot.branch, rev, snapshot.rev)], also)

    @property
    def start(self) -> int:
        """The last revision that both ends of the way share."""
        return min((stretch.after for stretch in self._stretches), default=self.snapshot.rev)

    def tables(self) -> list[Table]:
        ids = {*self._also, *(table.id for table in timeline.tables_touched(self._catalog, self._stretches))}
        return [table for table in self._catalog.layout.versioned if table.id in ids]

    def arrivals(self, table: Table) -> Feed:
        """The snapshot's versions of the features that changed on the way."""
        # In the order of their features, they are stored much faster.
        changed = sql("versioning_feature IN ({touched}) ORDER BY versioning_feature", touched=self._touched(table))
        return self.snapshot.feed_where(table, changed)

    def replaced(self, table: Table, columns: Sequence[Column], start: Snapshot) -> Feed:
        """The versions at the way's `start` of the features that have since changed in these columns, or gone."""
        same = (
            sql("{a} IS NOT DISTINCT FROM {b}", a=exact(c, name("v", c.name)), b=exact(c, name("n", c.name)))
            for c in columns
        )
        which = sql(
            """versioning_feature IN ({touched}) AND NOT EXISTS (
                   SELECT FROM {versions} n
                   WHERE n.versioning_feature = v.versioning_feature AND {holds} AND {same})""",
            touched=self._touched(table),
            versions=self.snapshot.versions(table),
            holds=self.snapshot.holds("n"),
            same=all_of(same),
        )
        return start.feed_where(table, which)

    def added(self, table: Table, start: Snapshot) -> list[int]:
        """The features that changed on the way, and were not there at its `start`."""
        query = """SELECT versioning_feature FROM ({touched}) t WHERE NOT EXISTS (
                       SELECT FROM {versions} v WHERE v.versioning_feature = t.versioning_feature AND {holds})"""
        parts = {"touched": self._touched(table), "versions": start.versions(table), "holds": start.holds("v")}
        return self._catalog.session.values(sql(query, **parts))

    def changed(self, table: Table) -> set[int]:
        """The features that changed on the way, or were deleted."""
        return set(self._catalog.session.values(self._touched(table)))

    def departures(self, table: Table) -> dict[int, int]:
        """The features that the snapshot no longer has, each with the revision that deleted it."""
        query = sql(
            """SELECT versioning_feature, (SELECT coalesce(max({end}) + 1, {rev}) FROM {all} v
                                           WHERE v.versioning_feature = t.versioning_feature AND {end} < {rev})
               FROM ({touched}) t WHERE NOT EXISTS (
                   SELECT FROM {versions} v WHERE v.versioning_feature = t.versioning_feature AND {holds})""",
            end=Membership(self.snapshot.branch, "v").end,
            all=all_versions(self._catalog, self._catalog.layout.by_id[table.id]),
            rev=self.snapshot.rev,
            touched=self._touched(table),
            versions=self.snapshot.versions(table),
            holds=self.snapshot.holds("v"),
        )
        return dict(self._catalog.session.rows(query))

    def _touched(self, table: Table) -> Sql:
        touched = timeline.features_touched(self._catalog, table, self._stretches)
        if also := self._also.get(table.id):
            return sql("({touched}) UNION SELECT unnest({also})", touched=touched, also=bigints(also))
        return touched
