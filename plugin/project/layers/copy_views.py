"""Which view of a working copy a layer shows."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from qgis.core import QgsDataProvider, QgsDataSourceUri, QgsMapLayer, QgsVectorLayer

from ...core.api import WorkingCopy
from ...core.local.file.naming import FID, Drawing, LocalTable
from ...core.model.layout import Column, Layout
from .tree import layer_name

_TAG = "geostrata/view"
# The layout that a layer's form was fitted to, and by which edition of the rules.
FITTED = "geostrata/layout"
PAUSED = "geostrata/paused"


@dataclass(frozen=True)
class View:
    """One layer's worth of a table."""

    local: LocalTable
    drawing: Drawing

    @property
    def family(self) -> str | None:
        return self.drawing.type if self.drawing.view != self.local.view_name else None

    @property
    def tag(self) -> str:
        """Stays the same when the table or its columns are renamed."""
        return f"{self.local.id}/{self.drawing.column.id if self.drawing.column else ''}/{self.family or ''}"

    @property
    def name(self) -> str:
        return layer_name(self.local.table, self.drawing.column, self.family)

    @property
    def geometry_field(self) -> str:
        return self.local.names[self.drawing.column.id] if self.drawing.column else ""

    @property
    def columns(self) -> dict[str, Column]:
        """By the names of their fields."""
        return {self.local.names[field.column.id]: field.column for field in self.local.fields}

    @property
    def wanted(self) -> bool:
        """QGIS cannot draw a mixed column whole. That view is loaded only if no other lists every feature."""
        drawings = self.local.drawings()
        others = [d for d in drawings if d.view == self.local.view_name and d.type != "GEOMETRY"]
        return self.drawing.type != "GEOMETRY" or (not others and self.drawing == drawings[0])

    def open(self, path: Path) -> QgsVectorLayer:
        options = QgsVectorLayer.LayerOptions(False)
        options.skipCrsValidation = True
        layer = QgsVectorLayer(self.source(str(path), ""), self.name, "spatialite", options)
        self.mark(layer)
        return layer

    def mark(self, layer: QgsVectorLayer) -> None:
        layer.setCustomProperty(_TAG, self.tag)

    def repoint(self, layer: QgsVectorLayer) -> None:
        """Have a layer read this view afresh, with the fields that it has now."""
        old = QgsDataSourceUri(layer.source())
        open_source(layer, self.source(old.database(), old.sql()), "spatialite")

    def source(self, path: str, subset: str) -> str:
        uri = QgsDataSourceUri()
        uri.setDatabase(path)
        uri.setDataSource("", self.drawing.view, self.geometry_field, subset, FID)
        return uri.uri(False)


@dataclass(frozen=True)
class Place:
    """Where a layer's edits go."""

    working: WorkingCopy
    layout: Layout
    view: View


# Gives None for a layer that is no view of a working copy, and raises if its file cannot be read.
Locate = Callable[[QgsVectorLayer], "Place | None"]


def views(tables: Iterable[LocalTable]) -> list[View]:
    return [View(local, drawing) for local in tables for drawing in local.drawings()]


def file_of(layer: QgsMapLayer) -> Path | None:
    """The file behind a SpatiaLite layer."""
    return _file_in(layer.source()) if layer.providerType() == "spatialite" else None


@lru_cache(maxsize=2000)
def _file_in(source: str) -> Path:
    return Path(QgsDataSourceUri(source).database()).resolve()


def open_source(layer: QgsVectorLayer, source: str, provider: str) -> None:
    """QGIS would forget a coordinate system that the user gave the layer."""
    crs = layer.crs()
    layer.setDataSource(source, layer.name(), provider, QgsDataProvider.ProviderOptions())
    if crs.isValid():
        layer.setCrs(crs)


def unmark(layer: QgsVectorLayer) -> None:
    for name in (_TAG, FITTED, PAUSED):
        layer.removeCustomProperty(name)


def tag_of(layer: QgsVectorLayer) -> str:
    """Empty for a layer that was not recognised as a `View`."""
    return str(layer.customProperty(_TAG) or "")


def named_by(layer: QgsVectorLayer, among: Iterable[View]) -> View | None:
    """The view that a layer's source names. The Browser panel gives these names in lower case."""
    uri = QgsDataSourceUri(layer.source())
    source = (uri.table().lower(), uri.geometryColumn().lower())
    return next((view for view in among if (view.drawing.view.lower(), view.geometry_field.lower()) == source), None)
