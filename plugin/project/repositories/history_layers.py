"""Revisions and comparisons as read-only layers, which the server answers directly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qgis.core import QgsDataProvider, QgsLayerTreeGroup, QgsMapLayer, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ...core.local.file.naming import FAMILIES
from ...core.model.errors import GeostrataError
from ...core.model.history import LayerQuery
from ...core.model.layout import Column
from ...core.model.text import tr
from .. import connections
from ..copies.open_copies import OpenCopies
from ..layers import expressions, forms, styles, tree
from . import breach_layers
from .subject import SCHEMA_TAG, TABLE_TAG, Subject

_PART_TAG = "geostrata/part"
_SLIDING_TAG = "geostrata/sliding"
_COVERED_TAG = "geostrata/covered"
_QGIS_TYPES = {"POLYHEDRALSURFACE": "MULTIPOLYGON", "TIN": "MULTIPOLYGON", "TRIANGLE": "POLYGON"}


@dataclass(frozen=True)
class Part:
    """One layer's worth of a query: one geometry column, and of a mixed one a single family."""

    subject: Subject
    query: LayerQuery
    column: Column | None = None
    family: str | None = None

    @property
    def name(self) -> str:
        return tree.layer_name(self.query.table, self.column, self.family)

    @property
    def tag(self) -> str:
        return f"{self.query.table.id}/{self.column.id if self.column else ''}/{self.family or ''}"

    @property
    def source(self) -> str:
        uri = connections.layer_uri(self.subject.dsn)
        uri.setDataSource("", f"({self.query.sql}\n)", self.column.name if self.column else "", "", self.query.key)
        # Told all this, the provider opens the layer without scanning it.
        uri.setParam("checkPrimaryKeyUnicity", "0")
        if self.column and (space := self.column.space):
            uri.setSrid(str(space.srid))
            shape = f"MULTI{self.family}" if self.family else _QGIS_TYPES.get(space.type, space.type)
            uri.setWkbType(QgsWkbTypes.parseType(shape + space.dimensions))
        return uri.uri(False)

    def open(self) -> QgsVectorLayer:
        options = QgsVectorLayer.LayerOptions(False)
        options.skipCrsValidation = True
        layer = QgsVectorLayer(self.source, self.name, "postgres", options)
        layer.setReadOnly(True)
        layer.setCustomProperty(SCHEMA_TAG, self.subject.schema)
        layer.setCustomProperty(TABLE_TAG, self.query.table.name)
        layer.setCustomProperty(_PART_TAG, self.tag)
        for index, field in enumerate(layer.fields().names()):
            if field in ("versioning_id", "versioning_feature"):
                forms.hide(layer, field)
            elif field in self.query.extras:
                layer.setFieldAlias(index, _extra_names().get(field, field))
        return layer


def parts(subject: Subject, queries: Sequence[LayerQuery]) -> Iterator[Part]:
    for query in queries:
        if not query.table.geometries:
            yield Part(subject, query)
        for column in query.table.geometries:
            mixed = column.space is not None and column.space.type in ("GEOMETRY", "GEOMETRYCOLLECTION")
            yield from (Part(subject, query, column, family) for family in (FAMILIES if mixed else [None]))


def show_revision(subject: Subject, title: str, queries: Sequence[LayerQuery], copies: OpenCopies) -> QgsLayerTreeGroup:
    return _grouped(title, [_styled(part, copies) for part in parts(subject, queries)])


def show_comparison(subject: Subject, title: str, queries: Sequence[LayerQuery]) -> QgsLayerTreeGroup:
    layers = []
    for part in parts(subject, queries):
        layers.append(part.open())
        styles.show_changes(layers[-1], [column.name for column in part.query.table.columns])
    return _grouped(title, layers)


def show_blame(subject: Subject, title: str, queries: Sequence[LayerQuery], authors: list[str]) -> QgsLayerTreeGroup:
    layers = [part.open() for part in parts(subject, queries)]
    for layer in layers:
        styles.show_authors(layer, authors)
    return _grouped(title, layers)


def slide_to(subject: Subject, title: str, queries: Sequence[LayerQuery], copies: OpenCopies) -> QgsLayerTreeGroup:
    """Show a revision in the time slider's own group, whose layers keep their styles from step to step."""
    group = sliding_group()
    if group is None:
        group = show_revision(subject, title, queries, copies)
        group.setCustomProperty(_SLIDING_TAG, True)
        return group
    group.setName(title)
    wanted = {part.tag: part for part in parts(subject, queries)}
    for layer in tree.layers_in(group):
        if not layer.customProperty(_PART_TAG):
            continue
        if part := wanted.pop(layer.customProperty(_PART_TAG), None):
            layer.setDataSource(part.source, layer.name(), "postgres", QgsDataProvider.ProviderOptions())
            layer.triggerRepaint()
        else:
            tree.project().removeMapLayer(layer.id())
    tree.add_layers(group, [_styled(part, copies) for part in wanted.values()])
    return group


