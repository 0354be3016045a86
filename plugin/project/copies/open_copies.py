"""Finding the working copies among the project's layers, however they got there."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from qgis.core import QgsMapLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QFileSystemWatcher, QObject, pyqtSignal

from ...core.api import WorkingCopy
from ...core.model.errors import FormatError, GeostrataError, NotFoundError
from .. import timers
from ..editing.buffered_groups import BufferingGuard
from ..editing.save_guard import Refusal, SaveGuard
from ..layers import copy_views, originals, tree
from ..layers.copy_views import Place
from .open_copy import OpenCopy

# One operation writes to the file many times.
_SETTLE_MS = 400


class OpenCopies(QObject):
    """Guards their layers, and keeps them showing what the files hold."""

    listed = pyqtSignal()  # a copy, or a layer of one, came or went
    changed = pyqtSignal(OpenCopy)
    edited = pyqtSignal()  # a layer has unsaved edits, or has them no longer
    accepted = pyqtSignal(QgsVectorLayer)
    refused = pyqtSignal(QgsVectorLayer, Refusal)
    dragged_in = pyqtSignal(Path)  # a copy's layer uses the OGR provider, which cannot edit its views
    fields_refused = pyqtSignal(QgsVectorLayer)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._open: dict[Path, OpenCopy] = {}
        self._guards: dict[str, SaveGuard] = {}  # by layer id
        self._seen: dict[Path, int] = {}  # each file's time of change when its layers were last refreshed
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self._on_file_change)
        self._soon = timers.once(self, self._catch_up)
        self.buffering = BufferingGuard(lambda: bool(self._open), self)
        self.listed.connect(self.buffering.check)
        self.edited.connect(self.buffering.check)
        tree.project().layersAdded.connect(self.take_in)
        tree.project().layerWillBeRemoved.connect(self._unguard)
        tree.project().layerWillBeRemoved.connect(self._on_removal)
        tree.project().layersRemoved.connect(self.drop_unused)
        self.take_in(tree.vector_layers())

    def __iter__(self) -> Iterator[OpenCopy]:
        return iter(list(self._open.values()))

    def of(self, layer: QgsMapLayer) -> OpenCopy | None:
        path = copy_views.file_of(layer)
        return self._open.get(path) if path else None

    def open(self, path: Path) -> OpenCopy:
        path = path.resolve()
        if path not in self._open:
            self._open[path] = OpenCopy(path)
            self._seen[path] = _stamp(path)
            self._watcher.addPath(str(path))
        return self._open[path]

    def refresh(self, copy: OpenCopy) -> None:
        self._seen[copy.path] = _stamp(copy.path)
        # The watcher lets go of a file that another was moved over.
        if copy.path.exists() and str(copy.path) not in self._watcher.files():
            self._watcher.addPath(str(copy.path))
        # Whoever reads the copy's status next reports a file that is gone or damaged.
        with suppress(GeostrataError):
            copy.refresh()
        self.changed.emit(copy)

    def close(self) -> None:
        tree.project().layersAdded.disconnect(self.take_in)
        tree.project().layerWillBeRemoved.disconnect(self._unguard)
        tree.project().layerWillBeRemoved.disconnect(self._on_removal)
        tree.project().layersRemoved.disconnect(self.drop_unused)
        for guard in self._guards.values():
            guard.hand_over()
        for copy in self:
            copy.resume_editing()
            copy.close()
        for layer_id in list(self._guards):
            self._unguard(layer_id)
        self._open.clear()
        self.buffering.close()
        self._soon.stop()

    def take_in(self, layers: Iterable[QgsMapLayer]) -> None:
        found = False
        for layer in layers:
            if isinstance(layer, QgsVectorLayer) and (path := copy_views.file_of(layer)):
                found |= self._recognise(layer, path)
                layer.dataSourceChanged.connect(self._on_new_source)
            elif path := _copy_behind_ogr(layer):
                self.dragged_in.emit(path)
        if found:
            self.listed.emit()

    def let_go(self, layers: Iterable[QgsMapLayer]) -> None:
        """For layers that have left their working copy, but not the project."""
        for layer in layers:
            self._unguard(layer.id())
        self.drop_unused()

    def _on_removal(self, layer_id: str) -> None:
        originals.forget(layer_id)

    def _on_new_source(self) -> None:
        """A project whose file has moved gets its layers repaired after loading."""
        layer = self.sender()
        path = copy_views.file_of(layer) if isinstance(layer, QgsVectorLayer) else None
        if isinstance(layer, QgsVectorLayer) and path and path not in self._open and self._recognise(layer, path):
            self.drop_unused()

    def _recognise(self, layer: QgsVectorLayer, path: Path) -> bool:
        try:
            self.open(path).take_in(layer)
        except (FormatError, NotFoundError):
            return False
        except GeostrataError:
            # The file is locked, perhaps. If it is a working copy, its saves need the guard all the more.
            self._guard(layer)
            return False
        self._guard(layer)
        return True

    def _guard(self, layer: QgsVectorLayer) -> None:
        if layer.id() in self._guards:
            return
        self._guards[layer.id()] = guard = SaveGuard(layer, self._locate)
        guard.edited.connect(self.edited)
        guard.accepted.connect(partial(self._on_written, layer))
        guard.accepted.connect(partial(self.accepted.emit, layer))
        guard.refused.connect(partial(self.refused.emit, layer))
        guard.fields_refused.connect(partial(self.fields_refused.emit, layer))

    def _unguard(self, layer_id: str) -> None:
        if guard := self._guards.pop(layer_id, None):
            guard.close()

    def _locate(self, layer: QgsVectorLayer) -> Place | None:
        path = copy_views.file_of(layer)
        if path is None:
            return None
        try:
            copy = self.open(path)
        except (FormatError, NotFoundError):
            return None
        view = copy_views.named_by(layer, copy.views) or copy.view_of(layer)
        return Place(copy.working, copy.layout, view) if view else None

    def _on_written(self, layer: QgsVectorLayer) -> None:
        """The cascades of a save reach other layers."""
        if copy := self.of(layer):
            self._seen.pop(copy.path, None)
            self._soon.start(0)

    def _on_file_change(self) -> None:
        if not self._soon.isActive():
            self._soon.start(_SETTLE_MS)

    def _catch_up(self) -> None:
        for copy in self:
            if not copy.busy and self._seen.get(copy.path) != _stamp(copy.path):
                self.refresh(copy)

    def drop_unused(self) -> None:
        unused = [copy.path for copy in self if not copy.layers()]
        for path in unused:
            self._open.pop(path).close()
            self._watcher.removePath(str(path))
        self.listed.emit()


def _copy_behind_ogr(layer: QgsMapLayer) -> Path | None:
    if not isinstance(layer, QgsVectorLayer) or layer.providerType() != "ogr" or layer.storageType() != "SQLite":
        return None
    path = Path(layer.source().partition("|")[0])
    try:
        WorkingCopy(path).layout()
    except GeostrataError:
        return None
    return path


def _stamp(path: Path) -> int:
    return path.stat().st_mtime_ns if path.exists() else 0
