"""What differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any, TypeVar

import qgis.core
from qgis.core import QgsApplication, QgsDataProvider, QgsFields, QgsMapLayerType, QgsWkbTypes

T = TypeVar("T")

POINT = QgsWkbTypes.geometryType(QgsWkbTypes.parseType("Point"))
LINE = QgsWkbTypes.geometryType(QgsWkbTypes.parseType("LineString"))
POLYGON = QgsWkbTypes.geometryType(QgsWkbTypes.parseType("Polygon"))

# Later versions still answer to these names, though their type stubs do not.
TransformError: type[Exception] = qgis.core.QgsCsException  # type: ignore[attr-defined]
ProcessingError: type[Exception] = qgis.core.QgsProcessingException  # type: ignore[attr-defined]
VECTOR_LAYER: Any = QgsMapLayerType.VectorLayer  # type: ignore[attr-defined]
DATABASE_ITEMS: Any = QgsDataProvider.DataCapability.Database  # type: ignore[attr-defined]
_STORED_FIELD: Any = QgsFields.FieldOrigin.OriginProvider  # type: ignore[attr-defined]


def sure(value: T | None) -> T:
    """For what QGIS always gives. Its later bindings declare every pointer optional."""
    if value is None:
        raise RuntimeError("QGIS gave nothing where it always gives something.")
    return value


def is_null(value: Any) -> bool:
    """Qt 5 gives NULL as an empty QVariant or QDate, Qt 6 as None."""
    return value is None or (hasattr(value, "isNull") and bool(value.isNull()))


def stored_index(fields: QgsFields, index: int) -> int | None:
    """A field's place in the file. None for a joined, virtual or newly added one."""
    stored = fields.fieldOrigin(index) == _STORED_FIELD
    return fields.fieldOriginIndex(index) if stored else None


def log_signal() -> Any:
    """The signal of a logged message and its tag. QGIS 4 has a new one."""
    log = sure(QgsApplication.messageLog())
    return getattr(log, "messageReceivedWithFormat", log.messageReceived)
