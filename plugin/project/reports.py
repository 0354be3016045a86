"""How an operation went, in the sentences that the panel and Processing share."""

from __future__ import annotations

from collections.abc import Mapping

from ..core.model.deliveries import Imported, Packed, Unpacked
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


def of_delivery(imported: Imported) -> list[str]:
    lists = (
        (tr("Matched by: {names}.", names=listing(imported.key)), imported.key),
        (tr("Matched by equal shapes or values."), not imported.key),
        (tr("Ignored: {names}.", names=listing(imported.ignored)), imported.ignored),
        (tr("Left as they are: {names}.", names=listing(imported.kept)), imported.kept),
    )
    counts = tr("{counts}, {count} unchanged.", counts=imported.counts, count=imported.unchanged)
    return [counts, *(text for text, applies in lists if applies)]


def of_packing(packed: Packed) -> str:
    count = sum(packed.features.values())
    return tr("{count:# feature is|# features are} packed in {folder}.", count=count, folder=packed.path.parent)


def of_unpacking(unpacked: Unpacked) -> list[str]:
    files = [tr("{count:# file is|# files are} copied.", count=len(unpacked.files))] if unpacked.files else []
    if unpacked.counts.total:
        return [tr("The package brought: {counts}.", counts=unpacked.counts), *files]
    return files if files or unpacked.conflicts else [tr("The package has nothing new.")]


def after_unpacking(unpacked: Unpacked) -> list[str]:
    return [*_waiting(len(unpacked.conflicts)), *unpacked.notes]


def _waiting(conflicts: int) -> list[str]:
    return [tr("{count:# conflict needs|# conflicts need} your decision.", count=conflicts)] if conflicts else []
