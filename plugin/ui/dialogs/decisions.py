"""The buttons that decide a conflict. The next conflict comes up by itself, so a click too many must do no harm."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QPushButton

from ...core.model.changes import Action
from ...core.model.conflicts import UNDER_RULES, Conflict, ConflictKind, Side
from ..basics import words


class KeyedButton(QPushButton):
    """Its tooltip tells its shortcut."""

    def __init__(self, label: str, take: Callable[[], object], keys: str) -> None:
        super().__init__()
        self._keys = QKeySequence(keys)
        self.setAutoDefault(False)
        self.clicked.connect(lambda: take())  # noqa: PLW0108
        self.relabel(label)

    def relabel(self, label: str) -> None:
        self.setText(words.menu_text(label))
        # A new text clears the shortcut.
        self.setShortcut(self._keys)
        self.setToolTip(words.tooltip(f"{label} ({self._keys.toString(QKeySequence.SequenceFormat.NativeText)})"))


class DecisionButton(KeyedButton):
    """It takes a double click for one click."""

    def mouseDoubleClickEvent(self, event: Any) -> None:
        event.accept()


def may_delete(conflict: Conflict, side: Side) -> bool:
    """Whether taking this side can cost a feature."""
    if conflict.kind is ConflictKind.EDITED_AND_DELETED:
        return conflict.state(side) is None
    if conflict.kind in (ConflictKind.SAME_EDITION, ConflictKind.TARGET_DELETED):
        return side is not conflict.pending
    if conflict.kind is ConflictKind.STILL_LINKED:
        return side is conflict.pending
    if conflict.kind in UNDER_RULES:
        return conflict.other_edit is Action.ADDED if side is conflict.pending else conflict.base is None
    return not conflict.by_field
