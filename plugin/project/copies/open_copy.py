"""A working copy that has layers in the project."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from qgis.core import QgsLayerTreeGroup, QgsVectorLayer

from ...core.api import WorkingCopy
from ...core.model.layout import Table
from .. import connections
from ..editing import buffered_groups, save_guard
from ..layers import copy_views, forms, relations, reloading, styles, tree
from ..layers.copy_views import View

# Finds the layer whose style a table's new layer should take.
Models = Callable[[Table, QgsVectorLayer], "QgsVectorLayer | None"]

# The layout that a layer's form was fitted to, and by which edition of the rules.
_FITTED = "geostrata/layout"
_PAUSED = "geostrata/paused"


class OpenCopy:
    """It remembers what it read from the file, so that asking never waits for a lock."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.working = WorkingCopy(path, login=connections.login)
        self.busy = False  # a commit, an update or the like is under way
        self._paused: dict[str, bool] = {}  # by layer id: whether it was being edited
        with ExitStack() as opening:
            opening.enter_context(self.working.kept_open())
            self._read()
            self.close = opening.pop_all().close

    @property
    def title(self) -> str:
        return f"{self.path.stem} ({self.branch})"

    @property
    def unsaved(self) -> list[QgsVectorLayer]:
        return [
            layer for layer in tree.vector_layers() if layer.isModified() and copy_views.file_of(layer) == self.path
        ]

    def layers(self, table: str | None = None) -> list[QgsVectorLayer]:
        found = [layer for layer in tree.vector_layers() if copy_views.file_of(layer) == self.path]
        return [layer for layer in found if table is None or self.table_name(layer) == table]

    def view_of(self, layer: QgsVectorLayer) -> View | None:
        return self._tagged.get(copy_views.tag_of(layer))

    def table_name(self, layer: QgsVectorLayer) -> str | None:
        """The versioned table that a layer shows."""
        view = self.view_of(layer)
        return view.local.table.name if view and view.local.table.versioned else None

    def load(self, models: Models) -> QgsLayerTreeGroup:
        """Add all tables to the project in a new group, ready to edit."""
        group = tree.new_group(self.title)
        self._add(group, self.views, models)
        return group

    def remove(self) -> None:
        """Take the layers out of the project, except any with unsaved edits. The file stays."""
        for layer in (layer for layer in self.layers() if not layer.isModified()):
            tree.remove(layer)

    def take_in(self, layer: QgsVectorLayer) -> None:
        """Recognise a layer that was added by hand or by a saved project. The file may have changed since."""
        view = copy_views.named_by(layer, self.views) or self.view_of(layer)
        if view is None:
            return
        view.mark(layer)
        # The project was saved in the middle of an update.
        if layer.customProperty(_PAUSED):
            _pause(layer, paused=False)
        if not layer.isValid():
            view.repoint(layer)
        if layer.isValid() and self._outdated(layer):
            self._fit(layer, view)

    def save(self) -> bool:
        """Save the open edits of all layers, or of none."""
        return save_guard.save_together(self.unsaved)

    def filter(self, table: str, subset: str) -> None:
        """QGIS takes no filter on a layer that is being edited."""
        self.pause_editing()
        for layer in self.layers(table):
            layer.setSubsetString(subset)
        self.resume_editing()

    def pause_editing(self) -> None:
        """Make the layers read-only while the core rewrites their features. Their edits must be saved."""
        for layer in self.layers():
            if not layer.readOnly() and not layer.isModified():
                self._paused[layer.id()] = layer.isEditable()
                buffered_groups.stop_editing(layer)
                _pause(layer, paused=True)

    def resume_editing(self) -> None:
        paused, self._paused = self._paused, {}
        for layer in (layer for layer in self.layers() if layer.id() in paused):
            _pause(layer, paused=False)
            if paused[layer.id()]:
                layer.startEditing()

    def refresh(self) -> None:
        """Show what the file holds now."""
        before, title = self._tagged, self.title
        layout = self.layout
        self._read()
        for group in (tree.group_of(layer) for layer in self.layers() if title != self.title):
            if group.name() == title:
                group.setName(self.title)
        if self.layout != layout or any(map(self._outdated, self.layers())):
            self._reshape(before)
        for layer in self.layers():
            if layer.isValid():
                reloading.reload(layer)

    def _read(self) -> None:
        repository, tables = self.working.repository(), self.working.tables()
        self.dsn, self.schema = repository.dsn, repository.schema
        self.layout = self.working.layout()
        self.branch = tables[0].branch if tables else ""
        self.tables = {local.id: local for local in tables}
        self.views = copy_views.views(tables)
        self._tagged = {view.tag: view for view in self.views}

    def _reshape(self, before: dict[str, View]) -> None:
        layers = [layer for layer in self.layers() if copy_views.tag_of(layer)]
        if not layers:
            return
        new = [view for view in self.views if view.tag not in before]
        group = tree.group_of(layers[0])
        # Pointing a layer elsewhere would drop its unsaved edits.
        for layer in (layer for layer in layers if not layer.isModified()):
            view = self.view_of(layer)
            if view is None:
                tree.remove(layer)
                continue
            if view.tag in before and layer.name() == before[view.tag].name:
                layer.setName(view.name)
            buffered_groups.stop_editing(layer)
            view.repoint(layer)
            self._fit(layer, view)
        self._add(group, new, lambda *_: None)

    def _add(self, group: QgsLayerTreeGroup, views: Iterable[View], models: Models) -> None:
        added = []
        for view in (view for view in views if view.wanted):
            layer = view.open(self.path)
            if model := models(view.local.table, layer):
                styles.carry(model, layer, forms=True)
            else:
                layer.setDisplayExpression(forms.label_expression(view.local))
            self._fit(layer, view)
            added.append((layer, model))
        # A table comes after those that it links to, which are mostly the larger features.
        added.sort(key=lambda pair: -self._depth(pair[0]))
        tree.add_layers(group, [layer for layer, _ in added])
        for layer, model in added:
            if model:
                styles.carry_snapping(model, layer)
        by_table = defaultdict(list)
        for layer in self.layers():
            if shown := self.view_of(layer):
                by_table[shown.local.id].append(layer)
        relations.relate(self.layout, self.tables, by_table)

    def _fit(self, layer: QgsVectorLayer, view: View) -> None:
        forms.fit(layer, view.local, self.layout)
        layer.setCustomProperty(_FITTED, self._fitting)

    @property
    def _fitting(self) -> str:
        return f"{self.layout.rev}/{forms.EDITION}"

    def _outdated(self, layer: QgsVectorLayer) -> bool:
        return bool(copy_views.tag_of(layer)) and str(layer.customProperty(_FITTED)) != self._fitting

    def _depth(self, layer: QgsVectorLayer) -> int:
        """How many tables a layer's table links to, through any chain. A link's target has fewer than its source."""
        view = self.view_of(layer)
        return len(self.layout.narrowed([view.local.table]).tables) if view else 0


def _pause(layer: QgsVectorLayer, *, paused: bool) -> None:
    layer.setReadOnly(paused)
    layer.setCustomProperty(_PAUSED, paused)
