"""The features and values that the selected revision changed."""

from __future__ import annotations

from collections import Counter

from qgis.PyQt.QtWidgets import QVBoxLayout, QWidget

from ...core.model.changes import Change
from ...core.model.history import Revision
from ...core.model.text import tr
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ...project.tasks import Reader
from ..basics.widgets import Label
from ..changes_view import ChangesView
from ..workbench.workbench import Workbench

LISTED = 200  # of each table


class RevisionChanges(QWidget):
    """It keeps its place while it is empty, so that the list above does not shrink under a double click."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._reader = Reader(bench.tasks, tr("Reading a revision"))
        self._revision: Revision | None = None
        self._caption, self._view = Label(faint=True), ChangesView(bench.canvas, tickable=False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._caption)
        layout.addWidget(self._view, 1)
        self._clear()

    def follow(self, subject: Subject | None, revision: Revision | None) -> None:
        if revision == self._revision:
            return
        self._revision = revision
        self._clear()
        if subject is None or revision is None:
            return
        rev, parent, repository = revision.rev, revision.parent, subject.repository
        if parent is None or not revision.counts.total:
            self._caption.setText(tr("Revision {rev} edited no features.", rev=rev))
            return
        self._caption.setText(tr("Reading revision {rev}…", rev=rev))
        self._reader.read(
            lambda progress: repository.diff(parent, rev, limit=LISTED, progress=progress),
            lambda changes: self._show(subject, revision, changes),
            lambda error: self._caption.setText(str(error)),
        )

    def _clear(self) -> None:
        self._reader.forget()
        self._view.changes.clear()
        self._caption.setText(tr("Select a revision to see what it changed."))

    def _show(self, subject: Subject, revision: Revision, changes: list[Change]) -> None:
        overview, listed = self._bench.state.overview, Counter(change.table for change in changes)
        # A revision counts each part of a subtype's feature, so its counts serve only where the list is cut short.
        cut_short = {table: counts for table, counts in revision.tables.items() if listed[table] == LISTED}
        names = FeatureNames(subject, self._bench.copies)
        self._view.changes.fill(changes, overview.layout if overview else None, names, cut_short)
        self._caption.setText(tr("Revision {rev}: {counts}.", rev=revision.rev, counts=revision.counts))
