"""Changes to features: as users review them, and as they travel to the server."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from .layout import Link
from .text import tr
from .values import Value, Values


class Action(str, Enum):
    ADDED = "added"
    MODIFIED = "modified"
    DELETED = "deleted"


@dataclass(frozen=True)
class Counts:
    """How many features were inserted, updated and deleted."""

    inserted: int = 0
    updated: int = 0
    deleted: int = 0

    @staticmethod
    def of_all(tables: Mapping[str, Counts]) -> Counts:
        """The sum of counts by table."""
        return sum(tables.values(), Counts())

    @property
    def total(self) -> int:
        return self.inserted + self.updated + self.deleted

    def __add__(self, other: Counts) -> Counts:
        return Counts(self.inserted + other.inserted, self.updated + other.updated, self.deleted + other.deleted)

    def __str__(self) -> str:
        return tr(
            "{added} added, {modified} modified, {deleted} deleted",
            added=self.inserted,
            modified=self.updated,
            deleted=self.deleted,
        )


@dataclass(frozen=True)
class Feature:
    """A live feature of a working copy. `table` is its most specific type, and `fid` its id in that layer."""

    table: str
    fid: int
    key: str
    values: Values


@dataclass(frozen=True)
class FieldChange:
    name: str
    old: Value
    new: Value


@dataclass(frozen=True)
class Change:
    """What happened to one feature. `old` is None for an added one, `new` for a deleted one."""

    table: str
    feature: int
    key: str
    old: Values | None
    new: Values | None
    changed: tuple[str, ...]
    fid: int | None = None  # the feature's id in a working copy's layer
    warnings: tuple[str, ...] = ()

    @property
    def action(self) -> Action:
        if self.old is None:
            return Action.ADDED
        return Action.DELETED if self.new is None else Action.MODIFIED

    @property
    def fields(self) -> list[FieldChange]:
        old, new = self.old or {}, self.new or {}
        return [FieldChange(name, old.get(name), new.get(name)) for name in self.changed]


@dataclass(frozen=True)
class LayerEdits:
    """Edits of one table's layer, by feature id, with fields named as in the file and shapes as well-known binary.

    The ids of `added` are the caller's own. A field that a new feature leaves out takes its default.
    `stamps` are the fields that the editor fills at each edit, with its time or its user. They never conflict.
    """

    table: str
    changed: Mapping[int, Values] = field(default_factory=dict)
    deleted: Sequence[int] = ()
    added: Mapping[int, Values] = field(default_factory=dict)
    stamps: Sequence[str] | None = None


def differing(old: Values | None, new: Values | None) -> tuple[str, ...]:
    """The fields whose values differ. A missing side counts as all NULL."""
    old, new = old or {}, new or {}
    return tuple(name for name in old or new if old.get(name) != new.get(name))


class Edit(NamedTuple):
    """One feature's change on its way to the server.

    The new version starts as a copy of version `template`, or else from the table's defaults. `values`, by
    column id and as PostgreSQL reads them, go on top. No `values` at all deletes the feature.
    """

    feature: int
    template: int | None
    values: Mapping[int, str | None] | None
    moment: str = ""  # sorts edits in the order in which they were made, where that is known


FeatureId = tuple[int, int]  # a table's id, and a feature's number


@dataclass
class Relink:
    """What the links of one feature mean, in a changeset that moves keys."""

    # By column id, the unchanged values of its links that a cascade would overwrite or act on.
    kept: dict[int, str | None] = field(default_factory=dict)
    targets: set[FeatureId] = field(default_factory=set)  # what it links to under a key that the changeset gives
    escapes: set[FeatureId] = field(default_factory=set)  # deleted features that would take it along by its old links
    added: bool = False  # the branch lacks it

    def keeps(self, columns: Iterable[int]) -> bool:
        return all(column in self.kept for column in columns)


@dataclass(frozen=True)
class Changeset:
    """Everything that one revision changes. Each table's edits can be read more than once."""

    edits: Mapping[int, Callable[[], Iterator[Edit]]]
    # What new features hold in each drawn key, provisional or not, by table and column.
    new_keys: Mapping[tuple[int, int], list[str]] = field(default_factory=dict)
    cascade_into: frozenset[int] = frozenset()  # tables with rows that the sender could not see
    fire_triggers: bool = False
    relations: tuple[Link, ...] = ()  # the sender's own, along which provisional keys are replaced too
    merged: int | None = None  # the revision that it merges, whose breaches of spatial rules are not its own
    # By table, the features that the sender has deleted or unlinked only because of an ON DELETE action.
    reached: Mapping[int, list[int]] = field(default_factory=dict)
    relinks: Mapping[FeatureId, Relink] = field(default_factory=dict)
