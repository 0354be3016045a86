"""A working copy's links as QGIS relations, which give forms their pickers and child tables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from qgis.core import QgsEditorWidgetSetup, QgsRelation, QgsVectorLayer

from ...core.local.file.naming import LocalTable
from ...core.model import subtypes
from ...core.model.layout import Column, Layout, Link, Table
from ..compat import sure
from . import tree

_PREFIX = "geostrata_"


def relate(layout: Layout, tables: Mapping[int, LocalTable], layers: Mapping[int, list[QgsVectorLayer]]) -> None:
    """Replace the relations between these layers, which are listed by table id."""
    manager = sure(tree.project().relationManager())
    ours = {layer.id() for these in layers.values() for layer in these}
    for relation_id, relation in manager.relations().items():
        if relation_id.startswith(_PREFIX) and relation.referencingLayerId() in ours:
            manager.removeRelation(relation_id)

    # A layer for one family of a mixed column lacks the other families' features.
    whole = {table: layer for table, these in layers.items() for layer in these if _shows_all(layer, tables[table])}
    junctions = defaultdict(list)
    for number, (link, local) in enumerate(_links(layout, tables)):
        for layer in layers.get(local.id, []) if link.target in whole else []:
            relation = _relation(layout, link, local, tables[link.target])
            relation.setId(f"{_PREFIX}{layer.id()}_{number}")
            relation.setReferencingLayer(layer.id())
            relation.setReferencedLayer(whole[link.target].id())
            manager.addRelation(relation)
            if len(link.columns) == 1:
                _add_picker(layer, relation)
            if _only_pairs(layout, layout.by_id[local.id]):
                junctions[layer.id()].append(relation)
    for one, other in (pair for pair in junctions.values() if len(pair) == 2):
        _show_partners(one, other)
        _show_partners(other, one)


def _links(layout: Layout, tables: Mapping[int, LocalTable]) -> Iterator[tuple[Link, LocalTable]]:
    """Each link with each table that shows its columns: its own, and the subtypes that inherit them."""
    for link in (link for link in layout.links if not link.inherits):
        yield from ((link, tables[table.id]) for table in subtypes.descent(layout, layout.by_id[link.table]))


def _shows_all(layer: QgsVectorLayer, local: LocalTable) -> bool:
    return bool(sure(layer.dataProvider()).uri().table() == local.view_name)


def _only_pairs(layout: Layout, table: Table) -> bool:
    """Whether a table holds nothing but a many-to-many link."""
    links = layout.links_from(table)
    linking = {column for link in links for column in link.columns}
    return len(links) == 2 and linking == set(table.by_id) == {column.id for column in table.key}


def _relation(layout: Layout, link: Link, source: LocalTable, target: LocalTable) -> QgsRelation:
    pairs, relation = layout.pairs(link), QgsRelation()
    others = [other for other in layout.links_from(layout.by_id[link.table]) if other != link]
    if any(other.target == link.target for other in others):
        relation.setName(f"{source.table.name} ({', '.join(column.name for column, _ in pairs)})")
    else:
        # The name heads a list in the target's form, and a link table's list shows the partners.
        listed = layout.by_id[others[0].target] if _only_pairs(layout, layout.by_id[source.id]) else source.table
        relation.setName(listed.name)
    for column, key in pairs:
        relation.addFieldPair(_field(source, column), _field(target, key))
    return relation


def _field(local: LocalTable, column: Column) -> str:
    """An inherited column keeps its name, though not its id."""
    shown = next((c for c in local.table.columns if c.name == column.name), None)
    return local.names[shown.id] if shown else column.name


def _add_picker(layer: QgsVectorLayer, relation: QgsRelation) -> None:
    for index in relation.referencingFields():
        if index >= 0 and layer.editorWidgetSetup(index).type() not in ("Hidden", "ValueMap", "ValueRelation"):
            # Without AllowNULL the picker would link an empty field to the first feature in its list.
            options = {"Relation": relation.id(), "AllowNULL": True, "OrderByValue": True, "ShowOpenFormButton": True}
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("RelationReference", options))


def _show_partners(near: QgsRelation, far: QgsRelation) -> None:
    """Have a form list the features beyond a link table, in place of that table's rows."""
    layer = sure(near.referencedLayer())
    form = layer.editFormConfig()
    form.setWidgetConfig(near.id(), {"nm-rel": far.id()})
    layer.setEditFormConfig(form)
