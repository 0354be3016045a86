"""The words at the top of the panel: where the user stands, and the one thing to know or do now."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from ...core.model.errors import GeostrataError, LoginError, NotFoundError, OfflineError
from ...core.model.history import TRUNK
from ...core.model.results import Status
from ...core.model.text import tr
from ...project.copies.open_copy import OpenCopy
from ...project.offline.matching import Candidates
from ...project.repositories.subject import Subject
from ..basics.widgets import Command
from ..commands import branching, editing, offline, recovery, starting, upkeep
from ..workbench.panel_state import Overview, PanelState
from ..workbench.workbench import Workbench


@dataclass(frozen=True)
class Advice:
    text: str = ""
    offer: Command | None = None
    urgent: bool = False


def heading(state: PanelState) -> tuple[str, str]:
    subject, copy, status = state.subject, state.copy, state.status
    if subject is None:
        return tr("Nothing versioned is open"), ""
    repository = tr("{schema} in {database}", schema=subject.schema, database=subject.database)
    if copy is None:
        return repository, ""
    if status is None:
        return copy.title, repository
    facts = [repository, tr("revision {rev}", rev=status.revision)]
    facts += [tr("partial")] if status.partial else []
    facts += [tr("up to date")] if state.behind == 0 else []
    return copy.title, " · ".join(facts)


def advice(bench: Workbench) -> Advice:
    state = bench.state
    subject, copy, status, overview = state.subject, state.copy, state.status, state.overview
    if subject is None or (copy and copy.busy):
        return Advice()
    if state.file_problem:
        return Advice(str(state.file_problem), urgent=True)
    if copy and status and status.conflicts:
        text = tr("{count:# conflict needs|# conflicts need} your decision.", count=status.conflicts)
        return Advice(text, Command(tr("Resolve conflicts…"), partial(editing.resolve, bench, copy)), urgent=True)
    if state.server_problem:
        return _about_problem(bench, subject, state.server_problem)
    if copy and status:
        return _about_copy(bench, copy, status)
    if overview and overview.outdated:
        return Advice(*upkeep.upgrade_offer(bench, subject))
    if overview and overview.plain and overview.plain.legacy:
        text = tr("This schema was historized by qgis-versioning. Geostrata can take it over.")
        return Advice(text, Command(tr("Adopt…"), partial(starting.adopt, bench, subject)))
    if overview and overview.plain:
        return Advice(tr("This schema is not versioned yet."))
    if overview and not copy:
        return _about_repository(bench, subject, overview)
    return Advice()


def _about_repository(bench: Workbench, subject: Subject, overview: Overview) -> Advice:
    if (left := bench.state.left_behind) and all(other.path != left.path for other in bench.copies):
        text = tr(
            "This project last worked offline in {name}, which holds {count:# pending edit|# pending edits}. "
            "Work offline again to go on with {count:it|them}.",
            name=left.path.name,
            count=left.count,
        )
        return Advice(text, offline.offline_command(bench, subject), urgent=True)
    offer = Command(tr("Check out…"), partial(starting.check_out, bench, subject))
    if overview.live and overview.branches[0].locked:
        return Advice(branching.lock_notice(TRUNK, live=True))
    if Candidates.find(subject, overview.tables, overview.branches, TRUNK, live=overview.live).versioned:
        offer = offline.offline_command(bench, subject)
    return Advice(starting.how_to_edit(live=overview.live), offer)


def _about_problem(bench: Workbench, subject: Subject, problem: GeostrataError) -> Advice:
    again = Command(tr("Try again"), bench.state.refresh)
    if isinstance(problem, LoginError):
        return Advice(tr("The server asks for a password."), bench.remedy(subject, problem))
    if isinstance(problem, OfflineError):
        return Advice(tr("Offline. You can go on editing, and commit later.") if subject.copy else str(problem), again)
    if isinstance(problem, NotFoundError) and subject.copy:
        again = Command(tr("Rescue edits…"), partial(recovery.rescue, bench, subject.copy))
    return Advice(str(problem), bench.remedy(subject, problem) or again, urgent=True)


def _about_copy(bench: Workbench, copy: OpenCopy, status: Status) -> Advice:
    commit = Command(tr("Commit…"), partial(editing.commit, bench, copy))
    if status.unconfirmed:
        return Advice(tr("A commit was interrupted. Commit again: nothing is sent twice."), commit, urgent=True)
    if status.merging:
        return Advice(tr('"{message}" is finished when you commit.', message=status.merging), commit)
    if behind := bench.state.behind:
        text = tr("{branch} has {count:# new revision|# new revisions}.", branch=status.branch, count=behind)
        return Advice(text, Command(tr("Update"), partial(editing.update, bench, copy)))
    overview = bench.state.overview
    if overview and any(branch.locked and branch.name == status.branch for branch in overview.branches):
        return Advice(branching.lock_notice(status.branch, live=overview.live and status.branch == TRUNK))
    if overview and overview.outdated:
        return Advice(*upkeep.upgrade_offer(bench, Subject.of_copy(copy)))
    if copy.borrowed:
        return Advice(tr("The project works offline, in this copy."), offline.online_command(bench, copy))
    return Advice()
