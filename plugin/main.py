"""The QGIS plugin: it puts Geostrata into the window, and takes all of it out again."""

from __future__ import annotations

import sys
from contextlib import ExitStack
from functools import partial

from qgis.core import QgsApplication, QgsLayerTreeGroup
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAction, QMenu

from .core.model.text import tr
from .processing.provider import Provider
from .project import language
from .project.compat import sure
from .project.layers import tree
from .project.repositories import signing
from .ui.basics.icons import logo
from .ui.commands import recovery
from .ui.dialogs import entries
from .ui.menus.actions import Actions
from .ui.menus.layer_menus import LayerMenus
from .ui.panel.panel import Panel
from .ui.qgis_screens import refusals, value_editor
from .ui.qgis_screens.badges import Badges
from .ui.qgis_screens.browser import Browser
from .ui.qgis_screens.form_focus import FormFocus
from .ui.workbench.workbench import Workbench


class GeostrataPlugin:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self._undo = ExitStack()
        _show_modules_to_qgis()

    def initProcessing(self) -> None:
        """All that `qgis_process` calls. It has no window, and gives None for `iface`."""
        self._undo.enter_context(language.translated())
        registry, provider = sure(QgsApplication.processingRegistry()), Provider(logo())
        registry.addProvider(provider)
        self._undo.callback(registry.removeProvider, provider)

    def initGui(self) -> None:
        self.initProcessing()
        value_editor.register()
        self.bench = bench = Workbench(self._iface, recovery.remedy)
        self._undo.callback(bench.close)
        bench.copies.refused.connect(partial(refusals.explain_save, bench))
        bench.copies.accepted.connect(partial(refusals.withdraw, bench))
        bench.copies.fields_refused.connect(partial(refusals.explain_fields, bench))
        bench.copies.dragged_in.connect(partial(refusals.explain_provider, bench))
        bench.copies.buffering.found.connect(partial(refusals.explain_buffering, bench))
        bench.live.editing.connect(lambda layer: signing.sign(layer, entries.author()))
        actions = Actions(bench)
        for part in (actions, LayerMenus(bench, actions), Badges(bench), Browser(bench), FormFocus(bench)):
            self._undo.callback(part.close)
        self._add_bars(actions, self._add_panel(actions))
        self._follow_selection()

    def unload(self) -> None:
        self._undo.close()

    def _add_panel(self, actions: Actions) -> QAction:
        """Returns the action that shows and hides it."""
        self.panel = panel = Panel(self.bench, actions)
        self._iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, panel)
        self._undo.callback(panel.deleteLater)
        self._undo.callback(self._iface.removeDockWidget, panel)
        self._undo.callback(panel.close_down)
        self.bench.panel_wanted.connect(partial(panel.setUserVisible, True))
        toggle = QAction(logo(), tr("Geostrata panel"), panel)
        toggle.setCheckable(True)
        panel.setToggleVisibilityAction(toggle)
        return toggle

    def _add_bars(self, actions: Actions, toggle: QAction) -> None:
        toolbar = sure(self._iface.addToolBar("Geostrata"))
        toolbar.setObjectName("GeostrataToolbar")
        toolbar.addActions([toggle, actions.check_out, actions.update, actions.commit, actions.history])
        self._undo.callback(toolbar.deleteLater)

        menu = QMenu("&Geostrata", self._iface.mainWindow())
        menu.setIcon(logo())
        actions.keep_filled(menu, [toggle, actions.update, actions.commit])
        # QGIS shows its Database menu only once a plugin has put something there in this way.
        self._iface.addPluginToDatabaseMenu("", menu.menuAction())
        self._undo.callback(menu.deleteLater)
        self._undo.callback(self._iface.removePluginDatabaseMenu, "", menu.menuAction())

    def _follow_selection(self) -> None:
        selection = sure(self._iface.layerTreeView()).selectionModel()
        selection.currentChanged.connect(self._on_selection)
        self._undo.callback(selection.currentChanged.disconnect, self._on_selection)
        self.bench.state.drop_if_gone()
        self._on_selection()

    def _on_selection(self) -> None:
        view = sure(self._iface.layerTreeView())
        node = view.currentNode() if view.currentIndex().isValid() else None
        if isinstance(node, QgsLayerTreeGroup):
            self.bench.state.follow(tree.layers_in(node))
        elif (layer := view.currentLayer()) is not None:
            self.bench.state.follow([layer])


def _show_modules_to_qgis() -> None:
    """QGIS unloads only what an import names. A package on the way there would keep old code after an upgrade."""
    for name in [name for name in sys.modules if name.startswith(f"{__package__}.")]:
        __import__(name)
