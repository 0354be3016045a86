"""The form widget for fields that QGIS takes for text, but that hold instants, arrays or JSON.

It shows an instant in local time, and spells out a list or map that was pasted. Untouched, it gives back the very
value that it got. It also keeps Geostrata's own fields out of sight.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis.core import NULL, QgsApplication, QgsFeature, QgsFieldFormatter, QgsVectorLayer
from qgis.gui import QgsEditorConfigWidget, QgsEditorWidgetFactory, QgsEditorWidgetWrapper, QgsFilterLineEdit, QgsGui
from qgis.PyQt.QtCore import QByteArray, Qt
from qgis.PyQt.QtWidgets import QLabel, QLineEdit, QPlainTextEdit, QWidget

from ...core.local.file.naming import FID
from ...core.model import dates
from ...core.model.layout import INSTANT
from ...project import timers
from ...project.compat import is_null, is_unset, sure
from ...project.editing import field_values
from ...project.layers.forms import VALUE_WIDGET


def register() -> None:
    """QGIS cannot forget a widget, so it stays when the plugin is unloaded, and is known when that is loaded again."""
    widgets = sure(QgsGui.editorWidgetRegistry())
    if VALUE_WIDGET not in widgets.factories():
        widgets.registerWidget(VALUE_WIDGET, _Factory("Geostrata"))
        sure(QgsApplication.fieldFormatterRegistry()).addFieldFormatter(_Formatter())


def _text(value: Any, config: Mapping[str, Any]) -> str:
    if is_null(value) or is_unset(value) or isinstance(value, QByteArray):
        return ""
    base_type = str(config.get("type", ""))
    text = field_values.as_text(value, base_type)
    return dates.as_local(text) if base_type == INSTANT else text


class _Formatter(QgsFieldFormatter):
    def id(self) -> str:
        return VALUE_WIDGET

    def representValue(self, layer: Any, index: int, config: Any, cache: Any, value: Any) -> str:
        return QgsApplication.nullRepresentation() if is_null(value) else _text(value, config)

    def sortValue(self, layer: Any, index: int, config: Any, cache: Any, value: Any) -> str:
        """Instants sort in UTC, which never runs backwards."""
        return dates.as_utc(_text(value, config)) if config.get("type") == INSTANT else _text(value, config)


class _Wrapper(QgsEditorWidgetWrapper):
    _given: Any = NULL
    _shown: str | None = None
    _edit: QLineEdit | QPlainTextEdit | None = None

    def createWidget(self, parent: QWidget | None) -> QWidget:
        if self.config("type") in ("json", "jsonb"):
            return QPlainTextEdit(parent)
        edit = QgsFilterLineEdit(parent)
        edit.setPlaceholderText(QgsApplication.nullRepresentation())
        return edit

    def initWidget(self, editor: QWidget | None) -> None:
        if isinstance(editor, (QLineEdit, QPlainTextEdit)):
            self._edit = editor
            editor.textChanged.connect(self._on_typing)
        if editor is not None and self.config("hidden"):
            editor.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            # The form has yet to give the widget its label and its frame.
            timers.once(self, self._leave_form).start()
            self.constraintStatusChanged.connect(self._excuse_joined_id)

    def valid(self) -> bool:
        return self._edit is not None

    def value(self) -> Any:
        typed = self._typed()
        # `setValue` is deprecated, yet Python can override nothing else. Should it go uncalled, no value is lost.
        if self._shown is None and not typed:
            return dict(enumerate(self.formFeature().attributes())).get(self.fieldIdx(), NULL)
        if typed == self._shown:
            return self._given
        return (dates.as_utc(typed) if self.config("type") == INSTANT else typed) if typed.strip() else NULL

    def setValue(self, value: Any) -> None:
        self._given = value
        self._show(_text(value, self.config()))
        if self.config("hidden"):
            self._leave_form()

    def showIndeterminateState(self) -> None:
        self._given = NULL
        self._show("")

    def setEnabled(self, enabled: bool) -> None:
        if self._edit is not None:
            self._edit.setReadOnly(not enabled or bool(self.config("hidden")))

    def _excuse_joined_id(self) -> None:
        """A join brings the other layer's row id with its constraints. QGIS finds them broken, and disables OK."""
        if self.field().name().endswith(FID) and not self.isValidConstraint():
            self.updateConstraint(QgsFeature())

    def _leave_form(self) -> None:
        frame: QWidget | None = self._edit
        while frame is not None and not frame.inherits("QgsAttributeFormEditorWidget"):
            frame = frame.parentWidget()
        if frame is not None and (page := frame.parentWidget()) is not None:
            for part in (
                frame,
                *(label for label in page.findChildren(QLabel) if label.buddy() in (self._edit, frame)),
            ):
                part.hide()

    def _show(self, text: str) -> None:
        if self._edit is not None:
            self._edit.blockSignals(True)
            self._edit.setText(text) if isinstance(self._edit, QLineEdit) else self._edit.setPlainText(text)
            self._edit.blockSignals(False)
        # A widget changes line ends, and cuts a very long text.
        self._shown = self._typed()

    def _typed(self) -> str:
        if self._edit is None:
            return ""
        return self._edit.text() if isinstance(self._edit, QLineEdit) else self._edit.toPlainText()

    def _on_typing(self) -> None:
        self.emitValueChanged()


class _Settings(QgsEditorConfigWidget):
    """There is nothing to set, but the layer's properties must hand the column's type back."""

    def setConfig(self, config: Any) -> None:
        self._config = config

    def config(self) -> Any:
        return getattr(self, "_config", {})


class _Factory(QgsEditorWidgetFactory):
    def create(self, layer: QgsVectorLayer | None, index: int, editor: Any, parent: Any) -> QgsEditorWidgetWrapper:
        return _Wrapper(layer, index, editor, parent)

    def configWidget(self, layer: QgsVectorLayer | None, index: int, parent: Any) -> QgsEditorConfigWidget:
        return _Settings(layer, index, parent)

    def fieldScore(self, layer: QgsVectorLayer | None, index: int) -> int:
        """Never the best for a field, and offered only where it is in use."""
        return int(sure(layer).editorWidgetSetup(index).type() == VALUE_WIDGET)
