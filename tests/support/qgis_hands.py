"""Using the real QGIS's own editing tools, with the mouse and through their dialogs."""

import time
import traceback

from qgis.core import QgsPointXY, QgsProject, QgsRectangle, QgsTolerance
from qgis.gui import QgsAttributeForm, QgsEditorWidgetWrapper
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAction,
    QApplication,
    QDialog,
    QDialogButtonBox,
    QMessageBox,
    QProgressDialog,
    QTextEdit,
    QToolButton,
    QWidgetAction,
)

from geostrata.plugin.project.compat import gui_children
from support.qgis_analyst import PATIENCE_SECONDS, feature

LEFT, RIGHT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
NO_KEY = Qt.KeyboardModifier.NoModifier


class Hands:
    """Layers go by their tables' names, and places by map coordinates."""

    def __init__(self, iface):
        self.iface, self.canvas = iface, iface.mapCanvas()
        self.troubles, self._answers, self._answering = [], [], []
        self._watch = QTimer()
        self._watch.timeout.connect(self._look_for_dialog)
        self._watch.start(10)

    def close(self):
        self._watch.stop()

    def __getitem__(self, name):
        (layer,) = QgsProject.instance().mapLayersByName(name)
        return layer

    def frame(self):
        """Eight pixels to the metre, whatever panels are open."""
        self.canvas.setFixedSize(880, 760)
        self.canvas.setExtent(QgsRectangle(-10, -10, 100, 85))
        self.pause()

    def pause(self, ms=0):
        for _ in range(3):
            QTest.qWait(ms // 3)
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def wait(self, until):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not until() and not self.troubles:
            assert time.monotonic() < deadline, "what was waited for did not happen"
            self.pause(9)

    def edit(self, name, *ids):
        """Make a layer the current one, in edit mode, with these features selected."""
        layer = self[name]
        self.iface.setActiveLayer(layer)
        if not layer.isEditable():
            self.use("mActionToggleEditing")
        layer.selectByIds([self.fid(name, one) for one in ids])
        return layer

    def fid(self, name, which):
        return feature(self[name], f"id = {which}" if isinstance(which, int) else which).id()

    def action(self, name):
        """By its object's name or by its text; None if this QGIS lacks it."""
        return next((action for action in tools(self.iface) if name in (action.objectName(), action.text())), None) or (
            self.iface.mainWindow().findChild(QAction, name)
        )

    def use(self, name, *answers):
        """Trigger an action. Each answer fills one of the dialogs that follow."""
        action = self.action(name)
        assert action is not None, f"there is no {name}"
        assert action.isEnabled(), f"{name} is disabled"
        # A tool button hears of an entry of its menu only while that is open, or once the entry is its own.
        for button in self.iface.shapeDigitizeToolBar().findChildren(QToolButton):
            if button.menu() and action in button.menu().actions():
                button.setDefaultAction(action)
        return self.answering(action.trigger, *answers)

    def answering(self, do, *answers):
        self._answers += answers
        do()
        self.wait(lambda: not self._answers and not self._answering)
        self.pause()
        return self

    def move(self, x, y, buttons=NO_BUTTON):
        self._mouse(QEvent.Type.MouseMove, x, y, NO_BUTTON, buttons)

    def click(self, *places, button=LEFT, key=NO_KEY):
        for x, y in places:
            # The vertex tool notices a feature only from the second move on.
            self.move(x + 0.2, y)
            self.move(x, y)
            self._mouse(QEvent.Type.MouseButtonPress, x, y, button, button, key)
            self._mouse(QEvent.Type.MouseButtonRelease, x, y, button, NO_BUTTON, key)
        return self

    def draw(self, *places, answers=(), end=None):
        """Click the places, and end with the right button."""
        self.click(*places)
        return self.answering(lambda: self.click(end or places[-1], button=RIGHT), *answers)

    def snap(self):
        """To vertices and segments of the current layer."""
        config = QgsProject.instance().snappingConfig()
        config.setEnabled(True)
        config.setMode(type(config).ActiveLayer)
        config.setTypeFlag(type(config).VertexFlag | type(config).SegmentFlag)
        config.setUnits(QgsTolerance.Pixels)
        config.setTolerance(6)
        QgsProject.instance().setSnappingConfig(config)
        self.index()

    def index(self):
        """Tools that snap find nothing until the layer's index is built in the background."""
        self.pause(30)
        snapping = self.canvas.snappingUtils()
        snapping.setIndexingStrategy(snapping.IndexAlwaysFull)
        locator = snapping.locatorForLayer(self.iface.activeLayer())
        locator.init(-1, False)
        self.wait(lambda: locator.hasIndex() and not locator.isIndexing())

    def save(self):
        if self.iface.editableLayers(True):
            self.use("mActionSaveAllEdits", accept)

    def _mouse(self, kind, x, y, button, buttons, key=NO_KEY):
        pixel = self.canvas.getCoordinateTransform().transform(QgsPointXY(x, y))
        place = QPointF(round(pixel.x()), round(pixel.y()))
        QApplication.sendEvent(self.canvas.viewport(), QMouseEvent(kind, place, button, buttons, key))
        self.pause()

    def _look_for_dialog(self):
        """A timer does not fire again while its slot runs, so each dialog is answered from a new one."""
        for dialog in QApplication.topLevelWidgets():
            asks = isinstance(dialog, QDialog) and not isinstance(dialog, QProgressDialog)
            if asks and dialog.isVisible() and not dialog.property("seen") and (self._answers or dialog.isModal()):
                dialog.setProperty("seen", True)
                self._answering.append(self._answers.pop(0) if self._answers else unexpected)
                QTimer.singleShot(0, lambda dialog=dialog, answer=self._answering[-1]: self._answer(dialog, answer))

    def _answer(self, dialog, answer):
        try:
            answer(dialog)
        except Exception:  # noqa: BLE001
            self.troubles.append(traceback.format_exc())
            dialog.done(0)
        self._answering.remove(answer)


def tools(iface):
    """The entries of the Edit menu and of the digitizing toolbars."""

    def beneath(actions):
        for action in (action for action in actions if not action.isSeparator()):
            button = action.defaultWidget() if isinstance(action, QWidgetAction) else None
            if action.menu():
                yield from beneath(action.menu().actions())
            elif isinstance(button, QToolButton):
                yield from beneath([*button.actions(), *(button.menu().actions() if button.menu() else [])])
            elif button is None:
                yield action

    bars = (iface.editMenu(), iface.digitizeToolBar(), iface.advancedDigitizeToolBar(), iface.shapeDigitizeToolBar())
    return list(beneath(action for bar in bars for action in bar.actions()))


def text_of(dialog):
    texts = [dialog.text()] if isinstance(dialog, QMessageBox) else []
    return "\n".join([dialog.windowTitle(), *texts, *(edit.toPlainText() for edit in dialog.findChildren(QTextEdit))])


def unexpected(dialog):
    raise AssertionError(f"an unexpected dialog: {text_of(dialog)}")


def accept(dialog):
    roles = (QDialogButtonBox.ButtonRole.AcceptRole, QDialogButtonBox.ButtonRole.YesRole)
    boxes = [box for box in dialog.findChildren(QDialogButtonBox) if box.isVisible()]
    button = next(button for box in boxes for button in box.buttons() if box.buttonRole(button) in roles)
    assert button.isEnabled(), f"{button.text()} is disabled in {dialog.windowTitle()}"
    button.click()


def type_into(form, field, value):
    # A child table's own form has wrappers too.
    (wrapper,) = [
        w for w in gui_children(form, QgsEditorWidgetWrapper) if _same(w.parent(), form) and w.field().name() == field
    ]
    wrapper.setValues(value, [])
    wrapper.emitValueChanged()


def _same(one, other):
    return sip.unwrapinstance(one) == sip.unwrapinstance(other)


def filled(**values):
    """An answer to an attribute form."""

    def answer(dialog):
        form = gui_children(dialog, QgsAttributeForm)[0]
        # Pickers fill their lists in the background.
        QTest.qWait(150)
        for field, value in values.items():
            type_into(form, field, value)
        accept(dialog)

    return answer
