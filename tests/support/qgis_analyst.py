"""Someone at the QGIS window: finds things by their labels, clicks them, and waits for what follows."""

import time
from itertools import count

from qgis.core import QgsGeometry, QgsProject, QgsVectorLayerUtils
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QModelIndex, Qt
from qgis.PyQt.QtGui import QTextDocumentFragment
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QDialog,
    QFormLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QStyle,
    QStyleOptionViewItem,
    QTabWidget,
    QTextBrowser,
)

PATIENCE_SECONDS = 60


class Screen:
    """A dialog or the panel. Only what is visible can be read or used."""

    def __init__(self, analyst, widget):
        self.analyst, self.widget = analyst, widget

    def visible(self, kind):
        return [child for child in self.widget.findChildren(kind) if child.isVisibleTo(self.widget)]

    @property
    def text(self):
        labels = [label.text() for label in self.visible(QLabel)]
        return "\n".join(labels + [browser.toPlainText() for browser in self.visible(QTextBrowser)])

    def button(self, label):
        found = [button for button in self.visible(QAbstractButton) if _plain(button.text()) == label]
        assert found, f"no {label!r} among {[button.text() for button in self.visible(QAbstractButton)]}\n{self.text}"
        return found[0]

    def can(self, label):
        return any(_plain(b.text()) == label and b.isEnabled() for b in self.visible(QAbstractButton))

    def click(self, label, *, wait=True):
        button = self.button(label)
        assert button.isEnabled(), f"{label!r} is disabled\n{self.text}"
        spot = button.rect().center()
        spot.setX(8)
        QTest.mouseClick(button, Qt.MouseButton.LeftButton, pos=spot)
        if wait:
            self.analyst.wait()
        return self

    def entry(self, label):
        for form in self.widget.findChildren(QFormLayout):
            for row in range(form.rowCount()):
                caption = form.itemAt(row, QFormLayout.ItemRole.LabelRole)
                if caption and caption.widget().text() == label:
                    return form.itemAt(row, QFormLayout.ItemRole.FieldRole).widget()
        raise AssertionError(f"no entry {label!r} in\n{self.text}")

    def fill(self, label, text):
        entry = self.entry(label)
        if isinstance(entry, QComboBox):
            assert entry.isEditable() or entry.findText(text) >= 0, f"{label} does not offer {text!r}"
            entry.setCurrentText(text)
        elif isinstance(entry, QPlainTextEdit):
            entry.setPlainText(text)
        else:
            (entry if isinstance(entry, QLineEdit) else entry.findChild(QLineEdit)).setText(str(text))
        self.analyst.wait()
        return self

    def offered(self, button):
        return [_plain(action.text()) for action in _entries(self.button(button).menu())]

    def choose(self, button, *path):
        """Pick an entry of the menu that a button opens."""
        assert self.button(button).isEnabled(), f"{button!r} is disabled"
        self.analyst.choose(self.button(button).menu(), *path)
        return self

    def tab(self, label):
        (tabs,) = self.visible(QTabWidget)
        (index,) = [i for i in range(tabs.count()) if tabs.tabText(i).startswith(label)]
        QTest.mouseClick(tabs.tabBar(), Qt.MouseButton.LeftButton, pos=tabs.tabBar().tabRect(index).center())
        self.analyst.wait()
        return self

    def view(self, number=0):
        views = [view for view in self.visible(QAbstractItemView) if not view.inherits("QHeaderView")]
        corners = {view: view.mapTo(self.widget, view.rect().topLeft()) for view in views}
        return sorted(views, key=lambda view: (corners[view].x(), corners[view].y()))[number]

    def rows(self, number=0):
        """The texts of a list's rows, those of a tree in reading order."""
        model = self.view(number).model()
        return [tuple(cell.data() or "" for cell in cells) for cells in _rows(model, QModelIndex())]

    def showing(self, text):
        """The number of the list that has this row."""
        return next(number for number in count() if any(row[0] == text for row in self.rows(number)))

    def cell(self, text, column=0, number=0):
        """A cell of the first row in which some cell begins with `text`."""
        for cells in _rows(self.view(number).model(), QModelIndex()):
            if any(str(cell.data()).startswith(text) for cell in cells):
                return cells[column]
        raise AssertionError(f"no row {text!r} among {self.rows(number)}")

    def click_row(self, text, column=0, number=0, modifier=Qt.KeyboardModifier.NoModifier):
        view, index = self.view(number), self.cell(text, column, number)
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, view.visualRect(index).center())
        self.analyst.wait()
        return self

    def tick(self, text, column=0, number=0):
        view, index, option = self.view(number), self.cell(text, column, number), QStyleOptionViewItem()
        view.scrollTo(index)
        option.rect, option.features = view.visualRect(index), QStyleOptionViewItem.ViewItemFeature.HasCheckIndicator
        box = view.style().subElementRect(QStyle.SubElement.SE_ItemViewItemCheckIndicator, option, view)
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=box.center())
        self.analyst.wait()
        return self


