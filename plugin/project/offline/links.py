"""The project's own relations, joins and value relations, along which a commit rewrites provisional keys."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from qgis.core import QgsExpression, QgsFeatureRequest, QgsValueRelationFieldFormatter, QgsVectorLayer

from ...core.model.layout import Fill, Table
from ...core.model.scope import Relation
from ...core.model.text import tr
from ...core.model.values import HIGHEST_RANDOM_KEY
from ..copies.open_copy import OpenCopy
from ..layers import copy_views, relations, tree
from ..layers.copy_views import View
from ..repositories.subject import Subject, table_on_server

# A layer and one of its fields.
_Field = tuple["QgsVectorLayer | None", str]


def of_copy(copy: OpenCopy) -> list[Relation]:
    return of_project(Subject.of_copy(copy), copy.path, copy.views)


def of_project(
    subject: Subject, path: Path | None = None, views: Sequence[View] = (), tables: Iterable[Table] = ()
) -> list[Relation]:
    """Those between a repository's layers, whether on the server or in the working copy at `path`.

    A join or a value relation counts only where it leads to a generated key, which `views` or `tables` must tell.
    """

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

    known = (*tables, *(view.local.table for view in views))
    drawn = {(table.name, (c.name,)) for table in known for c in table.columns if c.fill is Fill.DRAWN_KEY}
    for (layer, field), (other, key) in _matched_fields():
        child, parent = end(layer, [field]), end(other, [key])
        if child and parent and parent in drawn and child not in drawn:
            found.append(Relation(*child, *parent))
    return found


def out_of_reach(copy: OpenCopy) -> Iterator[str]:
    """A warning for each layer outside the working copy that holds the provisional key of a new feature."""
    related = (
        ((relation.referencingLayer(), field), (relation.referencedLayer(), key))
        for relation in relations.users_own()
        for field, key in relations.field_pairs(relation)
    )
    for (layer, field), (parent, key) in dict.fromkeys([*related, *_matched_fields()]):
        if layer is None or parent is None or copy_views.file_of(layer) == copy.path:
            continue
        if copy_views.file_of(parent) == copy.path and (keys := _provisional_keys(parent, key, copy.views)):
            holding = f"{QgsExpression.quotedColumnRef(field)} IN ({', '.join(map(QgsExpression.quotedValue, keys))})"
            if list(layer.getFeatures(QgsFeatureRequest().setFilterExpression(holding).setLimit(1))):
                yield tr(
                    "{layer} refers to new features of {parent} by their provisional keys. It is outside the working "
                    "copy, so correct its field {field} after the commit.",
                    layer=layer.name(),
                    parent=parent.name(),
                    field=field,
                )


def _provisional_keys(layer: QgsVectorLayer, field: str, views: Sequence[View]) -> list[object]:
    local = view.local if (view := copy_views.named_by(layer, views)) else None
    if not (local and any(c.fill is Fill.DRAWN_KEY and local.names[c.id] == field for c in local.table.columns)):
        return []
    far_below_zero = f"{QgsExpression.quotedColumnRef(field)} <= {HIGHEST_RANDOM_KEY}"
    return [feature[field] for feature in layer.getFeatures(QgsFeatureRequest().setFilterExpression(far_below_zero))]


def _matched_fields() -> Iterator[tuple[_Field, _Field]]:
    """Each field with one whose values it may take. A join does not say which of its sides is the parent."""
    for layer in tree.vector_layers():
        for join in layer.vectorJoins():
            own, joined = (layer, join.targetFieldName()), (join.joinLayer(), join.joinFieldName())
            yield from ((own, joined), (joined, own))
        for field in layer.fields().toList():
            widget = field.editorWidgetSetup()
            if widget.type() == "ValueRelation" and not (options := widget.config()).get("AllowMulti"):
                listed = QgsValueRelationFieldFormatter.resolveLayer(options, tree.project())
                yield (layer, field.name()), (listed, str(options.get("Key")))
