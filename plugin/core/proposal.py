"""A merge, revert or restore that can be previewed before it happens."""

from __future__ import annotations

import os
from dataclasses import dataclass

from .central.catalog.catalog import Central
from .model.conflicts import Side
from .model.names import file_path
from .model.progress import Progress
from .model.results import Integrated, Preview
from .sync import merge


@dataclass(frozen=True)
class Proposal:
    """A merge, revert or restore that has not happened yet."""

    _central: Central
    _planner: merge.Planner

    def preview(self, *, limit: int | None = None, progress: Progress | None = None) -> Preview:
        """What it would change, and what is in its way; at most `limit` changes and conflicts of each table."""
        return merge.preview(self._central, self._planner, limit, progress or Progress())

    def apply(
        self,
        *,
        message: str | None = None,
        author: str | None = None,
        take: Side | str | None = None,
        review_in: str | os.PathLike[str] | None = None,
        progress: Progress | None = None,
    ) -> Integrated:
        """Make it one new revision.

        Conflicts go to the side named by `take`, where "mine" is the target branch. What is left to decide
        opens as a working copy at `review_in`, whose commit finishes the job. Without that, it raises an error.
        """
        path = None if review_in is None else file_path(review_in)
        side = None if take is None else Side.named(take)
        return merge.carry_out(self._central, self._planner, message, author, side, path, progress or Progress())
