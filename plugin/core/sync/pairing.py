"""Making sure that a working copy and a repository belong together."""

from __future__ import annotations

from ..central.catalog.catalog import Catalog, Central
from ..central.merging.lineage import Lineage
from ..central.server.sql import sql
from ..local.file.local_copy import LocalCopy
from ..model.errors import InvalidInputError, WrongRepositoryError
from ..model.history import Branch, Revision
from ..model.text import tr
from . import receipts


def base_of(copy: LocalCopy, catalog: Catalog) -> Revision:
    """The copy's revision, which proves that the server holds the history that the copy came from."""
    if catalog.identity != copy.origin.repository:
        problem = tr('This working copy comes from another repository than "{schema}" here.', schema=catalog.name)
        raise _refused(problem)
    base = catalog.with_ticket(copy.origin.base_ticket)
    if base is None:
        problem = tr(
            "The server lacks this copy's revision {rev}; it was restored to an earlier state.", rev=copy.origin.base
        )
        raise _refused(problem)
    return base


def branch_of(copy: LocalCopy, catalog: Catalog) -> Branch:
    branch = catalog.all_branches[base_of(copy, catalog).branch_id]
    if branch.deleted:
        raise _refused(tr("The branch {branch} was deleted.", branch=branch.name))
    return branch


def require_same_ancestors(copy: LocalCopy, catalog: Catalog, branch: Branch) -> None:
    """Refuse an unfinished merge that another merge has overtaken: it would replay what is merged already."""
    merging = copy.origin.merging
    if merging and merging.merged:
        common = Lineage(catalog).common([catalog.revision(branch.head)], [catalog.revision(merging.merged)])
        if [revision.rev for revision in common] != merging.bases:
            raise InvalidInputError(
                tr(
                    "Another merge has brought these changes into {branch} meanwhile, or some of them. "
                    "Discard this one, and merge again.",
                    branch=branch.name,
                )
            )


def behind(copy: LocalCopy, central: Central) -> int:
    """How many revisions of others the copy lacks."""
    with central.reading() as catalog:
        if lags(copy, catalog):
            return 0
        return catalog.count_since(branch_of(copy, catalog), copy.origin.base) - bool(receipts.landed(copy, catalog))


def lags(copy: LocalCopy, catalog: Catalog) -> bool:
    """Whether this server is a standby that has yet to receive the copy's own revision."""
    standby = catalog.newest() < copy.origin.base and catalog.session.value(sql("SELECT pg_is_in_recovery()"))
    return bool(standby) and catalog.identity == copy.origin.repository


def _refused(problem: str) -> WrongRepositoryError:
    way_out = tr('Your edits are safe: "Rescue edits" in QGIS, or "geostrata rescue", carries them to a new copy.')
    return WrongRepositoryError(f"{problem} {way_out}")
