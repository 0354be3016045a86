"""Making sure that a working copy and a repository belong together, and finishing a commit between them."""

from __future__ import annotations

from ..central.catalog import Catalog, Central
from ..central.snapshots import Snapshot
from ..central.sql import sql
from ..local.copy import LocalCopy
from ..local.inbox import Inbox
from ..local.outbox import Outbox
from ..model.errors import NotFoundError, WrongRepositoryError
from ..model.history import Branch, Revision
from ..model.text import tr


def branch_of(copy: LocalCopy, catalog: Catalog) -> Branch:
    """The copy's branch, once the server has proved to hold the history that the copy came from."""
    origin = copy.origin
    rescue = tr('Your edits are safe: "geostrata rescue", or "Rescue edits" in QGIS, carries them to a new copy.')
    if catalog.identity != origin.repository:
        problem = tr(
            'This working copy comes from another repository than "{schema}" in this database.',
            schema=catalog.schema,
        )
        raise WrongRepositoryError(f"{problem} {rescue}")
    if catalog.with_ticket(origin.base_ticket) is None:
        problem = tr(
            "The server lacks revision {rev} of this copy; it was restored to an earlier state.",
            rev=origin.base,
        )
        raise WrongRepositoryError(f"{problem} {rescue}")
    branch = catalog.all_branches[origin.branch_id]
    if branch.deleted:
        raise NotFoundError(f"{tr('The branch {branch} was deleted.', branch=branch.name)} {rescue}")
    return branch


def behind(copy: LocalCopy, central: Central) -> int:
    """How many revisions of others the copy lacks."""
    with central.reading() as catalog:
        if lags(copy, catalog):
            return 0
        return catalog.count_since(branch_of(copy, catalog), copy.origin.base) - bool(landed(copy, catalog))


def lags(copy: LocalCopy, catalog: Catalog) -> bool:
    """Whether this server is a standby that has yet to receive the copy's own revision."""
    standby = catalog.newest() < copy.origin.base and catalog.session.value(sql("SELECT pg_is_in_recovery()"))
    return bool(standby) and catalog.identity == copy.origin.repository


def landed(copy: LocalCopy, catalog: Catalog) -> Revision | None:
    """The revision that an interrupted commit made, if it got that far."""
    return catalog.with_ticket(copy.origin.ticket) if copy.origin.ticket else None


def receipt(copy: LocalCopy, catalog: Catalog, revision: Revision) -> Inbox:
    """The copy's own revision as the server stored it, with real keys and computed values."""
    snapshot, inbox, before = Snapshot.of(catalog, revision), Inbox(copy), copy.origin.base
    for table in catalog.tables_changed(snapshot.branch, before, revision.rev):
        if local := copy.tables.get(table.id):
            inbox.receive(local, snapshot.arrivals(local.table, before), snapshot.departures(table, before))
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
