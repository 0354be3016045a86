"""Keeping history layers readable when a conversion to live tables moves the history to another schema."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsDataProvider, QgsDataSourceUri

from ...core.central.catalog import naming
from ..copies.open_copies import OpenCopies
from ..layers import tree
from .subject import SCHEMA_TAG, Subject


def follow_history(subject: Subject, tables: Iterable[str], copies: OpenCopies) -> None:
    old, new = _quoted(subject.schema), _quoted(naming.history_schema(subject.schema))
    moved = [_quoted(name) for name in (*tables, *naming.CATALOG_TABLES)]
    for layer in tree.vector_layers():
        if layer.customProperty(SCHEMA_TAG) and subject.covers(Subject.of_layer(layer, copies)):
            uri = QgsDataSourceUri(layer.source())
            query = uri.table()
            for name in moved:
                query = query.replace(f"{old}.{name}", f"{new}.{name}")
            uri.setDataSource("", query, uri.geometryColumn(), uri.sql(), uri.keyColumn())
            layer.setDataSource(uri.uri(False), layer.name(), "postgres", QgsDataProvider.ProviderOptions())
            layer.triggerRepaint()


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
