"""A layer's expressions, made to see a working copy's values as they saw the server's.

The file holds 1 for true, and text for times, lists and JSON. So each mention of such a field is wrapped in a
conversion. Comments mark it and keep what stood there, so it can be taken out again, also from an edited expression.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from qgis.core import QgsDefaultValue, QgsExpression, QgsMapLayer, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ...core.model.layout import Column, Kind
from ..compat import sure
from . import forms, settings, tree

_NAME = r"'(?P<name>(?:[^'\\]|'')*)'"
_FETCHED = r"get_feature\s*\(\s*'(?P<layer>[^']*)'(?:[^()]|\([^()]*\))*\)"
_TOKEN = re.compile(
    rf"""(?:attribute\s*\((?:\s*(?:@feature|\$currentfeature|{_FETCHED})\s*,)?|(?P<form>current_value)\s*\()
         \s*{_NAME}\s*\)
       | '(?:[^'\\]|''|\\.)*' | "(?:[^"]|"")*" | /\*.*?\*/ | --[^\n]* | [$@]?\w+(?:\s*(?:\(|:=))? | [()]""",
    re.DOTALL | re.VERBOSE,
)
_WRAPPED = re.compile(r"/\*offline\*/.*?/\*online (field )?is (.*?)\*/", re.S)
_TRUTH = re.compile(r"/\*offline\*/CASE WHEN (.*?) THEN true WHEN NOT .*?/\*online .*?\*/", re.S)
_COMPARED = re.compile(
    r"/\*offline\*/CASE WHEN ([^*]*?) THEN true [^*]*/\*online is ([^*]*)\*/(\s*(?:=|<>|!=)\s*)('(?:t|true|f|false)')",
    re.IGNORECASE,
)
_IN_TEXT = re.compile(r"(?<=\[%).*?(?=%\])", re.S)
_KEYWORDS = re.compile("and|or|not|is|in|like|ilike|between|case|when|then|else|end|null|true|false", re.I)
# The arguments of these are another layer's fields, or must be bare.
_OTHER_FIELDS = re.compile(
    rf"(?:aggregate|(?P<relation>relation_aggregate)|overlay_\w+|represent_value)\s*\(\s*"
    rf"(?:(?:layer|relation)\s*:=\s*)?(?:{_NAME})?",
    re.IGNORECASE,
)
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
# A list's filter reads the layer that another of its options names.
_OPTIONS, _LISTED = ("expression", "geometryModifier", "FilterExpression"), ("Layer", "ReferencedLayerId")


@dataclass(frozen=True)
class Conversions:
    """Those of one layer. One that is not in a working copy has none."""

    fields: Mapping[str, Column] = field(default_factory=dict)  # by their names in the layer
    key: str | None = None  # the field that was `$id` on the server

    def converted(self, name: str, spelled: str, value: str = "", role: str = "") -> str:
        """`spelled` stands for the field `name`, and `value` reads it if a plain reference does not."""
        alike = (column for other, column in self.fields.items() if other.lower() == name.lower())
        column = self.fields.get(name) or next(alike, None)
        template = _conversion(column) if column and "*/" not in spelled else None
        reading = value or QgsExpression.quotedColumnRef(name)
        return _marked(template.format(x=reading), spelled, role) if template else spelled


Lookup = Callable[[QgsVectorLayer], Conversions]
# Gets an expression, and the id of the layer whose fields it reads.
_Rewrite = Callable[[str, str], str]


def adapt(layer: QgsVectorLayer, lookup: Lookup) -> None:
    """This can be repeated."""
    _rewrite(layer, _Wrapper(lookup))


def restore(layer: QgsVectorLayer) -> None:
    _rewrite(layer, lambda expression, _: unwrapped(expression))


def restyled(style: str, layer_id: str, lookup: Lookup) -> str:
    """The same for a layer's style that a layout keeps."""
    document = QDomDocument()
    document.setContent(style)
    return document.toString() if _rewrite_style(document, layer_id, _Wrapper(lookup)) else style


