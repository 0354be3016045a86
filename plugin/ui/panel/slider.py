"""Stepping the map through a branch's revisions."""

from __future__ import annotations

from qgis.core import QgsMapLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QSlider, QVBoxLayout, QWidget
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ...core.model.dates import to_the_minute
from ...core.model.history import LogFilter, Revision
from ...core.model.text import tr
from ...project import timers
from ...project.layers import tree
from ...project.repositories import history_layers
from ...project.repositories.subject import Subject
from ...project.tasks import Reader
from ..basics import words
from ..basics.widgets import Label
from ..commands import looking
from ..workbench.workbench import Workbench


class TimeSlider(QWidget):
    """While it is on, its own group of layers stands in for the repository's present ones."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._reader = Reader(bench.tasks, tr("Opening a revision"))
        self._subject: Subject | None = None
        self._revisions: list[Revision] = []
        self._caption, self._slider = Label(), QSlider(Qt.Orientation.Horizontal)
        self._caption.setWordWrap(False)
        self._caption.setMinimumWidth(1)
        self._slider.setPageStep(1)
        self._slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self._slider.valueChanged.connect(self._go_to)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._slider)
        layout.addWidget(self._caption)
        self.hide()
        # QGIS is still busy with the layers when it tells that a project is read.
        self._after_reading = timers.once(self, self._tidy_project)
        tree.project().readProject.connect(self._on_project)
        # Its layers need the server, which may be out of reach when the project is opened again.
        # The slots are methods, since garbage collection would drop a connection to a plain function.
        tree.project().writeProject.connect(self._on_write_project)
        tree.project().writeMapLayer.connect(self._on_write_layer)
        self._on_project()

    def close_down(self) -> None:
        tree.project().readProject.disconnect(self._on_project)
        tree.project().writeProject.disconnect(self._on_write_project)
        tree.project().writeMapLayer.disconnect(self._on_write_layer)
        self._after_reading.stop()

    def start(self, subject: Subject, branch: str, tables: list[str]) -> None:
        def begin(revisions: list[Revision]) -> None:
            self._subject, self._revisions = subject, revisions[::-1]
            history_layers.cover([layer for table in tables for layer in subject.layers(table, self._bench.copies)])
            self._slider.blockSignals(True)
            self._slider.setRange(0, len(revisions) - 1)
            self._slider.setValue(len(revisions) - 1)
            self._slider.blockSignals(False)
            self.show()
            self._slider.setFocus()
            self._go_to(len(revisions) - 1)

        wanted = LogFilter(branch=branch, inherited=True)
        self._reader.read(lambda _: subject.repository.log(wanted), begin, lambda e: self._bench.report(subject, e))

    def stop(self) -> None:
        self._reader.forget()
        self._subject = None
        history_layers.stop_sliding()
        self.hide()

    def _on_write_project(self, document: QDomDocument) -> None:
        history_layers.save_lasting_tree(document)

    def _on_write_layer(self, layer: QgsMapLayer, element: QDomElement, _document: QDomDocument) -> None:
        history_layers.save_if_lasting(layer, element)

    def _on_project(self) -> None:
        self._after_reading.start()

    def _tidy_project(self) -> None:
        """An earlier version may have saved the slider's layers in it."""
        if self._subject is None:
            dirty = tree.project().isDirty()
            history_layers.stop_sliding()
            tree.project().setDirty(dirty)

    def _go_to(self, position: int) -> None:
        subject, revision = self._subject, self._revisions[position]
        if subject is None:
            return
        title = words.revision_title(subject.schema, revision)
        self._caption.setText(f"{revision.rev} · {to_the_minute(revision.date)} · {words.first_line(revision.message)}")

        def show(found: looking.Layers) -> None:
            with self._bench.reporting(subject):
                history_layers.slide_to(subject, title, found[1], self._bench.copies)

        self._reader.read(
            lambda _: looking.read_layers(subject, revision.rev),
            show,
            lambda error: self._bench.report(subject, error),
        )
