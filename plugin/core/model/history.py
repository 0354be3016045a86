"""Revisions, branches and releases."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum

from .changes import Change, Counts
from .layout import Table
from .scope import Area

TRUNK = "trunk"


class RevisionKind(str, Enum):
    HISTORIZE = "historize"
    COMMIT = "commit"
    BRANCH = "branch"
    STRUCTURE = "structure"
    MERGE = "merge"
    REVERT = "revert"


@dataclass(frozen=True)
class Revision:
    rev: int
    branch: str
    author: str
    date: datetime
    message: str
    kind: RevisionKind
    branch_id: int
    parent: int | None
    merged: int | None  # a merge's second parent
    ticket: str  # unique to this revision in any copy of the database
    role: str  # the database role that made it
    tables: Mapping[str, Counts] = field(default_factory=dict)

    @property
    def counts(self) -> Counts:
        return Counts.of_all(self.tables)


@dataclass(frozen=True)
class Branch:
    id: int
    name: str
    prefix: str  # what its four columns begin with
    head_schema: str
    start: int  # its first revision
    origin: int | None  # the revision it was made from
    head: int
    locked: bool = False
    deleted: bool = False
    strayed: bool = False  # adopted, and its first revision differs from its origin


@dataclass(frozen=True)
class Release:
    """A name for a revision."""

    name: str
    rev: int
    note: str
    author: str
    date: datetime


@dataclass(frozen=True)
class Permission:
    """A role that may read the repository, and the branches that it may commit to."""

    role: str
    writes: tuple[str, ...]


@dataclass(frozen=True)
class Schema:
    """A schema's tables by name. `legacy`: qgis-versioning historized it, and it can be adopted."""

    name: str
    versioned: tuple[str, ...]
    plain: tuple[str, ...]
    legacy: bool
    live: bool = False


@dataclass(frozen=True)
class Plan:
    """What historizing would do. It can go ahead only without `blockers`."""

    schema: str
    tables: tuple[str, ...]
    notes: tuple[str, ...]
    blockers: tuple[str, ...]
    subtypes: Mapping[str, str] = field(default_factory=dict)  # each detected subtype's parent, switched off or not
    live: bool = False  # the tables stay as they are, with their history beside them
    converts: bool = False  # a repository that was historized in place becomes a live one
    plainer: Mapping[str, str] = field(default_factory=dict)  # for each note that names constraints, one that does not


@dataclass(frozen=True)
class LayerQuery:
    """A read-only SELECT with the table's columns, a unique integer column `key`, and the text columns `extras`."""

    table: Table
    sql: str
    key: str
    extras: tuple[str, ...] = ()


@dataclass(frozen=True)
class LogFilter:
    """Which revisions to list. Texts match whatever their case and accents; dates are as people type them."""

    branch: str | None = None
    author: str | None = None
    text: str | None = None  # in the message or the author's name
    since: str | None = None
    until: str | None = None
    table: str | None = None
    area: Area | None = None
    inherited: bool = False  # with `branch`: also the revisions from before it branched off


@dataclass(frozen=True)
class Event:
    """One step in a feature's history."""

    revision: Revision
    change: Change
