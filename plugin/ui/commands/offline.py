"""Taking the project's own layers offline, and back online."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ...core.model.errors import LoginError, OfflineError
from ...core.model.history import TRUNK
from ...core.model.progress import Progress
from ...core.model.results import Status
from ...core.model.text import listing, tr
from ...project import reports
from ...project.copies.open_copy import OpenCopy
from ...project.layers import copy_views
from ...project.offline import last_files, switching
from ...project.offline.matching import Candidates
from ...project.repositories.subject import Subject
from ..basics.widgets import Command
from ..dialogs import entries
from ..dialogs.commit import CommitDialog, Outcome
from ..dialogs.offline import OfflineDialog
from ..dialogs.prompt import Prompt
from ..dialogs.saving import with_edits_saved
from ..models.changes import Ticks
from ..workbench.workbench import Touches, Workbench
from . import starting


def offline_command(bench: Workbench, subject: Subject | None) -> Command:
    return Command(tr("Work offline…"), partial(work_offline, bench, subject), "checkout")


def online_command(bench: Workbench, copy: OpenCopy) -> Command:
    return Command(tr("Work online"), partial(work_online, bench, copy), "repository")


def work_offline(bench: Workbench, subject: Subject | None) -> None:
    def done(path: Path, candidates: Candidates, warnings: Sequence[str]) -> None:
        entries.remember_folder(path)
        copy = bench.copies.open(path)
        try:
            notes = [*switching.go_offline(candidates, copy, bench.copies), *warnings]
        finally:
            bench.copies.drop_unused()
        if copy.borrowed:
            last_files.remember(Subject(copy.dsn, copy.schema), copy.path)
            starting.show(bench, Subject.of_copy(copy))
            text = tr(
                "The project works offline, in {name}. Save the project, edit as usual, then commit.", name=path.name
            )
        else:
            text = tr("{name} holds none of the project's layers.", name=path.name)
        (bench.messages.warn if notes else bench.messages.done)(text, *notes)

    bench.present(OfflineDialog(bench, subject, done))


def work_online(bench: Workbench, copy: OpenCopy, news: Sequence[str] = (), warnings: Sequence[str] = ()) -> None:
    """`news` and `warnings` are those of the commit that came before."""

    def ask(_: Progress) -> Status:
        status = copy.working.status()
        # A branch or a history that is gone must not keep the layers from their tables.
        if isinstance(status.problem, (OfflineError, LoginError)):
            raise status.problem
        return status

    def switch(status: Status) -> None:
        if status.counts.total or status.conflicts or status.unconfirmed or status.merging:
            if news:
                bench.messages.warn(*news, *warnings)
            _offer_commit(bench, copy)
            return
        server = Subject(copy.dsn, copy.schema)
        others = [layer.name() for layer in copy.layers() if layer not in copy.borrowed]
        notes = [*warnings, *switching.go_online(copy.borrowed, bench.copies)]
        if others:
            notes.append(tr("These layers stay on {name}: {layers}.", name=copy.title, layers=listing(others)))
        if copy.branch != TRUNK:
            notes.append(tr("The layers show what they did before, whatever {branch} holds.", branch=copy.branch))
        last_files.remember(server, copy.path)
        starting.show(bench, server)
        (bench.messages.warn if notes else bench.messages.done)(*news, tr("The project works online again."), *notes)

    start = partial(bench.run, Subject.of_copy(copy), tr("Asking the server"), ask, switch, Touches.FEATURES)
    with_edits_saved(bench, copy, start)


def work_online_without_file(bench: Workbench) -> None:
    def switch() -> None:
        with bench.reporting(subject):
            notes = switching.go_online(switching.stranded(), bench.copies)
            (bench.messages.warn if notes else bench.messages.done)(*(notes or [tr("The project works online again.")]))

    files = sorted({str(copy_views.file_of(layer)) for layer in switching.stranded()})
    text = tr(
        "The project works offline in {files}, which cannot be found. Its layers can go back to the server. "
        "Edits that were not committed stay in that file.",
        files=listing(files),
    )
    subject = Subject("", "")
    Prompt(bench, subject, tr("Work online"), text, tr("Work online")).confirm(switch)


def _offer_commit(bench: Workbench, copy: OpenCopy) -> None:
    def done(outcome: Outcome) -> None:
        committed, conflicts = outcome.committed, outcome.conflicts
        work_online(bench, copy, reports.of_commit(committed), reports.after_commit(committed, conflicts))

    text = tr(
        "{name} has changes that the server lacks, so the layers would no longer show them. "
        "Commit them first, or discard them in the Changes tab.",
        name=copy.title,
    )
    prompt = Prompt(bench, Subject.of_copy(copy), tr("Work online"), text, tr("Commit…"))
    prompt.confirm(lambda: bench.present(CommitDialog(bench, copy, Ticks(), done)))
