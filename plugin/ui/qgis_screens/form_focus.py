"""Opening a form with the cursor in a field that the user fills, not in a provisional key or the link to a parent."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication
from qgis.gui import QgsAttributeForm
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QEvent, QObject, Qt
from qgis.PyQt.QtWidgets import QApplication, QLineEdit, QWidget

from ...core.local.file.naming import FID
from ...project.compat import is_null
from ...project.layers import forms


class FormFocus(QObject):
    """Those stay editable, by a click or by Tab. No setting of a layer can say this."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        application: Any = QApplication.instance()
        self._moved = application.focusChanged
        self._moved.connect(self._on_focus)

    def close(self) -> None:
        self._moved.disconnect(self._on_focus)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        """A click into the field that has the cursor already would unselect NULL, and typing would add to that word."""
        if event.type() != QEvent.Type.MouseButtonPress or event.button() != Qt.MouseButton.LeftButton:
            return False
        return isinstance(watched, QLineEdit) and watched.selectedText() == QgsApplication.nullRepresentation()

    def _on_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        form = _form_of(new)
        if new is None or form is None or form.property("geostrata_entered"):
            return
        form.setProperty("geostrata_entered", True)
        if not _is_given(form, new) or (new.underMouse() and QApplication.mouseButtons()):
            return
        other = new.nextInFocusChain()
        while other is not None and other is not new:
            if _takes_entries(form, other) and not _is_given(form, other):
                # Only this reason selects the text, which in an empty field is the word NULL.
                other.setFocus(Qt.FocusReason.TabFocusReason)
                other.installEventFilter(self)
                return
            other = other.nextInFocusChain()


def _form_of(widget: QWidget | None) -> Any:
    while widget is not None and not widget.inherits("QgsAttributeForm"):
        widget = widget.parentWidget()
    kind: Any = QgsAttributeForm
    return None if widget is None else sip.cast(widget, kind)


def _field_of(form: Any, widget: QWidget | None) -> int:
    """QGIS names an editor after its field."""
    while widget is not None and not widget.inherits("QgsAttributeForm"):
        if (index := int(form.layer().fields().indexOf(widget.objectName()))) >= 0:
            return index
        widget = widget.parentWidget()
    return -1


def _is_given(form: Any, widget: QWidget) -> bool:
    """Whether it holds a key that is made up, or a working copy's link that is filled in already."""
    layer, index = form.layer(), _field_of(form, widget)
    if index < 0:
        return False
    if layer.defaultValueDefinition(index).expression() in forms.MADE_UP:
        return True
    links = FID in layer.fields().names() and bool(layer.referencingRelations(index))
    return links and not is_null(dict(enumerate(form.feature().attributes())).get(index))


def _takes_entries(form: Any, widget: QWidget) -> bool:
    usable = widget.isVisibleTo(form) and widget.isEnabled() and not widget.property("readOnly")
    tabbed = bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
    return usable and tabbed and form.isAncestorOf(widget) and _field_of(form, widget) >= 0
