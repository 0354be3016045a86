"""The project's own relations, which count as links when a commit rewrites provisional keys."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from qgis.core import QgsVectorLayer

from ...core.model.scope import Relation
from ..copies.open_copy import OpenCopy
from ..layers import copy_views, relations
from ..layers.copy_views import View
from ..repositories.subject import Subject, table_on_server


def of_copy(copy: OpenCopy) -> list[Relation]:
    return of_project(Subject.of_copy(copy), copy.path, copy.views)


def of_project(subject: Subject, path: Path | None = None, views: Sequence[View] = ()) -> list[Relation]:
    """Those between a repository's layers, whether on the server or in the working copy at `path`."""

    def end(layer: QgsVectorLayer | None, fields: Sequence[str]) -> tuple[str, tuple[str, ...]] | None:
        if layer is None:
            return None
        if path and copy_views.file_of(layer) == path and (view := copy_views.named_by(layer, views)):
            local = view.local
            columns = {local.names[column.id]: column.name for column in local.table.columns}
            return (local.table.name, tuple(columns.get(f, f) for f in fields)) if local.table.versioned else None
        table = table_on_server(layer)
        return (table, tuple(fields)) if table and subject.covers(Subject.of_server_layer(layer)) else None

    found = []
    for relation in relations.users_own():
        pairs = relations.field_pairs(relation)
        child = end(relation.referencingLayer(), [field for field, _ in pairs])
        parent = end(relation.referencedLayer(), [key for _, key in pairs])
        if pairs and child and parent:
            found.append(Relation(*child, *parent))
    return found
