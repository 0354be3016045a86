"""Reading from the server what a working copy lacks."""

from __future__ import annotations

from collections.abc import Collection

from ..central.catalog.catalog import Catalog
from ..central.reading import extras, partial_copies
from ..central.reading.delta import Delta
from ..central.reading.extras import UnreadableError
from ..local.edits import pending
from ..local.exchange.inbox import Inbox
from ..local.file.local_copy import LocalCopy
from ..local.file.naming import LocalTable, local_tables
from ..local.file.records import Records
from ..model.conflicts import Credit
from ..model.history import Branch
from ..model.layout import Column, Fill, Layout
from ..model.scope import Scope
from ..model.text import tr
from . import passed_keys, rule_conflicts


class Fetch:
    """Fills an inbox with what the copy lacks of a snapshot."""

    def __init__(self, copy: LocalCopy, delta: Delta, layout: Layout, scope: Scope) -> None:
        self._copy, self._delta, self._layout, self._scope = copy, delta, layout, scope
        self._snapshot = delta.snapshot
        self.inbox = Inbox(copy)
        self.digests: dict[str, str] = {}
        self.unreadable: dict[int, UnreadableError] = {}

    def run(self, fresh_extras: Collection[int] = ()) -> None:
        """Any other extras stay as they are."""
        snapshot, delta = self._snapshot, self._delta
        tables, changed = local_tables(self._layout, snapshot.branch.name), {table.id for table in delta.tables()}
        members = partial_copies.members(snapshot, self._layout, self._scope, self._anchors())
        for done, local in enumerate(tables.values()):
            snapshot.catalog.session.progress.report(tr("Fetching {table}", table=local.table.name), done / len(tables))
            if local.table.extra:
                self._extra(local, fresh=local.id in fresh_extras)
            elif not local.table.versioned:
                self._plain(local)
            elif local.id in members:
                self._partial(local, members[local.id])
            elif self._outgrown(local) or local.id in self._copy.partial:
                self.inbox.receive(local, snapshot.feed(local.table), delta.departures(local.table), whole=True)
            elif local.id in changed:
                self.inbox.receive(local, delta.arrivals(local.table), delta.departures(local.table))

    def receive_changes(self) -> None:
        """Less than `run`: only the features that revisions have changed, whatever the copy's scope."""
        for table in self._delta.tables():
            if local := self._copy.tables.get(table.id):
                self.inbox.receive(local, self._delta.arrivals(local.table), self._delta.departures(table))

    def _anchors(self) -> dict[int, set[int]]:
        """What a partial copy holds for the sake of its pending edits."""
        if not self._scope.partial(self._layout):
            return {}
        anchors = pending.anchored(self._copy)
        for table, heirs in list(passed_keys.heirs(self._delta, anchors)):
            anchors[table].update(heirs)
        for table, near in rule_conflicts.near_pending(self._copy, self._snapshot.catalog, self._layout).items():
            anchors.setdefault(table, set()).update(near)
        return anchors

    def _outgrown(self, local: LocalTable) -> bool:
        """Whether the table is new here, or its columns or partitions changed values that no revision lists."""
        old = self._copy.layout.by_id.get(local.id)
        if old is None or (old.versioned, old.reloaded) != (local.table.versioned, local.table.reloaded):
            return True
        lost = set(old.partitions) - set(local.table.partitions)
        return bool(lost or set(map(_shaping, local.table.columns)) - set(map(_shaping, old.columns)))

    def _plain(self, local: LocalTable) -> None:
        digest = self._snapshot.digest(local.table)
        if digest != self._copy.origin.digests.get(str(local.id)) or local != self._copy.tables.get(local.id):
            self.inbox.receive(local, self._snapshot.feed(local.table), {})
        self.digests[str(local.id)] = digest

    def _extra(self, local: LocalTable, *, fresh: bool) -> None:
        old = self._copy.layout.by_id.get(local.id)
        self.digests[str(local.id)] = self._copy.origin.digests.get(str(local.id), "") if old == local.table else ""
        if fresh:
            try:
                with extras.reading(self._snapshot.catalog, local.table):
                    self._plain(local)
            except UnreadableError as error:
                self.inbox.forget(local)
                self.unreadable[local.id] = error

    def _partial(self, local: LocalTable, wanted: set[int]) -> None:
        snapshot, old = self._snapshot, self._copy.tables.get(local.id)
        held = Records(self._copy, old).features() if old and old.table.versioned else set()
        # A feature that is about to leave is brought up to date too: the user may yet save an edit of it.
        stale = held if self._outgrown(local) else held & self._delta.changed(local.table)
        deleted = {feature: rev for feature, rev in self._delta.departures(local.table).items() if feature in held}
        self.inbox.receive(
            local,
            snapshot.feed(local.table, stale | (wanted - held)),
            {**dict.fromkeys(held - wanted), **deleted},
        )


def _shaping(column: Column) -> object:
    """What no ALTER TABLE can change without changing the column's values."""
    return column.id, column.type, column.choices, column.default if column.fill is Fill.COMPUTED else None


def credits_since(catalog: Catalog, branch: Branch, rev: int) -> list[Credit]:
    return [Credit(revision.rev, revision.author, revision.date) for revision in catalog.revisions_since(branch, rev)]
