"""Making and keeping branches and releases."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ...core.model.history import Branch
from ...core.model.text import tr
from ...project.repositories.subject import Subject
from ..basics.widgets import Command
from ..dialogs import entries
from ..dialogs.prompt import Answer, Prompt
from ..workbench.workbench import Touches, Workbench
from . import editing, starting


def create(bench: Workbench, subject: Subject, names: Sequence[str], start: str) -> None:
    text = tr("A branch is a line of work of its own, such as a plan. It can be merged back later.")
    prompt = Prompt(bench, subject, tr("New branch"), text, tr("Create branch"))
    name, origin = prompt.line(tr("Name")), prompt.revision(tr("Start from"), names, start)
    message, author = prompt.line(tr("Purpose"), hint=tr("Optional"), required=False), entries.author()

    copy, status = subject.copy, bench.state.status if bench.state.copy is subject.copy else None
    can_switch = copy and not (status and (status.merging or status.conflicts or status.unconfirmed))
    edited = (status and status.counts.total) or (copy and copy.unsaved)
    label = tr("Switch to it, and take my pending edits along") if edited else tr("Switch to it")
    switch = prompt.tick(label, ticked=True) if can_switch else Answer(value=False)

    def done(branch: Branch) -> None:
        offer = Command(tr("Check it out…"), partial(starting.check_out, bench, subject, branch.name))
        bench.messages.done(tr("The branch {branch} is created.", branch=branch.name), offer=offer)
        if copy and switch.value:
            editing.switch(bench, copy, branch.name, carry=bool(edited))

    prompt.ask(
        lambda progress: subject.repository.create_branch(
            name.value, origin.value, message=message.value or None, author=author, progress=progress
        ),
        done,
    )


def rename(bench: Workbench, subject: Subject, branch: str) -> None:
    text = tr("Working copies of {branch} take the new name when they update.", branch=branch)
    prompt = Prompt(bench, subject, tr("Rename a branch"), text, tr("Rename"))
    name = prompt.line(tr("New name"), branch)
    prompt.ask(
        lambda _: subject.repository.rename_branch(branch, name.value),
        lambda _: bench.messages.done(tr("{old} is now called {new}.", old=branch, new=name.value)),
    )


def lock(bench: Workbench, subject: Subject, branch: str, *, locked: bool, live: bool) -> None:
    text = lock_notice(branch, live=live) if locked else tr("{branch} takes commits again.", branch=branch)
    bench.run(
        subject,
        tr("Locking a branch") if locked else tr("Unlocking a branch"),
        lambda _: subject.repository.lock_branch(branch, locked=locked),
        lambda _: bench.messages.done(text),
        Touches.SERVER,
    )


def lock_notice(branch: str, *, live: bool) -> str:
    """`live`: the branch's head is the user's own tables."""
    if live:
        return tr("{branch} is locked against commits, and its tables against edits from any program.", branch=branch)
    return tr("{branch} is locked against commits.", branch=branch)


def delete(bench: Workbench, subject: Subject, branch: str) -> None:
    text = tr(
        "Delete {branch}? Unless it was merged, released or branched from, its revisions are lost for good.",
        branch=branch,
    )
    prompt = Prompt(bench, subject, tr("Delete a branch"), text, tr("Delete"))
    prompt.warn()
    prompt.ask(
        lambda _: subject.repository.delete_branch(branch),
        lambda _: bench.messages.done(tr("The branch {branch} is deleted.", branch=branch)),
    )


def release(bench: Workbench, subject: Subject, names: Sequence[str], rev: str) -> None:
    text = tr("A release gives a revision a name for good. It can never be moved.")
    prompt = Prompt(bench, subject, tr("New release"), text, tr("Create release"))
    name, revision = prompt.line(tr("Name")), prompt.revision(tr("Revision"), names, rev)
    note, author = prompt.line(tr("Note"), hint=tr("Optional"), required=False), entries.author()
    prompt.ask(
        lambda _: subject.repository.create_release(name.value, revision.value, note=note.value, author=author),
        lambda made: bench.messages.done(tr("Revision {rev} is released as {name}.", rev=made.rev, name=made.name)),
    )
