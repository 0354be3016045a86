"""Doing something once QGIS has returned to its event loop."""

from __future__ import annotations

from collections.abc import Callable

from qgis.PyQt.QtCore import QObject, QTimer


def once(parent: QObject, slot: Callable[[], object], after_ms: int = 0) -> QTimer:
    """A timer that calls `slot` once, however often it is started meanwhile. It ends with `parent`."""
    timer = QTimer(parent)
    timer.setSingleShot(True)
    timer.setInterval(after_ms)
    timer.timeout.connect(slot)
    return timer
