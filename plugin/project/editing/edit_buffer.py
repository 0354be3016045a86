"""A layer's edit buffer: copying it, replacing it and emptying it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtCore import QCoreApplication, QSignalBlocker

from ...core.model.text import tr
from ..compat import stored_index, sure

Attributes = Mapping[int, Any]


@dataclass(frozen=True)
class Edits:
    """A copy of an edit buffer, by feature id. Fields are numbered as in the file."""

    added: Mapping[int, tuple[QgsGeometry, Attributes]]
    deleted: list[int]
    geometries: Mapping[int, QgsGeometry]
    values: Mapping[int, Attributes]

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> Edits:
        buffer, fields = sure(layer.editBuffer()), layer.fields()
        places = {index: stored_index(fields, index) for index in range(fields.count())}

        def stored(values: Attributes) -> dict[int, Any]:
            return {place: value for index, value in values.items() if (place := places.get(index)) is not None}

        # Unsaved features count down from -1.
        added = sorted(buffer.addedFeatures().items(), reverse=True)
        return cls(
            {fid: (feature.geometry(), stored(dict(enumerate(feature.attributes())))) for fid, feature in added},
            sorted(buffer.deletedFeatureIds()),
            buffer.changedGeometries(),
            {fid: stored(values) for fid, values in buffer.changedAttributeValues().items()},
        )

    def without(self, fid: int) -> Edits:
        """Without the changes of one feature that the file holds, or held."""
        geometries = {other: geometry for other, geometry in self.geometries.items() if other != fid}
        return Edits(self.added, self.deleted, geometries, {f: v for f, v in self.values.items() if f != fid})

    def put(self, layer: QgsVectorLayer) -> None:
        """Make these the layer's only edits. QGIS has no way to take a single one out of its buffer."""
        sure(layer.undoStack()).setIndex(0)
        layer.beginEditCommand(tr("Edits"))
        buffer = sure(layer.editBuffer())
        for fid, geometry in self.geometries.items():
            buffer.changeGeometry(fid, geometry)
        for fid, values in self.values.items():
            for index, value in values.items():
                buffer.changeAttributeValue(fid, index, value)
        buffer.deleteFeatures(self.deleted)
        for geometry, values in self.added.values():
            buffer.addFeature(new_feature(layer, geometry, values))
        layer.endEditCommand()

    def announce(self, layer: QgsVectorLayer, renumbered: Mapping[int, int]) -> None:
        """Send the signals by which macros and other plugins learn what QGIS has saved."""
        added = []
        for fid, (geometry, values) in self.added.items():
            added.append(new_feature(layer, geometry, values))
            added[-1].setId(renumbered[fid])
        for signal, part in (
            (layer.committedGeometriesChanges, self.geometries),
            (layer.committedAttributeValuesChanges, self.values),
            (layer.committedFeaturesRemoved, self.deleted),
            (layer.committedFeaturesAdded, added),
        ):
            if part:
                signal.emit(layer.id(), part)


def saved(layer: QgsVectorLayer, fids: list[int]) -> Iterable[QgsFeature]:
    """Features as the file has them, whatever the buffer holds."""
    return sure(layer.dataProvider()).getFeatures(QgsFeatureRequest().setFilterFids(fids)) if fids else ()


def exist(layer: QgsVectorLayer) -> bool:
    """`isModified` asks the undo stack only, which a script may have cleared."""
    buffer = sure(layer.editBuffer())
    return layer.isModified() or bool(buffer.allAddedOrEditedFeatures() or buffer.deletedFeatureIds())


def clear(layer: QgsVectorLayer) -> None:
    """Give the layer an empty buffer, since its edits are in the file now. Nobody must take this for a rollback."""
    if layer.isEditCommandActive():
        layer.endEditCommand()
    # Undoing would read every feature again, in a time that grows with the square of their number.
    sure(layer.undoStack()).clear()
    with QSignalBlocker(layer):
        layer.rollBack()
        layer.startEditing()


def alters_fields(layer: QgsVectorLayer) -> bool:
    """Whether a field was added or removed with QGIS's own tools."""
    buffer = layer.editBuffer()
    return buffer is not None and bool(buffer.addedAttributes() or buffer.deletedAttributeIds())


def command_is(layer: QgsVectorLayer, context: str, name: str) -> bool:
    """Whether the latest edit command is the one that a part of QGIS gives this name, in any language."""
    stack = sure(layer.undoStack())
    return stack.text(stack.count() - 1) in (name, QCoreApplication.translate(context, name))


def new_feature(layer: QgsVectorLayer, geometry: QgsGeometry, values: Attributes) -> QgsFeature:
    feature = QgsFeature(layer.fields())
    feature.setGeometry(geometry)
    for index, value in values.items():
        feature.setAttribute(index, value)
    return feature
