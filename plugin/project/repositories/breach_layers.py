"""The places where spatial rules are broken, as scratch layers. They show one moment, so no project keeps them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsGeometry, QgsLayerTreeGroup, QgsVectorLayer

from ...core.model.geometry import Geometry, Shape
from ...core.model.shape_likeness import members
from ...core.model.spatial_rules import Breach
from ...core.model.text import tr
from ..compat import sure
from ..layers import styles, tree

_TAG = "geostrata/breaches"
_FIELDS = "field=table:string(0)&field=feature:string(0)&field=rule:string(0)&field=problem:string(0)"


def show(title: str, schema: str, breaches: Sequence[Breach]) -> QgsLayerTreeGroup | None:
    """They take the place of those that were shown for this schema before."""
    for layer in (layer for layer in shown() if layer.customProperty(_TAG) == schema):
        tree.remove(layer)
    placed: dict[tuple[str, int], list[tuple[Breach, Geometry]]] = defaultdict(list)
    for breach, place in ((breach, breach.place) for breach in breaches if breach.place):
        parts = list(members(place.shape))
        for family in dict.fromkeys(part.type for part in parts):
            shape = Shape(f"MULTI{family}", parts=tuple(part for part in parts if part.type == family))
            placed[family, place.srid].append((breach, Geometry.of(shape, place.dimensions, place.srid)))
    if not placed:
        return None
    group = tree.new_group(title)
    tree.add_layers(group, [_layer(schema, *kind, these) for kind, these in placed.items()])
    return group


def shown() -> list[QgsVectorLayer]:
    return [layer for layer in tree.vector_layers() if layer.customProperty(_TAG)]


def _layer(schema: str, family: str, srid: int, breaches: list[tuple[Breach, Geometry]]) -> QgsVectorLayer:
    names = {"POINT": tr("points"), "LINESTRING": tr("lines"), "POLYGON": tr("polygons")}
    options = QgsVectorLayer.LayerOptions(False)
    options.skipCrsValidation = True
    layer = QgsVectorLayer(
        f"Multi{family}?index=yes&{_FIELDS}", f"{tr('Breaches')} ({names[family]})", "memory", options
    )
    layer.setCrs(QgsCoordinateReferenceSystem(f"POSTGIS:{srid}"))
    features = []
    for breach, place in breaches:
        feature, shape = QgsFeature(layer.fields()), QgsGeometry()
        shape.fromWkb(place.wkb)
        feature.setGeometry(shape)
        feature.setAttributes([breach.table, breach.key, breach.rule, breach.problem])
        features.append(feature)
    sure(layer.dataProvider()).addFeatures(features)
    layer.updateExtents()
    layer.setReadOnly(True)
    layer.setDisplayExpression("""concat("table", ' ', "feature", ': ', "problem")""")
    layer.setCustomProperty(_TAG, schema)
    layer.setCustomProperty("skipMemoryLayersCheck", 1)
    styles.show_as_fault(layer)
    return layer
