"""Keeping the layers that show a server's tables right when those tables gain or lose their history."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsDataProvider, QgsDataSourceUri, QgsVectorLayer

from ..copies.open_copies import OpenCopies
from ..editing import buffered_groups
from ..layers import forms
from .subject import Subject


def follow_head(subject: Subject, tables: Iterable[str], head_schema: str, copies: OpenCopies) -> int:
    """A historized table holds every version, so its layers move to the view of the head. Returns how many."""
    layers = [
        layer
        for layer in _server_layers(subject, tables, copies)
        if QgsDataSourceUri(layer.source()).schema() == subject.schema
    ]
    for layer in layers:
        _repoint(layer, head_schema, "versioning_feature")
        layer.setReadOnly(True)
        for field in layer.fields().names():
            if field.startswith("versioning_"):
                forms.hide(layer, field)
    return len(layers)


def follow_tables(subject: Subject, tables: Iterable[str], copies: OpenCopies) -> None:
    """Move layers from the head views, which are gone, to the plain tables."""
    for layer in _server_layers(subject, tables, copies):
        _repoint(layer, subject.schema, "")
        layer.setReadOnly(False)


def being_edited(subject: Subject, tables: Iterable[str], copies: OpenCopies) -> list[QgsVectorLayer]:
    return [layer for layer in _server_layers(subject, tables, copies) if layer.isModified()]


def _server_layers(subject: Subject, tables: Iterable[str], copies: OpenCopies) -> list[QgsVectorLayer]:
    return [layer for table in tables for layer in subject.layers(table, copies) if copies.of(layer) is None]


def _repoint(layer: QgsVectorLayer, schema: str, key: str) -> None:
    # Pointing a layer elsewhere would drop its unsaved edits.
    if layer.isModified():
        return
    buffered_groups.stop_editing(layer)
    uri = QgsDataSourceUri(layer.source())
    uri.setDataSource(schema, uri.table(), uri.geometryColumn(), uri.sql(), key)
    layer.setDataSource(uri.uri(False), layer.name(), "postgres", QgsDataProvider.ProviderOptions())
