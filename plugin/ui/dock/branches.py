"""The panel's list of branches and releases."""

from __future__ import annotations

from typing import Any, Union

from qgis.PyQt.QtCore import QModelIndex, Qt
from qgis.PyQt.QtWidgets import QPushButton, QVBoxLayout, QWidget

from ...core.model.history import Branch, Release
from ...core.model.text import tr
from .. import offers
from ..commands import branching
from ..icons import icon
from ..models.rows import RowsModel
from ..widgets import Offer, fit_columns, list_view, offer_menu, row
from ..workbench import Workbench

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
        self._new = Offer(tr("New branch…"), self._create, "branch").button()
        self._menu_button = QPushButton(tr("With this one"))
        self._menu_button.setMenu(offer_menu(self._view, self._offers))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(self._view)
        layout.addLayout(row(self._new, None, self._menu_button))
        bench.focus.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        focus = self._bench.focus
        names: list[Name] = [*focus.overview.branches, *focus.overview.releases] if focus.overview else []
        own = focus.copy.branch if focus.copy else None
        if (names, own) != (self._names.rows, self._names.own):
            renamed = [name.name for name in names] != [name.name for name in self._names.rows]
            self._names.own = own
            self._names.fill(names)
            if renamed:
                fit_columns(self._view, 160)
        self._enable()

    def _enable(self) -> None:
        self._new.setEnabled(self._bench.focus.online)
        self._menu_button.setEnabled(self._bench.focus.online and self._view.currentIndex().isValid())

    def _create(self) -> None:
        focus = self._bench.focus
        if focus.subject and focus.overview:
            branching.create(self._bench, focus.subject, focus.overview.names, focus.branch)

    def _offers(self) -> offers.Offers:
        subject, overview = self._bench.focus.subject, self._bench.focus.overview
        name = self._names.at(self._view.currentIndex())
        if not (subject and overview and name):
            return []
        if isinstance(name, Branch):
            return offers.for_branch(self._bench, subject, overview, name)
        return offers.for_release(self._bench, subject, overview, name)
