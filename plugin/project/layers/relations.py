"""A working copy's links as QGIS relations, which give forms their pickers and child tables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from qgis.core import QgsEditorWidgetSetup, QgsReadWriteContext, QgsRelation, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ...core.local.file.naming import LocalTable
from ...core.model import subtypes
from ...core.model.layout import Column, Layout, Link, Table
from ..compat import GENERATED_FORM, sure
from . import forms, tree
from .forms import OUR_RELATION as _PREFIX


def relate(layout: Layout, tables: Mapping[int, LocalTable], layers: Mapping[int, list[QgsVectorLayer]]) -> None:
    """Replace the relations between these layers, which are listed by table id. The user's own come first."""
    manager = sure(tree.project().relationManager())
    unrelate(layer for these in layers.values() for layer in these)
    own = {(one.referencingLayerId(), frozenset(one.fieldPairs().items())): one for one in users_own()}

    # A layer for one family of a mixed column lacks the other families' features.
    whole = {table: layer for table, these in layers.items() for layer in these if _shows_all(layer, tables[table])}
    junctions = defaultdict(list)
    for number, (link, local) in enumerate(_links(layout, tables)):
        for layer in layers.get(local.id, []) if link.target in whole else []:
            relation = _relation(layout, link, local, tables[link.target])
            relation.setId(f"{_PREFIX}{layer.id()}_{number}")
            relation.setReferencingLayer(layer.id())
            relation.setReferencedLayer(whole[link.target].id())
            if users := own.get((layer.id(), frozenset(relation.fieldPairs().items()))):
                _add_picker(layer, users, _shared(layout, link, local))
                continue
            manager.addRelation(relation)
            _add_picker(layer, relation, _shared(layout, link, local))
            if _only_pairs(layout, layout.by_id[local.id]):
                junctions[layer.id()].append(relation)
    for one, other in (pair for pair in junctions.values() if len(pair) == 2):
        _show_partners(one, other)
        _show_partners(other, one)


def unrelate(layers: Iterable[QgsVectorLayer]) -> None:
    """Remove the relations that `relate` gave these layers."""
    manager, ids = sure(tree.project().relationManager()), {layer.id() for layer in layers}
    for relation_id, relation in manager.relations().items():
        if relation_id.startswith(_PREFIX) and {relation.referencingLayerId(), relation.referencedLayerId()} & ids:
            manager.removeRelation(relation_id)


def forget_partners(layer: QgsVectorLayer) -> None:
    """Remove what `relate` told a form about link tables."""
    document, form = QDomDocument(), layer.editFormConfig()
    form.writeXml(document.appendChild(document.createElement("form")), QgsReadWriteContext())
    widgets = document.elementsByTagName("widget")
    for name in (widgets.at(number).toElement().attribute("name") for number in range(widgets.count())):
        if name.startswith(_PREFIX):
            form.removeWidgetConfig(name)
    layer.setEditFormConfig(form)


def users_own() -> list[QgsRelation]:
    found = sure(tree.project().relationManager()).relations()
    return [relation for relation_id, relation in found.items() if not relation_id.startswith(_PREFIX)]


def field_pairs(relation: QgsRelation) -> list[tuple[str, str]]:
    """Each linking field with the one that it points to."""
    return list(relation.fieldPairs().items())


def _shared(layout: Layout, link: Link, local: LocalTable) -> set[str]:
    """The fields that a table's other links use."""
    others = [other for other in layout.links_from(layout.by_id[link.table]) if other != link and not other.inherits]
    return {_field(local, column) for other in others for column, _ in layout.pairs(other)}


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


def _add_picker(layer: QgsVectorLayer, relation: QgsRelation, shared: set[str]) -> None:
    """One picker sets all fields of a composite link, over whatever was entered in the widgets before it.

    So it goes last and the others leave the form. Links that share a field would undo each other, and get none.
    """
    indexes = sorted(relation.referencingFields())
    if not indexes or indexes[0] < 0 or (len(indexes) > 1 and shared & set(relation.fieldPairs())):
        return
    widgets = [layer.editorWidgetSetup(index) for index in indexes]
    if any(w.type() in ("Hidden", "ValueMap", "ValueRelation") or forms.is_users_picker(w) for w in widgets):
        return
    # A designed form has its own order, and may lack the last field.
    if len(indexes) > 1 and layer.editFormConfig().layout() != GENERATED_FORM:
        return
    layer.setEditorWidgetSetup(indexes[-1], forms.picker(relation))
    for index in indexes[:-1]:
        layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup(*forms.UNSEEN))


def _show_partners(near: QgsRelation, far: QgsRelation) -> None:
    """Have a form list the features beyond a link table, in place of that table's rows."""
    layer = sure(near.referencedLayer())
    form = layer.editFormConfig()
    form.setWidgetConfig(near.id(), {"nm-rel": far.id()})
    layer.setEditFormConfig(form)
