"""What each menu offers: only what makes sense for its subject right now."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..core.model.history import TRUNK, Branch, Release, Revision
from ..core.model.text import tr
from ..project.subject import Subject
from .commands import branching, editing, looking, manual, merging, recovery, related, starting, upkeep
from .focus import Overview
from .widgets import Offer
from .workbench import Workbench

Offers = list["Offer | None"]


def to_begin(bench: Workbench) -> list[Offer]:
    subject = bench.focus.subject
    return [
        Offer(tr("Historize…"), partial(starting.historize, bench, subject), "historize"),
        Offer(tr("Check out…"), partial(starting.check_out, bench, subject), "checkout"),
        Offer(tr("Open a working copy…"), partial(starting.open_copy, bench), "open"),
        Offer(tr("Open a repository…"), partial(starting.open_repository, bench, subject), "repository"),
    ]


def everything(bench: Workbench) -> Offers:
    """The panel's menu, and the plugin's in the menu bar."""
    focus, offers = bench.focus, Offers()
    subject, overview, copy = focus.subject, focus.overview, focus.copy
    if subject and overview and focus.online:
        names, branch = overview.names, focus.branch
        offers += [
            Offer(
                tr("View a revision…"), partial(looking.travel, bench, subject, names, overview.branch_names), "view"
            ),
            Offer(
                tr("Compare revisions…"), partial(looking.ask_to_compare, bench, subject, names, "1", branch), "compare"
            ),
            Offer(tr("Show who changed what"), partial(looking.blame, bench, subject, branch)),
            None,
            Offer(tr("New branch…"), partial(branching.create, bench, subject, names, branch), "branch"),
        ]
        if len(overview.branches) > 1:
            offers.append(Offer(tr("Merge branches…"), partial(merging.merge, bench, subject), "merge"))
        offers += [
            Offer(tr("New release…"), partial(branching.release, bench, subject, names, branch), "release"),
            None,
        ]
    if subject and (copy or focus.online):
        offers.append(Offer(tr("Find by related features…"), partial(related.find, bench, subject), "filter"))
    if copy and not copy.busy:
        if focus.online:
            offers.append(Offer(tr("Check my changes"), partial(editing.check, bench, copy), "check"))
        offers += [
            Offer(tr("Change the connection…"), partial(recovery.reconnect, bench, copy)),
            Offer(tr("Rescue edits…"), partial(recovery.rescue, bench, copy)),
        ]
    return [*offers, None, *to_begin(bench), None, Offer(tr("Help"), partial(manual.show, bench), "help")]


def for_upkeep(bench: Workbench) -> Offers:
    subject, overview = bench.focus.subject, bench.focus.overview
    if not (subject and overview and bench.focus.online):
        return []
    branches, tables = overview.branch_names, overview.tables
    return [
        Offer(tr("Add tables…"), partial(starting.historize, bench, subject), "historize"),
        Offer(tr("Columns…"), partial(upkeep.columns, bench, subject)),
        Offer(tr("Table settings…"), partial(upkeep.table_settings, bench, subject)),
        Offer(tr("Record table changes"), partial(upkeep.record_changes, bench, subject)),
        None,
        Offer(tr("Permissions…"), partial(upkeep.permissions, bench, subject), "lock"),
        Offer(tr("Archive old versions…"), partial(upkeep.archive, bench, subject, overview.names)),
        Offer(tr("Verify"), partial(upkeep.verify, bench, subject)),
        Offer(tr("Upgrade and repair…"), partial(upkeep.upgrade, bench, subject)),
        None,
        Offer(tr("Unhistorize…"), partial(upkeep.unhistorize, bench, subject, branches, tables)),
    ]


def for_revisions(bench: Workbench, subject: Subject, overview: Overview, chosen: Sequence[Revision]) -> Offers:
    """`chosen` is newest first."""
    if len(chosen) > 1:
        return _for_span(bench, subject, chosen[-1].rev, chosen[0].rev)
    if not chosen:
        return []
    (revision,), names = chosen, overview.names
    rev, parent = revision.rev, revision.parent if revision.counts.total else None
    offers: Offers = [Offer(tr("View on the map"), partial(looking.view, bench, subject, rev), "view")]
    if parent:
        offers.append(Offer(tr("Show its changes"), partial(looking.compare, bench, subject, parent, rev), "compare"))
    offers += [
        Offer(
            tr("Compare with…"), partial(looking.ask_to_compare, bench, subject, names, str(rev), bench.focus.branch)
        ),
        Offer(tr("Show who changed what"), partial(looking.blame, bench, subject, rev)),
        None,
        Offer(tr("Check out…"), partial(starting.check_out, bench, subject, revision.branch, str(rev)), "checkout"),
        Offer(tr("New branch from here…"), partial(branching.create, bench, subject, names, str(rev)), "branch"),
        Offer(tr("New release…"), partial(branching.release, bench, subject, names, str(rev)), "release"),
        None,
    ]
    if parent:
        offers.append(Offer(tr("Revert this revision…"), partial(merging.revert, bench, subject, revision), "revert"))
    offers += [
        Offer(tr("Restore the branch to here…"), partial(merging.restore, bench, subject, revision)),
        Offer(
            tr("Restore the selected features to here…"),
            partial(merging.restore_selected, bench, subject, overview.tables, revision),
        ),
        None,
        Offer(tr("Export…"), partial(looking.export, bench, subject, rev), "export"),
    ]
    if parent:
        offers.append(Offer(tr("Export its changes…"), partial(looking.export_changes, bench, subject, parent, rev)))
    return offers


def for_branch(bench: Workbench, subject: Subject, overview: Overview, branch: Branch) -> Offers:
    name, copy = branch.name, subject.copy
    offers: Offers = []
    if copy and copy.branch != name:
        offers.append(Offer(tr("Switch my working copy to it"), partial(editing.switch, bench, copy, name), "update"))
    offers += _for_name(bench, subject, overview, name, name, "")
    if len(overview.branches) > 1:
        offers.append(Offer(tr("Merge into…"), partial(merging.merge, bench, subject, name), "merge"))
    label = tr("Unlock") if branch.locked else tr("Lock against commits")
    offers += [None, Offer(label, partial(branching.lock, bench, subject, name, locked=not branch.locked), "lock")]
    if name != TRUNK:
        offers += [
            Offer(tr("Rename…"), partial(branching.rename, bench, subject, name)),
            Offer(tr("Delete…"), partial(branching.delete, bench, subject, name), "discard"),
        ]
    return offers


def for_release(bench: Workbench, subject: Subject, overview: Overview, release: Release) -> Offers:
    return _for_name(bench, subject, overview, release.name, TRUNK, release.name)


def _for_name(bench: Workbench, subject: Subject, overview: Overview, name: str, branch: str, rev: str) -> Offers:
    names = overview.names
    return [
        Offer(tr("Check out…"), partial(starting.check_out, bench, subject, branch, rev), "checkout"),
        Offer(tr("View on the map"), partial(looking.view, bench, subject, name), "view"),
        Offer(tr("Compare with…"), partial(looking.ask_to_compare, bench, subject, names, TRUNK, name), "compare"),
        Offer(tr("Export…"), partial(looking.export, bench, subject, name), "export"),
        None,
        Offer(tr("New branch from here…"), partial(branching.create, bench, subject, names, name), "branch"),
    ]


def _for_span(bench: Workbench, subject: Subject, old: int, new: int) -> Offers:
    return [
        Offer(
            tr("Compare {old} with {new}", old=old, new=new),
            partial(looking.compare, bench, subject, old, new),
            "compare",
        ),
        Offer(tr("Export the changes…"), partial(looking.export_changes, bench, subject, old, new), "export"),
    ]
