"""Naming a layer's features so that the repository knows them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from qgis.core import QgsFeature, QgsGeometry, QgsVectorLayer

from ...core.api import WorkingCopy
from ...core.model.errors import InvalidInputError
from ...core.model.scope import Area
from ...core.model.text import tr
from ..compat import POLYGON
from ..copies.open_copies import OpenCopies
from ..layers import shapes
from .subject import Subject, table_of

_NUMBER = "versioning_feature"


@dataclass(frozen=True)
class Picked:
    """Features of one table. `ids` are those of `copy`'s layer, or without a copy the repository's own."""

    table: str
    ids: tuple[int, ...]
    copy: WorkingCopy | None = None

    def numbers(self) -> list[int]:
        """This reads the file, so it belongs in a task."""
        return [self.copy.feature_number(self.table, fid) if self.copy else fid for fid in self.ids]


def pick(layer: QgsVectorLayer, features: Iterable[QgsFeature], copies: OpenCopies) -> Picked | None:
    """None for a layer that shows no versioned table."""
    table = table_of(layer, copies)
    if table is None:
        return None
    if copy := copies.of(layer):
        return Picked(table, tuple(feature.id() for feature in features), copy.working)
    if layer.fields().indexOf(_NUMBER) < 0:
        return None
    return Picked(table, tuple(feature[_NUMBER] for feature in features))


def selected(subject: Subject, tables: Iterable[str], copies: OpenCopies) -> list[Picked]:
    """What is selected in the layers that show these tables."""
    layers = [layer for table in tables for layer in subject.layers(table, copies) if layer.selectedFeatureCount()]
    return [picked for layer in layers if (picked := pick(layer, layer.selectedFeatures(), copies))]


def by_table(picks: Iterable[Picked]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for picked in picks:
        found.setdefault(picked.table, []).extend(picked.numbers())
    return found


def selected_area(layer: object) -> Area:
    """The polygons that are selected in a layer, as one."""
    if not (isinstance(layer, QgsVectorLayer) and layer.geometryType() == POLYGON and layer.selectedFeatureCount()):
        raise InvalidInputError(tr("Select one or more polygons in the active layer first."))
    whole = QgsGeometry.unaryUnion([feature.geometry().makeValid() for feature in layer.selectedFeatures()])
    if whole.isEmpty():
        raise InvalidInputError(tr("The selected features have no shape."))
    return shapes.area(whole, layer.crs())
