"""Naming a layer's features so that the repository knows them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from qgis.core import QgsFeature, QgsFeatureRequest, QgsGeometry, QgsVectorLayer

from ...core.api import Repository, WorkingCopy
from ...core.model.errors import InvalidInputError
from ...core.model.layout import Column, Kind, Table
from ...core.model.scope import Area
from ...core.model.text import tr
from ...core.repository import Key
from ..compat import POLYGON, sure
from ..copies.open_copies import OpenCopies
from ..editing import field_values
from ..layers import shapes
from .live_layers import LiveLayers
from .subject import Subject, table_of

_NUMBER = "versioning_feature"


@dataclass(frozen=True)
class Picked:
    """Features of one table. `ids` are those of `copy`'s layer, or without a copy the repository's numbers or keys."""

    table: str
    ids: tuple[Key, ...]
    copy: WorkingCopy | None = None

    def keys(self) -> list[Key]:
        """This reads the file, so it belongs in a task."""
        return [self.copy.feature_number(self.table, int(fid)) if self.copy else fid for fid in self.ids]


def pick(layer: QgsVectorLayer, features: Iterable[QgsFeature], copies: OpenCopies, live: LiveLayers) -> Picked | None:
    """None for a layer that shows no versioned table."""
    table = table_of(layer, copies)
    if table is None:
        return None
    if copy := copies.of(layer):
        return Picked(table, tuple(feature.id() for feature in features), copy.working)
    if live_table := live.table_of(layer):
        return Picked(table, _keys(layer, live_table, [feature.id() for feature in features]))
    if layer.fields().indexOf(_NUMBER) < 0:
        return None
    return Picked(table, tuple(feature[_NUMBER] for feature in features))


def selected(subject: Subject, tables: Iterable[str], copies: OpenCopies, live: LiveLayers) -> list[Picked]:
    """What is selected in the layers that show these tables."""
    layers = [layer for table in tables for layer in subject.layers(table, copies) if layer.selectedFeatureCount()]
    return [picked for layer in layers if (picked := pick(layer, layer.selectedFeatures(), copies, live))]


def by_table(picks: Iterable[Picked]) -> dict[str, list[Key]]:
    found: dict[str, list[Key]] = {}
    for picked in picks:
        found.setdefault(picked.table, []).extend(picked.keys())
    return found


def numbers_by_table(picks: Iterable[Picked], repository: Repository) -> dict[str, list[Key]]:
    """For use at a past revision, where today's key of a live table's feature may have been another's."""
    return {
        table: [repository.history(table, key)[0].change.feature if isinstance(key, str) else key for key in keys]
        for table, keys in by_table(picks).items()
    }


def selected_area(layer: object) -> Area:
    """The polygons that are selected in a layer, as one."""
    if not (isinstance(layer, QgsVectorLayer) and layer.geometryType() == POLYGON and layer.selectedFeatureCount()):
        raise InvalidInputError(tr("Select one or more polygons in the active layer first."))
    whole = QgsGeometry.unaryUnion([feature.geometry().makeValid() for feature in layer.selectedFeatures()])
    if whole.isEmpty():
        raise InvalidInputError(tr("The selected features have no shape."))
    return shapes.area(whole, layer.crs())


def _keys(layer: QgsVectorLayer, table: Table, fids: list[int]) -> tuple[str, ...]:
    """A live table has no column for its features' numbers. The keys are the saved ones, whatever is being edited."""
    if not fids:
        return ()
    if not table.key:
        raise InvalidInputError(
            tr(
                "{table} has no primary key, so this layer cannot tell which feature of the history is meant. "
                "View the latest revision on the map, and pick the feature there.",
                table=table.name,
            )
        )
    request = QgsFeatureRequest().setFilterFids([fid for fid in fids if fid >= 0])
    saved = list(sure(layer.dataProvider()).getFeatures(request))
    if len(saved) < len(fids):
        raise InvalidInputError(tr("A new feature has no history yet. Save {layer} first.", layer=layer.name()))
    return tuple(_key(table, feature) for feature in saved)


def _key(table: Table, feature: QgsFeature) -> str:
    if any(feature.fields().indexOf(column.name) < 0 for column in table.key):
        raise InvalidInputError(tr("The columns of {table} have changed. Add its layer again.", table=table.name))
    parts = [_key_part(feature[column.name], column) for column in table.key]
    if any("," in part for part in parts[:-1]):
        raise InvalidInputError(
            tr(
                "A comma in the key makes this feature of {table} ambiguous. "
                "View the latest revision on the map, and pick the feature there.",
                table=table.name,
            )
        )
    return ",".join(parts)


def _key_part(value: object, column: Column) -> str:
    """As PostgreSQL writes it."""
    text = field_values.as_text(value, column.base_type)
    if column.kind is Kind.TIMESTAMP:
        return re.sub(r"\.000|(\.\d*[1-9])0*", r"\1", text).replace("T", " ").replace("Z", "+00")
    return text
