"""Commands for the owner of the tables."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

import click

from ..core.api import Repository
from ..core.model import names
from ..core.model.history import TRUNK, Revision
from ..core.model.table_settings import TableSettings
from ..core.model.text import counted
from . import output, reports
from .options import Pairs, author_option, command, json_flag, on_repository
from .output import as_json, reporting, say


@command("historize service=gis water --live --dry-run")
@on_repository
@click.option(
    "--live",
    is_flag=True,
    help="Leave the tables as they are, and keep the history beside them. Converts a repository that is in place.",
)
@click.option("--table", "tables", metavar="T", multiple=True, help="Default: all that are not versioned yet.")
@click.option("--no-subtype", metavar="T", multiple=True, help="The key of T links one-to-one, and T is no subtype.")
@click.option("--dry-run", is_flag=True, help="Only report what would happen, and what blocks it.")
@author_option
@json_flag
def historize(
    repository: Repository,
    live: bool,
    tables: tuple[str, ...],
    no_subtype: tuple[str, ...],
    dry_run: bool,
    author: str | None,
    json: bool,
) -> None:
    """Start versioning a schema, or add tables to one."""
    plan = repository.plan(tables, not_subtypes=no_subtype, live=live)
    if not dry_run:
        with reporting() as progress:
            repository.historize(tables, not_subtypes=no_subtype, live=live, author=author, progress=progress)
    if json:
        as_json(asdict(plan))
    else:
        if plan.converts:
            say(f"{'Would convert' if dry_run else 'Converted'} {plan.schema} to live tables, with all its history.")
        if plan.tables:
            how = ", as live tables" * plan.live
            say(f"{'Would historize' if dry_run else 'Historized'} {', '.join(plan.tables)} in {plan.schema}{how}.")
        for line in (*plan.notes, *(f"Blocked: {blocker}" for blocker in plan.blockers)):
            say(f"- {line}")
    if plan.blockers:
        raise click.exceptions.Exit(1)


@command("unhistorize service=gis water")
@on_repository
@click.option("--branch", metavar="B", default=TRUNK, help="The branch whose head stays. Default: trunk.")
@click.option("--drop-history", is_flag=True, help="Do not keep the history in a schema beside the tables.")
@click.option("-y", "--yes", is_flag=True, help="Do not ask.")
def unhistorize(repository: Repository, branch: str, drop_history: bool, yes: bool) -> None:
    """Stop versioning, and give back plain tables."""
    head = repository.revision(branch)
    fate = "deleted for good" if drop_history else "kept in another schema"
    question = (
        f"{repository.schema} will hold {head.branch} as plain tables, and its history will be {fate}. "
        "No working copy can be committed after that. Go on?"
    )
    if not yes:
        click.confirm(question, abort=True, err=True)
    with reporting() as progress:
        history = repository.unhistorize(branch, keep_history=not drop_history, progress=progress)
    say(f'The tables are plain again. Their history is in "{history}".' if history else "The tables are plain again.")


@command("adopt service=gis water")
@on_repository
def adopt(repository: Repository) -> None:
    """Take over a schema that qgis-versioning historized."""
    with reporting() as progress:
        repository.adopt(progress=progress)
    say(f"Adopted {repository.schema}, with the branches {', '.join(branch.name for branch in repository.branches())}.")


@command("verify service=gis water")
@on_repository
@json_flag
def verify(repository: Repository, json: bool) -> None:
    """Look for damage in the history and at each head."""
    with reporting() as progress:
        problems, outdated = repository.verify(progress=progress), repository.needs_upgrade()
    if json:
        as_json({"problems": problems, "needs_upgrade": outdated})
    else:
        say("\n".join(problems) or "The repository is sound.")
        if outdated:
            say('It has the guards of an older Geostrata. Its owner renews them with "geostrata upgrade".')
    if problems:
        raise click.exceptions.Exit(1)


@command("upgrade service=gis water")
@on_repository
@json_flag
def upgrade(repository: Repository, json: bool) -> None:
    """Bring a repository to today's format, and repair its guards and privileges."""
    with reporting() as progress:
        mended = repository.upgrade(progress=progress)
    if json:
        as_json({"mended": mended})
    else:
        say("\n".join(["The repository is up to date.", *["This was mended:"] * bool(mended), *mended]))


@command('add-column service=gis water pipes owner "varchar(40)" --default city', "add-column")
@on_repository
@click.argument("table")
@click.argument("name")
@click.argument("type_name", metavar="TYPE")
@click.option("--default", metavar="VALUE", help="The value of existing features, and of new ones without any.")
@click.option("--required", is_flag=True, help="Refuse NULL.")
@author_option
def add_column(
    repository: Repository,
    table: str,
    name: str,
    type_name: str,
    default: str | None,
    required: bool,
    author: str | None,
) -> None:
    """Add a column, on all branches."""
    say_recorded(repository.add_column(table, name, type_name, default=default, required=required, author=author))


@command("rename-column service=gis water pipes diam diameter", "rename-column")
@on_repository
@click.argument("table")
@click.argument("column")
@click.argument("name")
@author_option
def rename_column(repository: Repository, table: str, column: str, name: str, author: str | None) -> None:
    """Rename a column, on all branches."""
    say_recorded(repository.rename_column(table, column, name, author=author))


