"""A repository's revisions, fetched a page at a time as the user scrolls."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from qgis.PyQt.QtCore import QAbstractListModel, QModelIndex, Qt, pyqtSignal

from ...core.api import Repository
from ...core.model.dates import to_the_minute
from ...core.model.errors import GeostrataError
from ...core.model.history import LogFilter, Revision
from ...core.model.text import tr
from ...project.tasks import Reader, Tasks
from ..basics import words
from .lanes import GraphRow, Lanes
from .rows import ROOT

PAGE = 200


@dataclass(frozen=True)
class Entry:
    revision: Revision
    graph: GraphRow


class LogModel(QAbstractListModel):
    loaded = pyqtSignal()
    failed = pyqtSignal(GeostrataError)

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self._reader = Reader(tasks, tr("Reading the history"))
        self._repository: Repository | None = None
        self._wanted = LogFilter()
        self._lanes: Lanes | None = None
        self._more = False

    def show(self, repository: Repository | None, wanted: LogFilter) -> None:
        """The present list stays until the new one arrives, unless there is no repository."""
        self._repository, self._wanted, self._more = repository, wanted, False
        self._reader.forget()
        if repository is None:
            self._start_with([])
        else:
            self._reader.read(lambda _: repository.log(wanted, limit=PAGE), self._start_with, self.failed.emit)

    def canFetchMore(self, parent: QModelIndex) -> bool:
        return self._more and not self._reader.busy

    def fetchMore(self, parent: QModelIndex) -> None:
        repository, wanted = self._repository, self._wanted
        if repository and self.canFetchMore(parent):
            last, self._more = self.entries[-1].revision.rev, False
            self._reader.read(lambda _: repository.log(wanted, limit=PAGE, before=last), self._add, self.failed.emit)

    def rowCount(self, parent: QModelIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def data(self, index: QModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        revision = self.entries[index.row()].revision
        if role == Qt.ItemDataRole.DisplayRole:
            return words.first_line(revision.message)
        if role == Qt.ItemDataRole.ToolTipRole:
            heading = tr(
                "Revision {rev} on {branch}, by {author} (database role {role}), {date}",
                rev=revision.rev,
                branch=revision.branch,
                author=revision.author,
                role=revision.role,
                date=to_the_minute(revision.date),
            )
            tables = [f"{table}: {counts}" for table, counts in revision.tables.items()]
            return words.tooltip("\n".join([revision.message, heading, *tables]))
        return None

    def _start_with(self, page: list[Revision]) -> None:
        self.beginResetModel()
        # A search leaves gaps, across which no line can be drawn.
        gapless = self._wanted == LogFilter(branch=self._wanted.branch, inherited=self._wanted.inherited)
        self._lanes = Lanes(merges=self._wanted.branch is None) if gapless else None
        self.entries = self._placed(page)
        self.endResetModel()
        self.loaded.emit()

    def _add(self, page: list[Revision]) -> None:
        if page:
            self.beginInsertRows(ROOT, len(self.entries), len(self.entries) + len(page) - 1)
            self.entries += self._placed(page)
            self.endInsertRows()

    def _placed(self, page: list[Revision]) -> list[Entry]:
        self._more = len(page) == PAGE
        return [Entry(revision, self._lanes.place(revision) if self._lanes else GraphRow(0)) for revision in page]
