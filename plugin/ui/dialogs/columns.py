"""Adding, renaming, linking and dropping the columns of versioned tables."""

from __future__ import annotations

from collections.abc import Callable

from ...core.model.history import Revision
from ...core.model.layout import Column, Table
from ...core.model.text import tr
from ...project.repositories.subject import Subject
from ..basics.widgets import Command, fit_columns, list_view, row
from ..models.rows import RowsModel
from ..workbench.workbench import Workbench
from . import entries
from .prompt import Prompt
from .table import TableDialog

_COMMON_TYPES = ("text", "integer", "bigint", "double precision", "numeric(12, 2)", "boolean", "date", "timestamptz")


class ColumnsDialog(TableDialog):
    def __init__(
        self, bench: Workbench, subject: Subject, table: str | None, done: Callable[[Revision | None], object]
    ) -> None:
        text = tr("A change applies to all branches. Working copies take it when they update.")
        super().__init__(bench, subject, table, tr("Columns of {schema}", schema=subject.schema), text)
        self._done = done
        self._columns: RowsModel[Column] = RowsModel(
            {
                tr("Column"): lambda column: column.name,
                tr("Type"): lambda column: column.type,
                tr("Required"): lambda column: tr("yes") if column.required else "",
                tr("Default"): lambda column: column.constant or column.default or "",
            }
        )
        self._list = list_view(self._columns)
        self._list.selectionModel().currentRowChanged.connect(self._enable)
        commands = {
            tr("Add…"): self._add,
            tr("Rename…"): self._rename,
            tr("Link…"): self._link,
            tr("Drop…"): self._drop,
        }
        self._buttons = [Command(label, take).button() for label, take in commands.items()]
        self.body.addWidget(self._list)
        self.body.addLayout(row(*self._buttons, None))
        self.resize(600, 400)
        self._enable()
        bench.server_changed.connect(self.retry)
        self.retry()

    def done(self, result: int) -> None:
        self.bench.server_changed.disconnect(self.retry)
        super().done(result)

    def show_table(self, table: Table) -> None:
        self._columns.fill(table.columns)
        fit_columns(self._list)
        self._enable()

    def _enable(self) -> None:
        for button in self._buttons:
            button.setEnabled(bool(self._columns.rows) and (button is self._buttons[0] or self._current() is not None))

    def _current(self) -> Column | None:
        return self._columns.at(self._list.currentIndex())

    def _add(self) -> None:
        table, repository = self.table, self.about.repository
        text = tr("The features of {table} get the default, or stay empty.", table=table)
        prompt = Prompt(self.bench, self.about, tr("Add a column"), text, tr("Add column"))
        name = prompt.line(tr("Name"))
        kind = prompt.choice(tr("Type"), _COMMON_TYPES, "text", typable=True)
        default = prompt.line(tr("Default"), hint=tr("Optional"), required=False)
        required, author = prompt.tick(tr("A value is required")), entries.author()
        prompt.ask(
            lambda _: repository.add_column(
                table, name.value, kind.value, default=default.value or None, required=required.value, author=author
            ),
            self._done,
        )

    def _rename(self) -> None:
        table, repository, column = self.table, self.about.repository, self._current()
        if column:
            text = tr("Earlier revisions keep the name {column}.", column=column.name)
            prompt = Prompt(self.bench, self.about, tr("Rename a column"), text, tr("Rename"))
            name, author = prompt.line(tr("New name"), column.name), entries.author()
            prompt.ask(lambda _: repository.rename_column(table, column.name, name.value, author=author), self._done)

    def _link(self) -> None:
        table, repository, column = self.table, self.about.repository, self._current()
        if column:
            text = tr("Each value of {column} must be a key of the other table, on all branches.", column=column.name)
            prompt = Prompt(self.bench, self.about, tr("Link a column"), text, tr("Add link"))
            target, author = prompt.choice(tr("Links to"), [t.name for t in self.tables.versioned]), entries.author()
            actions = {tr("Refuse"): "no action", tr("Delete this too"): "cascade", tr("Empty the field"): "set null"}
            action = prompt.choice(tr("On deleting that"), actions)
            prompt.ask(
                lambda _: repository.add_link(
                    table, column.name, target.value, on_delete=actions[action.value], author=author
                ),
                self._done,
            )

    def _drop(self) -> None:
        table, repository, column = self.table, self.about.repository, self._current()
        if column:
            text = tr(
                "Drop {column} from {table} on all branches? Earlier revisions keep its values.",
                column=column.name,
                table=table,
            )
            prompt, author = Prompt(self.bench, self.about, tr("Drop a column"), text, tr("Drop")), entries.author()
            prompt.warn()
            prompt.ask(lambda _: repository.drop_column(table, column.name, author=author), self._done)
