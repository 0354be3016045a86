"""Choosing the tables to version, with what that will do to them."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qgis.PyQt.QtWidgets import QTextBrowser, QWidget

from ...core.central.structure.historize_plan import HOUSEKEEPING
from ...core.model.errors import InvalidInputError
from ...core.model.history import Branch, Plan, Schema
from ...core.model.layout import Layout
from ...core.model.progress import Progress
from ...core.model.text import listing, tr
from ...project.repositories import head_layers
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Command, Label
from ..workbench.workbench import Touches, Workbench
from . import entries
from .entries import TickList
from .historize_ways import Ways, consequences
from .source import SourceDialog

Historized = Callable[[Subject, Plan, Branch, Layout], object]


class HistorizeDialog(SourceDialog):
    """`done` gets the plan that was carried out, trunk and the new layout. For `converting`, no table is ticked."""

    def __init__(
        self,
        bench: Workbench,
        subject: Subject | None,
        done: Historized,
        adopt: Callable[[Subject], object],
        *,
        converting: bool,
    ) -> None:
        super().__init__(bench, subject, tr("Historize"), tr("Historize"))
        self._done, self._adopt, self._converting = done, adopt, converting
        self._chosen: Schema | None = None
        self._plan: Plan | None = None
        self._tables, self._report = TickList(), QTextBrowser()
        self._tables.itemChanged.connect(self._ask_for_plan)
        self.body.insertWidget(0, Label(tr("From now on, the database will keep every version of these tables.")))
        self._ways = Ways()
        self._ways.changed.connect(self._ask_for_plan)
        self.form.addRow(tr("Way"), self._ways)
        self.form.addRow(tr("Tables"), self._tables)
        self._subtypes = TickList()
        self._subtypes.itemChanged.connect(self._ask_for_plan)
        self._subtypes.setToolTip(tr("Untick a table whose link is only one-to-one."))
        self.form.addRow(tr("Subtypes"), self._subtypes)
        self.body.addWidget(self._report, 1)
        self.resize(620, 640)
        self.begin()

    def suits(self, schema: Schema) -> bool:
        return bool(schema.plain or (schema.versioned and not schema.live))

    def nothing_suits(self) -> str:
        return tr("This database has no tables that are not versioned yet.")

    def schema_chosen(self, schema: Schema | None) -> None:
        self._chosen = schema
        tables = schema.plain if schema and not schema.legacy else ()
        self._tables.offer({name: name for name in tables}, tables if self._converting else HOUSEKEEPING)
        self._ways.choose(live=self._converting or not (schema and schema.versioned) or bool(schema and schema.live))
        self._show_row(self._ways, shown=not (schema and schema.live))
        self._show_row(self._tables, shown=bool(tables) or schema is None)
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

        def historize(progress: Progress) -> tuple[Branch, Layout]:
            repository = subject.repository
            repository.historize(plan.tables, not_subtypes=plain, live=plan.live, author=author, progress=progress)
            return repository.branches()[0], repository.layout()

        self.perform(historize, lambda made: self._done(subject, plan, *made), Touches.SERVER)

    def _ask_for_plan(self) -> None:
        tables = self._tables.ticked()
        plain = [table for table in self._subtypes.unticked() if table in tables]
        subject, what = self.subject, tr("Looking at the tables")
        schema, live = self._chosen, self._ways.live
        in_place = bool(schema and schema.versioned and not schema.live)
        self._plan = None
        self.ok.setText(tr("Convert") if in_place and live else tr("Historize"))
        self.set_ready(False)
        self._report.clear()
        self.forget(what)
        if subject and (tables or (in_place and live)):
            self.load(what, lambda _: subject.repository.plan(tables, not_subtypes=plain, live=live), self._show_plan)
        elif in_place:
            self._report.setPlainText(tr('This schema is historized in place. To convert it, choose "Live tables".'))

    def _show_plan(self, plan: Plan) -> None:
        self._plan = plan
        self._offer_subtypes(plan.subtypes)
        self.warn(grave=plan.converts)
        notes = dict.fromkeys(plan.plainer.get(note, note) for note in plan.notes)
        sections = {tr("What is in the way"): plan.blockers, tr("What will change"): (*consequences(plan), *notes)}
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
        self._show_row(self._subtypes, shown=bool(labels))

    def _show_row(self, entry: QWidget, *, shown: bool) -> None:
        for part in (entry, self.form.labelForField(entry)):
            part.setVisible(shown)

    def _hand_over(self) -> None:
        self.reject()
        if self.subject:
            self._adopt(self.subject)
