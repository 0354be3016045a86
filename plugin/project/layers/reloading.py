"""Having a layer show what its file or table holds now."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from qgis.core import QgsFeatureRequest, QgsVectorLayer

from ..compat import sure
from . import tree


def reload(layer: QgsVectorLayer, renumbered: Mapping[int, int] | None = None) -> None:
    """QGIS clears the selection at this, so it is made again. `renumbered` gives saved features their new ids."""
    _reload(layer, renumbered or {}, _joined())


def reload_all(layers: Iterable[QgsVectorLayer]) -> None:
    joined = _joined()
    for layer in layers:
        _reload(layer, {}, joined)


def _joined() -> set[str]:
    return {join.joinLayerId() for layer in tree.vector_layers() for join in layer.vectorJoins()}


def _reload(layer: QgsVectorLayer, renumbered: Mapping[int, int], joined: set[str]) -> None:
    selected = [renumbered.get(fid, fid) for fid in layer.selectedFeatureIds()]
    layer.reload()
    sure(layer.dataProvider()).updateExtents()
    layer.updateExtents()
    layer.triggerRepaint()
    if layer.id() in joined:
        # Only at this signal does a join drop the values that it has cached.
        layer.layerModified.emit()
    if selected:
        present = QgsFeatureRequest().setFilterFids(selected).setFlags(QgsFeatureRequest.Flag.NoGeometry)
        layer.selectByIds([feature.id() for feature in layer.getFeatures(present.setNoAttributes())])
