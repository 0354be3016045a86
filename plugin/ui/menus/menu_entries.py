"""What each menu offers: only what makes sense for its subject right now."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ...core.model.history import TRUNK, Branch, Release, Revision
from ...core.model.text import tr
from ...project.offline import matching, switching
from ...project.repositories.subject import Subject
from ..basics.widgets import Command
from ..commands import (
    branching,
    editing,
    looking,
    manual,
    merging,
    offline,
    outside,
    recovery,
    related,
    starting,
    upkeep,
)
from ..workbench.panel_state import Overview
from ..workbench.workbench import Workbench

Entries = list["Command | None"]


def to_begin(bench: Workbench) -> list[Command]:
    subject = bench.state.subject
    return [
        Command(tr("Historize…"), partial(starting.historize, bench, subject), "historize"),
        Command(tr("Check out…"), partial(starting.check_out, bench, subject), "checkout"),
        Command(tr("Open a working copy…"), partial(starting.open_copy, bench), "open"),
        Command(tr("Open a repository…"), partial(starting.open_repository, bench, subject), "repository"),
    ]


def everything(bench: Workbench) -> Entries:
    """The panel's menu, and the plugin's in the menu bar."""
    state, entries = bench.state, Entries()
    subject, overview, copy = state.subject, state.overview, state.copy
    if subject and overview and state.online:
        names, branch = overview.names, state.branch
        entries += [
            Command(
                tr("View a revision…"), partial(looking.travel, bench, subject, names, overview.branch_names), "view"
            ),
            Command(
                tr("Compare revisions…"), partial(looking.ask_to_compare, bench, subject, names, "1", branch), "compare"
            ),
            Command(tr("Show who changed what"), partial(looking.blame, bench, subject, branch)),
            Command(tr("Show breaches of rules"), partial(looking.breaches, bench, subject, branch), "check"),
            None,
            Command(tr("New branch…"), partial(branching.create, bench, subject, names, branch), "branch"),
        ]
        if len(overview.branches) > 1:
            entries.append(Command(tr("Merge branches…"), partial(merging.merge, bench, subject), "merge"))
        entries += [
            Command(tr("New release…"), partial(branching.release, bench, subject, names, branch), "release"),
            None,
        ]
    if subject and (copy or state.online):
        entries.append(Command(tr("Find by related features…"), partial(related.find, bench, subject), "filter"))
    if copy and not copy.busy:
        if state.online:
            entries.append(Command(tr("Check my changes"), partial(editing.check, bench, copy), "check"))
        entries += [
            Command(tr("Import a delivery…"), partial(outside.import_delivery, bench, copy), "update"),
            Command(tr("Pack for the field…"), partial(outside.pack, bench, copy), "export"),
            Command(tr("Bring back from the field…"), partial(outside.unpack, bench, copy)),
            Command(tr("Change the connection…"), partial(recovery.reconnect, bench, copy)),
            Command(tr("Rescue edits…"), partial(recovery.rescue, bench, copy)),
        ]
    entries.append(None)
    if copy and copy.borrowed and not copy.busy:
        entries.append(offline.online_command(bench, copy))
    elif switching.stranded():
        entries.append(Command(tr("Work online"), partial(offline.work_online_without_file, bench), "repository"))
    if matching.on_servers():
        entries.append(offline.offline_command(bench, subject))
    return [*entries, None, *to_begin(bench), None, Command(tr("Help"), partial(manual.show, bench), "help")]


def for_upkeep(bench: Workbench) -> Entries:
    subject, overview = bench.state.subject, bench.state.overview
    if not (subject and overview and bench.state.online):
        return []
    convert = Command(tr("Convert to live tables…"), partial(starting.historize, bench, subject, converting=True))
    return [
        Command(tr("Add tables…"), partial(starting.historize, bench, subject), "historize"),
        *([] if overview.live else [convert]),
        Command(tr("Columns…"), partial(upkeep.columns, bench, subject)),
        Command(tr("Table settings…"), partial(upkeep.table_settings, bench, subject)),
        Command(tr("Record table changes"), partial(upkeep.record_changes, bench, subject)),
        None,
        Command(tr("Permissions…"), partial(upkeep.permissions, bench, subject, live=overview.live), "lock"),
        Command(tr("Archive old versions…"), partial(upkeep.archive, bench, subject, overview.names)),
        Command(tr("Verify"), partial(upkeep.verify, bench, subject, live=overview.live)),
        Command(tr("Upgrade and repair…"), partial(upkeep.upgrade, bench, subject)),
        None,
        Command(tr("Unhistorize…"), partial(upkeep.unhistorize, bench, subject, overview)),
    ]


def for_revisions(bench: Workbench, subject: Subject, overview: Overview, chosen: Sequence[Revision]) -> Entries:
    """`chosen` is newest first."""
    if len(chosen) > 1:
        return _for_span(bench, subject, chosen[-1].rev, chosen[0].rev)
    if not chosen:
        return []
    (revision,), names = chosen, overview.names
    rev, parent = revision.rev, revision.parent if revision.counts.total else None
    entries: Entries = [Command(tr("View on the map"), partial(looking.view, bench, subject, rev), "view")]
    if parent:
        entries.append(
            Command(tr("Show its changes"), partial(looking.compare, bench, subject, parent, rev), "compare")
        )
    is_newest = any(branch.head == rev for branch in overview.branches if branch.name == bench.state.branch)
    start = str(revision.parent if is_newest and revision.parent else rev)
    entries += [
        Command(tr("Compare with…"), partial(looking.ask_to_compare, bench, subject, names, start, bench.state.branch)),
        Command(tr("Show who changed what"), partial(looking.blame, bench, subject, rev)),
        None,
        Command(tr("Check out…"), partial(starting.check_out, bench, subject, revision.branch, str(rev)), "checkout"),
        Command(tr("New branch from here…"), partial(branching.create, bench, subject, names, str(rev)), "branch"),
        Command(tr("New release…"), partial(branching.release, bench, subject, names, str(rev)), "release"),
        None,
    ]
    if parent:
        entries.append(
            Command(tr("Revert this revision…"), partial(merging.revert, bench, subject, revision), "revert")
        )
    entries += [
        Command(tr("Restore the branch to here…"), partial(merging.restore, bench, subject, revision)),
        Command(
            tr("Restore the selected features to here…"),
            partial(merging.restore_selected, bench, subject, overview.tables, revision),
        ),
        None,
        Command(tr("Export…"), partial(looking.export, bench, subject, rev), "export"),
    ]
    if parent:
        entries.append(Command(tr("Export its changes…"), partial(looking.export_changes, bench, subject, parent, rev)))
    return entries


def for_branch(bench: Workbench, subject: Subject, overview: Overview, branch: Branch) -> Entries:
    name, copy = branch.name, subject.copy
    entries: Entries = []
    if copy and copy.branch != name:
        entries.append(
            Command(tr("Switch my working copy to it"), partial(editing.switch, bench, copy, name), "update")
        )
    entries += _for_name(bench, subject, overview, name, name, "")
    if len(overview.branches) > 1:
        entries.append(Command(tr("Merge into…"), partial(merging.merge, bench, subject, name), "merge"))
    live = overview.live and name == TRUNK
    locking = tr("Lock against all edits") if live else tr("Lock against commits")
    toggle = partial(branching.lock, bench, subject, name, locked=not branch.locked, live=live)
    entries += [None, Command(tr("Unlock") if branch.locked else locking, toggle, "lock")]
    if name != TRUNK:
        entries += [
            Command(tr("Rename…"), partial(branching.rename, bench, subject, name)),
            Command(tr("Delete…"), partial(branching.delete, bench, subject, name), "discard"),
        ]
    return entries


def for_release(bench: Workbench, subject: Subject, overview: Overview, release: Release) -> Entries:
    return _for_name(bench, subject, overview, release.name, TRUNK, release.name)


def _for_name(bench: Workbench, subject: Subject, overview: Overview, name: str, branch: str, rev: str) -> Entries:
    names = overview.names
    return [
        Command(tr("Check out…"), partial(starting.check_out, bench, subject, branch, rev), "checkout"),
        Command(tr("View on the map"), partial(looking.view, bench, subject, name), "view"),
        Command(tr("Compare with…"), partial(looking.ask_to_compare, bench, subject, names, TRUNK, name), "compare"),
        Command(tr("Export…"), partial(looking.export, bench, subject, name), "export"),
        None,
        Command(tr("New branch from here…"), partial(branching.create, bench, subject, names, name), "branch"),
    ]


def _for_span(bench: Workbench, subject: Subject, old: int, new: int) -> Entries:
    return [
        Command(
            tr("Compare {old} with {new}", old=old, new=new),
            partial(looking.compare, bench, subject, old, new),
            "compare",
        ),
        Command(tr("Export the changes…"), partial(looking.export_changes, bench, subject, old, new), "export"),
    ]
