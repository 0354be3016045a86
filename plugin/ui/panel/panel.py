"""The panel as a whole: where the user is, what to do next, and the three lists."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import QMenu, QTabWidget, QToolBar, QToolButton, QVBoxLayout, QWidget

from ...core.model.text import tr
from ..basics.icons import icon
from ..basics.progress import TaskProgress
from ..basics.widgets import Label, Notice
from ..menus import menu_entries
from ..menus.actions import Actions
from ..workbench.workbench import Workbench
from . import headline
from .branches import BranchesPage
from .changes import ChangesPage
from .history import HistoryPage


class Panel(QgsDockWidget):
    def __init__(self, bench: Workbench, actions: Actions) -> None:
        super().__init__("Geostrata", bench.iface.mainWindow())
        self.setObjectName("GeostrataPanel")
        self._bench = bench
        self._title, self._place, self._notice = Label(bold=True), Label(faint=True), Notice()
        self._progress = TaskProgress(cancel_button=True)
        self._changes, self._history = ChangesPage(bench, actions), HistoryPage(bench)
        self._tabs = QTabWidget()
        self._tabs.setDocumentMode(True)
        self._tabs.addTab(self._changes, "")
        self._tabs.addTab(self._history, tr("History"))
        self._tabs.addTab(BranchesPage(bench), tr("Branches"))
        self._toolbar, self._welcome = self._make_toolbar(actions), self._make_welcome()

        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(4, 0, 4, 4)
        layout.setSpacing(4)
        for part in (self._toolbar, self._title, self._place, self._notice, self._progress):
            layout.addWidget(part)
        layout.addWidget(self._tabs, 1)
        layout.addWidget(self._welcome, 1)
        layout.addStretch()
        self.setWidget(content)
        bench.started.connect(self._progress.follow)
        bench.state.changed.connect(self._show)
        self.visibilityChanged.connect(bench.state.keep_watch)
        self._show()

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().averageCharWidth() * 48, 500)

    def close_down(self) -> None:
        self.visibilityChanged.disconnect(self._bench.state.keep_watch)
        self._history.close_down()

    def _make_toolbar(self, actions: Actions) -> QToolBar:
        toolbar = QToolBar()
        toolbar.setIconSize(self._bench.iface.iconSize(True))
        toolbar.addActions([actions.check_out, actions.update, actions.commit, actions.history])
        more = QToolButton()
        more.setIcon(icon("more"))
        more.setText(tr("More"))
        more.setToolTip(tr("More"))
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setMenu(QMenu(more))
        actions.keep_filled(more.menu(), [])
        toolbar.addWidget(more)
        return toolbar

    def _make_welcome(self) -> QWidget:
        welcome = QWidget()
        layout = QVBoxLayout(welcome)
        steps = (
            tr("To begin, have the database keep the history of a schema's tables."),
            tr("To edit offline or on a branch, copy versioned tables to a file of your own."),
            tr("Or go on with what exists."),
            "",
        )
        for position, (step, offer) in enumerate(zip(steps, menu_entries.to_begin(self._bench))):
            if step:
                layout.addSpacing(8)
                layout.addWidget(Label(step))
            # What an offer is about changes with the selected layer.
            button = replace(offer, run=partial(self._begin, position)).button()
            layout.addWidget(button, alignment=Qt.AlignmentFlag.AlignLeft)
        layout.addStretch()
        return welcome

    def _begin(self, position: int) -> None:
        menu_entries.to_begin(self._bench)[position].run()

    def _show(self) -> None:
        state = self._bench.state
        title, place = headline.heading(state)
        self._title.setText(title)
        self._place.setText(place)
        self._place.setVisible(bool(place))
        advice = headline.advice(self._bench)
        self._notice.say(advice.text, advice.offer, urgent=advice.urgent)

        versioned = bool(state.copy or (state.overview and state.overview.layout))
        self._tabs.setVisible(versioned)
        unknown = state.subject is not None and not (state.overview or state.server_problem)
        self._welcome.setVisible(not versioned and not unknown)
        count = state.status.counts.total if state.status else 0
        if state.copy:
            if self._tabs.indexOf(self._changes) < 0:
                self._tabs.setCurrentIndex(self._tabs.insertTab(0, self._changes, ""))
            self._tabs.setTabText(0, tr("Changes ({count})", count=count) if count else tr("Changes"))
        elif self._tabs.indexOf(self._changes) == 0:
            self._tabs.removeTab(0)
