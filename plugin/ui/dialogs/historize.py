"""Choosing the tables to version, with what that will do to them."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qgis.PyQt.QtWidgets import QTextBrowser

from ...core.model.errors import InvalidInputError
from ...core.model.history import Branch, Plan, Schema
from ...core.model.progress import Progress
from ...core.model.text import listing, tr
from ...project.repositories import head_layers
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Command, Label
from ..workbench.workbench import Touches, Workbench
from . import entries
from .entries import TickList
from .source import SourceDialog

Historized = Callable[[Subject, Plan, Branch], object]


class HistorizeDialog(SourceDialog):
    """`done` gets the plan that was carried out, and trunk."""

    def __init__(
        self, bench: Workbench, subject: Subject | None, done: Historized, adopt: Callable[[Subject], object]
    ) -> None:
        super().__init__(bench, subject, tr("Historize"), tr("Historize"))
        self._done, self._adopt = done, adopt
        self._plan: Plan | None = None
        self._tables, self._report = TickList(), QTextBrowser()
        self._tables.itemChanged.connect(self._ask_for_plan)
        self.body.insertWidget(0, Label(tr("From now on, the database will keep every version of these tables.")))
        self.form.addRow(tr("Tables"), self._tables)
        self._subtypes = TickList()
        self._subtypes.itemChanged.connect(self._ask_for_plan)
        self._subtypes.setToolTip(tr("Untick a table whose link is only one-to-one."))
        self.form.addRow(tr("Subtypes"), self._subtypes)
        self.body.addWidget(self._report, 1)
        self.resize(580, 580)
        self.begin()

    def suits(self, schema: Schema) -> bool:
        return bool(schema.plain)

    def nothing_suits(self) -> str:
        return tr("This database has no tables that are not versioned yet.")

    def schema_chosen(self, schema: Schema | None) -> None:
        self._tables.offer({name: name for name in (schema.plain if schema and not schema.legacy else ())})
        self._offer_subtypes({})
        if schema and schema.legacy:
            text = tr('"{schema}" was historized by qgis-versioning. Adopt it instead.', schema=schema.name)
            self.notice.say(text, Command(tr("Adopt…"), self._hand_over))
        elif schema:
            self.notice.say("")
        self._ask_for_plan()

    def submit(self) -> None:
        subject, plan, author = self.subject, self._plan, entries.author()
        if subject is None or plan is None:
            return
        if edited := head_layers.being_edited(subject, plan.tables, self.bench.copies):
            names = listing([layer.name() for layer in edited])
            raise InvalidInputError(tr("Save or cancel your edits of {layers} first.", layers=names))

        plain = self._subtypes.unticked()

        def historize(progress: Progress) -> Branch:
            repository = subject.repository
            return repository.historize(plan.tables, not_subtypes=plain, author=author, progress=progress).branches()[0]

        self.perform(historize, lambda trunk: self._done(subject, plan, trunk), Touches.SERVER)

    def _ask_for_plan(self) -> None:
        tables = self._tables.ticked()
        plain = [table for table in self._subtypes.unticked() if table in tables]
        subject, what = self.subject, tr("Looking at the tables")
        self._plan = None
        self.set_ready(False)
        self._report.clear()
        self.forget(what)
        if subject and tables:
            self.load(what, lambda _: subject.repository.plan(tables, not_subtypes=plain), self._show_plan)

    def _show_plan(self, plan: Plan) -> None:
        self._plan = plan
        self._offer_subtypes(plan.subtypes)
        always = (
            tr("History columns are added to {tables}. No feature changes.", tables=listing(plan.tables)),
            tr("The tables can then be edited only through a working copy. Other programs read them through views."),
        )
        sections = {tr("What is in the way"): plan.blockers, tr("What will change"): always + plan.notes}
        self._report.setHtml(
            "".join(
                f"<b>{words.as_html(heading)}</b><ul style='-qt-list-indent: 0; margin-left: 16px'>"
                f"{''.join(f'<li>{words.as_html(line)}</li>' for line in lines)}</ul>"
                for heading, lines in sections.items()
                if lines
            )
        )
        self.set_ready(not plan.blockers)

    def _offer_subtypes(self, parents: Mapping[str, str]) -> None:
        labels = {table: tr("{table} is a kind of {parent}", table=table, parent=parents[table]) for table in parents}
        self._subtypes.offer(labels, self._subtypes.unticked())
        for part in (self._subtypes, self.form.labelForField(self._subtypes)):
            part.setVisible(bool(labels))

    def _hand_over(self) -> None:
        self.reject()
        if self.subject:
            self._adopt(self.subject)