def sliding_group() -> QgsLayerTreeGroup | None:
    groups = tree.root().findGroups()
    return next((group for group in groups if group.customProperty(_SLIDING_TAG)), None)


def stop_sliding() -> None:
    """Put the layers back as they were before the time slider, also in a project that was saved with it on."""
    if (group := sliding_group()) is not None:
        layers = _sliding_layers()
        group.removeCustomProperty(_SLIDING_TAG)
        for layer in layers:
            tree.remove(layer)
    for node in (node for node in tree.root().findLayers() if node.customProperty(_COVERED_TAG)):
        node.removeCustomProperty(_COVERED_TAG)
        node.setItemVisibilityChecked(True)


def save_lasting_tree(document: QDomDocument) -> None:
    """Make the layer tree of a project that is being written what `stop_sliding` would leave, without breaches."""
    root = document.documentElement().firstChildElement("layer-tree-group")
    passing = {layer.id() for layer in _passing_layers()}
    covered = {node.layerId() for node in tree.root().findLayers() if node.customProperty(_COVERED_TAG)}
    for node in _elements(root, "layer-tree-layer"):
        if node.attribute("id") in covered:
            node.setAttribute("checked", "Qt::Checked")
        elif node.attribute("id") in passing:
            group = node.parentNode()
            group.removeChild(node)
            if all(group.firstChildElement(kind).isNull() for kind in ("layer-tree-layer", "layer-tree-group")):
                group.parentNode().removeChild(group)
    for option in _elements(root, "Option"):
        if option.attribute("name") in (_SLIDING_TAG, _COVERED_TAG):
            option.parentNode().removeChild(option)


def save_if_lasting(layer: QgsMapLayer, element: QDomElement) -> None:
    """QGIS adds a layer's element to the document only after this, and passes over a null one."""
    if layer in _passing_layers():
        element.clear()


def cover(layers: Sequence[QgsVectorLayer]) -> None:
    """Until `stop_sliding`, hide layers whose later features would show through a past revision."""
    for node in (tree.root().findLayer(layer.id()) for layer in layers):
        if node is not None and node.itemVisibilityChecked():
            node.setCustomProperty(_COVERED_TAG, True)
            node.setItemVisibilityChecked(False)


def shows_past(layer: QgsMapLayer) -> bool:
    """Whether it is a layer of a revision or a comparison."""
    return bool(layer.customProperty(_PART_TAG))


def _passing_layers() -> list[QgsVectorLayer]:
    return [*_sliding_layers(), *breach_layers.shown()]


def _sliding_layers() -> list[QgsVectorLayer]:
    group = sliding_group()
    return [] if group is None else [layer for layer in tree.layers_in(group) if shows_past(layer)]


def _elements(parent: QDomElement, tag: str) -> list[QDomElement]:
    found = parent.elementsByTagName(tag)
    return [found.at(index).toElement() for index in range(found.count())]


def _styled(part: Part, copies: OpenCopies) -> QgsVectorLayer:
    layer = part.open()
    if model := part.subject.model_for(copies, part.query.table, layer):
        styles.carry(model, layer, forms=False)
        expressions.restore(layer)
    return layer


def _grouped(title: str, layers: list[QgsVectorLayer]) -> QgsLayerTreeGroup:
    if layers and not any(layer.isValid() for layer in layers):
        raise _unreadable(layers[0])
    group = tree.new_group(title)
    # Later tables tend to hold the details, which belong on top.
    tree.add_layers(group, reversed(layers))
    return group


def _unreadable(layer: QgsVectorLayer) -> GeostrataError:
    problem = tr("QGIS could not open the layers from the server. Its log has the reason, under PostGIS.")
    if role := connections.role_not_taken(layer):
        problem += " " + tr(
            "It reads them without the session role {role} where the password is typed or saved in the connection, or "
            "the role's name has a space. Use an authentication configuration, or let your login read the repository.",
            role=role,
        )
    return GeostrataError(problem)


def _extra_names() -> dict[str, str]:
    return {
        "versioning_change": tr("Change"),
        "versioning_fields": tr("Changed fields"),
        "versioning_revision": tr("Revision"),
        "versioning_author": tr("Changed by"),
        "versioning_date": tr("Changed on"),
        "versioning_message": tr("Message"),
    }
