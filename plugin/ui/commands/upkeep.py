"""Looking after a repository: its columns, permissions, archive and soundness."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ...core.central.upkeep.upgrade import remedy
from ...core.model.history import TRUNK, Revision
from ...core.model.text import tr
from ...project.repositories import head_layers
from ...project.repositories.subject import Subject
from ..basics import words
from ..basics.widgets import Command
from ..dialogs import entries
from ..dialogs.columns import ColumnsDialog
from ..dialogs.permissions import PermissionsDialog
from ..dialogs.prompt import Prompt
from ..dialogs.table_settings import TableSettingsDialog
from ..workbench.panel_state import Overview
from ..workbench.workbench import Touches, Workbench
from . import editing


def columns(bench: Workbench, subject: Subject, table: str | None = None) -> None:
    bench.present(ColumnsDialog(bench, subject, table, partial(_recorded, bench, subject)))


def table_settings(bench: Workbench, subject: Subject, table: str | None = None) -> None:
    bench.present(TableSettingsDialog(bench, subject, table, partial(_recorded, bench, subject)))


def record_changes(bench: Workbench, subject: Subject) -> None:
    author = entries.author()
    bench.run(
        subject,
        tr("Recording table changes"),
        lambda progress: subject.repository.refresh(author=author, progress=progress),
        partial(_recorded, bench, subject),
        Touches.SERVER,
    )


def permissions(bench: Workbench, subject: Subject, *, live: bool) -> None:
    bench.present(PermissionsDialog(bench, subject, live=live))


def archive(bench: Workbench, subject: Subject, names: Sequence[str]) -> None:
    text = tr("Move old versions to a schema of their own, which keeps the tables small. All history stays readable.")
    prompt = Prompt(bench, subject, tr("Archive old versions"), text, tr("Archive"))
    before = prompt.revision(tr("Ended before"), names, "")
    prompt.ask(
        lambda progress: subject.repository.archive(before.value, progress=progress),
        lambda count: bench.messages.done(tr("{count:# version|# versions} archived.", count=count)),
    )


def verify(bench: Workbench, subject: Subject, *, live: bool) -> None:
    def done(found: tuple[list[str], bool]) -> None:
        problems, outdated = found
        repairable = remedy() in problems
        if repairable or (problems and live):
            recording = Command(tr("Record table changes"), partial(record_changes, bench, subject))
            offer = upgrade_offer(bench, subject)[1] if repairable else recording
            text = tr("The history of {schema} needs attention.", schema=subject.schema)
            bench.messages.warn(text, words.lines(problems, 50), offer=offer)
        elif problems:
            bench.messages.warn(tr("{schema} is damaged.", schema=subject.schema), words.lines(problems, 50))
        elif outdated:
            text, offer = upgrade_offer(bench, subject)
            bench.messages.note(tr("{schema} is sound.", schema=subject.schema), text, offer=offer)
        else:
            bench.messages.done(tr("{schema} is sound.", schema=subject.schema))

    title, repository = tr("Verifying {schema}", schema=subject.schema), subject.repository
    bench.run(subject, title, lambda progress: (repository.verify(progress=progress), repository.needs_upgrade()), done)


def upgrade_offer(bench: Workbench, subject: Subject) -> tuple[str, Command]:
    text = tr("Its owner can upgrade {schema}, which protects its history better.", schema=subject.schema)
    return text, Command(tr("Upgrade and repair…"), partial(upgrade, bench, subject))


def upgrade(bench: Workbench, subject: Subject) -> None:
    text = tr(
        "Bring {schema} to today's format, and repair its guards and privileges? No feature changes. "
        "Afterwards, everyone who uses it needs this version of Geostrata or a later one.",
        schema=subject.schema,
    )

    def done(mended: list[str]) -> None:
        also = [tr("What was amiss before:"), words.lines(mended, 50)] if mended else []
        bench.messages.done(tr("{schema} is up to date.", schema=subject.schema), *also)

    prompt = Prompt(bench, subject, tr("Upgrade and repair"), text, tr("Upgrade"))
    prompt.warn()
    prompt.ask(lambda progress: subject.repository.upgrade(progress=progress), done)


def unhistorize(bench: Workbench, subject: Subject, overview: Overview) -> None:
    in_place = tr(
        "Stop versioning {schema}? Its tables become plain ones that hold one branch. "
        "Edits that wait in working copies can then no longer be committed.",
        schema=subject.schema,
    )
    live = tr(
        "Stop versioning {schema}? Its tables stay as they are, unless you keep the data of another branch than trunk. "
        "Edits that wait in working copies can then no longer be committed.",
        schema=subject.schema,
    )
    text = live if overview.live else in_place
    prompt = Prompt(bench, subject, tr("Unhistorize"), text, tr("Unhistorize"))
    branch = prompt.choice(tr("Keep the data of"), overview.branch_names, TRUNK)
    keep = prompt.tick(tr("Keep the history in a schema beside it"), ticked=True)

    def done(history: str | None) -> None:
        bench.live.learn(subject, None)
        head_layers.follow_tables(subject, overview.tables, bench.copies)
        head_layers.reload(subject.dsn)
        kept = [tr('The history is in "{schema}".', schema=history)] if history else []
        if overview.live:
            bench.messages.done(tr("{schema} is no longer versioned.", schema=subject.schema), *kept)
        else:
            bench.messages.done(tr("{schema} has plain tables again.", schema=subject.schema), *kept)

    prompt.warn()
    prompt.ask(
        lambda progress: subject.repository.unhistorize(branch.value, keep_history=keep.value, progress=progress), done
    )


def _recorded(bench: Workbench, subject: Subject, revision: Revision | None) -> None:
    if revision is None:
        bench.messages.note(tr("The tables have not changed."))
        return
    head_layers.follow_columns(subject)
    copy = subject.copy
    offer = Command(tr("Update my working copy"), partial(editing.update, bench, copy)) if copy else None
    bench.messages.done(tr("Recorded: {what}", what=words.first_line(revision.message)), offer=offer)
