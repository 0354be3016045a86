"""A working copy's links as QGIS relations, which give forms their pickers and child tables."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import QgsEditorWidgetSetup, QgsRelation, QgsVectorLayer

from ..core.local.naming import LocalTable
from ..core.model.layout import Layout, Link
from . import tree
from .compat import sure

_PREFIX = "geostrata_"


def relate(layout: Layout, tables: Mapping[int, LocalTable], layers: Mapping[int, list[QgsVectorLayer]]) -> None:
    """Replace the relations between these layers, which are listed by table id."""
    manager = sure(tree.project().relationManager())
    ours = {layer.id() for these in layers.values() for layer in these}
    for relation_id, relation in manager.relations().items():
        if relation_id.startswith(_PREFIX) and relation.referencingLayerId() in ours:
            manager.removeRelation(relation_id)

    for number, link in enumerate(layout.links):
        # A layer for one family of a mixed column lacks the other families' features.
        whole = [layer for layer in layers.get(link.target, []) if _shows_all(layer, tables[link.target])]
        for layer in layers.get(link.table, []) if whole else []:
            relation = _relation(f"{_PREFIX}{layer.id()}_{number}", layout, tables, link, layer, whole[0])
            manager.addRelation(relation)
            if len(link.columns) == 1:
                _add_picker(layer, tables[link.table].names[link.columns[0]], relation)


def _shows_all(layer: QgsVectorLayer, local: LocalTable) -> bool:
    return bool(sure(layer.dataProvider()).uri().table() == local.view_name)


def _relation(
    relation_id: str,
    layout: Layout,
    tables: Mapping[int, LocalTable],
    link: Link,
    layer: QgsVectorLayer,
    target: QgsVectorLayer,
) -> QgsRelation:
    source, pairs = tables[link.table], layout.pairs(link)
    relation = QgsRelation()
    relation.setId(relation_id)
    relation.setName(f"{source.table.name} ({', '.join(column.name for column, _ in pairs)})")
    relation.setReferencingLayer(layer.id())
    relation.setReferencedLayer(target.id())
    for column, key in pairs:
        relation.addFieldPair(source.names[column.id], tables[link.target].names[key.id])
    return relation


def _add_picker(layer: QgsVectorLayer, field: str, relation: QgsRelation) -> None:
    index = layer.fields().indexOf(field)
    if layer.editorWidgetSetup(index).type() in ("Hidden", "ValueMap", "ValueRelation"):
        return
    # Without AllowNULL the picker would link an empty field to the first feature in its list.
    options = {"Relation": relation.id(), "AllowNULL": True, "OrderByValue": True, "ShowOpenFormButton": True}
    layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("RelationReference", options))
