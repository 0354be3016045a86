"""Conditions on a table's related features."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qgis.PyQt.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from ...core.model import routes
from ...core.model.errors import InvalidInputError
from ...core.model.layout import Table
from ...core.model.text import tr
from ...project.repositories.subject import Subject
from ..basics.widgets import Command, row
from ..workbench.workbench import Workbench
from . import entries
from .table import TableDialog


class ConditionRow(QWidget):
    def __init__(self, paths: list[str]) -> None:
        super().__init__()
        self.path = entries.choice(paths, typable=True)
        self.path.lineEdit().setPlaceholderText(tr("Field"))
        self.operator, self.value = entries.choice(routes.OPERATORS), QLineEdit()
        self.value.setPlaceholderText(tr("Value"))
        self.operator.currentTextChanged.connect(lambda text: self.value.setEnabled("null" not in text))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part, share in ((self.path, 3), (self.operator, 0), (self.value, 2)):
            layout.addWidget(part, share)

    @property
    def text(self) -> str:
        """Empty while no field is chosen."""
        path, operator = self.path.currentText().strip(), self.operator.currentText()
        value = "" if "null" in operator else "'" + self.value.text().replace("'", "''") + "'"
        return f"{path} {operator} {value}".strip() if path else ""


class RelatedDialog(TableDialog):
    """`uses` names what can be done with the features. Each gets this dialog, the table and the conditions."""

    def __init__(
        self,
        bench: Workbench,
        subject: Subject,
        table: str | None,
        uses: Mapping[str, Callable[[RelatedDialog, str, list[str]], object]],
    ) -> None:
        text = tr("Conditions on one link must hold for the same related feature.")
        super().__init__(bench, subject, table, tr("Find by related features"), text, tr("Find"))
        self._uses = uses
        self._paths: list[str] = []
        self._rows: list[ConditionRow] = []
        self._conditions, self._use = QVBoxLayout(), entries.choice(uses)
        self.form.addRow(tr("Where"), self._conditions)
        self.form.addRow("", row(Command(tr("Add a condition"), self._add_and_enter).button(), None))
        self.form.addRow(tr("Then"), self._use)
        self.body.addStretch()
        if subject.copy:
            self.take_layout(subject.copy.layout)
        else:
            self.retry()

    def show_table(self, table: Table) -> None:
        self._paths = routes.paths(self.tables, table, single=False)
        for condition in self._rows:
            condition.hide()
            condition.deleteLater()
        self._rows = []
        self._add_row()

    def submit(self) -> None:
        conditions = [condition.text for condition in self._rows if condition.text]
        if not conditions:
            raise InvalidInputError(tr("Choose a field first."))
        self._uses[self._use.currentText()](self, self.table, conditions)

    def _add_row(self) -> None:
        self._rows.append(ConditionRow(self._paths))
        self._conditions.addWidget(self._rows[-1])
        # Tab would reach the newest widgets last.
        stops = [self._table, *(part for one in self._rows for part in (one.path, one.operator, one.value))]
        for first, second in zip(stops, stops[1:]):
            self.setTabOrder(first, second)

    def _add_and_enter(self) -> None:
        self._add_row()
        self._rows[-1].path.setFocus()
