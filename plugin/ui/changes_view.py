"""The tree of changes that the panel and the dialogs share."""

from __future__ import annotations

from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QModelIndex, Qt
from qgis.PyQt.QtGui import QKeyEvent, QResizeEvent
from qgis.PyQt.QtWidgets import QTreeView

from .basics import map_view
from .basics.widgets import is_enter, show_model
from .models.changes import ChangesModel

_UNFOLDED_FEATURES = 12


class ChangesView(QTreeView):
    """Going to a feature shows it on the map."""

    def __init__(self, canvas: QgsMapCanvas, *, tickable: bool) -> None:
        super().__init__()
        self._canvas = canvas
        self.changes = ChangesModel(tickable=tickable)
        show_model(self, self.changes)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setIndentation(14)
        self.changes.modelReset.connect(self._unfold)
        self.expanded.connect(self._span)
        self.clicked.connect(self._show)
        self.activated.connect(self._show)
        self._ticking = False
        self.pressed.connect(self._on_press)
        self.changes.ticked.connect(self._on_tick)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # The first column also holds the indentation.
        share = (self.viewport().width() - 3 * self.indentation()) // 3
        self.header().setMinimumSectionSize(self.indentation())
        self.setColumnWidth(0, share + 3 * self.indentation())
        self.setColumnWidth(1, share)
        self.setColumnWidth(2, share)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        # Enter shows a feature here, and must not also confirm the dialog.
        if is_enter(event) and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.accept()

    def _unfold(self) -> None:
        model = self.changes
        self._span(QModelIndex())
        for table in (model.index(row, 0) for row in range(model.rowCount())):
            self.expand(table)
            count = model.rowCount(table)
            for feature in (model.index(row, 0, table) for row in range(count)):
                change = model.change_at(feature)
                if count <= _UNFOLDED_FEATURES and change and change.old and change.new:
                    self.expand(feature)

    def _span(self, parent: QModelIndex) -> None:
        for row in range(self.changes.rowCount(parent)):
            if self.changes.is_one_text(self.changes.index(row, 0, parent)):
                self.setFirstColumnSpanned(row, parent, True)

    def _on_press(self) -> None:
        self._ticking = False

    def _on_tick(self) -> None:
        """A click on a check box also counts as a click on its row, and should not move the map."""
        self._ticking = self.underMouse()

    def _show(self, index: QModelIndex) -> None:
        ticking, self._ticking = self._ticking, False
        if (change := self.changes.change_at(index)) and not ticking:
            map_view.flash(self._canvas, change.old, change.new)
