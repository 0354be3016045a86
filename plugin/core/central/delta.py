"""What a working copy must fetch to get from its revision to a snapshot."""

from __future__ import annotations

from collections.abc import Iterator

from ..model.history import Revision
from ..model.layout import Table
from ..model.values import Row
from . import archive, timeline
from .naming import Membership
from .snapshots import Snapshot
from .sql import Sql, sql


class Delta:
    """The way to a snapshot from the earlier revision `after` of its own branch."""

    def __init__(self, snapshot: Snapshot, after: int) -> None:
        self.snapshot, self._after = snapshot, after
        self._catalog = snapshot.catalog

    def tables(self) -> list[Table]:
        return self._catalog.tables_changed(self.snapshot.branch, self._after, self.snapshot.rev)

    def arrivals(self, table: Table) -> Iterator[list[Row]]:
        """The snapshot's versions that are new."""
        return self.snapshot.rows_where(table, self._is_new(table))

    def changed(self, table: Table) -> set[int]:
        """The features of `arrivals`."""
        query = sql(
            "SELECT versioning_feature FROM {versions} v WHERE {holds} AND {new}",
            versions=self.snapshot.versions(table),
            holds=self.snapshot.holds("v"),
            new=self._is_new(table),
        )
        return {feature for (feature,) in self._catalog.session.stream(query)}

    def departures(self, table: Table) -> dict[int, int]:
        """The features that the snapshot no longer has, each with the revision that deleted it."""
        query = sql(
            """SELECT * FROM ({ended}) e WHERE NOT EXISTS (
                   SELECT FROM {versions} v WHERE v.versioning_feature = e.versioning_feature AND {holds})""",
            ended=self._ended(self._catalog.layout.by_id[table.id]),
            versions=self.snapshot.versions(table),
            holds=self.snapshot.holds("v"),
        )
        return dict(self._catalog.session.stream(query))

    def _is_new(self, _table: Table) -> Sql:
        return Membership(self.snapshot.branch, "v").began(self._after, self.snapshot.rev)

    def _ended(self, table: Table) -> Sql:
        member = Membership(self.snapshot.branch)
        return sql(
            "SELECT versioning_feature, max({end}) + 1 FROM {versions} v WHERE {ended} AND {child} IS NULL GROUP BY 1",
            end=member.end,
            versions=archive.versions(self._catalog, table, self._after),
            ended=member.ended(self._after, self.snapshot.rev),
            child=member.child,
        )


class Crossing(Delta):
    """The way to a snapshot from a revision of another branch."""

    def __init__(self, snapshot: Snapshot, start: Revision) -> None:
        super().__init__(snapshot, start.rev)
        self._stretches = timeline.between(self._catalog, start, self._catalog.revision(snapshot.rev))

    def tables(self) -> list[Table]:
        return timeline.tables_touched(self._catalog, self._stretches)

    def _is_new(self, table: Table) -> Sql:
        touched = timeline.features_touched(self._catalog, self._catalog.layout.by_id[table.id], self._stretches)
        return sql("v.versioning_feature IN ({touched})", touched=touched)

    def _ended(self, table: Table) -> Sql:
        touched = timeline.features_touched(self._catalog, table, self._stretches)
        return sql("SELECT versioning_feature, {rev} FROM ({touched}) t", rev=self.snapshot.rev, touched=touched)
