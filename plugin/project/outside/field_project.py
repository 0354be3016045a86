"""The QGIS project of a field package: the working copy's styles, forms and relations, without need of the plugin."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from qgis.core import (
    QgsDefaultValue,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsFieldConstraints,
    QgsProject,
    QgsReferencedRectangle,
    QgsRelation,
    QgsRelationContext,
    QgsVectorLayer,
)

from ...core.api import WorkingCopy
from ...core.local.file.naming import FID
from ...core.model.changes import LayerEdits
from ...core.model.deliveries import Packed
from ...core.model.errors import GeostrataError
from ...core.model.layout import Column, Kind, Layout
from ...core.model.text import tr
from ...core.outside.packages import manifest
from ...core.outside.packages.manifest import IDENTITY
from ..compat import sure
from ..editing.meant_edits import stamp_fields
from ..layers import copy_views, expressions, forms, references, relations, styles, tree
from ..layers.copy_views import View

# A widget remembers where its list came from, perhaps with a password.
_SOURCES = ("LayerSource", "ReferencedLayerDataSource")
_TIME = {"calendar_popup": True, "allow_null": True, "field_iso_format": True, "display_format": "yyyy-MM-dd HH:mm:ss"}
_TRUTHS = {"1": "true", "0": "false"}

# A layer of the package, with the one that it takes after.
_Made = dict[QgsVectorLayer, tuple[View, QgsVectorLayer]]


def write(copy: WorkingCopy, packed: Packed) -> Path:
    """Call this on the main thread. It goes beside the GeoPackage, as one inside would not survive a rename."""
    project, layout = QgsProject(), copy.layout()
    path = packed.path.with_name(f"{packed.path.parent.name}.qgz")
    project.setFileName(str(path))
    try:
        made = dict(_layers(copy, layout, packed))
        project.addMapLayers(list(made), False)
        for layer, (_, model) in made.items():
            node, shown = sure(sure(project.layerTreeRoot()).addLayer(layer)), tree.root().findLayer(model.id())
            node.setItemVisibilityChecked(shown is None or shown.isVisible())
        new = {model.id(): layer for layer, (_, model) in made.items()}
        _relate(project, layout, made, new)
        references.carry_joins([(model, layer) for layer, (_, model) in made.items()], new, only_these=True)
        for layer, (view, model) in made.items():
            _style(layer, view, model, new)
        _frame(project, made)
        copy.save([LayerEdits(view.local.table.name, stamps=stamp_fields(model)) for view, model in made.values()])
        if not project.write():
            raise GeostrataError(tr("{path} cannot be written: {reason}.", path=path, reason=project.error()))
    finally:
        project.clear()
    return path


def _layers(
    copy: WorkingCopy, layout: Layout, packed: Packed
) -> Iterator[tuple[QgsVectorLayer, tuple[View, QgsVectorLayer]]]:
    """One for each layer that the project has on the copy, in its order; then one for each view that it lacks."""
    views, path = copy_views.views(copy.tables()), copy.path.resolve()
    shown = (layer for layer in tree.layers_in(tree.root()) if copy_views.file_of(layer) == path and layer.isValid())
    models = [(view, layer) for layer in shown if (view := copy_views.named_by(layer, views))]
    tags = {view.tag for view, _ in models}
    for view in (view for view in views if view.wanted and view.tag not in tags):
        forms.fit(model := view.open(path), view.local, layout)
        models.append((view, model))
    for view, model in models:
        own = view.drawing.column if view.drawing.column in layout.by_id[view.local.id].columns else None
        name = packed.layers.get((view.local.id, own.id if own else None))
        family = f"|geometrytype={view.family.title().replace('string', 'String')}" if view.family and own else ""
        layer = QgsVectorLayer(f"{packed.path}|layername={name}{family}", model.name(), "ogr")
        if name and layer.isValid():
            layer.setSubsetString(model.subsetString() if FID not in model.subsetString() else "")
            yield layer, (view, model)


def _relate(project: QgsProject, layout: Layout, made: _Made, new: Mapping[str, QgsVectorLayer]) -> None:
    """The open project's relations keep their ids, by which forms name them. Other links get one each."""
    manager, related = sure(project.relationManager()), set()

    def add(relation_id: str, name: str, ends: list[QgsVectorLayer], pairs: Iterable[tuple[str, str]]) -> QgsRelation:
        relation = QgsRelation(QgsRelationContext(project))
        relation.setId(relation_id)
        relation.setName(name)
        relation.setReferencingLayer(ends[0].id())
        relation.setReferencedLayer(ends[1].id())
        for field, key in pairs:
            relation.addFieldPair(field, key)
        return relation

    for old in sure(tree.project().relationManager()).relations().values():
        if old.referencingLayerId() in new and old.referencedLayerId() in new and not old.polymorphicRelationId():
            ends = [new[old.referencingLayerId()], new[old.referencedLayerId()]]
            relation = add(old.id(), old.name(), ends, relations.field_pairs(old))
            relation.setStrength(old.strength())
            if relation.isValid():
                manager.addRelation(relation)
                related.add((made[ends[0]][0].local.id, frozenset(old.fieldPairs())))
    first = {view.local.id: (layer, view.local) for layer, (view, _) in reversed(made.items())}
    for number, link in enumerate((*layout.links, *layout.relations)):
        if link.table in first and link.target in first:
            (child, source), (parent, target) = first[link.table], first[link.target]
            pairs = {source.names[a]: target.names[b] for a, b in zip(link.columns, link.target_columns)}
            if (link.table, frozenset(pairs)) not in related:
                manager.addRelation(add(f"link_{number}", source.table.name, [child, parent], pairs.items()))


