"""Placing layers in the project's layer tree."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import QgsLayerTreeGroup, QgsProject, QgsVectorLayer

from ...core.local.file.naming import FAMILIES
from ...core.model.layout import Column, Table
from ...core.model.text import tr
from ..compat import sure


def project() -> QgsProject:
    return sure(QgsProject.instance())


def root() -> QgsLayerTreeGroup:
    return sure(project().layerTreeRoot())


def layers_in(group: QgsLayerTreeGroup) -> list[QgsVectorLayer]:
    """From the top down."""
    return [layer for node in group.findLayers() if isinstance(layer := node.layer(), QgsVectorLayer)]


def vector_layers() -> list[QgsVectorLayer]:
    return [layer for layer in project().mapLayers().values() if isinstance(layer, QgsVectorLayer)]


def new_group(name: str) -> QgsLayerTreeGroup:
    return sure(root().insertGroup(0, name))


def add_layers(group: QgsLayerTreeGroup, layers: Iterable[QgsVectorLayer]) -> None:
    """Points go above lines above polygons, and plain tables last."""
    ordered = sorted(layers, key=lambda layer: int(layer.geometryType()))
    project().addMapLayers(ordered, False)
    for layer in ordered:
        group.addLayer(layer)
    # The Layers panel shows a group that began empty as folded, though the group says otherwise.
    group.setExpanded(False)
    group.setExpanded(True)


def remove(layer: QgsVectorLayer) -> None:
    """Its group goes too, if nothing else is in it."""
    group = group_of(layer)
    project().removeMapLayer(layer.id())
    if isinstance(parent := group.parent(), QgsLayerTreeGroup) and not group.children():
        parent.removeChildNode(group)


def group_of(layer: QgsVectorLayer) -> QgsLayerTreeGroup:
    node = root().findLayer(layer.id())
    parent = node.parent() if node else None
    return parent if isinstance(parent, QgsLayerTreeGroup) else root()


def layer_name(table: Table, column: Column | None, family: str | None) -> str:
    """The table's name, and what tells its layers apart if it has several."""
    families = dict(zip(FAMILIES, (tr("points"), tr("lines"), tr("polygons"))))
    details = [column.name] if column and len(table.geometries) > 1 else []
    details += [families[family]] if family else []
    return f"{table.name} ({', '.join(details)})" if details else table.name
