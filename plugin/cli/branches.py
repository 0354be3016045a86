"""Commands for branches and releases, and for merging, reverting and restoring."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from ..core.api import Repository
from ..core.model.changes import Counts
from ..core.model.dates import to_the_minute
from ..core.model.history import TRUNK
from ..core.model.results import Preview
from ..core.model.text import counted
from ..core.proposal import Proposal
from . import output, reports
from .options import ACT_FIRST, FILE, SIDE, Command, Pairs, author_option, command, grouped, json_flag, on_repository
from .output import as_json, reporting, say


@command('branch service=gis water "Étude Nord" --from 12')
@on_repository
@click.argument("name", required=False)
@click.option("--from", "start", metavar="REV", help="Where the new branch begins. Default: the head of trunk.")
@click.option("--delete", is_flag=True, help="Delete the branch.")
@click.option("--rename", metavar="NEW", help="Rename the branch.")
@click.option("--lock/--unlock", "locked", default=None, help="Refuse commits to the branch, or allow them again.")
@click.option("-m", "--message", metavar="MSG", help="What the new branch is for.")
@author_option
@json_flag
def branch(
    repository: Repository,
    name: str | None,
    start: str | None,
    delete: bool,
    rename: str | None,
    locked: bool | None,
    message: str | None,
    author: str | None,
    json: bool,
) -> None:
    """List branches; or create, rename, lock or delete one."""
    actions = sum([start is not None, delete, rename is not None, locked is not None])
    if actions > (name is not None):
        raise click.UsageError("Name a branch, and give one of --from, --delete, --rename, --lock and --unlock.")
    if name is not None:
        if delete:
            repository.delete_branch(name)
        elif rename is not None:
            repository.rename_branch(name, rename)
        elif locked is not None:
            repository.lock_branch(name, locked=locked)
        else:
            with reporting() as progress:
                repository.create_branch(name, start or TRUNK, message=message, author=author, progress=progress)
    rows = [{"name": b.name, "head": b.head, "from": b.origin, "locked": b.locked} for b in repository.branches()]
    if json:
        as_json(rows)
    else:
        output.table(
            ("Branch", "Head", "From", ""),
            ((r["name"], r["head"], r["from"] or "", "locked" if r["locked"] else "") for r in rows),
        )


@command('tag service=gis water "Audit 2030" 41 -m "As handed to the regulator"')
@on_repository
@click.argument("name", required=False)
@click.argument("rev", required=False, default=TRUNK)
@click.option("-m", "--note", metavar="TEXT", default="", help="What the release is.")
@author_option
@json_flag
def tag(repository: Repository, name: str | None, rev: str, note: str, author: str | None, json: bool) -> None:
    """List releases, or name a revision for good."""
    if name is not None:
        repository.create_release(name, rev, note=note, author=author)
    releases = repository.releases()
    if json:
        as_json(list(map(asdict, releases)))
    else:
        output.table(
            ("Release", "Rev", "Date", "Author", "Note"),
            ((r.name, r.rev, to_the_minute(r.date), r.author, r.note) for r in releases),
        )


def _applying(propose: Callable[..., Proposal]) -> Command:
    """Make a command of a function that proposes a merge, revert or restore."""

    @click.option("--take", type=SIDE, help="The side that wins conflicts; mine is the target branch.")
    @click.option("--dry-run", "--preview", is_flag=True, help="Only show what would change.")
    @click.option("--limit", metavar="N", type=click.IntRange(0), help="With --dry-run, list at most N of each table.")
    @click.option("--file", type=FILE, help="Where conflicts open as a working copy. Default: a new file here.")
    @click.option("-m", "--message", metavar="MSG", help="The new revision's message.")
    @author_option
    @json_flag
    @functools.wraps(propose)
    def run(
        repository: Repository,
        take: str | None,
        dry_run: bool,
        limit: int | None,
        file: Path | None,
        message: str | None,
        author: str | None,
        json: bool,
        **options: Any,
    ) -> None:
        proposal = propose(repository, **options)
        if dry_run:
            with reporting() as progress:
                preview = proposal.preview(limit=limit, progress=progress)
            _report_preview(preview, json=json)
            return
        unused = (Path(f"{propose.__name__}-{number}.sqlite") for number in itertools.count(1))
        file = file or next(path for path in unused if not path.exists())
        with reporting() as progress:
            result = proposal.apply(message=message, author=author, take=take, review_in=file, progress=progress)
        if json:
            made = reports.revision(result.revision) if result.revision else {"rev": None}
            as_json(
                {**made, "conflicts": result.conflicts, "file": result.path and str(result.path), "notes": result.notes}
            )
        elif result.revision:
            say(f"Made revision {result.revision.rev} on {result.target}: {result.revision.counts}.")
        elif not result.path:
            say(f"Nothing to do: {result.target} is as it would become.")
        for note in () if json else result.notes:
            say(note)
        if result.path:
            what = (
                f"{counted(result.conflicts, 'conflict')}"
                if result.conflicts
                else 'Broken rules (see "geostrata check")'
            )
            shortcut = ", or run again with --take" if result.conflicts and not take else ""
            say(f"{what} in {result.path}. Resolve that there and commit it{shortcut}.", err=True)
            raise click.exceptions.Exit(ACT_FIRST)

    return run


def _report_preview(preview: Preview, *, json: bool) -> None:
    if json:
        as_json(
            {
                "changes": list(map(reports.change, preview.changes)),
                "conflicts": list(map(reports.change, preview.conflicts)),
                "violations": list(map(reports.violation, preview.violations)),
                "notes": preview.notes,
            }
        )
        return
    reports.say_changes(preview.changes)
    for conflict in preview.conflicts:
        say(f"conflict {conflict.table} {conflict.key}: {', '.join(conflict.changed)}")
    for violation in preview.violations:
        say(f"conflict {violation.message}")
    for note in preview.notes:
        say(note)
    changes = Counts.of_all(preview.change_counts).total
    obstacles = Counts.of_all(preview.conflict_counts).total + len(preview.violations)
    say(f"{counted(changes, 'change')} and {counted(obstacles, 'conflict')} for {preview.target}. Nothing was changed.")


@command("merge service=gis water plan_2030 --dry-run")
@on_repository
@_applying
@click.argument("source")
@click.option("--into", metavar="B", default=TRUNK, help="The target branch. Default: trunk.")
def merge(repository: Repository, source: str, into: str) -> Proposal:
    """Bring the changes of one branch into another."""
    return repository.merge(source, into)


@command("revert service=gis water 41")
@on_repository
@_applying
@click.argument("rev")
@click.option("--branch", "target", metavar="B", help="Default: the revision's own branch.")
def revert(repository: Repository, rev: str, target: str | None) -> Proposal:
    """Undo one revision, as a new revision."""
    return repository.revert(rev, branch=target)


@command("restore service=gis water 2030-03-01 --feature pipes 212")
@on_repository
@_applying
@click.argument("rev")
@click.option("--branch", "target", metavar="B", help="Default: the revision's own branch.")
@click.option("--feature", metavar="T KEY", nargs=2, multiple=True, help="Only these features.")
def restore(repository: Repository, rev: str, target: str | None, feature: Pairs) -> Proposal:
    """Put a branch, or chosen features, back as they were, as a new revision."""
    return repository.restore(rev, branch=target, features=grouped(feature) or None)


COMMANDS = [branch, tag, merge, revert, restore]
