"""Previewing a merge, revert or restore before it becomes a revision."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from qgis.PyQt.QtWidgets import QComboBox, QFormLayout, QLineEdit, QTabWidget

from ...core.model.changes import Change, Counts
from ...core.model.geometry import Geometry
from ...core.model.layout import Layout
from ...core.model.progress import Progress
from ...core.model.results import Integrated, Preview
from ...core.model.text import tr
from ...core.model.values import Values
from ...core.proposal import Proposal
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Label
from ..changes_view import ChangesView
from ..workbench.panel_state import LISTED_CHANGES
from ..workbench.workbench import Touches, Workbench
from . import entries
from .base import Dialog


@dataclass(frozen=True)
class Ask:
    """One thing to choose: a branch among `choices`."""

    label: str
    choices: Sequence[str]
    current: str


class ProposalDialog(Dialog):
    """`propose` gets the answers in the order of `asks`, and runs in a task."""

    def __init__(
        self,
        bench: Workbench,
        subject: Subject,
        title: str,
        text: str,
        verb: str,
        asks: Sequence[Ask],
        propose: Callable[..., Proposal],
        done: Callable[[Integrated], object],
    ) -> None:
        super().__init__(bench, subject, title, verb)
        self._verb, self._propose, self._done = verb, propose, done
        self._repository, self._schema = subject.repository, subject.schema
        self._names = FeatureNames(subject, bench.copies)
        self._boxes: list[QComboBox] = []
        choices, signature = QFormLayout(), QFormLayout()
        for ask in asks:
            box = entries.choice(ask.choices, ask.current)
            box.currentTextChanged.connect(self.retry)
            choices.addRow(ask.label, box)
            self._boxes.append(box)
        self._summary = Label(bold=True)
        self._changes = ChangesView(bench.canvas, tickable=False)
        self._conflicts = ChangesView(bench.canvas, tickable=False)
        self._tabs = QTabWidget()
        self._tabs.addTab(self._changes, tr("Changes"))
        self._tabs.addTab(self._conflicts, tr("Conflicts"))
        self._message = QLineEdit()
        self._message.setPlaceholderText(tr("Optional"))
        signature.addRow(tr("Message"), self._message)
        signature.addRow(tr("Author"), entries.Author())
        self.body.addWidget(Label(text))
        self.body.addLayout(choices)
        self.body.addWidget(self._summary)
        self.body.addWidget(self._tabs, 1)
        self.body.addLayout(signature)
        self.resize(600, 560)
        self.retry()

    def retry(self) -> None:
        answers = self._answers()

        def preview(progress: Progress) -> tuple[Preview, Layout]:
            return self._propose(*answers).preview(limit=LISTED_CHANGES, progress=progress), self._repository.layout()

        self.set_ready(False)
        self.notice.say("")
        self._summary.setText(tr("Preview"))
        for view in (self._changes, self._conflicts):
            view.changes.clear()
        self.load(tr("Preparing the preview"), preview, lambda found: self._show(*found))

    def submit(self) -> None:
        answers, message, author = self._answers(), self._message.text().strip() or None, entries.author()
        review_in = entries.free_path(f"{self._schema}-{self._verb.lower()}", ".sqlite")

        def apply(progress: Progress) -> Integrated:
            return self._propose(*answers).apply(message=message, author=author, review_in=review_in, progress=progress)

        self.perform(apply, self._done, Touches.SERVER)

    def _answers(self) -> list[str]:
        return [box.currentText().strip() for box in self._boxes]

    def _show(self, preview: Preview, layout: Layout) -> None:
        shown = words.as_shown(layout)
        source = self._answers()[0] if self._boxes[1:] else tr("Coming in")
        self._conflicts.changes.headings = tr("Conflict"), preview.target, source
        tabs = (
            (self._changes, preview.changes, preview.change_counts),
            (self._conflicts, preview.conflicts, preview.conflict_counts),
        )
        for tab, (view, changes, counts) in enumerate(tabs):
            view.changes.fill([_with_shapes(change, shown) for change in changes], layout, self._names, counts)
            self._tabs.setTabEnabled(tab, bool(changes) or tab == 0)
        changed, disputed = (Counts.of_all(counts).total for _, _, counts in tabs)
        self._tabs.setTabText(0, tr("Changes ({count})", count=changed))
        self._tabs.setTabText(1, tr("Conflicts ({count})", count=disputed))
        self._tabs.setCurrentIndex(0 if preview.changes or not preview.conflicts else 1)
        stuck = bool(preview.conflicts or preview.violations)
        self.ok.setText(tr("Review conflicts") if stuck else self._verb)
        if stuck:
            how = tr("The conflicts open in a small working copy. Nothing changes on the server until you commit it.")
            self.notice.say(
                words.lines([how, *preview.notes, *(violation.message for violation in preview.violations)])
            )
        elif preview.notes:
            self.notice.say(words.lines(preview.notes), urgent=True)
        self._summary.setText(
            tr("Preview: what will change on {branch}", branch=preview.target)
            if stuck or preview.changes
            else tr("Preview: no feature will change on {branch}", branch=preview.target)
        )
        self.set_ready(True)


def _with_shapes(change: Change, layout: Layout) -> Change:
    """A preview holds the server's own text, which for a geometry is hexadecimal."""
    spatial = {column.name for column in layout.table(change.table).geometries}

    def read(values: Values | None) -> Values | None:
        return values and {f: Geometry(v) if f in spatial and isinstance(v, str) else v for f, v in values.items()}

    return replace(change, old=read(change.old), new=read(change.new))