class Analyst:
    def __init__(self, iface, plugin):
        self.iface, self.plugin = iface, plugin

    @property
    def panel(self):
        return Screen(self, self.plugin.panel)

    @property
    def bar(self):
        """The newest message."""
        return Screen(self, self.iface.messageBar().currentItem())

    @property
    def message(self):
        item = self.iface.messageBar().currentItem()
        return QTextDocumentFragment.fromHtml(item.text()).toPlainText() if item else ""

    @property
    def dialogs(self):
        return [dialog for dialog in self.iface.mainWindow().findChildren(QDialog) if dialog.isVisible()]

    def dialog(self, title):
        found = [dialog for dialog in self.dialogs if dialog.windowTitle().startswith(title)]
        assert found, f"no {title!r} among {[d.windowTitle() for d in self.dialogs]}; the bar says {self.message!r}"
        return Screen(self, found[-1])

    def wait(self, until=lambda: True):
        """Until every task has ended and set off no other."""
        self.spin(lambda: self.plugin.bench.tasks.idle and until())

    def spin(self, until):
        deadline, calm = time.monotonic() + PATIENCE_SECONDS, 0
        while calm < 3:
            assert time.monotonic() < deadline, "what was waited for did not happen"
            QTest.qWait(2)
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            calm = calm + 1 if until() else 0

    def choose(self, menu, label, *deeper):
        found = [action for action in _entries(menu) if _plain(action.text()) == label]
        assert found, f"no {label!r} among {[action.text() for action in menu.actions()]}"
        if deeper:
            self.choose(found[0].menu(), *deeper)
        else:
            found[0].trigger()
            self.wait()

    def group(self, name):
        groups = QgsProject.instance().layerTreeRoot().findGroups()
        found = [group for group in groups if group.name().startswith(name)]
        assert found, f"no group {name!r} among {[group.name() for group in groups]}"
        return found[0]

    def layer(self, group, name):
        (found,) = [node.layer() for node in self.group(group).findLayers() if node.name() == name]
        return found

    def select(self, group):
        """Click a group in the Layers panel."""
        view = self.iface.layerTreeView()
        view.setCurrentIndex(view.node2index(self.group(group)))
        self.wait()
        return self.panel

    def check_out(self, path, branch="trunk"):
        self.panel.click("Check out…")
        self.dialog("Check out").fill("Branch", branch).fill("Save as", path).click("Check out")

    def commit(self, message, author="Office"):
        self.panel.click("Commit…")
        self.dialog("Commit").fill("Message", message).fill("Author", author).click("Commit")


def feature(layer, condition):
    (found,) = layer.getFeatures(condition)
    return found


def change(layer, condition, **values):
    """Edit a feature, and leave the edit unsaved."""
    layer.startEditing()
    fid = feature(layer, condition).id()
    for field, value in values.items():
        assert layer.changeAttributeValue(fid, layer.fields().indexOf(field), value)
    return layer


def add(layer, wkt=None, **values):
    """Add a feature as the digitizing tools do, and leave it unsaved."""
    layer.startEditing()
    geometry = QgsGeometry.fromWkt(wkt) if wkt else QgsGeometry()
    new = QgsVectorLayerUtils.createFeature(
        layer, geometry, {layer.fields().indexOf(f): value for f, value in values.items()}
    )
    assert layer.addFeature(new)
    return new


def save(layer):
    assert layer.commitChanges(), layer.commitErrors()


def _plain(label):
    return label.replace("&&", "\0").replace("&", "").replace("\0", "&")


def _entries(menu):
    menu.aboutToShow.emit()
    return [action for action in menu.actions() if not action.isSeparator()]


def _rows(model, parent):
    columns = 1 if model.inherits("QAbstractListModel") else model.columnCount(parent)
    for row in range(model.rowCount(parent)):
        cells = [model.index(row, column, parent) for column in range(columns)]
        yield cells
        yield from _rows(model, cells[0])
