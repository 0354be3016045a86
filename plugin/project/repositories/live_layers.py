"""Finding the plain PostGIS layers whose tables are live, and noticing when they are saved."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from qgis.core import QgsMapLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.model.layout import Layout, Table
from ...core.model.progress import Progress
from ...core.model.text import tr
from .. import connections, timers
from ..layers import originals, tree
from ..tasks import Tasks
from .subject import Subject, table_on_server


class LiveLayers(QObject):
    """Nothing in such a layer tells it apart, so the server is asked once about each schema that has layers."""

    listed = pyqtSignal()  # a layer may have become live, or ceased to be
    saved = pyqtSignal(str)  # the connection of a PostGIS layer; through a view or a trigger, any may edit live tables
    editing = pyqtSignal(QgsVectorLayer)  # a round of edits begins, in a database that has live tables

    def __init__(self, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks = tasks
        self._layouts: dict[Subject, Layout | None] = {}  # None: not live, as far as is known
        self._asking = False
        self._saved: set[str] = set()
        self._soon = timers.once(self, self._list)
        # A layer's signals can come before its transaction group has committed.
        self._after_save = timers.once(self, self._tell_saves)
        tree.project().layersAdded.connect(self._take_in)
        tree.project().layersRemoved.connect(self._list_soon)
        self._take_in(tree.vector_layers())

    def layers(self) -> list[QgsVectorLayer]:
        return [layer for layer in tree.vector_layers() if self.table_of(layer)]

    def table_of(self, layer: QgsMapLayer) -> Table | None:
        """The live table that a layer shows."""
        subject, name = Subject.of_server_layer(layer), table_on_server(layer)
        layout = self._layouts.get(self._known_as(subject)) if subject and name else None
        return next((table for table in layout.versioned if table.name == name), None) if layout else None

    def learn(self, subject: Subject, layout: Layout | None) -> None:
        """Note the layout of a live repository, or with None that a schema is no such thing."""
        known = self._known_as(subject)
        if self._layouts.get(known) != layout:
            self._list_soon()
        self._layouts[known] = layout

    def close(self) -> None:
        tree.project().layersAdded.disconnect(self._take_in)
        tree.project().layersRemoved.disconnect(self._list_soon)
        self.blockSignals(True)

    def _known_as(self, subject: Subject) -> Subject:
        alike = (known for known in self._layouts if known.schema == subject.schema)
        same = (known for known in alike if connections.same_database(known.dsn, subject.dsn))
        return next(same, Subject(subject.dsn, subject.schema))

    def _take_in(self, layers: Iterable[QgsMapLayer]) -> None:
        for layer in layers:
            if isinstance(layer, QgsVectorLayer) and (table_on_server(layer) or originals.of(layer)):
                layer.dataSourceChanged.connect(self._list_soon)
                layer.editingStarted.connect(self._on_editing)
                layer.afterCommitChanges.connect(self._on_save)
                # A buffered transaction group sends only these.
                for signal in (
                    layer.committedFeaturesAdded,
                    layer.committedFeaturesRemoved,
                    layer.committedAttributeValuesChanges,
                    layer.committedGeometriesChanges,
                ):
                    signal.connect(self._on_save)
                self._list_soon()

    def _list_soon(self) -> None:
        self._soon.start()

    def _list(self) -> None:
        self.listed.emit()
        self._ask()

    def _ask(self) -> None:
        """One schema at a time, so that a large project does not crowd its server."""
        if self._asking:
            return
        layers = (layer for layer in tree.vector_layers() if layer.isValid() and table_on_server(layer))
        subjects = (self._known_as(subject) for layer in layers if (subject := Subject.of_server_layer(layer)))
        if subject := next((subject for subject in subjects if subject not in self._layouts), None):
            self._asking = True
            work, answer = partial(_live_layout, subject), partial(self._on_answer, subject)
            # This fails for a plain schema. The panel reports any other cause, and tells what it learns later.
            self._tasks.start(tr("Asking the server"), work, answer, lambda _: answer(None), quiet=True)

    def _on_answer(self, subject: Subject, layout: Layout | None) -> None:
        self._asking = False
        if self._known_as(subject) not in self._layouts:
            self.learn(subject, layout)
        self._ask()

    def _on_editing(self) -> None:
        if isinstance(layer := self.sender(), QgsVectorLayer):
            self._tell_editing(layer)

    def _tell_editing(self, layer: QgsVectorLayer) -> None:
        dsn = connections.dsn_of(layer)
        live = (subject for subject, layout in self._layouts.items() if layout)
        if dsn is not None and any(connections.same_database(subject.dsn, dsn) for subject in live):
            self.editing.emit(layer)

    def _on_save(self) -> None:
        if isinstance(layer := self.sender(), QgsVectorLayer) and (dsn := connections.dsn_of(layer)):
            self._saved.add(dsn)
            self._after_save.start()

    def _tell_saves(self) -> None:
        while self._saved:
            self.saved.emit(self._saved.pop())
        # A transaction group that stays in edit mode has begun its next transaction by now.
        for layer in (layer for layer in tree.vector_layers() if layer.isEditable()):
            self._tell_editing(layer)


def _live_layout(subject: Subject, _progress: Progress) -> Layout | None:
    return subject.repository.layout() if subject.repository.is_live() else None
