"""What the layers of working copies and live tables offer: in their context menu, and on a single feature."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.core import QgsFeature, QgsVectorLayer
from qgis.gui import QgsGui, QgsMapLayerAction
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QAction

from ...core.model.text import tr
from ...project.compat import VECTOR_LAYER, sure
from ...project.layers import tree
from ...project.repositories.subject import Subject
from ..basics.icons import icon
from ..commands import editing, looking, outside, related, upkeep
from ..workbench.workbench import Workbench
from .actions import Actions

OnFeature = Callable[[Workbench, QgsVectorLayer, QgsFeature], object]
OnTable = Callable[[Workbench, Subject, "str | None"], object]


class LayerMenus(QObject):
    def __init__(self, bench: Workbench, actions: Actions) -> None:
        super().__init__(bench)
        self._bench = bench
        self._on_features: dict[str, list[QgsMapLayerAction]] = {}  # by layer id
        self._history = self._entry(
            tr("History of the selected feature…"), partial(self._with_selected, looking.feature_history)
        )
        self._menu = [
            actions.update,
            actions.commit,
            self._entry(tr("Check my changes"), self._check),
            self._entry(tr("Import a delivery…"), self._import),
            self._history,
            self._entry(tr("New edition of the selected feature…"), partial(self._with_selected, related.new_edition)),
            self._entry(tr("Find by related features…"), partial(self._with_table, related.find)),
            self._entry(tr("Columns…"), partial(self._with_table, upkeep.columns)),
            self._entry(tr("Table settings…"), partial(self._with_table, upkeep.table_settings)),
        ]
        self._in_copies: set[str] = set()
        self._register()
        bench.copies.listed.connect(self._offer)
        bench.live.listed.connect(self._offer)
        self._offer()

    def _register(self) -> None:
        for action in self._menu:
            self._bench.iface.addCustomActionForLayerType(action, "Geostrata", VECTOR_LAYER, False)

    def close(self) -> None:
        for action in self._menu:
            self._bench.iface.removeCustomActionForLayerType(action)
        self._withdraw(list(self._on_features))

    def _entry(self, label: str, run: Callable[[QgsVectorLayer], object]) -> QAction:
        def on_active_layer() -> None:
            if isinstance(layer := self._bench.iface.activeLayer(), QgsVectorLayer):
                run(layer)

        action = QAction(label, self)
        action.triggered.connect(on_active_layer)
        return action

    def _check(self, layer: QgsVectorLayer) -> None:
        if copy := self._bench.copies.of(layer):
            editing.check(self._bench, copy)

    def _import(self, layer: QgsVectorLayer) -> None:
        if copy := self._bench.copies.of(layer):
            outside.import_delivery(self._bench, copy, copy.table_name(layer))

    def _with_selected(self, run: OnFeature, layer: QgsVectorLayer) -> None:
        # Another program may have deleted the selected feature from a live table.
        if layer.selectedFeatureCount() == 1 and (found := layer.selectedFeatures()):
            run(self._bench, layer, found[0])
        else:
            self._bench.messages.note(tr("Select one feature first."))

    def _with_table(self, run: OnTable, layer: QgsVectorLayer) -> None:
        if copy := self._bench.copies.of(layer):
            run(self._bench, Subject.of_copy(copy), copy.table_name(layer))

    def _offer(self) -> None:
        copies = self._bench.copies
        in_copies = [layer for copy in copies for layer in copy.layers() if copy.table_name(layer)]
        layers = {layer.id(): layer for layer in (*in_copies, *self._bench.live.layers())}
        before, self._in_copies = self._in_copies, {layer.id() for layer in in_copies}
        if any(
            layer_id in self._on_features and tree.project().mapLayer(layer_id) for layer_id in before ^ self._in_copies
        ):
            # A layer has gone offline or online, and QGIS cannot take an entry from just one layer's menu.
            self.close()
            self._register()
        self._withdraw([layer_id for layer_id in self._on_features if layer_id not in layers])
        for layer in (layer for layer in layers.values() if layer.id() not in self._on_features):
            for action in self._menu if copies.of(layer) else [self._history]:
                self._bench.iface.addCustomActionForLayer(action, layer)
            offered = [self._feature_action(layer, tr("Feature history…"), "history", looking.feature_history)]
            if copies.of(layer):
                offered.append(self._feature_action(layer, tr("New edition…"), "release", related.new_edition))
            self._on_features[layer.id()] = offered

    def _feature_action(self, layer: QgsVectorLayer, label: str, picture: str, run: OnFeature) -> QgsMapLayerAction:
        action = QgsMapLayerAction(label, self, layer, QgsMapLayerAction.Target.SingleFeature, icon(picture))
        action.triggeredForFeature.connect(partial(run, self._bench))
        sure(QgsGui.mapLayerActionRegistry()).addMapLayerAction(action)
        return action

    def _withdraw(self, layer_ids: list[str]) -> None:
        for action in (action for layer_id in layer_ids for action in self._on_features.pop(layer_id)):
            sure(QgsGui.mapLayerActionRegistry()).removeMapLayerAction(action)
            action.deleteLater()
