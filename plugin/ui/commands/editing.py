"""The daily round with a working copy: update, check, commit, discard, resolve."""

from __future__ import annotations

from functools import partial

from ...core.model.changes import Change
from ...core.model.history import RevisionKind
from ...core.model.results import Checked, Committed, Updated
from ...core.model.text import tr
from ...project import reports
from ...project.copies.open_copy import OpenCopy
from ...project.repositories import head_layers
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Command
from ..dialogs.commit import CommitDialog
from ..dialogs.conflicts import ConflictsDialog
from ..dialogs.prompt import Prompt
from ..dialogs.saving import with_edits_saved
from ..dialogs.violations import show_violations
from ..models.changes import Ticks
from ..workbench.workbench import Touches, Workbench

_ALL = Ticks()


def commit(bench: Workbench, copy: OpenCopy, ticks: Ticks = _ALL) -> None:
    def done(committed: Committed | None, conflicts: int) -> None:
        show_violations(bench, copy, [])
        if committed is None:
            bench.messages.note(*reports.of_commit(committed))
            return
        head_layers.reload(copy.dsn)
        if warnings := reports.after_commit(committed, conflicts):
            _warn(bench, copy, [*reports.of_commit(committed), *warnings], conflicts)
            return
        review = committed.revision.kind is not RevisionKind.COMMIT
        offer = Command(tr("Remove the review layers"), copy.remove) if review else None
        bench.messages.done(*reports.of_commit(committed), offer=offer)

    if not _raised(bench, CommitDialog, copy):
        with_edits_saved(bench, copy, lambda: bench.present(CommitDialog(bench, copy, ticks, done)))


def update(bench: Workbench, copy: OpenCopy) -> None:
    def done(updated: Updated) -> None:
        _announce(bench, copy, updated, reports.of_update(copy.title, updated))

    def start() -> None:
        title, subject = tr("Updating {name}", name=copy.title), Subject.of_copy(copy)
        bench.run(subject, title, lambda progress: copy.working.update(progress=progress), done, Touches.FEATURES)

    with_edits_saved(bench, copy, start)


def switch(bench: Workbench, copy: OpenCopy, branch: str) -> None:
    def done(updated: Updated) -> None:
        _announce(bench, copy, updated, tr("The layers now show {branch}.", branch=copy.branch))

    def start() -> None:
        title, subject = tr("Switching to {branch}", branch=branch), Subject.of_copy(copy)
        bench.run(
            subject, title, lambda progress: copy.working.switch(branch, progress=progress), done, Touches.FEATURES
        )

    with_edits_saved(bench, copy, start)


def check(bench: Workbench, copy: OpenCopy) -> None:
    def done(checked: Checked) -> None:
        show_violations(bench, copy, checked.violations)
        remarks = [*checked.warnings, *reports.of_cascades(checked.cascaded)]
        if remarks:
            bench.messages.warn(words.lines(remarks))
        elif not checked.violations:
            bench.messages.done(tr("Your changes break no rule."))

    def start() -> None:
        title = tr("Checking {name}", name=copy.title)
        bench.run(Subject.of_copy(copy), title, lambda progress: copy.working.check(progress=progress), done)

    with_edits_saved(bench, copy, start)


def discard(bench: Workbench, copy: OpenCopy, ticks: Ticks, *, merging: bool) -> None:
    """The features are fixed before the question is asked, so that none edited meanwhile is among them."""
    if copy.unsaved:
        with_edits_saved(bench, copy, lambda: bench.messages.note(tr("Saved. Now tick the changes to discard.")))
        return
    working, subject = copy.working, Subject.of_copy(copy)

    def done(count: int) -> None:
        bench.messages.done(tr("{count:# change|# changes} discarded.", count=count))

    def ask(text: str, only: list[Change] | None) -> None:
        prompt = Prompt(bench, subject, tr("Discard changes"), text, tr("Discard"))
        prompt.warn()
        work = partial(prompt.perform, lambda _: working.discard(only=only), done, Touches.FEATURES)
        prompt.on_submit(partial(with_edits_saved, bench, copy, work))

    def ask_about(chosen: list[Change]) -> None:
        text = tr(
            "Put {count:# feature back as it was|# features back as they were} before your edits? "
            "This cannot be undone.",
            count=len(chosen),
        )
        ask(text, chosen)

    if merging and not ticks.off:
        ask(tr("Give up this merge, and the decisions that you made in it? The server has not changed."), None)
    else:
        bench.run(subject, tr("Reading the working copy"), lambda _: ticks.changes(working), ask_about)


def resolve(bench: Workbench, copy: OpenCopy) -> None:
    if not _raised(bench, ConflictsDialog, copy):
        bench.present(ConflictsDialog(bench, copy, partial(commit, bench, copy)))


def save_all(bench: Workbench, copy: OpenCopy) -> None:
    if copy.save():
        bench.messages.done(tr("All edits are saved to {name}.", name=copy.title))


def _announce(bench: Workbench, copy: OpenCopy, updated: Updated, text: str) -> None:
    if warnings := reports.warnings(updated):
        _warn(bench, copy, [text, *warnings], len(updated.conflicts))
    else:
        bench.messages.done(text)


def _warn(bench: Workbench, copy: OpenCopy, sentences: list[str], conflicts: int) -> None:
    offer = Command(tr("Resolve conflicts…"), partial(resolve, bench, copy)) if conflicts else None
    bench.messages.warn(*sentences, offer=offer)


def _raised(bench: Workbench, kind: type[CommitDialog | ConflictsDialog], copy: OpenCopy) -> bool:
    """Bring the copy's dialog to the front if it is open already."""
    found = [dialog for dialog in bench.dialogs(kind) if dialog.copy is copy]
    for dialog in found:
        dialog.raise_()
        dialog.activateWindow()
    return bool(found)
