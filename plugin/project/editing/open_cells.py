"""Keeping what the user is typing into a cell of an attribute table.

A toolbar's buttons take no focus, so the cell stays open during a save. The reload that follows would empty it.
"""

from __future__ import annotations

from qgis.core import QgsVectorLayer
from qgis.gui import QgsEditorWidgetWrapper
from qgis.PyQt.QtWidgets import QAbstractItemDelegate, QApplication, QTableView

from ..compat import sure


def enter(layer: QgsVectorLayer) -> None:
    """Put the value of each open cell into the layer's edits, as the Enter key would."""
    if not layer.isEditable() or layer.isEditCommandActive():
        return
    for table in _attribute_tables():
        editor = table.indexWidget(table.currentIndex())
        wrapper = QgsEditorWidgetWrapper.fromWidget(editor) if editor is not None else None
        if wrapper is not None and wrapper.layer() is layer:
            delegate = sure(table.itemDelegate())
            delegate.commitData.emit(editor)
            delegate.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)


def _attribute_tables() -> list[QTableView]:
    windows = [window for window in QApplication.topLevelWidgets() if window.parent() is None]
    tables = [table for window in windows for table in window.findChildren(QTableView)]
    return [table for table in tables if table.inherits("QgsAttributeTableView")]
