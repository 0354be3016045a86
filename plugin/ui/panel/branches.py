"""The panel's list of branches and releases."""

from __future__ import annotations

from typing import Any, Union

from qgis.PyQt.QtCore import QModelIndex, Qt
from qgis.PyQt.QtWidgets import QPushButton, QVBoxLayout, QWidget

from ...core.model.history import Branch, Release
from ...core.model.text import tr
from ..basics.icons import icon
from ..basics.widgets import Command, context_menu, fit_columns, list_view, row
from ..commands import branching
from ..menus import menu_entries
from ..models.rows import RowsModel
from ..workbench.workbench import Workbench

Name = Union[Branch, Release]


class _NamesModel(RowsModel[Name]):
    def __init__(self) -> None:
        super().__init__(
            {
                tr("Name"): lambda name: name.name,
                tr("Revision"): lambda name: name.head if isinstance(name, Branch) else name.rev,
                tr("Note"): self._note,
            }
        )
        self.own: str | None = None

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        name = self.rows[index.row()]
        if role == Qt.ItemDataRole.DecorationRole and index.column() == 0:
            return icon("release" if isinstance(name, Release) else "lock" if name.locked else "branch")
        return super().data(index, role)

    def _note(self, name: Name) -> str:
        if isinstance(name, Release):
            return name.note
        notes = {tr("you are here"): name.name == self.own, tr("locked"): name.locked}
        return ", ".join(note for note, applies in notes.items() if applies)


class BranchesPage(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._names = _NamesModel()
        self._view = list_view(self._names)
        self._view.selectionModel().currentRowChanged.connect(self._enable)
        self._new = Command(tr("New branch…"), self._create, "branch").button()
        self._menu_button = QPushButton(tr("With this one"))
        self._menu_button.setMenu(context_menu(self._view, self._menu_entries))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(self._view)
        layout.addLayout(row(self._new, None, self._menu_button))
        bench.state.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        state = self._bench.state
        names: list[Name] = [*state.overview.branches, *state.overview.releases] if state.overview else []
        own = state.copy.branch if state.copy else None
        if (names, own) != (self._names.rows, self._names.own):
            renamed = [name.name for name in names] != [name.name for name in self._names.rows]
            self._names.own = own
            self._names.fill(names)
            if renamed:
                fit_columns(self._view, 160)
        self._enable()

    def _enable(self) -> None:
        self._new.setEnabled(self._bench.state.online)
        self._menu_button.setEnabled(self._bench.state.online and self._view.currentIndex().isValid())

    def _create(self) -> None:
        state = self._bench.state
        if state.subject and state.overview:
            branching.create(self._bench, state.subject, state.overview.names, state.branch)

    def _menu_entries(self) -> menu_entries.Entries:
        subject, overview = self._bench.state.subject, self._bench.state.overview
        name = self._names.at(self._view.currentIndex())
        if not (subject and overview and name):
            return []
        if isinstance(name, Branch):
            return menu_entries.for_branch(self._bench, subject, overview, name)
        return menu_entries.for_release(self._bench, subject, overview, name)