def _style(layer: QgsVectorLayer, view: View, model: QgsVectorLayer, new: Mapping[str, QgsVectorLayer]) -> None:
    fid = manifest.fid_name(view.local)

    def led(text: str, place: str) -> str:
        if place in _SOURCES:
            return ""
        # A relation's id has that of a layer in it, and stays.
        for old in (old for old in new if old in text):
            text = new[old].id() if text == old else text.replace(f"'{old}'", f"'{new[old].id()}'")
        text = expressions.with_plain_truths(text)
        return text.replace(QgsExpression.quotedColumnRef(FID), QgsExpression.quotedColumnRef(fid))

    styles.carry(model, layer, forms=True, reword=led)
    columns, form = view.columns, layer.editFormConfig()
    for index, name in enumerate(layer.fields().names()):
        # QGIS would invent a value for each copy of a feature.
        layer.removeFieldConstraint(index, QgsFieldConstraints.Constraint.ConstraintUnique)
        widget = QgsEditorWidgetSetup("TextEdit", {}) if name == fid else layer.editorWidgetSetup(index)
        layer.setEditorWidgetSetup(index, _plain(widget, columns.get(name)))
        default = layer.defaultValueDefinition(index)
        if name in columns and columns[name].kind is Kind.BOOLEAN and default.expression() in _TRUTHS:
            layer.setDefaultValueDefinition(
                index, QgsDefaultValue(_TRUTHS[default.expression()], default.applyOnUpdate())
            )
        if len(own := layer.referencingRelations(index)) == 1 and not widget.type():
            layer.setEditorWidgetSetup(index, forms.picker(own[0]))
    form.setReadOnly(layer.fields().indexOf(fid), True)
    layer.setEditFormConfig(form)
    layer.setDefaultValueDefinition(layer.fields().indexOf(fid), QgsDefaultValue())
    # By this a new feature is known again, however the crew changes it later.
    layer.setDefaultValueDefinition(layer.fields().indexOf(IDENTITY), QgsDefaultValue("uuid('WithoutBraces')"))
    forms.hide(layer, IDENTITY)
    layer.setReadOnly(not view.local.table.versioned)


def _plain(widget: QgsEditorWidgetSetup, column: Column | None) -> QgsEditorWidgetSetup:
    """One of QGIS's own, for the type that the field has in a GeoPackage."""
    kind, options = widget.type(), widget.config()
    if column and column.kind is Kind.TIMESTAMP and kind in (forms.VALUE_WIDGET, "TextEdit"):
        return QgsEditorWidgetSetup("DateTime", _TIME)
    if kind == forms.VALUE_WIDGET:
        return QgsEditorWidgetSetup("TextEdit", {"IsMultiline": False})
    if column and column.kind is Kind.BOOLEAN and kind == "ValueMap":
        truths = [{label: _TRUTHS.get(value, value) for label, value in entry.items()} for entry in options["map"]]
        return QgsEditorWidgetSetup(kind, {"map": truths})
    return QgsEditorWidgetSetup(kind, {}) if column and column.kind is Kind.BOOLEAN and kind == "CheckBox" else widget


def _frame(project: QgsProject, layers: Iterable[QgsVectorLayer]) -> None:
    drawn = [layer for layer in layers if layer.isSpatial()]
    crs = next((crs for crs in (tree.project().crs(), *(layer.crs() for layer in drawn)) if crs.isValid()), None)
    if crs is not None:
        project.setCrs(crs)
    for largest in sorted(drawn, key=lambda layer: layer.featureCount() > 0 and layer.extent().area())[-1:]:
        sure(project.viewSettings()).setDefaultViewExtent(QgsReferencedRectangle(largest.extent(), largest.crs()))
