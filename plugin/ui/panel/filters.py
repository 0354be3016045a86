"""Narrowing the history."""

from __future__ import annotations

from qgis.gui import QgsFilterLineEdit, QgsMapCanvas
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from ...core.model.history import LogFilter
from ...core.model.text import tr
from ...project import timers
from ..basics import map_view
from ..basics.widgets import refill
from ..workbench.panel_state import Overview

_TYPING_MS = 300


class Filters(QWidget):
    """The search box is placed by the owner. The other filters count only while they are shown."""

    changed = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._pause = timers.once(self, self.changed.emit, _TYPING_MS)
        self.search = QgsFilterLineEdit()
        self.search.setShowSearchIcon(True)
        self.search.setPlaceholderText(tr("Search"))
        self._branch, self._table = QComboBox(), QComboBox()
        self._author, self._since, self._until = QLineEdit(), QLineEdit(), QLineEdit()
        self._here = QCheckBox(tr("Only in the map's extent"))
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for label, box in ((tr("Branch"), self._branch), (tr("Table"), self._table)):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.currentIndexChanged.connect(self.changed)
            form.addRow(label, box)
        for label, edit in ((tr("Author"), self._author), (tr("Since"), self._since), (tr("Until"), self._until)):
            form.addRow(label, edit)
        for edit in (self._since, self._until):
            edit.setPlaceholderText(tr("2030-12-31, or yesterday"))
        for edit in (self.search, self._author, self._since, self._until):
            edit.textChanged.connect(self._after_a_pause)
            edit.returnPressed.connect(self.changed)
        form.addRow(self._here)
        self._here.toggled.connect(self.changed)
        canvas.extentsChanged.connect(self._on_map_moved)
        self.hide()

    @property
    def branch(self) -> str | None:
        return None if self.isHidden() else _chosen(self._branch)

    def offer(self, overview: Overview) -> None:
        refill(self._branch, [tr("All branches"), *overview.branch_names])
        refill(self._table, [tr("All tables"), *overview.tables])

    def unfold(self, shown: bool) -> None:
        self.setVisible(shown)
        self.changed.emit()

    def wanted(self) -> LogFilter:
        text = _typed(self.search)
        if self.isHidden():
            return LogFilter(text=text)
        return LogFilter(
            branch=self.branch,
            author=_typed(self._author),
            text=text,
            since=_typed(self._since),
            until=_typed(self._until),
            table=_chosen(self._table),
            area=map_view.visible_area(self._canvas) if self._here.isChecked() else None,
            inherited=True,
        )

    def _after_a_pause(self) -> None:
        self._pause.start()

    def _on_map_moved(self) -> None:
        if self._here.isChecked() and self.isVisible():
            self._pause.start()


def _typed(edit: QLineEdit) -> str | None:
    return edit.text().strip() or None


def _chosen(box: QComboBox) -> str | None:
    return box.currentText() if box.currentIndex() > 0 else None
