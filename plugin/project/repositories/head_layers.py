"""Keeping the layers that show a server's tables right when those tables change, or gain or lose their history."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsDataSourceUri, QgsVectorLayer

from .. import connections
from ..copies.open_copies import OpenCopies
from ..editing import buffered_groups
from ..layers import copy_views, forms, reloading, tree
from .subject import Subject, table_on_server


def follow_head(subject: Subject, tables: Iterable[str], head_schema: str, copies: OpenCopies) -> int:
    """A table historized in place holds every version, so its layers move to the head's view. Returns how many."""
    layers = [layer for layer in _server_layers(subject, tables, copies) if _schema(layer) == subject.schema]
    for layer in layers:
        _repoint(layer, head_schema, "versioning_feature")
        layer.setReadOnly(True)
        for field in layer.fields().names():
            if field.startswith("versioning_"):
                forms.hide(layer, field)
    return len(layers)


def follow_tables(subject: Subject, tables: Iterable[str], copies: OpenCopies, head_schema: str | None = None) -> int:
    """Move layers to the plain tables from the views in `head_schema`, or from all head views. Returns how many.

    A layer that was on a plain or live table all along stays as it is.
    """
    layers = [
        layer
        for layer in _server_layers(subject, tables, copies)
        if (_shows_versions(layer) if _schema(layer) == subject.schema else head_schema in (None, _schema(layer)))
    ]
    for layer in layers:
        _repoint(layer, subject.schema, "")
        layer.setReadOnly(False)
    return len(layers)


def follow_columns(subject: Subject) -> None:
    """A PostGIS layer reads its columns only as it opens."""
    for layer in tree.vector_layers():
        if table_on_server(layer) and subject.covers(Subject.of_server_layer(layer)) and not layer.isEditable():
            copy_views.open_source(layer, layer.source(), "postgres")
            if not layer.isValid():
                # Its key may have another name now.
                _repoint(layer, _schema(layer), "")


def reload(dsn: str) -> None:
    """Show what a new revision did. Views and triggers can carry that to any layer of the database."""
    for layer in tree.vector_layers():
        if (
            table_on_server(layer)
            and layer.isValid()
            and connections.same_database(dsn, connections.dsn_of(layer) or "")
        ):
            reloading.reload(layer)


def being_edited(subject: Subject, tables: Iterable[str], copies: OpenCopies) -> list[QgsVectorLayer]:
    return [layer for layer in _server_layers(subject, tables, copies) if layer.isModified()]


def _server_layers(subject: Subject, tables: Iterable[str], copies: OpenCopies) -> list[QgsVectorLayer]:
    return [layer for table in tables for layer in subject.layers(table, copies) if copies.of(layer) is None]


def _shows_versions(layer: QgsVectorLayer) -> bool:
    return "versioning_id" in layer.fields().names()


def _schema(layer: QgsVectorLayer) -> str:
    return QgsDataSourceUri(layer.source()).schema()


def _repoint(layer: QgsVectorLayer, schema: str, key: str) -> None:
    # Pointing a layer elsewhere would drop its unsaved edits.
    if layer.isModified():
        return
    buffered_groups.stop_editing(layer)
    uri = QgsDataSourceUri(layer.source())
    uri.setDataSource(schema, uri.table(), uri.geometryColumn(), uri.sql(), key)
    copy_views.open_source(layer, uri.uri(False), "postgres")
