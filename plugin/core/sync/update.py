"""Bringing a working copy to the head of its branch, with its pending edits kept."""

from __future__ import annotations

from ..central import selection, snapshots
from ..central.catalog import Catalog
from ..central.snapshots import Snapshot
from ..central.sql import sql
from ..central.survey import require_recorded
from ..local import conflicts, dropped, pending, spatial, structure
from ..local.copy import LocalCopy
from ..local.inbox import Inbox
from ..local.naming import LocalTable, local_tables
from ..local.records import Records
from ..model.changes import Counts
from ..model.conflicts import Credit
from ..model.layout import Layout
from ..model.results import Updated
from ..model.scope import Scope
from ..model.text import tr
from . import pairing


def update(copy: LocalCopy, catalog: Catalog, scope: Scope) -> Updated:
    """Update to the catalog's snapshot, holding what `scope` selects from now on."""
    previous = copy.origin.base
    if pairing.lags(copy, catalog):
        note = tr("The standby server has not caught up with this working copy yet.")
        return Updated(previous, previous, Counts(), conflicts.described(copy), notes=(note,))
    branch = pairing.branch_of(copy, catalog)
    if own := pairing.landed(copy, catalog):
        pairing.settle(copy, pairing.receipt(copy, catalog, own), own)
    elif branch.head > previous:
        # The interrupted commit would have been the very next revision.
        pairing.withdraw(copy)

    head, layout = catalog.revision(branch.head), scope.narrow(catalog.layout)
    require_recorded(catalog, layout.tables)
    fetch = _Fetch(copy, Snapshot.of(catalog, head), layout, scope)
    fetch.run()
    systems = snapshots.coordinate_systems(catalog, layout.tables)
    news = sql("branch_id = {branch} AND rev > {base}", branch=branch.id, base=copy.origin.base)
    credits_ = [Credit(r.rev, r.author, r.date) for r in catalog.revisions(news)] if pending.counts(copy) else []

    catalog.session.progress.report(tr("Merging with your edits"))
    catalog.session.progress.point_of_no_return()
    notes: list[str] = []
    with copy.syncing():
        reshaped = (layout, branch.name, scope) != (
            copy.layout,
            copy.origin.branch,
            copy.scope,
        ) or structure.needs_mending(copy)
        if reshaped:
            notes = dropped.set_aside(copy, layout)
            spatial.define_systems(copy.db, systems)
            copy.store_scope(scope)
            structure.reshape(copy, layout, branch.name)
        copy.amend(base=head.rev, base_ticket=head.ticket, digests=fetch.digests)
        conflicts.store_credits(copy, credits_)
        arrived = fetch.inbox.apply()
    return Updated(previous, head.rev, arrived, conflicts.described(copy), reshaped, tuple(notes))


class _Fetch:
    """Fills an inbox with what the copy lacks of a snapshot."""

    def __init__(self, copy: LocalCopy, snapshot: Snapshot, layout: Layout, scope: Scope) -> None:
        self._copy, self._snapshot, self._layout, self._scope = copy, snapshot, layout, scope
        self._base = copy.origin.base
        self.inbox = Inbox(copy)
        self.digests: dict[str, str] = {}

    def run(self) -> None:
        snapshot, tables = self._snapshot, local_tables(self._layout, self._snapshot.branch.name)
        changed = {table.id for table in snapshot.catalog.tables_changed(snapshot.branch, self._base, snapshot.rev)}
        anchors = pending.anchored(self._copy) if self._scope.partial(self._layout) else {}
        members = selection.members(snapshot, self._layout, self._scope, anchors)
        for done, local in enumerate(tables.values()):
            snapshot.catalog.session.progress.report(tr("Fetching {table}", table=local.table.name), done / len(tables))
            if not local.table.versioned:
                self._plain(local)
            elif local.id in members:
                self._partial(local, members[local.id])
            elif self._outgrown(local) or local.id in self._copy.partial:
                self.inbox.receive(local, snapshot.rows(local.table), snapshot.departures(local.table, self._base))
            elif local.id in changed:
                self.inbox.receive(
                    local,
                    snapshot.arrivals(local.table, self._base),
                    snapshot.departures(local.table, self._base),
                )

    def _outgrown(self, local: LocalTable) -> bool:
        """Whether the table is new here, or has values that the copy's records lack."""
        old = self._copy.layout.by_id.get(local.id)
        if old is None or old.versioned != local.table.versioned:
            return True
        return any(
            column.id not in old.by_id or old.by_id[column.id].type != column.type for column in local.table.columns
        )

    def _plain(self, local: LocalTable) -> None:
        self.digests[str(local.id)] = digest = self._snapshot.digest(local.table)
        if digest != self._copy.origin.digests.get(str(local.id)) or local != self._copy.tables.get(local.id):
            self.inbox.receive(local, self._snapshot.rows(local.table), {})

    def _partial(self, local: LocalTable, wanted: set[int]) -> None:
        snapshot, old = self._snapshot, self._copy.tables.get(local.id)
        held = Records(self._copy, old).features() if old and old.table.versioned else set()
        # A feature that is about to leave is brought up to date too: the user may yet save an edit of it.
        stale = held if self._outgrown(local) else held & snapshot.changed(local.table, self._base)
        deleted = {
            feature: rev for feature, rev in snapshot.departures(local.table, self._base).items() if feature in held
        }
        self.inbox.receive(
            local,
            snapshot.rows(local.table, stale | (wanted - held)),
            {**dict.fromkeys(held - wanted), **deleted},
        )
