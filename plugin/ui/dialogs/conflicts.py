"""Deciding conflicts, whether an update, a merge or a revert brought them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from qgis.PyQt.QtCore import QModelIndex, Qt
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QPushButton, QSplitter, QTableView, QVBoxLayout, QWidget

from ...core.api import WorkingCopy
from ...core.model.conflicts import Conflict, Side
from ...core.model.progress import Progress
from ...core.model.text import tr
from ...project.copies.open_copy import OpenCopy
from ...project.repositories.subject import Subject
from ..basics import map_view
from ..basics.widgets import Command, Label, context_menu, fit_columns, list_view, row, show_model
from ..models.rows import RowsModel
from ..models.sides import BASE, COLOURS, FIELD, MINE, RESULT, THEIRS, SidesModel
from ..workbench.workbench import Touches, Workbench
from .base import Dialog
from .saving import with_edits_saved
from .sketch import Outline, Sketch


@dataclass(frozen=True)
class _Open:
    conflicts: list[Conflict]
    can_undo: bool
    merging: bool

    @classmethod
    def read(cls, copy: WorkingCopy, _progress: Progress) -> _Open:
        return cls(copy.conflicts(), copy.can_undo_resolve(), copy.status(offline=True).merging is not None)


class ConflictsDialog(Dialog):
    """Each decision is stored in the file at once, and can be undone until the commit."""

    def __init__(self, bench: Workbench, copy: OpenCopy, commit: Callable[[], object]) -> None:
        super().__init__(bench, Subject.of_copy(copy), tr("Conflicts in {name}", name=copy.title))
        self.copy, self._commit = copy, commit
        self._position = 0
        self._merging = False
        self._conflicts: RowsModel[Conflict] = RowsModel(
            {tr("Table"): lambda c: c.table, tr("Feature"): lambda c: c.key}
        )
        self._sides = SidesModel()
        self._sides.dataChanged.connect(self._on_choice)
        self._count, self._problem, self._hint = Label(bold=True), Label(bold=True), Label(faint=True)
        self._sketch = Sketch(bench.canvas)
        self._keep = {
            Side.MINE: _button(tr("Keep mine"), partial(self._take, Side.MINE), "Alt+M"),
            Side.THEIRS: _button(tr("Keep theirs"), partial(self._take, Side.THEIRS), "Alt+T"),
        }
        self._combine = _button(tr("Combine shapes"), self._combine_shapes, "Alt+B")
        self._apply = _button(tr("Use the result"), self._use_result, "Alt+R")
        self._undo = _button(tr("Undo"), partial(self._decide, lambda copy: copy.undo_resolve()), "Ctrl+Z")

        splitter = QSplitter()
        splitter.addWidget(self._list_side())
        self._detail = self._detail_side()
        splitter.addWidget(self._detail)
        splitter.setSizes([230, 730])
        self.body.addWidget(splitter)
        self.resize(980, 640)
        self._detail.setEnabled(False)
        bench.copies.changed.connect(self._reload)
        self._reload(copy)

    def done(self, result: int) -> None:
        self.bench.copies.changed.disconnect(self._reload)
        super().done(result)

    def _list_side(self) -> QWidget:
        self._list = list_view(self._conflicts)
        self._list.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self._list.selectionModel().currentRowChanged.connect(self._show)
        self._bulk = QPushButton(tr("Resolve many"))
        self._bulk.setAutoDefault(False)
        self._bulk.setMenu(context_menu(self._list, self._bulk_offers))
        previous = _button(tr("Previous"), partial(self._step, -1), "Alt+Up")
        following = _button(tr("Next"), partial(self._step, 1), "Alt+Down")
        side = QWidget()
        layout = QVBoxLayout(side)
        layout.setContentsMargins(0, 0, 4, 0)
        layout.addWidget(self._count)
        layout.addWidget(self._list)
        layout.addLayout(row(previous, following))
        layout.addLayout(row(self._bulk, self._undo))
        return side

    def _detail_side(self) -> QWidget:
        self._table = QTableView()
        show_model(self._table, self._sides)
        self._table.verticalHeader().hide()
        self._table.setWordWrap(False)
        self._table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self._table.horizontalHeader().setSectionResizeMode(FIELD, QHeaderView.ResizeMode.ResizeToContents)
        self._table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self._table.setEditTriggers(QAbstractItemView.EditTrigger.AllEditTriggers)
        self._table.clicked.connect(self._sides.pick)
        self._table.activated.connect(self._sides.pick)
        halves = QSplitter(Qt.Orientation.Vertical)
        halves.addWidget(self._table)
        halves.addWidget(self._sketch)
        halves.setSizes([240, 260])
        locate = _button(tr("Show on map"), self._locate, "Alt+S")
        side = QWidget()
        layout = QVBoxLayout(side)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.addWidget(self._problem)
        layout.addWidget(self._hint)
        layout.addWidget(halves, 1)
        layout.addLayout(row(locate, None, *self._keep.values(), self._combine, self._apply))
        return side

    def _reload(self, copy: OpenCopy) -> None:
        if copy is self.copy:
            # What is on the screen may be decided already.
            self._detail.setEnabled(False)
            self.load(tr("Reading the conflicts"), partial(_Open.read, copy.working), self._on_read)

    def _on_read(self, found: _Open) -> None:
        self._merging = found.merging
        self._conflicts.fill(found.conflicts)
        fit_columns(self._list)
        self._count.setText(tr("{count:# conflict|# conflicts} left", count=len(found.conflicts)))
        self._undo.setEnabled(found.can_undo)
        self._bulk.setEnabled(bool(found.conflicts))
        self._detail.setEnabled(bool(found.conflicts))
        if found.conflicts:
            self._step(0)
        else:
            self._show(QModelIndex())
            self.notice.say(tr("All conflicts are resolved."), Command(tr("Commit…"), self._go_on))

    def _step(self, by: int) -> None:
        position = max(0, min(self._position + by, len(self._conflicts.rows) - 1))
        self._list.setCurrentIndex(self._conflicts.index(position, 0))

    def _show(self, index: QModelIndex) -> None:
        conflict = self._conflicts.at(index)
        self._position = max(index.row(), 0)
        self._sides.show(conflict, self.copy.layout)
        self._problem.setText(f"{conflict.table} {conflict.key}: {conflict.problem}" if conflict else "")
        self._hint.setText(self._advice(conflict) if conflict else "")
        self._table.setColumnHidden(RESULT, not (conflict and conflict.by_field))
        self._apply.setVisible(bool(conflict and conflict.by_field))
        self._combine.setVisible(bool(conflict and conflict.combined))
        self._on_choice(zoom=True)

    def _advice(self, conflict: Conflict) -> str:
        sides = tr("Mine is {branch} as it stands; theirs is what comes in.", branch=self.copy.branch)
        if conflict.by_field:
            how = tr("Keep one side, or click the values that you want. You can also type a result.")
        else:
            how = "\n".join(f"{button.text()}: {conflict.outcome(side)}" for side, button in self._keep.items())
        return f"{sides}\n{how}" if self._merging else how

    def _on_choice(self, *_: object, zoom: bool = False) -> None:
        self._apply.setEnabled(self._sides.complete)
        conflict = self._sides.conflict
        chosen = {field: value for field, value in self._sides.result.items() if field in self._sides.choices}
        outlines = conflict and [
            Outline(chosen, COLOURS[RESULT], 8),
            Outline(conflict.mine, COLOURS[MINE], 4),
            Outline(conflict.theirs, COLOURS[THEIRS], 2),
            Outline(conflict.base, COLOURS[BASE], 1, dashed=True),
        ]
        self._sketch.draw(outlines or [], zoom=zoom)

    def _bulk_offers(self) -> list[Command | None]:
        selected = [self._conflicts.rows[index.row()] for index in self._list.selectionModel().selectedRows()]

        def offer(label: str, side: Side, only: list[Conflict] | None) -> Command:
            return Command(label, partial(self._decide, lambda copy: copy.resolve(side, only=only)))

        return [
            offer(tr("Keep mine for the {count} selected", count=len(selected)), Side.MINE, selected),
            offer(tr("Keep theirs for the {count} selected", count=len(selected)), Side.THEIRS, selected),
            None,
            offer(tr("Keep mine for all"), Side.MINE, None),
            offer(tr("Keep theirs for all"), Side.THEIRS, None),
        ]

    def _take(self, side: Side) -> None:
        if conflict := self._sides.conflict:
            self._decide(lambda copy: copy.resolve(side, only=[conflict]))

    def _combine_shapes(self) -> None:
        for field, geometry in self._sides.conflict.combined.items() if self._sides.conflict else ():
            self._sides.choose(field, geometry)

    def _use_result(self) -> None:
        conflict, fields = self._sides.conflict, dict(self._sides.choices)
        if conflict:
            self._decide(lambda copy: copy.resolve(only=[conflict], fields=fields))

    def _decide(self, decision: Callable[[WorkingCopy], object]) -> None:
        working = self.copy.working
        work = partial(self.perform, lambda _: decision(working), lambda _: None, Touches.FEATURES, close=False)
        with_edits_saved(self.bench, self.copy, work)

    def _locate(self) -> None:
        if conflict := self._sides.conflict:
            map_view.flash(self.bench.canvas, conflict.mine, conflict.theirs)

    def _go_on(self) -> None:
        self.accept()
        self._commit()


def _button(label: str, take: Callable[[], object], keys: str) -> QPushButton:
    button = Command(label, take).button()
    button.setShortcut(QKeySequence(keys))
    button.setToolTip(f"{label} ({button.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
    return button
