"""Widgets, defaults and constraints for a working copy's layers, since a view reports none of them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from qgis.core import (
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsFieldConstraints,
    QgsRelation,
    QgsValueMapFieldFormatter,
    QgsVectorLayer,
)

from ...core.local.file.naming import FID, LocalTable
from ...core.model import checks, subtypes
from ...core.model.layer_fields import Field, Role
from ...core.model.layout import Column, Fill, Kind, Layout, RuleKind
from ...core.model.text import tr
from .. import compat
from . import settings

_Widget = tuple[str, dict[str, Any]]

# Raised when `fit` or `expressions.adapt` changes, so that the layers of saved projects are fitted again.
EDITION = 5
# For the fields that QGIS takes for text, though they are not, and for hidden ones. `value_editor.py` has it.
VALUE_WIDGET = "GeostrataValue"
# With QGIS's own hidden widget, merging features loses them or sets the wrong fields, as its dialog miscounts.
UNSEEN: _Widget = VALUE_WIDGET, {"hidden": True}

# These give back the value that they were shown. Others, made for PostgreSQL's own types, would rewrite it.
_FAITHFUL_WIDGETS = ("Hidden", "ValueMap", "ValueRelation", "ExternalResource", "UniqueValues", "TextEdit")
_TRUTHS = {"true": "1", "t": "1", "false": "0", "f": "0"}
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "description", "remarque", "bemerkung")
_LABELS = ("name", "nom", "label", "title", "libelle", "titre", "bezeichnung", "tag", "code", "ref")
# A provisional key from the start lets children be linked to a feature that is not saved yet.
_PROVISIONAL, _UUID = MADE_UP = "-rand(1000000, 2000000000)", "uuid('WithoutBraces')"
# What the ids of the relations that Geostrata makes begin with.
OUR_RELATION = "geostrata_"
_OUR_CONDITION = re.compile(r"(coalesce\(.*, true\))?", re.DOTALL)
_NOT_NULL = QgsFieldConstraints.Constraint.ConstraintNotNull
_UNIQUE = QgsFieldConstraints.Constraint.ConstraintUnique
_HARD = QgsFieldConstraints.ConstraintStrength.ConstraintStrengthHard


def fit(layer: QgsVectorLayer, local: LocalTable, layout: Layout) -> None:
    """Make the layer's form follow the table's types and rules. Harmless choices of the user stay."""
    fields, form = layer.fields(), layer.editFormConfig()
    generated = {name for _, names in generated_keys(local, layout) for name in names}
    for field in local.fields:
        column = field.column
        index = fields.indexOf(local.names[column.id])
        if index < 0:
            continue
        if column.space:
            hide(layer, local.names[column.id], UNSEEN)
            continue
        linking = field.stored and layout.key_origin(field.holder, field.source) is not None
        _fit_widget(layer, index, column, linking=linking)
        title = tr("Type") if field.role is Role.TYPE else column.name
        if local.names[column.id] != title and not layer.attributeAlias(index):
            layer.setFieldAlias(index, title)
        drawn_here = _is_drawn_here(layout, local, field)
        default = _default(column, drawn_here=drawn_here)
        if default and (drawn_here or not layer.defaultValueDefinition(index).expression()):
            layer.setDefaultValueDefinition(index, QgsDefaultValue(default))
        if local.names[column.id] in generated:
            compat.renew_in_copies(layer, index)
        if column.fill is Fill.COMPUTED or column.id == local.table.version:
            form.setReadOnly(index, True)
        _constrain(layer, index, local, column)
    layer.setEditFormConfig(form)

    # A join brings the other layer's too.
    for name in (name for name in fields.names() if name.endswith(FID)):
        hide(layer, name, UNSEEN)
    # Any value here tells that the defaults were filled in, so a NULL is the user's choice.
    layer.setDefaultValueDefinition(fields.indexOf(FID), QgsDefaultValue("0"))
    if not settings.chosen_display(layer):
        layer.setDisplayExpression(label_expression(local))
    if not local.table.versioned:
        layer.setReadOnly(True)


def fit_joins(layer: QgsVectorLayer, columns: Mapping[str, Column]) -> None:
    """Keep the defaults that `fit` gives a joined layer out of this one. `columns` is by this layer's field names.

    A join that upserts adds a row as soon as one of its fields has a value, so each new feature would get one.
    """
    for join in (join for join in layer.vectorJoins() if join.isEditable() and join.hasUpsertOnEdit()):
        for field in joined.fields().toList() if (joined := join.joinLayer()) is not None else []:
            column, index = columns.get(name := join.prefixedFieldName(field)), layer.fields().indexOf(name)
            ours = _default(column, drawn_here=column.fill is Fill.DRAWN_KEY) if column else None
            ours = "0" if field.name() == FID else ours
            if index >= 0 and ours and layer.defaultValueDefinition(index).expression() in ("", ours):
                layer.setDefaultValueDefinition(index, QgsDefaultValue("NULL"))


def is_our_condition(expression: str) -> bool:
    return bool(_OUR_CONDITION.fullmatch(expression))


def picker(relation: QgsRelation) -> QgsEditorWidgetSetup:
    """Without AllowNULL it would link an empty field to the first feature in its list."""
    options = {"Relation": relation.id(), "AllowNULL": True, "OrderByValue": True, "ShowOpenFormButton": True}
    return QgsEditorWidgetSetup("RelationReference", options)


def _fit_widget(layer: QgsVectorLayer, index: int, column: Column, *, linking: bool) -> None:
    widget = layer.editorWidgetSetup(index)
    related = [r for r in layer.referencingRelations(index) if not r.id().startswith(OUR_RELATION)]
    if not widget.type() and related and len(related[0].fieldPairs()) == 1:
        # QGIS would have chosen one by itself.
        widget = picker(related[0])
    # A spin box's range would not take a provisional key.
    elif (linking and widget.type() == "Range") or not _is_faithful(widget, column):
        widget = QgsEditorWidgetSetup(*_widget(column))
    elif widget.type() == "ValueMap" and column.kind is Kind.BOOLEAN:
        entries = widget.config().get("map") or []
        listed = entries if isinstance(entries, list) else [entries]
        truths = [{label: _TRUTHS.get(str(v).lower(), v)} for entry in listed for label, v in entry.items()]
        widget = QgsEditorWidgetSetup("ValueMap", {**widget.config(), "map": truths})
    layer.setEditorWidgetSetup(index, widget)


def is_users_picker(widget: QgsEditorWidgetSetup) -> bool:
    return widget.type() == "RelationReference" and not str(widget.config().get("Relation")).startswith(OUR_RELATION)


def generated_keys(local: LocalTable, layout: Layout) -> Iterator[tuple[list[str], list[str]]]:
    """The fields of each unique rule in which a new feature gets values made up, and the fields that get them."""
    made_up = [
        f.column.id for f in local.fields if f.column.fill is Fill.RANDOM_UUID or _is_drawn_here(layout, local, f)
    ]
    for columns in dict.fromkeys(rule.columns for rule in local.table.plain_rules):
        if generated := [local.names[column] for column in columns if column in made_up]:
            yield [local.names[column] for column in columns], generated


def label_expression(local: LocalTable) -> str:
    """What names a feature in pickers and lists: a name if it has one, else its key."""
    named = [column for label in _LABELS for column in local.table.columns if column.name.lower() == label]
    named += [column for column in local.table.columns if column.kind is Kind.TEXT and "name" in column.name.lower()]
    # A row without a shape is mostly a child, which its remark tells from the others in a list.
    named += [c for c in local.table.columns if not local.table.geometries and c.name.lower() in _REMARKS]
    references = [_reference(local, column) for column in named[:1]]
    if local.table.key:
        references.append(" || ', ' || ".join(_reference(local, column) for column in local.table.key))
    return f"coalesce({', '.join([*references, QgsExpression.quotedColumnRef(FID)])})"


def hide(layer: QgsVectorLayer, field: str, widget: _Widget = ("Hidden", {})) -> None:
    """Keep a field out of the form and the attribute table."""
    layer.setEditorWidgetSetup(layer.fields().indexOf(field), QgsEditorWidgetSetup(*widget))
    config = layer.attributeTableConfig()
    config.update(layer.fields())
    for position, column in enumerate(config.columns()):
        if column.name == field:
            config.setColumnHidden(position, True)
    layer.setAttributeTableConfig(config)


def _is_faithful(widget: QgsEditorWidgetSetup, column: Column) -> bool:
    """Whether a widget gives back the value that it was shown. One that QGIS chose by itself has no options."""
    kind, options = widget.type(), widget.config()
    if kind in _FAITHFUL_WIDGETS:
        return not (kind == "TextEdit" and _is_disguised(column))
    suits = {
        "Range": column.base_type in ("smallint", "integer"),
        "DateTime": column.kind is Kind.DATE and options.get("field_format") == "yyyy-MM-dd",
        "CheckBox": column.kind in (Kind.TEXT, Kind.INTEGER, Kind.ENUM),
        "Color": column.kind is Kind.TEXT,
    }
    return is_users_picker(widget) or (bool(options) and suits.get(kind, False))


def _widget(column: Column) -> _Widget:
    if column.kind is Kind.BOOLEAN and column.required:
        return "CheckBox", {"CheckedState": "1", "UncheckedState": "0"}
    # A check box has no third state, and would turn NULL into false whenever the form is saved.
    if column.kind is Kind.BOOLEAN:
        return _list(column, {tr("true"): "1", tr("false"): "0"})
    if column.kind is Kind.ENUM:
        return _list(column, {choice: choice for choice in column.choices})
    if column.kind is Kind.DATE:
        formats = dict.fromkeys(("field_format", "display_format"), "yyyy-MM-dd")
        return "DateTime", {**formats, "calendar_popup": True, "allow_null": True}
    if column.kind is Kind.BYTES:
        return "Binary", {}
    if _is_disguised(column):
        return VALUE_WIDGET, {"type": column.base_type}
    # Numbers too: a spin box would round them. Timestamps too: a calendar would cut their microseconds.
    return "TextEdit", {"IsMultiline": False}


def _is_disguised(column: Column) -> bool:
    return column.is_instant or column.kind is Kind.JSON or column.base_type.endswith(("[]", "hstore"))


def _list(column: Column, choices: dict[str, str]) -> _Widget:
    entries = [{label: value} for label, value in choices.items()]
    empty = [] if column.required else [{"NULL": QgsValueMapFieldFormatter.NULL_VALUE}]
    return "ValueMap", {"map": [*empty, *entries]}


def _is_drawn_here(layout: Layout, local: LocalTable, field: Field) -> bool:
    """Whether a new feature gets a key of its own in this field, and not that of a feature that it links to."""
    origin = layout.key_origin(field.holder, field.source) if field.column.fill is Fill.DRAWN_KEY else None
    return origin is not None and origin[0] in [level.id for level in subtypes.chain(layout, local.table)]


def _default(column: Column, *, drawn_here: bool) -> str | None:
    if drawn_here:
        return _PROVISIONAL
    if column.fill is Fill.RANDOM_UUID:
        return _UUID
    if column.fill is not Fill.CONSTANT or column.constant is None or column.kind is Kind.BYTES:
        return None
    if column.kind is Kind.BOOLEAN:
        return "1" if column.constant.lower() in ("t", "true", "1") else "0"
    return QgsExpression.quotedString(column.constant)


def _constrain(layer: QgsVectorLayer, index: int, local: LocalTable, column: Column) -> None:
    typed = column.fill in (Fill.NOTHING, Fill.CONSTANT)
    unique = any(rule.columns == (column.id,) and not rule.deferrable for rule in local.table.plain_rules)
    for constraint, applies in ((_NOT_NULL, column.required), (_UNIQUE, unique)):
        # Generated values may be left empty or copied: the triggers or the server replace them.
        if applies and typed:
            layer.setFieldConstraint(index, constraint, _HARD)
        elif applies:
            layer.removeFieldConstraint(index, constraint)

    conditions = _conditions(local, column)
    # One of the user's own stays. The file checks these at each save in any case.
    if conditions and is_our_condition(layer.constraintExpression(index)):
        # As in SQL, a condition that comes out NULL is met.
        expression = " AND ".join(f"coalesce({condition}, true)" for condition in conditions)
        layer.setConstraintExpression(index, expression, "; ".join(conditions.values()))


def _conditions(local: LocalTable, column: Column) -> dict[str, str]:
    """Expressions that a value must meet, each with its description."""
    found = {}
    if column.length:
        fits = f"length(regexp_replace({_reference(local, column)}, ' +$', '')) <= {column.length}"
        found[fits] = tr("At most {count} characters", count=column.length)
    for rule in local.table.rules:
        if rule.kind is RuleKind.CHECK and rule.condition and column.id in rule.columns and not rule.partition:
            condition = checks.restated(local.table, rule.condition, lambda used: _reference(local, used))
            if condition:
                found[condition] = rule.condition
    return found


def _reference(local: LocalTable, column: Column) -> str:
    return QgsExpression.quotedColumnRef(local.names[column.id])
