"""The features that break a rule, each a click away."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsVectorLayer
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import QModelIndex
from qgis.PyQt.QtWidgets import QSplitter

from ...core.model.text import tr
from ...core.model.violations import Violation
from ...project.copies.open_copy import OpenCopy
from ...project.layers import shapes
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ..basics import map_view
from ..basics.widgets import Label, fit_columns, list_view
from ..models.rows import RowsModel
from ..workbench.workbench import Workbench
from . import sketch
from .base import Dialog


class ViolationsDialog(Dialog):
    def __init__(self, bench: Workbench, copy: OpenCopy, violations: Sequence[Violation]) -> None:
        super().__init__(bench, Subject.of_copy(copy), tr("Problems to correct"))
        self._copy, self._mark = copy, QgsRubberBand(bench.canvas)
        names = FeatureNames(Subject.of_copy(copy), bench.copies)
        self._model: RowsModel[Violation] = RowsModel(
            {tr("Table"): lambda v: v.table, tr("Feature"): names.of_violation, tr("Problem"): lambda v: v.problem}
        )
        self._model.fill(violations)
        view = list_view(self._model)
        fit_columns(view)
        view.selectionModel().currentChanged.connect(self._go_to)
        view.doubleClicked.connect(self._correct)
        self.ok.clicked.connect(lambda: self._correct(view.currentIndex()))
        self.body.addWidget(
            Label(tr("Click a problem to go to its feature. Double-click or press Enter to correct it."))
        )
        # The commit's dialog may be in front of the map.
        self._sketch, halves = sketch.Sketch(bench.canvas), QSplitter()
        halves.addWidget(view)
        halves.addWidget(self._sketch)
        halves.setSizes([580, 240])
        self._sketch.hide()
        self.body.addWidget(halves, 1)
        self.resize(820, 260)
        self._clear_the_middle()

    def done(self, result: int) -> None:
        if scene := self._mark.scene():
            scene.removeItem(self._mark)
        super().done(result)

    def _clear_the_middle(self) -> None:
        """The map is centred on each problem, so this goes to its lower edge."""
        canvas = self.bench.canvas
        edge = canvas.mapToGlobal(canvas.rect().bottomLeft())
        left = edge.x() + max(0, (canvas.width() - self.width()) // 2)
        self.move(left, edge.y() - min(self.height(), canvas.height()))

    def _find(self, index: QModelIndex) -> tuple[QgsVectorLayer, int] | None:
        violation = self._model.at(index)
        if violation is None:
            return None
        for layer in self._copy.layers(violation.table):
            if violation.fid is not None and layer.getFeature(violation.fid).isValid():
                self.notice.say("")
                return layer, violation.fid
        self.notice.say(tr("This feature is deleted, or in none of the loaded layers."))
        return None

    def _go_to(self, index: QModelIndex) -> None:
        if found := self._find(index):
            self.bench.iface.setActiveLayer(found[0])
            map_view.flash_feature(self.bench.canvas, *found)
        self._mark.reset()
        violation, canvas = self._model.at(index), self.bench.canvas
        outline = sketch.offending(violation.place if violation else None)
        map_view.flash(canvas, outline.values)
        for shape in shapes.on_map(shapes.geometries(outline.values), canvas.mapSettings().destinationCrs()):
            sketch.paint(self._mark, outline, shape)
        self._sketch.draw([outline])

    def _correct(self, index: QModelIndex) -> None:
        """A shape is corrected on the map, and a value in the form."""
        if found := self._find(index):
            layer, fid = found
            layer.startEditing()
            if (violation := self._model.at(index)) and violation.place:
                self.notice.say(tr("The layer is ready for editing. Change the shape where the map is marked red."))
            else:
                self.bench.iface.openFeatureForm(layer, layer.getFeature(fid), False, False)


def show_violations(bench: Workbench, copy: OpenCopy, violations: Sequence[Violation]) -> None:
    for earlier in bench.dialogs(ViolationsDialog):
        earlier.reject()
    if violations:
        bench.present(ViolationsDialog(bench, copy, violations))
