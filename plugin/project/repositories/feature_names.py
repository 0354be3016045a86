"""What features are called in lists."""

from __future__ import annotations

import re
from collections.abc import Iterator

from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)

from ...core.model.changes import Change
from ...core.model.conflicts import Conflict
from ...core.model.text import tr
from ...core.model.values import Values, is_provisional, shown
from ...core.model.violations import Violation
from ..compat import is_null
from ..copies.open_copies import OpenCopies
from ..layers import shapes, tree
from .subject import Subject

# The likeliest first.
_NAMING_FIELDS = (
    r"name|nom|nome|nombre|naam|label|libell[eé]|title|titre|titolo|tag|bezeichnung",
    r"(name|nom|nome|label)_.*|.*_(name|label|title)",
    r"code|codice|ref|reference",
)
_LONGEST = 60


class FeatureNames:
    """A feature goes by its key and its layer's display expression, or else a field that looks like a name.

    A key that means nothing to people is left out. This asks layers, so it belongs on the main thread.
    """

    def __init__(self, subject: Subject, copies: OpenCopies) -> None:
        self._subject, self._copies = subject, copies
        self._layer_ids: dict[str, str] = {}

    def of_change(self, change: Change) -> str:
        return self._name(change.table, change.key, change.new or change.old or {}, added=change.old is None)

    def of_conflict(self, conflict: Conflict) -> str:
        values = conflict.state(conflict.pending) or conflict.state(conflict.pending.other) or conflict.base or {}
        return self._name(conflict.table, conflict.key, values, added=conflict.base is None)

    def of_violation(self, violation: Violation) -> str:
        layer, values = self._layer(violation.table), {}
        if layer is not None and violation.fid is not None and self._copies.of(layer) is self._subject.copy:
            feature = layer.getFeature(violation.fid)
            pairs = zip(feature.fields().names(), feature.attributes())
            values = {f: v for f, v in pairs if isinstance(v, (str, int, float)) and not f.startswith("versioning_")}
        return self._name(violation.table, violation.key, values, added=True)

    def _name(self, table: str, key: str, values: Values, *, added: bool) -> str:
        provisional = [part for part in key.removeprefix("#").split(",") if added and is_provisional(part)]
        empty = ("", key, key.replace(",", ", "), *provisional)
        label = next((text for text in self._labels(table, values) if text not in empty), "")
        if not label and (provisional or key.startswith("#")):
            facts = [v for v in values.values() if v and isinstance(v, (str, int, float)) and not is_provisional(v)]
            # A 1 is mostly a boolean.
            facts = [v for v in facts if v != 1]
            kind = tr("New in {table}", table=table) if provisional else f"{table} {key}"
            return " · ".join([kind, *(shown(fact, most=20) for fact in facts[:2])])
        if not label:
            return f"{table} {key}"
        for part in provisional:
            label = label.replace(part, tr("(new)"))
        needless = provisional or key.startswith("#") or re.search(rf"(?<![\w.]){re.escape(key)}(?![\w.])", label)
        return label if needless else f"{key} · {label}"

    def _labels(self, table: str, values: Values) -> Iterator[str]:
        """The best first."""
        layer = self._layer(table)
        if layer is not None and not _is_guessed(layer):
            yield self._displayed(layer, values)
        for pattern in _NAMING_FIELDS:
            yield from (_line(v) for field, v in values.items() if re.fullmatch(pattern, field, re.IGNORECASE))
        if layer is not None:
            yield self._displayed(layer, values)

    def _layer(self, table: str) -> QgsVectorLayer | None:
        if table not in self._layer_ids:
            copy, shown = self._subject.copy, self._subject.layers(table, self._copies)
            layers = [layer for layer in shown if self._copies.of(layer) is copy] or shown
            self._layer_ids[table] = layers[0].id() if layers else ""
        layer = tree.project().mapLayer(self._layer_ids[table])
        return layer if isinstance(layer, QgsVectorLayer) else None

    def _displayed(self, layer: QgsVectorLayer, values: Values) -> str:
        """The layer may not hold this state of the feature, so one is made up from the values."""
        expression, fields = QgsExpression(layer.displayExpression()), layer.fields()
        copy = self._copies.of(layer)
        view = copy.view_of(layer) if copy else None
        renamed = {c.name: view.local.names.get(c.id, c.name) for c in view.local.table.columns} if view else {}
        feature = QgsFeature(fields)
        for field, value in values.items():
            if (index := fields.indexOf(renamed.get(field, field))) >= 0 and isinstance(value, (str, int, float)):
                feature.setAttribute(index, value)
        derived = [index for index in range(fields.count()) if layer.expressionField(index)]
        if derived or expression.needsGeometry():
            for shape in shapes.on_map(shapes.geometries(values)[:1], layer.crs()):
                feature.setGeometry(shape)
        context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
        context.setFeature(feature)
        for index in (index for index in derived if index in expression.referencedAttributeIndexes(fields)):
            feature.setAttribute(index, QgsExpression(layer.expressionField(index)).evaluate(context))
            context.setFeature(feature)
        return _line(expression.evaluate(context))


def _is_guessed(layer: QgsVectorLayer) -> bool:
    """A layer without a display expression answers with a field that QGIS picks, often just its first text."""
    guess = QgsVectorLayerUtils.guessFriendlyIdentifierField(layer.fields())
    return layer.displayExpression() == QgsExpression.quotedColumnRef(guess)


def _line(value: object) -> str:
    if is_null(value) or not isinstance(value, (str, int, float)):
        return ""
    return shown(str(value).strip().partition("\n")[0], most=_LONGEST)
