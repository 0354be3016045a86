"""The features that break a rule, each a click away."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QModelIndex

from ...core.model.text import tr
from ...core.model.violations import Violation
from ...project.copies.open_copy import OpenCopy
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ..basics import map_view
from ..basics.widgets import Label, fit_columns, list_view
from ..models.rows import RowsModel
from ..workbench.workbench import Workbench
from .base import Dialog


class ViolationsDialog(Dialog):
    def __init__(self, bench: Workbench, copy: OpenCopy, violations: Sequence[Violation]) -> None:
        super().__init__(bench, Subject.of_copy(copy), tr("Problems to correct"))
        self._copy = copy
        names = FeatureNames(Subject.of_copy(copy), bench.copies)
        self._model: RowsModel[Violation] = RowsModel(
            {tr("Table"): lambda v: v.table, tr("Feature"): names.of_violation, tr("Problem"): lambda v: v.problem}
        )
        self._model.fill(violations)
        view = list_view(self._model)
        fit_columns(view)
        view.selectionModel().currentChanged.connect(self._go_to)
        view.doubleClicked.connect(self._open_form)
        self.ok.clicked.connect(lambda: self._open_form(view.currentIndex()))
        self.body.addWidget(
            Label(tr("Click a problem to go to its feature. Double-click or press Enter to correct it."))
        )
        self.body.addWidget(view)
        self.resize(720, 300)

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
        if (violation := self._model.at(index)) and violation.place:
            map_view.flash(self.bench.canvas, {"": violation.place})

    def _open_form(self, index: QModelIndex) -> None:
        if found := self._find(index):
            layer, fid = found
            layer.startEditing()
            self.bench.iface.openFeatureForm(layer, layer.getFeature(fid), False, False)


def show_violations(bench: Workbench, copy: OpenCopy, violations: Sequence[Violation]) -> None:
    for earlier in bench.dialogs(ViolationsDialog):
        earlier.reject()
    if violations:
        bench.present(ViolationsDialog(bench, copy, violations))
