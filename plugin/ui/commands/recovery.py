"""Ways on when the server refuses or has changed, and which error each one answers."""

from __future__ import annotations

from functools import partial

from ...core.api import WorkingCopy
from ...core.model import address
from ...core.model.errors import (
    BehindError,
    ConflictsError,
    GeostrataError,
    LoginError,
    StructureChangedError,
    WrongRepositoryError,
)
from ...core.model.results import Rescued
from ...core.model.text import tr
from ...project import connections
from ...project.copies.open_copy import OpenCopy
from ...project.repositories.subject import Subject
from ..basics.widgets import Command
from ..dialogs.base import Dialog
from ..dialogs.prompt import Prompt
from ..dialogs.saving import with_edits_saved
from ..workbench.workbench import Touches, Workbench
from . import editing, starting, upkeep


def remedy(bench: Workbench, subject: Subject, error: GeostrataError) -> Command | None:
    if isinstance(error, LoginError):
        return Command(tr("Log in…"), partial(log_in, bench, subject))
    if isinstance(error, StructureChangedError):
        return Command(tr("Record table changes"), partial(upkeep.record_changes, bench, subject))
    for kind, label, command in (
        (WrongRepositoryError, tr("Rescue edits…"), rescue),
        (ConflictsError, tr("Resolve conflicts…"), editing.resolve),
        (BehindError, tr("Update"), editing.update),
    ):
        if subject.copy and isinstance(error, kind):
            return Command(label, partial(command, bench, subject.copy))
    return None


def log_in(bench: Workbench, subject: Subject) -> None:
    text = tr("Log in to {database}. The password is kept only until QGIS closes.", database=subject.database)
    prompt = Prompt(bench, subject, tr("Log in"), text, tr("Log in"))
    user = prompt.line(tr("User name"), address.parameters(subject.dsn).get("user", ""), required=False)
    password = prompt.password(tr("Password"))

    def go_on() -> None:
        connections.remember(subject.dsn, user.value.strip(), password.value)
        bench.state.refresh()
        for dialog in bench.dialogs(Dialog):
            dialog.notice.say("")
            dialog.retry()

    prompt.confirm(go_on)


def reconnect(bench: Workbench, copy: OpenCopy) -> None:
    text = tr("If the server has moved, choose its new connection. It must lead to the same repository.")
    prompt = Prompt(bench, Subject.of_copy(copy), tr("Change the connection"), text, tr("Connect"))
    dsn = prompt.connection(tr("Connection"), copy.dsn)

    def work(_: object) -> None:
        # A copy of its own, as `reconnect` would pin the shared one to this very string.
        WorkingCopy(copy.path, login=connections.login).reconnect(connections.noted(dsn.value))

    def done(_: object) -> None:
        bench.messages.done(tr("{name} now uses {database}.", name=copy.title, database=address.described(copy.dsn)))

    prompt.ask(work, done, Touches.FILE)


def rescue(bench: Workbench, copy: OpenCopy) -> None:
    def ask() -> None:
        text = tr("Check out afresh, and carry your pending edits over. {name} stays as it is.", name=copy.path.name)
        prompt = Prompt(bench, Subject.of_copy(copy), tr("Rescue edits"), text, tr("Rescue"))
        dsn = prompt.connection(tr("Connection"), copy.dsn)
        branch = prompt.line(tr("Branch"), hint=tr("The same, or else trunk"), required=False)
        path = prompt.new_file(tr("Save as"), f"{copy.path.stem}-rescued", ".sqlite")
        prompt.ask(
            lambda progress: copy.working.rescue(
                path.value, connections.noted(dsn.value), branch.value.strip() or None, progress=progress
            ),
            done,
            Touches.FILE,
        )

    def done(rescued: Rescued) -> None:
        if starting.load(bench, rescued.path):
            text = tr("{count:# edit|# edits} carried over to {name}.", count=rescued.carried, name=rescued.path.name)
            (bench.messages.warn if rescued.notes else bench.messages.done)(text, *rescued.notes)

    with_edits_saved(bench, copy, ask)
