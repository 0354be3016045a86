"""Merging, reverting and restoring. Each is previewed, and its conflicts open as a small working copy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from ...core.model.errors import InvalidInputError
from ...core.model.history import TRUNK, Event, Revision
from ...core.model.results import Integrated
from ...core.model.text import tr
from ...core.proposal import Proposal
from ...project.repositories import head_layers, picked_features
from ...project.repositories.feature_names import FeatureNames
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Command
from ..dialogs.proposal import Ask, ProposalDialog
from ..workbench.workbench import Workbench
from . import editing, starting


def merge(bench: Workbench, subject: Subject, source: str | None = None) -> None:
    def ask(branches: Sequence[str]) -> list[Ask]:
        others = [branch for branch in branches if branch != TRUNK]
        origin = source or (subject.branch if subject.branch != TRUNK else next(iter(others), TRUNK))
        target = next((branch for branch in (subject.branch, TRUNK, *others) if branch != origin), TRUNK)
        return [Ask(tr("From"), branches, origin), Ask(tr("Into"), branches, target)]

    text = tr("Bring into one branch what changed on another since they last met.")
    _propose(bench, subject, (tr("Merge branches"), text, tr("Merge")), ask, subject.repository.merge)


def revert(bench: Workbench, subject: Subject, revision: Revision) -> None:
    text = tr(
        'Undo revision {rev}, "{message}", with a new revision. The history keeps both.',
        rev=revision.rev,
        message=words.first_line(revision.message),
    )
    _propose(
        bench,
        subject,
        (tr("Revert a revision"), text, tr("Revert")),
        partial(_which_branch, revision.branch),
        lambda branch: subject.repository.revert(revision.rev, branch=branch),
    )


def restore(bench: Workbench, subject: Subject, revision: Revision) -> None:
    text = tr(
        "Put a whole branch back as it was at revision {rev}. The history keeps what came after.", rev=revision.rev
    )
    _propose(
        bench,
        subject,
        (tr("Restore a branch"), text, tr("Restore")),
        partial(_which_branch, revision.branch),
        lambda branch: subject.repository.restore(revision.rev, branch=branch),
    )


def restore_feature(bench: Workbench, subject: Subject, event: Event) -> None:
    change, rev = event.change, event.revision.rev
    name = words.in_table(change.table, FeatureNames(subject, bench.copies).of_change(change))
    text = tr("Put {feature} back as it was at revision {rev}.", feature=name, rev=rev)
    _propose(
        bench,
        subject,
        (tr("Restore a feature"), text, tr("Restore")),
        partial(_which_branch, subject.branch),
        lambda branch: subject.repository.restore(rev, branch=branch, features={change.table: [change.feature]}),
    )


def restore_selected(bench: Workbench, subject: Subject, tables: Sequence[str], revision: Revision) -> None:
    try:
        picked = picked_features.selected(subject, tables, bench.copies, bench.live)
    except InvalidInputError as error:
        bench.report(subject, error)
        return
    if not picked:
        bench.messages.note(tr("Select features in a layer of {schema} first.", schema=subject.schema))
        return
    count = sum(len(these.ids) for these in picked)
    text = tr(
        "Put the {count:selected feature back as it was|# selected features back as they were} at revision {rev}.",
        count=count,
        rev=revision.rev,
    )
    _propose(
        bench,
        subject,
        (tr("Restore features"), text, tr("Restore")),
        partial(_which_branch, subject.branch),
        lambda branch: subject.repository.restore(
            revision.rev, branch=branch, features=picked_features.numbers_by_table(picked, subject.repository)
        ),
    )


def _which_branch(current: str, branches: Sequence[str]) -> list[Ask]:
    return [Ask(tr("On branch"), branches, current)]


def _propose(
    bench: Workbench,
    subject: Subject,
    wording: tuple[str, str, str],
    ask: Callable[[Sequence[str]], list[Ask]],
    propose: Callable[..., Proposal],
) -> None:
    """`wording` is the dialog's title, its sentence and its button."""

    def show(branches: list[str]) -> None:
        bench.present(ProposalDialog(bench, subject, *wording, ask(branches), propose, partial(_done, bench, subject)))

    bench.run(
        subject, tr("Listing branches"), lambda _: [branch.name for branch in subject.repository.branches()], show
    )


def _done(bench: Workbench, subject: Subject, integrated: Integrated) -> None:
    if integrated.path:
        if copy := starting.load(bench, integrated.path):
            (editing.resolve if integrated.conflicts else editing.check)(bench, copy)
    elif revision := integrated.revision:
        head_layers.reload(subject.dsn)
        copy = subject.copy if subject.copy and subject.copy.branch == revision.branch else None
        bench.messages.done(
            tr(
                "Revision {rev} is committed to {branch}: {counts}.",
                rev=revision.rev,
                branch=revision.branch,
                counts=revision.counts,
            ),
            offer=Command(tr("Update my working copy"), partial(editing.update, bench, copy)) if copy else None,
        )
    else:
        bench.messages.note(tr("{branch} needed no change.", branch=integrated.target))
