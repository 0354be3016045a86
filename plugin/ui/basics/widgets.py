"""Small widgets that every screen builds on."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from qgis.PyQt.QtCore import QAbstractItemModel, Qt
from qgis.PyQt.QtGui import QKeyEvent, QPalette
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QTreeView,
    QVBoxLayout,
    QWidget,
)

from ...project.layers import styles
from . import words
from .icons import icon


@dataclass(frozen=True)
class Command:
    """Something that the user can do, as a button or a menu entry."""

    label: str
    run: Callable[[], object]
    icon: str | None = None

    def button(self) -> QPushButton:
        button = QPushButton(words.menu_text(self.label))
        button.setAutoDefault(False)
        if self.icon:
            button.setIcon(icon(self.icon))
        button.clicked.connect(lambda: self.run())  # noqa: PLW0108
        return button


class Label(QLabel):
    """Wrapped text that is never read as markup."""

    def __init__(self, text: str = "", *, bold: bool = False, faint: bool = False) -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        font = self.font()
        font.setBold(bold)
        self.setFont(font)
        if faint:
            palette = self.palette()
            colour = palette.color(QPalette.ColorRole.WindowText)
            colour.setAlpha(170)
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)


class Notice(QFrame):
    """A tinted sentence with at most one button. It takes no room while it has nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self._label = Label()
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._button = Command("", self._run).button()
        self._offer: Command | None = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.addWidget(self._label)
        layout.addWidget(self._button, alignment=Qt.AlignmentFlag.AlignLeft)
        self.hide()

    @property
    def text(self) -> str:
        return self._label.text()

    def say(self, text: str, offer: Command | None = None, *, urgent: bool = False) -> None:
        colour = ",".join(map(str, styles.tint(styles.ORANGE if urgent else styles.SKY, 55).getRgb()))
        self.setStyleSheet(f"#notice {{ background: rgba({colour}); border-radius: 3px; }}")
        self._label.setText(text)
        self._offer = offer
        self._button.setText(words.menu_text(offer.label) if offer else "")
        self._button.setVisible(offer is not None)
        self.setVisible(bool(text))

    def _run(self) -> None:
        if self._offer:
            self._offer.run()


def is_enter(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def show_model(view: QAbstractItemView, model: QAbstractItemModel) -> None:
    """The view owns the model. Python's collector could otherwise destroy it on a task's thread."""
    model.setParent(view)
    view.setModel(model)


def list_view(model: QAbstractItemModel) -> QTreeView:
    view = QTreeView()
    show_model(view, model)
    view.setRootIsDecorated(False)
    view.setUniformRowHeights(True)
    view.setAllColumnsShowFocus(True)
    view.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    return view


def fit_columns(view: QTreeView, widest: int = 260) -> None:
    for column in range(view.model().columnCount() - 1):
        view.resizeColumnToContents(column)
        view.setColumnWidth(column, min(view.columnWidth(column) + 12, widest))


def row(*parts: QWidget | None) -> QLayout:
    """Widgets side by side. None takes up the spare room."""
    layout = QHBoxLayout()
    for part in parts:
        if part is None:
            layout.addStretch()
        else:
            layout.addWidget(part)
    return layout


def refill(box: QComboBox, choices: Iterable[str], preferred: str | None = None) -> None:
    """Replace a list's entries without a signal, keeping the current one unless `preferred` is among them."""
    current = box.currentText()
    box.blockSignals(True)
    box.clear()
    box.addItems(choices)
    found = [index for text in (preferred, current) if text and (index := box.findText(text)) >= 0]
    box.setCurrentIndex(found[0] if found else 0)
    box.blockSignals(False)


def fill_menu(menu: QMenu, commands: Iterable[Command | None]) -> None:
    """None is a separator."""
    menu.clear()
    for command in commands:
        if command is None:
            menu.addSeparator()
            continue
        action = menu.addAction(words.menu_text(command.label))
        if command.icon:
            action.setIcon(icon(command.icon))
        action.triggered.connect(lambda _=False, run=command.run: run())


def context_menu(view: QAbstractItemView, commands: Callable[[], Iterable[Command | None]]) -> QMenu:
    """A view's context menu, filled each time that it opens. A button can show it too."""
    menu = QMenu(view)
    menu.aboutToShow.connect(lambda: fill_menu(menu, commands()))
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
    view.customContextMenuRequested.connect(lambda point: menu.popup(view.viewport().mapToGlobal(point)))
    return menu
