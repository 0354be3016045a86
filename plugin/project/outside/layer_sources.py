"""Any layer of QGIS as a delivery."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsField,
    QgsFields,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt.QtCore import QDateTime

from ...core.api import WorkingCopy
from ...core.formats import sheets
from ...core.model.deliveries import Imported
from ...core.model.errors import GeostrataError
from ...core.model.progress import Progress
from ...core.model.text import tr
from ..compat import field_type, is_null, sure, text_field
from ..editing import field_values
from ..layers import tree

_REPORT_EVERY = 2000
_PLAIN = ("int", "uint", "qlonglong", "qulonglong", "double", "bool", "QString", "QByteArray")


class LayerSource:
    """Make it on the main thread. It can then be imported on any."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        self._name, self._file = layer.name(), _whole_file(layer)
        self._features, self._fields = QgsVectorLayerFeatureSource(layer), QgsFields()
        # Times, lists and maps go as text, of which a GeoPackage loses nothing.
        self._spelled = {n for n, field in enumerate(layer.fields().toList()) if field_type(field) not in _PLAIN}
        for number, field in enumerate(layer.fields().toList()):
            plain = QgsField(field.name(), field.type(), len=field.length())
            self._fields.append(text_field(field.name()) if number in self._spelled else plain)
        self._type, self._crs, self._context = layer.wkbType(), layer.crs(), tree.project().transformContext()

    def import_into(self, copy: WorkingCopy, table: str, progress: Progress, **options: Any) -> Imported:
        with self._as_file(progress) as (path, layer):
            return copy.import_delivery(table, path, progress=progress, **{**options, "layer": layer})

    @contextmanager
    def _as_file(self, progress: Progress) -> Iterator[tuple[Path, str | None]]:
        if self._file:
            yield self._file
            return
        with sheets.scratch_folder() as folder:
            self._write(folder / "layer.gpkg", progress)
            yield folder / "layer.gpkg", None

    def _write(self, path: Path, progress: Progress) -> None:
        fields, spelled = self._fields, self._spelled
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.layerName = "GPKG", "".join(filter(str.isalnum, self._name)) or "layer"
        options.layerOptions = [f"FID={sheets.ROW}", "SPATIAL_INDEX=NO"]
        writer = sure(QgsVectorFileWriter.create(str(path), fields, self._type, self._crs, self._context, options))
        try:
            for done, feature in enumerate(self._features.getFeatures()):
                if done % _REPORT_EVERY == 0:
                    progress.report(tr("Reading {file}", file=self._name))
                row = QgsFeature(fields)
                row.setGeometry(feature.geometry())
                row.setAttributes([_text(v) if n in spelled else v for n, v in enumerate(feature.attributes())])
                if not writer.addFeature(row):
                    break
            if writer.hasError():
                raise GeostrataError(
                    tr("{file} cannot be read: {reason}", file=self._name, reason=writer.errorMessage())
                )
        finally:
            # Only this closes the file.
            del writer


def _whole_file(layer: QgsVectorLayer) -> tuple[Path, str | None] | None:
    """The file of a layer that shows just what is in it. That tells best what its format cannot hold."""
    provider = sure(layer.dataProvider())
    as_stored = layer.fields().names() == provider.fields().names() and layer.crs() == provider.crs()
    if layer.providerType() != "ogr" or layer.subsetString() or layer.isModified() or not as_stored:
        return None
    parts = sure(QgsProviderRegistry.instance()).decodeUri("ogr", layer.source())
    given = {key for key, value in parts.items() if not is_null(value) and value != ""}
    path = Path(parts.get("path") or "")
    whole = (
        given <= {"path", "layerName"} and path.is_file() and ("layerName" in given or len(provider.subLayers()) < 2)
    )
    return (path, parts["layerName"] if "layerName" in given else None) if whole else None


def _text(value: Any) -> str | None:
    if is_null(value):
        return None
    text = field_values.as_text(value, "json")
    return text.replace(".000", "") if isinstance(value, QDateTime) else text
