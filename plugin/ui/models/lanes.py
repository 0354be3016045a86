"""Laying revisions out as a graph of branches."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.model.history import Revision


@dataclass(frozen=True)
class Line:
    """Half a row's worth of an edge, from one lane to another, in a branch's colour."""

    start: int
    end: int
    branch_id: int


@dataclass(frozen=True)
class GraphRow:
    lane: int
    above: tuple[Line, ...] = ()  # from the row's top edge to its middle
    below: tuple[Line, ...] = ()  # from its middle to its bottom edge

    @property
    def width(self) -> int:
        return 1 + max([self.lane, *(max(line.start, line.end) for line in self.above + self.below)])


class Lanes:
    """Takes revisions newest first, page after page. Each lane waits for the parent of its last revision."""

    def __init__(self, *, merges: bool = True) -> None:
        self._merges = merges
        self._waiting: dict[int, tuple[int, int]] = {}  # by lane: the revision waited for, and the edge's branch

    def place(self, revision: Revision) -> GraphRow:
        arriving = [lane for lane, (rev, _) in sorted(self._waiting.items()) if rev == revision.rev]
        own = [lane for lane in arriving if self._waiting[lane][1] == revision.branch_id]
        lane = (own or arriving or [self._free()])[0]
        above = [Line(at, lane if at in arriving else at, branch) for at, (_, branch) in self._waiting.items()]
        for at in arriving:
            del self._waiting[at]
        below = [Line(at, at, branch) for at, (_, branch) in self._waiting.items()]
        for parent in (revision.parent, revision.merged if self._merges else None):
            if parent is not None:
                at = self._free() if lane in self._waiting else lane
                self._waiting[at] = (parent, revision.branch_id)
                below.append(Line(lane, at, revision.branch_id))
        return GraphRow(lane, tuple(above), tuple(below))

    def _free(self) -> int:
        return next(lane for lane in range(len(self._waiting) + 1) if lane not in self._waiting)
