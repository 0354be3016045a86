"""A badge in the Layers panel on each layer that has changes to commit."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsLayerTreeGroup, QgsLayerTreeLayer, QgsLayerTreeNode, QgsVectorLayer
from qgis.gui import QgsLayerTreeViewIndicator
from qgis.PyQt.QtCore import QModelIndex, QObject

from ...core.model import subtypes
from ...core.model.changes import Counts
from ...core.model.results import Status
from ...core.model.text import tr
from ...project import timers
from ...project.compat import sure
from ...project.copies.open_copy import OpenCopy
from ...project.layers import tree
from ...project.tasks import Reader
from ..basics import words
from ..basics.icons import icon
from ..workbench.workbench import Workbench


class Badges(QObject):
    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._bench, self._view = bench, sure(bench.iface.layerTreeView())
        self._readers: dict[Path, Reader] = {}
        self._statuses: dict[Path, Status] = {}
        self._badges: dict[str, QgsLayerTreeViewIndicator] = {}  # by layer id
        # Dragging a layer in the panel replaces its node, which loses the badge.
        self._soon = timers.once(self, self._pin)
        tree.root().addedChildren.connect(self._on_new_nodes)
        tree.root().willRemoveChildren.connect(self._unpin)
        bench.copies.changed.connect(self._read)
        bench.copies.listed.connect(self._read_all)
        self._read_all()

    def close(self) -> None:
        tree.root().addedChildren.disconnect(self._on_new_nodes)
        tree.root().willRemoveChildren.disconnect(self._unpin)
        self._soon.stop()
        self._statuses.clear()
        self._pin()

    def _on_new_nodes(self) -> None:
        self._soon.start(0)

    def _unpin(self, parent: QgsLayerTreeNode, first: int, last: int) -> None:
        """The panel remembers badges by a node's address, and would give them to a later node that gets the same."""
        for child in parent.children()[first : last + 1]:
            for node in child.findLayers() if isinstance(child, QgsLayerTreeGroup) else [child]:
                if isinstance(node, QgsLayerTreeLayer) and (badge := self._badges.get(node.layerId())):
                    self._view.removeIndicator(node, badge)

    def _read_all(self) -> None:
        self._statuses = {c.path: self._statuses[c.path] for c in self._bench.copies if c.path in self._statuses}
        for copy in self._bench.copies:
            if copy.path not in self._statuses:
                self._read(copy)

    def _read(self, copy: OpenCopy) -> None:
        if copy.path not in self._readers:
            self._readers[copy.path] = Reader(self._bench.tasks, tr("Reading the working copy"))
        # The panel reports a file that cannot be read.
        self._readers[copy.path].read(
            lambda _: copy.working.status(offline=True), partial(self._on_status, copy), lambda _: None
        )

    def _on_status(self, copy: OpenCopy, status: Status) -> None:
        self._statuses[copy.path] = status
        self._pin()

    def _pin(self) -> None:
        for node in tree.root().findLayers():
            tip, badge = self._tip(node), self._badges.get(node.layerId())
            if badge is not None:
                self._view.removeIndicator(node, badge)
            if tip:
                badge = self._badges[node.layerId()] = badge or self._new_badge()
                badge.setToolTip(words.tooltip(tip))
                self._view.addIndicator(node, badge)
        # Removing an indicator does not repaint its row.
        sure(self._view.viewport()).update()

    def _tip(self, node: QgsLayerTreeLayer) -> str | None:
        layer = node.layer()
        if not isinstance(layer, QgsVectorLayer):
            return None
        copy = self._bench.copies.of(layer)
        status = self._statuses.get(copy.path) if copy else None
        view = copy.view_of(layer) if copy else None
        if not (copy and status and view):
            return None
        # A feature is counted under its most specific type, and shows in its ancestors' layers too.
        tables = subtypes.descent(copy.layout, view.local.table)
        counts = sum((status.tables.get(table.name, Counts()) for table in tables), Counts())
        return tr("Not committed yet: {counts}", counts=counts) if counts.total else None

    def _new_badge(self) -> QgsLayerTreeViewIndicator:
        badge = QgsLayerTreeViewIndicator(self)
        badge.setIcon(icon("pending"))
        badge.clicked.connect(self._on_click)
        return badge

    def _on_click(self, index: QModelIndex) -> None:
        node = self._view.index2node(index)
        if isinstance(node, QgsLayerTreeLayer):
            self._bench.state.follow([sure(node.layer())])
            self._bench.panel_wanted.emit()
