"""What differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any, TypeVar, cast

import qgis.core
from qgis.core import QgsDataProvider, QgsField, QgsFields, QgsMapLayerType, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QMetaType, QObject

T = TypeVar("T")
Q = TypeVar("Q", bound=QObject)

POINT = QgsWkbTypes.geometryType(QgsWkbTypes.parseType("Point"))
LINE = QgsWkbTypes.geometryType(QgsWkbTypes.parseType("LineString"))
POLYGON = QgsWkbTypes.geometryType(QgsWkbTypes.parseType("Polygon"))

# Later versions still answer to these names, though their type stubs do not.
TransformError: type[Exception] = qgis.core.QgsCsException  # type: ignore[attr-defined]
ProcessingError: type[Exception] = qgis.core.QgsProcessingException  # type: ignore[attr-defined]
VECTOR_LAYER: Any = QgsMapLayerType.VectorLayer  # type: ignore[attr-defined]
DATABASE_ITEMS: Any = QgsDataProvider.DataCapability.Database  # type: ignore[attr-defined]
GENERATED_FORM: Any = qgis.core.QgsEditFormConfig.GeneratedLayout
ANY_VECTOR: Any = qgis.core.QgsProcessing.TypeVector
FOLDER: Any = qgis.core.QgsProcessingParameterFile.Folder
_STORED_FIELD: Any = QgsFields.FieldOrigin.OriginProvider  # type: ignore[attr-defined]


def sure(value: T | None) -> T:
    """For what QGIS always gives. Its later bindings declare every pointer optional."""
    if value is None:
        raise RuntimeError("QGIS gave nothing where it always gives something.")
    return value


def is_null(value: Any) -> bool:
    """Qt 5 gives NULL as an empty QVariant or QDate, Qt 6 as None."""
    return value is None or (hasattr(value, "isNull") and bool(value.isNull()))


def gui_children(parent: QObject, kind: type[Q]) -> list[Q]:
    """`findChildren` misses widgets that QGIS made itself, because Python takes many of them for plain ones."""
    wrapper: Any = kind
    return [
        cast("Q", sip.cast(child, wrapper)) for child in parent.findChildren(QObject) if child.inherits(kind.__name__)
    ]


def is_unset(value: Any) -> bool:
    """Newer versions mark in this way a field that is left to its default."""
    return type(value).__name__ == "QgsUnsetAttributeValue"


def stored_index(fields: QgsFields, index: int) -> int | None:
    """A field's place in the file. None for a joined, virtual or newly added one."""
    stored = fields.fieldOrigin(index) == _STORED_FIELD
    return fields.fieldOriginIndex(index) if stored else None


def field_type(field: QgsField) -> str:
    """The name that Qt has for the type of its values, such as "QString"."""
    name: Any = QMetaType(int(getattr(field.type(), "value", field.type()))).name()
    return name if isinstance(name, str) else bytes(name).decode()


def text_field(name: str) -> QgsField:
    """Versions name types differently, but all read this."""
    field = QgsVectorLayer("None?field=text:string", "", "memory").fields().at(0)
    field.setName(name)
    field.setLength(0)
    return field


def renew_in_copies(layer: Any, index: int) -> None:
    """Have a field take its default in a feature that is split off or duplicated, where QGIS has such policies."""
    for tool, policies in (("Split", "FieldDomainSplitPolicy"), ("Duplicate", "FieldDuplicatePolicy")):
        if choose := getattr(layer, f"setField{tool}Policy", None):
            choose(index, getattr(qgis.core.Qgis, policies).DefaultValue)


def pass_on_defaults(project: Any, layer: Any) -> None:
    """Tell a layer's new provider whether the project has the server work out default values."""
    flags = getattr(qgis.core.Qgis, "ProjectFlag", None)
    if project.flags() & flags.EvaluateDefaultValuesOnProviderSide if flags else project.evaluateDefaultValues():
        layer.dataProvider().setProviderProperty(QgsDataProvider.ProviderProperty.EvaluateDefaultValues, True)
