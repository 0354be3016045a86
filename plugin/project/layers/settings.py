"""The settings of a layer that fitting it to a working copy can change, as plain data."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import qgis.core
from qgis.core import (
    QgsAttributeTableConfig,
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsFieldConstraints,
    QgsMapLayer,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from ...core.local.file.naming import FID
from ..compat import is_null, sure

# By a setting's name; that of a field's is followed by a slash and the field's name.
Settings = dict[str, Any]

_Access = tuple[Callable[[], Any], Callable[[Any], object]]
_CONSTRAINTS = {
    "not null": QgsFieldConstraints.Constraint.ConstraintNotNull,
    "unique": QgsFieldConstraints.Constraint.ConstraintUnique,
    "checked": QgsFieldConstraints.Constraint.ConstraintExpression,
}
TIME_FIELDS = ("StartField", "EndField")
_POLICIES = {"Split": "FieldDomainSplitPolicy", "Duplicate": "FieldDuplicatePolicy"}


def read(layer: QgsVectorLayer) -> Settings:
    return {name: _plain(get()) for name, (get, _) in _settings(layer)}


def put(layer: QgsVectorLayer, wanted: Mapping[str, Any]) -> None:
    """Those of fields that the layer lacks are left out."""
    for name, (get, set_to) in _settings(layer):
        if name in wanted and _plain(get()) != wanted[name]:
            set_to(wanted[name])


def style_xml(layer: QgsVectorLayer, categories: Any) -> QDomDocument:
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), categories)
    return document


def chosen_display(layer: QgsVectorLayer) -> str:
    """Empty if nobody has set a display expression. QGIS then answers with a guess, often the first text field."""
    document = style_xml(layer, QgsMapLayer.StyleCategory.AllStyleCategories)
    return document.documentElement().firstChildElement("previewExpression").text()


def in_each_style(layer: QgsVectorLayer) -> Iterator[str]:
    """Make each named style the current one in turn, beginning with that which is. Each has its own forms."""
    manager = sure(layer.styleManager())
    current = manager.currentStyle()
    try:
        for name in sorted(manager.styles(), key=lambda name: name != current):
            manager.setCurrentStyle(name)
            yield name
    finally:
        manager.setCurrentStyle(current)


def reread_form(layer: QgsVectorLayer, unsaid: frozenset[str] = frozenset()) -> None:
    """A designed form remembers its fields' positions. It forgets whether the fields in `unsaid` are editable."""
    document, form = QDomDocument(), layer.editFormConfig()
    root = document.appendChild(document.createElement("form"))
    form.writeXml(root, QgsReadWriteContext())
    for tag in ("editable", "labelOnTop", "reuseLastValue"):
        flags = root.firstChildElement(tag)
        for node in [flags.childNodes().at(number) for number in range(flags.childNodes().count())]:
            name = node.toElement().attribute("name")
            if (tag == "editable" and name in unsaid) or (name.endswith(FID) and layer.fields().indexOf(name) < 0):
                flags.removeChild(node)
    form.readXml(root, QgsReadWriteContext())
    layer.setEditFormConfig(form)


def _plain(value: Any) -> Any:
    return json.loads(json.dumps(value, default=lambda other: None if is_null(other) else str(other)))


def _settings(layer: QgsVectorLayer) -> Iterator[tuple[str, _Access]]:
    yield "read-only", (layer.readOnly, layer.setReadOnly)
    yield "display", (partial(chosen_display, layer), layer.setDisplayExpression)
    yield "columns", (partial(_columns, layer), partial(_set_columns, layer))
    times = layer.temporalProperties()
    for name in TIME_FIELDS:
        yield name, (getattr(times, name[0].lower() + name[1:]), getattr(times, f"set{name}"))
    for index, field in enumerate(layer.fields().names()):
        yield from ((f"{name}/{field}", access) for name, access in _of_field(layer, index).items())


def _of_field(layer: Any, index: int) -> dict[str, _Access]:
    found: dict[str, _Access] = {
        "widget": (
            lambda: [layer.editorWidgetSetup(index).type(), layer.editorWidgetSetup(index).config()],
            lambda widget: layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup(*widget)),
        ),
        "alias": (partial(layer.attributeAlias, index), partial(layer.setFieldAlias, index)),
        "default": (
            lambda: [(default := layer.defaultValueDefinition(index)).expression(), default.applyOnUpdate()],
            lambda default: layer.setDefaultValueDefinition(index, QgsDefaultValue(*default)),
        ),
        "condition": (
            lambda: [layer.constraintExpression(index), layer.constraintDescription(index)],
            lambda condition: layer.setConstraintExpression(index, *condition),
        ),
        "locked": (lambda: layer.editFormConfig().readOnly(index), partial(_lock, layer, index)),
    }
    for name, constraint in _CONSTRAINTS.items():
        found[name] = partial(_strength, layer, index, constraint), partial(_constrain, layer, index, constraint)
    for tool in (tool for tool in _POLICIES if hasattr(layer, f"setField{tool}Policy")):
        found[tool.lower()] = partial(_policy, layer, index, tool), partial(_set_policy, layer, index, tool)
    return found


def _number(member: Any) -> int:
    return int(getattr(member, "value", member))


def _lock(layer: QgsVectorLayer, index: int, locked: bool) -> None:
    form = layer.editFormConfig()
    form.setReadOnly(index, locked)
    layer.setEditFormConfig(form)
    if not locked:
        reread_form(layer, frozenset([layer.fields().at(index).name()]))


def _strength(layer: QgsVectorLayer, index: int, constraint: Any) -> int:
    constraints = layer.fields().at(index).constraints()
    return _number(constraints.constraintStrength(constraint)) if constraints.constraints() & constraint else 0


def _constrain(layer: QgsVectorLayer, index: int, constraint: Any, strength: int) -> None:
    if strength:
        layer.setFieldConstraint(index, constraint, QgsFieldConstraints.ConstraintStrength(strength))
    else:
        layer.removeFieldConstraint(index, constraint)


def _policy(layer: QgsVectorLayer, index: int, tool: str) -> int:
    return _number(getattr(layer.fields().at(index), f"{tool.lower()}Policy")())


def _set_policy(layer: QgsVectorLayer, index: int, tool: str, policy: int) -> None:
    getattr(layer, f"setField{tool}Policy")(index, getattr(qgis.core.Qgis, _POLICIES[tool])(policy))


def _columns(layer: QgsVectorLayer) -> list[list[Any]]:
    """None while the attribute table has never been arranged, though QGIS then lists them all."""
    if style_xml(layer, QgsMapLayer.StyleCategory.AttributeTable).elementsByTagName("column").isEmpty():
        return []
    return [[c.name, _number(c.type), c.hidden, c.width] for c in layer.attributeTableConfig().columns()]


def _set_columns(layer: QgsVectorLayer, columns: list[list[Any]]) -> None:
    config, made = layer.attributeTableConfig(), []
    for name, kind, hidden, width in columns:
        column = QgsAttributeTableConfig.ColumnConfig()
        column.name, column.type, column.hidden, column.width = name, QgsAttributeTableConfig.Type(kind), hidden, width
        made.append(column)
    config.setColumns(made)
    layer.setAttributeTableConfig(config)
