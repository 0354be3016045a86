"""Saving a working copy's layers, so that no save reports success and is lost.

When QGIS is about to save, the guard writes the edits through Geostrata's own connection, whole or not at all, and
reads them back. After a success QGIS finds nothing left to write. After a refusal its attempt is made to fail, and
the layer keeps its edits and their undo history.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.local.edits import saving
from ...core.model.errors import BusyError, GeostrataError, RefusedEditError
from ...core.model.text import tr
from .. import timers
from ..compat import sure
from ..layers import reloading
from ..layers.copy_views import Locate, View
from ..tasks import explained
from . import buffered_groups, edit_buffer, meant_edits, open_cells, spatialite_provider
from .copied_keys import CopiedKeys
from .edit_buffer import Edits
from .meant_edits import MeantEdits
from .tool_fixes import ToolFixes

_RETRY_MS = 1000


@dataclass(frozen=True)
class Refusal:
    """Why a layer was not saved. `fid` is the feature at fault, as the layer shows it; `gone`, that it is deleted."""

    reason: str
    fid: int | None = None
    gone: bool = False


class SaveGuard(QObject):
    """Watches one layer until it is closed. Its owner must keep it, or Python collects the half that does the work."""

    edited = pyqtSignal()
    accepted = pyqtSignal()
    refused = pyqtSignal(Refusal)
    fields_refused = pyqtSignal()

    def __init__(self, layer: QgsVectorLayer, locate: Locate) -> None:
        super().__init__(layer)
        self.layer, self.locate = layer, locate
        self.from_forms: set[tuple[int, int]] = set()
        self.standing_by = False  # the layer is being saved together with others
        self._allowed = True  # QGIS's geometry checks can forbid a save
        self._attempt: ExitStack | None = None  # what must be undone after the provider's attempt to save
        self._aids = ToolFixes(layer, locate, self), CopiedKeys(layer, locate, self)  # they act in this order
        # QGIS has no signal for a failed save, so the provider is seen to as soon as that has returned.
        self._afterwards = timers.once(self, self.settle)
        self._retry = timers.once(self, self._end_transaction, _RETRY_MS)
        self._field_check = timers.once(self, self._keep_fields)
        sure(layer.undoStack()).cleanChanged.connect(self.edited)
        layer.editingStopped.connect(self.edited)
        layer.editingStarted.connect(self._queue_last)
        layer.beforeCommitChanges.connect(self._before_save)
        layer.dataChanged.connect(self._enter_cells)
        layer.allowCommitChanged.connect(self._toggle_allowed)
        layer.attributeValueChanged.connect(self._on_value)
        layer.attributeAdded.connect(self._on_field_change)
        layer.attributeDeleted.connect(self._on_field_change)
        layer.beforeEditingStarted.connect(self._leave_transaction_group)
        self._leave_transaction_group()

    @property
    def may_write(self) -> bool:
        """Not for a layer in a transaction group that it could not be kept out of. Its group saves it."""
        return self._allowed and not (buffered_groups.is_on() or sure(self.layer.dataProvider()).transaction())

    def settle(self) -> None:
        """Finish the provider's latest attempt to save."""
        attempt, self._attempt = self._attempt, None
        if attempt is not None:
            attempt.close()
            self._end_transaction()

    def close(self) -> None:
        self.settle()
        self.layer.editingStarted.disconnect(self._queue_last)
        self.layer.beforeCommitChanges.disconnect(self._before_save)
        self.setParent(None)  # type: ignore[arg-type]
        self.deleteLater()

    def hand_over(self) -> None:
        """Leave the unsaved edits in a form that the provider writes rightly without the plugin."""
        with suppress(GeostrataError):
            if self.layer.isModified() and self.may_write and (place := self.locate(self.layer)):
                meant_edits.of(self.layer, place.view, self.from_forms, 0).spelled_out(self.layer, place.view).put(
                    self.layer
                )

    def finish(self, meant: MeantEdits, new_ids: Mapping[int, int]) -> None:
        """Show the layer as saved, and tell whoever listens what QGIS would have told them."""
        layer, before, altered = self.layer, Edits.of(self.layer), edit_buffer.alters_fields(self.layer)
        edit_buffer.clear(layer)
        self.from_forms.clear()
        renumbered = {**new_ids, **meant.successors}
        reloading.reload(layer, renumbered)
        before.announce(layer, renumbered)
        self.accepted.emit()
        if altered:
            layer.updatedFields.emit()
            self.fields_refused.emit()

    def _leave_transaction_group(self) -> None:
        """In a group, edits go straight into one long transaction, and a refusal would roll back all of them.

        QGIS has no way to take a layer out of its group, other than keeping the group from hearing of its editing.
        The group listens anew whenever a layer is added, so this slot stays ahead of it.
        """
        if spatialite_provider.in_transaction_group(self.layer):
            with suppress(TypeError):
                self.layer.beforeEditingStarted.disconnect()
            self.layer.beforeEditingStarted.connect(self._leave_transaction_group)

    def _queue_last(self) -> None:
        """Macros and other plugins make last edits before a save, and must find the buffer full."""
        self.layer.beforeCommitChanges.disconnect(self._before_save)
        self.layer.beforeCommitChanges.connect(self._before_save)

    def _toggle_allowed(self) -> None:
        self._allowed = not self._allowed

    def _enter_cells(self) -> None:
        open_cells.enter(self.layer)

    def _before_save(self) -> None:
        self._enter_cells()
        if self.standing_by or not self.may_write:
            return
        saved = _write([self])
        if not saved or edit_buffer.exist(self.layer):
            self._attempt = ExitStack()
            self._afterwards.start()
            if not saved:
                self._attempt.enter_context(spatialite_provider.failing(self.layer))

    def _on_value(self, fid: int, field: int) -> None:
        if self.layer.isEditCommandActive() and edit_buffer.command_is(
            self.layer, "QgsAttributeForm", "Attributes changed"
        ):
            self.from_forms.add((fid, field))
        else:
            self.from_forms.discard((fid, field))

    def _on_field_change(self) -> None:
        # The tool that changed the fields is still in the middle of its edit command.
        self._field_check.start(0)

    def _keep_fields(self) -> None:
        if self.layer.isEditCommandActive():
            self._field_check.start(_RETRY_MS)
        elif edit_buffer.alters_fields(self.layer):
            Edits.of(self.layer).put(self.layer)
            self.fields_refused.emit()

    def _end_transaction(self) -> None:
        if not spatialite_provider.end_transaction(self.layer):
            self._retry.start()


