"""Giving new layers the relations, joins and styles of their models, with every reference led to the new layers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from qgis.core import QgsExpression, QgsMapLayer, QgsRelation, QgsVectorLayer, QgsVectorLayerJoinInfo

from ..compat import sure
from . import relations, settings, styles, tree

Pairs = Sequence[tuple[QgsVectorLayer, QgsVectorLayer]]

# The functions whose first argument can be a layer's name.
_NAMING = r"\b(?:aggregate|get_feature(?:_by_id)?|layer_property|overlay_\w+|is_selected|num_selected)\s*\(\s*"
_NAMED = re.compile(rf"({_NAMING}|\blayer\s*:=\s*)('(?:[^'\\]|''|\\.)*')", re.IGNORECASE)


def carry(pairs: Pairs) -> None:
    """Each pair is a model and its new layer, both in the project."""
    new = {model.id(): layer for model, layer in reversed(pairs)}
    ids = {old: layer.id() for old, layer in new.items()}
    names = {QgsExpression.quotedString(model.name()): new[model.id()].id() for model, _ in pairs}
    relation_ids = _carry_relations(ids)
    known = {**ids, **relation_ids}
    # A relation's id can be any word, so it counts only as a whole value or as a string in an expression.
    quoted = {QgsExpression.quotedString(old): QgsExpression.quotedString(now) for old, now in known.items()}

    def by_name(found: re.Match[str]) -> str:
        return found[1] + QgsExpression.quotedString(names[found[2]]) if found[2] in names else found[0]

    def led(text: str, place: str) -> str:
        if text in ids or (text in relation_ids and place.lower() in ("relation", "nmrelationid", "nm-rel", "widget")):
            return known[text]
        for old in (old for old in quoted if old in text):
            if old[1:-1] in ids or "relation_aggregate" in text:
                text = text.replace(old, quoted[old])
        return _NAMED.sub(by_name, text)

    carry_joins(pairs, new)
    for model, layer in pairs:
        styles.carry(model, layer, forms=True, reword=led)
        styles.carry_snapping(model, layer)


def carry_joins(pairs: Pairs, new: Mapping[str, QgsVectorLayer], *, only_these: bool = False) -> None:
    """`new` is by the models' ids. With `only_these`, a join to any other layer is left out."""
    for model, layer in pairs:
        for join in map(QgsVectorLayerJoinInfo, model.vectorJoins()):
            if (joined := join.joinLayer()) is not None and (joined.id() in new or not only_these):
                # Without a prefix, the fields are named after the joined layer.
                join.setPrefix(join.prefixedFieldName(joined.fields().at(0))[: -len(joined.fields().at(0).name())])
                join.setJoinLayer(new.get(joined.id(), joined))
                layer.addJoin(join)


def used_by(layers: Sequence[QgsVectorLayer], other: QgsVectorLayer) -> bool:
    """Whether a relation, join, widget or expression of these layers needs another."""
    ids = {layer.id() for layer in layers}
    ends = [{one.referencingLayerId(), one.referencedLayerId()} for one in relations.users_own()]
    if any(other.id() in pair and pair & ids for pair in ends):
        return True
    if any(join.joinLayerId() == other.id() for layer in layers for join in layer.vectorJoins()):
        return True
    texts = (settings.style_xml(layer, QgsMapLayer.StyleCategory.AllStyleCategories).toString() for layer in layers)
    name = QgsExpression.quotedString(other.name())
    return any(other.id() in text or name in (found[2] for found in _NAMED.finditer(text)) for text in texts)


def _carry_relations(ids: dict[str, str]) -> dict[str, str]:
    """Returns the new relations' ids, by those of the old."""
    carried = {}
    for old in relations.users_own():
        child, parent = old.referencingLayerId(), old.referencedLayerId()
        if (child in ids or parent in ids) and not old.polymorphicRelationId():
            relation = QgsRelation()
            relation.setId(f"{old.id()}_{ids.get(child) or ids[parent]}")
            relation.setName(old.name())
            relation.setStrength(old.strength())
            relation.setReferencingLayer(ids.get(child, child))
            relation.setReferencedLayer(ids.get(parent, parent))
            for field, key in relations.field_pairs(old):
                relation.addFieldPair(field, key)
            sure(tree.project().relationManager()).addRelation(relation)
            carried[old.id()] = relation.id()
    return carried
