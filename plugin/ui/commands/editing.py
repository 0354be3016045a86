"""The daily round with a working copy: update, check, commit, discard, resolve."""

from __future__ import annotations

from functools import partial

from ...core.model.changes import Change
from ...core.model.errors import GeostrataError
from ...core.model.progress import Progress
from ...core.model.results import Checked, Status, Updated
from ...core.model.text import tr
from ...project import reports
from ...project.copies.open_copy import OpenCopy
from ...project.offline import links
from ...project.repositories import head_layers, review_files
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Command
from ..dialogs.base import Dialog
from ..dialogs.commit import CommitDialog, Outcome
from ..dialogs.conflicts import ConflictsDialog
from ..dialogs.prompt import Prompt
from ..dialogs.saving import with_edits_saved
from ..dialogs.violations import show_violations
from ..models.changes import Ticks
from ..workbench.workbench import Touches, Workbench

_ALL = Ticks()


def commit(bench: Workbench, copy: OpenCopy, ticks: Ticks = _ALL) -> None:
    def done(outcome: Outcome) -> None:
        show_violations(bench, copy, [])
        committed, sentences = outcome.committed, reports.of_commit(outcome.committed)
        if committed:
            head_layers.reload(copy.dsn)
        sentences += _end_review(bench, copy) if outcome.merging else []
        if committed is None:
            bench.messages.note(*sentences)
        elif warnings := reports.after_commit(committed, outcome.conflicts):
            warn(bench, copy, [*sentences, *warnings], outcome.conflicts)
        else:
            bench.messages.done(*sentences, offer=_update_beside(bench, copy) if outcome.merging else None)

    if not _raised(bench, CommitDialog, copy):
        with_edits_saved(bench, copy, lambda: bench.present(CommitDialog(bench, copy, ticks, done)))


def update(bench: Workbench, copy: OpenCopy) -> None:
    def done(updated: Updated) -> None:
        _announce(bench, copy, updated, reports.of_update(copy.title, updated))

    def start() -> None:
        title, subject = tr("Updating {name}", name=copy.title), Subject.of_copy(copy)
        bench.run(subject, title, lambda progress: copy.working.update(progress=progress), done, Touches.FEATURES)

    with_edits_saved(bench, copy, start)


def switch(bench: Workbench, copy: OpenCopy, branch: str, *, carry: bool = False) -> None:
    """Pending edits come along: at once with `carry`, or else once the user has agreed."""
    subject = Subject.of_copy(copy)

    def done(updated: Updated) -> None:
        _announce(bench, copy, updated, tr("The layers now show {branch}.", branch=copy.branch))

    def start(*, carrying: bool) -> None:
        title, work = tr("Switching to {branch}", branch=branch), partial(copy.working.switch, branch, carry=carrying)
        bench.run(subject, title, lambda progress: work(progress=progress), done, Touches.FEATURES)

    def ask(status: Status) -> None:
        # A merge or a conflict cannot come along, and the core says so.
        if carry or not status.counts.total or status.merging or status.conflicts:
            start(carrying=carry)
            return
        text = tr(
            "Take your {count:pending edit|# pending edits} along to {branch}? "
            "To leave your work on {current}, cancel and commit first.",
            count=status.counts.total,
            branch=branch,
            current=status.branch,
        )
        prompt = Prompt(bench, subject, tr("Switch branch"), text, tr("Take along and switch"))
        prompt.confirm(partial(with_edits_saved, bench, copy, partial(start, carrying=True)))

    def read() -> None:
        bench.run(subject, tr("Reading the working copy"), lambda _: copy.working.status(offline=True), ask)

    with_edits_saved(bench, copy, read)


def check(bench: Workbench, copy: OpenCopy) -> None:
    def done(checked: Checked) -> None:
        show_violations(bench, copy, checked.violations)
        remarks = [*checked.warnings, *reports.of_cascades(checked.cascaded)]
        if remarks:
            bench.messages.warn(words.lines(remarks))
        elif not checked.violations:
            bench.messages.done(tr("Your changes break no rule."))

    def start() -> None:
        title, relations = tr("Checking {name}", name=copy.title), links.of_copy(copy)

        def work(progress: Progress) -> Checked:
            copy.working.add_relations(relations)
            return copy.working.check(progress=progress)

        bench.run(Subject.of_copy(copy), title, work, done)

    with_edits_saved(bench, copy, start)


def discard(bench: Workbench, copy: OpenCopy, ticks: Ticks, *, merging: bool) -> None:
    """The features are fixed before the question is asked, so that none edited meanwhile is among them."""
    if copy.unsaved:
        with_edits_saved(bench, copy, lambda: bench.messages.note(tr("Saved. Now tick the changes to discard.")))
        return
    working, subject = copy.working, Subject.of_copy(copy)

    def done(count: int) -> None:
        ending = _end_review(bench, copy) if merging and not ticks.off else []
        bench.messages.done(tr("{count:# change|# changes} discarded.", count=count), *ending)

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


def _end_review(bench: Workbench, copy: OpenCopy) -> list[str]:
    """Clear away the working copy of a merge that is committed or given up. Returns what there is to say."""
    try:
        if not review_files.is_spent(copy):
            return [tr("{name} stays, as it still holds edits.", name=copy.path.name)]
        for dialog in bench.dialogs(Dialog):
            if dialog.subject and dialog.subject.copy is copy:
                dialog.reject()
        review_files.remove(copy)
    except GeostrataError as error:
        return [str(error)]
    return [tr("The review's layers and file are removed.")]


def _update_beside(bench: Workbench, review: OpenCopy) -> Command | None:
    """An offer to bring a merge into the working copy that the panel has gone back to."""
    copy = bench.state.copy
    if copy and copy is not review and copy.branch == review.branch:
        same = Subject.of_copy(copy).covers(Subject.of_copy(review))
        return Command(tr("Update my working copy"), partial(update, bench, copy)) if same else None
    return None


def _announce(bench: Workbench, copy: OpenCopy, updated: Updated, text: str) -> None:
    if warnings := reports.warnings(updated):
        warn(bench, copy, [text, *warnings], len(updated.conflicts))
    else:
        bench.messages.done(text)


def warn(bench: Workbench, copy: OpenCopy, sentences: list[str], conflicts: int) -> None:
    offer = Command(tr("Resolve conflicts…"), partial(resolve, bench, copy)) if conflicts else None
    bench.messages.warn(*sentences, offer=offer)


def _raised(bench: Workbench, kind: type[CommitDialog | ConflictsDialog], copy: OpenCopy) -> bool:
    """Bring the copy's dialog to the front if it is open already."""
    found = [dialog for dialog in bench.dialogs(kind) if dialog.copy is copy]
    for dialog in found:
        dialog.raise_()
        dialog.activateWindow()
    return bool(found)
