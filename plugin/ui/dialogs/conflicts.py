"""Deciding conflicts, whether an update, a merge or a revert brought them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from qgis.PyQt.QtCore import QModelIndex, Qt
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QPushButton, QSplitter, QTableView, QVBoxLayout, QWidget

from ...core.api import WorkingCopy
from ...core.model.conflicts import Conflict, ConflictKind, Side
from ...core.model.geometry import Geometry
from ...core.model.progress import Progress
from ...core.model.text import tr
from ...core.model.values import Values
from ...project.copies.open_copy import OpenCopy
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ..basics import map_view, words
from ..basics.widgets import Command, Label, context_menu, fit_columns, list_view, row, show_model
from ..models.rows import RowsModel
from ..models.side_names import SideNames
from ..models.sides import BASE, COLOURS, FIELD, MINE, RESULT, SIDES, THEIRS, SidesModel
from ..workbench.workbench import Touches, Workbench
from .base import Dialog
from .decisions import DecisionButton, KeyedButton, may_delete
from .prompt import Prompt
from .saving import with_edits_saved
from .sketch import Outline, Sketch, offending


@dataclass(frozen=True)
class _Open:
    conflicts: list[Conflict]
    can_undo: bool
    sides: SideNames

    @classmethod
    def read(cls, copy: WorkingCopy, _progress: Progress) -> _Open:
        return cls(copy.conflicts(), copy.can_undo_resolve(), SideNames.of(copy.status(offline=True)))


class ConflictsDialog(Dialog):
    """Each decision is stored in the file at once, and can be undone until the commit."""

    def __init__(self, bench: Workbench, copy: OpenCopy, commit: Callable[[], object]) -> None:
        super().__init__(bench, Subject.of_copy(copy), tr("Conflicts in {name}", name=copy.title))
        self.copy, self._commit = copy, commit
        self._position = 0
        self._decided = False
        self._unasked = False  # the conflict on the screen came up by itself, after a decision
        self._names = FeatureNames(Subject.of_copy(copy), bench.copies)
        self._conflicts: RowsModel[Conflict] = RowsModel(
            {tr("Table"): lambda c: c.table, tr("Feature"): self._names.of_conflict}
        )
        self._sides = SidesModel()
        self._sides.dataChanged.connect(self._on_choice)
        self._count, self._problem, self._hint = Label(bold=True), Label(bold=True), Label(faint=True)
        self._sketch = Sketch(bench.canvas)
        self._keep = {
            Side.MINE: DecisionButton(tr("Keep mine"), partial(self._take, Side.MINE), "Alt+M"),
            Side.THEIRS: DecisionButton(tr("Keep theirs"), partial(self._take, Side.THEIRS), "Alt+T"),
        }
        self._combine = DecisionButton(tr("Combine shapes"), self._combine_shapes, "Alt+B")
        self._repair = DecisionButton(tr("Repair"), self._use_repair, "Alt+P")
        self._apply = DecisionButton(tr("Use the result"), self._use_result, "Alt+R")
        self._undo = KeyedButton(tr("Undo"), partial(self._decide, lambda copy: copy.undo_resolve()), "Ctrl+Z")

        self.ok.clicked.connect(self._go_on)
        self.set_ready(False)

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
        previous = KeyedButton(tr("Previous"), partial(self._step, -1), "Alt+Up")
        following = KeyedButton(tr("Next"), partial(self._step, 1), "Alt+Down")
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
        locate = KeyedButton(tr("Show on map"), self._locate, "Alt+S")
        side = QWidget()
        layout = QVBoxLayout(side)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.addWidget(self._problem)
        layout.addWidget(self._hint)
        layout.addWidget(halves, 1)
        layout.addLayout(row(locate, None, *self._keep.values(), self._repair, self._combine, self._apply))
        return side

    def _reload(self, copy: OpenCopy) -> None:
        if copy is self.copy:
            # Disabling what has the focus would pass it on to Close.
            self._list.setFocus()
            # What is on the screen may be decided already.
            self._detail.setEnabled(False)
            self.load(tr("Reading the conflicts"), partial(_Open.read, copy.working), self._on_read)

    def _on_read(self, found: _Open) -> None:
        self._sides.names = found.sides
        for side, button in self._keep.items():
            button.relabel(found.sides.keep(side))
        self._conflicts.fill(found.conflicts)
        fit_columns(self._list)
        self._count.setText(tr("{count:# conflict|# conflicts} left", count=len(found.conflicts)))
        self._undo.setEnabled(found.can_undo)
        self._bulk.setEnabled(bool(found.conflicts))
        self._detail.setEnabled(bool(found.conflicts))
        self.set_ready(not found.conflicts)
        self._list.setFocus()
        if found.conflicts:
            self._step(0)
            self._unasked = self._decided
        else:
            self._show(QModelIndex())
            self.notice.say(tr("All conflicts are resolved."), Command(tr("Commit…"), self._go_on))

    def _step(self, by: int) -> None:
        position = max(0, min(self._position + by, len(self._conflicts.rows) - 1))
        self._list.setCurrentIndex(self._conflicts.index(position, 0))

    def _show(self, index: QModelIndex) -> None:
        conflict = self._conflicts.at(index)
        self._position, self._unasked = max(index.row(), 0), False
        self._sides.show(conflict, self.copy.layout)
        name = words.in_table(conflict.table, self._names.of_conflict(conflict)) if conflict else ""
        self._problem.setText(f"{name}: {self._sides.names.problem(conflict)}" if conflict else "")
        self._hint.setText(self._sides.names.advice(conflict) if conflict else "")
        self._table.setColumnHidden(RESULT, not (conflict and conflict.by_field))
        # No button is ever hidden, as the others would move under the pointer.
        self._combine.setEnabled(bool(conflict and conflict.combined))
        self._repair.setEnabled(bool(conflict and conflict.repair))
        self._on_choice(zoom=True)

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
        self._sketch.draw(_of_breach(conflict) if conflict and conflict.place else outlines or [], zoom=zoom)

    def _bulk_offers(self) -> list[Command | None]:
        selected = [self._conflicts.rows[index.row()] for index in self._list.selectionModel().selectedRows()]

        def offer(side: Side, only: list[Conflict] | None) -> Command:
            keep = self._sides.names.keep(side)
            some = tr("{keep} for the {count} selected", keep=keep, count=len(selected))
            label = tr("{keep} for all", keep=keep) if only is None else some
            return Command(label, partial(self._decide, lambda copy: copy.resolve(side, only=only)))

        repair = Command(tr("Repair all that can be"), partial(self._decide, lambda copy: copy.resolve(repair=True)))
        repairs = [repair] if any(conflict.repair for conflict in self._conflicts.rows) else []
        return [*(offer(side, selected) for side in Side), None, *(offer(side, None) for side in Side), *repairs]

    def _take(self, side: Side) -> None:
        conflict = self._sides.conflict
        if conflict is None:
            return
        decide = partial(self._decide, lambda copy: copy.resolve(side, only=[conflict]))
        if not (self._unasked and may_delete(conflict, side)):
            decide()
            return
        text, keep = f"{self._problem.text()}\n{conflict.outcome(side)}", self._sides.names.keep(side)
        prompt = Prompt(self.bench, Subject.of_copy(self.copy), tr("This can delete"), text, words.menu_text(keep))
        # The keyboard then comes back here, and not to QGIS's window.
        prompt.setParent(self, prompt.windowFlags())
        prompt.setModal(True)
        prompt.warn()
        prompt.confirm(decide)

    def _combine_shapes(self) -> None:
        for field, geometry in self._sides.conflict.combined.items() if self._sides.conflict else ():
            self._sides.choose(field, geometry)

    def _use_repair(self) -> None:
        if conflict := self._sides.conflict:
            self._decide(lambda copy: copy.resolve(only=[conflict], repair=True))

    def _use_result(self) -> None:
        conflict, fields = self._sides.conflict, dict(self._sides.choices)
        if conflict:
            self._decide(lambda copy: copy.resolve(only=[conflict], fields=fields))

    def _decide(self, decision: Callable[[WorkingCopy], object]) -> None:
        working, self._decided = self.copy.working, True
        work = partial(self.perform, lambda _: decision(working), lambda _: None, Touches.FEATURES, close=False)
        with_edits_saved(self.bench, self.copy, work)

    def _locate(self) -> None:
        if conflict := self._sides.conflict:
            states = [_drawn(conflict.place)] if conflict.place else [conflict.mine, conflict.theirs]
            map_view.flash(self.bench.canvas, *states)

    def _go_on(self) -> None:
        self.accept()
        self._commit()


def _of_breach(conflict: Conflict) -> list[Outline]:
    """Both features, each in its side's colour, the repair and the offending place. A zone is too large to frame."""
    colours = {side: COLOURS[column] for column, side in SIDES.items()}
    own, outside = conflict.pending, conflict.kind is ConflictKind.OUTSIDE
    return [
        Outline(_drawn(conflict.repair.shape if conflict.repair else None), COLOURS[RESULT], 8),
        Outline(conflict.state(own) or conflict.base, colours[own], 4, framed=not (outside and conflict.supports)),
        Outline(_drawn(conflict.other_shape), colours[own.other], 2, framed=conflict.supports or not outside),
        offending(conflict.place),
    ]


def _drawn(shape: Geometry | None) -> Values:
    return {"": shape}