class _Wrapper:
    def __init__(self, lookup: Lookup) -> None:
        self._of = cache(lambda name: Conversions() if (layer := _layer(name)) is None else lookup(layer))

    def __call__(self, expression: str, layer_id: str) -> str:
        text, own = unwrapped(expression), self._of(layer_id)
        return own.converted(text, text, role="field ") if text in own.fields else "".join(self._pieces(text, own))

    def _pieces(self, text: str, own: Conversions) -> Iterator[str]:
        end, scopes = 0, [own]  # one for each open bracket
        for found in _TOKEN.finditer(text):
            word, scope = found[0], scopes[-1]
            yield text[end : found.start()]
            end = found.end()
            if name := found["name"]:
                owner = self._of(found["layer"]) if found["layer"] else own if found["form"] else scope
                new, (function, rest) = owner.converted(name.replace("''", "'"), word, word), word.split("(", 1)
                yield new if new != word else function + "".join(self._pieces(f"({rest}", scope))
            elif word in ("$id", "@id") and scope.key and not _USES_QGIS_IDS.search(text):
                yield _marked(QgsExpression.quotedColumnRef(scope.key), word)
            elif word[0] == '"':
                yield scope.converted(word[1:-1].replace('""', '"'), word)
            else:
                if word[-1] == "(":
                    scopes.append(self._scope(text, found.start()) or scope)
                elif word == ")" and len(scopes) > 1:
                    scopes.pop()
                yield word if _KEYWORDS.fullmatch(word) else scope.converted(word, word)
        yield text[end:]

    def _scope(self, text: str, at: int) -> Conversions | None:
        """Those that hold within a function's brackets, if they are not the expression's own."""
        call = _OTHER_FIELDS.match(text, at)
        if call is None:
            return None
        name = (call["name"] or "").replace("''", "'")
        if call["relation"]:
            manager = sure(tree.project().relationManager())
            found = [manager.relation(name), *manager.relationsByName(name)]
            name = next((relation.referencingLayerId() for relation in found if relation.id()), "")
        return self._of(name)


def _layer(name: str) -> QgsVectorLayer | None:
    found = [tree.project().mapLayer(name), *tree.project().mapLayersByName(name)]
    return next((layer for layer in found if isinstance(layer, QgsVectorLayer)), None)


def unwrapped(expression: str) -> str:
    return _WRAPPED.sub(lambda found: found[2], expression)


def with_plain_truths(expression: str) -> str:
    """For a file that has real booleans."""
    return _TRUTH.sub(lambda found: found[1], expression)


def _marked(conversion: str, original: str, role: str = "") -> str:
    return f"/*offline*/{conversion}/*online {role}is {original}*/"


def _as_the_server_compares(found: re.Match[str]) -> str:
    """QGIS has the server apply a list's filter. There 't' is true, which it is not to every version of QGIS."""
    name, spelled, operator, truth = found.groups()
    return _marked(f"{name}{operator}{int(truth[1] in 'tT')}", f"{spelled}{operator}{truth}")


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


def _rewrite(layer: QgsVectorLayer, rewrite: _Rewrite) -> None:
    for category in _CATEGORIES:
        document = settings.style_xml(layer, category)
        if _rewrite_style(document, layer.id(), rewrite):
            layer.importNamedStyle(document, category)
    for old, put in _expressions_of_fields(layer):
        if old and (new := rewrite(old, layer.id())) != old:
            put(new)


def _expressions_of_fields(layer: QgsVectorLayer) -> Iterator[tuple[str, Callable[[str], object]]]:
    def set_default(index: int, expression: str) -> None:
        on_update = layer.defaultValueDefinition(index).applyOnUpdate()
        layer.setDefaultValueDefinition(index, QgsDefaultValue(expression, on_update))

    def set_condition(index: int, expression: str) -> None:
        layer.setConstraintExpression(index, expression, layer.constraintDescription(index))

    yield settings.chosen_display(layer), layer.setDisplayExpression
    for index in layer.attributeList():
        yield layer.expressionField(index), partial(layer.updateExpressionField, index)
        yield layer.defaultValueDefinition(index).expression(), partial(set_default, index)
        if not forms.is_our_condition(layer.constraintExpression(index)):
            yield layer.constraintExpression(index), partial(set_condition, index)


def _rewrite_style(document: QDomDocument, layer_id: str, rewrite: _Rewrite) -> bool:
    return bool(sum(_rewrite_element(one, layer_id, rewrite) for one in _elements(document.documentElement())))


def _elements(parent: QDomElement) -> Iterator[QDomElement]:
    child = parent.firstChildElement()
    while not child.isNull():
        yield child
        yield from _elements(child)
        child = child.nextSiblingElement()


def _rewrite_element(element: QDomElement, layer_id: str, rewrite: _Rewrite) -> bool:
    """Returns whether it has changed."""
    tag = element.tagName()
    places = {**_EXPRESSIONS, **_TEXTS, **({"Option": "value"} if element.attribute("name") in _OPTIONS else {})}
    if tag not in places:
        return False
    attribute = places[tag]
    if element.attribute("name") == "FilterExpression":
        options = _elements(element.parentNode().toElement())
        layer_id = next((one.attribute("value") for one in options if one.attribute("name") in _LISTED), "")
    old = element.attribute(attribute) if attribute else element.text()
    new = _IN_TEXT.sub(lambda found: rewrite(found[0], layer_id), old) if tag in _TEXTS else rewrite(old, layer_id)
    if element.attribute("name") == "FilterExpression":
        new = _COMPARED.sub(_as_the_server_compares, new)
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
