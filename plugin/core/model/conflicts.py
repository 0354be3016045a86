"""Conflicts as users review and resolve them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum

from .geometry import Geometry
from .names import pick
from .text import listing, tr
from .values import Values


class Side(str, Enum):
    MINE = "mine"
    THEIRS = "theirs"

    @classmethod
    def named(cls, typed: Side | str) -> Side:
        return typed if isinstance(typed, Side) else pick(typed, {side.value: side for side in cls}, tr("side"))

    @property
    def other(self) -> Side:
        return Side.THEIRS if self is Side.MINE else Side.MINE


class ConflictKind(str, Enum):
    FIELDS = "fields"
    EDITED_AND_DELETED = "edited and deleted"
    SAME_KEY = "same key"
    SAME_EDITION = "same edition"
    SAME_VALUE = "same value"
    TARGET_DELETED = "target deleted"
    STILL_LINKED = "still linked"


@dataclass(frozen=True)
class Credit:
    """Who made a version, and when."""

    rev: int
    author: str
    date: datetime


@dataclass(frozen=True)
class Conflict:
    """A feature on which two sides disagree.

    `base`, `mine` and `theirs` are its three states, None where it is absent. For a clash between two
    features, `other` names the second one; where both hold the same key or value, it fills the other side.
    `pending` is the side whose edit the working copy shows: mine after an update, theirs in a merge.
    """

    id: int
    kind: ConflictKind
    table: str
    feature: int
    fid: int
    key: str
    fields: tuple[str, ...]
    base: Values | None
    mine: Values | None
    theirs: Values | None
    other: str | None = None
    pending: Side = Side.MINE
    credits: Mapping[Side, Credit] = field(default_factory=dict)
    # By field, a valid geometry with the changes of both sides. It is used only if the user chooses it.
    combined: Mapping[str, Geometry] = field(default_factory=dict)
    packages: Mapping[Side, str] = field(default_factory=dict)  # the field package that a side came from

    @property
    def by_field(self) -> bool:
        """Whether each field can be decided by itself."""
        return self.kind in (ConflictKind.FIELDS, ConflictKind.SAME_KEY)

    def state(self, side: Side) -> Values | None:
        return self.mine if side is Side.MINE else self.theirs

    @property
    def problem(self) -> str:
        origins = (
            tr("Mine is the field package {name}.", name=name)
            if side is Side.MINE
            else tr("Theirs is the field package {name}.", name=name)
            for side, name in self.packages.items()
        )
        return " ".join([self._sentences()[0], *origins])

    def outcome(self, side: Side) -> str:
        """What taking `side` will do."""
        if self.kind is ConflictKind.EDITED_AND_DELETED:
            return tr("Delete the feature.") if self.state(side) is None else tr("Keep the edited feature.")
        if self.by_field:
            return tr("Use my values.") if side is Side.MINE else tr("Use their values.")
        return self._sentences()[1 if side is self.pending else 2]

    def _sentences(self) -> tuple[str, ...]:
        """The problem; then, for a clash, what keeping the pending edit does, and what giving it up does."""
        words = {"fields": listing(self.fields), "other": self.other}
        deleted = (
            tr("You deleted it, and they edited it.")
            if self.mine is None
            else tr("You edited it, and they deleted it.")
        )
        return {
            ConflictKind.FIELDS: (tr("Both sides changed {fields}.", **words),),
            ConflictKind.EDITED_AND_DELETED: (deleted,),
            ConflictKind.SAME_KEY: (tr("Both sides added this key. To keep both features, change one key."),),
            ConflictKind.SAME_EDITION: (
                tr("Both sides made an edition with this number."),
                tr("Keep both, and give this edition the next free version."),
                tr("Drop this edition, with all that was cloned for it."),
            ),
            ConflictKind.SAME_VALUE: (
                tr("{other} has the same {fields}. To keep both features, change one.", **words),
                tr("Keep it here. Clear it on {other}, or else delete that feature.", **words),
                tr("Take back the value, or this feature if it is new."),
            ),
            ConflictKind.TARGET_DELETED: (
                tr("It links to {other}, which was deleted.", **words),
                tr("Bring back {other}.", **words),
                tr("Take back the link, or this feature if it is new."),
            ),
            ConflictKind.STILL_LINKED: (
                tr("One side deleted it or changed its key, and the other linked {other} to it.", **words),
                tr("Keep that edit, and relink, unlink or delete {other}.", **words),
                tr("Bring it back with its key."),
            ),
        }[self.kind]
