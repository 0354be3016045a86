"""Finding the common ancestors of revisions."""

from __future__ import annotations

from collections.abc import Collection

from ...model.history import Revision
from ..catalog.catalog import Catalog
from ..server.sql import sql


class Lineage:
    """Who descends from whom. A branch's own revisions form a chain, so a set of ancestors is one number a branch."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        query = sql(
            """SELECT r.rev, r.branch_id, p.rev, p.branch_id FROM {revisions} r
               JOIN {revisions} p ON p.rev IN (r.merged, r.parent) AND p.branch_id <> r.branch_id
               WHERE r.kind IN ('merge', 'branch')""",
            revisions=catalog.own("revisions"),
        )
        self._crossings = catalog.session.rows(query)

    def reach(self, revisions: Collection[Revision]) -> dict[int, int]:
        """By branch id, the newest revision that any of these is or descends from."""
        reached: dict[int, int] = {}
        for revision in revisions:
            reached[revision.branch_id] = max(revision.rev, reached.get(revision.branch_id, 0))
        for rev, branch, parent, parent_branch in sorted(self._crossings, reverse=True):
            if rev <= reached.get(branch, 0):
                reached[parent_branch] = max(parent, reached.get(parent_branch, 0))
        return reached

    def common(self, one: Collection[Revision], other: Collection[Revision]) -> list[Revision]:
        """The common ancestors from which no other descends. Merges that crossed leave several."""
        mine, theirs = self.reach(one), self.reach(other)
        shared = [self._catalog.revision(min(rev, theirs[branch])) for branch, rev in mine.items() if branch in theirs]
        best = [r for r in shared if self.reach([o for o in shared if o != r]).get(r.branch_id, 0) < r.rev]
        return sorted(best, key=lambda revision: revision.rev)
