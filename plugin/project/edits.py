"""A layer's unsaved edits, and clearing them of what QGIS cannot write or nobody meant."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from qgis.core import QgsApplication, QgsFeature, QgsFeatureRequest, QgsGeometry, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QCoreApplication

from ..core.model.text import tr
from .compat import is_null, stored_index, sure

Cells = Collection[tuple[int, int]]  # feature ids with field numbers

_LINE_EDIT_LIMIT = 32767


@dataclass(frozen=True)
class Edits:
    """A copy of an edit buffer. Fields are numbered as in the file."""

    added: list[tuple[QgsGeometry, Mapping[int, Any]]]
    deleted: list[int]
    geometries: Mapping[int, QgsGeometry]
    values: Mapping[int, Mapping[int, Any]]

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> Edits:
        buffer, fields = sure(layer.editBuffer()), layer.fields()
        places = {index: stored_index(fields, index) for index in range(fields.count())}

        def stored(values: Mapping[int, Any]) -> dict[int, Any]:
            return {place: value for index, value in values.items() if (place := places.get(index)) is not None}

        # Unsaved features count down from -1.
        added = [feature for _, feature in sorted(buffer.addedFeatures().items(), reverse=True)]
        return cls(
            [(feature.geometry(), stored(dict(enumerate(feature.attributes())))) for feature in added],
            list(buffer.deletedFeatureIds()),
            buffer.changedGeometries(),
            {fid: stored(values) for fid, values in buffer.changedAttributeValues().items()},
        )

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
        for geometry, values in self.added:
            feature = QgsFeature(layer.fields())
            feature.setGeometry(geometry)
            for index, value in values.items():
                feature.setAttribute(index, value)
            buffer.addFeature(feature)
        layer.endEditCommand()


def alters_fields(layer: QgsVectorLayer) -> bool:
    """Whether a field was added or removed with QGIS's own tools."""
    buffer = layer.editBuffer()
    return buffer is not None and bool(buffer.addedAttributes() or buffer.deletedAttributeIds())


def form_is_saving(layer: QgsVectorLayer) -> bool:
    """Whether the edit command under way is that of an attribute form."""
    stack, name = sure(layer.undoStack()), QCoreApplication.translate("QgsAttributeForm", "Attributes changed")
    return layer.isEditCommandActive() and stack.text(stack.count() - 1) == name


def tidy(layer: QgsVectorLayer, from_forms: Cells) -> None:
    """Drop added and removed fields and what a form rewrote by itself, and turn curves into segments."""
    edits = Edits.of(layer)
    meant = _meant(layer, edits.values, from_forms)
    shapes = [*edits.geometries.values(), *(geometry for geometry, _ in edits.added)]
    rewritten = any(len(meant[fid]) < len(values) for fid, values in edits.values.items())
    if rewritten or alters_fields(layer) or any(map(_is_curved, shapes)):
        replace(
            edits,
            added=[(_straight(geometry), values) for geometry, values in edits.added],
            geometries={fid: _straight(geometry) for fid, geometry in edits.geometries.items()},
            values=meant,
        ).put(layer)


def _meant(
    layer: QgsVectorLayer, changed: Mapping[int, Mapping[int, Any]], from_forms: Cells
) -> dict[int, Mapping[int, Any]]:
    """The field calculator can make the same changes on purpose, so only a form's are in doubt."""
    meant, doubtful = dict(changed), list({fid for fid, _ in from_forms} & changed.keys())
    request = QgsFeatureRequest().setFilterFids(doubtful).setFlags(QgsFeatureRequest.Flag.NoGeometry)
    for saved in sure(layer.dataProvider()).getFeatures(request) if doubtful else ():
        fid, old = saved.id(), saved.attributes()
        meant[fid] = {
            i: new for i, new in changed[fid].items() if not ((fid, i) in from_forms and _is_echo(old[i], new))
        }
    return meant


def _is_echo(old: Any, new: Any) -> bool:
    """Whether `new` is only what a form's widget gives back after showing `old`."""
    if isinstance(new, float) and not math.isfinite(new):
        return str(old).lower().replace("infinity", "inf") == str(new)
    if not isinstance(old, str):
        return False
    if is_null(new):
        return old == QgsApplication.nullRepresentation()
    return new in (old[:_LINE_EDIT_LIMIT], old.replace("\r\n", "\n").replace("\xa0", " "))


def _is_curved(geometry: QgsGeometry) -> bool:
    return bool(QgsWkbTypes.isCurvedType(geometry.wkbType()))


def _straight(geometry: QgsGeometry) -> QgsGeometry:
    """SpatiaLite reads a curve as NULL."""
    return QgsGeometry(sure(geometry.constGet()).segmentize()) if _is_curved(geometry) else geometry
