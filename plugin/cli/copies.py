"""Commands that make a working copy and keep it in step with the server."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path

import click

from ..core.api import Repository, WorkingCopy
from ..core.model import relations
from ..core.model.errors import ConflictsError
from ..core.model.results import Updated
from ..core.model.scope import Area
from ..core.model.text import counted
from . import reports
from .options import (
    FILE,
    RELATION,
    Pairs,
    author_option,
    command,
    conditions,
    extra_option,
    grouped,
    json_flag,
    on_copy,
    on_repository,
    related_option,
    relation,
    with_area,
)
from .output import as_json, reporting, say


@command("checkout service=gis water north.sqlite --bbox 700000,6600000,710000,6610000")
@on_repository
@click.argument("file", type=FILE)
@click.option("--branch", metavar="B", help="Default: trunk, or the branch of --rev.")
@click.option("--rev", metavar="REV", help="Default: the branch's head.")
@click.option("--table", "tables", metavar="T", multiple=True, help="Only these tables, and what they link to.")
@click.option("--where", metavar="T SQL", nargs=2, multiple=True, help="Only the features of T that meet a condition.")
@click.option("--feature", metavar="T KEY", nargs=2, multiple=True, help="Only these features of T.")
@related_option
@click.option("--relation", "typed", metavar=RELATION, multiple=True, help="Replace provisional keys along this too.")
@extra_option
@click.option("--primary", metavar="DB", help="Where commits go, if DB is a standby server.")
@with_area
def checkout(
    repository: Repository,
    file: Path,
    branch: str | None,
    rev: str | None,
    tables: tuple[str, ...],
    where: Pairs,
    feature: Pairs,
    related: Pairs,
    typed: tuple[str, ...],
    extras: Pairs,
    primary: str | None,
    area: Area | None,
) -> None:
    """Copy a branch to a new file, for editing."""
    wanted = list(map(relation, typed))
    for one in wanted:
        relations.require_usable(repository.layout(), one)
    with reporting() as progress:
        copy = repository.checkout(
            file,
            branch=branch,
            rev=rev,
            tables=tables,
            area=area,
            where=conditions(where),
            features=grouped(feature),
            related=grouped(related),
            relations=wanted,
            extras=extras,
            primary=primary,
            progress=progress,
        )
    state = copy.status(offline=True)
    say(f"Checked out {state.branch} at revision {state.revision} to {file}. Edit the layers that end in _view.")


@command("relate north.sqlite inspections.pipe=pipes.id")
@on_copy
@click.argument("typed", metavar=f"[{RELATION}]...", nargs=-1)
def relate(copy: WorkingCopy, typed: tuple[str, ...]) -> None:
    """Add relations that the database lacks, for provisional keys, and list them."""
    wanted = list(map(relation, typed))
    for one in wanted:
        relations.require_usable(copy.layout(), one)
    copy.add_relations(wanted)
    lines = [
        f"{one.table}.{','.join(one.columns)}={one.target}.{','.join(one.target_columns)}"
        for one in relations.of_layout(copy.layout())
    ]
    say("\n".join(lines) or "No relations besides the database's own links.")


@command("status north.sqlite")
@on_copy
@click.option("--offline", is_flag=True, help="Do not ask the server how far behind the copy is.")
@json_flag
def status(copy: WorkingCopy, offline: bool, json: bool) -> None:
    """Show the branch, the revision and how much is pending."""
    state = copy.status(offline=offline)
    if json:
        fields = (
            "branch",
            "revision",
            "behind",
            "conflicts",
            "schema",
            "partial",
            "unconfirmed",
            "merging",
            "warnings",
        )
        as_json(
            {
                **{f: getattr(state, f) for f in fields},
                **reports.counts(state.tables),
                "problem": state.problem and str(state.problem),
            }
        )
        return
    say(f"{state.schema} in {state.database}: {state.branch} at revision {state.revision}")
    lines = [
        state.problem and f"Unknown how far behind: {state.problem}",
        state.behind and f"{counted(state.behind, 'revision')} behind. Run: geostrata update",
        state.behind == 0 and "Up to date.",
        state.merging and f'Unfinished: "{state.merging}". A commit finishes it.',
        state.unconfirmed and "A commit was interrupted. Run it again to finish it.",
        *(f"{table}: {counts}" for table, counts in state.tables.items()),
        not state.tables and "No pending changes.",
        state.conflicts and f"{counted(state.conflicts, 'conflict')}. Run: geostrata conflicts",
        *(f"Warning: {warning}" for warning in state.warnings),
    ]
    say("\n".join(str(line) for line in lines if line))


@command('commit north.sqlite -m "Relay the mill street main"')
@on_copy
@click.option("-m", "--message", metavar="MSG", required=True, help="What you changed.")
@author_option
@click.option("--only", metavar="T KEY", nargs=2, multiple=True, help="Only these features, and what they link to.")
@click.option("--update", "updating", is_flag=True, help="First bring in what is new. Stop only for a conflict.")
@json_flag
def commit(copy: WorkingCopy, message: str, author: str | None, only: Pairs, updating: bool, json: bool) -> None:
    """Send the pending edits as one new revision."""
    for warning in copy.status(offline=True).warnings:
        say(f"Warning: {warning}", err=True)
    chosen = [change for table, key in only for change in copy.changes(table, key)] if only else None
    try:
        with reporting() as progress:
            result = copy.commit(message, author=author, only=chosen, update=updating, progress=progress)
    except ConflictsError:
        reports.say_conflicts(copy.conflicts() if updating and not json else ())
        raise
    for note in result.notes if result else ():
        say(note, err=json)
    if json:
        as_json({**reports.revision(result.revision), "cascaded": result.cascaded} if result else {"rev": None})
    elif result is None:
        say("Nothing to commit.")
    else:
        verb = "An interrupted commit had already made" if result.recovered else "Committed"
        say(f"{verb} revision {result.revision.rev} on {result.revision.branch}: {result.revision.counts}.")
        reports.say_cascaded(result.cascaded)
        if left := copy.status(offline=True).counts.total:
            say(f"{counted(left, 'change')} still pending.")


@command("update north.sqlite")
@on_copy
@click.option("--where", metavar="T SQL", nargs=2, multiple=True, help='Replace the filter of T; "" removes it.')
@extra_option
@json_flag
def update(copy: WorkingCopy, where: Pairs, extras: Pairs, json: bool) -> None:
    """Bring in new revisions, keeping pending edits."""
    with reporting() as progress:
        result = copy.update(where=conditions(where), extras=extras, progress=progress)
    _report_update(result, json=json)


@command("switch north.sqlite plan_2030")
@on_copy
@click.argument("branch")
@click.option("--carry", is_flag=True, help="Take the pending edits along. Without this, there must be none.")
@json_flag
def switch(copy: WorkingCopy, branch: str, carry: bool, json: bool) -> None:
    """Move a copy to another branch."""
    with reporting() as progress:
        result = copy.switch(branch, carry=carry, progress=progress)
    _report_update(result, json=json)


@command('reconnect north.sqlite "host=gis2.example.org dbname=gis"')
@click.argument("file", type=FILE)
@click.argument("db")
@click.option("--replica", metavar="DB", help="A standby server that updates read from.")
def reconnect(file: Path, db: str, replica: str | None) -> None:
    """Store another connection, when the server has moved."""
    WorkingCopy(file).reconnect(db, replica=replica)
    say("The connection is stored, without any password.")


@command("rescue north.sqlite north-2.sqlite")
@on_copy
@click.argument("new_file", type=FILE)
@click.option("--branch", metavar="B", help="Default: the copy's own branch, or trunk if that is gone.")
def rescue(copy: WorkingCopy, new_file: Path, branch: str | None) -> None:
    """Carry pending edits to a new checkout, when the server refuses the old one."""
    with reporting() as progress:
        result = copy.rescue(new_file, branch=branch, progress=progress)
    say(
        "\n".join(
            [f"Carried {counted(result.carried, 'edit')} to {new_file}. Review them, then commit.", *result.notes]
        )
    )


def _report_update(result: Updated, *, json: bool) -> None:
    if json:
        as_json(
            {
                "previous": result.previous,
                "revision": result.revision,
                **asdict(result.arrived),
                "conflicts": len(result.conflicts),
                "notes": result.notes,
            }
        )
    else:
        moved = result.revision != result.previous or result.arrived.total
        headline = (
            f"Updated to revision {result.revision}: {result.arrived}."
            if moved
            else f"Up to date at revision {result.revision}."
        )
        say("\n".join([headline, *result.notes]))
        reports.say_conflicts(result.conflicts)
    reports.stop_for(result.conflicts)


COMMANDS = [checkout, relate, status, commit, update, switch, reconnect, rescue]
