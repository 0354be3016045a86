"""Finishing a commit in the working copy, or forgetting it, also after an interruption."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..central.catalog.catalog import Catalog
from ..central.reading.delta import Delta
from ..central.reading.snapshots import Snapshot
from ..local.conflicts import review
from ..local.exchange.inbox import Inbox
from ..local.exchange.outbox import Outbox
from ..local.file.local_copy import LocalCopy
from ..model.conflicts import Credit
from ..model.history import Revision
from .fetching import Fetch, credits_since


@dataclass(frozen=True)
class Receipt:
    """The copy's own revision as the server stored it, with real keys and computed values."""

    revision: Revision
    inbox: Inbox
    digests: Mapping[str, str]
    credits: Sequence[Credit] = ()


def landed(copy: LocalCopy, catalog: Catalog) -> Revision | None:
    """The revision that an interrupted commit made, if it got that far."""
    return catalog.with_ticket(copy.origin.ticket) if copy.origin.ticket else None


def receipt(copy: LocalCopy, catalog: Catalog, revision: Revision) -> Receipt:
    # A trigger of a live table can undo an edit, or put a new feature elsewhere.
    sent = Outbox(copy).features() if catalog.live else None
    delta = Delta.since(Snapshot.of(catalog, revision), copy.origin.base, sent)
    found = _with_all_effects(copy, delta, revision) if catalog.live else _of_held_features(copy, delta, revision)
    catalog.session.confirm_reads()
    return found


def _of_held_features(copy: LocalCopy, delta: Delta, revision: Revision) -> Receipt:
    inbox = Inbox(copy)
    for table in delta.tables():
        if local := copy.tables.get(table.id):
            departures = delta.departures(table) if revision.tables[table.name].deleted else {}
            inbox.receive(local, delta.arrivals(local.table), departures, adding=False)
    return Receipt(revision, inbox, copy.origin.digests)


def _with_all_effects(copy: LocalCopy, delta: Delta, revision: Revision) -> Receipt:
    """On live tables, triggers can make features and link to any. And direct edits may have come first."""
    fetch, snapshot = Fetch(copy, delta, copy.layout, copy.scope), delta.snapshot
    if snapshot.catalog.layout.rev > revision.rev:
        # The tables have changed since. The next update fetches all that this bears on.
        fetch.receive_changes()
    else:
        fetch.run()
    credits_ = credits_since(snapshot.catalog, snapshot.branch, copy.origin.base)
    return Receipt(revision, fetch.inbox, {**copy.origin.digests, **fetch.digests}, credits_)


def settle(copy: LocalCopy, receipt: Receipt) -> None:
    revision = receipt.revision
    with copy.syncing():
        edited_since = Outbox(copy).accept()
        copy.amend(base=revision.rev, base_ticket=revision.ticket, ticket=None, merging=None, digests=receipt.digests)
        review.store_credits(copy, receipt.credits)
        receipt.inbox.apply(accepted=edited_since)


def withdraw(copy: LocalCopy) -> None:
    """Forget a commit that is known to have made no revision."""
    if copy.origin.ticket:
        with copy.syncing():
            Outbox(copy).clear()
            copy.amend(ticket=None)
