"""A working copy that has layers in the project."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from qgis.core import QgsField, QgsLayerTreeGroup, QgsVectorLayer

from ...core.api import WorkingCopy
from ...core.model.layout import Column, Table
from .. import connections
from ..editing import buffered_groups, save_guard
from ..layers import copy_views, expressions, forms, originals, references, relations, reloading, tree
from ..layers.copy_views import FITTED, PAUSED, View

# Finds the layer whose style a table's new layer should take.
Models = Callable[[Table, QgsVectorLayer], "QgsVectorLayer | None"]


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

    @property
    def borrowed(self) -> list[QgsVectorLayer]:
        """The project's own layers, which work offline in this copy."""
        return [layer for layer in self.layers() if originals.of(layer)]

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
        """Take the layers out of the project, except its own and any with unsaved edits. The file stays."""
        for layer in (layer for layer in self.layers() if not (layer.isModified() or originals.of(layer))):
            tree.remove(layer)

    def take_in(self, layer: QgsVectorLayer) -> None:
        """Recognise a layer that was added by hand or by a saved project. The file may have changed since."""
        view = copy_views.named_by(layer, self.views) or self.view_of(layer)
        if view is None:
            return
        view.mark(layer)
        if original := originals.of(layer):
            # A commit may need the password that only this source holds.
            connections.of_source(original.source)
        # The project was saved in the middle of an update.
        if layer.customProperty(PAUSED):
            _pause(layer, paused=False)
        if not layer.isValid():
            view.repoint(layer)
        if layer.isValid() and self._outdated(layer):
            with originals.noting([layer]):
                self.fit(layer, view)
            if original:
                self.relate()

    def fit(self, layer: QgsVectorLayer, view: View) -> None:
        view.mark(layer)
        forms.fit(layer, view.local, self.layout)
        forms.fit_joins(layer, self.conversions(layer).fields)
        expressions.adapt(layer, self.conversions)
        layer.setCustomProperty(FITTED, self._fitting)

    def conversions(self, layer: QgsVectorLayer) -> expressions.Conversions:
        """What a layer's expressions need for its own and its joined fields, as far as those are in this copy."""
        fields, key = self._columns(layer), None
        # QGIS numbers the server's features by such a key.
        if fields and (view := copy_views.named_by(layer, self.views)) and len(columns := view.local.table.key) == 1:
            key = view.local.names[columns[0].id] if columns[0].base_type in ("smallint", "integer") else None
        for join in layer.vectorJoins():
            joined = self._columns(join.joinLayer())
            fields |= {join.prefixedFieldName(QgsField(name)): column for name, column in joined.items()}
        return expressions.Conversions(fields, key)

    def relate(self) -> None:
        by_table = defaultdict(list)
        for layer in self.layers():
            if shown := self.view_of(layer):
                by_table[shown.local.id].append(layer)
        with originals.noting(self.layers()):
            relations.relate(self.layout, self.tables, by_table)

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
        reloading.reload_all(layer for layer in self.layers() if layer.isValid())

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
        # The project's own layers are the user's to add, name and remove.
        borrowed = self.borrowed
        new = [view for view in self.views if view.tag not in before and len(borrowed) < len(layers)]
        group = tree.group_of(layers[0])
        # Pointing a layer elsewhere would drop its unsaved edits.
        for layer in (layer for layer in layers if not layer.isModified()):
            view = self.view_of(layer)
            if view is None:
                if layer not in borrowed:
                    tree.remove(layer)
                continue
            if layer not in borrowed and view.tag in before and layer.name() == before[view.tag].name:
                layer.setName(view.name)
            buffered_groups.stop_editing(layer)
            view.repoint(layer)
            with originals.noting([layer]):
                self.fit(layer, view)
        self._add(group, new, lambda *_: None)

    def _add(self, group: QgsLayerTreeGroup, views: Iterable[View], models: Models) -> None:
        added = {view.open(self.path): view for view in views if view.wanted}
        pairs = [(model, layer) for layer, view in added.items() if (model := models(view.local.table, layer))]
        modelled = [layer for _, layer in pairs]
        for layer, view in added.items():
            if layer in modelled:
                # It is fitted once it has its model's form, whose relations need the layers in the project.
                layer.setCustomProperty(FITTED, self._fitting)
            else:
                self.fit(layer, view)
        # A table comes after those that it links to, which are mostly the larger features.
        tree.add_layers(group, sorted(added, key=lambda layer: -self._depth(layer)))
        references.carry(pairs)
        for layer in modelled:
            self.fit(layer, added[layer])
        self.relate()

    def _columns(self, layer: QgsVectorLayer | None) -> dict[str, Column]:
        view = (
            copy_views.named_by(layer, self.views)
            if layer is not None and copy_views.file_of(layer) == self.path
            else None
        )
        return view.columns if view else {}

    @property
    def _fitting(self) -> str:
        return f"{self.layout.rev}/{forms.EDITION}"

    def _outdated(self, layer: QgsVectorLayer) -> bool:
        return bool(copy_views.tag_of(layer)) and str(layer.customProperty(FITTED)) != self._fitting

    def _depth(self, layer: QgsVectorLayer) -> int:
        """How many tables a layer's table links to, through any chain. A link's target has fewer than its source."""
        view = self.view_of(layer)
        return len(self.layout.narrowed([view.local.table]).tables) if view else 0


def _pause(layer: QgsVectorLayer, *, paused: bool) -> None:
    layer.setReadOnly(paused)
    layer.setCustomProperty(PAUSED, paused)
