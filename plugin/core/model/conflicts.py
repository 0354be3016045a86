"""Conflicts as users review and resolve them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum

from .changes import Action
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
    KEY_PASSED = "key passed"
    RULE = "rule"
    OVERLAP = "overlap"
    OUTSIDE = "outside"
    LOOSE_END = "loose end"


# Here one side's edit stands if that of the other side's feature is taken back.
UNDER_RULES = (ConflictKind.RULE, ConflictKind.OVERLAP, ConflictKind.OUTSIDE, ConflictKind.LOOSE_END)
# Here the second feature fills the other side.
BETWEEN_TWINS = (
    ConflictKind.SAME_KEY,
    ConflictKind.SAME_EDITION,
    ConflictKind.SAME_VALUE,
    ConflictKind.RULE,
    ConflictKind.OVERLAP,
)


@dataclass(frozen=True)
class Repair:
    """A shape for `field` that lets both sides' edits stand."""

    field: str
    shape: Geometry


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
    rule: str | None = None  # the name of the partial, expression or exclusion rule that the two break
    other_shape: Geometry | None = None  # under a spatial rule, that of the second feature; its last, if it is deleted
    place: Geometry | None = None  # where they break that rule
    repair: Repair | None = None  # it is used only if the user chooses it
    other_is_known: bool = True  # False: the working copy has never had the second feature
    supports: bool = False  # the second feature rests on this one, and any repair is for that
    other_edit: Action | None = None  # under a rule, what was done to the second feature and can be taken back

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

    @property
    def repair_outcome(self) -> str | None:
        """What the repair will do, if there is one."""
        if self.repair is None:
            return None
        one, other = self._resting_and_support
        if self.kind is ConflictKind.LOOSE_END:
            return tr("Move the end of {one} to {other}.", one=one, other=other)
        if self.kind is ConflictKind.OUTSIDE:
            return tr("Cut off the part of {one} that lies outside {other}.", one=one, other=other)
        return tr("Cut off the part of {one} that overlaps {other}.", one=one, other=other)

    @property
    def _is_left_alone_by_them(self) -> bool:
        return bool(self.base and self.theirs and all(self.base.get(f) == self.theirs[f] for f in self.fields))

    @property
    def _resting_and_support(self) -> tuple[str | None, str | None]:
        own = f"{self.table} {self.key}"
        return (self.other, own) if self.supports else (own, self.other)

    def _sentences(self) -> tuple[str, ...]:
        """The problem; then, for a clash, what keeping the pending edit does, and what giving it up does."""
        words = {"fields": listing(self.fields), "other": self.other, "rule": self.rule}
        if self.kind in UNDER_RULES:
            own = Action.MODIFIED if self.state(self.pending) else Action.DELETED
            return (
                {
                    ConflictKind.RULE: tr("It clashes with {other} under the rule {rule}.", **words),
                    ConflictKind.OVERLAP: tr("It overlaps {other}.", **words),
                    ConflictKind.OUTSIDE: tr("{other} no longer lies within it.", **words)
                    if self.supports
                    else tr("It no longer lies within {other}.", **words),
                    ConflictKind.LOOSE_END: tr("{other} no longer ends on it.", **words)
                    if self.supports
                    else tr("It no longer ends on {other}.", **words),
                }[self.kind],
                _taking_back(self.other_edit, self.other)
                if self.other_is_known
                else tr("Not possible, as this working copy does not hold {other}.", **words),
                _taking_back(own if self.base else Action.ADDED, f"{self.table} {self.key}"),
            )
        if self.kind is ConflictKind.KEY_PASSED and self.state(self.pending) is None:
            return (
                tr("One side deleted it and passed its key on, and the other linked {other} to it.", **words),
                tr("Keep that edit. {other} then links to the feature that has the key now.", **words),
                tr("Bring it back with its key."),
            )
        if self.kind is ConflictKind.TARGET_DELETED and not self.other_is_known:
            return (
                tr("It links to {other}, which is not there.", **words),
                tr("Add {other} on the map first, or change the link.", **words),
                tr("Take back the link, or this feature if it is new."),
            )
        if Side.MINE in self.packages and self._is_left_alone_by_them:
            return (tr("The package no longer has this feature as it brought it before."),)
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
            ConflictKind.KEY_PASSED: (
                tr("It links to {other}, which was deleted. Another feature has that key now.", **words),
                tr("Keep the link, to the feature that has the key now."),
                tr("Take back the link, or this feature if it is new."),
            ),
            ConflictKind.STILL_LINKED: (
                tr("One side deleted it or changed its key, and the other linked {other} to it.", **words),
                tr("Keep that edit, and relink, unlink or delete {other}.", **words),
                tr("Bring it back with its key."),
            ),
        }[self.kind]


def _taking_back(edit: Action | None, feature: str | None) -> str:
    if edit is None:
        return tr("Not possible, as {feature} has no edit to take back.", feature=feature)
    return {
        Action.ADDED: tr("Delete {feature}, which is new.", feature=feature),
        Action.MODIFIED: tr("Take back the edit that brought {feature} into this conflict.", feature=feature),
        Action.DELETED: tr("Bring back {feature}, which was deleted.", feature=feature),
    }[edit]
