"""Finishing a commit in the working copy, or forgetting it, also after an interruption."""

from __future__ import annotations

from ..central.catalog.catalog import Catalog
from ..central.reading.delta import Delta
from ..central.reading.snapshots import Snapshot
from ..local.exchange.inbox import Inbox
from ..local.exchange.outbox import Outbox
from ..local.file.local_copy import LocalCopy
from ..model.history import Revision


def landed(copy: LocalCopy, catalog: Catalog) -> Revision | None:
    """The revision that an interrupted commit made, if it got that far."""
    return catalog.with_ticket(copy.origin.ticket) if copy.origin.ticket else None


def receipt(copy: LocalCopy, catalog: Catalog, revision: Revision) -> Inbox:
    """The copy's own revision as the server stored it, with real keys and computed values."""
    delta, inbox = Delta.since(Snapshot.of(catalog, revision), copy.origin.base), Inbox(copy)
    for table in delta.tables():
        if local := copy.tables.get(table.id):
            departures = delta.departures(table) if revision.tables[table.name].deleted else {}
            inbox.receive(local, delta.arrivals(local.table), departures)
    catalog.session.confirm_reads()
    return inbox


def settle(copy: LocalCopy, inbox: Inbox, revision: Revision) -> None:
    with copy.syncing():
        Outbox(copy).accept()
        copy.amend(base=revision.rev, base_ticket=revision.ticket, ticket=None, merging=None)
        inbox.apply(accepted=True)


def withdraw(copy: LocalCopy) -> None:
    """Forget a commit that is known to have made no revision."""
    if copy.origin.ticket:
        with copy.syncing():
            Outbox(copy).clear()
            copy.amend(ticket=None)
