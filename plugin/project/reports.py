"""How a commit or an update went, in the sentences that the panel and Processing share."""

from __future__ import annotations

from collections.abc import Mapping

from ..core.model.results import Committed, Updated
from ..core.model.text import listing, tr


def of_commit(committed: Committed | None) -> list[str]:
    if committed is None:
        return [tr("There was nothing to commit.")]
    revision = committed.revision
    values = {"rev": revision.rev, "branch": revision.branch, "counts": revision.counts}
    return [
        tr("The interrupted commit had arrived as revision {rev}. Later edits are still pending.", **values)
        if committed.recovered
        else tr("Revision {rev} is committed to {branch}: {counts}.", **values),
        *of_cascades(committed.cascaded),
    ]


def after_commit(committed: Committed | None, conflicts: int) -> list[str]:
    """Warnings. What came back from live tables can conflict with the edits that were left out."""
    return [*_waiting(conflicts), *(committed.notes if committed else ())]


def of_cascades(cascaded: Mapping[str, int]) -> list[str]:
    """A sentence if links reach features that the working copy does not hold."""
    tables = listing([f"{table} ({count})" for table, count in cascaded.items()])
    return [tr("Links also change features outside this working copy: {tables}.", tables=tables)] if cascaded else []


def of_update(name: str, updated: Updated) -> str:
    if updated.revision == updated.previous and not updated.arrived.total:
        return tr("{name} is up to date.", name=name)
    return tr("Updated to revision {rev}: {counts}.", rev=updated.revision, counts=updated.arrived)


def warnings(updated: Updated) -> list[str]:
    return [*_waiting(len(updated.conflicts)), *updated.notes]


def _waiting(conflicts: int) -> list[str]:
    return [tr("{count:# conflict needs|# conflicts need} your decision.", count=conflicts)] if conflicts else []
