"""Reviewing the pending changes and sending them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtWidgets import QFormLayout, QPlainTextEdit

from ...core.model.errors import BehindError, ConflictsError, GeostrataError, RulesError
from ...core.model.progress import Progress
from ...core.model.results import Committed, Status
from ...core.model.text import tr
from ...project.copies.open_copy import OpenCopy
from ...project.offline import links
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Label, Notice
from ..changes_view import ChangesView
from ..models.changes import Ticks
from ..workbench.panel_state import Pending
from ..workbench.workbench import Touches, Workbench
from . import entries
from .base import Dialog
from .saving import with_edits_saved
from .violations import show_violations


@dataclass(frozen=True)
class Outcome:
    committed: Committed | None
    conflicts: int  # those that the commit left
    merging: bool  # it was to finish a merge, revert or restore


class CommitDialog(Dialog):
    """Its list follows the file, so the user can mend a refused feature and try again."""

    def __init__(self, bench: Workbench, copy: OpenCopy, ticks: Ticks, done: Callable[[Outcome], object]) -> None:
        super().__init__(bench, Subject.of_copy(copy), tr("Commit to {branch}", branch=copy.branch), tr("Commit"))
        self.copy, self._done = copy, done
        self._status: Status | None = None
        self._behind = False
        self._view = ChangesView(bench.canvas, tickable=not (bench.state.status and bench.state.status.merging))
        self._view.changes.untick(ticks)
        self._view.changes.ticked.connect(self._check_entries)
        self._summary, self._warnings = Label(), Notice()
        self._message = QPlainTextEdit()
        keys = QKeySequence("Ctrl+Return").toString(QKeySequence.SequenceFormat.NativeText)
        self._message.setPlaceholderText(tr("What did you change, and why? {keys} commits.", keys=keys))
        self.ok.setToolTip(keys)
        self._message.setTabChangesFocus(True)
        self._message.setFixedHeight(self.fontMetrics().height() * 4)
        self._message.textChanged.connect(self._check_entries)
        form = QFormLayout()
        form.addRow(tr("Message"), self._message)
        form.addRow(tr("Author"), entries.Author())
        self.body.addWidget(self._summary)
        self.body.addWidget(self._view, 1)
        self.body.addWidget(self._warnings)
        self.body.addLayout(form)
        self.resize(600, 540)
        self._message.setFocus()
        self.set_ready(False)
        bench.copies.changed.connect(self._list_changes)
        relations = links.of_copy(copy)

        def read(progress: Progress) -> Pending:
            # Else it would warn of keys that a relation which was just added takes care of.
            copy.working.add_relations(relations)
            return Pending.read(copy.working, progress)

        self.load(tr("Reading the working copy"), read, self._on_pending)
        self.load(tr("Asking the server"), lambda _: copy.working.status(), self._on_server_status)

    def submit(self) -> None:
        with_edits_saved(self.bench, self.copy, self._commit)

    def fail(self, error: GeostrataError) -> None:
        if isinstance(error, BehindError):
            self._offer_update(error.behind)
            return
        super().fail(error)
        if isinstance(error, RulesError):
            show_violations(self.bench, self.copy, error.violations)
        elif isinstance(error, ConflictsError):
            # The update is done, and this dialog keeps the message for afterwards.
            self._behind = False
            self.ok.setText(tr("Commit"))
            if review := self.bench.remedy(self.subject, error):
                review.run()

    def done(self, result: int) -> None:
        self.bench.copies.changed.disconnect(self._list_changes)
        super().done(result)

    def _list_changes(self, copy: OpenCopy) -> None:
        if copy is self.copy:
            self.load(tr("Reading the working copy"), partial(Pending.read, copy.working), self._on_pending)

    def _on_pending(self, pending: Pending) -> None:
        status = pending.status
        if self._status is None and status.merging:
            self._message.setPlainText(status.merging)
        if self._status and self._status.conflicts and not status.conflicts:
            self.notice.say("")
        self._status = status
        names = FeatureNames(Subject.of_copy(self.copy), self.bench.copies)
        self._view.changes.fill(pending.changes, self.copy.layout, names, status.tables, pending.in_conflict)
        self._warnings.say(words.lines([*status.warnings, *links.out_of_reach(self.copy)]), urgent=True)

    def _on_server_status(self, status: Status) -> None:
        if status.behind:
            self._offer_update(status.behind)

    def _check_entries(self) -> None:
        status, model = self._status, self._view.changes
        if status is None:
            return
        if status.conflicts:
            text = tr("{count:# conflict needs|# conflicts need} your decision.", count=status.conflicts)
        elif model.ticks.off:
            text = tr(
                "{count} of {total:# change|# changes} {count:is|are} ticked. "
                "Changes that they depend on are committed too.",
                count=model.ticked_count,
                total=status.counts.total,
            )
        else:
            text = f"{status.counts}."
        self._summary.setText(text)
        anything = model.ticked_count or status.merging or status.unconfirmed
        self.set_ready(bool(anything and not status.conflicts and self._message.toPlainText().strip()))

    def _offer_update(self, behind: int) -> None:
        self._behind = True
        self.ok.setText(tr("Update and commit"))
        self.notice.say(
            tr(
                "{branch} has {count:# new revision. It is|# new revisions. They are} brought in first, "
                "and your edits are kept.",
                branch=self.copy.branch,
                count=behind,
            )
        )

    def _commit(self) -> None:
        working, ticks, update = self.copy.working, self._view.changes.ticks, self._behind
        message, author = self._message.toPlainText().strip(), entries.author()
        merging = bool(self._status and self._status.merging)
        relations = links.of_copy(self.copy)

        def commit(progress: Progress) -> Outcome:
            working.add_relations(relations)
            only = ticks.changes(working) if ticks.off else None
            committed = working.commit(message, author=author, only=only, update=update, progress=progress)
            return Outcome(committed, working.status(offline=True).conflicts, merging)

        self.perform(commit, self._done, Touches.FEATURES if update else Touches.FILE)
