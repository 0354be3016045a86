"""Who may read a repository, and who may commit to each branch."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QTreeWidget, QTreeWidgetItem

from ...core.api import Repository
from ...core.model.history import Permission
from ...core.model.progress import Progress
from ...core.model.text import tr
from ...project.repositories.subject import Subject
from ..basics.widgets import Label, fit_columns
from ..workbench.workbench import Touches, Workbench
from .base import Dialog

_READ, _FIRST_BRANCH = 1, 2
_ON, _OFF = Qt.CheckState.Checked, Qt.CheckState.Unchecked


@dataclass(frozen=True)
class _Rights:
    """`writes` has an entry for each role that may read."""

    roles: list[str]
    branches: list[str]
    writes: dict[str, set[str]]

    @classmethod
    def read(cls, repository: Repository) -> _Rights:
        permissions: list[Permission] = repository.permissions()
        writes = {permission.role: set(permission.writes) for permission in permissions}
        return cls(repository.roles(), [branch.name for branch in repository.branches()], writes)


class PermissionsDialog(Dialog):
    def __init__(self, bench: Workbench, subject: Subject, *, live: bool) -> None:
        super().__init__(bench, subject, tr("Permissions of {schema}", schema=subject.schema), tr("Save"))
        self._repository = subject.repository
        self._rights = _Rights([], [], {})
        self._grid = QTreeWidget()
        self._grid.setRootIsDecorated(False)
        # The arrow keys then reach every tick of a row.
        self._grid.setSelectionBehavior(QTreeWidget.SelectionBehavior.SelectItems)
        self._grid.itemChanged.connect(self._keep_consistent)
        self.body.addWidget(Label(tr("The server enforces these. The owner of the tables may always do everything.")))
        if live:
            self.body.addWidget(Label(tr("Who may edit the live tables directly depends on their own privileges.")))
        self.body.addWidget(self._grid)
        self.resize(600, 360)
        self.set_ready(False)
        self.retry()

    def retry(self) -> None:
        self.load(tr("Reading the permissions"), lambda _: _Rights.read(self._repository), self._show)

    def submit(self) -> None:
        before, wanted, repository = self._rights, self._ticked(), self._repository

        def grant(_: Progress) -> list[str]:
            warnings = []
            for role in before.roles:
                if wanted.get(role) == before.writes.get(role):
                    continue
                warnings += repository.grant(role, "read" if role in wanted else "none")
                for branch in sorted(wanted.get(role, ())):
                    repository.grant(role, "write", branch=branch)
            return warnings

        def tell(warnings: list[str]) -> None:
            say = self.bench.messages.warn if warnings else self.bench.messages.done
            say(" ".join([tr("The permissions are saved."), *dict.fromkeys(warnings)]))

        self.perform(grant, tell, Touches.SERVER)

    def _show(self, rights: _Rights) -> None:
        self._rights = rights
        self._grid.clear()
        commits = [tr("Commit to {branch}", branch=branch) for branch in rights.branches]
        self._grid.setHeaderLabels([tr("Role"), tr("Read"), *commits])
        for role in rights.roles:
            item = QTreeWidgetItem([role])
            ticks = [role in rights.writes, *(branch in rights.writes.get(role, ()) for branch in rights.branches)]
            for column, ticked in enumerate(ticks, _READ):
                item.setCheckState(column, _ON if ticked else _OFF)
            self._grid.addTopLevelItem(item)
        fit_columns(self._grid)
        self.set_ready(True)

    def _keep_consistent(self, item: QTreeWidgetItem, column: int) -> None:
        """Committing needs reading."""
        if column == _READ and item.checkState(column) == _OFF:
            for branch in range(_FIRST_BRANCH, self._grid.columnCount()):
                item.setCheckState(branch, _OFF)
        elif item.checkState(column) == _ON:
            item.setCheckState(_READ, _ON)

    def _ticked(self) -> dict[str, set[str]]:
        columns = list(enumerate(self._rights.branches, _FIRST_BRANCH))
        return {
            item.text(0): {branch for column, branch in columns if item.checkState(column) == _ON}
            for item in map(self._grid.topLevelItem, range(self._grid.topLevelItemCount()))
            if item and item.checkState(_READ) == _ON
        }
