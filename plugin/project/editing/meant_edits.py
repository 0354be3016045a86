"""What a layer's unsaved edits mean, in the terms of a working copy.

QGIS's tools often delete a feature and add its successor, and its forms give back values that nobody touched.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsApplication, QgsExpression, QgsFeature, QgsFeatureRequest, QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtCore import QByteArray

from ...core.local.file.naming import FID
from ...core.model import literals
from ...core.model.changes import LayerEdits
from ...core.model.errors import RefusedEditError
from ...core.model.layout import Fill
from ...core.model.text import tr
from ...core.model.values import Value, Values, is_provisional
from ..compat import is_null, is_unset, sure
from ..layers.copy_views import View
from . import field_values
from .edit_buffer import Attributes, Edits, saved

Cells = Collection[tuple[int, int]]  # feature ids with field numbers

_LINE_EDIT_LIMIT = 32767
_OF_THE_EDIT = {"now", "$now", "user_account_name", "user_full_name", "cloud_username", "mergin_username"}


@dataclass(frozen=True)
class MeantEdits:
    edits: LayerEdits
    successors: Mapping[int, int]  # for each unsaved feature that takes the place of a deleted one, that one's id

    def shown_id(self, fid: int) -> int:
        """The id under which the layer shows a feature of `edits`."""
        return next((unsaved for unsaved, kept in self.successors.items() if kept == fid), fid)

    def spelled_out(self, layer: QgsVectorLayer, view: View) -> Edits:
        """As a buffer that holds the same, with nothing left to interpret."""
        fields = sure(layer.dataProvider()).fields()

        def shape(values: Values) -> QgsGeometry:
            geometry, wkb = QgsGeometry(), values.get(view.geometry_field)
            if isinstance(wkb, bytes):
                geometry.fromWkb(wkb)
            return geometry

        def attributes(values: Values) -> Attributes:
            given = {fields.indexOf(name): value for name, value in values.items() if name != view.geometry_field}
            return {index: QByteArray(value) if isinstance(value, bytes) else value for index, value in given.items()}

        changed = self.edits.changed
        return Edits(
            {fid: (shape(new), attributes({**new, FID: 0})) for fid, new in self.edits.added.items()},
            list(self.edits.deleted),
            {fid: shape(values) for fid, values in changed.items() if view.geometry_field in values},
            {fid: attributes(values) for fid, values in changed.items()},
        )


def of(layer: QgsVectorLayer, view: View, from_forms: Cells, number: int) -> MeantEdits:
    """`number` is the layer's place among those that are saved together."""
    edits, reader = Edits.of(layer), _Reader(layer, view)
    deleted, changed = dict.fromkeys(edits.deleted), dict[int, Values]()
    meant = _without_echoes(layer, edits.values, from_forms)
    for fid in sorted({*meant, *edits.geometries} - deleted.keys()):
        attributes = meant.get(fid, {})
        if any(isinstance(value, float) and not math.isfinite(value) for value in attributes.values()):
            reason = tr("QGIS cannot save NaN or infinity. Enter a number, or leave the field empty.")
            raise RefusedEditError(reason, number, fid)
        changed[fid] = reader.values(reader.as_before(fid, edits.geometries.get(fid)), attributes)

    added, successors = dict[int, Values](), dict[int, int]()
    gone = reader.by_identity(edits.deleted if edits.added else [])
    for fid, (geometry, attributes) in edits.added.items():
        values = reader.new_values(reader.as_before(None, geometry), attributes)
        if before := gone.pop(reader.identity(values, attributes), None):
            successors[fid] = before.id()
            changed[before.id()] = reader.differences(before, values)
            del deleted[before.id()]
        else:
            added[fid] = values
    return MeantEdits(LayerEdits(view.local.table.name, changed, list(deleted), added, stamp_fields(layer)), successors)


def stamp_fields(layer: QgsVectorLayer) -> list[str]:
    """The fields whose defaults QGIS applies at each edit, and that tell only of that edit and not of the feature."""
    found = []
    for index, field in enumerate(layer.fields().names()):
        default = layer.defaultValueDefinition(index)
        expression = QgsExpression(default.expression())
        sources = {*expression.referencedFunctions(), *expression.referencedVariables()}
        if default.applyOnUpdate() and sources & _OF_THE_EDIT and not expression.needsGeometry():
            found += [] if expression.referencedColumns() else [field]
    return found


