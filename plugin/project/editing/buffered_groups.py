"""Keeping working copies out of the "buffered transaction groups" of QGIS 3.26 and later.

In that mode a layer saves and rolls back together with all others, no signal precedes the save, and a refused new
feature counts as saved. No layer can leave the group, so the mode itself must go.
"""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import Qgis, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from .. import timers
from ..layers import tree

_MODES = getattr(Qgis, "TransactionMode", None)


class BufferingGuard(QObject):
    found = pyqtSignal(bool)  # whether it could be switched off; QGIS refuses while any layer is being edited

    def __init__(self, needed: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._needed, self._warned = needed, False
        self._soon = timers.once(self, self._switch_off)
        tree.project().dirtySet.connect(self.check)

    def check(self) -> None:
        self._soon.start(0)

    def close(self) -> None:
        tree.project().dirtySet.disconnect(self.check)
        self._soon.stop()

    def _switch_off(self) -> None:
        if _MODES and is_on() and self._needed():
            done = bool(tree.project().setTransactionMode(_MODES.Disabled))
            if done or not self._warned:
                self.found.emit(done)
            self._warned = not done


def stop_editing(layer: QgsVectorLayer) -> None:
    """For a layer without unsaved edits. It stays in edit mode where that would drop those of other layers."""
    if not (is_on() and any(other.isModified() for other in tree.vector_layers())):
        layer.rollBack()


def is_on() -> bool:
    return bool(_MODES and tree.project().transactionMode() == _MODES.BufferedGroups)
