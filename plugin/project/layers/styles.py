"""How layers look: a source layer's style carried over, and the colours of changes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsConditionalStyle,
    QgsExpression,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomElement

from ...core.model.changes import Action
from ...core.model.text import tr
from ..compat import LINE, POINT, sure
from . import settings, tree

# From Okabe and Ito's palette, which people with any common colour blindness can tell apart.
BLUE, ORANGE, VERMILION, GREEN, PURPLE, SKY = "#0072b2", "#e69f00", "#d55e00", "#009e73", "#cc79a7", "#56b4e9"
GREY = "#808080"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, VERMILION)
ACTION_COLOURS = {Action.ADDED: BLUE, Action.MODIFIED: ORANGE, Action.DELETED: PURPLE}

# Gets each text of a style, and the name of the option that holds it.
Reword = Callable[[str, str], str]

_Category = QgsMapLayer.StyleCategory
_LOOKS: Any = _Category.Symbology | _Category.Labeling | _Category.Diagrams | _Category.Rendering
_FORMS: Any = _Category.Fields | _Category.Forms | _Category.Actions | _Category.MapTips | _Category.AttributeTable


def action_name(action: Action) -> str:
    return {Action.ADDED: tr("Added"), Action.MODIFIED: tr("Modified"), Action.DELETED: tr("Deleted")}[action]


def tint(colour: str, alpha: int = 70) -> QColor:
    """A see-through colour, which suits light and dark backgrounds alike."""
    tinted = QColor(colour)
    tinted.setAlpha(alpha)
    return tinted


def carry(source: QgsVectorLayer, layer: QgsVectorLayer, *, forms: bool, reword: Reword | None = None) -> None:
    """Copy symbols and labels; with `forms`, also aliases, widgets and the form's design."""
    categories = _LOOKS | _FORMS if forms else _LOOKS
    document, display = settings.style_xml(source, categories), settings.chosen_display(source)
    if reword:
        _reword(document.documentElement(), reword)
    layer.importNamedStyle(document, categories)
    layer.setDisplayExpression(reword(display, "") if reword else display)


def _reword(element: QDomElement, reword: Reword) -> None:
    attributes, children = element.attributes(), element.childNodes()
    for attribute in (attributes.item(number).toAttr() for number in range(attributes.count())):
        place = {"value": element.attribute("name"), "name": element.tagName()}.get(attribute.name(), attribute.name())
        attribute.setValue(reword(attribute.value(), place))
    for child in (children.at(number) for number in range(children.count())):
        if child.isElement():
            _reword(child.toElement(), reword)
        else:
            child.setNodeValue(reword(child.nodeValue(), element.tagName()))


def carry_snapping(source: QgsVectorLayer, layer: QgsVectorLayer) -> None:
    """Both layers must be in the project."""
    config = tree.project().snappingConfig()
    config.setIndividualLayerSettings(layer, config.individualLayerSettings(source))
    tree.project().setSnappingConfig(config)


def show_changes(layer: QgsVectorLayer, fields: Iterable[str]) -> None:
    """Colour a comparison, with old shapes as ghosts beneath, and mark the changed cells of its table."""
    if layer.isSpatial():
        categories = [
            QgsRendererCategory(
                action.value, _symbol(layer, colour, broken=action is Action.DELETED), action_name(action)
            )
            for action, colour in ACTION_COLOURS.items()
        ]
        categories.append(QgsRendererCategory("before", _symbol(layer, GREY, broken=True, alpha=35), tr("Before")))
        renderer = QgsCategorizedSymbolRenderer("versioning_change", categories)
        ghosts_first = QgsFeatureRequest.OrderByClause("versioning_change <> 'before'")
        renderer.setOrderBy(QgsFeatureRequest.OrderBy([ghosts_first]))
        renderer.setOrderByEnabled(True)
        layer.setRenderer(renderer)
    for field in fields:
        listed = QgsExpression.quotedString(f", {field}, ")
        style = QgsConditionalStyle(f"strpos(', ' || versioning_fields || ', ', {listed}) > 0")
        style.setBackgroundColor(tint(ORANGE, 110))
        sure(layer.conditionalStyles()).setFieldStyles(field, [style])


def show_authors(layer: QgsVectorLayer, authors: Iterable[str]) -> None:
    if layer.isSpatial():
        categories = [
            QgsRendererCategory(author, _symbol(layer, PALETTE[number % len(PALETTE)]), author)
            for number, author in enumerate(authors)
        ]
        layer.setRenderer(QgsCategorizedSymbolRenderer("versioning_author", categories))


def show_as_fault(layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(_symbol(layer, VERMILION, alpha=170)))


def _symbol(layer: QgsVectorLayer, colour: str, *, broken: bool = False, alpha: int = 110) -> QgsSymbol:
    """`broken` gives dashes or a square, so that colour is never the only sign."""
    fill = ",".join(map(str, tint(colour, alpha).getRgb()))
    line = "dash" if broken else "solid"
    outlined = {"color": fill, "outline_color": colour, "outline_width": "0.5"}
    if layer.geometryType() == POINT:
        return sure(QgsMarkerSymbol.createSimple({**outlined, "name": "square" if broken else "circle", "size": "3.2"}))
    if layer.geometryType() == LINE:
        return sure(QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.8", "line_style": line}))
    return sure(QgsFillSymbol.createSimple({**outlined, "outline_style": line}))
