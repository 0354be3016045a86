"""What remembers something of a layer, and must hear that it has been switched."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsLayoutItemAttributeTable, QgsLayoutItemMap, QgsPrintLayout, QgsVectorLayer

from ..compat import sure
from ..layers import copy_views, expressions, reloading, tree


def refresh(layers: Sequence[QgsVectorLayer], lookup: expressions.Lookup) -> None:
    """The map remembers its picture, a virtual layer its sources' fields, and a layout its layers' sources."""
    project: Any = tree.project()
    reloading.reload_all(layers)
    ids = {layer.id() for layer in layers}
    project.relationManager().updateRelationsStatus()
    for layer in tree.vector_layers():
        if layer.providerType() == "virtual" and any(one.layerId() in ids for one in layer.dependencies()):
            copy_views.open_source(layer, layer.source(), "virtual")
    for layout in project.layoutManager().printLayouts():
        _refresh_layout(layout, layers)
        for item in (item for item in layout.items() if isinstance(item, QgsLayoutItemMap)):
            _refresh_map(item, ids, lookup)
    if hasattr(project, "gpsSettings") and (logged := project.gpsSettings().destinationLayer()) in layers:
        project.gpsSettings().setDestinationLayer(None)
        project.gpsSettings().setDestinationLayer(logged)
    project.setDirty(True)


def _refresh_layout(layout: QgsPrintLayout, layers: Sequence[QgsVectorLayer]) -> None:
    for table in layout.multiFrames():
        if isinstance(table, QgsLayoutItemAttributeTable) and table.sourceLayer() in layers:
            shown, columns, order = table.vectorLayer(), table.columns(), table.sortColumns()
            table.setVectorLayer(None)
            table.setVectorLayer(shown)
            table.setColumns(columns)
            table.setSortColumns(order)
            table.refreshAttributes()
    if (covered := (atlas := sure(layout.atlas())).coverageLayer()) in layers:
        atlas.setCoverageLayer(None)
        atlas.setCoverageLayer(covered)


def _refresh_map(item: QgsLayoutItemMap, ids: set[str], lookup: expressions.Lookup) -> None:
    """It keeps copies of the styles that it has locked, and of those of its theme."""
    if any(layer.id() in ids for layer in item.layers()):
        item.setLayers(item.layers())
    if ids.intersection(locked := item.layerStyleOverrides()):
        item.setLayerStyleOverrides(
            {layer: expressions.restyled(xml, layer, lookup) if layer in ids else xml for layer, xml in locked.items()}
        )
    if (theme := item.followVisibilityPresetName()) in (
        themes := sure(tree.project().mapThemeCollection())
    ).mapThemes():
        themes.mapThemeChanged.emit(theme)
