"""Guarding each save to a working copy, so that none reports success and is lost.

When a write fails for any reason but a trigger's ROLLBACK, the SpatiaLite provider undoes that write and leaves
its transaction open. The file stays locked, and later saves go into a transaction that nobody commits.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsDataProvider, QgsDataSourceUri, QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..core.model.text import tr
from . import compat, edits, tree
from .compat import sure
from .edits import Edits

_RETRY_MS = 1000


class SaveGuard(QObject):
    """Watches one layer for as long as it lives."""

    edited = pyqtSignal()
    written = pyqtSignal()
    accepted = pyqtSignal()
    refused = pyqtSignal(str)
    fields_refused = pyqtSignal()

    def __init__(self, layer: QgsVectorLayer) -> None:
        super().__init__(layer)
        self._layer = layer
        self._logged: list[str] | None = None  # what the provider said during the save that is under way
        self._from_forms: set[tuple[int, int]] = set()
        # QGIS has no signal for a failed save, so the outcome is looked at as soon as it has returned.
        self._afterwards = self._timer(0, self.settle)
        self._retry = self._timer(_RETRY_MS, self._end_transaction)
        self._field_check = self._timer(0, self._keep_fields)
        sure(layer.undoStack()).cleanChanged.connect(self.edited)
        layer.editingStopped.connect(self.edited)
        layer.beforeCommitChanges.connect(self._before_save)
        layer.afterCommitChanges.connect(self.settle)
        layer.attributeValueChanged.connect(self._on_value)
        layer.attributeAdded.connect(self._on_field_change)
        layer.attributeDeleted.connect(self._on_field_change)
        compat.log_signal().connect(self._on_log)
        tree.project().transactionGroupsChanged.connect(self._leave_transaction_group)
        self._leave_transaction_group()

    def settle(self) -> None:
        """Finish the latest save, whichever way it went."""
        logged, self._logged = self._logged, None
        if logged is None:
            return
        self._end_transaction()
        if logged:
            self.refused.emit(_reason(logged[0]))
        else:
            self.accepted.emit()
        self.written.emit()

    def tidy(self) -> None:
        """Clear the unsaved edits of what cannot be written, and of what nobody meant."""
        altered = edits.alters_fields(self._layer)
        edits.tidy(self._layer, set(self._from_forms))
        if altered:
            self.fields_refused.emit()

    def close(self) -> None:
        self.settle()
        self._layer.beforeCommitChanges.disconnect(self._before_save)
        self._layer.afterCommitChanges.disconnect(self.settle)
        self.deleteLater()

    def _timer(self, interval: int, slot: Callable[[], None]) -> QTimer:
        timer = QTimer(self)
        timer.setSingleShot(True)
        timer.setInterval(interval)
        timer.timeout.connect(slot)
        return timer

    def _leave_transaction_group(self) -> None:
        """In a group, edits go straight into one long transaction, and a refusal would roll back all of them.

        QGIS has no way to take a layer out of its group, other than keeping the group from hearing of its editing.
        """
        connection = QgsDataSourceUri(self._layer.source()).connectionInfo(False)
        if tree.project().transactionGroup("spatialite", connection) is not None:
            with suppress(TypeError):
                self._layer.beforeEditingStarted.disconnect()

    def _before_save(self) -> None:
        self.settle()
        self._end_transaction()
        self.tidy()
        self._logged = []
        self._afterwards.start()

    def _on_log(self, message: str, tag: str) -> None:
        if self._logged is not None and tag == "SpatiaLite" and "SQL" in message:
            self._logged.append(message)

    def _on_value(self, fid: int, field: int) -> None:
        if edits.form_is_saving(self._layer):
            self._from_forms.add((fid, field))
        else:
            self._from_forms.discard((fid, field))

    def _on_field_change(self) -> None:
        # The tool that changed the fields is still in the middle of its edit command.
        self._field_check.start(0)

    def _keep_fields(self) -> None:
        if self._layer.isEditCommandActive():
            self._field_check.start(_RETRY_MS)
        elif edits.alters_fields(self._layer):
            self.tidy()

    def _end_transaction(self) -> None:
        """All providers of a file share one connection, and each runs its source's pragmas on it as plain SQL.

        It must be COMMIT: the failed write is undone already, and whatever else is there was reported as saved.
        """
        uri = QgsDataSourceUri(self._layer.source())
        uri.setSql("")
        uri.setParam("pragma", "foreign_keys; COMMIT")
        sure(QgsProviderRegistry.instance()).createProvider(
            "spatialite", uri.uri(False), QgsDataProvider.ProviderOptions()
        )
        if Path(f"{Path(uri.database()).resolve()}-journal").exists():
            self._retry.start()


def save_in_order(layers: Sequence[QgsVectorLayer]) -> bool:
    """Save layers that are listed with link targets first. A target's deletions wait for the layers after it."""
    modified = [layer for layer in layers if layer.isModified()]
    waiting: list[tuple[QgsVectorLayer, list[int]]] = []
    saved = True
    for layer in modified:
        for guard in layer.findChildren(SaveGuard):
            guard.tidy()
        pending = Edits.of(layer)
        # A feature that replaces a deleted one may need its unique values, so both go together if they can.
        if pending.deleted and layer is not modified[-1] and not (pending.added and _save(layer)):
            pending = Edits.of(layer)
            waiting.append((layer, pending.deleted))
            replace(pending, deleted=[]).put(layer)
        if layer.isModified() and not _save(layer):
            saved = False
            break
    for layer, deleted in reversed(waiting):
        layer.deleteFeatures(deleted)
        saved = saved and _save(layer)
    return saved


def _save(layer: QgsVectorLayer) -> bool:
    saved = layer.commitChanges(False)
    for guard in layer.findChildren(SaveGuard):
        guard.settle()
    return bool(saved)


def _reason(logged: str) -> str:
    """The provider logs "SQLite error: <reason>", in the user's language, and then the statement."""
    reason = re.split(r"\nSQL ?:", logged)[0].partition(":")[2].strip()
    if "locked" in reason:
        return tr("The file is in use. Wait a moment, then save again.")
    if re.search(r"no such column: -?(nan|inf)", reason):
        return tr("QGIS cannot save NaN or infinity. Enter a number, or leave the field empty.")
    return reason
