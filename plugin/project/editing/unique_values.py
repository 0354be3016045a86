"""Undoing what QGIS does to the unique fields of a feature that takes the place of others.

It counts the values of features that were just deleted as taken, so `A` becomes `A_1`, and merging skips such fields.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from qgis.core import QgsFeature, QgsFieldConstraints, QgsVectorLayer

from ...core.local.file.naming import FID
from ...core.model.values import is_provisional
from ..compat import is_null, is_unset, sure
from ..layers import forms
from ..layers.copy_views import Place


def fields(layer: QgsVectorLayer, place: Place) -> list[int]:
    """The numbers of the fields in which a new feature does not keep a value that it was given."""
    generated = {name for _, names in forms.generated_keys(place.view.local, place.layout) for name in names}
    unique = QgsFieldConstraints.Constraint.ConstraintUnique
    return [
        index
        for index, field in enumerate(layer.fields().toList())
        if field.name() != FID and (field.name() in generated or layer.fieldConstraints(index) & unique)
    ]


def is_renamed(old: Any, new: Any) -> bool:
    """Whether `new` is the text `old`, or what QGIS makes of it when that is taken."""
    if not (isinstance(old, str) and isinstance(new, str)):
        return False
    return new == old or bool(re.fullmatch(re.escape(re.sub(r"_\d+$", "", old)) + r"_\d+", new))


def of_merged(
    layer: QgsVectorLayer, place: Place, values: dict[int, Any], merged: Sequence[QgsFeature]
) -> dict[int, Any]:
    """`values` with the unique ones that were chosen, and those of the feature that is kept where none was."""
    local, unique = place.view.local, fields(layer, place)
    chosen = {
        index: value for index in unique if (value := _chosen(layer, index, values.get(index), merged)) is not None
    }
    key = [layer.fields().indexOf(local.names[column.id]) for column in local.table.key]
    # A part that was split off a moment ago gives way to the feature that has the history and the children.
    settled = [f for f in merged if not any(is_provisional(f[index]) for index in key)] or merged
    keyed = [f for f in settled if key and all(f[index] == chosen.get(index, values.get(index)) for index in key)]
    (kept, *_) = [*keyed, *(f for f in settled if f.id() == values.get(layer.fields().indexOf(FID))), *settled]
    return {**values, **{index: chosen.get(index, kept[index]) for index in unique}}


def _chosen(layer: QgsVectorLayer, index: int, value: Any, merged: Sequence[QgsFeature]) -> Any:
    """None for a field that was skipped, or that got a number made up."""
    if is_null(value) or is_unset(value) or is_provisional(value):
        return None
    had = [feature[index] for feature in merged]
    if value in had:
        return value
    if isinstance(value, int) and value - 1 == sure(layer.dataProvider()).maximumValue(index):
        return None
    return next((old for old in had if is_renamed(old, value)), value)
