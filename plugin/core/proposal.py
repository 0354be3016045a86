"""A merge, revert or restore that can be previewed before it happens."""

from __future__ import annotations

import os
from dataclasses import dataclass

from .central.catalog import Central
from .model.conflicts import Side
from .model.progress import Progress
from .model.results import Integrated, Preview
from .sync import integrate
from .working_copy import file_path


@dataclass(frozen=True)
class Proposal:
    """A merge, revert or restore that has not happened yet."""

    _central: Central
    _intent: integrate.Intent

    def preview(self, *, progress: Progress | None = None) -> Preview:
        """What it would change, and what is in its way."""
        return integrate.preview(self._central, self._intent, progress or Progress())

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
        return integrate.integrate(self._central, self._intent, message, author, side, path, progress or Progress())
