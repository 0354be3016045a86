"""The panel's list of revisions."""

from __future__ import annotations

from collections import defaultdict

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QAbstractItemView, QListView, QPushButton, QSplitter, QToolButton, QVBoxLayout, QWidget

from ...core.model.errors import GeostrataError
from ...core.model.history import Branch, LogFilter, Revision
from ...core.model.text import tr
from ...project.layers import styles
from ...project.repositories.subject import Subject
from ..basics.icons import icon
from ..basics.widgets import Label, context_menu, row, show_model
from ..commands import looking
from ..menus import menu_entries
from ..models.log import LogModel
from ..workbench.workbench import Workbench
from .filters import Filters
from .graph import GraphDelegate, branch_colour
from .revision_changes import RevisionChanges
from .slider import TimeSlider


class HistoryPage(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._subject: Subject | None = None
        self._branches: list[Branch] = []
        self._log = LogModel(bench.tasks)
        self._log.loaded.connect(self._on_loaded)
        self._log.failed.connect(self._on_failure)
        self._view = QListView()
        show_model(self._view, self._log)
        self._view.setUniformItemSizes(True)
        self._view.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self._graph = GraphDelegate(self._log, self._view)
        self._view.setItemDelegate(self._graph)
        self._view.doubleClicked.connect(self._open)
        self._view.selectionModel().selectionChanged.connect(self._enable)
        self._filters, self._slider, self._remark = Filters(bench.canvas), TimeSlider(bench), Label(faint=True)
        self._filters.changed.connect(self._reload)
        more_filters = _toggle("filter", tr("Filters"))
        more_filters.toggled.connect(self._filters.unfold)
        self._sliding = _toggle("slider", tr("Time slider"))
        self._sliding.toggled.connect(self._slide)
        self._menu_button = QPushButton(tr("With this revision"))
        self._menu_button.setMenu(context_menu(self._view, self._menu_entries))
        self._details = RevisionChanges(bench)
        lists = QSplitter(Qt.Orientation.Vertical)
        lists.addWidget(self._view)
        lists.addWidget(self._details)
        lists.setSizes([300, 240])

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(row(self._filters.search, more_filters, self._sliding))
        for part in (self._filters, self._slider, self._remark):
            layout.addWidget(part)
        layout.addWidget(lists, 1)
        layout.addLayout(row(None, self._menu_button))
        bench.state.changed.connect(self._follow)
        self._say("")
        self._follow()

    def close_down(self) -> None:
        self._sliding.setChecked(False)
        self._slider.close_down()

    def _follow(self) -> None:
        state = self._bench.state
        subject, overview = state.subject, state.overview
        if not (subject and subject.covers(self._subject)):
            self._subject, self._branches = None, []
            self._sliding.setChecked(False)
            self._log.show(None, LogFilter())
        if state.server_problem:
            self._branches = []
            self._say(tr("The history is on the server, which cannot be asked now."))
        elif subject and overview and state.online:
            self._subject = subject
            labels = defaultdict(list)
            for branch in overview.branches:
                labels[branch.head].append((branch.name, branch_colour(branch.id)))
            for release in overview.releases:
                labels[release.rev].append((f"\N{BLACK FLAG} {release.name}", styles.GREY))
            self._graph.labels = labels
            self._filters.offer(overview)
            if overview.branches != self._branches:
                self._branches = overview.branches
                self._reload()
        self._graph.own = state.status.revision if state.status else None
        self._view.viewport().update()
        self._enable()

    def _reload(self) -> None:
        try:
            self._log.show(self._subject.repository if self._subject else None, self._filters.wanted())
        except GeostrataError as error:
            self._on_failure(error)

    def _on_loaded(self) -> None:
        self._say("" if self._log.entries or self._subject is None else tr("No revision matches."))
        self._enable()

    def _on_failure(self, error: GeostrataError) -> None:
        self._say(str(error))

    def _say(self, text: str) -> None:
        self._remark.setText(text)
        self._remark.setVisible(bool(text))

    def _enable(self) -> None:
        online, chosen = self._bench.state.online, self._chosen()
        count = len(chosen)
        self._details.follow(self._bench.state.subject, chosen[0] if count == 1 else None)
        self._menu_button.setEnabled(online and count > 0)
        self._menu_button.setText(tr("With these revisions") if count > 1 else tr("With this revision"))
        self._sliding.setEnabled(online or self._sliding.isChecked())

    def _chosen(self) -> list[Revision]:
        rows = sorted(index.row() for index in self._view.selectionModel().selectedIndexes())
        return [self._log.entries[position].revision for position in rows]

    def _menu_entries(self) -> menu_entries.Entries:
        subject, overview = self._bench.state.subject, self._bench.state.overview
        return (
            menu_entries.for_revisions(self._bench, subject, overview, self._chosen()) if subject and overview else []
        )

    def _open(self) -> None:
        for revision in self._chosen()[:1]:
            if self._subject and revision.parent and revision.counts.total:
                looking.compare(self._bench, self._subject, revision.parent, revision.rev)
            elif self._subject:
                looking.view(self._bench, self._subject, revision.rev)

    def _slide(self, on: bool) -> None:
        state = self._bench.state
        if on and self._subject and state.overview:
            self._slider.start(self._subject, self._filters.branch or state.branch, state.overview.tables)
        else:
            self._slider.stop()


def _toggle(picture: str, label: str) -> QToolButton:
    button = QToolButton()
    button.setIcon(icon(picture))
    button.setText(label)
    button.setToolTip(label)
    button.setCheckable(True)
    button.setAutoRaise(True)
    return button