class _Reader:
    """Turns attributes into values by field name."""

    def __init__(self, layer: QgsVectorLayer, view: View) -> None:
        self._layer, self._view, local = layer, view, view.local
        self._names = sure(layer.dataProvider()).fields().names()
        self._fid = self._names.index(FID)
        self._columns = {local.names[column.id]: column for column in local.table.columns}
        self._key = [local.names[column.id] for column in local.table.key]
        self._hidden = {f.name() for f in layer.fields().toList() if f.editorWidgetSetup().type() == "Hidden"}

    def values(self, geometry: QgsGeometry | None, attributes: Attributes) -> dict[str, Value]:
        given = {self._names[index]: value for index, value in attributes.items() if index != self._fid}
        if geometry is not None and self._view.geometry_field:
            given[self._view.geometry_field] = geometry
        # A field that an update has removed meanwhile is refused by the working copy, unless it is empty.
        return {
            name: field_values.stored(value, self._columns[name]) if name in self._columns else str(value)
            for name, value in given.items()
            if not is_unset(value) and (name in self._columns or not is_null(value))
        }

    def new_values(self, geometry: QgsGeometry | None, attributes: Attributes) -> dict[str, Value]:
        # A script that makes a feature without the layer's defaults leaves its fields None, which is not NULL.
        untouched = attributes.get(self._fid) is None
        return self.values(geometry, {i: v for i, v in attributes.items() if not (untouched and v is None)})

    def as_before(self, fid: int | None, geometry: QgsGeometry | None) -> QgsGeometry | None:
        """QGIS makes every shape of a mixed column's layer a multi one. It stays single if the feature's was.

        A new feature takes after the layer's first.
        """
        if geometry is None or not self._view.family or not geometry.isMultipart():
            return geometry
        request = QgsFeatureRequest().setLimit(1) if fid is None else QgsFeatureRequest(fid)
        was_multi = any(f.geometry().isMultipart() for f in sure(self._layer.dataProvider()).getFeatures(request))
        parts = geometry.asGeometryCollection()
        return parts[0] if len(parts) == 1 and not was_multi else geometry

    def identity(self, values: Values, attributes: Attributes) -> object:
        """A feature's key, or in a table without one the id that a tool has copied along."""
        return tuple(str(values.get(name)) for name in self._key) if self._key else str(attributes.get(self._fid))

    def by_identity(self, fids: list[int]) -> dict[object, QgsFeature]:
        found = {}
        for feature in saved(self._layer, fids):
            attributes = dict(enumerate(feature.attributes()))
            found[self.identity(self.values(None, attributes), attributes)] = feature
        return found

    def differences(self, before: QgsFeature, values: Values) -> Values:
        """Compared as QGIS reads them, so that what it cannot hold, such as a curve, is no difference."""
        old = self.values(before.geometry(), dict(enumerate(before.attributes())))
        return {name: value for name, value in values.items() if value != old.get(name) and self._chosen(name, value)}

    def _chosen(self, name: str, value: Value) -> bool:
        """What was generated for a feature stays, and so does a field that the merging dialog did not show."""
        fill = self._columns[name].fill if name in self._columns else Fill.NOTHING
        if fill is Fill.DRAWN_KEY:
            return value is not None and not is_provisional(value)
        return value is not None or not (fill is Fill.SERVER or name in self._hidden)


def _without_echoes(
    layer: QgsVectorLayer, changed: Mapping[int, Attributes], from_forms: Cells
) -> dict[int, Attributes]:
    """The field calculator can make the same changes on purpose, so only a form's are in doubt."""
    meant = dict(changed)
    for before in saved(layer, list({fid for fid, _ in from_forms} & changed.keys())):
        fid, old = before.id(), before.attributes()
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
    # A list with several ticks quotes every item.
    if (
        isinstance(new, str)
        and old[:1] + old[-1:] == "{}"
        and new.count('"') > old.count('"')
        and '":' not in old + new
    ):
        return literals.array_items(old) == literals.array_items(new)
    return new in (old[:_LINE_EDIT_LIMIT], old.replace("\r\n", "\n").replace("\xa0", " "))
