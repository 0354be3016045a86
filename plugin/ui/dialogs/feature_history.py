"""Every version of one feature."""

from __future__ import annotations

from collections.abc import Callable

from qgis.PyQt.QtCore import QModelIndex, Qt
from qgis.PyQt.QtWidgets import QDialogButtonBox, QHeaderView, QSplitter

from ...core.model.changes import FieldChange
from ...core.model.dates import to_the_minute
from ...core.model.history import Event
from ...core.model.layout import Layout
from ...core.model.progress import Progress
from ...core.model.text import listing, tr
from ...project.layers import styles
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.picked_features import Picked
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Command, Label, fit_columns, list_view
from ..models.rows import RowsModel
from ..workbench.workbench import Workbench
from .base import Dialog
from .sketch import Outline, Sketch


class FeatureHistoryDialog(Dialog):
    def __init__(self, bench: Workbench, subject: Subject, picked: Picked, restore: Callable[[Event], object]) -> None:
        super().__init__(bench, subject, tr("Feature history"))
        self._table, self._restore = picked.table, restore
        self._names = FeatureNames(subject, bench.copies)
        self._layout: Layout | None = None
        self._heading = Label(picked.table, bold=True)
        self._events: RowsModel[Event] = RowsModel(
            {
                tr("Revision"): lambda event: event.revision.rev,
                tr("Branch"): lambda event: event.revision.branch,
                tr("Date"): lambda event: to_the_minute(event.revision.date),
                tr("Author"): lambda event: event.revision.author,
                tr("Change"): _summary,
                tr("Message"): lambda event: event.revision.message,
            }
        )
        self._fields: RowsModel[FieldChange] = RowsModel(
            {
                tr("Field"): lambda field: field.name,
                tr("Old"): lambda field: words.value_text(self._layout, self._table, field.name, field.old),
                tr("New"): lambda field: words.new_value_text(self._layout, self._table, field),
            }
        )
        self._list, fields = list_view(self._events), list_view(self._fields)
        fields.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self._list.selectionModel().currentRowChanged.connect(self._show)
        self._sketch = Sketch(bench.canvas)
        below, whole = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        below.addWidget(fields)
        below.addWidget(self._sketch)
        below.setSizes([460, 300])
        whole.addWidget(self._list)
        whole.addWidget(below)
        self.body.addWidget(self._heading)
        self.body.addWidget(whole, 1)
        self._button = Command(tr("Restore this version…"), self._restore_current, "revert").button()
        self._button.setEnabled(False)
        self.buttons.addButton(self._button, QDialogButtonBox.ButtonRole.ActionRole)
        self.resize(780, 500)

        def read(_: Progress) -> tuple[list[Event], Layout]:
            return subject.repository.history(picked.table, picked.keys()[0]), subject.repository.layout()

        self.load(tr("Reading the history"), read, lambda found: self._on_read(*found))

    def _on_read(self, events: list[Event], layout: Layout) -> None:
        self._layout = words.as_shown(layout)
        self._events.fill(events)
        fit_columns(self._list, 180)
        if events:
            self._heading.setText(words.in_table(self._table, self._names.of_change(events[0].change)))
            self._list.setCurrentIndex(self._events.index(0, 0))
        else:
            self.notice.say(tr("This feature is new. Its history begins when you commit it."))

    def _show(self, index: QModelIndex) -> None:
        if event := self._events.at(index):
            change, self._table = event.change, event.change.table
            self._fields.fill(change.fields)
            self._sketch.draw([Outline(change.new, styles.BLUE, 3), Outline(change.old, styles.GREY, 1, dashed=True)])
            self._button.setEnabled(change.new is not None)

    def _restore_current(self) -> None:
        if event := self._events.at(self._list.currentIndex()):
            self.accept()
            self._restore(event)


def _summary(event: Event) -> str:
    change = event.change
    return listing(change.changed, 4) if change.old and change.new else styles.action_name(change.action)
