"""A flat list of anything, in columns."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, TypeVar

from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, Qt

from ..basics import words

T = TypeVar("T")
ROOT = QModelIndex()


class RowsModel(QAbstractTableModel, Generic[T]):
    """`columns` gives each heading the function that makes a row's text."""

    def __init__(self, columns: Mapping[str, Callable[[T], object]]) -> None:
        super().__init__()
        self._headings, self._cells = list(columns), list(columns.values())
        self.rows: list[T] = []

    def fill(self, rows: Sequence[T]) -> None:
        self.beginResetModel()
        self.rows = list(rows)
        self.endResetModel()

    def at(self, index: QModelIndex) -> T | None:
        return self.rows[index.row()] if index.isValid() else None

    def rowCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: QModelIndex = ROOT) -> int:
        return len(self._cells)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        wanted = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return self._headings[section] if wanted else None

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        text = str(self._cells[index.column()](self.rows[index.row()]))
        return words.first_line(text) if role == Qt.ItemDataRole.DisplayRole else words.tooltip(text)
