"""A dialog about one table of a repository."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QComboBox, QFormLayout

from ...core.model.errors import GeostrataError
from ...core.model.layout import Layout, Table
from ...core.model.text import tr
from ...project.repositories.subject import Subject
from ..basics.widgets import Label, refill
from ..workbench.workbench import Workbench
from .base import Dialog


class TableDialog(Dialog):
    """Subclasses add rows to `form`, then call `retry`. They are shown each table that the user chooses."""

    def __init__(
        self, bench: Workbench, subject: Subject, table: str | None, title: str, text: str, verb: str | None = None
    ) -> None:
        super().__init__(bench, subject, title, verb)
        self.about, self._first_table = subject, table
        self.tables = Layout(0, ())
        self._table, self._shown = QComboBox(), ""
        self._table.currentTextChanged.connect(self._on_table)
        self.form = QFormLayout()
        self.form.addRow(tr("Table"), self._table)
        self.body.addWidget(Label(text))
        self.body.addLayout(self.form)
        self.set_ready(False)

    @property
    def table(self) -> str:
        return self._table.currentText()

    def show_table(self, table: Table) -> None:
        raise NotImplementedError

    def leave_table(self, table: Table) -> None:
        """Another is about to be shown. An error keeps the dialog at this one."""

    def retry(self) -> None:
        self.load(tr("Reading the tables"), lambda _: self.about.repository.layout(), self.take_layout)

    def take_layout(self, layout: Layout) -> None:
        self.tables, self._shown = layout, ""
        refill(self._table, [table.name for table in layout.versioned], self._first_table)
        self._first_table = None
        self.set_ready(True)
        self._on_table()

    def _on_table(self) -> None:
        try:
            if self._shown:
                self.leave_table(self.tables.table(self._shown))
        except GeostrataError as error:
            refill(self._table, [table.name for table in self.tables.versioned], self._shown)
            self.fail(error)
        else:
            self._shown = self.table
            self.show_table(self.tables.table(self.table))
