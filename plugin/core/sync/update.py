"""Bringing a working copy to the head of its branch, with its pending edits kept."""

from __future__ import annotations

from dataclasses import replace

from ..central.catalog import timeline
from ..central.catalog.catalog import Catalog, Central
from ..central.reading import snapshots
from ..central.reading.delta import Delta
from ..central.reading.snapshots import Snapshot
from ..local.conflicts import conflict_store, review
from ..local.edits import pending, stamp_columns
from ..local.exchange import dropped_columns
from ..local.file.local_copy import LocalCopy
from ..local.file.naming import local_tables
from ..local.schema import spatial, structure
from ..model.changes import Counts
from ..model.errors import InvalidInputError
from ..model.progress import Progress
from ..model.results import Updated
from ..model.scope import Scope
from ..model.text import tr
from . import holdings, pairing, receipts, rule_conflicts
from .fetching import Fetch, credits_since


def update(copy: LocalCopy, source: Central, primary: Central, scope: Scope, progress: Progress | None) -> Updated:
    """Update to the branch's head, holding what `scope` selects from now on."""
    with source.reading(progress) as catalog:
        if not (catalog.live and copy.origin.ticket):
            return to_head(copy, catalog, scope)
    # Direct edits can overtake a commit. Only the lock tells that an interrupted one is no longer on its way.
    with primary.writing(progress) as catalog:
        return to_head(copy, catalog, scope)


def to_head(copy: LocalCopy, catalog: Catalog, scope: Scope, *, with_extras: bool = True) -> Updated:
    previous = copy.origin.base
    if pairing.lags(copy, catalog):
        note = tr("The standby server has not caught up with this working copy yet.")
        return Updated(previous, previous, Counts(), review.described(copy), notes=(note,))
    branch = pairing.branch_of(copy, catalog)
    if own := receipts.landed(copy, catalog):
        receipts.settle(copy, receipts.receipt(copy, catalog, own))
    elif branch.head > previous:
        # The interrupted commit would have been the very next revision.
        receipts.withdraw(copy)
    pairing.require_same_ancestors(copy, catalog, branch)
    delta = Delta.since(Snapshot(catalog, branch, branch.head), copy.origin.base)
    return replace(_move(copy, delta, scope, with_extras=with_extras), previous=previous)


def switch(copy: LocalCopy, catalog: Catalog, branch_name: str, *, carry: bool) -> Updated:
    """Move to the head of another branch. Pending edits must be absent, or be asked to `carry` over."""
    start, branch = pairing.base_of(copy, catalog), catalog.branch(branch_name)
    if (pending.edited_tables(copy) and not carry) or copy.origin.ticket or copy.origin.merging:
        raise InvalidInputError(tr("Commit or discard the pending edits before switching to another branch."))
    way = timeline.between(catalog, timeline.readable(catalog, start), catalog.revision(branch.head))
    return _move(copy, Delta(Snapshot(catalog, branch, branch.head), way), copy.scope)


def _move(copy: LocalCopy, delta: Delta, scope: Scope, *, with_extras: bool = True) -> Updated:
    catalog, branch, previous = delta.snapshot.catalog, delta.snapshot.branch, copy.origin.base
    held = holdings.worked_out(catalog, scope, copy.layout, refreshing=with_extras)
    head, layout, scope = catalog.revision(branch.head), held.layout, held.scope
    fetch = Fetch(copy, delta, layout, scope)
    reshaped = (layout, branch.name, scope) != (copy.layout, copy.origin.branch, copy.scope)
    reshaped = reshaped or structure.needs_mending(copy)
    fetch.run(held.fresh)
    edited = {local.id for local in pending.edited_tables(copy)}
    if ruled := copy.is_current and not edited.isdisjoint(rule_conflicts.watched(layout)):
        start, tables = timeline.readable(catalog, pairing.base_of(copy, catalog)), local_tables(layout, branch.name)
        fetch.inbox.earlier = rule_conflicts.earlier(copy, tables.values(), layout, delta, start)
    catalog.session.confirm_reads()
    systems = snapshots.coordinate_systems(catalog, layout.tables) if reshaped else []
    credits_ = credits_since(catalog, branch, delta.start) if edited else []

    catalog.session.progress.report(tr("Merging with your edits"))
    catalog.session.progress.point_of_no_return()
    kept = tr("This working copy keeps the rows that it had.")
    unreadable = {**held.unreadable, **fetch.unreadable}
    notes = [f"{error} {kept}" if table in copy.tables else str(error) for table, error in unreadable.items()]
    with copy.syncing():
        if reshaped:
            notes += dropped_columns.set_aside(copy, layout)
            spatial.define_systems(copy.db, systems)
            copy.store_scope(scope)
            notes += structure.reshape(copy, layout, branch.name)
        copy.amend(branch_id=branch.id, base=head.rev, base_ticket=head.ticket, digests=fetch.digests)
        review.store_credits(copy, credits_)
        stamp_columns.note(copy, stamp_columns.TRIGGER, held.stamped)
        arrived = fetch.inbox.apply()
    if changed := rule_conflicts.at_stake(copy, delta) if ruled else {}:
        clashes = rule_conflicts.ask_server(copy, catalog, branch, changed)
        with copy.syncing(), conflict_store.watching(copy):
            rule_conflicts.report(copy, clashes)
    return Updated(previous, head.rev, arrived, review.described(copy), reshaped, tuple(notes))
