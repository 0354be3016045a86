"""Bringing a working copy to the head of its branch, with its pending edits kept."""

from __future__ import annotations

from dataclasses import replace

from ..central.catalog import timeline
from ..central.catalog.catalog import Catalog
from ..central.reading import partial_copies, snapshots
from ..central.reading.delta import Delta
from ..central.reading.snapshots import Snapshot
from ..central.server.sql import sql
from ..central.survey.survey import require_recorded
from ..local.conflicts import relinking, review
from ..local.edits import pending
from ..local.exchange import dropped_columns
from ..local.exchange.inbox import Inbox
from ..local.file.local_copy import LocalCopy
from ..local.file.naming import LocalTable, local_tables
from ..local.file.records import Records
from ..local.schema import spatial, structure
from ..model.changes import Counts
from ..model.conflicts import Credit
from ..model.errors import InvalidInputError
from ..model.layout import Column, Fill, Layout
from ..model.results import Updated
from ..model.scope import Scope
from ..model.text import tr
from . import pairing, receipts


def update(copy: LocalCopy, catalog: Catalog, scope: Scope) -> Updated:
    """Update to the branch's head, holding what `scope` selects from now on."""
    previous = copy.origin.base
    if pairing.lags(copy, catalog):
        note = tr("The standby server has not caught up with this working copy yet.")
        return Updated(previous, previous, Counts(), review.described(copy), notes=(note,))
    branch = pairing.branch_of(copy, catalog)
    if own := receipts.landed(copy, catalog):
        receipts.settle(copy, receipts.receipt(copy, catalog, own), own)
    elif branch.head > previous:
        # The interrupted commit would have been the very next revision.
        receipts.withdraw(copy)
    pairing.require_same_ancestors(copy, catalog, branch)
    delta = Delta.since(Snapshot(catalog, branch, branch.head), copy.origin.base)
    return replace(_move(copy, delta, scope), previous=previous)


def switch(copy: LocalCopy, catalog: Catalog, branch_name: str) -> Updated:
    """Move a copy without pending edits to the head of another branch."""
    start, branch = pairing.base_of(copy, catalog), catalog.branch(branch_name)
    if pending.edited_tables(copy) or copy.origin.ticket or copy.origin.merging:
        raise InvalidInputError(tr("Commit or discard the pending edits before switching to another branch."))
    way = timeline.between(catalog, timeline.readable(catalog, start), catalog.revision(branch.head))
    return _move(copy, Delta(Snapshot(catalog, branch, branch.head), way), copy.scope)


def _move(copy: LocalCopy, delta: Delta, scope: Scope) -> Updated:
    catalog, branch, previous = delta.snapshot.catalog, delta.snapshot.branch, copy.origin.base
    head, layout = catalog.revision(branch.head), scope.narrow(catalog.layout)
    fetch = _Fetch(copy, delta, layout, scope)
    reshaped = (layout, branch.name, scope) != (copy.layout, copy.origin.branch, copy.scope)
    reshaped = reshaped or structure.needs_mending(copy)
    require_recorded(catalog, layout.tables)
    fetch.run()
    catalog.session.confirm_reads()
    systems = snapshots.coordinate_systems(catalog, layout.tables) if reshaped else []
    news = sql("branch_id = {branch} AND rev > {base}", branch=branch.id, base=previous)
    credits_ = [Credit(r.rev, r.author, r.date) for r in catalog.revisions(news)] if pending.edited_tables(copy) else []

    catalog.session.progress.report(tr("Merging with your edits"))
    catalog.session.progress.point_of_no_return()
    notes: list[str] = []
    with copy.syncing():
        if reshaped:
            notes = dropped_columns.set_aside(copy, layout)
            spatial.define_systems(copy.db, systems)
            copy.store_scope(scope)
            structure.reshape(copy, layout, branch.name)
        copy.amend(branch_id=branch.id, base=head.rev, base_ticket=head.ticket, digests=fetch.digests)
        review.store_credits(copy, credits_)
        arrived = fetch.inbox.apply()
        notes += relinking.takeover_notes(copy, previous)
    return Updated(previous, head.rev, arrived, review.described(copy), reshaped, tuple(notes))


class _Fetch:
    """Fills an inbox with what the copy lacks of a snapshot."""

    def __init__(self, copy: LocalCopy, delta: Delta, layout: Layout, scope: Scope) -> None:
        self._copy, self._delta, self._layout, self._scope = copy, delta, layout, scope
        self._snapshot = delta.snapshot
        self.inbox = Inbox(copy)
        self.digests: dict[str, str] = {}

    def run(self) -> None:
        snapshot, delta = self._snapshot, self._delta
        tables, changed = local_tables(self._layout, snapshot.branch.name), {table.id for table in delta.tables()}
        anchors = pending.anchored(self._copy) if self._scope.partial(self._layout) else {}
        members = partial_copies.members(snapshot, self._layout, self._scope, anchors)
        for done, local in enumerate(tables.values()):
            snapshot.catalog.session.progress.report(tr("Fetching {table}", table=local.table.name), done / len(tables))
            if not local.table.versioned:
                self._plain(local)
            elif local.id in members:
                self._partial(local, members[local.id])
            elif self._outgrown(local) or local.id in self._copy.partial:
                self.inbox.receive(local, snapshot.feed(local.table), delta.departures(local.table), whole=True)
            elif local.id in changed:
                self.inbox.receive(local, delta.arrivals(local.table), delta.departures(local.table))

    def _outgrown(self, local: LocalTable) -> bool:
        """Whether the table is new here, or its columns or partitions changed values that no revision lists."""
        old = self._copy.layout.by_id.get(local.id)
        if old is None or (old.versioned, old.reloaded) != (local.table.versioned, local.table.reloaded):
            return True
        lost = set(old.partitions) - set(local.table.partitions)
        return bool(lost or set(map(_shaping, local.table.columns)) - set(map(_shaping, old.columns)))

    def _plain(self, local: LocalTable) -> None:
        self.digests[str(local.id)] = digest = self._snapshot.digest(local.table)
        if digest != self._copy.origin.digests.get(str(local.id)) or local != self._copy.tables.get(local.id):
            self.inbox.receive(local, self._snapshot.feed(local.table), {})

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
