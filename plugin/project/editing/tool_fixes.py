"""Setting right what some of QGIS's tools do to a working copy's layer, as soon as they have done it.

The tool's edit command is undone and made again as it was meant, so one Undo still takes it back.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from qgis.core import QgsFeature, QgsField, QgsVectorLayer
from qgis.PyQt.QtCore import QObject

from ...core.model.errors import GeostrataError
from ...core.model.layout import Column, Kind
from ..compat import sure
from ..layers.copy_views import Locate, Place
from . import edit_buffer, field_calculator, field_values, unique_values


class ToolFixes(QObject):
    def __init__(self, layer: QgsVectorLayer, locate: Locate, parent: QObject) -> None:
        super().__init__(parent)
        self._layer, self._locate, self._mending = layer, locate, False
        self._values: list[tuple[int, int, Any]] = []  # feature id, field and value, of the latest command
        self._merged: list[QgsFeature] = []
        self._added: int | None = None
        layer.editCommandStarted.connect(self._on_start)
        layer.attributeValueChanged.connect(self._on_value)
        layer.featureAdded.connect(self._on_added)
        layer.editCommandEnded.connect(self._on_end)

    def _on_start(self) -> None:
        merging = edit_buffer.command_is(self._layer, "QgisApp", "Merged features")
        self._values, self._merged, self._added = [], self._layer.selectedFeatures() if merging else [], None

    def _on_value(self, fid: int, field: int, value: Any) -> None:
        if self._layer.isEditCommandActive():
            self._values.append((fid, field, value))

    def _on_added(self, fid: int) -> None:
        self._added = fid

    def _on_end(self) -> None:
        layer, values, merged, added = self._layer, self._values, self._merged, self._added
        self._values, self._merged, self._added = [], [], None
        if self._mending or not (values or merged) or not sure(layer.undoStack()).canUndo():
            return
        with suppress(GeostrataError):
            target = values[0][0] if values else added
            if merged and target is not None and (place := self._locate(layer)):
                self._add_merged(place, merged, target, {field: value for _, field, value in values})
            elif edit_buffer.command_is(layer, "QgsFieldCalculator", "Field calculator") and (
                place := self._locate(layer)
            ):
                # Any further field was changed by a default that applies on update.
                self._recalculate(place, values[0][1], [fid for fid, _, _ in values])

    def _add_merged(self, place: Place, merged: list[QgsFeature], target: int, values: dict[int, Any]) -> None:
        """QGIS adds the result, or merges into a feature that may not exist or not have the chosen key.

        Added as a new feature, the result becomes at the save the one whose key it has.
        """
        layer, result = self._layer, self._layer.getFeature(target)
        shape = sure(layer.editBuffer()).changedGeometries().get(target, result.geometry())
        values = unique_values.of_merged(layer, place, {**dict(enumerate(result.attributes())), **values}, merged)
        with self._instead():
            layer.deleteFeatures([feature.id() for feature in merged])
            layer.addFeature(edit_buffer.new_feature(layer, shape, values))

    def _recalculate(self, place: Place, field: int, fids: list[int]) -> None:
        layer, columns, stack = self._layer, place.view.columns, sure(self._layer.undoStack())
        column, expression = columns.get(layer.fields().at(field).name()), field_calculator.typed_expression(layer)
        if column is None or not expression:
            return
        times = field_calculator.misread_times(layer, expression, columns, column)
        if not times and column.kind not in (Kind.JSON, Kind.OTHER):
            return
        # The expression may read the very field that it has changed.
        stack.undo()
        results = field_calculator.results(layer, expression, list(dict.fromkeys(fids)), times)
        stack.redo()
        if len(results) == len(set(fids)) and (times or any(map(field_calculator.is_dropped, results.values()))):
            with self._instead():
                for fid, result in results.items():
                    layer.changeAttributeValue(fid, field, _fitted(result, layer.fields().at(field), column))

    @contextmanager
    def _instead(self) -> Iterator[None]:
        stack = sure(self._layer.undoStack())
        name, self._mending = stack.undoText(), True
        stack.undo()
        self._layer.beginEditCommand(name)
        try:
            yield
        finally:
            self._layer.endEditCommand()
            self._mending = False


def _fitted(result: Any, field: QgsField, column: Column) -> Any:
    """In the field's type, as the calculator leaves it, unless QGIS does not know that type."""
    if column.kind not in (Kind.JSON, Kind.OTHER, Kind.TIMESTAMP):
        with suppress(ValueError):
            return field.convertCompatible(result)
    return field_values.stored(result, column)