@command("drop-column service=gis water pipes owner", "drop-column")
@on_repository
@click.argument("table")
@click.argument("column")
@author_option
def drop_column(repository: Repository, table: str, column: str, author: str | None) -> None:
    """Drop a column. Earlier revisions keep its values."""
    say_recorded(repository.drop_column(table, column, author=author))


@command("add-link service=gis water meters pipe pipes --on-delete cascade", "add-link")
@on_repository
@click.argument("table")
@click.argument("column")
@click.argument("target")
@click.option(
    "--on-delete", metavar="ACTION", default="no action", help='"no action" (default), cascade or "set null".'
)
@author_option
def add_link(repository: Repository, table: str, column: str, target: str, on_delete: str, author: str | None) -> None:
    """Link a column to the primary key of a versioned table."""
    say_recorded(repository.add_link(table, column, target, on_delete=on_delete, author=author))


@command("configure service=gis water plan --strict --show authority.name --link acl clone")
@on_repository
@click.argument("table")
@click.option(
    "--subtype/--no-subtype", default=None, help="Whether it is a subtype of the table that its key links to."
)
@click.option("--discriminator", metavar="COLUMN", help='The column that names a feature\'s subtype; "" for none.')
@click.option("--version", metavar="COLUMN", help='The key column that numbers editions; "" for none.')
@click.option("--strict/--no-strict", default=None, help="Whether committed features are read-only.")
@click.option(
    "--link", metavar="LINK POLICY", nargs=2, multiple=True, help="What a new edition does: clone, share or skip."
)
@click.option("--show", metavar="PATH", multiple=True, help="Show a related field, such as authority.name.")
@click.option("--hide", metavar="PATH", multiple=True, help="Stop showing a related field.")
@click.option("--stamp", metavar="COLUMN", multiple=True, help='A "last edited" column, which never conflicts.')
@click.option("--no-stamp", metavar="COLUMN", multiple=True, help="This column is none, though it looks like one.")
@author_option
@json_flag
def configure(
    repository: Repository,
    table: str,
    link: Pairs,
    show: tuple[str, ...],
    hide: tuple[str, ...],
    stamp: tuple[str, ...],
    no_stamp: tuple[str, ...],
    author: str | None,
    json: bool,
    **settings: Any,
) -> None:
    """Show or change a table's settings for subtypes, editions, related fields and stamps."""
    if set(stamp) & set(no_stamp):
        raise click.UsageError("A column cannot have both --stamp and --no-stamp.")
    stamps = {**dict.fromkeys(stamp, True), **dict.fromkeys(no_stamp, False)}
    if link or show or hide or stamps or any(value is not None for value in settings.values()):
        shown = {route.name: route.name for route in repository.layout().table(table).related}
        hidden = [names.pick(path, shown, "related field") for path in hide]
        related = [*(path for path in shown if path not in hidden), *show]
        repository.configure(
            table, TableSettings(**settings, related=related, policies=dict(link), stamps=stamps), author=author
        )
    layout = repository.layout()
    fields = {**reports.table_settings(layout, table), "stamps": repository.stamps().get(layout.table(table).name, [])}
    if json:
        as_json(fields)
    else:
        lists = {key: ", ".join(value) for key, value in fields.items() if isinstance(value, list)}
        output.table(("Setting", "Value"), ((key, value or "-") for key, value in {**fields, **lists}.items()))


@command("refresh service=gis water")
@on_repository
@author_option
def refresh(repository: Repository, author: str | None) -> None:
    """Record what was altered with plain SQL."""
    with reporting() as progress:
        revision = repository.refresh(author=author, progress=progress)
    say_recorded(revision)


@command("grant service=gis water surveyors write --branch plan_2030")
@on_repository
@click.argument("role", required=False)
@click.argument("level", type=click.Choice(["read", "write", "none"], case_sensitive=False), required=False)
@click.option("--branch", metavar="B", help="Default: all branches.")
@json_flag
def grant(repository: Repository, role: str | None, level: str | None, branch: str | None, json: bool) -> None:
    """List permissions, or set what a role may do."""
    if role is not None:
        if level is None:
            raise click.UsageError("Give read, write or none after the role.")
        for warning in repository.grant(role, level, branch=branch):
            say(warning, err=True)
    permissions = repository.permissions()
    if json:
        as_json(list(map(asdict, permissions)))
    else:
        output.table(("Role", "May commit to"), ((p.role, ", ".join(p.writes) or "(reads only)") for p in permissions))


@command("archive service=gis water --before 2028-01-01")
@on_repository
@click.option("--before", metavar="REV", required=True, help="Move the versions that ended before this.")
def archive(repository: Repository, before: str) -> None:
    """Move old versions out of the tables. They stay readable."""
    with reporting() as progress:
        moved = repository.archive(before, progress=progress)
    say(f"Archived {counted(moved, 'version')}.")


def say_recorded(revision: Revision | None) -> None:
    say(f"Revision {revision.rev}. {revision.message}." if revision else "Nothing has changed.")


COMMANDS = [
    historize,
    unhistorize,
    adopt,
    verify,
    upgrade,
    add_column,
    add_link,
    rename_column,
    drop_column,
    configure,
    refresh,
    grant,
    archive,
]
