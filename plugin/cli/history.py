"""Commands that read history."""

from __future__ import annotations

from itertools import chain, islice
from pathlib import Path

import click

from ..core.api import Repository
from ..core.model.dates import to_the_minute
from ..core.model.history import LogFilter
from ..core.model.scope import Area
from . import output, reports
from .options import FILE, Pairs, command, grouped, json_flag, on_repository, related_option, with_area
from .output import as_json, reporting, say


@command('log service=gis water --table pipes --since "1 March 2030"')
@on_repository
@click.option("--branch", metavar="B", help="Only this branch.")
@click.option("--author", metavar="TEXT", help="Only authors whose name contains this.")
@click.option("--text", metavar="TEXT", help="Only messages or authors that contain this.")
@click.option("--since", metavar="DATE", help="Only from this day or time on.")
@click.option("--until", metavar="DATE", help="Only up to this day or time.")
@click.option("--table", metavar="T", help="Only revisions that changed this table.")
@click.option("--limit", metavar="N", type=click.IntRange(0), help="At most this many.")
@click.option("--before", metavar="N", type=int, help="Only revisions below this number, for the next page.")
@with_area
@json_flag
def log(
    repository: Repository, limit: int | None, before: int | None, area: Area | None, json: bool, **texts: str | None
) -> None:
    """List revisions, newest first."""
    wanted = LogFilter(
        texts["branch"], texts["author"], texts["text"], texts["since"], texts["until"], texts["table"], area
    )
    revisions = repository.log(wanted, limit=limit, before=before)
    if json:
        as_json(list(map(reports.revision, revisions)))
        return
    output.table(
        ("Rev", "Branch", "Date", "Author", "Changes", "Message"),
        (
            (
                r.rev,
                r.branch,
                to_the_minute(r.date),
                r.author,
                f"+{r.counts.inserted} ~{r.counts.updated} -{r.counts.deleted}",
                r.message,
            )
            for r in revisions
        ),
    )


@command("diff service=gis water 12 trunk --output changes.gpkg")
@on_repository
@click.argument("old", metavar="REV")
@click.argument("new", metavar="REV")
@click.option("--output", "file", metavar="F.gpkg", type=FILE, help="Save the features to a new GeoPackage.")
@json_flag
def diff(repository: Repository, old: str, new: str, file: Path | None, json: bool) -> None:
    """Show what was added, modified and deleted between two revisions."""
    with reporting() as progress:
        if file:
            repository.export_diff(old, new, file, progress=progress)
        changes = repository.changes(old, new, progress=progress) if json or not file else iter(())
        first = list(islice(changes, 1))
    if json:
        output.as_json_list(map(reports.change, chain(first, changes)))
    elif first:
        reports.say_changes(chain(first, changes))
    else:
        say(f"Saved {file}." if file else "No differences.")


@command("export service=gis water 2030-03-01 march.gpkg")
@on_repository
@click.argument("rev")
@click.argument("file", metavar="F.gpkg", type=FILE)
@click.option("--blame", is_flag=True, help="Add who last changed each feature, and when.")
@related_option
def export(repository: Repository, rev: str, file: Path, blame: bool, related: Pairs) -> None:
    """Save a revision as a new GeoPackage."""
    with reporting() as progress:
        repository.export(rev, file, blame=blame, related=grouped(related), progress=progress)
    say(f"Saved {file}.")


@command("history service=gis water pipes 212")
@on_repository
@click.argument("table")
@click.argument("key")
@json_flag
def history(repository: Repository, table: str, key: str, json: bool) -> None:
    """Show every version of one feature, with who, when and which fields."""
    events = repository.history(table, key)
    if json:
        as_json([{"revision": reports.revision(event.revision), **reports.change(event.change)} for event in events])
        return
    for event in events:
        made = event.revision
        say(f"Revision {made.rev} on {made.branch}, {to_the_minute(made.date)}, {made.author}: {made.message}")
        reports.say_changes([event.change], "  ")


COMMANDS = [log, diff, export, history]
