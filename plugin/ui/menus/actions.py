"""The everyday actions, which the toolbar, the panel and the layers' menus share."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsVectorLayer
from qgis.gui import QgsMapMouseEvent, QgsMapToolIdentify
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtWidgets import QAction, QMenu

from ...core.model.text import tr
from ...project.compat import sure
from ...project.copies.open_copy import OpenCopy
from ...project.repositories import picked_features
from ..basics.icons import icon
from ..basics.widgets import fill_menu
from ..commands import editing, looking, starting
from ..models.changes import Ticks
from ..workbench.workbench import Workbench
from . import menu_entries


class HistoryTool(QgsMapToolIdentify):
    """A click on a versioned feature opens its history."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench.canvas)
        self._bench = bench
        self.setCursor(Qt.CursorShape.WhatsThisCursor)

    def canvasReleaseEvent(self, event: QgsMapMouseEvent | None) -> None:
        bench, active = self._bench, self._bench.iface.activeLayer()
        shown = [layer for layer in bench.canvas.layers() if isinstance(layer, QgsVectorLayer)]
        layers = [layer for layer in shown if picked_features.pick(layer, [], bench.copies, bench.live)]
        layers.sort(key=lambda layer: layer is not active)
        point, mode = sure(event).pixelPoint(), QgsMapToolIdentify.IdentifyMode.TopDownStopAtFirst
        found = self.identify(point.x(), point.y(), layers, mode) if layers else []
        if found and isinstance(found[0].mLayer, QgsVectorLayer):
            looking.feature_history(bench, found[0].mLayer, found[0].mFeature)
        else:
            bench.messages.note(tr("There is no versioned feature here."))


class Actions(QObject):
    """Each is enabled only while it makes sense."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self._bench = bench
        self.ticks: Callable[[], Ticks] = Ticks  # the panel's list replaces this
        self._tool = HistoryTool(bench)
        self.check_out = self._action("checkout", tr("Check out…"), tr("Make a working copy to edit"), self._check_out)
        self.update = self._for_copy("update", tr("Update"), tr("Bring in what others committed"), editing.update)
        self.commit = self._for_copy(
            "commit",
            tr("Commit…"),
            tr("Send your changes to the server"),
            lambda bench, copy: editing.commit(bench, copy, self.ticks()),
        )
        self.history = self._action(
            "history", tr("Feature history"), tr("Click a feature to see its versions"), self._pick_feature
        )
        self.history.setCheckable(True)
        self._tool.setAction(self.history)
        bench.state.changed.connect(self._enable)
        self._enable()

    def keep_filled(self, menu: QMenu, first: list[QAction]) -> None:
        """Have a menu list `first`, then all else that can be done, each time that it opens."""
        upkeep_menu = QMenu(tr("Manage the repository"), menu)

        def fill() -> None:
            fill_menu(menu, [None, *menu_entries.everything(self._bench)])
            menu.insertActions(menu.actions()[0], first)
            if chores := menu_entries.for_upkeep(self._bench):
                fill_menu(upkeep_menu, chores)
                menu.addSeparator()
                menu.addMenu(upkeep_menu)

        menu.aboutToShow.connect(fill)
        fill()

    def close(self) -> None:
        self._bench.canvas.unsetMapTool(self._tool)
        self._tool.deleteLater()

    def _action(self, picture: str, label: str, tip: str, run: Callable[[], object]) -> QAction:
        action = QAction(label, self)
        action.setIcon(icon(picture))
        action.setToolTip(f"<b>{label.rstrip('…')}</b><br>{tip}")
        action.triggered.connect(lambda: run())  # noqa: PLW0108
        return action

    def _for_copy(self, picture: str, label: str, tip: str, run: Callable[[Workbench, OpenCopy], object]) -> QAction:
        state = self._bench.state
        return self._action(picture, label, tip, lambda: state.copy and run(self._bench, state.copy))

    def _check_out(self) -> None:
        starting.check_out(self._bench, self._bench.state.subject, self._bench.state.branch)

    def _pick_feature(self) -> None:
        if self.history.isChecked():
            self._bench.canvas.setMapTool(self._tool)
        else:
            self._bench.canvas.unsetMapTool(self._tool)

    def _enable(self) -> None:
        state = self._bench.state
        copy, status = state.copy, state.status
        free = bool(copy and not copy.busy and status)
        waiting = bool(
            copy and status and (status.counts.total or status.merging or status.unconfirmed or copy.unsaved)
        )
        self.update.setEnabled(free)
        self.commit.setEnabled(free and waiting and not (status and status.conflicts))
        self.history.setEnabled(state.online or self.history.isChecked())
