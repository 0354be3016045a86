"""Working out again what the field calculator has just computed.

QGIS takes a working copy's array, JSON and interval fields for text. It turns a result that is no text into NULL
before the layer sees it. Timestamps are text too, so the day or the hour of an instant would be that of UTC.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

from qgis.core import (
    QgsDistanceArea,
    QgsExpression,
    QgsExpressionContextScope,
    QgsFeatureRequest,
    QgsInterval,
    QgsVectorLayer,
)
from qgis.gui import QgsExpressionBuilderWidget, QgsFieldExpressionWidget
from qgis.PyQt.QtCore import QDateTime, Qt
from qgis.PyQt.QtWidgets import QApplication, QWidget

from ...core.model.layout import Column, Kind
from ..compat import gui_children, sure
from ..layers import tree


def is_dropped(result: Any) -> bool:
    return isinstance(result, (list, Mapping, QgsInterval))


def typed_expression(layer: QgsVectorLayer) -> str | None:
    """That of the calculator's dialog, or else of the bar of the attribute table that is in use."""
    windows = [window for window in QApplication.topLevelWidgets() if window.isVisible()]
    for dialog in (window for window in windows if window.inherits("QgsFieldCalculator")):
        return gui_children(dialog, QgsExpressionBuilderWidget)[0].expressionText()
    bars = [bar for window in windows for bar in gui_children(window, QgsFieldExpressionWidget) if bar.isVisible()]
    bars = [bar for bar in bars if bar.objectName() == "mUpdateExpressionText" and bar.layer() is layer]
    return max(bars, key=_in_use).asExpression() if bars else None


def misread_times(layer: QgsVectorLayer, text: str, columns: Mapping[str, Column], target: Column) -> list[int]:
    """The numbers of the timestamp fields that an expression must read as times. A mere copy is more exact as text."""
    expression, fields = QgsExpression(text), layer.fields()
    return [
        index
        for index in expression.referencedAttributeIndexes(fields)
        if (source := columns.get(fields.at(index).name())) and source.kind is Kind.TIMESTAMP
        if not expression.isField() or (source.is_instant and not target.is_instant)
    ]


def results(layer: QgsVectorLayer, text: str, fids: list[int], times: Collection[int]) -> dict[int, Any]:
    """By feature id, where there is no error. `fids` are in the order of the calculator's row numbers."""
    project, measure = tree.project(), QgsDistanceArea()
    measure.setSourceCrs(layer.crs(), project.transformContext())
    measure.setEllipsoid(project.ellipsoid())
    expression, context = QgsExpression(text), layer.createExpressionContext()
    expression.setGeomCalculator(measure)
    expression.setDistanceUnits(project.distanceUnits())
    expression.setAreaUnits(project.areaUnits())
    context.appendScope(QgsExpressionContextScope())
    rows, found = {fid: row for row, fid in enumerate(fids, 1)}, {}
    for feature in layer.getFeatures(QgsFeatureRequest().setFilterFids(fids)):
        for index in times:
            feature[index] = _as_time(feature[index])
        context.setFeature(feature)
        sure(context.lastScope()).setVariable("row_number", rows[feature.id()])
        result = expression.evaluate(context)
        if not expression.hasEvalError():
            found[feature.id()] = result
    return found


def _as_time(value: Any) -> Any:
    """As a PostGIS layer gives it: an instant is in local time, and knows its offset."""
    moment = QDateTime.fromString(value, Qt.DateFormat.ISODateWithMs) if isinstance(value, str) else QDateTime()
    if not moment.isValid():
        return value
    is_instant = moment.timeSpec() != Qt.TimeSpec.LocalTime
    return moment.toOffsetFromUtc(moment.toLocalTime().offsetFromUtc()) if is_instant else moment


def _in_use(bar: QWidget) -> tuple[bool, bool]:
    return sure(bar.parentWidget()).underMouse(), bar.isActiveWindow()
