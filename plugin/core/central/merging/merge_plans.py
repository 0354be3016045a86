"""Merge, revert and restore, each as a three-way merge.

They differ only in their three states. The target's head is "mine" in all of them.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from ...model.changes import Changeset
from ...model.errors import InvalidInputError
from ...model.history import RevisionKind
from ...model.text import tr
from ..catalog import timeline
from ..catalog.catalog import Catalog
from ..reading import lookup
from .lineage import Lineage
from .three_way import ThreeWay


@dataclass(frozen=True)
class MergePlan:
    """A three-way merge, with the revision that it is to make."""

    three_way: ThreeWay
    kind: RevisionKind
    message: str

    @property
    def merged(self) -> int | None:
        return self.three_way.theirs.rev if self.kind is RevisionKind.MERGE else None

    @property
    def changeset(self) -> Changeset:
        return replace(self.three_way.changeset(), merged=self.merged)

    @property
    def needless(self) -> bool:
        """A merge that changes nothing is still recorded, so that the next one starts from it."""
        merge = self.three_way
        return merge.bases == [merge.theirs] if self.merged else not merge.outcomes


def merge(source: int | str, into: str | None, catalog: Catalog) -> MergePlan:
    target = catalog.branch(into) if into else catalog.trunk
    mine, theirs = catalog.revision(target.head), timeline.resolve(catalog, source)
    if theirs.branch_id == target.id:
        raise InvalidInputError(tr("{branch} cannot be merged into itself.", branch=target.name))
    three = ThreeWay(catalog, mine, theirs, Lineage(catalog).common([mine], [theirs]))
    return MergePlan(
        three,
        RevisionKind.MERGE,
        tr("Merge {source} into {target}", source=theirs.branch, target=target.name),
    )


def revert(rev: int | str, branch: str | None, catalog: Catalog) -> MergePlan:
    revision = timeline.resolve(catalog, rev)
    if revision.parent is None or revision.kind in (RevisionKind.BRANCH, RevisionKind.STRUCTURE):
        raise InvalidInputError(tr("Revision {rev} edited no features, so it cannot be reverted.", rev=revision.rev))
    head = catalog.revision(catalog.branch(branch or revision.branch).head)
    three = ThreeWay(catalog, head, catalog.revision(revision.parent), [revision])
    message = tr(
        "Revert revision {rev}: {message}",
        rev=revision.rev,
        message=revision.message.splitlines()[0][:200] if revision.message else "",
    )
    return MergePlan(three, RevisionKind.REVERT, message)


def restore(
    rev: int | str, branch: str | None, features: Mapping[str, Collection[str | int]] | None, catalog: Catalog
) -> MergePlan:
    target = catalog.branch(branch) if branch else None
    revision = timeline.resolve(catalog, rev, target)
    head = catalog.revision((target or catalog.branch(revision.branch)).head)
    message = (
        tr("Restore {branch} to revision {rev}", branch=head.branch, rev=revision.rev)
        if features is None
        else tr(
            "Restore {count:# feature|# features} to revision {rev}",
            count=sum(map(len, features.values())),
            rev=revision.rev,
        )
    )
    only = None if features is None else lookup.features(catalog, features, revision, head)
    return MergePlan(ThreeWay(catalog, head, revision, [head], only), RevisionKind.REVERT, message)
