"""What the operations on a working copy report."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from .changes import Change, Counts
from .conflicts import Conflict
from .errors import GeostrataError
from .history import Revision
from .violations import Violation


@dataclass(frozen=True)
class Status:
    database: str
    schema: str
    branch: str
    revision: int
    tables: Mapping[str, Counts]  # those with pending changes
    conflicts: int
    behind: int | None = None  # None: the server was not asked, or `problem` says why it could not tell
    problem: GeostrataError | None = None
    unconfirmed: bool = False  # a commit was interrupted, and the next commit will finish it
    merging: str | None = None  # the message of an unfinished merge or revert
    partial: bool = False
    warnings: tuple[str, ...] = ()
    merging_from: str | None = None  # what that merge or revert brings in, such as a branch's name

    @property
    def counts(self) -> Counts:
        return Counts.of_all(self.tables)


@dataclass(frozen=True)
class Committed:
    revision: Revision
    cascaded: Mapping[str, int] = field(default_factory=dict)  # features outside the copy that links reached
    recovered: bool = False  # an interrupted commit had made this revision already
    notes: tuple[str, ...] = ()  # those of the update that came with it


@dataclass(frozen=True)
class Updated:
    previous: int
    revision: int
    arrived: Counts
    conflicts: list[Conflict]
    reshaped: bool = False  # tables, columns or their names changed
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Checked:
    """What a commit would run into."""

    violations: list[Violation]
    warnings: tuple[str, ...] = ()
    cascaded: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Preview:
    """What a merge, revert or restore would do to its target. Values are the server's own text."""

    target: str
    changes: list[Change]
    conflicts: list[Change]  # `old` is the target's state, `new` the other side's, `changed` the disputed fields
    violations: list[Violation]
    notes: tuple[str, ...] = ()
    # By table, also of those that a limit has left out.
    change_counts: Mapping[str, Counts] = field(default_factory=dict)
    conflict_counts: Mapping[str, Counts] = field(default_factory=dict)


@dataclass(frozen=True)
class Integrated:
    """How a merge, revert or restore ended: in a `revision`, in a working copy at `path`, or with nothing to do."""

    target: str
    revision: Revision | None = None
    path: Path | None = None
    conflicts: int = 0
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rescued:
    path: Path
    carried: int
    notes: tuple[str, ...]
