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
        self._waiting: dict[int, int] = {}  # by lane, the revision waited for
        self._passing: dict[int, Line] = {}  # by lane, its edge through a row that it only passes

    def place(self, revision: Revision) -> GraphRow:
        arriving = sorted(lane for lane, rev in self._waiting.items() if rev == revision.rev)
        own = [lane for lane in arriving if self._passing[lane].branch_id == revision.branch_id]
        lane = (own or arriving or [self._free()])[0]
        ending = [Line(at, lane, self._passing.pop(at).branch_id) for at in arriving]
        for at in arriving:
            del self._waiting[at]
        passing, starting = tuple(self._passing.values()), []
        for parent in (revision.parent, revision.merged if self._merges else None):
            if parent is not None:
                at = self._free() if lane in self._waiting else lane
                self._waiting[at], self._passing[at] = parent, Line(at, at, revision.branch_id)
                starting.append(Line(lane, at, revision.branch_id))
        return GraphRow(lane, (*passing, *ending), (*passing, *starting))

    def _free(self) -> int:
        return next(lane for lane in range(len(self._waiting) + 1) if lane not in self._waiting)