def save_together(layers: Sequence[QgsVectorLayer]) -> bool:
    """Save layers of one file, all or none, in whatever order their links need."""
    guards = [guard for layer in layers for guard in layer.findChildren(SaveGuard)]
    for guard in guards:
        guard.standing_by = True
        guard.layer.beforeCommitChanges.emit(False)
        guard.standing_by = False
    return _write([guard for guard in guards if guard.may_write]) and all(
        layer.commitChanges(False) for layer in layers
    )


def _write(guards: Sequence[SaveGuard]) -> bool:
    """Returns False after a refusal. A table that is not Geostrata's is left to the provider."""
    ours: list[SaveGuard] = []
    views: list[View] = []
    meant: list[MeantEdits] = []
    try:
        for guard in guards:
            guard.settle()
            if edit_buffer.exist(guard.layer) and (place := guard.locate(guard.layer)):
                ours.append(guard)
                views.append(place.view)
                working = place.working
        if not ours:
            return True
        spatialite_provider.end_transaction(ours[0].layer)
        # In a locked file the provider finds no features and says nothing, so a merged one would pass for new.
        with saving.reserved(working.path):
            for guard, view in zip(ours, views):
                meant.append(meant_edits.of(guard.layer, view, guard.from_forms, len(meant)))
        new_ids = working.save([one.edits for one in meant])
    except RefusedEditError as error:
        fid = meant[error.layer].shown_id(error.fid) if error.layer < len(meant) else error.fid
        ours[error.layer].refused.emit(Refusal(str(error), fid, error.gone))
        return False
    except Exception as error:  # noqa: BLE001
        guards[0].refused.emit(Refusal(_reason(error)))
        return False
    for guard, one, ids in zip(ours, meant, new_ids):
        guard.finish(one, ids)
    return True


def _reason(error: Exception) -> str:
    if isinstance(error, BusyError):
        return tr("The file is in use. Wait a moment, then save again.")
    return str(explained(error))
