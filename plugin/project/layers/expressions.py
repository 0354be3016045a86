"""A layer's expressions, made to see a working copy's values as they saw the server's.

The file holds 1 for true, and text for times, lists and JSON. So each mention of such a field is wrapped in a
conversion. Comments mark it and keep what stood there, so it can be taken out again, also from an edited expression.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from qgis.core import QgsExpression, QgsMapLayer, QgsVectorLayer
from qgis.PyQt.QtXml import QDomElement

from ...core.model.layout import Column, Kind
from . import settings

_TOKEN = re.compile(r"""'(?:[^'\\]|''|\\.)*'|"(?:[^"]|"")*"|/\*.*?\*/|--[^\n]*|[$@]?\w+(?:\s*(?:\(|:=))?|[()]""", re.S)
_WRAPPED = re.compile(r"/\*offline\*/.*?/\*online (field )?is (.*?)\*/", re.S)
_IN_TEXT = re.compile(r"(?<=\[%).*?(?=%\])", re.S)
_KEYWORDS = re.compile("and|or|not|is|in|like|ilike|between|case|when|then|else|end|null|true|false", re.I)
# Their arguments are another layer's fields, or must be bare.
_CLOSED = re.compile(r"(aggregate|relation_aggregate|overlay_\w+|represent_value)\s*\(")
_USES_QGIS_IDS = re.compile(r"featureid|_by_id", re.I)

_ITEMS = "'[' || substr({x}, 2, length({x}) - 2) || ']'"
_ITEM = r"""'"((?:[^"\\\\]|\\\\.)*)"|([^{{}},"]+)'"""
_WORD_LIST = "from_json(" + _ITEMS.replace("{x}", "regexp_replace({x}, " + _ITEM + r""", '"\\1\\2"')""") + ")"
_NUMBER_LISTS = ("smallint[]", "integer[]", "bigint[]", "real[]", "double precision[]", "numeric[]")

_Category = QgsMapLayer.StyleCategory
_CATEGORIES: tuple[Any, ...] = (
    *(_Category.Symbology, _Category.Labeling, _Category.Diagrams, _Category.AttributeTable),
    *(_Category.Forms, _Category.MapTips, _Category.Actions),
)
# By element: the attribute that holds an expression. None stands for the element's text.
_EXPRESSIONS = {
    "rule": "filter",
    "renderer-v2": "attr",
    "text-style": "fieldName",
    "attribute": "field",
    "style": "rule",
    "attributeEditorContainer": "visibilityExpression",
    "orderByClause": None,
}
_TEXTS = {"mapTip": None, "actionsetting": "action"}
_OPTIONS = ("expression", "geometryModifier")


@dataclass(frozen=True)
class Conversions:
    fields: Mapping[str, Column]  # by their names in the layer
    key: str | None = None  # the field that was `$id` on the server

    def wrapped(self, expression: str) -> str:
        text = unwrapped(expression)
        return self._converted(text, text, "field ") if text in self.fields else "".join(self._pieces(text))

    def _pieces(self, text: str) -> Iterator[str]:
        end, closed_depth = 0, 0
        for found in _TOKEN.finditer(text):
            word = found[0]
            if closed_depth or _CLOSED.fullmatch(word.lower()):
                closed_depth += (word[-1] == "(") - (word == ")")
                continue
            yield text[end : found.start()]
            end = found.end()
            if word in ("$id", "@id") and self.key and not _USES_QGIS_IDS.search(text):
                yield _marked(QgsExpression.quotedColumnRef(self.key), word)
            elif word[0] == '"':
                yield self._converted(word[1:-1].replace('""', '"'), word)
            else:
                yield word if _KEYWORDS.fullmatch(word) else self._converted(word, word)
        yield text[end:]

    def _converted(self, name: str, spelled: str, role: str = "") -> str:
        alike = (column for field, column in self.fields.items() if field.lower() == name.lower())
        column = self.fields.get(name) or next(alike, None)
        template = _conversion(column) if column and "*/" not in name else None
        return _marked(template.format(x=QgsExpression.quotedColumnRef(name)), spelled, role) if template else spelled


def adapt(layer: QgsVectorLayer, conversions: Conversions) -> None:
    """This can be repeated."""
    _rewrite(layer, conversions.wrapped)


def restore(layer: QgsVectorLayer) -> None:
    _rewrite(layer, unwrapped)


def unwrapped(expression: str) -> str:
    return _WRAPPED.sub(lambda found: found[2], expression)


def _marked(conversion: str, original: str, role: str = "") -> str:
    return f"/*offline*/{conversion}/*online {role}is {original}*/"


def _conversion(column: Column) -> str | None:
    if column.base_type in _NUMBER_LISTS:
        return f"from_json(lower({_ITEMS}))"
    if column.base_type.endswith("[]"):
        return _WORD_LIST
    if column.base_type.endswith("hstore"):
        return "hstore_to_map({x})"
    return {
        Kind.BOOLEAN: "CASE WHEN {x} THEN true WHEN NOT {x} THEN false END",
        Kind.TIMESTAMP: "try(datetime_from_epoch(epoch({x})))" if column.is_instant else "try(to_datetime({x}))",
        # Alone, it would read no single number or text.
        Kind.JSON: "array_first(from_json('[' || {x} || ']'))",
    }.get(column.kind)


def _rewrite(layer: QgsVectorLayer, rewritten: Callable[[str], str]) -> None:
    for category in _CATEGORIES:
        document = settings.style_xml(layer, category)
        if sum(_rewrite_element(element, rewritten) for element in _elements(document.documentElement())):
            layer.importNamedStyle(document, category)
    for index in layer.attributeList():
        if (expression := layer.expressionField(index)) and rewritten(expression) != expression:
            layer.updateExpressionField(index, rewritten(expression))
    if (display := settings.chosen_display(layer)) != rewritten(display):
        layer.setDisplayExpression(rewritten(display))


def _elements(parent: QDomElement) -> Iterator[QDomElement]:
    child = parent.firstChildElement()
    while not child.isNull():
        yield child
        yield from _elements(child)
        child = child.nextSiblingElement()


def _rewrite_element(element: QDomElement, rewritten: Callable[[str], str]) -> bool:
    """Returns whether it has changed."""
    tag = element.tagName()
    places = {**_EXPRESSIONS, **_TEXTS, **({"Option": "value"} if element.attribute("name") in _OPTIONS else {})}
    if tag not in places:
        return False
    attribute = places[tag]
    old = element.attribute(attribute) if attribute else element.text()
    new = _IN_TEXT.sub(lambda found: rewritten(found[0]), old) if tag in _TEXTS else rewritten(old)
    if new == old:
        return False
    if attribute:
        element.setAttribute(attribute, new)
    else:
        element.firstChild().setNodeValue(new)
    if tag == "text-style":
        was = _WRAPPED.fullmatch(old)
        element.setAttribute("isExpression", "0" if was and was[1] and not _WRAPPED.search(new) else "1")
    return True
