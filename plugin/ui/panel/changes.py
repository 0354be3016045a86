"""The panel's list of what waits for a commit."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QVBoxLayout, QWidget

from ...core.model.text import listing, tr
from ...project.copies.open_copy import OpenCopy
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ..basics.widgets import Command, Label, row
from ..changes_view import ChangesView
from ..commands import editing
from ..menus.actions import Actions
from ..models.changes import Ticks
from ..workbench.panel_state import Pending
from ..workbench.workbench import Workbench


class ChangesPage(QWidget):
    def __init__(self, bench: Workbench, actions: Actions) -> None:
        super().__init__()
        self._bench, self._actions = bench, actions
        self._copy: OpenCopy | None = None
        self._pending: Pending | None = None
        self._view = ChangesView(bench.canvas, tickable=True)
        self._view.changes.ticked.connect(self._enable)
        actions.ticks = lambda: self._view.changes.ticks
        self._empty = Label(tr("No changes yet. Edit the layers and save them, as you always do."), faint=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._unsaved = Label(faint=True)
        self._discard = Command(tr("Discard…"), self._ask_to_discard, "discard").button()
        self._discard.setToolTip(tr("Put the ticked features back as they were"))
        self._commit = Command(tr("Commit…"), actions.commit.trigger, "commit").button()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(self._view, 1)
        layout.addWidget(self._empty, 1)
        layout.addWidget(self._unsaved)
        layout.addLayout(row(self._discard, None, self._commit))
        bench.state.changed.connect(self._show)
        self._show()

    @property
    def _merging(self) -> bool:
        return bool(self._pending and self._pending.status.merging)

    def _show(self) -> None:
        copy, pending = self._bench.state.copy, self._bench.state.pending
        if copy is not self._copy:
            self._view.changes.untick(Ticks())
        # Refilling would fold what the user has unfolded.
        if copy is not self._copy or pending != self._pending:
            self._copy, self._pending = copy, pending
            if copy and pending:
                names = FeatureNames(Subject.of_copy(copy), self._bench.copies)
                self._view.changes.fill(pending.changes, copy.layout, names, pending.status.tables, pending.in_conflict)
            else:
                self._view.changes.clear()
        self._view.setVisible(bool(pending and pending.changes))
        self._empty.setVisible(self._view.isHidden())
        unsaved = [layer.name() for layer in copy.unsaved] if copy else []
        self._unsaved.setText(tr("Edits in {layers} are listed once they are saved.", layers=listing(unsaved)))
        self._unsaved.setVisible(bool(unsaved))
        self._enable()

    def _enable(self) -> None:
        copy, ticked = self._copy, self._view.changes.ticked_count
        self._discard.setEnabled(bool(copy and not copy.busy and (ticked or self._merging)))
        self._commit.setEnabled(self._actions.commit.isEnabled())
        blocked = self._pending and self._pending.status.conflicts
        tip = tr("Resolve the conflicts first") if blocked else tr("Send the ticked changes to the server")
        self._commit.setToolTip(tip)

    def _ask_to_discard(self) -> None:
        if self._copy:
            editing.discard(self._bench, self._copy, self._view.changes.ticks, merging=self._merging)
